"""What an app or a device read in the same ink, as evidence beside the readers' own."""

from __future__ import annotations

from rapidfuzz.distance import LCSseq

from semink.handwriting.symbols import KEY, SYMBOLS, plain

LEAST_WORD_NATS = 3.0  # for a word of a transcript that is mostly wrong
MOST_WORD_NATS = 10.0  # and of one that agrees with the readers wherever they are sure
LONGEST_TRANSCRIPT = 3.0  # times the ink's own reading; a longer one is of other ink too


class SecondOpinion:
    def __init__(self, transcript: str, own_text: str):
        """The more it shares with `own_text`, which was read without it, the more it counts."""
        self.text = " ".join("".join(c if c in SYMBOLS else " " for c in plain(transcript)).split())
        if len(self.text) > LONGEST_TRANSCRIPT * (len(own_text) + 5):
            self.text = ""
        self._words = KEY.findall(self.text)
        agreement = LCSseq.normalized_similarity(self.text, own_text)
        self._word_nats = LEAST_WORD_NATS + (MOST_WORD_NATS - LEAST_WORD_NATS) * agreement**4

    def score(self, text: str) -> float:
        """In nats, for the words that this text shares with the transcript, in order."""
        return self._word_nats * LCSseq.similarity(self._words, KEY.findall(text))
