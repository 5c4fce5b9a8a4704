"""How the user wants handwriting to be read."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from semink.errors import UsageError
from semink.handwriting.reading import ReaderSettings, Vocabulary


@dataclass(frozen=True)
class ReadingOptions:
    about: str | None = None  # a thing, by its IRI or its label
    vocabulary: Vocabulary = Vocabulary.BOTH
    static: bool = False
    depth: int = 4
    weight: float = 1.0
    image_model: Path | None = None
    language: str | None = None  # a code such as "de"; None finds it for each note

    def __post_init__(self) -> None:
        ReaderSettings(self.vocabulary, self.weight, language=self.language)  # refuses bad values
        if self.depth < 0:
            raise UsageError(f"the depth cannot be {self.depth}")

    def __str__(self) -> str:
        wordlist = "static" if self.static else f"depth={self.depth}"
        second = " image-model" if self.image_model else ""
        language = f" language={self.language}" if self.language else ""
        return f"vocabulary={self.vocabulary} {wordlist} weight={self.weight:g}{second}{language}"
