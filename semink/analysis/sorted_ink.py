"""What each stroke is, and which belong together. No other module decides that."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import softmax

from semink.analysis.lines import line_of, with_bullets_and_underlines, without_crossed_out
from semink.analysis.networks.graph import clusters
from semink.analysis.networks.line_graph import line_graph
from semink.analysis.networks.models import LINE_MODEL, STROKE_MODEL, run
from semink.analysis.networks.print_features import NO_PRINT, PrintedLines
from semink.analysis.networks.roles import Role
from semink.analysis.networks.stroke_graph import stroke_graph
from semink.analysis.paragraphs import with_long_paragraphs
from semink.analysis.sure_signs import sure_signs
from semink.ink.box import Box
from semink.ink.lines import TextLine, top_down
from semink.ink.neighbours import neighbours
from semink.ink.pixel_lines import PixelLine
from semink.ink.shapes import Shape, box_around, shapes_of
from semink.ink.stroke import Stroke

WRITING_ODDS = 3.0  # in its favour, as a lost letter costs a word and a stray stroke seldom does
DRAWING_ODDS_ON_PRINT = 0.4  # real readers draw less beside print than the composed ones do
SURE_LOG_ODDS = 30.0
NEAREST_LINE_HEIGHTS = 1.0
SETTLED = -1  # in place of a role
TOUCHING_HEIGHTS = 0.15
POINTING = (Role.ARROW, Role.BULLET)
TYING = (Role.ARROW, Role.STAR)  # before a line, these are its bullet and a mark as well


@dataclass(frozen=True, eq=False)
class InkGroup:
    """Strokes that make one mark, one drawing or the like."""

    role: Role
    shapes: tuple[Shape, ...]  # in the file's order
    confidence: float  # in its role

    @property
    def box(self) -> Box:
        return box_around(self.shapes)

    @property
    def main(self) -> Shape:
        return max(self.shapes, key=lambda shape: shape.span)


@dataclass(frozen=True)
class SortedInk:
    """Each stroke is in one line, or in one group."""

    lines: tuple[TextLine, ...] = ()  # each with its bullet, its underlines and its corrections
    groups: tuple[InkGroup, ...] = ()

    def having(self, *roles: Role) -> list[InkGroup]:
        return [group for group in self.groups if group.role in roles]


def sort_ink(
    strokes: Sequence[Stroke],
    printed: PrintedLines = NO_PRINT,
    pixel_lines: Sequence[PixelLine] = (),
) -> SortedInk:
    """`pixel_lines` are known to be lines of writing, and their strokes are among `strokes`."""
    if not strokes:
        return SortedInk()
    shapes, has_print = shapes_of(strokes), len(printed.boxes) > 0
    graph = stroke_graph(shapes, printed)
    scores, log_odds = run(STROKE_MODEL, graph)
    scores[:, Role.WRITING] += np.log(WRITING_ODDS)
    scores[:, Role.DRAWING] += np.log(DRAWING_ODDS_ON_PRINT) * has_print
    chances, directions = softmax(scores[:, : len(Role)], axis=1), scores[:, len(Role) :]
    roles = chances.argmax(axis=1)
    for role, parts in sure_signs(shapes, roles.tolist(), printed) if has_print else ():
        members = [part.order for part in parts]
        roles[members] = role
        log_odds[members] += SURE_LOG_ODDS * np.isin(graph.neighbours[members], members)
    by_stroke = {shape.stroke: shape for shape in shapes}
    lines = [
        TextLine(
            tuple(by_stroke[stroke] for stroke in line.strokes), line.angle, picture=line.picture
        )
        for line in pixel_lines
    ]
    roles[[shape.order for line in lines for shape in line.shapes]] = SETTLED
    groups = []
    for members in clusters(graph.neighbours, log_odds, roles):
        if roles[members[0]] == SETTLED:
            continue
        role, own = Role(roles[members[0]]), [shapes[member] for member in members]
        if role == Role.WRITING:
            lines.append(line_of(own, directions[members]))
        else:
            groups.append(InkGroup(role, tuple(own), float(chances[members, role].mean())))
    return _with_adornments(*_with_whole_arrowheads(lines, groups))


def _with_whole_arrowheads(
    lines: list[TextLine], groups: list[InkGroup]
) -> tuple[list[TextLine], list[InkGroup]]:
    """The stroke that closes an arrow's head comes just before a note, and passes for a letter."""
    owners = {s.order: at for at, g in enumerate(groups) if g.role in POINTING for s in g.shapes}
    for number, line in enumerate(lines):
        first, *rest = line.shapes
        at = owners.get(first.order - 1)
        if at is None or len(rest) < 2 or line.picture is not None or first.span > line.room:
            continue
        arrow = groups[at]
        touches = (
            min(s.distance_to(first.path) for s in arrow.shapes) < TOUCHING_HEIGHTS * line.room
        )
        if touches and box_around(rest).distance_to(first.box) > 2 * TOUCHING_HEIGHTS * line.room:
            lines[number] = replace(line, shapes=tuple(rest))
            groups[at] = replace(arrow, shapes=(*arrow.shapes, first))
    return lines, groups


def _with_adornments(lines: list[TextLine], groups: list[InkGroup]) -> SortedInk:
    """Bullets, underlines and corrections leave the groups for their lines."""
    loose = [(group.role, shape) for group in groups for shape in group.shapes]
    lines = without_crossed_out(with_bullets_and_underlines(lines, loose), loose)
    taken = {s for line in lines for s in (*line.bullet, *line.underlines, *line.corrections)}
    rest = [
        InkGroup(group.role, shapes, group.confidence)
        for group in groups
        if (shapes := tuple(s for s in group.shapes if group.role in TYING or s not in taken))
    ]
    return SortedInk(tuple(lines), tuple(rest))


def find_notes(lines: Sequence[TextLine], printed: PrintedLines = NO_PRINT) -> list[list[TextLine]]:
    """The lines of each note, paragraph or item of a list, in reading order."""
    if len(lines) < 2:
        return [[line] for line in lines]
    graph = line_graph(lines, printed)
    _, log_odds = run(LINE_MODEL, graph)
    groups = clusters(graph.neighbours, log_odds, [line.picture is None for line in lines])
    return with_long_paragraphs([top_down([lines[i] for i in members]) for members in groups])


def find_lines(strokes: Sequence[Stroke]) -> list[TextLine]:
    """For ink that is known to be handwriting: every stroke in one line, top to bottom."""
    return whole_lines(sort_ink(strokes))


def whole_lines(ink: SortedInk) -> list[TextLine]:
    """The lines with all that adorns them. Ink that is far from any makes a line of its own."""
    members: dict[TextLine, set[Shape]] = defaultdict(set)
    for line in ink.lines:
        members[line].update(line.shapes, line.bullet, line.underlines, line.corrections)
    taken = set().union(*members.values())
    for group, nearest in _nearest_lines(ink):
        members[nearest or TextLine(group.shapes)].update(set(group.shapes) - taken)
    whole = [
        TextLine((*line.shapes, *sorted(own - set(line.shapes), key=_order)), line.angle)
        for line, own in members.items()
        if own
    ]
    return top_down(whole)


def _order(shape: Shape) -> int:
    return shape.order


def _nearest_lines(ink: SortedInk) -> Iterator[tuple[InkGroup, TextLine | None]]:
    reach = NEAREST_LINE_HEIGHTS * max((line.room for line in ink.lines), default=0)
    near = neighbours([g.box for g in ink.groups], [line.box for line in ink.lines], reach, 3)
    for group, indices in zip(ink.groups, near, strict=True):
        lines = [ink.lines[index] for index in indices]
        yield group, min(lines, key=lambda line: line.drop_to(group.box.centre), default=None)
