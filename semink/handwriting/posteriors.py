"""A reader's view of some ink: for each frame, the chance of each character."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from semink.handwriting.compiled import compiled
from semink.handwriting.symbols import BLANK, SPACE, SYMBOLS, Symbols, encode

Chances = NDArray[np.float64]

LEAST_CHANCE = 1e-7  # no reader is so sure that the language may not overrule it
LINE_END_FRAMES = 6  # where a hyphen that breaks a word is looked for
UNMARKED_BREAK_CHANCE = 0.002  # that a word goes on in the next line without a hyphen

_HYPHEN = SYMBOLS.index("-")
_LETTERS = slice(SYMBOLS.index("a"), SYMBOLS.index("z") + 1)
_NO_FIT_NATS = -1e4


class Folding:
    """Maps a model's classes onto the decoder's symbols. Class 0 is the blank."""

    def __init__(self, characters: Sequence[str]):
        """`characters` holds one for each class after the blank, "" where there is no match."""
        self._classes = np.array(
            [(0, BLANK, False)]
            + [
                (number, SYMBOLS.index(character.lower()), character.isupper())
                for number, character in enumerate(characters, 1)
                if character and character.lower() in SYMBOLS
            ]
        )

    def __call__(self, chances: NDArray[np.floating]) -> Posteriors:
        numbers, symbols, is_capital = self._classes.T
        shape = len(chances), len(SYMBOLS)
        cells = (np.arange(len(chances))[:, None] * len(SYMBOLS) + symbols).ravel()
        either, capital = (
            np.bincount(cells, share.ravel(), math.prod(shape))
            .reshape(shape)
            .astype(np.float64, copy=False)
            for share in (chances[:, numbers], chances[:, numbers] * is_capital)
        )
        capitals = (capital + LEAST_CHANCE / 2) / (either + LEAST_CHANCE)
        return Posteriors(either + LEAST_CHANCE, capitals, np.zeros(len(chances), dtype=np.intp))


@dataclass(frozen=True)
class Posteriors:
    chances: Chances  # (frames, symbols)
    capitals: Chances  # (frames, symbols): given that letter, the chance that it is a capital
    lines: NDArray[np.intp]  # the line of the note that each frame is in

    @classmethod
    def of_lines(cls, lines: Sequence[Posteriors]) -> Posteriors:
        """The lines of a note as one, so that words and word pairs carry over a line's end."""
        if len(lines) == 1:
            return lines[0]
        blocks = []
        for line in lines[:-1]:
            block = np.vstack([line.chances, np.full(len(SYMBOLS), LEAST_CHANCE)])
            ending = block[-LINE_END_FRAMES:]
            after_letters = np.cumsum(ending[::-1, _LETTERS].sum(axis=1))[::-1] < 0.5
            hyphen = ending[:, _HYPHEN] * after_letters
            ending[:, BLANK] += hyphen
            block[-1, [SPACE, BLANK]] = 1 - hyphen.max(), hyphen.max()
            block[-1, [SPACE, BLANK]] += UNMARKED_BREAK_CHANCE
            blocks.append(block)
        blocks.append(lines[-1].chances)
        capitals = [np.vstack([line.capitals, np.full(len(SYMBOLS), 0.5)]) for line in lines]
        numbers = np.repeat(np.arange(len(lines)), [len(block) for block in blocks])
        return cls(np.vstack(blocks), np.vstack(capitals)[:-1], numbers)

    def score(self, text: str) -> float:
        """How well the ink fits a text in the decoder's alphabet, in nats."""
        return _forward(self.chances, _with_blanks(text), np.zeros(2 * len(text) + 1))

    def frames_of(self, text: str) -> NDArray[np.intp]:
        """For each character of the text, the frame that shows it best."""
        frames = np.zeros(len(text), dtype=np.intp)
        steps = np.zeros((len(self.chances), 2 * len(text) + 1), dtype=np.uint8)
        _align(self.chances, _with_blanks(text), np.zeros(steps.shape[1]), steps, frames)
        return frames


def _with_blanks(text: str) -> Symbols:
    labels = np.zeros(2 * len(text) + 1, dtype=np.uint8)
    labels[1::2] = encode(text)
    return labels


@compiled
def _forward(chances: Chances, labels: Symbols, paths: Chances) -> float:
    paths[0], score = 1.0, 0.0
    for frame in range(len(chances)):
        total = 0.0
        for place in range(len(labels) - 1, -1, -1):
            arriving = paths[place] + (paths[place - 1] if place else 0.0)
            if place > 1 and labels[place] != labels[place - 2]:
                arriving += paths[place - 2]
            paths[place] = arriving * chances[frame, labels[place]]
            total += paths[place]
        for place in range(len(labels)):
            paths[place] = paths[place] / total if paths[place] > 1e-200 else 0.0
        score += math.log(total)
    ending = paths[-1] + (paths[-2] if len(labels) > 1 else 0.0)
    return score + math.log(ending) if ending else _NO_FIT_NATS


@compiled
def _align(
    chances: Chances,
    labels: Symbols,
    paths: Chances,
    steps: NDArray[np.uint8],
    frames: NDArray[np.intp],
) -> None:
    paths[0] = 1.0
    for frame in range(len(chances)):
        top = 0.0
        for place in range(len(labels) - 1, -1, -1):
            step = 1 if place and paths[place - 1] > paths[place] else 0
            skips = place > 1 and labels[place] != labels[place - 2]
            step = 2 if skips and paths[place - 2] > paths[place - step] else step
            steps[frame, place] = step
            paths[place] = paths[place - step] * chances[frame, labels[place]]
            top = max(top, paths[place])
        for place in range(len(labels)):
            paths[place] = paths[place] / top if paths[place] > 1e-200 else 0.0
    place = len(labels) - (2 if len(labels) > 1 and paths[-2] > paths[-1] else 1)
    last_place = -1
    for frame in range(len(chances) - 1, -1, -1):
        if place % 2:
            shown = chances[:, labels[place]]
            if place != last_place or shown[frame] > shown[frames[place // 2]]:
                frames[place // 2] = frame
        last_place, place = place, place - steps[frame, place]
