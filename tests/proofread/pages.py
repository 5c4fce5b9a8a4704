"""Small pages with synthetic ink."""

from pathlib import Path

import numpy as np

from sample_pimo.pen import Pen
from sample_pimo.sheet import RIGHT, Sheet
from semink.formats.document import Document, Page
from semink.formats.reading import read_document
from semink.handwriting.reading import Reading
from semink.ink.curves import evenly
from semink.ink.stroke import Stroke
from semink.proofread.printed.document import proofread_document

MARGIN = RIGHT + 20


class Dictated:
    """A reader that gives these texts in turn, so that a test does not hang on the model."""

    image_model = None

    def __init__(self, *texts):
        self.texts, self.notes = list(texts), []

    def read(self, lines, *, passage="", page=""):
        self.notes.append(lines)
        return Reading(self.texts.pop(0) if self.texts else "", 1.0)


def line(*corners):
    return evenly(np.array(corners, dtype=np.float64), 20 * len(corners))


def cross(x, y, half=5):
    return [
        line((x - half, y - half), (x + half, y + half)),
        line((x + half, y - half), (x - half, y + half)),
    ]


def oval(x, y, across, down):
    turn = np.linspace(0, 2 * np.pi, 60)
    return np.column_stack([x + across * np.sin(turn), y - down * np.cos(turn)])


def bow(x0, x1, y, depth):
    turn = np.linspace(0, np.pi, 30)
    return np.column_stack([x0 + (x1 - x0) * (1 - np.cos(turn)) / 2, y + depth * np.sin(turn)])


def s_curve(edges, y, sides):
    corners = [
        (x, y + side) for side, *xs in zip(sides, edges, edges[1:], strict=False) for x in xs
    ]
    return line((edges[0], y), *corners, (edges[-1], y))


class Draft:
    def __init__(self, folder, text, leading=24):
        self.sheet, self.pen, self.path = Sheet("Draft"), Pen(1), folder / "draft.pdf"
        self.sheet.print(text, size=12, leading=leading)
        self.find, self.ink = self.sheet.find, self.sheet.ink

    def gap(self, phrase):
        before, after = self.find(phrase)
        return (before.x1 + after.x0) / 2, before.centre[1]

    def note(self, y, text="", x=MARGIN, symbol=cross):
        self.ink(symbol(x, y) + (self.pen.write(text, x + 13, y + 3) if text else []))

    def document(self):
        self.sheet.save(self.path)
        return read_document(self.path)

    def proof(self, *readings):
        self.reader = Dictated(*readings)
        return proofread_document(self.document(), self.reader)


def summary(proof):
    return [(edit.action, edit.old, edit.new, edit.after) for edit in proof.edits]


class Writing:
    """A row of handwriting whose small letters are 10 points tall, on the baseline y = 100."""

    def __init__(self, text, baseline=100):
        self.pen, self.words, x = Pen(2), {}, 50
        for word in text.split():
            self.words[word] = self.pen.write(word, x, baseline, 10)
            x = self.span(word)[1] + 13
        self.strokes = [stroke for ink in self.words.values() for stroke in ink]

    def span(self, word):
        xs = np.concatenate(self.words[word])[:, 0]
        return xs.min(), xs.max()

    def gap(self, before, after):
        return (self.span(before)[1] + self.span(after)[0]) / 2

    def document(self, *marks):
        return inked([*self.strokes, *marks])


def inked(strokes):
    page = Page(1, 595, 842, [Stroke(points) for points in strokes])
    return Document(Path("notes.inkml"), "inkml", [page])
