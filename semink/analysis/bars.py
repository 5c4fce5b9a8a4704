"""Side bars, brackets and braces beside print."""

from __future__ import annotations

from semink.analysis.passages import PenMark
from semink.analysis.print_index import PrintIndex
from semink.ink.box import Box
from semink.ink.outlines import is_bar, is_rule
from semink.ink.scene import Scene
from semink.ink.shapes import Shape
from semink.page.printed import Word

SHORTEST_BAR_LINES = 0.8
SHORTEST_BRACKET_LINES = 1.6  # a shorter crooked stroke is a letter or a digit
FARTHEST_BAR_LINES = 8.0
LETTER_GAP_HEIGHTS = 0.8
TWIN_HEIGHTS = 0.7  # the least height of the second stroke of a double bar
TOWERING = 2.8  # times as tall as the writing beside it: a bar, however close that is
TALLER = 1.35  # enough, if it keeps its distance from the writing
DISTANCE_HEIGHTS = 0.3  # of that writing
DOT_SPANS = 0.25
LARGEST_DOT_LINES = 0.45
DOT_GAP_SPANS = 0.5


def take_bars(scene: Scene, print_index: PrintIndex) -> list[PenMark]:
    marks = []
    for shape in scene.free if print_index.lines else []:
        shortest = SHORTEST_BAR_LINES if shape.is_straight else SHORTEST_BRACKET_LINES
        if shape not in scene or shape.box.height < shortest * print_index.line_height:
            continue
        if is_bar(shape) and not _has_dot(scene, shape, print_index):
            is_tall = shape.box.height > SHORTEST_BRACKET_LINES * print_index.line_height
            ticks = [other for other in scene.near(shape) if is_tall and _is_tick(other, shape)]
            if not _is_letter(scene, shape, ticks, is_tall) and (
                words := barred_words(shape.box, print_index)
            ):
                marks.append(PenMark("sidebar", (shape, *ticks), tuple(words)))
                scene.take([shape, *ticks])
    return marks


def _is_letter(scene: Scene, bar: Shape, ticks: list[Shape], is_tall: bool) -> bool:
    box = bar.box
    beside = [
        other.box
        for other in scene.near(bar)
        if other not in ticks
        and other.box.y_overlap(box) >= 0
        and -other.box.x_overlap(box) < LETTER_GAP_HEIGHTS * box.height
        and not _is_twin(other, bar, is_tall)
    ]
    if not beside or not is_tall:
        return bool(beside)
    tallest = max(other.height for other in beside)
    gap = min(-other.x_overlap(box) for other in beside)
    is_amid = len({other.centre[0] < box.centre[0] for other in beside}) == 2
    keeps_distance = gap > DISTANCE_HEIGHTS * tallest and not is_amid
    return box.height < (TALLER if keeps_distance else TOWERING) * tallest


def _is_twin(shape: Shape, bar: Shape, is_tall: bool) -> bool:
    is_as_tall = shape.box.height > TWIN_HEIGHTS * bar.box.height
    return is_as_tall and (is_tall or shape.is_straight) and is_bar(shape)


def barred_words(bar: Box, print_index: PrintIndex) -> list[Word]:
    lines = print_index.lines_beside(bar)
    is_near = any(
        bar.distance_to(line.box) < FARTHEST_BAR_LINES * print_index.line_height for line in lines
    )
    return [word for line in lines for word in line.words] if is_near else []


def _is_tick(shape: Shape, bar: Shape) -> bool:
    """The short stroke that makes a bar a bracket."""
    return (
        abs(shape.order - bar.order) <= 2
        and shape.span < bar.span / 2
        and is_rule(shape)
        and shape.distance_to(bar.path[[0, -1]]) < shape.span / 2
    )


def _has_dot(scene: Scene, stem: Shape, print_index: PrintIndex) -> bool:
    """Whether it is the top of a question mark or an exclamation mark."""
    foot = stem.path[stem.path[:, 1].argmax()]
    return any(
        dot.span < min(DOT_SPANS * stem.span, LARGEST_DOT_LINES * print_index.line_height)
        and abs(dot.order - stem.order) <= 2
        and abs(dot.centre[0] - foot[0]) < dot.centre[1] - foot[1] < DOT_GAP_SPANS * stem.span
        for dot in scene.near(stem)
    )
