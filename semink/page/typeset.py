"""From words in the order of the file to lines in the order of reading."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any

import numpy as np

from semink.ink.box import Box
from semink.page.furniture import line_numbers, running_lines, watermarks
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

    __slots__ = ("_boxes", "_end", "_start")

    def __init__(self, boxes: Boxes, start: int, end: int):
        self._boxes, self._start, self._end = boxes, start, end

    def __len__(self) -> int:
        return self._end - self._start

    def __iter__(self) -> Iterator[Box]:
        return map(Box._make, self._boxes[self._start : self._end].tolist())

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
    kept = ~watermarks(glyphs.words, boxes, glyphs.turns)
    spans = list(zip(starts.tolist(), ends.tolist(), strict=True))
    for turns, _ in Counter(glyphs.turns).most_common():
        members = np.flatnonzero(kept & (np.array(glyphs.turns) == turns))
        turned = _turned(boxes[members], -turns)
        is_text = ~line_numbers([glyphs.words[i] for i in members.tolist()], turned)
        sources, upright = members[is_text].tolist(), _as_boxes(turned[is_text])
        if not sources:
            continue
        rows = _rows(upright)
        bodies = [_body(row, upright) for row in rows]
        upright = _levelled(upright, rows, bodies)
        shown = _as_boxes(_turned(np.array(upright), turns)) if turns else upright
        for rows_of_paragraph in paragraphs_in_order(bodies):
            for row in rows_of_paragraph:
                words = []
                for i in rows[row]:
                    own = _Letters(glyphs.letters, *spans[sources[i]])
                    words.append(Word(glyphs.words[sources[i]], shown[i], own, count, len(lines)))
                    count += 1
                box = Box.union([shown[i] for i in rows[row]])
                lines.append(Line(tuple(words), box, paragraph, turns))
            paragraph += 1
    return PrintedPage(tuple(lines), hyphenation, running_lines(lines, glyphs.page_size))


def _as_boxes(boxes: Boxes) -> list[Box]:
    return list(map(Box._make, boxes.tolist()))


def _turned(boxes: Boxes, turns: int) -> Boxes:
    """Turned clockwise about the origin."""
    for _ in range(turns % 4):
        boxes = boxes[:, [3, 0, 1, 2]] * (-1, 1, -1, 1)
    return boxes


def _rows(words: list[Box]) -> list[list[int]]:
    """The words of each line. Within a line the file's order stands, as for Arabic it must."""
    runs = [[0]]
    _, top, _, bottom = words[0]  # of the last word of ordinary size: not an index or a bracket
    for i, ((left, above, right, below), (x0, y0, x1, y1)) in enumerate(pairwise(words), 1):
        usual, height = bottom - top, y1 - y0
        gap = max(x0 - right, left - x1)
        near = gap < WIDEST_SPACE * max(min(usual, below - above), height)
        if near and min(bottom, y1) - max(top, y0) > SHARED_HEIGHT * min(usual, height):
            runs[-1].append(i)
            if usual / TALLEST_WORD < height < usual * TALLEST_WORD:
                top, bottom = y0, y1
        else:
            runs.append([i])
            top, bottom = y0, y1
    return _mended(list(_split_at_gutters(runs, words)), words)


def _split_at_gutters(runs: list[list[int]], words: list[Box]) -> Iterator[list[int]]:
    """Some files run straight across their columns."""

    def wide_spaces(run: list[int]) -> Iterator[int]:
        for place in range(1, len(run)):
            last, word = words[run[place - 1]], words[run[place]]
            if word.x0 - last.x1 > NARROWEST_GUTTER * (word.y1 - word.y0):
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
    bodies = [_body(run, words) for run in runs]
    tallest = max(body.height for body in bodies)
    rows: list[list[int]] = []
    tails: list[tuple[float, int, Box]] = []  # sorted: where each row ends, its number, its start
    for i in sorted(range(len(runs)), key=lambda i: bodies[i].x0):
        body, reach = bodies[i], WIDEST_STRAY_SPACE * tallest
        near = range(bisect_left(tails, (body.x0 - reach,)), bisect_left(tails, (body.x0 + reach,)))
        fitting = [
            (shared, -row, place)
            for place in near
            for end, row, first in [tails[place]]
            if (shared := min(first.y1, body.y1) - max(first.y0, body.y0)) > 0
            and shared > SHARED_HEIGHT * (height := max(first.height, body.height))
            and abs(body.x0 - end) < WIDEST_STRAY_SPACE * height
        ]
        if fitting:
            _, row, first = tails.pop(max(fitting)[2])
            rows[row] += runs[i]
        else:
            row, first = len(rows), body
            rows.append(runs[i])
        insort(tails, (body.x1, row, first))
    return rows


def _body(row: list[int], words: list[Box]) -> Box:
    """The line without what sticks out above and below."""
    x0, y0, x1, y1 = zip(*map(words.__getitem__, row), strict=True)
    return Box(min(x0), median(y0), max(x1), median(y1))


def _levelled(words: list[Box], rows: list[list[int]], bodies: list[Box]) -> list[Box]:
    levelled = list(words)
    for row, body in zip(rows, bodies, strict=True):
        tallest = TALLEST_WORD * body.height
        for i in row:
            if words[i].y1 - words[i].y0 > tallest:
                levelled[i] = words[i]._replace(y0=body.y0, y1=body.y1)
    return levelled
