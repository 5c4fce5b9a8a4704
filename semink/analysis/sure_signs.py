"""Signs beside print that the network often mistakes, and that their geometry settles."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from semink.analysis.networks.print_features import PrintedLines
from semink.analysis.networks.roles import Role
from semink.ink.box import Box
from semink.ink.shapes import Shape, turned
from semink.ink.trace import Points

MOST_HEAD_STROKES = 3
STRIKE_DEPTHS = (0.25, 0.66)  # from the top of a printed line, in its heights
STRUCK_SHARE = 0.75  # of the stroke
LARGEST_HEAD = 0.85  # of the shaft's span
SHAFT_DETOUR = 1.8  # length over span
# In spans of the head.
TOUCHING = 0.2
LESSER_BARB = 0.17
FLATTEST_HEAD = 0.3  # the bar of a t is flatter
FURTHEST_POINT = 0.85  # beyond the shaft's end
# In spans of the first stroke.
FRESH_START = 1.5  # from the stroke before it
DOT_SPAN = 0.25
DOT_REACH = 0.6
STAR_CENTRE = 0.2


def sure_signs(
    shapes: Sequence[Shape], roles: Sequence[int], printed: PrintedLines
) -> Iterator[tuple[Role, list[Shape]]]:
    """Exclamation marks, asterisks that stand alone, arrows with their heads, and strikes."""
    for shape, role in zip(shapes, roles, strict=True):
        after = shapes[shape.order + 1 : shape.order + 1 + MOST_HEAD_STROKES]
        may_lead = role != Role.HIGHLIGHT and _starts_afresh(shape, shapes)
        is_shaft = role == Role.ARROW or (may_lead and _may_be_shaft(shape, role))
        if role == Role.SIDEBAR and after and _is_dot_under(after[0], shape):
            yield Role.WRITING, [shape, after[0]]
        elif may_lead and _is_asterisk([shape, *after[:2]], after[2:]):
            yield Role.STAR, [shape, *after[:2]]
        elif is_shaft and (head := _head(shape.path, after)):
            yield Role.ARROW, [shape, *head]
        elif role in (Role.UNDERLINE, Role.ARROW, Role.FLOURISH) and _runs_through(shape, printed):
            yield Role.STRIKE, [shape]


def _runs_through(shape: Shape, printed: PrintedLines) -> bool:
    x0, y0, x1, y1 = printed.boxes.T[:, :, None]
    x, y = shape.path.T
    depths = (y - y0) / np.maximum(y1 - y0, 1)
    inside = (x0 < x) & (x < x1) & (STRIKE_DEPTHS[0] < depths) & (depths < STRIKE_DEPTHS[1])
    return shape.is_straight and bool(inside.mean(axis=1).max() > STRUCK_SHARE)


def _starts_afresh(shape: Shape, shapes: Sequence[Shape]) -> bool:
    before = shapes[shape.order - 1]
    return not shape.order or before.box.distance_to(shape.box) > FRESH_START * shape.span


def _may_be_shaft(shape: Shape, role: int) -> bool:
    """Among writing it must end towards the right, as the stem of a D or a k does not."""
    x, y = shape.path[-1] - shape.path[-len(shape.path) // 4]
    return shape.length < SHAFT_DETOUR * shape.span and (role != Role.WRITING or x > abs(y))


def _is_dot_under(dot: Shape, bar: Shape) -> bool:
    foot = Box(bar.box.x0, bar.box.y1, bar.box.x1, bar.box.y1 + DOT_REACH * bar.span)
    is_small = dot.span < DOT_SPAN * bar.span
    return bar.is_straight and is_small and dot.box.distance_to(foot) < DOT_SPAN * bar.span / 2


def _is_asterisk(rays: Sequence[Shape], following: Sequence[Shape]) -> bool:
    first = rays[0]
    return (
        len(rays) == 3
        and all(ray.is_straight for ray in rays)
        and all(np.hypot(*(r.centre - first.centre)) < STAR_CENTRE * r.span for r in rays)
        and np.ptp([ray.axis for ray in rays]) > np.pi / 3
        and not any(other.box.distance_to(first.box) < first.span / 2 for other in following)
    )


def _head(shaft: Points, after: Sequence[Shape]) -> list[Shape]:
    """The strokes that were drawn next, if they touch the shaft's end and lie to both its sides."""
    distances = np.hypot(*(shaft - shaft[-1]).T)

    def touches(part: Shape) -> bool:
        end = shaft[distances < part.span / 2]
        is_around = part.box.contains(*shaft[-1]) and not part.is_straight
        is_small = part.span < LARGEST_HEAD * distances.max()
        return is_small and (is_around or part.distance_to(end) < TOUCHING * part.span)

    head = list(takewhile(touches, after))
    if not head:
        return []
    span = max(part.span for part in head)
    behind = shaft[np.flatnonzero(distances >= span / 2)[-1]]
    ink = np.concatenate([part.path for part in head]) - shaft[-1]
    along, across = turned(ink, np.arctan2(*(shaft[-1] - behind)[::-1])).T / span
    is_head = (
        min(across.max(), -across.min()) > LESSER_BARB
        and np.ptp(along) > FLATTEST_HEAD
        and along.min() < 0
        and -TOUCHING < along.max() < FURTHEST_POINT
    )
    return head if is_head else []
