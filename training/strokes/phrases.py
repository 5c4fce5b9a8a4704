"""Texts for composed lines: words of every language, with what people put around them."""

# ruff: noqa: RUF001 (the Greek letters and signs are meant)

from __future__ import annotations

import numpy as np
import wordfreq

from semink.handwriting.alphabet import ALPHABET, ASCII, CIRCLED, GREEK, SUBSCRIPTS, SUPERSCRIPTS
from semink.text.languages import LANGUAGES

VOCABULARY_WORDS = 40_000
ENGLISH_SHARE = 0.4
ACCENTED_SHARE = 0.22  # of words, drawn from those with accents so that the rare ones are seen
OPENINGS = [*"→→→→→↳↳↳↳⇒⇒⇒---•••*★✓##", *CIRCLED[:4], "1.", "2.", "3)", "a)"]
LINKS = [*"→→→→⇒⇒⇒===++&&/←↔⇔≈≠≤≥<>±×↑↓✓~##", "-"]
OPERATORS = [*"====++--<>≤≥≈≠±×∈⊂→⇒⇔|/*"]
PUNCTUATION = [("", mark) for mark in "....,,,,--???!::/;"]
PUNCTUATION += [("(", ")"), ("(", ")"), ("#", ""), ("", "??"), ('"', '"'), ("[", "]"), ("¿", "?")]


class Phrases:
    def __init__(self, rng: np.random.Generator):
        self.rng = rng
        letters = set(ALPHABET) - set(GREEK)
        self._words = {
            code: [
                word
                for word in wordfreq.top_n_list(code, VOCABULARY_WORDS)
                if letters.issuperset(word) and word.replace("'", "").isalpha()
            ]
            for code in LANGUAGES
        }
        # wordfreq folds ß into ss.
        self._words["de"] = [
            word.replace("ss", "ß") if rng.random() < 0.35 else word for word in self._words["de"]
        ]
        self._accented = {
            code: [word for word in words if not word.isascii()]
            for code, words in self._words.items()
        }

    def language(self) -> str:
        return "en" if self.rng.random() < ENGLISH_SHARE else self._pick(list(LANGUAGES)[1:])

    def word(self, language: str, capitals: bool = False) -> str:
        rng = self.rng
        accented = language != "en" and rng.random() < ACCENTED_SHARE
        words = (self._accented if accented else self._words)[language]
        word = words[int(len(words) ** rng.random() ** 0.55) - 1]
        chance = rng.random()
        if capitals:
            return word.upper()
        if chance < 0.04:
            return self._number()
        if chance < 0.09:
            return word.upper()[:4] + (self._pick("12348") if chance < 0.05 else "")
        return word.capitalize() if chance < 0.3 else word

    def punctuation(self) -> tuple[str, str]:
        """What stands before and after a word; mostly nothing."""
        if self.rng.random() > 0.16:
            return "", ""
        return PUNCTUATION[self.rng.integers(len(PUNCTUATION))]

    def sign_before(self, place: int) -> str:
        """What stands alone before the word at this place in a line; mostly nothing."""
        chance = self.rng.random()
        if place == 0:
            return self._pick(OPENINGS) if chance < 0.16 else ""
        return self._pick(LINKS) if chance < 0.045 else self._term() if chance < 0.06 else ""

    def formula(self) -> list[str]:
        terms = [self._term()]
        for _ in range(self.rng.integers(1, 4)):
            terms += [self._pick(OPERATORS), self._term()]
        return terms

    def character(self) -> str:
        plain = ASCII[1:] + CIRCLED + "????!!!→→⇒↳✓✓★★≈≠∞" + GREEK
        return self._pick([c for c in plain if c not in ".,'\"-_`:;"])

    def _number(self) -> str:
        number = str(self.rng.integers(10 ** self.rng.integers(1, 5)))
        endings = ["%", f".{self.rng.integers(10)}", "€", "°", "k", "B", "x"]
        return number + (self._pick(endings) if self.rng.random() < 0.3 else "")

    def _term(self) -> str:
        rng = self.rng
        name = self._pick(GREEK + "∞" if rng.random() < 0.4 else "abcdfgknptuvwxxxyyzABELNPRSTWX")
        chance = rng.random()
        if chance < 0.22:
            return name + self._pick(SUPERSCRIPTS + "²²²²²")
        if chance < 0.5:
            return name + self._pick(SUBSCRIPTS + "₁₂ᵢ")
        if chance < 0.63:
            return f"{name}({self._term()})"
        if chance < 0.78:
            return self._pick("∀∃∫√∂∇Σ§2") + self._term()
        return self._number() if chance < 0.86 else name

    def _pick(self, choices: str | list[str] | tuple[str, ...]) -> str:
        return choices[self.rng.integers(len(choices))]
