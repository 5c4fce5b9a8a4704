"""What goes into a text index, and what comes out."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

# Chinese and Japanese have no spaces: each character counts as a word, and a run as a phrase.
_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff"
_LETTER = rf"[^\W_{_IDEOGRAPHS}]"
_ACCENTS = "\u0300-\u036f\u00ad"  # and the soft hyphen

# Unlike a wordlist's words, these part at hyphens, so that "idf" finds "TF-IDF".
TOKEN = re.compile(rf"{_LETTER}+(?:[{_ACCENTS}]+{_LETTER}*)*(?:['\u2019]s\b)?|[{_IDEOGRAPHS}]")


class Field(StrEnum):
    """The names are those that a query uses, as in `quote:entropy`."""

    NOTE = "note"
    QUOTE = "quote"
    TAG = "tag"
    ALTERNATIVE = "alternative"
    TEXT = "text"
    TITLE = "title"
    AUTHOR = "author"


@dataclass(frozen=True)
class Entry:
    """A note or a document. A field has parts, such as pages; no phrase spans two."""

    iri: str
    document: str
    fields: Mapping[Field, Sequence[str]]
    language: str | None = None  # of its handwriting; that of other text is found from the text
    page: int | None = None  # of a note. Its words are few, so the index keeps the whole entry.


@dataclass(frozen=True)
class Spot:
    """The part of an entry that answers a query best."""

    field: Field
    part: int
    runs: tuple[range, ...]  # the matching words and phrases, counted in TOKENs


@dataclass(frozen=True)
class Match:
    iri: str
    document: str
    spot: Spot | None  # None if the query only excludes words
    note: Entry | None = None


@dataclass(frozen=True)
class Matches:
    best: tuple[Match, ...]
    total: int
