"""Sort a page's ink into marks, pointers, stars, notes and drawings. The surest forms go first."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from semink.analysis.bands import take_bands
from semink.analysis.bars import take_bars
from semink.analysis.drawings import drawings_of
from semink.analysis.findings import Findings, Pointer
from semink.analysis.marks import take_circles, take_rules, words_inside
from semink.analysis.passages import PenMark, drawn_mark, passages_of
from semink.analysis.print_index import PrintIndex
from semink.analysis.writing import find_notes
from semink.formats.document import Page
from semink.ink.arrows import Arrow, take_arrows
from semink.ink.box import Box
from semink.ink.figures import take_figures, take_frames
from semink.ink.neighbours import neighbours
from semink.ink.outlines import find_loops
from semink.ink.scene import Scene
from semink.ink.shapes import Shape, box_around, shapes_of
from semink.ink.stars import take_stars
from semink.ink.trace import Points

BROAD_PEN_LINES = 0.55
SMALLEST_CIRCLE_LINES = 0.8
WIDEST_JOINT_LINES = 0.8
FIGURE_LINES = 5.0  # a plain stroke of this size, with no writing around it, is no letter
INLINE_ARROW_LETTERS = 4.0
TALL_LETTER_LINES = 2.5
SHORT_OF_LINES = 0.5
LEADER_LINES = 2.0
LEADER_TURNS = 0.75


def classify_strokes(page: Page, print_index: PrintIndex) -> Findings:
    """Pen and highlighter are sorted apart, because one is often drawn over the other."""
    shapes = shapes_of(page.strokes)
    # Some apps' highlighter is only a very broad pen.
    broad = BROAD_PEN_LINES * print_index.line_height if print_index.lines else np.inf
    felt = Scene(
        [shape for shape in shapes if shape.stroke.highlighter or shape.stroke.width > broad],
        TALL_LETTER_LINES * print_index.line_height,
    )
    pen = [shape for shape in shapes if shape not in felt]
    found = Findings(marks=passages_of(take_bands(felt, print_index), print_index, page.number))
    for layer in pen, felt.free:
        if layer:
            found.add(_sort_layer(layer, print_index, page.number))
    return found


def _sort_layer(shapes: Sequence[Shape], print_index: PrintIndex, page: int) -> Findings:
    large = [
        shape for shape in shapes if shape.span > SMALLEST_CIRCLE_LINES * print_index.line_height
    ]
    loops = find_loops(large, WIDEST_JOINT_LINES * print_index.line_height)
    circled = {loop: words for loop in loops if (words := words_inside(loop, print_index))}
    circling = {shape for loop in circled for shape in loop.shapes}
    scene = Scene(shapes, TALL_LETTER_LINES * print_index.line_height, no_letters=circling)
    found = Findings(stars=[drawn_mark("star", parts, page) for parts in take_stars(scene)])
    marks = take_circles(scene, circled)
    frames = take_frames(scene, loops)
    arrows = take_arrows(scene)
    inline = [arrow for arrow in arrows if _continues_line(arrow, scene)]
    marks += take_rules(scene, print_index) + take_bars(scene, print_index)
    figures = take_figures(scene, FIGURE_LINES * print_index.line_height)
    flourishes = [*frames, *figures, *(shape for arrow in inline for shape in arrow.shapes)]
    found.notes, strays = find_notes(scene.free, flourishes, page, not print_index.lines)
    found.pointers = [
        _pointer(arrow.shapes, arrow.shaft, page, print_index)
        for arrow in arrows
        if arrow not in inline
    ]
    drawn = []
    for shape in strays:
        if print_index.lines and _leads_from_note(shape, found, print_index):
            found.pointers.append(_pointer([shape], shape.path, page, print_index))
        elif print_index.lines and any(loop.shapes == (shape,) for loop in loops):
            marks.append(PenMark("circle", (shape,)))  # around a picture, or on a scan
        else:
            drawn.append(shape)
    found.marks = passages_of(marks, print_index, page)
    found.notes += drawings_of(drawn, page, print_index)
    return found


def _pointer(shapes: Sequence[Shape], shaft: Points, page: int, print_index: PrintIndex) -> Pointer:
    """An arrow starts a little short of what it means, so its tail is carried on backwards."""
    back = shaft[0] - shaft[len(shaft) // 4]
    reach = SHORT_OF_LINES * print_index.line_height
    x, y = (shaft[0] + back * reach / max(float(np.hypot(*back)), 1e-6)).tolist()
    return Pointer((x, y), tuple(shaft[-1].tolist()), drawn_mark("arrow", shapes, page))


def _continues_line(arrow: Arrow, scene: Scene) -> bool:
    """Whether it is a sign within a line of writing, with words just before its tail."""
    box, shaft = box_around(arrow.shapes), arrow.shapes[0]
    return box.width < INLINE_ARROW_LETTERS * scene.letter_size(shaft) and any(
        letter.box.y0 < box.centre[1] < letter.box.y1
        and 0 < shaft.order - letter.order <= 3
        and 0 < box.x0 - letter.box.x1 < 2 * letter.size
        for letter in scene.letters_by(shaft)
    )


def _leads_from_note(shape: Shape, found: Findings, print_index: PrintIndex) -> bool:
    reach = LEADER_LINES * print_index.line_height
    if shape.bend > LEADER_TURNS or shape.span < reach:
        return False
    ends = [Box(*end, *end) for end in shape.path[[0, -1]].tolist()]
    near = neighbours(ends, [note.annotation.box for note in found.notes], reach)
    return any(near[i] and print_index.lines_in(ends[1 - i].grown(reach)) for i in (0, 1))
