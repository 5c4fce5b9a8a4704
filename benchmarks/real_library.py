"""Speed and size on one reader's real library: python -m benchmarks.real_library [--copies N]"""

from __future__ import annotations

import argparse
import logging
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from benchmarks.processes import cost_of, show
from training.data import DATA

LIBRARY = DATA / "library"
DAILY = (
    ("search", "attention"),
    ("notes",),
    ("notes", "--kind", "question"),
    ("review", "--json"),
    ("status",),
)
NOTES_QUERY = "SELECT ?text { [] oa:hasBody/rdf:value ?text }"
VISITS = 5
FIRST_PAGE_IS_DRAWN = "() => document.querySelector('.pages img')?.naturalWidth > 0"
BARE_TEXT = """
import sys, pypdfium2
for path in sys.argv[1:]:
    for page in pypdfium2.PdfDocument(path):
        page.get_textpage().get_text_range()
"""


def megabytes(files: Sequence[Path]) -> float:
    return sum(file.stat().st_size for file in files if file.is_file()) / 1e6


def show_size(name: str, workspace: Path, papers: Sequence[Path]) -> None:
    size = megabytes(list(workspace.rglob("*")))
    show(name, f"{size:.1f} MB; {size / megabytes(papers):.2f} times the PDFs")


def first_sync(papers: Sequence[Path], workspace: Path) -> None:
    cost_of("sync", papers[0], "--workspace", workspace)  # compiles the decoder, if need be
    command = ("sync", LIBRARY, "--workspace", workspace, "--jobs")
    one, two = (cost_of(*command, jobs, fresh=workspace) for jobs in (1, 2))
    show(f"first sync of {len(papers)} files, on one core", one)
    show("  on two cores", two)
    for name, arguments in (("pdfannots", ("-m", "pdfannots")), ("PDFium", ("-c", BARE_TEXT))):
        peer = cost_of(*papers, program=(sys.executable, *arguments))
        show(f"  {name}", f"{peer}; semink takes {one.cpu_seconds / peer.cpu_seconds:.1f} times")


def distinct_copies(papers: Sequence[Path], folder: Path, count: int) -> Path:
    """Each copy has a highlight of its own, which makes it a document of its own."""
    from pypdf import PdfWriter
    from pypdf.annotations import Highlight
    from pypdf.generic import ArrayObject, FloatObject

    logging.getLogger("pypdf").setLevel(logging.ERROR)
    folder.mkdir()
    for paper in papers:
        for number in range(count):
            writer, y = PdfWriter(clone_from=paper), 150 + 40 * number
            corners = map(FloatObject, (100, y + 10, 250, y + 10, 100, y, 250, y))
            mark = Highlight(rect=(100, y, 250, y + 10), quad_points=ArrayObject(corners))
            writer.add_annotation(1, mark)
            writer.write(folder / f"{number} {paper.name}")
    return folder


def daily_commands(library: Path, workspace: Path) -> None:
    show("the first search", cost_of("search", "attention", "--workspace", workspace))
    for command in (*DAILY, ("sync", library)):
        name = " ".join(word for word in command if isinstance(word, str))
        show(name, cost_of(*command, "--workspace", workspace, runs=3))


def web_reader(workspace: Path) -> None:
    seconds = sorted(first_visit(workspace) for _ in range(VISITS))
    show("web reader, first visit to the longest paper", f"{seconds[VISITS // 2]:7.2f} s")


def first_visit(workspace: Path) -> float:
    """With a new server and a new browser."""
    # Imported late, as a child's peak memory counts that of its parent.
    from playwright.sync_api import sync_playwright

    from tests.web.browsing import launch

    command = [sys.executable, "-m", "semink", "serve", "--port", "0", "--workspace", workspace]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = re.findall(r"http\S+", server.stdout.readline())[0]
            with sync_playwright() as playwright, launch(playwright) as browser:
                page = browser.new_context(base_url=url).new_page()
                documents = page.request.get("/api/documents").json()["documents"]
                longest = max(documents, key=lambda document: document["pages"])
                began = time.perf_counter()
                page.goto(f"/documents/{longest['iri'].rpartition(':')[2]}")
                page.wait_for_function(FIRST_PAGE_IS_DRAWN)
                return time.perf_counter() - began
        finally:
            server.terminate()


def main(scratch: Path, copies: int) -> None:
    library, workspace = LIBRARY, scratch / "workspace"
    if copies > 1:
        library = distinct_copies(sorted(LIBRARY.glob("*.pdf")), scratch / "copies", copies)
    papers = sorted(library.glob("*.pdf"))
    if copies > 1:
        cost = cost_of("sync", library, "--workspace", workspace, "--jobs", 2)
        show(f"first sync of {len(papers)} files, on two cores", cost)
    else:
        first_sync(papers, workspace)
    daily_commands(library, workspace)
    show_size("workspace with caches", workspace, papers)
    for name in ("the first SPARQL query", "the next"):
        show(name, cost_of("query", NOTES_QUERY, "--workspace", workspace))
    show_size("workspace after them", workspace, papers)
    web_reader(workspace)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=1)
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), parser.parse_args().copies)
