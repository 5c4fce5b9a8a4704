"""The decoder's alphabet: the model's, with letter case folded away.

Words are searched without case, so "Graph" and "graph" support each other. Case is put back
afterwards, by `spelling`.
"""

from __future__ import annotations

import re
import string

import numpy as np
from numpy.typing import NDArray

from semink.text.words import fold

Symbols = NDArray[np.uint8]

SYMBOLS = "\0" + string.ascii_lowercase + string.digits + "' " + string.punctuation.replace("'", "")
BLANK = 0
APOSTROPHE = SYMBOLS.index("'")  # the last of the symbols that words are made of
SPACE = SYMBOLS.index(" ")
END = len(SYMBOLS)  # closes a word in a prefix table
PAIR = END + 1  # stands between the two words of a pair

KEY = re.compile(r"[a-z0-9][a-z0-9']*")
"""A word as the decoder knows it. A hyphen separates two of them."""

_CHARACTERS = (SYMBOLS + "\n\t").encode()
_TO_SYMBOL = bytes(_CHARACTERS.find(code) if code in _CHARACTERS else SPACE for code in range(256))
_TO_CHARACTER = _CHARACTERS.ljust(256)


def encode(folded: str) -> Symbols:
    """Symbols of folded text; "\\n" is END, "\\t" is PAIR, and anything foreign is a space."""
    return np.frombuffer(
        bytearray(folded.encode("ascii", "replace").translate(_TO_SYMBOL)), np.uint8
    )


def text_of(symbols: Symbols) -> str:
    return symbols.tobytes().translate(_TO_CHARACTER).decode()


def plain(text: str) -> str:
    """Any text in the decoder's alphabet, with single spaces."""
    return " ".join(fold(text).replace("\u2019", "'").replace("\0", " ").split())
