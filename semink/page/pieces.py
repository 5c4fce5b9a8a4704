"""The part of a word that a selection covers."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass

from semink.page.printed import Word
from semink.page.scripts import is_unspaced

SHORTEST_GRAZED_WORD = 3  # letters; a selection that takes just one of them does not mean it


@dataclass(frozen=True)
class Piece:
    """The letters `start` to `end` of a word."""

    word: Word
    start: int
    end: int

    @classmethod
    def whole(cls, word: Word) -> Piece:
        return cls(word, 0, len(word.text))

    @property
    def text(self) -> str:
        return self.word.text[self.start : self.end]

    @property
    def is_overshoot(self) -> bool:
        """One letter of a longer word, or just the punctuation at its edge."""
        letters = sum(map(_is_letter, self.text))
        if not letters:
            return self.text != self.word.text and not any(map(str.isalnum, self.text))
        return letters == 1 and sum(map(_is_letter, self.finished().text)) >= SHORTEST_GRAZED_WORD

    def finished(self) -> Piece:
        text, start, end = self.word.text, self.start, self.end
        while start and _is_letter(text[start - 1]) and _is_letter(text[start]):
            start -= 1
        while end < len(text) and _is_letter(text[end - 1]) and _is_letter(text[end]):
            end += 1
        return Piece(self.word, start, end)


def _is_letter(character: str) -> bool:
    """Of a script that shows where its words end. A footnote's mark is no part of the word."""
    category = unicodedata.category(character)
    return category in ("Ll", "Lu", "Lo", "Mn", "Mc", "Nd") and not is_unspaced(character)
