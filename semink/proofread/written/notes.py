"""Corrections applied unasked, before a note is read. Only the surest kinds count."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from semink.ink.lines import TextLine
from semink.ink.trace import Points
from semink.proofread.written.corrections import find_corrections
from semink.proofread.written.galley import Galley
from semink.proofread.written.reflow import set_for_reading

# Margin notes are full of arrows, brackets and formulas, which the other marks resemble.
SURE_ACTIONS = ("delete", "replace", "insert")


def corrected_lines(lines: Sequence[TextLine]) -> list[list[Points]]:
    """The note's lines for the recogniser: struck words left out, added words in their place."""
    if sum(len(line.shapes) for line in lines) > 1:
        findings = find_corrections(lines)
        sure = [one for one in findings.corrections if one.action in SURE_ACTIONS]
        if sure:
            galley = Galley(replace(findings, corrections=sure, doubts=[]))
            galley.apply(sure)
            return [set_for_reading(chunks) for chunks in galley.rows.values() if chunks]
    return [line.levelled() for line in lines]
