"""Bring the picture of a line to the size, slant and width that a reader expects.

A picture holds darkness, from 0 for paper to 1 for ink. As for strokes, the unit of size is the
spread: the standard deviation of the ink's height about the line's axis.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Darkness = NDArray[np.float32]

HEIGHT_PIXELS = 40
SPREAD_PIXELS = 5.0
MARGIN_PIXELS = 6
FRAME_PIXELS = 4  # the reader gives one frame for this much width
WIDEST_PIXELS = 4000
USUAL_STEMS = 1.15  # upright ink for each unit of width, in writing of ordinary width
WIDTH_CORRECTION = 0.7  # the power to which narrow and wide writing is brought towards it
STRETCHES = (0.7, 1.9)
MOST_SLANT = 0.9
FAINT = 0.2  # darkness that does not count as ink when a line is measured


class Pose(NamedTuple):
    """How the ink lies in its picture, in pixels."""

    left: float
    right: float
    middle: float
    spread: float
    slant: float  # to the right, for each pixel up
    stretch: float  # the widening that gives it an ordinary width


def pose_of(picture: Darkness) -> Pose:
    ink = np.where(picture > FAINT, picture, np.float32(0))
    rows, columns = ink.sum(axis=1), np.flatnonzero(ink.any(axis=0))
    if not len(columns):
        return Pose(0, picture.shape[1], len(picture) / 2, max(len(picture) / 8, 1), 0, 1)
    heights = np.arange(len(rows)) + 0.5
    middle = float(rows @ heights / rows.sum())
    spread = max(float(np.sqrt(rows @ (heights - middle) ** 2 / rows.sum())), 1.0)
    framed = np.pad(picture, 1)
    across, down = np.diff(framed, axis=1), np.diff(framed, axis=0)
    across, down = across[1:] + across[:-1], down[:, 1:] + down[:, :-1]
    in_stem = np.abs(across) > 0.7 * np.abs(down)
    stems = across[in_stem]
    slant = float(stems @ down[in_stem] / (stems @ stems + 1e-6))
    # Each stem has two edges, and `across` counts each twice.
    stem_length = np.abs(across).sum() / 4 / ink.max()
    # Gaps count for half: how far words stand apart says little of their letters' width.
    width = (len(columns) + columns[-1] + 1 - columns[0]) / 2
    stretch = np.clip((stem_length / width / USUAL_STEMS) ** WIDTH_CORRECTION, *STRETCHES)
    slant = float(np.clip(slant, -MOST_SLANT, MOST_SLANT))
    return Pose(columns[0], columns[-1] + 1, middle, spread, slant, float(stretch))


def standardised(
    picture: Darkness, pose: Pose, height: int = HEIGHT_PIXELS, spread: float = SPREAD_PIXELS
) -> Darkness:
    """The line upright and centred, `height` pixels high, with a spread of `spread` pixels."""
    down, (across, margin) = pose.spread / spread, _step_and_margin(pose, spread)
    frames = int((pose.right - pose.left) / across + 2 * margin) // FRAME_PIXELS + 1
    # Sampling alone would miss thin lines, so a large picture is sampled finely and averaged.
    fine = min(max(round(down), 1), 4)
    top = pose.middle - height / 2 * down
    start = pose.left - margin * across + pose.slant * (pose.middle - top)
    matrix = (across / fine, -pose.slant * down / fine, start, 0, down / fine, top)
    size = (frames * FRAME_PIXELS * fine, height * fine)
    image = Image.fromarray(picture).transform(
        size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR
    )
    return np.array(image.reduce(fine), dtype=np.float32)


def columns_of(places: NDArray[np.float64], pose: Pose, spread: float) -> NDArray[np.float64]:
    """Where columns of the standardised line lie in its own picture."""
    across, margin = _step_and_margin(pose, spread)
    return pose.left + (places - margin) * across


def _step_and_margin(pose: Pose, spread: float) -> tuple[float, float]:
    across = max(pose.spread / spread / pose.stretch, (pose.right - pose.left) / WIDEST_PIXELS)
    return across, MARGIN_PIXELS + abs(pose.slant) * spread
