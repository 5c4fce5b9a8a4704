"""Notes, ties and quotes in one reader's papers, and devices' files: python -m benchmarks.papers"""

from __future__ import annotations

import json
import statistics
from pathlib import Path

from benchmarks.processes import show, synced
from benchmarks.scoring.measures import Share, recall, words_in
from benchmarks.scoring.notes import score_notes, score_picked_note, score_quotes
from training.data import DATA

Figures = dict[str, float | None]


def labelled_papers(data: Path) -> list[Path]:
    return [*sorted(data.glob("annotated/*.labels.json")), *data.glob("flattened/*.labels.json")]


def measure_paper(labels: Path, *options: object) -> Figures:
    truth = json.loads(labels.read_bytes())
    (document,) = synced(labels.parent / truth["file"], *options).values()
    scores = score_notes(truth, document["annotations"])
    quotes = [each["quote"] for each in truth.get("highlights", ())]
    return {
        "word_accuracy": scores.words.percent,
        "tied": scores.tied.percent,
        "stray_notes": scores.strays,
        "highlights": score_quotes(quotes, document["annotations"]).percent,
    }


def measure_library(data: Path, *options: object) -> Share:
    documents = synced(data / "library", *options)
    labels = json.loads((data / "library" / "library.labels.json").read_bytes())["notes"]
    return sum((score_picked_note(n, documents[n["file"]]["annotations"]) for n in labels), Share())


def measure_devices(data: Path) -> Figures:
    """Each figure's mean over the files that have it."""
    scores: dict[str, list[Share]] = {"words_found": [], "quotes": []}
    for name, truth in json.loads((data / "devices.labels.json").read_bytes()).items():
        found = [a for document in synced(data / name).values() for a in document["annotations"]]
        read = words_in(*(each["text"] for each in found if each["handwritten"]))
        scores["words_found"].append(recall(words_in(truth["words"]), read))
        scores["quotes"].append(score_quotes(truth["quotes"], found))
    return {
        figure: round(statistics.mean(share.percent or 0 for share in shares if share.whole), 1)
        for figure, shares in scores.items()
    }


def main() -> None:
    for labels in labelled_papers(DATA):
        show(str(labels.relative_to(DATA)), measure_paper(labels))
    show("library", measure_library(DATA))
    show("devices.labels.json", measure_devices(DATA))


if __name__ == "__main__":
    main()
