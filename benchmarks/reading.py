"""Word accuracy with each reader, with and without the graph: python -m benchmarks.reading"""

from __future__ import annotations

import json
import tempfile
from pathlib import Path

from benchmarks.papers import Figures, measure_paper, scorer
from benchmarks.processes import output_of, show
from benchmarks.second_reader import borrowed_model
from training.data import DATA

IAM, REMARKABLE = (DATA / "handwriting" / f"{name}-test.jsonl.xz" for name in ("iam", "remarkable"))


def measure_lines(path: Path, *options: object) -> Figures:
    score = scorer(DATA)
    read = [
        json.loads(line) for line in output_of("recognize", path, "--json", *options).splitlines()
    ]
    return score["score_lines"](score["load_lines"](str(path)), read)


def with_wrong_topics(target: Path) -> Path:
    """Each line gets the topic of the line half the file away."""
    rows = scorer(DATA)["load_lines"](str(IAM))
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
        for labels in sorted(DATA.glob("*/*.labels.json")):
            show(f"{labels.name}, {name}", measure_paper(labels, *options))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
