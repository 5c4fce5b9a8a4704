"""What the user types into a search, as a tree. Any text is a query, and none is an error."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from semink.search.text_entries import TOKEN, Field

LONGEST_QUERY_WORDS = 64
DEEPEST_BRACKETS = 5  # SQLite's parser has a small stack

_PIECE = re.compile(
    rf"""(?P<field>(?i:{"|".join(Field)})):(?=\S)
    | "(?P<phrase>[^"]*)"(?:~(?P<reach>[1-9][0-9]{{0,3}}))?
    | [()] | [^\s()"]+""",
    re.VERBOSE | re.ASCII,
)


@dataclass(frozen=True)
class Words:
    """Words that follow one another in one of the fields."""

    fields: tuple[Field, ...]
    words: tuple[str, ...]
    reach: int = 1  # the most places from one word to the next
    is_prefix: bool = False


@dataclass(frozen=True)
class AllOf:
    parts: tuple[Query, ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple[Query, ...]


@dataclass(frozen=True)
class Not:
    part: Query


Query = Words | AllOf | AnyOf | Not


def parse_query(text: str, fields: Sequence[Field]) -> Query | None:
    """The query that `text` spells, or else simply its words. None if it has none."""
    words = TOKEN.findall(text)
    spelled = re.sub(r"[\u201c\u201d\u201e]", '"', " ".join(text.split()))
    is_modest = len(words) <= LONGEST_QUERY_WORDS and _depth(spelled) <= DEEPEST_BRACKETS
    if is_modest and (query := _Parser(spelled).sequence(tuple(fields), is_bracketed=False)):
        return query
    return _joined(AllOf, [Words(tuple(fields), (word,)) for word in words[:LONGEST_QUERY_WORDS]])


class _Parser:
    """NOT binds most tightly, then AND, then OR, and last the mere space between two words."""

    def __init__(self, text: str):
        self._pieces = list(_PIECE.finditer(text))[::-1]

    def sequence(self, fields: tuple[Field, ...], is_bracketed: bool) -> Query | None:
        parts = []
        while self._pieces:
            if not self._takes(")"):
                parts.append(self._alternatives(fields))
            elif is_bracketed:
                break
        return _joined(AllOf, parts)

    def _alternatives(self, fields: tuple[Field, ...]) -> Query | None:
        parts = [self._conjunction(fields)]
        while self._takes("OR"):
            parts.append(self._conjunction(fields))
        return _joined(AnyOf, parts)

    def _conjunction(self, fields: tuple[Field, ...]) -> Query | None:
        parts = [self._negation(fields)]
        while self._takes("AND"):
            parts.append(self._negation(fields))
        return _joined(AllOf, parts)

    def _negation(self, fields: tuple[Field, ...]) -> Query | None:
        is_negated = False
        while self._takes("NOT"):
            is_negated = not is_negated
        part = self._operand(fields)
        return Not(part) if part and is_negated else part

    def _operand(self, fields: tuple[Field, ...]) -> Query | None:
        while self._pieces and self._pieces[-1]["field"]:
            fields = (Field(self._pieces.pop()["field"].lower()),)
        if not self._pieces or self._pieces[-1][0] in (")", "AND", "OR", "NOT"):
            return None
        if self._takes("("):
            return self.sequence(fields, is_bracketed=True)
        piece = self._pieces.pop()
        if not (words := tuple(TOKEN.findall(piece["phrase"] or piece[0].partition('"')[0]))):
            return None
        return Words(fields, words, int(piece["reach"] or 1), is_prefix=piece[0].endswith("*"))

    def _takes(self, text: str) -> bool:
        return bool(self._pieces and self._pieces[-1][0] == text and self._pieces.pop())


def _joined(kind: type[AllOf | AnyOf], parts: Sequence[Query | None]) -> Query | None:
    present = tuple(filter(None, parts))
    return kind(present) if len(present) > 1 else next(iter(present), None)


def _depth(text: str) -> int:
    depth = deepest = 0
    for piece in _PIECE.finditer(text):
        depth = max(depth + (piece[0] == "(") - (piece[0] == ")"), 0)
        deepest = max(deepest, depth)
    return deepest
