"""Draw strokes as a picture of darkness, with soft edges."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from semink.compiled import compiled
from semink.handwriting.pictures.standard import Darkness
from semink.ink.trace import Indices, Points


@compiled
def draw(
    picture: Darkness,
    points: Points,
    counts: Indices,
    widths: NDArray[np.float64],
    darkness: NDArray[np.float64],
) -> None:
    """Add strokes to a picture. The pen has a width in pixels and a darkness at each point."""
    first = 0
    for count in counts:
        for end in range(first + min(count - 1, 1), first + count):
            x0, y0 = points[max(end - 1, first)]
            dx, dy = points[end, 0] - x0, points[end, 1] - y0
            reach = widths[end] / 2 + 0.5
            top, left = max(int(y0 + min(dy, 0) - reach), 0), max(int(x0 + min(dx, 0) - reach), 0)
            bottom = min(int(y0 + max(dy, 0) + reach) + 1, picture.shape[0])
            right = min(int(x0 + max(dx, 0) + reach) + 1, picture.shape[1])
            for row in range(top, bottom):
                for column in range(left, right):
                    x, y = column + 0.5 - x0, row + 0.5 - y0
                    along = min(max((x * dx + y * dy) / (dx * dx + dy * dy + 1e-9), 0.0), 1.0)
                    away = np.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2)
                    covered = min(reach - away, 1.0) * darkness[end]
                    picture[row, column] = max(picture[row, column], covered)
        first += count
