"""Composed pieces of pages, with the truth about each pixel."""

from __future__ import annotations

import io
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from semink.extraction.pixels.finder import CORE_SPREADS, Kind
from semink.extraction.pixels.paper import ink_on, paper_under
from semink.extraction.pixels.tracing import centre_lines
from semink.handwriting.normalize import normalize
from semink.ink.trace import Points, Trace
from training.pictures import backgrounds, marks
from training.pictures.backgrounds import SIDE, Random
from training.pictures.fonts import Fonts
from training.pictures.lines import composer_for
from training.pictures.pen import draw
from training.strokes.augment import distorted

POOL_LINES = 9000
NEAT_LINES, NEAT_SHARE = 1200, 0.2  # in handwriting fonts, as a careful hand writes
SPREADS_PIXELS = (2.3, 13.0)
PRINT_SHARE = 0.55
SEEN = 0.15  # the coverage from which a pixel belongs to a layer


class Example(NamedTuple):
    ink: np.ndarray  # (2, SIDE, SIDE): darkness and colour
    cores: np.ndarray
    kinds: np.ndarray
    turns: int = 0

    def turned(self, turns: int) -> Example:
        ink, cores, kinds = (np.rot90(each, -turns, (-2, -1)) for each in self[:3])
        return Example(ink, cores, kinds, turns)


class Pages:
    def __init__(self, folder: Path, rng: Random):
        self._rng, composer = rng, composer_for(folder, rng)
        # Separate letters and capitals look most like print, so they get more than their share.
        kinds = ("spelled" if rng.random() < 0.25 else None for _ in range(POOL_LINES))
        traces = (composer.sample(kind).trace for kind in kinds)
        self._lines = [distorted(t, rng) if rng.random() < 0.5 else normalize(t) for t in traces]
        fonts = Fonts(folder, rng)
        self._neat_lines = [_traced(fonts.line(4)[1]) for _ in range(NEAT_LINES)]
        self._sheets, self._doodles = backgrounds.printed_sheets(rng), marks.doodles()

    def sample(self) -> Example:
        rng = self._rng
        on_print = rng.random() < PRINT_SHARE
        colours, kinds = np.ones((SIDE, SIDE, 3), np.float32), np.zeros((SIDE, SIDE), np.uint8)
        spread = float(np.exp(rng.triangular(*np.log([SPREADS_PIXELS[0], 4.5, SPREADS_PIXELS[1]]))))
        pitch, slope = spread * rng.uniform(4.6, 11), rng.normal(0, 0.04)
        pen = max(spread * np.exp(rng.normal(-0.95, 0.3)), 0.9)
        first, strokes, taken = rng.uniform(0, pitch), [], np.zeros((SIDE, SIDE), np.bool_)
        if on_print:
            piece = backgrounds.piece_of(self._sheets[rng.integers(len(self._sheets))], rng)
            colours = np.asarray(piece.picture, np.float32) / 255
            taken = colours[..., 1] < 0.8
            kinds[np.asarray(piece.text) > 0] = Kind.PRINT
            for start, end in rng.permutation(piece.runs)[: rng.poisson(0.3)]:
                band = _drawn([marks.freehand(start - [0, 5], end - [0, 5], rng)], 15, 0.1, rng)
                _tint(colours, band, rng.uniform(0.15, 0.6), rng)
            for start, end in rng.permutation(piece.runs)[: rng.poisson(1.0)]:
                ends = start + np.sort(rng.uniform(-0.2, 1.2, (2, 1)).clip(0, 1), 0) * (end - start)
                strokes += marks.around(*ends, 10, rng) if np.ptp(ends[:, 0]) > 20 else []
        elif rng.random() < 0.6:
            rules = backgrounds.ruling(pitch, first + spread * rng.uniform(1, 2.5), slope, rng)
            ruled = _drawn(rules, rng.uniform(0.7, 2), 0, rng)
            if rng.random() < 0.4:  # dotted, or broken up by a camera
                ruled *= backgrounds.clouds(rng.uniform(1.5, 5), rng) > rng.uniform(-1, 0.3)
            _tint(colours, ruled, rng.uniform(0.1, 1), rng)
        rows = np.arange(first - pitch, SIDE + pitch, pitch)
        if rng.random() < 0.2:  # the far side of the sheet
            behind, _ = self._paragraph(rows + rng.uniform(0, pitch), spread, slope, taken & False)
            faint = Image.fromarray(_drawn(behind, pen * 1.5, 0.4, rng)[:, ::-1]).reduce(2)
            faint = faint.resize((SIDE, SIDE), Image.Resampling.BILINEAR)
            _tint(colours, np.asarray(faint), rng.uniform(0.08, 0.33), rng)
        if rng.random() < (0.3 if on_print else 0.08):
            rows = rows[:0]
        slope += rng.normal(0, 0.25) * (rng.random() < (0.3 if on_print else 0.08))
        writing, axes = self._paragraph(rows, spread, slope, taken)
        for start, end in axes:
            if rng.random() < 0.14:
                low = np.array([0, 1.5 * spread])
                strokes += marks.around(start + low, end + low, 3 * spread, rng)
        for _ in range(rng.poisson(0.45)):
            strokes += marks.loose(self._doodles, rng)
        strength, seed = 1 - 0.68 * rng.random() ** 2, rng.integers(2**31)
        for kind, layer in [(Kind.MARK, strokes), (Kind.WRITING, writing)]:
            covered = _drawn(layer, pen, rng.uniform(0, 0.3), rng)
            _tint(colours, covered, strength, np.random.default_rng(seed))
            kinds[covered > SEEN] = kind
        cores = _drawn(axes, max(CORE_SPREADS * spread, 4), 0, rng)
        self._surround(colours, kinds, cores)
        picture = _photographed(colours, rng)
        return Example(np.stack(ink_on(picture, paper_under(picture))), cores, kinds)

    def _paragraph(
        self, rows: np.ndarray, spread: float, slope: float, taken: np.ndarray
    ) -> tuple[list[Points], list[Points]]:
        """Strokes, and the axis of each line. Most lines keep clear of what is `taken`."""
        rng, strokes, axes = self._rng, [], []
        fullness, width = rng.uniform(0.35, 1.2), np.exp(rng.normal(0, 0.15))
        pool = self._neat_lines if rng.random() < NEAT_SHARE else self._lines
        for y in rows[rng.random(len(rows)) < fullness]:
            x = rng.uniform(-25 * spread, SIDE / 3)
            while x < SIDE:
                line = pool[rng.integers(len(pool))]
                size, angle = spread * np.exp(rng.normal(0, 0.1)), slope + rng.normal(0, 0.012)
                points = (line.points - [line.points[:, 0].min(), 0]) * [size * width, size]
                axis = np.array([[size / 2, 0], [max(points[:, 0].max() - size / 2, size), 0]])
                turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
                origin = np.array([x, y + slope * (x - SIDE / 2) + rng.normal(0, 0.3 * spread)])
                points, axis = points @ turn + origin, axis @ turn + origin
                inside = points[((points >= 0) & (points < SIDE)).all(axis=1)].astype(int)
                if len(inside) and taken[inside[:, 1], inside[:, 0]].mean() < rng.exponential(0.04):
                    strokes += line.moved_to(points).strokes()
                    axes.append(axis)
                x = points[:, 0].max() + spread * (11 + rng.exponential(12))
        return strokes, axes

    def _surround(self, colours: np.ndarray, kinds: np.ndarray, cores: np.ndarray) -> None:
        """What a camera sees beside the page, or in place of one."""
        rng = self._rng
        if rng.random() < 0.05:
            wire = _drawn(backgrounds.binding(rng), rng.uniform(2.5, 8), 0.3, rng)
            colours *= 1 - wire[..., None] * rng.uniform(0.6, 1)
            kinds[wire > SEEN] = Kind.CLUTTER
        if rng.random() < 0.13:
            angle = rng.integers(4) * np.pi / 2 + rng.normal(0, 0.08)
            steps = np.arange(SIDE) - SIDE / 2
            beyond = steps * np.cos(angle) + steps[:, None] * np.sin(angle) > rng.uniform(-200, 100)
            colours[beyond] = backgrounds.texture(rng)[beyond]
            kinds[beyond], cores[beyond] = Kind.CLUTTER, 0


def _traced(picture: np.ndarray) -> Trace:
    return normalize(Trace.of(centre_lines(picture > picture.max() * 0.35)[0]))


def _drawn(strokes: list[Points], pen: float, unevenness: float, rng: Random) -> np.ndarray:
    covered = np.zeros((SIDE, SIDE), np.float32)
    if strokes:
        trace = Trace.of(strokes)
        steps = np.arange(len(trace.points))
        pressure = np.interp(steps, steps[::5], rng.normal(0, unevenness, len(steps[::5])))
        darkness = np.clip(1 + pressure, 0.3, 1)
        draw(covered, trace.points, trace.counts, pen * np.exp(pressure * 0.7), darkness)
    return covered


def _tint(colours: np.ndarray, covered: np.ndarray, strength: float, rng: Random) -> None:
    absorbed = rng.uniform(0.1, 1, 3) if rng.random() < 0.5 else rng.uniform(0.92, 1, 3)
    for channel, share in enumerate(absorbed / absorbed.max() * strength):
        colours[..., channel] *= 1 - covered * np.float32(share)


def _photographed(colours: np.ndarray, rng: Random) -> Image.Image:
    if rng.random() < 0.5:
        light = rng.uniform(0.55, 0.95) + 0.04 * backgrounds.clouds(rng.uniform(40, 200), rng)
        grain = backgrounds.clouds(rng.uniform(1.3, 3), rng) * rng.uniform(0, 0.025)
        colours = colours * light[..., None] + grain[..., None]
    picture = Image.fromarray((colours.clip(0, 1) * 255).astype(np.uint8))
    if rng.random() < 0.45:
        picture = picture.filter(ImageFilter.BoxBlur(rng.uniform(0.2, 1)))
    if rng.random() < 0.35:  # a scanner's contrast, which thickens or breaks the strokes
        white = np.percentile(np.asarray(picture)[::8, ::8], 70) * rng.uniform(0.8, 0.98) + 1
        black = white * rng.uniform(0.1, 0.7)
        table = np.interp(np.arange(256), [black, white], [0, 255]).astype(int).tolist()
        picture = picture.point(table * 3)
    if rng.random() < 0.15:
        picture = picture.convert("L").convert("RGB")
    if rng.random() < 0.25:
        picture.save(saved := io.BytesIO(), "JPEG", quality=int(rng.integers(30, 85)))
        picture = Image.open(saved)
    return picture
