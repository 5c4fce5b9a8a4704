"""What learning gains on one hand, and what it costs on others: python -m benchmarks.learning"""

from __future__ import annotations

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from benchmarks.processes import show
from benchmarks.scoring.measures import Share, accuracy, words_in
from semink.analysis.samples import sample_lines
from semink.formats.samples import read_samples
from semink.handwriting.learning.stored import save
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.recognizer import Recognizer
from semink.ink.stroke import Stroke
from semink.workspace.learn import KnownNote, learn_from
from training.data import DATA

OTHERS_ONE_IN = 4


def notes_in(name: str) -> list[KnownNote]:
    return [
        KnownNote(sample_lines([Stroke(points) for points in each.strokes]), each.text or "", True)
        for each in read_samples(DATA / "handwriting" / f"{name}.jsonl.xz")
    ]


def score(notes: Sequence[KnownNote], hand: Path | None) -> Share:
    reader = Recognizer(settings=ReaderSettings(hand=hand))
    shares = (accuracy(words_in(n.text), [words_in(reader.read(n.lines).text)]) for n in notes)
    return sum(shares, Share())


def main(scratch: Path) -> None:
    own, others = notes_in("remarkable-test"), notes_in("iam-test")[::OTHERS_ONE_IN]
    halves = own[: len(own) // 2], own[len(own) // 2 :]
    show("Stock reader", f"{score(own, None)}; on IAM-OnDB lines {score(others, None)}")
    learned = Share()
    for number, (taught, tested) in enumerate((halves, halves[::-1])):
        began = time.process_time()
        learning, weights = learn_from(taught, None, ReaderSettings())
        seconds = time.process_time() - began
        if hand := scratch / str(number) if learning.kept else None:
            save(weights, hand)
        learned += score(tested, hand)
        result = f"{seconds:.0f} s; kept: {learning.kept}; on IAM-OnDB lines {score(others, hand)}"
        show(f"Taught on {len(taught)} notes", result)
    show("Each half, read after learning from the other", learned)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
