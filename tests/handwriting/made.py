"""Posteriors written by hand, so that the decoder can be tested apart from any model."""

from types import SimpleNamespace

import numpy as np

from semink.handwriting.alphabet import ALPHABET
from semink.handwriting.decoder import Decoder
from semink.handwriting.posteriors import Folding
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.views import View
from semink.handwriting.wordlist import Wordlist

FILLER = "the quick brown fox jumps over a lazy dog and then runs home again. " * 8


def seen(*letters):
    """Each argument is sure text, or one frame as {character: chance}; "" is the blank."""
    frames = []
    for part in letters:
        for frame in [part] if isinstance(part, dict) else [{letter: 1} for letter in part]:
            frames += [frame, {"": 1}]
    chances = np.zeros((len(frames), len(ALPHABET) + 1))
    for row, frame in zip(chances, frames, strict=True):
        for letter, chance in frame.items():
            row[ALPHABET.index(letter) + 1 if letter else 0] = chance
    return Folding(ALPHABET)(chances)


def sight_of(*views, closer=None):
    return SimpleNamespace(is_readable=True, first=views, closer=closer or views)


def read(posteriors, words="", passage="", page="", **settings):
    decoder = Decoder(
        Wordlist.of_text(f"{words}. {FILLER}" if words else ""), ReaderSettings(**settings)
    )
    return decoder.read(sight_of(View(posteriors, 1.0)), passage, page)
