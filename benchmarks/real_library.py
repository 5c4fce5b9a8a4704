"""Speed and size on one reader's real library: python -m benchmarks.real_library"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.processes import cost_of, show
from semink.workspace.store import WorkspaceStore
from tests.web.browsing import launch
from tests.web.conftest import serving
from training.data import DATA

LIBRARY = DATA / "library"
BARE_TEXT = """
import sys, pypdfium2
for path in sys.argv[1:]:
    for page in pypdfium2.PdfDocument(path):
        page.get_textpage().get_text_range()
"""


def megabytes(files: Sequence[Path]) -> float:
    return sum(file.stat().st_size for file in files if file.is_file()) / 1e6


def first_sync(papers: Sequence[Path], workspace: Path) -> None:
    cost_of("sync", papers[0], "--workspace", workspace)  # compiles the decoder, if need be
    command = ("sync", LIBRARY, "--workspace", workspace, "--jobs")
    one, two = (cost_of(*command, jobs, fresh=workspace) for jobs in (1, 2))
    show(f"first sync of {len(papers)} files, on one core", one)
    show("  on two cores", two)
    for name, arguments in (("pdfannots", ("-m", "pdfannots")), ("PDFium", ("-c", BARE_TEXT))):
        peer = cost_of(*papers, program=(sys.executable, *arguments))
        show(f"  {name}", f"{peer}; semink takes {one.cpu_seconds / peer.cpu_seconds:.1f} times")


def daily_commands(workspace: Path) -> None:
    show("the first search", cost_of("search", "attention", "--workspace", workspace))
    for command in (("search", "attention"), ("notes",), ("status",), ("sync", LIBRARY)):
        show(command[0], cost_of(*command, "--workspace", workspace, runs=3))


def web_reader(workspace: Path) -> None:
    with (
        serving(WorkspaceStore(workspace)) as (_, client),
        sync_playwright() as playwright,
        launch(playwright) as browser,
    ):
        page = browser.new_context(base_url=str(client.base_url)).new_page()
        documents = client.get("/api/documents").json()["documents"]
        longest = max(documents, key=lambda document: document["pages"])
        began = time.perf_counter()
        page.goto(f"/documents/{longest['iri'].rpartition(':')[2]}")
        page.wait_for_function("() => document.querySelector('.pages img')?.naturalWidth > 0")
        show(f"web reader, {longest['pages']} pages", f"{time.perf_counter() - began:7.2f} s")


def main(workspace: Path) -> None:
    papers = sorted(LIBRARY.glob("*.pdf"))
    first_sync(papers, workspace)
    daily_commands(workspace)
    size = megabytes(list(workspace.rglob("*")))
    show("workspace with caches", f"{size:.0f} MB; {size / megabytes(papers):.1f} times the PDFs")
    web_reader(workspace)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder) / "workspace")
