"""Where ink lies relative to the printed lines."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from semink.analysis.networks.graph import Floats

DEPTH_BINS = np.linspace(-0.2, 1.6, 10)  # within a line: 0 is its top, and 1 its foot
MOST_PAIRS = 2_000_000  # of points and lines that are compared in one step


class PrintedLines(NamedTuple):
    boxes: Floats  # (lines, 4)
    height: float  # of a usual line, in points


NO_PRINT = PrintedLines(np.empty((0, 4)), 1.0)


def print_features(paths: Floats, sizes: Floats, printed: PrintedLines) -> Floats:
    """A row for each of the paths. `sizes` are lengths to compare with the print's height."""
    count, points, _ = paths.shape
    if not len(printed.boxes):
        return np.zeros((count, 4 * points + len(DEPTH_BINS) + sizes.shape[1] + 2))
    parts = np.array_split(paths, paths.size * len(printed.boxes) // MOST_PAIRS + 1)
    places = np.concatenate([_places(part, printed) for part in parts if len(part)])
    return np.column_stack([places, np.log(sizes / printed.height + 1e-2) / 2, np.ones(count)])


def _places(paths: Floats, printed: PrintedLines) -> Floats:
    x0, y0, x1, y1 = printed.boxes.T
    x, y = paths[..., :1], paths[..., 1:]
    aside = x - np.clip(x, x0, x1)
    # Measured from just below a line's middle, so that an underline goes with the line above it.
    drop = y - (0.3 * y0 + 0.7 * y1)
    nearest = (aside**2 + drop**2).argmin(axis=2)
    aside = np.take_along_axis(aside, nearest[..., None], 2)[..., 0] / printed.height
    depth = (y[..., 0] - y0[nearest]) / np.maximum(y1 - y0, 1e-3)[nearest]
    is_over = np.abs(aside) < 0.2
    bins = np.maximum(1 - np.abs(depth[..., None] - DEPTH_BINS) / np.diff(DEPTH_BINS)[0], 0)
    low, high = paths.min(axis=1)[:, None], paths.max(axis=1)[:, None]
    shared = np.minimum(high, printed.boxes[:, 2:]) - np.maximum(low, printed.boxes[:, :2])
    covered = (
        np.maximum(shared, 0).prod(axis=2).sum(axis=1) / (high - low + 1e-3).prod(axis=2)[:, 0]
    )
    return np.column_stack(
        [
            np.arcsinh(aside) / 2,
            np.arcsinh(depth - 0.5) / 2,
            np.arcsinh(np.hypot(aside, depth - 0.5)) / 2,
            is_over & (np.abs(depth - 0.5) < 0.5),
            3 * (bins * is_over[..., None]).mean(axis=1),
            2 * covered,
        ]
    )
