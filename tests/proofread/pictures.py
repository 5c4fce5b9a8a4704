"""Draws the manual's picture of each mark: python -m tests.proofread.pictures"""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

from semink.formats.drawing import render_page
from semink.ink.box import Box
from tests.proofread.pages import Draft, Writing, bow, cross, line, oval, s_curve

FOLDER = Path(__file__).parents[2] / "docs" / "marks"
RED = (0.8, 0.1, 0.1)
WIDTH = 420  # pixels


def on_print(folder):
    """Each picture's name, which starts with its action, and its document."""

    def draft(text):
        page = Draft(folder, text)
        page.ink = lambda strokes: page.sheet.ink(strokes, RED)
        return page, page.find(text)[-1].x1 + 22, page.find(text)[0].centre[1]

    page, margin, y = draft("the laws of fisics hold")
    page.ink(cross(*page.find("fisics")[0].centre, 7))
    page.note(y, "physics", margin)
    yield "replace", page.document()

    page, margin, y = draft("we saw the the result")
    page.ink([oval(*page.find("the the")[1].centre, 9, 7), oval(margin, y, 4.5, 4)])
    yield "delete", page.document()

    page, margin, y = draft("it is a very good idea")
    box = page.find("very")[0]
    page.ink([line((box.x0 - 1, y + 2), (box.x1 + 1, y))])
    yield "delete-strike", page.document()

    page, margin, y = draft("write it a pen today")
    page.ink(cross(*page.gap("it a"), 4))
    page.note(y, "with", margin)
    yield "insert", page.document()

    page, margin, y = draft("write it a pen today")
    x = page.gap("it a")[0]
    page.ink([line((x - 4, y + 11), (x, y + 3), (x + 4, y + 11))])
    page.ink(page.pen.write("with", x - 9, y - 7, 4.5))
    yield "insert-caret", page.document()

    for action, words, sides in [
        ("swap", "file text", (-8, 8)),
        ("broken_swap", "file and text", (-8, 8, -8)),
    ]:
        page, margin, y = draft(f"open the {words} now")
        boxes = page.find(words)
        page.ink([s_curve([b.x0 - 1.5 for b in boxes] + [boxes[-1].x1 + 1.5], y + 1, sides)])
        yield action, page.document()

    page, margin, y = draft("we load the data set here")
    x = page.gap("data set")[0]
    page.ink([bow(x - 6, x + 6, y + 1 + depth, depth) for depth in (4, -4)])
    yield "merge", page.document()

    page, margin, y = draft("it is on the harddisk now")
    x = page.find("harddisk")[0].x0 + 21.5
    page.ink([line((x + 0.5, y - 8), (x - 0.5, y + 9))])
    yield "separate", page.document()

    page, margin, y = draft("Next we turn to the proof")
    x = page.find("Next")[0].x0
    page.ink([line((x - 3, y - 7), (x - 9, y - 7), (x - 9, y + 7), (x - 3, y + 7))])
    yield "indent", page.document()


def in_handwriting():
    def marked(row, *marks):
        document = row.document(*marks)
        strokes = document.pages[0].strokes
        strokes[-len(marks) :] = [replace(s, color="#cc1a1a") for s in strokes[-len(marks) :]]
        return document

    row = Writing("we saw some green owls")
    x0, x1 = row.span("green")
    yield "delete", marked(row, line((x0, 85), (x1, 105), (x0, 105), (x1, 85)))
    zigzag = [(x, 88 + 14 * (i % 2)) for i, x in enumerate(np.linspace(x0, x1, 14))]
    yield "delete-scribble", marked(row, line(*zigzag))
    strike = line((x0 - 2, 96), (x1 + 2, 94))
    yield "replace", marked(row, strike, *row.pen.write("brown", x0 + 2, 78, 8))

    x = row.gap("some", "green")
    for name, text, corners in [
        ("insert", "rare", [(x - 6, 112), (x, 102), (x + 6, 112)]),
        ("insert-down", "rare", [(x - 5, 81), (x, 90), (x + 5, 81)]),
        ("insert-left", "one", [(x - 10, 118), (x, 102), (x + 4, 108)]),
        ("insert-right", "ever", [(x - 4, 108), (x, 102), (x + 10, 118)]),
    ]:
        yield name, marked(row, line(*corners), *row.pen.write(text, x - 15, 77, 8))

    row = Writing("we saw never any owls")
    (x0, x1), x = row.span("never"), row.gap("we", "saw")
    leader = line((x0 + 12, 84), (x0, 74), (x + 8, 74), (x, 87))
    yield "move", marked(row, oval((x0 + x1) / 2, 95, (x1 - x0) / 2 + 6, 13), leader)
    yield "swap", marked(row, s_curve([x, row.gap("saw", "never"), x1 + 5], 95, (-11, 11)))

    row = Writing("we saw some one run")
    x0, x1 = row.span("some")[1] - 3, row.span("one")[0] + 3
    yield "merge", marked(row, line((x0, 103), (x0, 109), (x1, 109), (x1, 103)))

    row = Writing("we saw someowls there")
    x = np.concatenate(row.words["someowls"][:4])[:, 0].max() + 1
    yield "separate", marked(row, line((x - 7, 83), (x, 83), (x, 107), (x + 7, 107)))


def save(name, document, box):
    scale = WIDTH / box.width
    picture = render_page(document, 1, scale).crop([round(edge * scale) for edge in box])
    picture.convert("RGB").quantize(32, Image.Quantize.FASTOCTREE).save(
        FOLDER / f"{name}.png", optimize=True
    )


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for name, document in on_print(Path(scratch)):
            save(f"print-{name}", document, Box(120, 88, 340, 124))
    for name, document in in_handwriting():
        save(f"handwriting-{name}", document, Box(40, 58, 300, 122))
