"""From a filled path to centre lines, by whichever method suits the way that it was drawn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from semink.ink.filled.contour import Contour, lengths_of, width_of
from semink.ink.filled.pieces import are_pieces, axis_of, chained, width_of_pieces
from semink.ink.trace import Points, Trace

# In pen widths.
BRANCHING_MISFIT = 1.3  # where the sides of a fold disagree this much, the outline may fork
DOT_PERIMETER = 4.5
COVERED = 0.6  # a line that stays this near to a longer one of its path is a cap or a join
SMOOTHING_STEP = 0.4

MOST_NESTED_CONTOURS = 400  # finding holes takes their square in time
MOST_LINE_POINTS = 2000


@dataclass(frozen=True)
class CentreLine:
    points: Points
    width: float
    misfit: float = 0  # how unlike a pen's trail the outline is, in pen widths
    directed: bool = True  # the file tells where it starts


def regions_of(contours: Sequence[Contour], even_odd: bool) -> list[list[Contour]]:
    """Each outer contour, followed by its holes, which run the other way."""
    regions: dict[Contour, list[Contour]] = {}
    nested = len(contours) <= MOST_NESTED_CONTOURS
    for contour in sorted(contours, key=lambda contour: -contour.box.area):
        for outer, holes in regions.items() if nested else ():
            opposed = contour.area * outer.area < 0
            if (opposed or even_odd) and outer.encloses(contour):
                holes.append(contour if opposed else contour.reversed())
                break
        else:
            regions[contour] = []
    return [[contour, *regions[contour]] for contour in contours if contour in regions]


def outline_width(contours: Sequence[Contour], even_odd: bool) -> float:
    """The pen's width, at a fraction of the cost of its way."""
    if are_pieces(contours):
        return width_of_pieces(contours)
    regions = regions_of(contours, even_odd)
    return width_of(max(regions, key=lambda region: region[0].perimeter))


def centre_lines(contours: Sequence[Contour], even_odd: bool) -> list[CentreLine]:
    """The strokes that one filled path stands for, in its order."""
    if are_pieces(contours):
        width = width_of_pieces(contours)
        lines = [CentreLine(points, width) for points in chained(contours, width)]
    else:
        lines = [line for region in regions_of(contours, even_odd) for line in _through(region)]
    return _uncovered(lines) if 1 < len(lines) <= MOST_NESTED_CONTOURS else lines


def _through(region: list[Contour]) -> Iterator[CentreLine]:
    outer, width = region[0], width_of(region)
    if width <= 1e-6 * outer.perimeter:
        return
    if len(region) == 1 and (outer.perimeter < DOT_PERIMETER * width or _is_bar(outer)):
        yield CentreLine(axis_of(outer, width), width, directed=False)
        return
    # numba and scipy are slow to load, and unmarked documents never get here.
    from semink.ink.filled.ribbon import crosses_itself, fold

    folded = fold(outer, width) if len(region) == 1 else None
    if not folded or (folded.worst_misfit > BRANCHING_MISFIT and not crosses_itself(folded.ring)):
        from semink.ink.filled.route import routes
        from semink.ink.filled.skeleton import branches_of

        upright = region if outer.area > 0 else [contour.reversed() for contour in region]
        branches, misfit = branches_of(upright, width)
        for points in routes(branches, width):
            yield CentreLine(_smoothed(points, width), width, misfit, directed=False)
        if branches:
            return
    folded = folded or fold(outer, width)
    yield CentreLine(_smoothed(folded.centre, width), width, folded.mean_misfit, folded.directed)


def _is_bar(contour: Contour) -> bool:
    """Straight, with square or round ends: two sides make up most of it."""
    sides = np.sort(lengths_of(contour.sides))[-2:]
    return (
        bool(sides[0] > 0.9 * sides[1] and sides.sum() > contour.perimeter / 2)
        and contour.is_convex
    )


def _smoothed(points: Points, width: float) -> Points:
    trace = Trace.of([points]).smoothed()
    step = max(SMOOTHING_STEP * width, float(trace.step_lengths().sum()) / MOST_LINE_POINTS)
    return trace.resampled(step).smoothed().points


def _uncovered(lines: list[CentreLine]) -> list[CentreLine]:
    kept: dict[int, Points] = {}
    lengths = [lengths_of(np.diff(line.points, axis=0)).sum() for line in lines]
    for index in sorted(range(len(lines)), key=lambda index: -lengths[index]):
        line = lines[index]
        probes = line.points[:: len(line.points) // 8 + 1, None]
        reach = COVERED * max(line.width, 1e-6)
        if not any(
            (lengths_of(other - probes).min(axis=1) < reach).all() for other in kept.values()
        ):
            step = max(reach / 2, lengths[index] / MOST_LINE_POINTS)
            kept[index] = Trace.of([line.points]).resampled(step).points
    return [lines[index] for index in sorted(kept)]


def oriented(lines: Sequence[CentreLine]) -> list[CentreLine]:
    """Latin script runs rightward and downward. That decides where the file does not tell.

    An app starts all its outlines at the same end, so one vote settles which end that is.
    """
    drifts = [float((line.points[-1] - line.points[0]) @ (1, 0.8)) for line in lines]
    votes = [np.sign(drift) for line, drift in zip(lines, drifts, strict=True) if line.directed]
    told = sum(len(line.points) > 2 for line in lines) < 2 * len(votes)
    flipped = sum(votes) < -2 * len(votes) ** 0.5
    return [
        replace(line, points=line.points[::-1])
        if (flipped if line.directed and told else drift < 0)
        else line
        for line, drift in zip(lines, drifts, strict=True)
    ]
