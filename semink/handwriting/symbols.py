"""The decoder's alphabet: the models', with letter case and accents folded away.

Words are searched without them, so "Graph" and "graph" support each other, and "für" is found
though its dots were forgotten. They are put back afterwards, by `spelling`.
"""

from __future__ import annotations

import re
import string

import numpy as np
from numpy.typing import NDArray

from semink.handwriting.alphabet import ARROWS, CIRCLED, GREEK, SIGNS, SUBSCRIPTS, SUPERSCRIPTS
from semink.text.words import fold

Symbols = NDArray[np.uint8]

_UNFOLDED = "ß" + SUPERSCRIPTS + SUBSCRIPTS + CIRCLED + GREEK + ARROWS + SIGNS

SYMBOLS = "\0" + string.ascii_lowercase + string.digits + "' " + string.punctuation.replace("'", "")
SYMBOLS += _UNFOLDED
BLANK = 0
APOSTROPHE = SYMBOLS.index("'")  # the last of the symbols that listed words are made of
SPACE = SYMBOLS.index(" ")
SHARP_S = SYMBOLS.index("ß")  # one symbol in the ink, and "ss" in the lists
END = len(SYMBOLS)  # closes a word in a prefix table
PAIR = END + 1  # stands between the two words of a pair

KEY = re.compile(r"[a-z0-9ß][a-z0-9ß']*")
"""A word as the decoder knows it. A hyphen separates two of them."""

_CHARACTERS = SYMBOLS + "\n\t"
_TO_SYMBOL = np.full(max(map(ord, _CHARACTERS)) + 2, SPACE, dtype=np.uint8)
_TO_SYMBOL[list(map(ord, _CHARACTERS))] = range(len(_CHARACTERS))
_FOLDED_RUN = re.compile(f"[^{_UNFOLDED}]+")


def encode(folded: str) -> Symbols:
    """Symbols of folded text; "\\n" is END, "\\t" is PAIR, and anything foreign is a space."""
    codes = np.frombuffer(folded.encode("utf-32-le", "replace"), np.uint32)
    return _TO_SYMBOL.take(codes, mode="clip")


def text_of(symbols: Symbols) -> str:
    return symbols.tobytes().decode("latin-1").translate(_CHARACTERS)


def plain(text: str) -> str:
    """Any text in the decoder's alphabet, with single spaces."""
    folded = _FOLDED_RUN.sub(lambda run: fold(run[0]), text)
    return " ".join(folded.replace("\u2019", "'").replace("\0", " ").split())
