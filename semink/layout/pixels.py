"""Run-length smoothing, and other work on masks of a page's pixels."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from semink.ink.box import Box
from semink.layout.boxes import Boxes, Mask, stacked

Pixels = NDArray[np.uint8]
"""A picture of shape (height, width, 3)."""

PAGE_PIXELS = 1200  # the longer side of a page when it is analysed: about 105 dots an inch
ACROSS, DOWN = 1, 0  # axes

_EIGHT_NEIGHBOURS = np.ones((3, 3), dtype=np.bool_)


def _shifted(mask: Mask, step: int, axis: int) -> Mask:
    moved = np.zeros_like(mask)
    source, target = mask.swapaxes(0, axis), moved.swapaxes(0, axis)
    if step > 0:
        target[step:] = source[:-step]
    else:
        target[:step] = source[-step:]
    return moved


def _smeared(mask: Mask, reach: int, axis: int) -> Mask:
    """Each set pixel also sets the next `reach`, or those before it if `reach` is negative."""
    done = 0
    while done < abs(reach):
        step = min(done + 1, abs(reach) - done)
        mask = mask | _shifted(mask, step if reach > 0 else -step, axis)
        done += step
    return mask


def smoothed(mask: Mask, longest_gap: float, axis: int) -> Mask:
    """Run-length smoothing: the mask with its short clear runs along `axis` filled in."""
    reach = round(longest_gap)
    closed = ~_smeared(~_smeared(mask, reach, axis), -reach, axis)
    return closed & _smeared(mask, -reach, axis)  # a run that ends at the page's edge stays clear


def long_runs(mask: Mask, shortest: float, axis: int) -> Mask:
    """The mask without its short runs along `axis`."""
    reach = max(round(shortest) - 1, 0)
    return _smeared(~_smeared(~mask, reach, axis), -reach, axis) & mask


def thickened(mask: Mask, reach: int, axis: int) -> Mask:
    return _smeared(_smeared(mask, reach, axis), -reach, axis)


def patches(mask: Mask) -> tuple[NDArray[np.int32], Boxes]:
    """Each pixel's connected patch, numbered from 1, and the patches' boxes."""
    labels, _ = ndimage.label(mask, _EIGHT_NEIGHBOURS)
    places = ndimage.find_objects(labels)
    return labels, stacked((x.start, y.start, x.stop, y.stop) for y, x in places)


def patch_boxes(mask: Mask) -> Boxes:
    return patches(mask)[1] if mask.any() else stacked([])


def chosen(labels: NDArray[np.int32], wanted: Mask) -> Mask:
    """The pixels of the wanted patches."""
    mask: Mask = np.r_[False, wanted].take(labels)
    return mask


def difference(first: Pixels, second: Pixels) -> NDArray[np.uint8]:
    """For each pixel, the difference in the colour channel that differs most."""
    apart = np.maximum(first, second) - np.minimum(first, second)
    most: NDArray[np.uint8] = np.maximum(np.maximum(apart[..., 0], apart[..., 1]), apart[..., 2])
    return most


def contrast(pixels: Pixels) -> NDArray[np.uint8]:
    """How much each pixel differs from the one left of it or above it.

    Edges, unlike dark pixels, show white letters on a dark panel and ignore uneven lighting.
    """
    steps = np.zeros(pixels.shape[:2], dtype=np.uint8)
    steps[:, 1:] = difference(pixels[:, 1:], pixels[:, :-1])
    steps[1:] = np.maximum(steps[1:], difference(pixels[1:], pixels[:-1]))
    return steps


def window(box: Box) -> tuple[slice, slice]:
    """The index that cuts a box out of a picture."""
    x0, y0, x1, y1 = (max(round(edge), 0) for edge in box)
    return slice(y0, y1), slice(x0, x1)


def extent(mask: Mask, box: Box) -> Box | None:
    """The box shrunk to the set pixels in it, if there are any."""
    rows, columns = window(box)
    part = mask[rows, columns]
    if not part.any():
        return None
    ys = np.flatnonzero(part.any(axis=1)) + rows.start
    xs = np.flatnonzero(part.any(axis=0)) + columns.start
    return Box(float(xs[0]), float(ys[0]), float(xs[-1] + 1), float(ys[-1] + 1))
