"""Training lines composed from one writer's real words and letters."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
import wordfreq

from semink.ink.trace import Trace
from training.unipen import Sample

T = TypeVar("T")

SHORT_LETTERS = set("acemnorsuvwx")
ON_THE_BASELINE = SHORT_LETTERS | set("bdhiklt")
SYMBOL_SPANS = {  # top and bottom, in x-heights below the baseline
    **dict.fromkeys("0123456789?!#%&$", (-1.7, 0.0)),
    **dict.fromkeys("()[]/", (-1.8, 0.4)),
    **dict.fromkeys("+=<>", (-1.1, -0.2)),
}
KINDS = {"text": 0.30, "joined": 0.46, "word": 0.08, "spelled": 0.10, "letter": 0.06}
LEAST_ALPHABET = 20  # distinct small letters that a writer needs before words are spelled


@dataclass
class Hand:
    """One writer's material. Letters stand on y = 0 and are measured in x-heights."""

    texts: list[Sample] = field(default_factory=list)
    words: list[Sample] = field(default_factory=list)
    letters: dict[str, list[Trace]] = field(default_factory=lambda: defaultdict(list))


class Composer:
    def __init__(self, words: list[Sample], texts: list[Sample], rng: np.random.Generator):
        self.rng = rng
        self.singles: dict[str, list[Trace]] = defaultdict(list)
        hands: dict[str, Hand] = defaultdict(Hand)
        for sample in texts:
            hands[sample.writer].texts.append(sample)
        for sample in words:
            if len(sample.text) == 1:
                self.singles[sample.text].append(sample.trace)
                continue
            hands[sample.writer].words.append(sample)
            for letter, trace in _printed_letters(sample):
                hands[sample.writer].letters[letter].append(trace)
        self.hands = list(hands.values())
        self.vocabulary = [w for w in wordfreq.top_n_list("en", 40_000) if w.isascii()]
        self.shares = {
            "texts": _shares([sum(len(s.text) for s in hand.texts) for hand in self.hands]),
            "words": _shares([len(hand.words) for hand in self.hands]),
            "letters": _shares([_letter_count(hand) for hand in self.hands]),
        }

    def sample(self) -> Sample:
        match self.rng.choice(list(KINDS), p=list(KINDS.values())):
            case "text":
                return self._pick(self._hand("texts").texts)
            case "word":
                return self._pick(self._hand("words").words)
            case "joined":
                return self._joined(self._hand("words"))
            case "spelled":
                return self._spelled(self._hand("letters"))
            case _:
                return self._letter()

    def _pick(self, choices: list[T]) -> T:
        return choices[self.rng.integers(len(choices))]

    def _hand(self, material: str) -> Hand:
        return self.hands[int(np.searchsorted(self.shares[material], self.rng.random()))]

    def _letter(self) -> Sample:
        letters = self.singles if self.rng.random() < 0.5 else self._hand("letters").letters
        letter = self._pick(list(letters))
        return Sample(letter, self._pick(letters[letter]))

    def _joined(self, hand: Hand) -> Sample:
        words = [self._pick(hand.words) for _ in range(self.rng.integers(2, 6))]
        heights = [2.4 * float(np.std(word.trace.points[:, 1])) + 1e-6 for word in words]
        usual = float(np.median(heights))
        placed = []
        for word, height in zip(words, heights, strict=True):
            # Words were written apart, often at different sizes: pull them towards one size.
            points = word.trace.points - [0, np.median(word.trace.points[:, 1])]
            points = points / (usual**0.5 * height**0.5) - [0, self.rng.normal(0.5, 0.08)]
            placed.append(Sample(word.text, word.trace.moved_to(points)))
        return self._line(placed, least_gap=0.45)

    def _spelled(self, hand: Hand) -> Sample:
        words: list[Sample] = []
        gap = self.rng.uniform(0.0, 0.35)
        for _ in range(self.rng.integers(1, 6)):
            text = "".join(c for c in self._invented_word() if c in hand.letters or c.isdigit())
            letters = [
                self._pick(hand.letters[c]) if c in hand.letters else self._symbol(c) for c in text
            ]
            if letters:
                gaps = self.rng.normal(gap, 0.08, len(letters)).tolist()
                words.append(Sample(text, _side_by_side(letters, gaps)))
        return self._line(words, least_gap=0.55 + 1.5 * gap) if words else self._letter()

    def _invented_word(self) -> str:
        word = self.vocabulary[int(len(self.vocabulary) ** self.rng.random() ** 0.7) - 1]
        chance = self.rng.random()
        if chance < 0.06:
            return str(self.rng.integers(10 ** self.rng.integers(1, 5)))
        return word.upper()[:4] if chance < 0.14 else word.title() if chance < 0.35 else word

    def _line(self, words: list[Sample], least_gap: float) -> Sample:
        gap = least_gap + self.rng.exponential(0.55)
        text, pieces, gaps = "", [], []
        for word in words:
            before, after = self._punctuation()
            tight = text.endswith(("-", "/"))
            text += ("" if tight or not text else " ") + before + word.text + after
            parts = [*map(self._symbol, before), word.trace, *map(self._symbol, after)]
            pieces += parts
            gaps.append(0.2 if tight else gap * self.rng.uniform(0.7, 1.4))
            gaps += self.rng.uniform(0.05, 0.5, len(parts) - 1).tolist()
        return Sample(text, _side_by_side(pieces, gaps))

    def _punctuation(self) -> tuple[str, str]:
        if self.rng.random() > 0.16:
            return "", ""
        marks = [("", c) for c in "....,,,,--???!:/"] + [("(", ")"), ("#", ""), ("", "??")]
        return self._pick(marks)

    def _symbol(self, symbol: str) -> Trace:
        """Small marks are drawn; larger ones are borrowed from any writer."""
        drawn = {
            ".": [[(0, -0.05), (0.04, 0)]],
            ",": [[(0.15, -0.15), (0.13, 0.15), (0, 0.4)]],
            "-": [[(0, -0.5), (0.6, -0.53)]],
            ":": [[(0.05, -0.8), (0.08, -0.76)], [(0, -0.1), (0.03, -0.06)]],
        }
        if symbol in drawn:
            trace = Trace.of([np.array(stroke, dtype=np.float64) for stroke in drawn[symbol]])
            return trace.moved_to(trace.points + self.rng.normal(0, 0.04, trace.points.shape))
        trace = self._pick(self.singles[symbol])
        top, bottom = SYMBOL_SPANS[symbol]
        points = trace.points - trace.points.min(axis=0)
        scale = (bottom - top) * self.rng.uniform(0.85, 1.2) / (points.max() or 1)
        return trace.moved_to(points * scale + [0, top])


def _shares(amounts: list[int]) -> np.ndarray:
    """Cumulative chances. The root keeps a few prolific writers from drowning the rest."""
    weights = np.array(amounts, dtype=np.float64) ** 0.6
    return np.cumsum(weights / weights.sum())


def _letter_count(hand: Hand) -> int:
    enough = sum(letter.islower() for letter in hand.letters) >= LEAST_ALPHABET
    return sum(map(len, hand.letters.values())) if enough else 0


def _side_by_side(pieces: list[Trace], gaps: list[float]) -> Trace:
    right, moved = 0.0, []
    for piece, gap in zip(pieces, gaps, strict=True):
        moved.append(piece.points - [piece.points[:, 0].min() - right - gap, 0])
        right = moved[-1][:, 0].max()
    return Trace(np.concatenate(moved), np.concatenate([piece.counts for piece in pieces]))


def _printed_letters(word: Sample) -> list[tuple[str, Trace]]:
    """The word's letters, if it falls into exactly as many separate pieces as it has letters."""
    if len(word.trace.counts) < len(word.text) or not SHORT_LETTERS & set(word.text):
        return []
    pieces: list[list[np.ndarray]] = []
    right = -np.inf
    for stroke in sorted(word.trace.strokes(), key=lambda stroke: stroke[:, 0].min()):
        if (stroke[:, 0].min() + stroke[:, 0].mean()) / 2 > right:
            pieces.append([])
        pieces[-1].append(stroke)
        right = max(right, stroke[:, 0].max())
    if len(pieces) != len(word.text):
        return []
    letters = [(c, Trace.of(piece)) for c, piece in zip(word.text, pieces, strict=True)]
    heights = np.array([np.ptp(trace.points[:, 1]) for _, trace in letters])
    x_height = np.median(heights[[c in SHORT_LETTERS for c in word.text]])
    baseline = np.median([t.points[:, 1].max() for c, t in letters if c in ON_THE_BASELINE])
    if heights.min() <= 0.55 * x_height:  # a stray dot was counted as a letter
        return []
    return [(c, t.moved_to((t.points - [0, baseline]) / x_height)) for c, t in letters]
