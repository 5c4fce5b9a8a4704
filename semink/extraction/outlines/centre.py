"""From a filled path to centre lines, by whichever method suits the way that it was drawn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from semink.extraction.outlines.contour import Contour, lengths_of, width_of
from semink.extraction.outlines.pieces import are_pieces, axis_of, chained, width_of_pieces
from semink.ink.trace import Points, Trace

# In pen widths.
BRANCHING_MISFIT = 1.3  # where the sides of a fold disagree this much, the outline may fork
DOT_PERIMETER = 4.5
COVERED = 0.6  # a line that stays this near to a longer one of its path is a cap or a join
CAP = 0.7
CRUMB = 2.0  # a shorter piece of skeleton that hangs on nothing is an artefact
SMOOTHING_STEP = 0.4

MOST_NESTED_CONTOURS = 20_000  # some apps save all ink of one colour as one path
MOST_COMPARED_LINES = 400  # finding caps takes their square in time
MOST_LINE_POINTS = 2000
MERGED_SHARE = 0.1  # of lines; an app that merged so many outlines begins them anywhere
WRITING_DRIFT = (0.8, 1.0)


class Start(Enum):
    """How it is known which end of a line the pen began at."""

    IN_FILE = auto()
    ROUTED = auto()  # by the likeliest way through a merged outline
    UNKNOWN = auto()


@dataclass(frozen=True)
class CentreLine:
    points: Points
    width: float
    misfit: float = 0  # how unlike a pen's trail the outline is, in pen widths
    start: Start = Start.IN_FILE


def regions_of(contours: Sequence[Contour], even_odd: bool) -> list[list[Contour]]:
    """Each outer contour, followed by its holes, which run the other way."""
    if len(contours) == 1:
        return [list(contours)]
    regions: dict[Contour, list[Contour]] = {}
    nested = len(contours) <= MOST_NESTED_CONTOURS
    by_size = sorted(contours, key=lambda contour: -contour.box.area)
    boxes = np.array([contour.box for contour in by_size]) * (1, 1, -1, -1)
    for place, contour in enumerate(by_size):
        larger = boxes[: place if nested else 0]
        around = np.flatnonzero((larger <= boxes[place]).all(axis=1))
        # A dot may lie within the hole of a loop, and is then no hole.
        for outer in (by_size[index] for index in reversed(around)):
            holes = regions.get(outer)
            if holes is None or any(hole.encloses(contour) for hole in holes):
                continue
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


def centre_lines(
    contours: Sequence[Contour], even_odd: bool, is_band: bool = False
) -> list[CentreLine]:
    """The strokes that one filled path stands for, in its order."""
    if are_pieces(contours):
        width = width_of_pieces(contours)
        lines = [CentreLine(points, width) for points in chained(contours, width)]
    else:
        lines = [
            line for region in regions_of(contours, even_odd) for line in _through(region, is_band)
        ]
    return _uncovered(lines) if 1 < len(lines) <= MOST_COMPARED_LINES else lines


def _through(region: list[Contour], is_band: bool) -> Iterator[CentreLine]:
    outer, width = region[0], width_of(region)
    if width <= 1e-6 * outer.perimeter:
        return
    if len(region) == 1 and (outer.perimeter < DOT_PERIMETER * width or _is_bar(outer)):
        yield CentreLine(axis_of(outer, width), width, start=Start.UNKNOWN)
        return
    # numba and scipy are slow to load, and unmarked documents never get here.
    from semink.extraction.outlines.polylines import (
        Places,
        places_of,
        points_of,
        smoothed,
        without_caps,
    )
    from semink.extraction.outlines.ribbon import crosses_itself, fold

    def finished(line: Places, width: float) -> Points:
        return points_of(smoothed(line, SMOOTHING_STEP * width, MOST_LINE_POINTS))

    folded = fold(outer, width, is_band) if len(region) == 1 else None
    if not folded or (folded.misfits[-1] > BRANCHING_MISFIT and not crosses_itself(folded.ring)):
        from semink.extraction.outlines.route import routes
        from semink.extraction.outlines.skeleton import branches_of

        upright = region if outer.area > 0 else [contour.reversed() for contour in region]
        branches, misfit = branches_of(upright, width)
        ways = sorted(routes(branches, width), key=_length, reverse=True)
        for points in ways[:1] + [way for way in ways[1:] if _length(way) > CRUMB * width]:
            yield CentreLine(finished(places_of(points), width), width, misfit, Start.ROUTED)
        if branches:
            return
    folded = folded or fold(outer, width, is_band)
    start = Start.IN_FILE if folded.directed else Start.UNKNOWN
    width = max(folded.width, width / 2)
    points = finished(without_caps(folded.centre, CAP * width), width)
    yield CentreLine(points, width, float(folded.misfits[len(folded.misfits) // 2]), start)


def _length(points: Points) -> float:
    return float(lengths_of(np.diff(points, axis=0)).sum())


def _is_bar(contour: Contour) -> bool:
    """Straight, with square or round ends: two sides make up most of it."""
    second, longest = np.sort(contour.side_lengths)[-2:].tolist()
    return second > 0.9 * longest and second + longest > contour.perimeter / 2 and contour.is_convex


def _uncovered(lines: list[CentreLine]) -> list[CentreLine]:
    kept: dict[int, Points] = {}
    lengths = [_length(line.points) for line in lines]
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
    drifts = [float((line.points[-1] - line.points[0]) @ WRITING_DRIFT) for line in lines]
    votes = [
        np.sign(d) for d, line in zip(drifts, lines, strict=True) if line.start == Start.IN_FILE
    ]
    flipped = sum(votes) < -2 * len(votes) ** 0.5  # more than chance would give
    merged = sum(line.start == Start.ROUTED for line in lines) > MERGED_SHARE * len(lines)

    def is_backward(line: CentreLine, drift: float) -> bool:
        if line.start == Start.IN_FILE and not merged:
            return bool(flipped)
        return line.start != Start.ROUTED and drift < 0

    return [
        replace(line, points=line.points[::-1]) if is_backward(line, drift) else line
        for line, drift in zip(lines, drifts, strict=True)
    ]
