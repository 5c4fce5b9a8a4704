"""Printed passages as text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from semink.ink.box import Box
from semink.page.hyphens import HYPHENS, SOFT_HYPHEN
from semink.page.printed import Line, PrintedPage, Word

CONTEXT_WORDS = 6
COVERED_HEIGHT = 0.5  # of a line or of the box over it, whichever is thinner
RIVAL_HEIGHT = 0.7  # of the best covered line's share: a tall box also grazes its neighbours


@dataclass(frozen=True)
class Quote:
    exact: str
    prefix: str = ""  # a few words before and after, to tell equal passages apart
    suffix: str = ""
    boxes: tuple[Box, ...] = ()  # one for each line


@dataclass(frozen=True)
class _Piece:
    """The letters `start` to `end` of a word."""

    word: Word
    start: int
    end: int

    @classmethod
    def whole(cls, word: Word) -> _Piece:
        return cls(word, 0, len(word.text))

    @property
    def text(self) -> str:
        return self.word.text[self.start : self.end]


def quote_words(printed: PrintedPage, words: Iterable[Word]) -> Quote:
    """Whole words in reading order, each with its other half if a line's end breaks it."""
    chosen = {word.index for word in words}
    chosen |= {i + 1 for i in chosen if _is_broken(printed, i)}
    chosen |= {i - 1 for i in chosen if _is_broken(printed, i - 1)}
    return _quote(printed, [_Piece.whole(printed.words[i]) for i in sorted(chosen)])


def quote_boxes(
    printed: PrintedPage, boxes: Iterable[Box], whole_words: bool = False
) -> Quote | None:
    """The print under the boxes, in whatever order they come, or None if there is none.

    A text selection keeps just its letters. For a pen's mark, ask for `whole_words`.
    """
    covered: dict[int, list[int]] = {}
    for box in boxes:
        for line in _lines_under(printed, box):
            along = line.turns % 2
            low, high = box[along], box[along + 2]
            for word in line.words:
                if word.box[along] <= high and low <= word.box[along + 2]:
                    for place, letter in enumerate(word.letters):
                        if low <= letter.centre[along] <= high:
                            covered.setdefault(word.index, []).append(place)
    if not covered:
        return None
    if whole_words:
        return quote_words(printed, [printed.words[i] for i in covered])
    pieces = [_Piece(printed.words[i], min(at), max(at) + 1) for i, at in sorted(covered.items())]
    return _quote(printed, pieces)


def _lines_under(printed: PrintedPage, box: Box) -> list[Line]:
    shares = []
    top, bottom = box.y0, box.y1
    for line in [line for line in printed.lines if line.box.y0 < bottom and top < line.box.y1]:
        across, along = box.y_overlap(line.box), box.x_overlap(line.box)
        thickness, own = line.box.height, box.height
        if line.turns % 2:
            across, along, thickness, own = along, across, line.box.width, box.width
        if along > 0 and across > 0 and across >= COVERED_HEIGHT * min(thickness, own):
            shares.append((across / thickness, line))
    best = max((share for share, _ in shares), default=0)
    return [line for share, line in shares if share >= RIVAL_HEIGHT * best]


def _ends_in_hyphen(printed: PrintedPage, index: int) -> bool:
    """Whether this word ends its line with a hyphen, and more print follows."""
    if not 0 <= index < len(printed.words) - 1:
        return False
    word, following = printed.words[index : index + 2]
    return word.line != following.line and len(word.text) > 1 and word.text[-1] in HYPHENS


def _is_broken(printed: PrintedPage, index: int) -> bool:
    """Whether the next word is surely its second half, not a footnote or a page number."""
    if not _ends_in_hyphen(printed, index):
        return False
    word, following = printed.words[index : index + 2]
    same_paragraph = printed.lines[word.line].paragraph == printed.lines[following.line].paragraph
    return same_paragraph or following.text[0].islower()


def _quote(printed: PrintedPage, pieces: Sequence[_Piece]) -> Quote:
    if not pieces:
        return Quote("")
    first, last = pieces[0], pieces[-1]
    before = printed.words[max(first.word.index - CONTEXT_WORDS, 0) : first.word.index]
    after = printed.words[last.word.index + 1 : last.word.index + 1 + CONTEXT_WORDS]
    rest = _Piece(last.word, last.end, len(last.word.text))
    return Quote(
        exact=_text(printed, pieces),
        prefix=_text(printed, [*map(_Piece.whole, before), _Piece(first.word, 0, first.start)]),
        suffix=_text(printed, [rest, *map(_Piece.whole, after)]),
        boxes=tuple(
            Box.union(map(_box, of_line))
            for _, of_line in groupby(pieces, key=lambda piece: piece.word.line)
        ),
    )


def _box(piece: _Piece) -> Box:
    word = piece.word.box
    if piece.text == piece.word.text:
        return word
    x0, y0, x1, y1 = Box.union(piece.word.letters[piece.start : piece.end])
    return Box(max(x0, word.x0), max(y0, word.y0), min(x1, word.x1), min(y1, word.y1))


def _text(printed: PrintedPage, pieces: Sequence[_Piece]) -> str:
    parts = []
    for piece, following in pairwise(pieces):
        word = piece.word
        # Apps often leave the hyphen itself out of a selection.
        reaches_hyphen = piece.text and piece.end >= len(word.text) - 1
        adjoins = following.word.index == word.index + 1 or following.word.line != word.line
        if (
            reaches_hyphen
            and adjoins
            and not following.start
            and _ends_in_hyphen(printed, word.index)
        ):
            soft = word.text[-1] == SOFT_HYPHEN
            link = "" if soft else printed.hyphenation.link(word.text[:-1], following.word.text)
            parts.append(word.text[piece.start : -1] + link)
        else:
            parts.append(piece.text + " ")
    return "".join([*parts, pieces[-1].text]).replace(SOFT_HYPHEN, "")
