"""Draws paper.pdf and draft.pdf. All their ink is synthetic."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from sample_pimo.pen import Pen
from sample_pimo.sheet import LEFT, RED, RIGHT, Sheet
from semink.ink.box import Box
from semink.ink.trace import Points

HERE = Path(__file__).parent
LEFT_MARGIN, RIGHT_MARGIN = 18, RIGHT + 26


def paper() -> Sheet:
    title, author, remark, *paragraphs = (HERE / "paper.txt").read_text("utf-8").split("\n\n")
    sheet, pen = Sheet(title), Pen(seed=1)
    # Neat names are read without any help. These seeds give scrawls that need the graph.
    scrawls = [Pen(seed, unsteadiness=0.11) for seed in (0, 5)]
    hurried = Pen(seed=2, unsteadiness=0.06)
    sheet.print(author, size=13, leading=10)
    sheet.print(remark, "Times-Italic", 9.5)
    for paragraph in paragraphs:
        sheet.print(paragraph)

    name = Box.union(sheet.find("Ada Lovelace"))
    sheet.ink([_underline(pen, name), *pen.write("Author", name.x1 + 16, name.y1 - 2, 5.5)])

    sheet.highlight("One listener wrote the lectures up in French")
    line = sheet.find("French")[0]
    sheet.ink(scrawls[0].write("Menabrea, sent\nby Plana", RIGHT_MARGIN - 10, line.y0 + 3))

    sheet.highlight("Numbers rest in the store", "Memory and processor, a century early. #design")

    loom = Box.union(sheet.find("silk loom"))
    sheet.ink([_underline(pen, loom)])
    sheet.ink(scrawls[1].write("Vaucanson had\nthis idea first", LEFT_MARGIN, loom.y0 + 2))

    choice = Box.union([*sheet.find("The engine can also"), *sheet.find("were cut")])
    bar = RIGHT + 12
    sheet.ink([pen.draw((bar, choice.y0), (bar + 1, choice.centre[1]), (bar, choice.y1))])
    sheet.ink(hurried.write("Did Mossotti\nask about this?", RIGHT_MARGIN, choice.y0 + 16))

    london = sheet.find("together in London")[-1]
    tail, head = (LEFT - 24, london.y1 + 4), (LEFT - 4, london.centre[1])
    sheet.ink([pen.draw(tail, (tail[0] + 10, tail[1] - 6), head), _arrowhead(head)], RED)
    sheet.ink(hurried.write("Todo compare\nwith Scheutz", LEFT_MARGIN, london.y1 + 2), RED)

    sheet.ink([_ring(pen, Box.union(sheet.find("Bernoulli numbers")))], RED)
    sheet.highlight("the engine originates nothing")
    sheet.ink([_star(RIGHT + 22, sheet.find("originates")[0].centre[1], 8)], RED)
    return sheet


def draft() -> Sheet:
    source = (HERE / "draft.tex").read_text("utf-8")
    _, title, *paragraphs, _ = re.sub(r"\\(?:section\*|emph)\{(.*?)\}", r"\1", source).split("\n\n")
    sheet, pen = Sheet(title), Pen(seed=3)
    for paragraph in paragraphs:
        sheet.print(paragraph, size=12, leading=26)

    sheet.print("A sample page. The pen marks are synthetic.", "Times-Italic", 9.5)

    doubled = sheet.find("the the")[1].grown(1)
    middle = doubled.centre[1] + 1
    sheet.ink([pen.draw((doubled.x0, middle + 1), (doubled.x1, middle - 1))], RED)

    wrong = sheet.find("astrologer")[0]
    sheet.ink(_cross(pen, *wrong.centre, 7) + _cross(pen, RIGHT_MARGIN, wrong.centre[1], 5), RED)
    sheet.ink(pen.write("astronomer", RIGHT_MARGIN + 14, wrong.y1, 5.5), RED)

    first, second = sheet.find("mornings several")
    over, under, between = first.y0 - 3, first.y1 + 3, (first.x1 + second.x0) / 2
    curve = [(first.x0, over + 4), (first.centre[0], over - 1), (between - 5, over + 1)]
    curve += [(between + 5, under - 1), (second.centre[0], under + 1), (second.x1, under - 4)]
    sheet.ink([pen.draw(*curve)], RED)

    before, after = sheet.find("account the")
    x, y = (before.x1 + after.x0) / 2, before.y1
    caret = np.array([(x - 4, y + 5), (x, y - 4), (x + 4, y + 5)])
    sheet.ink([caret, *pen.write("of", x - 5, before.y0 - 3, 4.5)], RED)
    return sheet


def _underline(pen: Pen, box: Box) -> Points:
    return pen.draw((box.x0 - 1, box.y1 + 1), (box.centre[0], box.y1 + 0.5), (box.x1, box.y1 + 1))


def _arrowhead(tip: tuple[float, float]) -> Points:
    return np.array(tip) + np.array([(-6, -2.5), (0, 0), (-4.5, 4.5)])


def _ring(pen: Pen, box: Box) -> Points:
    angles = np.linspace(0.6, 7.1, 14)
    circle = np.stack([np.cos(angles), -np.sin(angles)], axis=1)
    rounded = np.sign(circle) * np.abs(circle) ** 0.7
    return pen.draw(*(box.centre + rounded * (box.width / 2 + 3, box.height / 2 + 2.5)))


def _star(x: float, y: float, radius: float) -> Points:
    angles = np.radians(126 + 144 * np.arange(6))
    return np.stack([x + radius * np.cos(angles), y + radius * np.sin(angles)], axis=1)


def _cross(pen: Pen, x: float, y: float, arm: float) -> list[Points]:
    return [pen.draw((x - side, y - arm), (x + side, y + arm)) for side in (arm, -arm)]


if __name__ == "__main__":
    paper().save(HERE / "paper.pdf")
    draft().save(HERE / "draft.pdf")
