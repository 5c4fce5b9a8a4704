"""What the stroke model sees of a normalised line: the pen's path, and the ink around the pen.

Only geometry is used, because PDF ink has neither time nor pressure. Training imports this
module, so a change here needs a new model.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from semink.ink.trace import Points, Trace, ranks_within

PATH_FEATURES = 10
POINTS_PER_FRAME = 6
PATCH_SIDE = 11  # cells
SMOOTHING_SPREADS = 0.12  # spacing at which tablet jitter is averaged away
SPACING_SPREADS = 0.32
JUMP_SPACING_SPREADS = 0.7  # the pen in the air says less, so it gets fewer points
MOST_JUMP_POINTS = 6
PIXEL_SPREADS = 0.3  # a patch cell is two pixels wide
RASTER_HALF_HEIGHT_SPREADS = 5.0
DRIFT_WINDOW_POINTS = 31  # x is given relative to its mean over about a letter and a half


@dataclass(frozen=True)
class Features:
    path: NDArray[np.float32]  # (frames * POINTS_PER_FRAME, PATH_FEATURES)
    patches: NDArray[np.float32]  # (frames, PATCH_SIDE ** 2)


def features_of(line: Trace) -> Features:
    """The model's input for a line that has been through `normalize`."""
    fine = line.resampled(SMOOTHING_SPREADS).smoothed()
    points, pen_down = _with_jumps(fine.resampled(SPACING_SPREADS))
    frames = len(points) // POINTS_PER_FRAME + 2  # a spare frame lets the last letter be emitted
    path = np.zeros((frames * POINTS_PER_FRAME, PATH_FEATURES), dtype=np.float32)
    path[: len(points)] = _path_features(points, pen_down)
    patches = np.zeros((frames, PATCH_SIDE**2), dtype=np.float32)
    centres = points[POINTS_PER_FRAME // 2 :: POINTS_PER_FRAME]
    patches[: len(centres)] = _patches(fine.points, centres)
    return Features(path, patches)


def frame_places(line: Trace, frames: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each of these frames, the index of the line's point at which the pen then is."""
    even = line.resampled(SMOOTHING_SPREADS).smoothed().resampled(SPACING_SPREADS)
    on_paper = np.cumsum(_with_jumps(even)[1]) - 1
    middles = np.minimum(frames * POINTS_PER_FRAME + POINTS_PER_FRAME // 2, len(on_paper) - 1)
    even_ends, ends = (np.column_stack([t.starts, t.starts + t.counts - 1]) for t in (even, line))
    places = np.interp(on_paper[middles], even_ends.ravel(), ends.ravel())
    return np.asarray(np.rint(places), dtype=np.intp)


def _with_jumps(trace: Trace) -> tuple[Points, NDArray[np.bool_]]:
    """The pen's whole journey, with points added between strokes, and where it is on the paper."""
    points, landings = trace.points, trace.starts[1:]
    jumps = points[landings] - points[landings - 1]
    counts = np.rint(np.hypot(*jumps.T) / JUMP_SPACING_SPREADS).astype(np.intp)
    counts = np.clip(counts, 1, MOST_JUMP_POINTS)
    before = np.repeat(landings, counts)
    shares = (ranks_within(counts) + 1) / np.repeat(counts + 1, counts)
    airborne = points[before - 1] + np.repeat(jumps, counts, axis=0) * shares[:, None]
    pen_down = np.insert(np.ones(len(points), dtype=np.bool_), before, False)
    return np.insert(points, before, airborne, axis=0), pen_down


def _path_features(points: Points, pen_down: NDArray[np.bool_]) -> NDArray[np.float64]:
    x, y = points.T
    dx, dy = np.diff(x, prepend=x[0]), np.diff(y, prepend=y[0])
    step = np.hypot(dx, dy)
    cos, sin = dx / (step + 1e-3), dy / (step + 1e-3)
    last_cos, last_sin = np.roll(cos, 1), np.roll(sin, 1)
    margin = DRIFT_WINDOW_POINTS // 2
    padded = np.concatenate([np.full(margin, x[0]), x, np.full(margin, x[-1])])
    drift = np.convolve(padded, np.full(DRIFT_WINDOW_POINTS, 1 / DRIFT_WINDOW_POINTS), "valid")
    columns = [
        cos,
        sin,
        1 - (cos * last_cos + sin * last_sin),
        2 * (sin * last_cos - cos * last_sin),
        np.clip(y, -5, 5),
        np.clip(x - drift, -4, 4),
        np.clip(x - np.maximum.accumulate(x), -12, 0) / 2,  # how far the pen has gone back
        np.minimum(step / SPACING_SPREADS, 6) - 1,
        pen_down,
        2.0 * ~pen_down,
    ]
    return np.stack(columns, axis=1)


def _patches(ink: Points, centres: Points) -> NDArray[np.float32]:
    """A small picture around each centre. It shows dots and bars whenever they were written."""
    margin = PATCH_SIDE + 1
    left = ink[:, 0].min()

    def pixels(points: Points) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        y = np.clip(points[:, 1], -RASTER_HALF_HEIGHT_SPREADS, RASTER_HALF_HEIGHT_SPREADS)
        rows = np.rint((y + RASTER_HALF_HEIGHT_SPREADS) / PIXEL_SPREADS).astype(np.intp)
        columns = np.rint((points[:, 0] - left) / PIXEL_SPREADS).astype(np.intp)
        return rows + margin, columns + margin

    rows, columns = pixels(ink)
    raster = np.zeros((rows.max() + margin + 2, columns.max() + margin + 2), dtype=np.float32)
    raster[rows, columns] = 1
    raster[1:-1] += (raster[:-2] + raster[2:]) / 2
    raster[:, 1:-1] += (raster[:, :-2] + raster[:, 2:]) / 2
    offsets = 2 * (np.arange(PATCH_SIDE) - PATCH_SIDE // 2)
    rows, columns = pixels(centres)
    cells = raster[rows[:, None, None] + offsets[:, None], columns[:, None, None] + offsets]
    return np.asarray(np.sqrt(cells)).reshape(len(centres), PATCH_SIDE**2)
