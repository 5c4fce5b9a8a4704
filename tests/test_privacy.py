"""Reading handwriting reports to nobody, and needs no writable folder but the workspace."""

import os
import subprocess
import sys

from semink import compiled
from semink.bundled import SAMPLE_PIMO

SYNC = """
import sys

def refuse(event, _):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.sendto"):
        raise SystemExit(event)

sys.addaudithook(refuse)
from semink import Workspace

workspace = Workspace(sys.argv[1])
workspace.sync(sys.argv[2])
assert workspace.notes(kinds=["handwritten"])
"""


def test_a_sync_opens_no_connection_and_leaves_no_trace_of_telemetry(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("ORT_", "XDG_", "CI"))}
    command = [sys.executable, "-c", SYNC, tmp_path / "workspace", SAMPLE_PIMO / "paper.pdf"]
    subprocess.run(command, env=inherited | {"HOME": str(home)}, check=True)
    files = [path.relative_to(home) for path in home.rglob("*") if path.is_file()]
    assert [path for path in files if "semink" not in path.parts] == []


def test_code_is_compiled_even_where_it_cannot_be_cached():
    defined = {}
    exec("def double(x): return 2 * x", defined)  # no file, so numba finds no place for a cache
    assert compiled.compiled(defined["double"])(21) == 42
