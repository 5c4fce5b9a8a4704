"""Compiled work on one short line at a time, where NumPy would spend its time on the calls.

A place is a point as the complex number x + iy.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from semink.compiled import compiled_with_arrays
from semink.ink.trace import Points

Places = NDArray[np.complex128]
Floats = NDArray[np.float64]


def places_of(points: Points) -> Places:
    return np.ascontiguousarray(points, np.float64).view(np.complex128)[:, 0]


def points_of(places: Places) -> Points:
    return places.view(np.float64).reshape(-1, 2)


@compiled_with_arrays
def _distance(one: complex, other: complex) -> float:
    way = other - one
    return float(np.sqrt(way.real**2 + way.imag**2))  # `abs` guards against overflow, slowly


@compiled_with_arrays
def _length(line: Places) -> float:
    length = 0.0
    for index in range(1, len(line)):
        length += _distance(line[index - 1], line[index])
    return length


@compiled_with_arrays
def evenly_spaced(line: Places, count: int) -> Places:
    """Two places or more, from one end to the other."""
    spaced, spacing = np.empty(count, np.complex128), _length(line) / (count - 1)
    done, travelled = 0, 0.0
    for index in range(1, len(line)):
        start, end = line[index - 1], line[index]
        step = _distance(start, end)
        while done < count - 1 and done * spacing < travelled + step:
            spaced[done] = start + (end - start) * ((done * spacing - travelled) / step)
            done += 1
        travelled += step
    for index in range(done, count):
        spaced[index] = line[-1]
    return spaced


@compiled_with_arrays
def _averaged(line: Places) -> Places:
    averaged = line.copy()
    for index in range(1, len(line) - 1):
        averaged[index] = (line[index - 1] + line[index] + line[index + 1]) * (1 / 3)
    return averaged


@compiled_with_arrays
def smoothed(line: Places, step: float, most_steps: int) -> Places:
    """With places about `step` apart."""
    line = _averaged(line)
    steps = min(max(round(_length(line) / step), 1), most_steps)
    return _averaged(evenly_spaced(line, steps + 1))


@compiled_with_arrays
def without_caps(line: Places, reach: float) -> Places:
    """A cap that is a loop of its own leaves a curl, for which its middle is put."""
    for _ in range(2):
        cap = 1
        while cap < len(line) and _distance(line[0], line[cap]) <= reach:
            cap += 1
        middle = _median(line.real[:cap]) + 1j * _median(line.imag[:cap])
        line = line[cap - 1 :][::-1].copy()
        line[-1] = middle
    return line


@compiled_with_arrays
def _median(values: Floats) -> float:
    """By insertion, as they are few. NumPy's own takes seconds to compile."""
    ordered = np.empty(len(values))
    for count in range(len(values)):
        place = count
        while place and ordered[place - 1] > values[count]:
            ordered[place] = ordered[place - 1]
            place -= 1
        ordered[place] = values[count]
    return float(ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2
