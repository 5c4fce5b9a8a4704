"""Give each line its own ink, and cut it out as a level picture."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from semink.extraction.pixels.cores import Axis, Labels, Places, axes_in
from semink.extraction.pixels.finder import MAP_STEP_PIXELS, Kind
from semink.extraction.pixels.sheet import EIGHT_NEIGHBOURS, Mask, Sheet, Window
from semink.extraction.pixels.tracing import strokes_of
from semink.ink.pixel_lines import LinePicture, PixelLine

WRITING_CHANCE = 0.15  # from which a pixel may belong to a line
FEWEST_PIXELS = 20
PICTURE_SPREAD_PIXELS = 7.0
PALE_SHARE = 0.16  # of the line's ink; what is paler is taken for paper
# In spreads.
FARTHEST_INK = 5.0  # from a line's axis, or beyond its ends
FARTHEST_DOT = 3.2  # from the line's other ink


@dataclass(frozen=True, eq=False)
class FoundLine:
    sheet: Sheet
    axis: Axis
    window: Window
    mask: Mask  # its ink within the window

    @cached_property
    def places(self) -> Places:
        rows, columns = np.nonzero(self.mask)
        x, y = columns + self.window[1].start + 0.5, rows + self.window[0].start + 0.5
        return np.asarray(x + 1j * y, np.complex128)

    @cached_property
    def spread(self) -> float:
        return max(float(self.axis.levelled(self.places).imag.std()), 1.0)

    @property
    def length_spreads(self) -> float:
        return float(np.ptp(self.axis.levelled(self.places).real)) / self.spread

    @property
    def sureness(self) -> float:
        """The chance that it is handwriting, as the mean over its ink."""
        return self._kinds[Kind.WRITING]

    @property
    def odds(self) -> float:
        """Of handwriting against print."""
        return self.sureness / max(self._kinds[Kind.PRINT], 1e-6)

    @cached_property
    def _kinds(self) -> list[float]:
        places = self.places / MAP_STEP_PIXELS
        chances = self.sheet.maps.kinds[:, places.imag.astype(int), places.real.astype(int)]
        return list(map(float, chances.mean(axis=1)))

    def cut_out(self) -> PixelLine:
        strokes = strokes_of(self.sheet, self.mask, self.window)
        angle = float(np.angle(self.axis.direction * 1j**self.sheet.turns))
        return PixelLine(tuple(strokes), self._picture(), angle)

    def _picture(self) -> LinePicture:
        zoom = PICTURE_SPREAD_PIXELS / self.spread
        darkness = self.sheet.finer_darkness(self.window, zoom)
        others = self.sheet.ink[self.window] & ~self.mask
        own = ndimage.binary_dilation(self.mask, EIGHT_NEIGHBOURS) & ~others
        level = self.axis.levelled(self.places)
        along = np.arange(level.real.min() - 2, level.real.max() + 2, 1 / zoom)
        down = np.arange(level.imag.min() - 2, level.imag.max() + 2, 1 / zoom)
        places = self.axis.placed(along + 0j) + 1j * self.axis.direction * down[:, None]
        at = np.array([places.imag - self.window[0].start, places.real - self.window[1].start])
        finer = np.divide(darkness.shape, own.shape)[:, None, None]
        picture = ndimage.map_coordinates(darkness, at * finer - 0.5, order=1)
        picture *= ndimage.map_coordinates(own.astype(np.float32), at - 0.5, order=1)
        full = np.percentile(picture[picture >= picture.max() / 4], 85) + 1e-6
        shades: np.ndarray = np.interp(picture, [PALE_SHARE * full, full], [0, 255])
        return shades.astype(np.uint8)


def lines_on(sheet: Sheet) -> list[FoundLine]:
    cores, axes = axes_in(sheet.maps.cores)
    if not axes:
        return []
    writing = sheet.ink & (sheet.chance(Kind.WRITING) > WRITING_CHANCE)
    owners = _grown(np.where(writing, sheet.enlarged(cores), 0), writing)
    _adopt_dots(owners, writing, axes)
    lines = []
    for number, (rows, columns) in ndimage.value_indices(owners, ignore_value=0).items():
        axis = axes[number - 1]
        level = axis.levelled(columns + 0.5 + 1j * (rows + 0.5))
        reach = FARTHEST_INK * max(axis.spread, float(np.median(np.abs(level.imag))) * 1.4)
        near = np.abs(level - np.clip(level.real, axis.start, axis.end)) < reach
        if near.sum() >= FEWEST_PIXELS:
            lines.append(FoundLine(sheet, axis, *_windowed(rows[near], columns[near], owners)))
    return lines


def _windowed(rows: np.ndarray, columns: np.ndarray, whole: Labels) -> tuple[Window, Mask]:
    top, left = max(int(rows.min()) - 2, 0), max(int(columns.min()) - 2, 0)
    bottom, right = np.minimum([rows.max() + 3, columns.max() + 3], whole.shape).tolist()
    mask = np.zeros((bottom - top, right - left), np.bool_)
    mask[rows - top, columns - left] = True
    return (slice(top, bottom), slice(left, right)), mask


def _grown(seeds: Labels, ink: Mask) -> Labels:
    """Each line spreads from its core along the ink, so a tail stays with its own letter."""
    owners, free = np.pad(seeds, 1), np.pad(ink & (seeds == 0), 1).ravel()
    flat, stride = owners.ravel(), owners.shape[1]
    steps = [row + column for row in (0, -stride, stride) for column in (0, -1, 1)][1:]
    front = np.flatnonzero(flat)
    while len(front):
        reached = []
        for step in steps:
            sources = front[free[front + step]]
            flat[sources + step], free[sources + step] = flat[sources], False
            reached.append(sources + step)
        front = np.concatenate(reached)
    return flat.reshape(owners.shape)[1:-1, 1:-1]


def _adopt_dots(owners: Labels, writing: Mask, axes: list[Axis]) -> None:
    """Dots, accents and broken tails touch no core. Each joins the line that is nearest."""
    blots, _ = ndimage.label(writing & (owners == 0), EIGHT_NEIGHBOURS)
    reach = int(FARTHEST_DOT * np.median([axis.spread for axis in axes])) + 1
    adopted = []
    for rows, columns in ndimage.value_indices(blots, ignore_value=0).values():
        around = owners[
            max(rows.min() - reach, 0) : rows.max() + reach,
            max(columns.min() - reach, 0) : columns.max() + reach,
        ]
        middle = np.array([columns.mean() + 1j * rows.mean()])
        near = np.unique(around[around > 0]).tolist()
        if near:
            adopted.append((rows, columns, min(near, key=lambda n: _away(axes[n - 1], middle))))
    for rows, columns, number in adopted:
        owners[rows, columns] = number


def _away(axis: Axis, place: Places) -> float:
    # Most loose ink lies above its line.
    level = axis.levelled(place)[0] + 0.6j * axis.spread
    return float(abs(level - np.clip(level.real, axis.start, axis.end)))
