"""A reader's view of some ink: for each frame, the chance of each character."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from semink.compiled import compiled
from semink.handwriting.alphabet import ACCENTED
from semink.handwriting.symbols import BLANK, SPACE, SYMBOLS, Symbols, encode, plain, text_of

Chances = NDArray[np.float64]

LEAST_CHANCE = 1e-7  # no reader is so sure that the language may not overrule it
LINE_END_FRAMES = 6  # where a hyphen that breaks a word is looked for
UNMARKED_BREAK_CHANCE = 0.002  # that a word goes on in the next line without a hyphen

UNACCENTED = encode(plain(ACCENTED))  # the symbol of each accented letter

_HYPHEN = SYMBOLS.index("-")
_LETTERS = slice(SYMBOLS.index("a"), SYMBOLS.index("z") + 1)
_NO_FIT_NATS = -1e4


class Folding:
    """Maps a model's classes onto the decoder's symbols. Class 0 is the blank."""

    def __init__(self, characters: Sequence[str]):
        """`characters` holds one for each class after the blank, "" where there is no match."""
        symbols = [" " if character == " " else plain(character) for character in characters]
        known = [n for n, symbol in enumerate(symbols) if len(symbol) == 1 and symbol in SYMBOLS]
        self._classes = np.array([0, *(number + 1 for number in known)])
        # A column for each symbol, for each letter as a capital, and for each accented letter.
        self._sums = np.zeros((len(known) + 1, len(SYMBOLS) + _LETTERS.stop + len(ACCENTED)))
        self._sums[0, BLANK] = 1
        for row, number in zip(self._sums[1:], known, strict=True):
            character, symbol = characters[number], SYMBOLS.index(symbols[number])
            row[symbol] = 1
            if character.isupper() and symbol < _LETTERS.stop:
                row[len(SYMBOLS) + symbol] = 1
            if character.lower() in ACCENTED:
                row[len(SYMBOLS) + _LETTERS.stop + ACCENTED.index(character.lower())] = 1

    def __call__(self, chances: NDArray[np.floating]) -> Posteriors:
        sums = chances[:, self._classes] @ self._sums
        either, capital, accented = np.split(sums, np.cumsum([len(SYMBOLS), _LETTERS.stop]), axis=1)
        either = either + LEAST_CHANCE
        capitals = np.zeros_like(either)
        capitals[:, : _LETTERS.stop] = (capital + LEAST_CHANCE / 2) / either[:, : _LETTERS.stop]
        lines = np.zeros(len(chances), dtype=np.intp)
        return Posteriors(either, capitals, lines, accented / either[:, UNACCENTED])


@dataclass(frozen=True)
class Posteriors:
    chances: Chances  # (frames, symbols)
    capitals: Chances  # (frames, symbols): given that letter, the chance that it is a capital
    lines: NDArray[np.intp]  # the line of the note that each frame is in
    accents: Chances | None = None  # (frames, ACCENTED): given its letter, the chance of each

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
        accents = np.zeros((len(numbers), len(ACCENTED)))
        for line, start in zip(lines, np.searchsorted(numbers, range(len(lines))), strict=True):
            if line.accents is not None:
                accents[start : start + len(line.accents)] = line.accents
        return cls(np.vstack(blocks), np.vstack(capitals)[:-1], numbers, accents)

    def best_path(self) -> str:
        """The likeliest symbol of each frame: the text as the reader sees it, with no language."""
        path = self.chances.argmax(axis=1).astype(np.uint8)
        return " ".join(text_of(path[(path != BLANK) & (path != np.roll(path, 1))]).split())

    def score(self, text: str) -> float:
        """How well the ink fits a text in the decoder's alphabet, in nats."""
        return _forward(self.chances, with_blanks(text), np.zeros(2 * len(text) + 1))

    def frames_of(self, text: str) -> NDArray[np.intp]:
        """For each character of the text, the frame that shows it best."""
        frames = np.zeros(len(text), dtype=np.intp)
        steps = np.zeros((len(self.chances), 2 * len(text) + 1), dtype=np.uint8)
        _align(self.chances, with_blanks(text), np.zeros(steps.shape[1]), steps, frames)
        return frames


def with_blanks(text: str) -> Symbols:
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
