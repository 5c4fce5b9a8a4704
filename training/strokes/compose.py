"""Training lines: real ones, and ones composed from one writer's real words and letters."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from semink.handwriting.alphabet import ALPHABET
from semink.ink.trace import Trace
from training.strokes import drawn
from training.strokes.glyphs import Glyphs
from training.strokes.letters import CutWord, Letter
from training.strokes.phrases import Phrases
from training.strokes.stitch import WIDEST_LEAD, accented, misfit, parts_of, stitched
from training.unipen import Sample

T = TypeVar("T")

KINDS = {
    "text": 0.22,
    "joined": 0.25,
    "word": 0.05,
    "accented": 0.04,
    "stitched": 0.28,
    "spelled": 0.07,
    "formula": 0.04,
    "letter": 0.05,
}
LEAST_ALPHABET = 20  # distinct small letters that a writer needs before words are stitched
TRIED_LETTERS = 3  # of which the one that best meets the letter before is taken
ACCENTS = (drawn.ACUTE,) * 2 + (drawn.DIAERESIS,) * 2
ACCENTS += (drawn.GRAVE, drawn.CIRCUMFLEX, drawn.TILDE, drawn.CEDILLA)


@dataclass
class Hand:
    """One writer's material."""

    texts: list[Sample] = field(default_factory=list)
    words: list[Sample] = field(default_factory=list)
    cut_words: list[CutWord] = field(default_factory=list)
    letters: dict[str, list[Letter]] = field(default_factory=lambda: defaultdict(list))


class Composer:
    def __init__(
        self,
        words: list[Sample],
        texts: list[Sample],
        cut_words: dict[str, list[CutWord]],
        rng: np.random.Generator,
    ):
        self.rng, self._glyphs, self._phrases = rng, Glyphs(rng), Phrases(rng)
        hands: dict[str, Hand] = defaultdict(Hand)
        for sample in texts:
            hands[sample.writer].texts.append(sample)
        for sample in words:
            if len(sample.text) > 1:
                hands[sample.writer].words.append(sample)
        for writer, cut in cut_words.items():
            hands[writer].cut_words = cut
            for letter in (letter for word in cut for letter in word):
                hands[writer].letters[letter.character].append(letter)
        self._hands = list(hands.values())
        self._shares = {
            "texts": _shares([sum(len(s.text) for s in hand.texts) for hand in self._hands]),
            "words": _shares([len(hand.words) for hand in self._hands]),
            "letters": _shares([_letter_count(hand) for hand in self._hands]),
        }
        self._sign_writer, self._gap, self._marks_late = "", 0.0, False

    def sample(self, kind: str | None = None) -> Sample:
        rng = self.rng
        self._sign_writer = self._pick(self._glyphs.writers)
        self._gap, self._marks_late = rng.uniform(0.03, 0.35), rng.random() < 0.4
        match kind or rng.choice(list(KINDS), p=list(KINDS.values())):
            case "text":
                return self._pick(self._hand("texts").texts)
            case "word":
                return self._pick(self._hand("words").words)
            case "joined":
                return self._joined(self._hand("words"))
            case "accented":
                hand = self._hand("letters")
                return self._line(self._some(lambda: self._with_accents(hand)), self._space(hand))
            case "stitched":
                return self._phrase(self._hand("letters"), capitals=False)
            case "spelled":
                return self._phrase(Hand(), capitals=rng.random() < 0.25)
            case "formula":
                terms = self._phrases.formula()
                return _side_by_side([self._word(term, Hand()) for term in terms], self._gaps(0.5))
            case _:
                return self._word(self._phrases.character(), Hand())

    def _pick(self, choices: Sequence[T]) -> T:
        return choices[self.rng.integers(len(choices))]

    def _some(self, make: Callable[[], Sample]) -> list[Sample]:
        return [make() for _ in range(self.rng.integers(1, 6))]

    def _hand(self, material: str) -> Hand:
        return self._hands[int(np.searchsorted(self._shares[material], self.rng.random()))]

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
        return self._line(placed)

    def _with_accents(self, hand: Hand) -> Sample:
        """A real word with accents at random, so that they are read and not guessed."""
        letters = []
        for letter in self._pick(hand.cut_words):
            mark = self._pick(ACCENTS)
            exists = unicodedata.normalize("NFC", letter.character + mark) in set(ALPHABET)
            takes = exists and self.rng.random() < 0.45
            letters.append(accented(letter, mark, self.rng) if takes else letter)
        text = "".join(letter.character for letter in letters)
        return Sample(text, stitched(letters, self._marks_late))

    def _phrase(self, hand: Hand, capitals: bool) -> Sample:
        language = self._phrases.language()
        words = self._some(lambda: self._word(self._phrases.word(language, capitals), hand))
        line = self._line(words, self._space(hand))
        slant = np.array([[1, 0], [-self.rng.normal(0.1, 0.15), 1]])
        return Sample(line.text, line.trace.moved_to(line.trace.points @ slant))

    def _space(self, hand: Hand) -> float:
        """The least gap between words: wider than this hand's gaps between letters."""
        leads = [letter.lead for letter in hand.letters.get("e", [])] or [self._gap]
        return 0.6 + 1.5 * float(np.clip(np.mean(leads), 0, WIDEST_LEAD))

    def _word(self, text: str, hand: Hand) -> Sample:
        letters: list[Letter] = []
        for plain, mark in map(parts_of, text):
            if own := hand.letters.get(plain):
                tried = [self._pick(own) for _ in range(TRIED_LETTERS)]
                letter = min(tried, key=lambda t: misfit(letters[-1], t) if letters else 0)
            else:
                gap = self.rng.normal(self._gap, 0.07)
                letter = self._glyphs.letter(plain, self._sign_writer, gap)
            letters.append(accented(letter, mark, self.rng) if mark else letter)
        return Sample(text, stitched(letters, self._marks_late))

    def _line(self, words: list[Sample], least_gap: float = 0.45) -> Sample:
        tokens = []
        for place, word in enumerate(words):
            if sign := self._phrases.sign_before(place):
                tokens.append(self._word(sign, Hand()))
            before, after = (
                [self._word(marks, Hand())] if marks else []
                for marks in self._phrases.punctuation()
            )
            near = self.rng.uniform(0.05, 0.5)
            tokens.append(_side_by_side([*before, word, *after], lambda _, gap=near: ("", gap)))
        return _side_by_side(tokens, self._gaps(least_gap))

    def _gaps(self, least: float) -> Callable[[str], tuple[str, float]]:
        usual = least + self.rng.exponential(0.55)

        def gap_after(text: str) -> tuple[str, float]:
            if text.endswith(("-", "/")) and text[-2:-1].isalnum():
                return "", 0.2
            return " ", usual * self.rng.uniform(0.7, 1.4)

        return gap_after


def _shares(amounts: list[int]) -> np.ndarray:
    """Cumulative chances. The root keeps a few prolific writers from drowning the rest."""
    weights = np.array(amounts, dtype=np.float64) ** 0.6
    return np.cumsum(weights / weights.sum())


def _letter_count(hand: Hand) -> int:
    enough = sum(letter.islower() for letter in hand.letters) >= LEAST_ALPHABET
    return sum(map(len, hand.letters.values())) if enough else 0


def _side_by_side(pieces: list[Sample], gap_after: Callable[[str], tuple[str, float]]) -> Sample:
    """`gap_after` gives what follows the text so far: in the label, and in x-heights."""
    text, right, moved = "", 0.0, []
    for piece in pieces:
        separator, gap = gap_after(text) if text else ("", 0.0)
        text += separator + piece.text
        moved.append(piece.trace.points - [piece.trace.points[:, 0].min() - right - gap, 0])
        right = moved[-1][:, 0].max()
    counts = np.concatenate([piece.trace.counts for piece in pieces])
    return Sample(text, Trace(np.concatenate(moved), counts))
