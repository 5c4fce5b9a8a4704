"""From words in the order of the file to lines in the order of reading."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any

import numpy as np

from semink.ink.box import Box
from semink.page.glyphs import Glyphs
from semink.page.hyphens import Hyphenation
from semink.page.order import NARROWEST_COLUMN, paragraphs_in_order
from semink.page.pdfium import Boxes
from semink.page.printed import Line, PrintedPage, Word

# In line heights.
WIDEST_SPACE = 2.0  # between words that follow each other in the file
WIDEST_STRAY_SPACE = 0.6  # between pieces of a line that lie apart in the file
NARROWEST_GUTTER = 0.7
SHARED_HEIGHT = 0.4  # of the smaller word, for two words to be on one line
TALLEST_WORD = 1.4  # mathematical fonts claim the room of their largest bracket
THINNEST_WORD = 0.01  # points; a font of size zero must not be divided by

MOST_MENDED_RUNS = 3000  # more are the labels of a map
GUTTER_LINES = 4  # if so many lines begin at one x, a wide space that ends there is a gutter


class _Letters(Sequence[Box]):
    """Boxes made on demand: a page has thousands, and few are ever asked for."""

    def __init__(self, boxes: Boxes):
        self._boxes = boxes

    def __len__(self) -> int:
        return len(self._boxes)

    def __iter__(self) -> Iterator[Box]:
        return map(Box._make, self._boxes.tolist())

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]


def printed_page(glyphs: Glyphs, hyphenation: Hyphenation | None = None) -> PrintedPage:
    """Text is read direction by direction, the commonest first."""
    hyphenation = hyphenation or Hyphenation(glyphs.words)
    if not glyphs.words:
        return PrintedPage((), hyphenation)
    ends = np.cumsum([len(word) for word in glyphs.words])
    starts = np.concatenate([[0], ends[:-1]])
    lows = np.minimum.reduceat(glyphs.letters[:, :2], starts)
    highs = np.maximum(np.maximum.reduceat(glyphs.letters[:, 2:], starts), lows + THINNEST_WORD)
    boxes = np.hstack([lows, highs])
    lines: list[Line] = []
    count = paragraph = 0
    for turns, _ in Counter(glyphs.turns).most_common():
        members = np.flatnonzero(np.array(glyphs.turns) == turns)
        upright = list(map(Box._make, _turned(boxes[members], -turns).tolist()))
        rows = _rows(upright)
        upright = _levelled(upright, rows)
        shown = list(map(Box._make, _turned(np.array(upright), turns).tolist()))
        for rows_of_paragraph in paragraphs_in_order([_body(row, upright) for row in rows]):
            for row in rows_of_paragraph:
                words = []
                for i in rows[row]:
                    source = members[i]
                    own = _Letters(glyphs.letters[starts[source] : ends[source]])
                    words.append(Word(glyphs.words[source], shown[i], own, count, len(lines)))
                    count += 1
                lines.append(Line(tuple(words), Box.union(w.box for w in words), paragraph, turns))
            paragraph += 1
    return PrintedPage(tuple(lines), hyphenation)


def _turned(boxes: Boxes, turns: int) -> Boxes:
    """Turned clockwise about the origin."""
    for _ in range(turns % 4):
        boxes = boxes[:, [3, 0, 1, 2]] * (-1, 1, -1, 1)
    return boxes


def _level(a: Box, b: Box) -> bool:
    return a.y_overlap(b) > SHARED_HEIGHT * min(a.height, b.height)


def _rows(words: list[Box]) -> list[list[int]]:
    """The words of each line. Within a line the file's order stands, as for Arabic it must."""
    runs = [[0]]
    anchor = words[0]  # the last word of ordinary size, which an index or a bracket is not
    for i, (last, word) in enumerate(pairwise(words), 1):
        near = -last.x_overlap(word) < WIDEST_SPACE * max(
            min(anchor.height, last.height), word.height
        )
        if near and _level(anchor, word):
            runs[-1].append(i)
            if anchor.height / TALLEST_WORD < word.height < anchor.height * TALLEST_WORD:
                anchor = word
        else:
            runs.append([i])
            anchor = word
    return _mended(list(_split_at_gutters(runs, words)), words)


def _split_at_gutters(runs: list[list[int]], words: list[Box]) -> Iterator[list[int]]:
    """Some files run straight across their columns."""

    def wide_spaces(run: list[int]) -> Iterator[int]:
        for place in range(1, len(run)):
            last, word = words[run[place - 1]], words[run[place]]
            if word.x0 - last.x1 > NARROWEST_GUTTER * word.height:
                sides = last.x1 - words[run[0]].x0, words[run[-1]].x1 - word.x0
                if min(sides) > NARROWEST_COLUMN * word.height:
                    yield place

    edges = Counter(round(words[run[place]].x0) for run in runs for place in wide_spaces(run))
    starts = Counter(round(words[run[0]].x0) for run in runs)
    gutters = [x for x, count in edges.items() if count + starts[x] >= GUTTER_LINES]
    for run in runs:
        cuts = [
            place
            for place in range(1, len(run) if gutters else 0)
            for last, word in [(words[run[place - 1]], words[run[place]])]
            if word.x0 - last.x1 > NARROWEST_GUTTER * word.height
            and any(last.x1 < x < word.x0 + 1 for x in gutters)
        ]
        yield from (run[start:end] for start, end in pairwise([0, *cuts, len(run)]))


def _mended(runs: list[list[int]], words: list[Box]) -> list[list[int]]:
    """Joins pieces of one line that the file holds apart, as after a fraction or an edit."""
    if len(runs) > MOST_MENDED_RUNS:
        return runs
    bodies = np.array([_body(run, words) for run in runs])
    rows: list[list[int]] = []
    tails = np.empty((len(runs), 4))
    for i in np.argsort(bodies[:, 0], kind="stable"):
        x0, y0, x1, y1 = bodies[i]
        _, tops, rights, bottoms = tails[: len(rows)].T
        shared = np.minimum(bottoms, y1) - np.maximum(tops, y0)
        heights = np.maximum(bottoms - tops, y1 - y0)
        fits = (shared > SHARED_HEIGHT * heights) & (
            abs(x0 - rights) < WIDEST_STRAY_SPACE * heights
        )
        if fits.any():
            row = int(np.where(fits, shared, 0).argmax())
            rows[row] += runs[i]
            tails[row, 2] = x1
        else:
            tails[len(rows)] = bodies[i]
            rows.append(runs[i])
    return rows


def _body(row: list[int], words: list[Box]) -> Box:
    """The line without what sticks out above and below."""
    x0, y0, x1, y1 = zip(*(words[i] for i in row), strict=True)
    return Box(min(x0), median(y0), max(x1), median(y1))


def _levelled(words: list[Box], rows: list[list[int]]) -> list[Box]:
    levelled = list(words)
    for row in rows:
        body = _body(row, words)
        for i in row:
            if words[i].height > TALLEST_WORD * body.height:
                levelled[i] = words[i]._replace(y0=body.y0, y1=body.y1)
    return levelled
