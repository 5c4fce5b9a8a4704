"""Pages of print and synthetic ink, made in memory."""

from pathlib import Path

import numpy as np

from sample_pimo.pen import Pen
from semink.analysis.pages import annotations_of
from semink.formats.document import Document, Page
from semink.handwriting.reading import Reading
from semink.ink.box import Box
from semink.ink.shapes import turned
from semink.ink.stroke import Stroke
from semink.page.printed import Line, PrintedPage, Word

LEFT, RIGHT, TOP, LEADING, LETTER = 150, 450, 100, 14, 5
TEXT = """On the Tides of Small Lakes

Ada Quill and Bruno Marsh

Second of March

Every lake has a tide, though few are large enough to show it. We watched one pond for a year and
wrote down the height of its water each hour. The wind moved it more than the moon did. Rain
moved it more than either. Yet the mean of many days shows a faint rise twice a day.

Our gauge was a float in a pipe, which damps the waves. It stuck in the frost of January, and
those days are left out. Nothing else was removed from the record."""


def typeset(text=TEXT):
    lines, index, y = [], 0, TOP
    for paragraph, block in enumerate(text.split("\n\n")):
        rows, x = [[]], LEFT
        for token in block.split():
            if x + LETTER * len(token) > RIGHT:
                rows, x, y = [*rows, []], LEFT, y + LEADING
            starts = range(x, x + LETTER * len(token), LETTER)
            letters = tuple(Box(start, y, start + LETTER, y + 10) for start in starts)
            line = len(lines) + len(rows) - 1
            rows[-1].append(Word(token, Box.union(letters), letters, index, line))
            index, x = index + 1, x + LETTER * (len(token) + 1)
        lines += [Line(tuple(row), Box.union(w.box for w in row), paragraph) for row in rows]
        y += LEADING + 8
    return PrintedPage(tuple(lines))


PRINT = typeset()


def boxes(phrase):
    """Where the phrase is printed, line by line."""
    wanted, words = phrase.split(), PRINT.words
    start = next(
        i for i in range(len(words)) if [w.text for w in words[i : i + len(wanted)]] == wanted
    )
    found = words[start : start + len(wanted)]
    return [Box.union(w.box for w in found if w.line == n) for n in sorted({w.line for w in found})]


def box(phrase):
    return Box.union(boxes(phrase))


def draw(*corners, **pen):
    """A stroke through the corners, with many points between them."""
    steps = np.linspace(0, len(corners) - 1, 20 * len(corners) - 19)
    points = [np.interp(steps, range(len(corners)), axis) for axis in zip(*corners, strict=True)]
    return Stroke(np.column_stack(points), **pen)


def write(text, x, baseline, size=4, angle=0.0, **pen):
    return [
        Stroke(turned(p, -angle) + np.array([x, baseline]), **pen)
        for p in Pen(1).write(text, 0, 0, size)
    ]


def ruled(phrase, depth=1.0, **pen):
    return [
        draw((b.x0, b.y0 + 10 * depth), (b.x1, b.y0 + 10 * depth + 0.4), **pen)
        for b in boxes(phrase)
    ]


def banded(phrase, color="#ffff00"):
    return ruled(phrase, 0.5, width=10, color=color, highlighter=True)


def oval(around):
    turns = np.linspace(0, 2.1 * np.pi, 60)
    radii = np.array([around.width / 2 + 4, around.height / 2 + 3])
    return Stroke(np.column_stack([np.cos(turns), np.sin(turns)]) * radii + around.centre)


def star(x, y, radius=7):
    return draw(
        *((x + radius * np.sin(t), y - radius * np.cos(t)) for t in np.arange(6) * 0.8 * np.pi)
    )


def arrow(tail, tip, style="separate"):
    tail, tip = complex(*tail), complex(*tip)
    back = 6 * (tail - tip) / abs(tail - tip)
    one, two = tip + back * np.exp(0.5j), tip + back * np.exp(-0.5j)
    strokes = {
        "separate": [[tail, tip], [one, tip, two]],
        "barbs": [[tail, tip], [tip, one], [tip, two]],
        "single": [[tail, tip, one, tip, two]],
        "closed": [[tail, tip], [one, tip, two, one]],
    }[style]
    return [draw(*((z.real, z.imag) for z in stroke)) for stroke in strokes]


class Listener:
    """A reader that finds all ink legible, and remembers what it was given."""

    image_model = None

    def __init__(self, legibility=1.0):
        self.legibility, self.calls, self.transcripts = legibility, [], []

    def read(self, lines, *, passage="", page="", transcript=""):
        self.transcripts.append(transcript)
        self.calls.append((lines, passage, page))
        return Reading(" ".join("word" for _ in lines), 0.5, legibility=self.legibility)


def annotate(strokes=(), markups=(), reader=None, printed=PRINT):
    page = Page(1, 600, 800, list(strokes), list(markups), text=TEXT, load_print=lambda: printed)
    return annotations_of(Document(Path("made"), "pdf", [page]), reader or Listener())


def notebook(strokes, reader=None):
    return annotate(strokes, reader=reader, printed=PrintedPage())


def summary(annotations):
    return [(a.mark, a.quote and a.quote.exact) for a in annotations]
