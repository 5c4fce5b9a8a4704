"""How often marks, notes and lines are found right on composed pages. Nothing is read.

Run: python -m benchmarks.marks
"""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.composing import KINDS, Case, Composer
from semink.analysis.annotation import Annotation
from semink.analysis.pages import annotations_of
from semink.analysis.sorted_ink import find_lines
from semink.formats.document import Document, Page
from semink.formats.reading import read_document
from semink.handwriting.reading import Reading
from semink.ink.shapes import turned
from semink.ink.stroke import Stroke
from semink.ink.trace import Points
from semink.page.printed import Line
from semink.page.quotes import quote_words
from training.data import DATA

PAPERS = ("multi_head_cl.pdf", "Federated Learning for Mobile Keyboard Prediction.pdf")
CASES_A_KIND = 100
NOTES = 300
MISPLACED_INK = 0.03  # of a line or a note that still counts as right: a dot or two


class Trusting:
    """A reader that finds all ink legible, so that only geometry is measured.

    It reads a label, since a comment would widen a short mark's quote to its sentence.
    """

    image_model = None

    def read(self, lines: Sequence[Sequence[Points]], **context: str) -> Reading:
        return Reading("Topic: " + " ".join("word" for _ in lines), 1.0)


def places(data: Path) -> Iterator[tuple[Page, list[Line]]]:
    """Three full lines of one paragraph at the left margin."""
    for name in PAPERS:
        for page in read_document(data / "annotated" / name).pages[:5]:
            lines = page.printed.lines
            for start in range(0, len(lines) - 2, 3):
                three = list(lines[start : start + 3])
                is_prose = all(sum(w.text.isalpha() for w in line.words) > 6 for line in three)
                is_left = three[0].box.x0 < page.width / 4
                if is_prose and is_left and three[0].paragraph == three[2].paragraph:
                    yield page, three


def annotate(page: Page, strokes: list[Stroke]) -> list[Annotation]:
    marked = replace(page, strokes=strokes, markups=[], load_print=lambda: page.printed)
    return annotations_of(Document(Path("composed"), "pdf", [marked]), Trusting())


def is_same_ink(found: Sequence[Stroke], meant: Sequence[Stroke]) -> bool:
    wrong = sum(stroke.length for stroke in set(found) ^ set(meant))
    return wrong <= MISPLACED_INK * sum(stroke.length for stroke in meant)


def is_right(case: Case, page: Page, found: list[Annotation]) -> bool:
    """One annotation, with the right mark, the right ink and the right quote."""
    if len(found) != 1 or found[0].mark != case.kind or not found[0].quote:
        return False
    if not is_same_ink(found[0].writing, [stroke for line in case.lines for stroke in line]):
        return False
    if case.kind in ("arrow", "star", None):
        return any(
            box.y_overlap(case.words[0].box) > box.height / 2 for box in found[0].quote.boxes
        )
    return found[0].quote.exact == quote_words(page.printed, case.words).exact


def measure_marks(composer: Composer, spots: list[tuple[Page, list[Line]]]) -> None:
    for kind in KINDS:
        right = 0
        for n in range(CASES_A_KIND):
            page, lines = composer.random.choice(spots)
            case = composer.case(lines, kind, noted=n % 3 > 0)
            right += is_right(case, page, annotate(page, case.strokes))
        print(f"{kind or 'note alone':12} {right} of {CASES_A_KIND}")


def measure_lines(composer: Composer) -> None:
    right: Counter[str] = Counter()
    total = 0
    choose = composer.random.choice
    for _ in range(NOTES):
        note = composer.note(choose([1, 2, 3, 5]), choose([1, 2, 4]), 10.0)
        total += len(note)
        angles = {"level": 0, "slanted": choose([-0.3, 0.3]), "turned": choose([-1, 1]) * np.pi / 2}
        for name, angle in [*angles.items(), ("shuffled", 0)]:
            lines = [[Stroke(turned(points, -angle)) for points in line] for line in note]
            strokes = [stroke for line in lines for stroke in line]
            if name == "shuffled":
                composer.random.shuffle(strokes)
            found = [line for line in find_lines(strokes) if abs(line.angle - angle) < np.pi / 8]
            right[name] += sum(any(is_same_ink(f.strokes, line) for f in found) for line in lines)
    for name, count in right.items():
        print(f"lines, {name:9} {100 * count / total:.1f}% of {total}")


def measure_speed(composer: Composer) -> None:
    lines = composer.note(900, 12, 10.0)
    for count in 1_000, 10_000:
        strokes = [Stroke(points) for line in lines for points in line][:count]
        start = time.process_time()
        annotate(Page(1, 600, 800), strokes)
        print(f"{len(strokes)} strokes on a page: {time.process_time() - start:.2f} CPU s")


def main() -> None:
    composer = Composer(DATA)
    measure_marks(composer, list(places(DATA)))
    measure_lines(composer)
    measure_speed(composer)


if __name__ == "__main__":
    main()
