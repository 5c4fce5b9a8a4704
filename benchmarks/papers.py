"""Word accuracy, ties and stray notes on the labelled real files, with an empty graph.

Run: python -m benchmarks.papers. The figures come from the data's own scorer, `score`, which lies
beside the data folder and shares no code with semink.
"""

from __future__ import annotations

import json
import runpy
import statistics
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.processes import output_of, show
from training.data import DATA

Figures = dict[str, float | None]


def synced(path: Path, *options: object) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as workspace:
        output = json.loads(output_of("sync", path, "--json", "--workspace", workspace, *options))
    return [found for document in output["documents"] for found in document["annotations"]]


def scorer(data: Path) -> dict[str, Any]:
    return runpy.run_path(str(data.resolve().parent / "score"))


def measure_paper(labels: Path, *options: object) -> Figures:
    truth = json.loads(labels.read_text("utf-8"))
    found = synced(labels.parent / truth["file"], *options)
    return scorer(labels.parent.parent)["score_notes"](truth, found)


def measure_devices(data: Path) -> Figures:
    """Each figure's mean over the files that have it."""
    truths = json.loads((data / "devices.labels.json").read_text("utf-8"))
    score = scorer(data)["score_device"]
    scores = [score(truth, synced(data / name)) for name, truth in truths.items()]
    return {
        figure: round(statistics.mean(s[figure] for s in scores if s[figure] is not None), 1)
        for figure in scores[0]
    }


def main() -> None:
    for labels in sorted(DATA.glob("*/*.labels.json")):
        show(str(labels.relative_to(DATA)), measure_paper(labels))
    show("devices.labels.json", measure_devices(DATA))


if __name__ == "__main__":
    main()
