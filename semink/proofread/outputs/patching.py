"""Carry edits over to the text of a LaTeX, Markdown or plain source, leaving its markup be."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rapidfuzz.distance import Prefix

from semink.proofread.outputs.locating import Locator, NotPlacedError, Passage
from semink.proofread.outputs.prose import Prose, Token, tokens_of
from semink.proofread.printed.proof import Proof, TextEdit

CONTEXT_CHARACTERS = 400

_GONE = "\0"  # holds the place of deleted text, until the markup around it has been looked at
_EMPTIED = re.compile(r"\\(?:emph|text[a-z]{2}|underline)\{\0+\}|(\*{1,3}|_{1,3}|`)\0+\1")
_EMPTY_LINE = re.compile(r"(?m)^[ \t]*\0[ \t\0]*\r?\n")  # would part a paragraph
_SPACED = re.compile(r"(?m)(?:[ ~]?\0)+(?=[\s.,;:!?)}]|$)|\0+ ?")
_OPENING_MARKUP = re.compile(r"(?:\\[a-zA-Z]+\{|[*_`\[(\"])*\Z")
_CLOSING_MARKUP = re.compile(r"[}*_`]*(?:\]\([^()\s]*\))?")


@dataclass(frozen=True)
class Unplaced:
    edit: TextEdit
    reason: str


@dataclass(frozen=True, order=True)
class _Splice:
    start: int  # in the source
    end: int
    text: str


def patched(prose: Prose, proof: Proof) -> tuple[str, list[Unplaced]]:
    """The source with the edits made, and those edits whose place is not certain."""
    locator, source = Locator(prose.text), prose.source
    splices: list[_Splice] = []
    unplaced = []
    for edit in proof.edits:
        try:
            own = list(_splices(prose, locator, proof.pages[edit.page], edit))
            if any(a.start < b.end and b.start < a.end for a in own for b in splices):
                raise NotPlacedError("another edit has the same place in the source")
            splices += own
        except NotPlacedError as error:
            unplaced.append(Unplaced(edit, str(error)))
    for splice in sorted(splices, reverse=True):
        source = source[: splice.start] + splice.text + source[splice.end :]
    return _SPACED.sub("", _EMPTY_LINE.sub("", _EMPTIED.sub(_GONE, source))), unplaced


def _splices(prose: Prose, locator: Locator, page: str, edit: TextEdit) -> Iterator[_Splice]:
    before = page[max(edit.start - CONTEXT_CHARACTERS, 0) : edit.start]
    after = page[edit.end : edit.end + CONTEXT_CHARACTERS]
    old, new = page[edit.start : edit.end], edit.replacement
    passage = Passage.of(before, old, after)
    at = locator.place_of(passage, Passage.of(before, new, after))
    if edit.action == "indent":
        yield _paragraph_break(prose, locator.tokens[min(at, len(locator.tokens) - 1)])
    elif passage.words:
        tokens = locator.tokens[at : at + len(passage.words)]
        yield from _rewritten(prose, edit, *_with_punctuation(prose.text, tokens, edit.old))
    elif edit.old:
        raise NotPlacedError("it has no letters to find it by")
    else:
        yield _insertion(prose, locator, at, edit, before, passage)


def _with_punctuation(text: str, tokens: list[Token], old: str) -> tuple[int, int]:
    printed = tokens_of(old)
    lead, trail = old[: printed[0].start], old[printed[-1].end :]
    start, end = tokens[0].start, tokens[-1].end
    return start - len(lead) * text.endswith(lead, 0, start), end + len(trail) * text.startswith(
        trail, end
    )


def _rewritten(prose: Prose, edit: TextEdit, start: int, end: int) -> Iterator[_Splice]:
    """Word for word where that is possible, so that line ends and markup stay between them."""
    olds = [
        (start + m.start(), start + m.end()) for m in re.finditer(r"\S+", prose.text[start:end])
    ]
    news = edit.new.split()
    if len(olds) != len(news) or not news:
        olds, news = [(start, end)], [edit.new]
    # A word that only moves keeps its spelling in the source, such as an accent's command.
    spellings = {prose.text[a:b]: _source_of(prose, a, b) for a, b in olds}
    for (first, last), new in zip(olds, news, strict=True):
        old = prose.text[first:last]
        if old == new:
            continue
        if new not in spellings and new and len(olds) == 1:
            head = min(Prefix.similarity(old, new), len(old) - 1)
            first, new = first + head, new[head:]
        yield from _replaced(
            prose, first, last, spellings.get(new) or prose.escaped(new), not edit.new
        )


def _source_of(prose: Prose, start: int, end: int) -> str:
    return "".join(prose.source[a:b] for a, b in dict.fromkeys(prose.spans[start:end]))


def _replaced(prose: Prose, start: int, end: int, text: str, is_gone: bool) -> Iterator[_Splice]:
    """Markup among the old characters stays, so that its brackets still pair."""
    spans = list(dict.fromkeys(prose.spans[start:end]))
    for number, (first, last) in enumerate(spans):
        ends_comment = prose.source[first] in "\r\n" and number and first > spans[number - 1][1]
        if not (ends_comment and "%" in prose.source[spans[number - 1][1] : first]):
            yield _Splice(first, last, _GONE if is_gone else "" if number else text)


def _insertion(
    prose: Prose, locator: Locator, at: int, edit: TextEdit, before: str, passage: Passage
) -> _Splice:
    """It goes next to the word whose side it stands on, outside that word's markup."""
    tokens, new = locator.tokens, prose.escaped(edit.new)
    has_left = at > 0 and [tokens[at - 1].key] == passage.before[:1]
    has_right = at < len(tokens) and [tokens[at].key] == passage.after[:1]
    if has_left and (before[-1:].isalnum() or not has_right):
        place = prose.spans[tokens[at - 1].end - 1][1]
        closing = _CLOSING_MARKUP.match(prose.source, place)
        place = closing.end() if closing else place
        return _Splice(place, place, " " * edit.replacement.startswith(" ") + new)
    place = _start_of(prose, tokens[at])
    return _Splice(place, place, new + " ")


def _start_of(prose: Prose, token: Token) -> int:
    start = prose.spans[token.start][0]
    opening = _OPENING_MARKUP.search(prose.source, max(start - CONTEXT_CHARACTERS, 0), start)
    return opening.start() if opening else start


def _paragraph_break(prose: Prose, token: Token) -> _Splice:
    end = _start_of(prose, token)
    start = len(prose.source[:end].rstrip())
    if not start or prose.source.count("\n", start, end) > 1:
        raise NotPlacedError("a paragraph already starts there; its indent is a matter of style")
    return _Splice(start, end, "\r\n\r\n" if "\r\n" in prose.source else "\n\n")
