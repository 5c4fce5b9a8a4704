"""Word accuracy with each reader, with and without the graph: python -m benchmarks.reading"""

from __future__ import annotations

import json
import lzma
import tempfile
from pathlib import Path

from benchmarks.papers import Figures, labelled_papers, measure_paper
from benchmarks.processes import output_of, show
from benchmarks.scoring.measures import Record
from benchmarks.scoring.notes import score_lines
from benchmarks.second_reader import borrowed_model
from training.data import DATA

IAM, REMARKABLE = (DATA / "handwriting" / f"{name}-test.jsonl.xz" for name in ("iam", "remarkable"))


def lines_in(path: Path) -> list[Record]:
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    return [json.loads(line) for line in data.splitlines()]


def measure_lines(path: Path, *options: object) -> Figures:
    read = map(json.loads, output_of("recognize", path, "--json", *options).splitlines())
    words, names = score_lines(lines_in(path), list(read))
    return {"word_accuracy": words.percent, "names": names.percent}


def with_wrong_topics(target: Path) -> Path:
    """Each line gets the topic of the line half the file away."""
    rows = lines_in(IAM)
    others = rows[len(rows) // 2 :] + rows[: len(rows) // 2]
    swapped = ({**row, "about": other["about"]} for row, other in zip(rows, others, strict=True))
    target.write_text("\n".join(map(json.dumps, swapped)))
    return target


def main(scratch: Path) -> None:
    topics, empty = ("--workspace", scratch / "topics"), ("--workspace", scratch / "empty")
    output_of("import", DATA / "handwriting" / "iam-topics.ttl", *topics)
    show(
        "iam-test, wrong topics", measure_lines(with_wrong_topics(scratch / "wrong.jsonl"), *topics)
    )
    settings = {"general": ("--vocabulary", "general"), "default": ()}
    if model := borrowed_model(scratch / "model"):
        settings["second reader"] = ("--image-model", str(model))
    for name, options in settings.items():
        show(f"iam-test, {name}", measure_lines(IAM, *topics, *options))
        show(f"remarkable-test, {name}", measure_lines(REMARKABLE, *empty, *options))
        for labels in labelled_papers(DATA):
            show(f"{labels.name}, {name}", measure_paper(labels, *options))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
