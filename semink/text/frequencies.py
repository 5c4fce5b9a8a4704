"""How common each word of a language is, from wordfreq."""

import math
from collections import defaultdict
from functools import cache
from itertools import islice

from semink.text.languages import ENGLISH, LANGUAGES
from semink.text.words import fold, words_of

COMMON_WORDS = 20_000
RAREST = 1e-6  # the share that a word outside those is taken to have
ENGLISH_LEAD_NATS = 4.0  # names and terms alone do not make a text foreign


def frequencies(language: str, size: str = "best") -> dict[str, float]:
    """Each word's share of running words, commonest first. Case and ß are folded; accents stay."""
    import wordfreq  # slow to load, and many commands never need it

    found: dict[str, float] = {}
    for centibels, words in enumerate(wordfreq.get_frequency_list(language, size)):
        found |= dict.fromkeys(words, 10 ** (-centibels / 100))
    return found


@cache
def english_frequencies() -> dict[str, float]:
    return frequencies("en")


@cache
def common_frequencies(language: str) -> dict[str, float]:
    """The commonest words alone, without their accents: enough to tell languages apart."""
    folded: dict[str, float] = defaultdict(float)
    for word, frequency in islice(frequencies(language, "small").items(), COMMON_WORDS):
        folded[fold(word)] += frequency
    return dict(folded)


def language_of(text: str) -> str:
    words = [fold(word) for word in words_of(text)]

    def fit(code: str) -> float:
        shares = common_frequencies(code)
        lead = ENGLISH_LEAD_NATS * (code == ENGLISH)
        return lead + sum(math.log(shares.get(word, RAREST)) for word in words)

    return max(LANGUAGES, key=fit)
