"""A sketch as blocks: frames with their signs first, then wavy lines, then straight ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from semink.errors import UsageError
from semink.ink.box import Box
from semink.ink.trace import Points, Trace
from semink.layout.blocks import Block, BlockType, from_top_left
from semink.search.sketches.frames import Frame, find_frames
from semink.search.sketches.lines import (
    STEEPEST_RULE_DEGREES,
    is_wavy,
    may_be_shaky,
    rule_boxes,
    slope_if_straight,
    text_boxes,
)
from semink.search.sketches.signs import meaning_of

GRAMMAR = (
    "a wavy line is text; a rectangle with a diagonal is an image, with a triangle a graphic, "
    "with a cross a table; a straight line is a rule"
)
MOST_STROKES = 300
MOST_POINTS = 2000  # of one stroke, once it is evenly spaced

# Shares of the page's side.
SPACING = 0.002
LARGEST_DOT = 0.008
SHORTEST_RULE = 0.05
FARTHEST = 10.0  # from the page

INSIDE_SHARE = 0.7  # of a stroke's points: it belongs to the frame that holds this many
LEAST_SIGN_SHARE = 0.08  # of a frame's own points: a sign that was drawn without lifting the pen


@dataclass(frozen=True)
class Sketch:
    blocks: tuple[Block, ...]
    ignored: tuple[Box, ...] = ()  # where ink was not understood, measured like the blocks


def read_sketch(strokes: Sequence[Points], canvas: Box) -> Sketch:
    """`canvas` is the page that the strokes lie on, unless they include an outline of the page."""
    if len(strokes) > MOST_STROKES:
        raise UsageError(f"a sketch has {MOST_STROKES} strokes at most, not {len(strokes):,}")
    side = max(canvas.width, canvas.height)
    paths = [_even((points - canvas[:2]) / side) for points in strokes if len(points)]
    paths = [path for path in paths if np.ptp(path, axis=0).max() > LARGEST_DOT]
    waves = [path for path in paths if is_wavy(path) and not may_be_shaky(path)]
    paths = [path for path in paths if not is_wavy(path) or may_be_shaky(path)]
    frames = sorted(find_frames(paths), key=lambda frame: frame.box.area)
    framing = {stroke for frame in frames for stroke in frame.strokes}
    rest = [path for stroke, path in enumerate(paths) if stroke not in framing]
    waves += [path for path in rest if is_wavy(path)]
    loose = [path for path in rest if not is_wavy(path)]
    page = Box(0, 0, canvas.width / side, canvas.height / side)
    if frames and _is_page_outline(frames, waves, loose):
        page = frames.pop().box

    found: list[tuple[BlockType | None, Box]] = []
    for frame in frames:
        kind = _meaning(frame, [paths[stroke] for stroke in frame.strokes], loose, waves)
        found.append((kind, frame.box))
        loose = [path for path in loose if not _holds(frame, path)]
        waves = [path for path in waves if not _holds(frame, path)]
    found += _rules(loose)
    walls = [box for kind, box in found if kind]
    found += [(BlockType.TEXT, box) for box in text_boxes(list(map(Box.around, waves)), walls)]
    blocks = [Block.on_page(kind, box, page) for kind, box in found if kind]
    ignored = [box for kind, box in found if not kind]
    return Sketch(
        tuple(sorted(blocks, key=from_top_left)),
        tuple(Block.on_page(BlockType.TEXT, box, page).box for box in ignored),
    )


def _even(points: Points) -> Points:
    trace = Trace.of([np.clip(np.nan_to_num(points), -FARTHEST, FARTHEST)])
    spacing = max(SPACING, float(trace.step_lengths().sum()) / MOST_POINTS)
    return trace.resampled(spacing).smoothed().points


def _holds(frame: Frame, path: Points) -> bool:
    inside = (np.abs(frame.squared(path) - 0.5) <= 0.55).all(axis=1)
    return bool(inside.mean() >= INSIDE_SHARE)


def _is_page_outline(frames: list[Frame], waves: list[Points], loose: list[Points]) -> bool:
    """The largest frame is the page if it holds all else, and that is more than one sign."""
    *inner, outer = frames
    contents = [*(frame.corners for frame in inner), *waves, *loose]
    if not all(_holds(outer, path) for path in contents):
        return False
    if inner or (waves and loose):
        return True
    return len(text_boxes([Box.around(wave) for wave in waves], [])) > 1


def _meaning(
    frame: Frame, own: list[Points], loose: list[Points], waves: list[Points]
) -> BlockType | None:
    held = [path for path in loose if _holds(frame, path)]
    sign = [path for path in held if frame.off_outline(path).any()]
    for path in own:
        inner = path[frame.off_outline(path)]
        if len(inner) > max(LEAST_SIGN_SHARE * sum(map(len, own)), 2):
            sign.append(inner)
    if sign:
        return meaning_of([frame.squared(path) for path in sign])
    return BlockType.TEXT if any(_holds(frame, wave) for wave in waves) else None


def _rules(paths: list[Points]) -> list[tuple[BlockType | None, Box]]:
    pieces: dict[BlockType | None, list[Box]] = {BlockType.HLINE: [], BlockType.VLINE: [], None: []}
    for path in paths:
        pieces[_rule_type(path)].append(Box.around(path))
    return [
        (kind if max(box.width, box.height) >= SHORTEST_RULE else None, box)
        for kind, boxes in pieces.items()
        for box in rule_boxes(boxes)
    ]


def _rule_type(path: Points) -> BlockType | None:
    slope = slope_if_straight(path)
    if slope is None or STEEPEST_RULE_DEGREES < slope < 90 - STEEPEST_RULE_DEGREES:
        return None
    return BlockType.HLINE if slope <= STEEPEST_RULE_DEGREES else BlockType.VLINE
