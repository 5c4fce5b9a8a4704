"""The fields that a BibTeX entry takes from its `crossref` and its `xdata`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from semink.pimo.importers.draft import Draft
from semink.pimo.importers.latex import plain_text

LONGEST_CHAIN = 20  # entries that each build on another

# An entry that has one of these takes none of the others: its year beats its parent's date.
_ALTERNATIVES = (
    {"date", "year"},
    {"journal", "journaltitle"},
    {"institution", "school"},
    {"keywords", "keyword"},
    {"title", "subtitle"},
)
# These identify or describe the whole. With its book's DOI, a chapter would become the book.
_OF_THE_WHOLE = {
    *("doi", "url", "file", "pdf", "local-url", "eprint", "abstract", "groups"),
    *("annote", "annotation", "comment", "crossref", "xdata"),
}
_VOLUMES = {"book", "collection", "proceedings", "reference"}


@dataclass(frozen=True)
class Entry:
    kind: str
    key: str
    line: int
    fields: Mapping[str, str]  # still LaTeX

    def text(self, *names: str) -> str:
        """The first of these fields that is filled in."""
        return next(filter(None, (plain_text(self.fields.get(name, "")) for name in names)), "")


class Inheritance:
    def __init__(self, entries: list[Entry], draft: Draft):
        self._by_key = {entry.key.lower(): entry for entry in reversed(entries)}
        self._whole: dict[str, Entry] = {}
        self._draft = draft

    def completed(self, entry: Entry, depth: int = 0) -> Entry:
        """Its own fields come first, then its xdata's, the last named first, then its parent's."""
        fields = dict(entry.fields)
        for key in reversed(fields.get("xdata", "").split(",")):
            if shared := self._parent(entry, key, depth):
                fields = _filled(fields, shared.fields)
        if parent := self._parent(entry, entry.fields.get("crossref", ""), depth):
            fields = _filled(fields, _handed_down(parent, entry.kind))
        return replace(entry, fields=fields)

    def _parent(self, child: Entry, written: str, depth: int) -> Entry | None:
        if not (key := written.strip().lower()) or depth > LONGEST_CHAIN:
            return None
        if key not in self._by_key:
            cause = f"{child.key!r} inherits from {written.strip()!r}, which is not in this file"
            if not depth:
                self._draft.report(cause, child.line)
            return None
        if key not in self._whole:
            self._whole[key] = self._by_key[key]  # this ends a loop
            self._whole[key] = self.completed(self._by_key[key], depth + 1)
        return self._whole[key]


def _handed_down(parent: Entry, kind: str) -> dict[str, str]:
    fields = {
        name: value
        for name, value in parent.fields.items()
        if name not in _OF_THE_WHOLE and not name.startswith("bdsk-")
    }
    if kind not in _VOLUMES and "title" in fields:
        fields.setdefault("booktitle", fields["title"])
    return fields


def _filled(own: Mapping[str, str], inherited: Mapping[str, str]) -> dict[str, str]:
    taken = {name for names in _ALTERNATIVES if names & own.keys() for name in names}
    if "date" in own or own.get("year", inherited.get("year")) != inherited.get("year"):
        taken.add("month")
    return {name: value for name, value in inherited.items() if name not in taken} | dict(own)
