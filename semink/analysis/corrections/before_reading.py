"""Corrections applied unasked, before a note is read. Only the surest count."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from semink.analysis.corrections.detector import Correction
from semink.analysis.corrections.finding import CorrectedInk, find_corrections
from semink.analysis.corrections.line_editor import LineEditor
from semink.analysis.corrections.reflow import set_for_reading
from semink.ink.lines import TextLine
from semink.ink.trace import Points

# In x-heights.
NARROWEST_WORD = 1.3
NEIGHBOUR_REACH = 3.0  # from a caret to the writing on each side

COVERED_SHARE = 0.5  # of a deletion's width that has earlier writing under it


def corrected_lines(lines: Sequence[TextLine]) -> list[list[Points]]:
    """The note's lines for the recogniser: struck words left out, added words in their place."""
    if len(lines) > 1 and any(line.corrections for line in lines):
        marked = [TextLine((*line.shapes, *line.corrections), line.angle) for line in lines]
        findings = find_corrections(marked)
        if sure := [one for one in findings.corrections if _is_beyond_doubt(findings, one)]:
            editor = LineEditor(replace(findings, corrections=sure, doubts=[]))
            editor.apply(sure)
            return [set_for_reading(chunks) for chunks in editor.rows.values() if chunks]
    return [line.levelled() for line in lines if not line.is_void]


def _is_beyond_doubt(findings: CorrectedInk, one: Correction) -> bool:
    """Margin notes are full of arrows, brackets and formulas, which the other marks resemble."""
    ink, (x0, x1) = findings.ink, one.span
    earlier = [
        ink.boxes[stroke]
        for stroke in one.row.strokes
        if stroke < min(one.marks) and stroke not in findings.layout.loose
    ]
    if one.action in ("delete", "replace"):
        covered = sum(max(min(box.x1, x1) - max(box.x0, x0), 0) for box in earlier)
        return x1 - x0 > NARROWEST_WORD and covered > COVERED_SHARE * (x1 - x0)
    if one.action != "insert" or not one.late or min(one.added) < min(one.marks):
        return False
    added = ink.box(one.added)
    return (
        added.centre[1] < one.row.axis(x0)
        and added.width > NARROWEST_WORD / 2
        and any(box.x0 < x0 < box.x1 + NEIGHBOUR_REACH for box in earlier)
        and any(box.x0 - NEIGHBOUR_REACH < x0 < box.x1 for box in earlier)
    )
