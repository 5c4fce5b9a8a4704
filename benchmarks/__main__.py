"""`make bench`: every speed figure. Accuracy has its own modules; docs/figures.md names them."""

import subprocess
import sys

for name in ("peers", "library", "importing"):
    print(f"\n{name}", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
