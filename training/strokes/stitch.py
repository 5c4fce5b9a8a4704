"""Set letters side by side as a word: joined where the writer joins them, and with accents."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from semink.ink.trace import Points, Trace
from training.strokes import drawn
from training.strokes.letters import Letter

NARROWEST_LEAD, WIDEST_LEAD = -0.25, 0.45  # x-heights; other neighbours need other room
BLENDED_POINTS = 8  # at a letter's start, which bend to meet the ligature before it


def parts_of(character: str) -> tuple[str, str]:
    """The plain letter, and its combining accent or ""."""
    decomposed = unicodedata.normalize("NFD", character)
    return (decomposed[0], decomposed[1:]) if character.isalpha() else (character, "")


def accented(letter: Letter, mark: str, rng: np.random.Generator) -> Letter:
    strokes = drawn.accent(mark, np.concatenate(letter.body), rng)
    character = unicodedata.normalize("NFC", letter.character + mark)
    return replace(letter, character=character, marks=strokes)  # an i loses its dot


def misfit(before: Letter, letter: Letter) -> float:
    """How unlike a real word these two would look together, in x-heights."""
    if before.joined_after and letter.joined_before:
        return abs(float(before.body[-1][-1, 1] - letter.body[0][0, 1]))
    return 0.3 if before.joined_after == letter.joined_before else 0.8


def stitched(letters: Sequence[Letter], marks_late: bool) -> Trace:
    """Dots, bars and accents follow at the next pen lift, or at the word's end."""
    strokes: list[Points] = []
    waiting: list[Points] = []
    right, is_open = 0.0, False
    for letter in letters:
        joins = is_open and letter.joined_before
        shift = right + min(max(letter.lead, NARROWEST_LEAD), WIDEST_LEAD)
        if joins:
            shift = strokes[-1][-1, 0] + 0.05 - letter.body[0][0, 0]
        body = [stroke + np.array([shift, 0]) for stroke in letter.body]
        right = max(stroke[:, 0].max() for stroke in body)
        if joins:
            first = body.pop(0)
            blend = np.clip(1 - np.arange(len(first)) / BLENDED_POINTS, 0, 1)
            first[:, 1] += blend * (strokes[-1][-1, 1] - first[0, 1])
            strokes[-1] = np.vstack([strokes[-1], first])
        elif not marks_late:
            strokes, waiting = strokes + waiting, []
        strokes += body
        waiting += [mark + np.array([shift, 0]) for mark in letter.marks]
        is_open = letter.joined_after
    return Trace.of(strokes + waiting)
