"""How ink is to be read, and what comes of it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Literal

from semink.errors import UsageError
from semink.text.languages import check_language

GREATEST_WEIGHT = 100.0

Source = Literal["personal", "general", "unlisted"]


class Vocabulary(StrEnum):
    GENERAL = "general"  # the general language alone
    BOTH = "both"  # the general language and the wordlist; a word in neither can still be read
    PERSONAL = "personal"  # the wordlist alone

    @classmethod
    def named(cls, name: str) -> Vocabulary:
        if name not in list(cls):
            raise UsageError(f"the vocabulary must be one of {', '.join(cls)}, not {name!r}")
        return cls(name)


@dataclass(frozen=True)
class ReaderSettings:
    vocabulary: Vocabulary = Vocabulary.BOTH
    weight: float = 1.0  # multiplies the wordlist's usual odds against the general language
    image_model: Path | None = None  # the folder of the second reader
    language: str | None = None  # a code such as "de"; None finds it for each note
    note_languages: tuple[tuple[str, int], ...] = ()  # how many of the user's notes are in each
    hand: Path | None = None  # the folder of weights that were learned from the user's notes

    def __post_init__(self) -> None:
        if not 0 <= self.weight <= GREATEST_WEIGHT:
            raise UsageError(f"the weight must be from 0 to {GREATEST_WEIGHT:g}, not {self.weight}")
        if self.language is not None:
            check_language(self.language)


@dataclass(frozen=True)
class ReadWord:
    text: str  # with its punctuation
    confidence: float  # the chance that it is right
    source: Source  # the list that did most for it
    line: int = 0  # which of the note's lines holds it
    listed_as: str | None = None  # the wordlist's entry, if it is personal


@dataclass(frozen=True)
class Reading:
    text: str  # a note's lines are joined by spaces
    confidence: float  # the chance that every word is right
    alternatives: tuple[str, ...] = ()  # other readings, best first
    words: tuple[ReadWord, ...] = ()
    legibility: float = 1.0  # from 0, a drawing or a formula, to 1, plainly words
    language: str | None = None  # a code such as "de"; None if the note has no words
    from_pixels: bool = False  # its strokes were traced from a picture


NOTHING_READ = Reading("", 0.0, legibility=0.0)
