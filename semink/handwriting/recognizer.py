"""Reads a note: the readers look at the ink, and the language steers the search."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from semink.handwriting.normalize import normalize
from semink.handwriting.reading import ReaderSettings, Reading
from semink.handwriting.wordlist import Wordlist
from semink.ink.trace import Points, Trace

if TYPE_CHECKING:
    from semink.handwriting.engine import Engine

LONGEST_LINE_SPREADS = 6000.0  # of ink: about 600 letters. More is a scribble, and slow to read.


class Recognizer:
    """Cheap to make: models, tables and compiled code are loaded when ink is first read."""

    def __init__(
        self, wordlist: Wordlist = Wordlist(), settings: ReaderSettings = ReaderSettings()
    ):
        self.wordlist = wordlist
        self.settings = settings

    @cached_property
    def engine(self) -> Engine:
        from semink.handwriting.engine import Engine

        return Engine(self.wordlist, self.settings)

    def read(
        self, lines: Sequence[Sequence[Points]], *, passage: str = "", page: str = ""
    ) -> Reading:
        """Read one note, given as lines of strokes. `passage` and `page` are the print beside it."""
        traces = [normalize(Trace.of(line)) for line in lines if any(map(len, line))]
        if not traces or any(t.step_lengths().sum() > LONGEST_LINE_SPREADS for t in traces):
            return Reading("", 0.0, legibility=0.0)
        return self.engine.decode(traces, passage, page).reading()
