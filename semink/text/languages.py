"""The languages that semink reads. docs/languages.md says how to add one."""

from __future__ import annotations

from dataclasses import dataclass

from semink.errors import UsageError

ENGLISH = "en"
SAMPLED_CHARACTERS = 1500  # of a long text


@dataclass(frozen=True)
class LanguageFacts:
    name: str
    elides: bool = False  # an apostrophe parts two words, as in "l'eau"
    compounds: bool = False  # words are joined freely, so many are in no list
    capital_nouns: bool = False  # so a capital letter does not show a name


LANGUAGES = {
    ENGLISH: LanguageFacts("English"),
    "de": LanguageFacts("German", compounds=True, capital_nouns=True),
    "fr": LanguageFacts("French", elides=True),
    "es": LanguageFacts("Spanish"),
    "it": LanguageFacts("Italian", elides=True),
    "pt": LanguageFacts("Portuguese"),
    "nl": LanguageFacts("Dutch", compounds=True),
}


def check_language(code: str) -> None:
    if code not in LANGUAGES:
        raise UsageError(f"the language must be one of {', '.join(LANGUAGES)}, not {code!r}")
