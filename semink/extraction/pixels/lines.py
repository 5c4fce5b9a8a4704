"""Give each line its own ink, and cut it out as a level picture."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from semink.extraction.pixels.cores import SURE_CHANCE, Axis, Labels, Places, axes_in
from semink.extraction.pixels.detector import text_map
from semink.extraction.pixels.finder import MAP_STEP_PIXELS, Kind
from semink.extraction.pixels.paper import Levels
from semink.extraction.pixels.sheet import EIGHT_NEIGHBOURS, Mask, Sheet, Window
from semink.extraction.pixels.tracing import strokes_of
from semink.ink.pixel_lines import LinePicture, PixelLine

LINE_INK_CHANCE = 0.3  # from which a pixel may belong to a line
MARK_SHARE = 0.2  # of a mark's chance that counts too, as large capitals look like marks
NEAT_SHARE = 0.25  # likewise of print's, on a page without print
THINNEST_SPREAD_PIXELS = 1.7  # a thinner line is a ruled one
PRINT_SMOOTHING = (3, 9)  # values of the map, over which print is dense along a line's middle
CORE_REACH = (9, 9)  # values of the map; the detector adds nothing so near to a core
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
    chances: Levels  # the map of the kind of text that was looked for

    @cached_property
    def places(self) -> Places:
        rows, columns = np.nonzero(self.mask)
        x, y = columns + self.window[1].start + 0.5, rows + self.window[0].start + 0.5
        return np.asarray(x + 1j * y, np.complex128)

    @cached_property
    def spread(self) -> float:
        return max(float(self.level.imag.std()), 1.0)

    @cached_property
    def level(self) -> Places:
        return self.axis.levelled(self.places)

    @property
    def middle(self) -> float:
        """How far the middle of its ink lies below its axis."""
        return float(self.level.imag.mean())

    @property
    def length_spreads(self) -> float:
        return float(np.ptp(self.level.real)) / self.spread

    @property
    def sureness(self) -> float:
        """The mean of `chances` over its ink."""
        places = self.places / MAP_STEP_PIXELS
        return float(self.chances[places.imag.astype(int), places.real.astype(int)].mean())

    def cut_out(self) -> PixelLine:
        strokes = strokes_of(self.sheet, self.mask, self.window)
        angle = float(np.angle(self.axis.direction * 1j**self.sheet.turns))
        return PixelLine(tuple(strokes), self.picture(), angle)

    def along(self, columns: np.ndarray) -> np.ndarray:
        """Columns of its picture as distances along its axis."""
        return np.asarray(self.level.real.min() - 2 + columns * self.spread / PICTURE_SPREAD_PIXELS)

    def picture(self) -> LinePicture:
        zoom = PICTURE_SPREAD_PIXELS / self.spread
        darkness = self.sheet.finer_darkness(self.window, zoom)
        others = self.sheet.ink[self.window] & ~self.mask
        own = ndimage.binary_dilation(self.mask, EIGHT_NEIGHBOURS) & ~others
        level = self.level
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


def written_lines(sheet: Sheet, has_print: bool, detector: Path | None = None) -> list[FoundLine]:
    """On a page without print, what looks like print is a neat hand."""
    kinds, cores = sheet.maps.kinds, sheet.maps.cores
    chances = kinds[Kind.WRITING] + (0 if has_print else NEAT_SHARE * kinds[Kind.PRINT])
    if detector:
        is_missed = ndimage.maximum_filter(cores, CORE_REACH) < SURE_CHANCE
        detected = _thinner(text_map(detector, sheet.darkness, cores.shape))
        cores = np.maximum(cores, detected * is_missed * (chances > LINE_INK_CHANCE))
    return _lines(sheet, cores, chances, chances + MARK_SHARE * kinds[Kind.MARK])


def printed_lines(sheet: Sheet, detector: Path | None = None) -> list[FoundLine]:
    """The finder marks no cores in print, but its small letters are dense enough to show them."""
    chances = sheet.maps.kinds[Kind.PRINT]
    if detector:
        cores = _thinner(text_map(detector, sheet.darkness, chances.shape)) * (chances > 0.1)
    else:
        printed = np.asarray(Image.fromarray(sheet.darkness * sheet.ink).reduce(MAP_STEP_PIXELS))
        printed = printed * chances
        density = ndimage.uniform_filter(printed, PRINT_SMOOTHING)
        usual = np.percentile(density[printed > 0.1], 70) if (printed > 0.1).any() else 1
        cores = np.minimum(density / usual, 1)
    return _lines(sheet, cores.astype(np.float32), chances, chances)


def _thinner(bands: Levels) -> Levels:
    """The detector's bands are as tall as the small letters, and cores are thinner."""
    return np.asarray(ndimage.uniform_filter1d(bands, 5, axis=0) ** 2)


def _lines(sheet: Sheet, core_map: Levels, chances: Levels, ink_map: Levels) -> list[FoundLine]:
    cores, axes = axes_in(core_map)
    if not axes:
        return []
    writing = sheet.ink & sheet.enlarged(ink_map > LINE_INK_CHANCE)
    owners = _grown(np.where(writing, sheet.enlarged(cores), 0), writing)
    _adopt_dots(owners, writing, axes)
    lines = []
    for number, (rows, columns) in ndimage.value_indices(owners, ignore_value=0).items():
        axis = axes[number - 1]
        level = axis.levelled(columns + 0.5 + 1j * (rows + 0.5))
        reach = FARTHEST_INK * max(axis.spread, float(np.median(np.abs(level.imag))) * 1.4)
        near = np.abs(level - np.clip(level.real, axis.start, axis.end)) < reach
        if near.sum() >= FEWEST_PIXELS:
            window, mask = _windowed(rows[near], columns[near], owners)
            lines.append(FoundLine(sheet, axis, window, mask, chances))
    return [line for line in lines if line.spread > THINNEST_SPREAD_PIXELS]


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
