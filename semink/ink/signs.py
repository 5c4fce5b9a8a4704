"""Signs that tell a formula from words, by their geometry alone."""

from __future__ import annotations

from semink.ink.box import Box
from semink.ink.lines import TextLine
from semink.ink.shapes import is_rule, turned

SIGN_HEIGHTS = 5.0  # a line with one sign for each such stretch is thick with them
SIGN_LENGTH_HEIGHTS = 0.2


def sign_density(line: TextLine) -> float:
    """From 0 to 1: how thickly it is set with equals signs and fraction bars."""
    boxes = [Box.around(turned(shape.path, line.angle)) for shape in line.shapes]
    bars = [
        box
        for box, shape in zip(boxes, line.shapes, strict=True)
        if box.width > max(SIGN_LENGTH_HEIGHTS * line.height, 2 * box.height)
        and is_rule(shape, line.angle)
    ]
    signs = 0
    for bar in bars:
        stacked = [
            b for b in boxes if b is not bar and b.x_overlap(bar) > min(b.width, bar.width) / 2
        ]
        is_free = all(box.y_overlap(bar) < 0 for box in stacked) or all(b in bars for b in stacked)
        signs += is_free and any(box.centre[1] > bar.centre[1] for box in stacked)
    return min(signs * SIGN_HEIGHTS * line.height / max(Box.union(boxes).width, line.height), 1)
