"""The text of a `<trace>`: points between commas, whose values may be differences."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

# A prefix or a sign also separates two values: "0-13'7" is three.
_VALUE = re.compile(
    r"""([!'"]?+)\s*+([-+]?+\s*+(?:\#[0-9A-Fa-f]++|(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+)"""
    r"""|[TF*?])|(\S)"""
)
_NOT_PLAIN = re.compile(r"[^-+\d\s.,eE]")


def parse_trace(text: str, columns: Sequence[int]) -> NDArray[np.float64]:
    """The values of the channels at `columns`, a row for each point, or ValueError."""
    points = [point for each in text.split(",") if (point := " ".join(each.split()))]
    if not points:
        return np.empty((0, len(columns)))
    if not _NOT_PLAIN.search(text):
        try:
            return np.array([point.split() for point in points], dtype=np.float64)[:, columns]
        except (ValueError, IndexError):
            pass  # the full grammar reads it, or names the fault
    rows = [_values(point, number, max(columns) + 1) for number, point in enumerate(points, 1)]
    return np.array([_channel([row[column] for row in rows]) for column in columns]).T


def _values(point: str, number: int, needed: int) -> list[tuple[str, str, str]]:
    values: list[tuple[str, str, str]] = _VALUE.findall(point)
    if any(stray for _, _, stray in values):
        raise ValueError(f"point {number} holds something other than numbers")
    if len(values) < needed:
        raise ValueError(f"point {number} has too few values")
    return values


def _channel(values: list[tuple[str, str, str]]) -> list[float]:
    """A prefix sets the channel's mode until the next: ! absolute, ' step, " change of step."""
    mode, position, step, change = "!", 0.0, 0.0, 0.0
    positions: list[float] = []
    for prefix, word, _ in values:
        mode = prefix or mode
        if word != "?":  # unknown: the pen stays where it was
            repeated = word == "*"
            if mode == "!" or not positions:
                target = position if repeated else _number(word)
                step, position = (target - position if positions else 0.0), target
            elif mode == "'":
                step = step if repeated else _number(word)
                position += step
            else:
                change = change if repeated else _number(word)
                step += change
                position += step
        positions.append(position)
    return positions


def _number(word: str) -> float:
    if word in "TF":
        return float(word == "T")
    word = word.replace(" ", "")
    try:
        return float.fromhex(word.replace("#", "0x")) if "#" in word else float(word)
    except OverflowError:
        raise ValueError("a value is too large") from None
