"""Titles, first authors and citations, read from one reader's library and set against its labels.

    python -m benchmarks.paper_facts [--misses]

Every third paper is kept apart, and --misses never shows one of those. No ink is read.
"""

from __future__ import annotations

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from semink.formats.pdf.skimming import skim_pdf
from semink.formats.pdf.title import best_title
from semink.pimo.papers.citations import WorkIndex, letters_of
from semink.pimo.papers.claims import paper_as_work
from semink.pimo.papers.paper import Paper, read_paper
from training.data import DATA

LIBRARY = DATA / "library"
GROUPS = ("studied", "studied", "kept apart")


def _read(path: Path) -> tuple[str, Paper]:
    document = skim_pdf(path, path.read_bytes())
    assert document is not None, f"{path} is too long to skim"
    title = best_title(document)
    return title or "", read_paper([page.text for page in document.pages], title)


def _verdicts(
    label: dict[str, Any], title: str, paper: Paper, index: WorkIndex
) -> Iterator[tuple[str, bool, str]]:
    """What is measured, whether it is right, and what was read."""
    if label["title"]:
        yield "titles", letters_of(title) == letters_of(label["title"]), title
    first = "".join(name.label for name in paper.authors[:1])
    if label["first_author"]:
        yield "first authors", letters_of(first) == letters_of(label["first_author"]), first
    else:
        yield "no author where none is labelled", not first, first
    cited = {each.work.iri for each in index.cited_in(paper.references)} - {label["file"]}
    for name in label["cites"]:
        yield "labelled citations found", name in cited, name
    for name in sorted(cited):
        yield "found citations that are labelled", name in label["cites"], name


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--misses", action="store_true")
    shows_misses = parser.parse_args().misses
    labels = json.loads((LIBRARY / "library.labels.json").read_text("utf-8"))["papers"]
    labels.sort(key=lambda label: label["file"])
    read = {label["file"]: _read(LIBRARY / label["file"]) for label in labels}
    index = WorkIndex(paper_as_work(name, *found) for name, found in read.items())
    right: Counter[tuple[str, str]] = Counter()
    total: Counter[tuple[str, str]] = Counter()
    for number, label in enumerate(labels):
        group = GROUPS[number % len(GROUPS)]
        for measure, is_right, value in _verdicts(label, *read[label["file"]], index):
            right[group, measure] += is_right
            total[group, measure] += 1
            if shows_misses and group == "studied" and not is_right:
                print(f"{label['file']}: {measure}: {value!r}")
    for key in sorted(total):
        print(f"{key[0]:12}{key[1]:36}{right[key]:3} of {total[key]}")


if __name__ == "__main__":
    main()
