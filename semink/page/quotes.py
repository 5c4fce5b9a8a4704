"""Printed passages as text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from semink.ink.box import Box
from semink.page.hyphens import HYPHENS, SOFT_HYPHEN
from semink.page.pieces import Piece
from semink.page.printed import Line, PrintedPage, Word
from semink.page.scripts import runs_on
from semink.page.selected_lines import are_level, reading_places

CONTEXT_WORDS = 6
COVERED_HEIGHT = 0.5  # of a line or of the box over it, whichever is thinner
RIVAL_HEIGHT = 0.7  # of the best covered line's share: a tall box also grazes its neighbours


@dataclass(frozen=True)
class Quote:
    exact: str
    prefix: str = ""  # a few words before and after, to tell equal passages apart
    suffix: str = ""
    boxes: tuple[Box, ...] = ()  # one for each line


def quote_words(printed: PrintedPage, words: Iterable[Word]) -> Quote:
    """Whole words in reading order, each with its other half if a line's end breaks it."""
    chosen = {word.index for word in words}
    chosen |= {i + 1 for i in chosen if _is_broken(printed, i)}
    chosen |= {i - 1 for i in chosen if _is_broken(printed, i - 1)}
    return _quote(printed, [Piece.whole(printed.words[i]) for i in sorted(chosen)])


def quote_boxes(
    printed: PrintedPage, boxes: Iterable[Box], whole_words: bool = False, *, finish: bool = False
) -> Quote | None:
    """The print under the boxes, in whatever order they come, or None if there is none.

    It is just the covered letters. `finish` adds the rest of a word that is cut, and
    `whole_words`, for a pen's mark, its punctuation too.
    """
    covered: dict[int, list[int]] = {}
    for box in boxes:
        for line in _lines_under(printed, box):
            along = line.turns % 2
            low, high = box[along], box[along + 2]
            for word in line.words:
                if low <= word.box[along] and word.box[along + 2] <= high:
                    covered[word.index] = [0, len(word.text) - 1]
                elif word.box[along] <= high and low <= word.box[along + 2]:
                    for place, letter in enumerate(word.letters):
                        if low <= letter.centre[along] <= high:
                            covered.setdefault(word.index, []).append(place)
    if not covered:
        return None
    if whole_words:
        return quote_words(printed, [printed.words[i] for i in covered])
    pieces = [Piece(printed.words[i], min(at), max(at) + 1) for i, at in sorted(covered.items())]
    return _quote(printed, _finished(printed, pieces) if finish else pieces)


def _finished(printed: PrintedPage, pieces: list[Piece]) -> list[Piece]:
    """A hand starts and stops a letter or two off, short of a word's end or into the next."""
    meant = [piece for piece in pieces if not piece.is_overshoot] or pieces
    chosen = {piece.word.index: piece.finished() for piece in meant}
    for index, piece in list(chosen.items()):
        if piece.end >= len(piece.word.text) - 1 and _is_broken(printed, index):
            chosen.setdefault(index + 1, Piece(printed.words[index + 1], 0, 1).finished())
        if not piece.start and _is_broken(printed, index - 1):
            length = len((head := printed.words[index - 1]).text)
            chosen.setdefault(index - 1, Piece(head, length - 2, length).finished())
    return [chosen[index] for index in sorted(chosen)]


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


def _quote(printed: PrintedPage, pieces: Sequence[Piece]) -> Quote:
    if not pieces:
        return Quote("")
    places = reading_places(printed, {piece.word.line for piece in pieces})
    pieces = sorted((p for p in pieces if p.word.line in places), key=lambda p: places[p.word.line])
    first, last = pieces[0], pieces[-1]
    before = printed.words[max(first.word.index - CONTEXT_WORDS, 0) : first.word.index]
    after = printed.words[last.word.index + 1 : last.word.index + 1 + CONTEXT_WORDS]
    rest = Piece(last.word, last.end, len(last.word.text))
    return Quote(
        exact=_text(printed, pieces),
        prefix=_text(printed, [*map(Piece.whole, before), Piece(first.word, 0, first.start)]),
        suffix=_text(printed, [rest, *map(Piece.whole, after)]),
        boxes=tuple(
            Box.union(map(_box, of_line))
            for _, of_line in groupby(pieces, key=lambda piece: piece.word.line)
        ),
    )


def _box(piece: Piece) -> Box:
    word = piece.word.box
    if piece.text == piece.word.text:
        return word
    x0, y0, x1, y1 = Box.union(piece.word.letters[piece.start : piece.end])
    return Box(max(x0, word.x0), max(y0, word.y0), min(x1, word.x1), min(y1, word.y1))


def _text(printed: PrintedPage, pieces: Sequence[Piece]) -> str:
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
        elif following.word.line != word.line and _runs_on(printed, piece, following):
            parts.append(piece.text)
        else:
            parts.append(piece.text + " ")
    return "".join([*parts, pieces[-1].text]).replace(SOFT_HYPHEN, "")


def _runs_on(printed: PrintedPage, piece: Piece, following: Piece) -> bool:
    line, next_line = printed.lines[piece.word.line], printed.lines[following.word.line]
    is_whole = piece.end == len(piece.word.text) and not following.start
    wraps = piece.word is line.words[-1] and following.word is next_line.words[0]
    return (
        is_whole
        and wraps
        and not are_level(line, next_line)
        and runs_on(piece.word.text, following.word.text)
    )
