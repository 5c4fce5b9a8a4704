"""Handwriting that is only pixels, beside PP-OCR's own pipeline: python -m benchmarks.pixels"""

from __future__ import annotations

import resource
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from benchmarks.pages import labelled_files, print_table
from benchmarks.processes import show, synced
from benchmarks.scoring.measures import Record, Share
from benchmarks.scoring.pages import group_of, score_file
from benchmarks.second_reader import borrowed_model
from semink.formats.drawing import render_page
from semink.formats.reading import read_document
from training.data import DATA

PEER_PIXELS = 2000  # the longer side of a page


def report(name: str, truths: Sequence[Record], folder: Path, *options: object) -> None:
    print(f"\n{name}")
    before = _cpu_seconds()
    documents = synced(folder, "--jobs", 1, *options)
    seconds = (_cpu_seconds() - before) / sum(len(truth["pages"]) for truth in truths)
    print_table(truths, documents)
    found = {t["file"]: score_file(t, documents[t["file"]]["annotations"]).found for t in truths}
    show("Files with no word found", sum(not share.part for share in found.values()))
    show("Seconds of CPU a page, start-up included", f"{seconds:.1f}")
    blank = (found[truth["file"]] for truth in truths if truth["paper"] == "blank")
    show("Words found on blank paper", sum(blank, Share()))


def peer_words_found(truths: Sequence[Record], models: Path) -> Share:
    from rapidocr import RapidOCR

    files = {"Det.model_path": models / "detect.onnx", "Rec.model_path": models / "inference.onnx"}
    peer = RapidOCR(params={key: str(file) for key, file in files.items()})
    found = Share()
    for truth in truths:
        document, notes = read_document(DATA / "pages" / truth["file"]), []
        for page in (document.pages[number - 1] for number in truth["pages"]):
            scale = PEER_PIXELS / max(page.width, page.height)
            result = peer(np.asarray(render_page(document, page.number, scale))[..., ::-1])
            place = {"page": page.number, "handwritten": True, "box": (0, 0, 0, 0)}
            notes += [{**place, "text": text} for text in result.txts or ()]
        found += score_file(truth, notes).found
    return found


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main(scratch: Path) -> None:
    truths = [truth for truth in labelled_files(DATA / "pages") if group_of(truth) == "pixels"]
    (pages := scratch / "pages").mkdir()
    for truth in truths:
        (pages / truth["file"]).write_bytes((DATA / "pages" / truth["file"]).read_bytes())
    report("As installed", truths, pages)
    if models := borrowed_model(scratch / "models"):
        report("With the models", truths, pages, "--image-model", models)
        blank = [truth for truth in truths if truth["paper"] == "blank"]
        show("PP-OCR's own pipeline, on blank paper", peer_words_found(blank, models))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
