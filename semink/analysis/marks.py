"""Pen strokes that mark print: circles and boxes, underlines and strikes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.analysis.annotation import Mark
from semink.analysis.passages import PenMark
from semink.analysis.print_index import PrintIndex, words_between
from semink.ink.box import Box
from semink.ink.outlines import Loop, is_rule, is_wave
from semink.ink.scene import Scene
from semink.ink.shapes import Shape
from semink.ink.trace import Points
from semink.page.printed import Word

CIRCLE_LETTERS = 2.0  # a smaller loop among writing is a letter
CIRCLED_SHARE = 0.35  # of a word's letters
RULE_LETTERS = 1.8
SHORTEST_RULE_LINES = 0.6
THICKEST_RULE_LINES = 1.3
THICKEST_WAVE_LINES = 0.6
# Heights within a printed line, from 0 at the font's top to 1 at its foot.
HIGHEST_STRIKE, LOWEST_STRIKE, USUAL_UNDERLINE, LOWEST_UNDERLINE = 0.25, 0.7, 0.85, 1.65
RULE_OVER_PRINT = 0.4  # of its length
UNDER_WRITING_SHARE = 0.5  # of its length
UNDER_WRITING_LINES = 0.6  # with writing this close above it, a rule is the writing's
RETOUCH_LINES = 0.4


def take_circles(scene: Scene, circled: dict[Loop, list[Word]]) -> list[PenMark]:
    marks = []
    for loop, words in circled.items():
        if all(shape in scene for shape in loop.shapes) and not _is_letter(scene, loop):
            scene.take(loop.shapes)
            marks.append(PenMark("circle", loop.shapes, tuple(words)))
    return marks


def _is_letter(scene: Scene, loop: Loop) -> bool:
    """Whether it is part of a word that was written over the print."""
    box, first = loop.box, loop.shapes[0]
    size = scene.letter_size(first, without=loop.shapes)
    close = [
        letter
        for letter in scene.letters_by(first)
        if letter not in loop.shapes and box.distance_to(letter.box) < letter.size / 2
    ]
    is_amid = len({s.order < first.order for s in close if abs(s.order - first.order) <= 2}) == 2
    largest = CIRCLE_LETTERS * size * (2 if is_amid else 1)
    return bool(close) and max(box.width, box.height) < largest


def words_inside(loop: Loop, print_index: PrintIndex) -> list[Word]:
    box = loop.box
    found = []
    for line in print_index.lines_in(box):
        words = [word for word in line.words if word.box.x_overlap(box) > 0]
        if words:
            places = [
                (letter.centre[0], word.box.centre[1]) for word in words for letter in word.letters
            ]
            ends = np.cumsum([len(word.letters) for word in words])
            held = np.split(loop.holds(np.array(places)), ends[:-1])
            found += [w for w, own in zip(words, held, strict=True) if own.mean() > CIRCLED_SHARE]
    return found


def take_rules(scene: Scene, print_index: PrintIndex) -> list[PenMark]:
    marks = []
    for shape in scene.free if print_index.lines else []:
        box, height = shape.box, print_index.line_height
        if box.width < SHORTEST_RULE_LINES * height or box.width < 2 * box.height:
            continue
        thickest = max(THICKEST_RULE_LINES * height, box.width / 15)
        is_flat = is_rule(shape) and box.height < thickest
        if is_flat or (is_wave(shape) and box.height < THICKEST_WAVE_LINES * height):
            kind, words = ruled_words(shape.path, print_index)
            if words and not _belongs_to_writing(scene, shape, print_index):
                marks.append(PenMark(kind, (shape,), tuple(words)))
    scene.take(mark.shapes[0] for mark in marks)
    return [_with_retouches(mark, scene, print_index) for mark in marks]


def _with_retouches(mark: PenMark, scene: Scene, print_index: PrintIndex) -> PenMark:
    """With the flat strokes that double it or patch it up."""
    rule = mark.shapes[0]
    room = rule.box.grown(RETOUCH_LINES * print_index.line_height)
    added = [
        other
        for other in scene.near(rule)
        if room.contains(*other.centre)
        and is_rule(other)
        and not _belongs_to_writing(scene, other, print_index)
    ]
    scene.take(added)
    return PenMark(mark.kind, (rule, *added), mark.words)


def ruled_words(path: Points, print_index: PrintIndex) -> tuple[Mark, list[Word]]:
    """What a level line does to the print, and to which words."""
    box, y = Box.around(path), float(np.median(path[:, 1]))
    options = []
    for line in print_index.lines_in(box.grown(print_index.line_height)):
        if words := words_between(line.words, box.x0, box.x1):
            top, foot = np.median([(word.box.y0, word.box.y1) for word in words], axis=0)
            depth = (y - top) / max(foot - top, 1)
            if HIGHEST_STRIKE < depth < LOWEST_UNDERLINE:
                options.append((abs(depth - USUAL_UNDERLINE), depth, words))
    if not options:
        return "underline", []
    _, depth, words = min(options, key=lambda option: option[0])
    # One line of print may be several to the layout, as in a table's row.
    words = [w for _, other, ws in options if abs(other - depth) < HIGHEST_STRIKE for w in ws]
    if Box.union(word.box for word in words).x_overlap(box) < RULE_OVER_PRINT * box.width:
        return "underline", []
    return "strike" if depth < LOWEST_STRIKE else "underline", words


def _belongs_to_writing(scene: Scene, rule: Shape, print_index: PrintIndex) -> bool:
    """Whether it is a dash, the bar of a letter, or a line under or through handwriting."""
    box, y = rule.box, rule.centre[1]
    letters = [letter for letter in scene.letters_by(rule) if not is_rule(letter)]
    is_short = rule.span < RULE_LETTERS * scene.letter_size(rule)
    for letter in letters:
        is_level = letter.box.y0 - letter.size / 4 < y < letter.box.y1
        gap = -box.x_overlap(letter.box)
        if is_short and is_level and gap < letter.size * (y < letter.box.y1 - letter.size / 4):
            return True
    above = [
        letter.box
        for letter in letters
        if letter.box.y0 < y
        and box.y0 - letter.box.y1 < UNDER_WRITING_LINES * print_index.line_height
    ]
    return covered_share(box, above) > UNDER_WRITING_SHARE


def covered_share(box: Box, others: Sequence[Box]) -> float:
    """How much of the box's width lies between the first and the last of the others over it."""
    over = [other for other in others if other.x_overlap(box) > 0]
    return Box.union(over).x_overlap(box) / box.width if over else 0.0
