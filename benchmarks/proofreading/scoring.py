"""Compare what semink made of a composed page with what was meant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.proofreading import print_pages, written_pages
from semink.formats.document import Document
from semink.ink.box import Box
from semink.ink.trace import Points
from semink.proofread.printed.proof import Proof
from semink.proofread.written.document import Tidied

KEPT_SHARE = 0.75  # of a part's ink that must stay, or go
LEAST_SPACE = 0.6  # of the page's space between words


@dataclass(frozen=True)
class Verdict:
    kind: str
    found: bool  # on print: action and place. In handwriting: the action.
    right: bool  # on print: the new text too. In handwriting: applied to the right strokes.


def judge_print(meant: list[print_pages.Meant], proof: Proof) -> tuple[list[Verdict], int]:
    """The verdicts, and the number of edits that nobody meant. Case is ignored in new text."""
    edits, verdicts = list(proof.edits), []
    for one in meant:
        same = [e for e in edits if (e.action, e.old, e.after) == (one.action, one.old, one.after)]
        is_right = bool(same) and same[0].new.lower() == one.new.lower()
        verdicts.append(Verdict(one.kind, bool(same), is_right))
        if same:
            edits.remove(same[0])
    return verdicts, len(edits)


def judge_written(
    composer: written_pages.WrittenComposer, document: Document, tidied: Tidied
) -> tuple[list[Verdict], int]:
    """Judges the reflowed ink itself, in which every stroke still carries its number."""
    strokes = document.pages[0].strokes
    shown = {id(ink): stroke for ink, stroke in zip(composer.ink, strokes, strict=True)}
    fates = {part: _fate(composer, document, tidied, part) for part in composer.parts}
    order = sorted((p for p in fates if fates[p].kept > 0.5), key=lambda part: fates[part].rank)
    least_space = LEAST_SPACE * composer.space * np.ptp(strokes[0].points) / np.ptp(composer.ink[0])
    edits, verdicts = list(tidied.edits), []
    for one in composer.meant:
        box = Box.union(shown[id(ink)].box for ink in one.mark)
        same = [
            edit
            for edit in edits
            if edit.action == one.action and any(not box.distance_to(b) for b in edit.boxes)
        ]
        start = order.index(one.sequence[0]) if one.sequence[0] in order else len(order)
        is_right = (
            order[start : start + len(one.sequence)] == one.sequence
            and all(fates[part].kept > KEPT_SHARE for part in one.sequence)
            and all(fates[part].kept < 1 - KEPT_SHARE for part in one.gone)
            and all(
                _is_apart(fates[order[order.index(part) - 1]], fates[part], least_space) == is_space
                for part, is_space in one.joints.items()
            )
        )
        verdicts.append(Verdict(one.kind, bool(same), bool(same) and is_right))
        if same:
            edits.remove(same[0])
    return verdicts, len(edits)


@dataclass(frozen=True)
class _Fate:
    kept: float  # the share of its ink
    rank: float  # in the order of the reflowed ink
    points: Points


def _fate(
    composer: written_pages.WrittenComposer,
    document: Document,
    tidied: Tidied,
    part: written_pages.Part,
) -> _Fate:
    own = {id(ink) for ink in part.strokes}
    total = sum(((part.x0 <= ink[:, 0]) & (ink[:, 0] <= part.x1)).sum() for ink in part.strokes)
    ranks: list[int] = []
    points = [np.empty((0, 2))]
    for rank, (number, first, moved) in enumerate(_origins(document, tidied)):
        if id(composer.ink[number]) in own:
            x = composer.ink[number][first : first + len(moved), 0]
            points.append(moved[(part.x0 <= x) & (x <= part.x1)])
            ranks += [rank] * len(points[-1])
    rank = float(np.median(ranks)) + part.x0 / 1000 if ranks else 0.0
    return _Fate(len(ranks) / max(total, 1), rank, np.concatenate(points))


def _origins(document: Document, tidied: Tidied) -> Iterator[tuple[int, int, Points]]:
    """For each reflowed stroke: which stroke it comes from, and from which of its points on."""
    for stroke in tidied.document.pages[0].strokes:
        number = int(stroke.author or 0)
        source, first = document.pages[0].strokes[number].points, 0
        if len(source) > len(stroke.points):
            reaches = (
                source[len(stroke.points) - 1 :] - source[: len(source) - len(stroke.points) + 1]
            )
            first = int(
                np.abs(reaches - (stroke.points[-1] - stroke.points[0])).sum(axis=1).argmin()
            )
        yield number, first, stroke.points


def _is_apart(left: _Fate, right: _Fate, least_space: float) -> bool:
    one, other = Box.around(left.points), Box.around(right.points)
    if other.x1 < one.x0:  # the row has wrapped
        return True
    x, y = np.moveaxis(left.points[:, None] - right.points, 2, 0)
    return bool(np.hypot(x, y / 2).min() > least_space)
