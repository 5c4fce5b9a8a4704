"""Pages of versions 3 and 5: layers of strokes of points, all in four-byte fields."""

from __future__ import annotations

import struct

import numpy as np

from semink.formats.remarkable.screen import Screen, strokes_of

HEADER_BYTES = 43

_COUNT = struct.Struct("<I")
_STROKE = {3: struct.Struct("<II8xI"), 5: struct.Struct("<II12xI")}  # tool, colour, points
_POINT_FIELDS = 6  # x, y, speed, direction, width, pressure


def read_lines(data: bytes, version: int) -> Screen:
    screen = Screen(version)
    try:
        _read_layers(data, screen)
    except (struct.error, ValueError):
        screen.faults.append("it is cut short or damaged, and the rest of its ink is left out")
    return screen


def _read_layers(data: bytes, screen: Screen) -> None:
    header = _STROKE[screen.version]
    (layer_count,) = _COUNT.unpack_from(data, HEADER_BYTES)
    offset = HEADER_BYTES + _COUNT.size
    for _ in range(layer_count):
        (stroke_count,) = _COUNT.unpack_from(data, offset)
        offset += _COUNT.size
        if stroke_count:
            screen.layers.append([])
        for _ in range(stroke_count):
            tool, color, count = header.unpack_from(data, offset)
            fields = np.frombuffer(data, "<f4", count * _POINT_FIELDS, offset + header.size)
            offset += header.size + fields.nbytes
            table = fields.reshape(-1, _POINT_FIELDS)
            screen.layers[-1] += strokes_of(tool, color, table[:, :2].astype(float), table[:, 4])
