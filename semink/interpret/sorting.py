"""Sort a page's ink into marks, pointers, stars, notes and drawings. The surest forms go first."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.formats.document import Page
from semink.ink.arrows import Arrow, take_arrows
from semink.ink.box import Box
from semink.ink.neighbours import neighbours
from semink.ink.outlines import Loop, find_loops, is_rule
from semink.ink.scene import Scene
from semink.ink.shapes import Shape, box_around, shapes_of
from semink.ink.stars import take_stars
from semink.ink.trace import Points
from semink.interpret.bands import take_bands
from semink.interpret.drawings import drawings_of
from semink.interpret.findings import Findings, Pointer
from semink.interpret.marks import take_bars, take_circles, take_rules, words_inside
from semink.interpret.passages import PenMark, drawn_mark, passages_of
from semink.interpret.sheet import Sheet
from semink.interpret.writing import find_notes

SMALLEST_CIRCLE_LINES = 0.8
WIDEST_JOINT_LINES = 0.8
FRAME_LETTERS = 1.6  # a loop this much larger than the writing inside it is a frame
FRAMED_SHARE = 0.8  # of a stroke
FIGURE_LETTERS = 4.0  # a stroke this much larger than the writing around it is none of it
FIGURE_LINES = 5.0  # nor is a plain one of this size that has no writing around it
FIGURE_TURNS = 1.5
SHADING_SPANS = 9.0  # the ink of a stroke that fills an area
BLOB_LETTERS = 0.7  # a smaller one is a dot or a bullet
TALL_LETTER_LINES = 2.5
SHORT_OF_LINES = 0.5
LEADER_LINES = 2.0
LEADER_TURNS = 0.75


def sort_ink(page: Page, sheet: Sheet) -> Findings:
    """Pen and highlighter are sorted apart, because one is often drawn over the other."""
    shapes = shapes_of(page.strokes)
    pen = [shape for shape in shapes if not shape.stroke.highlighter]
    felt = Scene([s for s in shapes if s.stroke.highlighter], TALL_LETTER_LINES * sheet.line_height)
    found = Findings(marks=passages_of(take_bands(felt, sheet), sheet, page.number))
    for layer in pen, felt.free:
        if layer:
            found.add(_sort_layer(layer, sheet, page.number))
    return found


def _sort_layer(shapes: Sequence[Shape], sheet: Sheet, page: int) -> Findings:
    large = [shape for shape in shapes if shape.span > SMALLEST_CIRCLE_LINES * sheet.line_height]
    loops = find_loops(large, WIDEST_JOINT_LINES * sheet.line_height)
    circled = {loop: words for loop in loops if (words := words_inside(loop, sheet))}
    circling = {shape for loop in circled for shape in loop.shapes}
    scene = Scene(shapes, TALL_LETTER_LINES * sheet.line_height, no_letters=circling)
    found = Findings(stars=[drawn_mark("star", parts, page) for parts in take_stars(scene)])
    marks = take_circles(scene, circled)
    frames = _take_frames(scene, loops)
    arrows = take_arrows(scene)
    inline = [arrow for arrow in arrows if _continues_line(arrow, scene)]
    marks += take_rules(scene, sheet) + take_bars(scene, sheet)
    figures = _take_figures(scene, sheet)
    flourishes = [*frames, *figures, *(shape for arrow in inline for shape in arrow.shapes)]
    found.notes, strays = find_notes(scene.free, flourishes, page, not sheet.lines)
    found.pointers = [
        _pointer(arrow.shapes, arrow.shaft, page, sheet) for arrow in arrows if arrow not in inline
    ]
    drawn = []
    for shape in strays:
        if sheet.lines and _leads_from_note(shape, found, sheet):
            found.pointers.append(_pointer([shape], shape.path, page, sheet))
        elif sheet.lines and any(loop.shapes == (shape,) for loop in loops):
            marks.append(PenMark("circle", (shape,)))  # around a picture, or on a scan
        else:
            drawn.append(shape)
    found.marks = passages_of(marks, sheet, page)
    found.notes += drawings_of(drawn, page, sheet)
    return found


def _pointer(shapes: Sequence[Shape], shaft: Points, page: int, sheet: Sheet) -> Pointer:
    """An arrow starts a little short of what it means, so its tail is carried on backwards."""
    back = shaft[0] - shaft[len(shaft) // 4]
    reach = SHORT_OF_LINES * sheet.line_height
    x, y = (shaft[0] + back * reach / max(float(np.hypot(*back)), 1e-6)).tolist()
    return Pointer((x, y), tuple(shaft[-1].tolist()), drawn_mark("arrow", shapes, page))


def _continues_line(arrow: Arrow, scene: Scene) -> bool:
    """Whether it is a sign within a line of writing, with words just before its tail."""
    box, shaft = box_around(arrow.shapes), arrow.shapes[0]
    return box.width < FIGURE_LETTERS * scene.letter_size(shaft) and any(
        letter.box.y0 < box.centre[1] < letter.box.y1
        and 0 < shaft.order - letter.order <= 3
        and 0 < box.x0 - letter.box.x1 < 2 * letter.size
        for letter in scene.letters_by(shaft)
    )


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
    """Strokes too large or too dense to be letters, but for those that cross handwriting out."""
    figures = []
    for shape in scene.free:
        size = scene.letter_size(shape)
        largest = FIGURE_LETTERS * size or FIGURE_LINES * sheet.line_height
        is_large = shape.size > largest and (shape.bend < FIGURE_TURNS or shape.is_straight)
        is_shading = shape.length > SHADING_SPANS * shape.span and shape.span > BLOB_LETTERS * size
        may_correct = is_shading or (is_large and is_rule(shape))
        if (is_large or is_shading) and not (may_correct and _crosses_out(shape, scene)):
            figures.append(shape)
    scene.take(figures)
    return figures


def _crosses_out(shape: Shape, scene: Scene) -> bool:
    y = shape.centre[1]
    letters = [
        letter.box
        for letter in scene.letters_by(shape)
        if letter.length < SHADING_SPANS * letter.span and letter.size > shape.breadth / 3
    ]
    crossed = [box for box in letters if box.y0 < y < box.y1 - box.height / 5]
    return sum(max(box.x_overlap(shape.box), 0) for box in crossed) > shape.box.width / 3


def _leads_from_note(shape: Shape, found: Findings, sheet: Sheet) -> bool:
    reach = LEADER_LINES * sheet.line_height
    if shape.bend > LEADER_TURNS or shape.span < reach:
        return False
    ends = [Box(*end, *end) for end in shape.path[[0, -1]].tolist()]
    near = neighbours(ends, [note.annotation.box for note in found.notes], reach)
    return any(near[i] and sheet.lines_in(ends[1 - i].grown(reach)) for i in (0, 1))
