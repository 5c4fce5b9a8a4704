"""Sort a page's ink into marks, pointers, stars, notes and drawings. The surest forms go first."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.formats.document import Page
from semink.ink.arrows import PLAIN_TURNS, take_arrows
from semink.ink.box import Box
from semink.ink.neighbours import neighbours
from semink.ink.outlines import Loop, find_loops, is_rule
from semink.ink.scene import Scene
from semink.ink.shapes import Shape, shapes_of
from semink.ink.stars import take_stars
from semink.ink.trace import Points
from semink.interpret.bands import take_bands
from semink.interpret.findings import Findings, Pointer
from semink.interpret.marks import take_bars, take_circles, take_rules, words_inside
from semink.interpret.passages import PenMark, drawn_mark, passages_of
from semink.interpret.sheet import Sheet
from semink.interpret.writing import find_drawings, find_notes

SMALLEST_CIRCLE_LINES = 0.8
WIDEST_JOINT_LINES = 0.8
FRAME_LETTERS = 1.6  # a loop this much larger than the writing inside it is a frame
FRAMED_SHARE = 0.8  # of a stroke
FIGURE_LETTERS = 4.0  # a stroke this much larger than the writing around it is none of it
FIGURE_LINES = 5.0  # nor is a plain one of this size that has no writing around it
LEADER_LINES = 2.0


def sort_ink(page: Page, sheet: Sheet) -> Findings:
    """Pen and highlighter are sorted apart, because one is often drawn over the other."""
    shapes = shapes_of(page.strokes)
    pen = [shape for shape in shapes if not shape.stroke.highlighter]
    felt = Scene([shape for shape in shapes if shape.stroke.highlighter])
    found = Findings(marks=passages_of(take_bands(felt, sheet), sheet, page.number))
    for layer in pen, felt.free:
        if layer:
            found.add(_sort_layer(layer, sheet, page.number))
    return found


def _sort_layer(shapes: Sequence[Shape], sheet: Sheet, page: int) -> Findings:
    large = [shape for shape in shapes if shape.span > SMALLEST_CIRCLE_LINES * sheet.line_height]
    loops = find_loops(large, WIDEST_JOINT_LINES * sheet.line_height)
    circled = {loop: words for loop in loops if (words := words_inside(loop, sheet))}
    scene = Scene(shapes, no_letters={shape for loop in circled for shape in loop.shapes})
    found = Findings(stars=[drawn_mark("star", parts, page) for parts in take_stars(scene)])
    marks = take_circles(scene, circled)
    frames = _take_frames(scene, loops)
    arrows = take_arrows(scene)
    marks += take_rules(scene, sheet) + take_bars(scene, sheet)
    figures = _take_figures(scene, sheet)
    underlines = [shape for shape in figures if is_rule(shape) or is_rule(shape, np.pi / 2)]
    found.notes, strays = find_notes(scene.free, [*frames, *underlines], page, not sheet.lines)
    strays += [shape for shape in figures if shape not in underlines]
    found.pointers = [_pointer(arrow.shapes, arrow.shaft, page) for arrow in arrows]
    drawn = []
    for shape in strays:
        if sheet.lines and _leads_from_note(shape, found, sheet):
            found.pointers.append(_pointer([shape], shape.path, page))
        elif sheet.lines and any(loop.shapes == (shape,) for loop in loops):
            marks.append(PenMark("circle", (shape,)))  # around a picture, or on a scan
        else:
            drawn.append(shape)
    found.marks = passages_of(marks, sheet, page)
    found.notes += find_drawings(drawn, page, sheet.line_height)
    return found


def _pointer(shapes: Sequence[Shape], shaft: Points, page: int) -> Pointer:
    tail, tip = (tuple(end) for end in shaft[[0, -1]].tolist())
    return Pointer(tail, tip, drawn_mark("arrow", shapes, page))


def _take_frames(scene: Scene, loops: Sequence[Loop]) -> list[Shape]:
    """Circles and boxes around handwriting."""
    frames: list[Shape] = []
    insides = scene.within([loop.box for loop in loops], [0.0] * len(loops))
    for loop, near in zip(loops, insides, strict=True):
        span = max(loop.box.width, loop.box.height)
        held = [
            shape
            for shape in near
            if shape not in loop.shapes
            and loop.box.contains(*shape.centre)
            and loop.holds(shape.path[::8]).mean() > FRAMED_SHARE
        ]
        is_filled = sum(shape.length for shape in held) > span / 2
        is_large = is_filled and span > FRAME_LETTERS * np.median([shape.size for shape in held])
        if (
            is_large
            and all(shape in scene for shape in loop.shapes)
            and span > FRAME_LETTERS * max(scene.letter_size(s, loop.shapes) for s in loop.shapes)
        ):
            frames += loop.shapes
            scene.take(loop.shapes)
    return frames


def _take_figures(scene: Scene, sheet: Sheet) -> list[Shape]:
    """Strokes too large to be letters, but for lines through handwriting, which correct it."""
    figures = []
    for shape in scene.free:
        size = scene.letter_size(shape)
        if size:
            is_large = shape.size > FIGURE_LETTERS * size and shape.bend < 2 * PLAIN_TURNS
            is_large = is_large and not (is_rule(shape) and _strikes(shape, scene))
        else:
            is_large = (
                shape.size > FIGURE_LINES * sheet.line_height and shape.bend < 2 * PLAIN_TURNS
            )
        if is_large:
            figures.append(shape)
    scene.take(figures)
    return figures


def _strikes(rule: Shape, scene: Scene) -> bool:
    y = rule.centre[1]
    over = [s.box for s in scene.letters_by(rule) if s.box.x_overlap(rule.box) > 0]
    crossed = [box for box in over if box.y0 < y < box.y1 - box.height / 5]
    return sum(box.width for box in crossed) > rule.span / 3


def _leads_from_note(shape: Shape, found: Findings, sheet: Sheet) -> bool:
    reach = LEADER_LINES * sheet.line_height
    if shape.bend > PLAIN_TURNS or shape.span < reach:
        return False
    ends = [Box(*end, *end) for end in shape.path[[0, -1]].tolist()]
    near = neighbours(ends, [note.annotation.box for note in found.notes], reach)
    return any(near[i] and sheet.lines_in(ends[1 - i].grown(reach)) for i in (0, 1))
