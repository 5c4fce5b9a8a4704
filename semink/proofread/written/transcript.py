"""Read corrected rows, so that a mark and not the recogniser decides on a space."""

from __future__ import annotations

from collections.abc import Sequence

from rapidfuzz.fuzz import ratio

from semink.analysis.corrections.chunks import Chunk
from semink.analysis.corrections.reflow import set_for_reading
from semink.analysis.notes import Reader

SAME_LETTERS = 70  # per cent; two readings of the same ink are at least this much alike


def read_chunks(chunks: Sequence[Chunk], reader: Reader) -> str:
    return reader.read([set_for_reading(chunks)]).text if chunks else ""


def read_row(chunks: Sequence[Chunk], reader: Reader) -> str:
    """The row is read whole, for context. Its two sides tell where in the text a joint lies."""
    words = read_chunks(chunks, reader).split()
    for at, chunk in enumerate(chunks):
        if at and chunk.joint is not None:
            left, right = (read_chunks(side, reader).split() for side in (chunks[:at], chunks[at:]))
            if left and right:
                words = _respaced(words, left[-1], right[0], len(left) - 1, chunk.joint)
    return " ".join(words)


def _respaced(words: list[str], left: str, right: str, near: int, is_space: bool) -> list[str]:
    """The words with a space between `left` and `right`, or without one."""
    options = [
        (ratio("".join(words[at : at + count]).lower(), (left + right).lower()), -count, at)
        for at in range(max(near - 1, 0), near + 2)
        for count in (1, 2)
        if at + count <= len(words)
    ]
    likeness, count, at = max(options, default=(0, 0, 0))
    if likeness < SAME_LETTERS or is_space == (count == -2):
        return words
    mended = [left, right] if is_space else ["".join(words[at : at + 2])]
    return words[:at] + mended + words[at - count :]
