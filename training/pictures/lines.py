"""Pictures of labelled lines, with the damage that pens, paper and cameras do."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from scipy import ndimage

from semink.handwriting.pictures.standard import (
    HEIGHT_PIXELS,
    SPREAD_PIXELS,
    Darkness,
    pose_of,
    standardised,
)
from semink.ink.trace import Trace
from training import unipen
from training.pictures.fonts import Fonts
from training.pictures.pen import draw
from training.pictures.printed import Print
from training.strokes.augment import distorted
from training.strokes.compose import Composer
from training.strokes.letters import cut_words

FONT_SHARE, PRINT_SHARE = 0.24, 0.1
DRAWN_SPREAD_PIXELS = 6.5  # more than the reader sees, so that resampling loses little
LONGEST_LINE = 44  # characters
NOISE_PIXELS = 4096


def composer_for(folder: Path, rng: np.random.Generator) -> Composer:
    """A composer of real ink, without the writers who are held out."""
    words, texts = (
        [sample for sample in unipen.load(kind, folder) if not unipen.is_held_out(sample.writer)]
        for kind in ("words", "texts")
    )
    return Composer(words, texts, cut_words(words, folder), rng)


def written(line: Trace, spread: float, pen: float, rng: np.random.Generator) -> Darkness:
    """A normalised line by a pen whose pressure varies. `spread` and `pen` are in pixels."""
    border = int(pen) + 2
    points = (line.points - line.points.min(axis=0)) * spread + border
    width, height = points.max(axis=0).astype(int) + border
    picture = np.zeros((height, width), np.float32)
    steps = np.arange(len(points))
    pressure = np.interp(steps, steps[::5], rng.normal(0, 1, len(steps[::5])))
    widths = pen * np.exp(pressure * rng.uniform(0, 0.25))
    darkness = np.clip(1 + (pressure - 0.5) * rng.uniform(0, 0.5) ** 2, 0.15, 1)
    draw(picture, points, line.counts, widths, darkness)
    return picture


class Lines:
    def __init__(self, folder: Path, rng: np.random.Generator):
        self._rng = rng
        self._composer, self._fonts = composer_for(folder, rng), Fonts(folder, rng)
        self._print = Print(rng)
        self._noise = rng.normal(0, 1, (HEIGHT_PIXELS, NOISE_PIXELS)).astype(np.float32)
        self._last = np.zeros((HEIGHT_PIXELS, 1), np.float32)

    def sample(self) -> tuple[str, Darkness]:
        rng = self._rng
        sources = (self._fonts.line, self._print.line, self._real)
        shares = (FONT_SHARE, PRINT_SHARE, 1 - FONT_SHARE - PRINT_SHARE)
        text, picture = sources[rng.choice(len(sources), p=shares)]()
        pose = pose_of(picture)
        # Stray ink and the letters that a line happens to hold throw the measures off.
        pose = pose._replace(
            middle=pose.middle + rng.normal(0, 0.15) * pose.spread,
            spread=pose.spread * np.exp(rng.normal(0.02, 0.1)),
            slant=pose.slant + rng.normal(0, 0.1),
            stretch=pose.stretch * np.exp(rng.normal(0, 0.11)),
        )
        clean = standardised(picture, pose)[:, :NOISE_PIXELS]
        damaged = self._photographed(self._cluttered(clean.copy()))
        self._last = clean
        return text, damaged

    def _real(self) -> tuple[str, Darkness]:
        rng = self._rng
        while len((sample := self._composer.sample()).text) > LONGEST_LINE:
            pass
        line = distorted(sample.trace, rng, keeps_dots=not sample.text.isascii())
        pen = np.clip(np.exp(rng.normal(-1.08, 0.33)), 0.16, 0.75) * DRAWN_SPREAD_PIXELS
        return sample.text, written(line, DRAWN_SPREAD_PIXELS, pen, rng)

    def _cluttered(self, picture: Darkness) -> Darkness:
        """With what the cleaning of a page leaves behind, or takes away."""
        rng, width = self._rng, picture.shape[1]
        if rng.random() < 0.08:  # a ruled line was removed, and some ink with it
            row = int(rng.normal(HEIGHT_PIXELS / 2 + SPREAD_PIXELS, 2))
            picture[row : row + 1] *= rng.uniform(0, 0.6)
        if rng.random() < 0.22:  # an underline, or the rest of a ruled line
            ends = np.sort(rng.uniform(-0.5, 1.5, 2)) * width
            heights = HEIGHT_PIXELS / 2 + SPREAD_PIXELS * rng.normal(rng.uniform(1, 2.8), 0.2, 2)
            pen, darkness = np.full(2, rng.uniform(0.7, 2)), np.full(2, rng.uniform(0.15, 1))
            draw(picture, np.stack([ends, heights], axis=1), np.array([2]), pen, darkness)
        shared = min(width, self._last.shape[1])
        for step in (1, -1):  # the tails of the lines above and below
            if rng.random() < 0.13:
                rows = rng.integers(8, 15)
                edge = picture[::step][:rows, :shared]
                np.maximum(edge, self._last[::step][-rows:, :shared], out=edge)
        if rng.random() < 0.08:  # the other side of the sheet shows through
            behind = np.roll(self._last[:, ::-1], rng.integers(-15, 15), axis=0)[:, :shared]
            picture[:, :shared] = np.maximum(picture[:, :shared], behind * rng.uniform(0.1, 0.3))
        return picture

    def _photographed(self, picture: Darkness) -> Darkness:
        rng = self._rng
        if rng.random() < 0.3:
            picture = ndimage.gaussian_filter(picture, rng.uniform(0.4, 0.95), truncate=2)
        picture /= picture.max() + 1e-3
        if rng.random() < 0.4:  # the grain of pencil, paper and sensor
            start = rng.integers(NOISE_PIXELS - picture.shape[1] + 1)
            noise = self._noise[:, start : start + picture.shape[1]]
            picture += noise * (picture * rng.uniform(0, 0.22) + rng.uniform(0, 0.04))
        if rng.random() < 0.35:  # a scanner's contrast
            picture = (picture - rng.uniform(0, 0.3)) * rng.uniform(1.3, 2.2)
        return np.clip(picture * rng.uniform(0.8, 1.2), 0, 1).astype(np.float32)
