"""Makes the figures of docs/figures.md: python -m benchmarks [NAME ... | all]

With no name, it scores other people's pages.
"""

import subprocess
import sys

from training.data import DATA

ACCURACY = (
    "pages",
    "pixels",
    "papers",
    "library_notes",
    "learning",
    "supernote",
    "paper_facts",
    "reading",
    "flattened",
    "marks",
    "proofreading",
    "layouts",
    "sketches",
)
SPEED = ("real_library", "peers", "library", "importing", "kills")

if not DATA.is_dir():
    sys.exit(f"The benchmarks need the real files, and there are none at {DATA}. Set SEMINK_DATA.")
for name in ACCURACY + SPEED if sys.argv[1:] == ["all"] else sys.argv[1:] or ["pages"]:
    print(f"\n{name}", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
