"""The languages that semink reads. docs/languages.md says how to add one."""

from __future__ import annotations

from dataclasses import dataclass

from semink.errors import UsageError

ENGLISH = "en"
SAMPLED_CHARACTERS = 1500  # of a long text


@dataclass(frozen=True)
class LanguageFacts:
    name: str
    function_words: str  # the commonest, by which a search tells the language of a text
    elides: bool = False  # an apostrophe parts two words, as in "l'eau"
    compounds: bool = False  # words are joined freely, so many are in no list
    capital_nouns: bool = False  # so a capital letter does not show a name


LANGUAGES = {
    ENGLISH: LanguageFacts(
        "English",
        "the of and to a in is that it for on with as are this be by not or we an at from no so do",
    ),
    "de": LanguageFacts(
        "German",
        "der die das und in den von zu mit ist des sich nicht auf für ein eine dem im sind als "
        "auch es an wird bei oder aus nach wie aber noch nur einer wenn zum zur über",
        compounds=True,
        capital_nouns=True,
    ),
    "fr": LanguageFacts(
        "French",
        "de la le les et des en un une du est que qui dans pour pas par sur au ce il ne se plus "
        "sont avec ou mais nous aux cette à",
        elides=True,
    ),
    "es": LanguageFacts(
        "Spanish",
        "de la que el en y a los del se las por un para con no una su al es lo como más pero sus "
        "este esta entre sin sobre son",
    ),
    "it": LanguageFacts(
        "Italian",
        "di e il la che in a per un è non del le con una si i da della dei gli nel al come più "
        "sono ma anche delle alla questo",
        elides=True,
    ),
    "pt": LanguageFacts(
        "Portuguese",
        "de a o que e do da em um para é com não uma os no se na por mais as dos como mas ao das "
        "são ou pelo pela",
    ),
    "nl": LanguageFacts(
        "Dutch",
        "de van het een en in is dat op te zijn voor met niet die aan er ook als maar om bij dan "
        "wordt door naar uit deze",
        compounds=True,
    ),
}


def check_language(code: str) -> None:
    if code not in LANGUAGES:
        raise UsageError(f"the language must be one of {', '.join(LANGUAGES)}, not {code!r}")
