"""What counts as a word, for wordlists and for the decoder alike."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

LONGEST_WORD = 40  # characters; longer runs are hashes and addresses

WORD = re.compile(r"[^\W_]+(?:['-][^\W_]+)*")
SUPERSCRIPTS = (
    "\u00b2\u00b3\u00b9\u2070-\u207f\u02b0-\u02b8\u02e1-\u02e3\u1d43-\u1d5b\u1d9c\u1da0\u1dbb"
)
_RAISED = re.compile(f"[{SUPERSCRIPTS}]+")  # a footnote's sign is no part of the word before it
_PAUSE = re.compile(r"[.!?;:,()\[\]]\s|\n\s*\n")
_PLAIN_FORMS = {"\u2019": "'", "\u2010": "-", "\u2011": "-", "\u00ad": "", "\u200b": ""}
_UNDECOMPOSED = str.maketrans(
    {
        "ß": "ss",
        "æ": "ae",
        "œ": "oe",
        "ø": "o",
        "ł": "l",
        "đ": "d",
        "ð": "d",
        "þ": "th",
        "\u0131": "i",
    }
)


def words_of(text: str) -> list[str]:
    """The words in order, with their case and accents. "TF-IDF" and "don't" are one word each."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _RAISED.sub(" ", text))
        for special, plain in _PLAIN_FORMS.items():  # `translate` is slow on long texts
            text = text.replace(special, plain)
    return [word for word in WORD.findall(text) if len(word) <= LONGEST_WORD]


def pairs_of(text: str) -> Iterator[tuple[str, str]]:
    """Words that follow each other with no punctuation between them."""
    for clause in _PAUSE.split(text):
        yield from pairwise(words_of(clause))


def fold(text: str) -> str:
    """Lower case without accents: the key under which "Gödel" and "godel" meet."""
    lower = text.lower()
    if lower.isascii():
        return lower
    parts = unicodedata.normalize("NFKD", lower).lower().translate(_UNDECOMPOSED)
    return "".join(part for part in parts if not unicodedata.combining(part))
