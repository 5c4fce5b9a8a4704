"""From the finder's map of cores to the axes of lines."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from semink.extraction.pixels.finder import CORE_SPREADS, MAP_STEP_PIXELS
from semink.extraction.pixels.paper import Levels

Labels = NDArray[np.int32]
Places = NDArray[np.complex128]  # x + iy

CORE_CHANCE = 0.15
SURE_CHANCE = 0.25  # a core must reach this somewhere
RIDGE_SHARE = 0.6  # of the highest chance nearby, so that strong cores do not run together
SMOOTHING = (0.7, 4.0)  # down and across, in values of the map
RIDGE_REACH = (11, 5)
SMALLEST_CORE = 5  # values of the map
MOST_CORES = 1500
# In spreads.
TRUSTED_SLOPE_LENGTH = 5.0  # a shorter core says little of its direction
CURVED_LENGTH = 40.0  # a longer line may bend, as a page does near its binding
WIDEST_GAP = 10.0  # between two cores of one line
WIDEST_STEP = 2.2  # up or down, from one of them to the next


@dataclass(frozen=True, eq=False)
class Axis:
    """The middle of a line: a straight course through `centre`, and a bend away from it."""

    centre: complex
    direction: complex
    start: float
    end: float
    bend: NDArray[np.float64]  # a polynomial of the distance along
    spread: float  # as the core's thickness suggests

    @classmethod
    def through(cls, places: Places) -> Axis:
        centre = complex(places.mean())
        x, y = (places - centre).real, (places - centre).imag
        length = float(np.ptp(x)) + MAP_STEP_PIXELS
        spread = len(places) * MAP_STEP_PIXELS**2 / length / CORE_SPREADS
        trust = length**4 / (length**4 + (TRUSTED_SLOPE_LENGTH * spread) ** 4)
        direction = complex(np.exp(1j * trust * np.arctan2(x @ y, x @ x)))
        level = (places - centre) / direction
        is_long = length > CURVED_LENGTH * spread
        bend = np.polyfit(level.real, level.imag, 3) if is_long else np.zeros(1)
        return cls(centre, direction, level.real.min(), level.real.max(), bend, spread)

    def levelled(self, places: Places) -> Places:
        """As distances along the line and down from it."""
        level = (places - self.centre) / self.direction
        return level - 1j * self._sag(level.real)

    def placed(self, level: Places) -> Places:
        return (level + 1j * self._sag(level.real)) * self.direction + self.centre

    def _sag(self, along: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(np.polyval(self.bend, np.clip(along, self.start, self.end)), np.float64)


def axes_in(cores: Levels) -> tuple[Labels, list[Axis]]:
    """The line that each value of the map is in, counted from 1, and the lines' axes."""
    cores = ndimage.gaussian_filter(cores, SMOOTHING)
    ridges = RIDGE_SHARE * ndimage.maximum_filter(cores, RIDGE_REACH)
    labels, _ = ndimage.label(cores > np.maximum(ridges, CORE_CHANCE))
    pieces = {
        number: (columns + 0.5 + 1j * (rows + 0.5)) * MAP_STEP_PIXELS
        for number, (rows, columns) in ndimage.value_indices(labels, ignore_value=0).items()
        if len(rows) >= SMALLEST_CORE and cores[rows, columns].max() > SURE_CHANCE
    }
    numbers = sorted(pieces, key=lambda number: -len(pieces[number]))[:MOST_CORES]
    renumbered = np.zeros(labels.max() + 1, np.int32)
    axes = []
    for chain in _chains([Axis.through(pieces[number]) for number in numbers]):
        members = [numbers[place] for place in chain]
        axes.append(Axis.through(np.concatenate([pieces[number] for number in members])))
        renumbered[members] = len(axes)
    return renumbered[labels], axes


def _chains(axes: list[Axis]) -> list[list[int]]:
    """Cores that follow each other closely are one line, broken at a wide space."""
    if not axes:
        return []
    starts, ends = np.array([axis.placed(np.array([axis.start, axis.end]) + 0j) for axis in axes]).T
    spreads = np.array([axis.spread for axis in axes])
    courses = (ends - starts) + spreads
    shared = courses[:, None] + courses
    larger = np.maximum.outer(spreads, spreads)
    steps = (starts - ends[:, None]) / (shared / np.abs(shared)) / larger
    fits = (steps.real > -1.5) & (steps.real < WIDEST_GAP) & (np.abs(steps.imag) < WIDEST_STEP)
    fits &= (starts.real > starts.real[:, None]) & (ends.real > ends.real[:, None])
    following: dict[int, int] = {}
    followers: set[int] = set()
    for left, right in sorted(np.argwhere(fits).tolist(), key=lambda at: abs(steps[*at])):
        if left not in following and right not in followers:
            following[left] = right
            followers.add(right)
    chains = [[first] for first in range(len(axes)) if first not in followers]
    for chain in chains:
        while chain[-1] in following:
            chain.append(following[chain[-1]])
    return chains
