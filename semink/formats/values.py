"""Numbers and colours as ink files spell them."""

from __future__ import annotations

import math
import re

import numpy as np
from numpy.typing import NDArray

_HEX_COLOR = re.compile(r"#([0-9a-f]{6})(?:[0-9a-f]{2})?")


def parse_numbers(text: str | None) -> NDArray[np.float64]:
    """Numbers between spaces, or ValueError. Some locales write a decimal comma."""
    words = (text or "").replace(", ", " ").replace(",", ".").split()
    try:
        return np.array(words, dtype=np.float64)
    except ValueError:
        raise ValueError("it holds something other than numbers") from None


def parse_number(text: str | None, default: float) -> float:
    """The first number of `text`, for values such as a width that the ink can do without."""
    try:
        number = float((text or "").split(None, 1)[0].replace(",", "."))
    except (ValueError, IndexError):
        return default
    return number if math.isfinite(number) else default


def parse_color(text: str | None) -> str:
    """#rrggbb from that or from #rrggbbaa. Anything else is black."""
    found = _HEX_COLOR.fullmatch((text or "").strip().lower())
    return f"#{found[1]}" if found else "#000000"


def spell_number(value: float) -> str:
    """The shortest digits that read back as `value`, with no exponent."""
    return np.format_float_positional(value, trim="-")
