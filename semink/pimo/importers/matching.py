"""Finds the bibliography entry of a document: by its path, its DOI or its title."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from pathlib import Path, PurePosixPath

from pyoxigraph import Literal, NamedNode

from semink.pimo.graph import Graph
from semink.pimo.importers.minting import label_key, minted_kind
from semink.pimo.importers.names import parse_name
from semink.pimo.importers.references import dois_in
from semink.pimo.namespaces import NAO, NIE, SEMINK

TITLE_ZONE_LINES = 20  # from the top of the first page
LONGEST_TITLE_LINES = 5
TELLING_TITLE_LETTERS = 16  # a shorter one, such as "Introduction", needs its author beside it
TELLING_FILE_NAME_LETTERS = 20  # "fulltext.pdf" says nothing without its folder

_NO_DIGITS = str.maketrans("0123456789", " " * 10)  # "Turing1" carries a footnote mark
_Index = dict[str, set[NamedNode]]


class Matcher:
    """Indexes the graph's entries when first asked, so make one for each state of the graph."""

    def __init__(self, graph: Graph):
        self._graph = graph

    def entries(self, paths: Sequence[Path], title: str | None, first_page: str) -> list[NamedNode]:
        """Nothing if the evidence is in doubt."""
        found = self._attaching(paths) or self._described(title or "", first_page)
        return sorted(found, key=str)

    def _attaching(self, paths: Sequence[Path]) -> set[NamedNode]:
        written = {spelling.as_posix() for path in paths for spelling in (path, path.resolve())}
        exact = _found(self._paths, written)
        # A library that has moved, or was exported on another machine, keeps its files' names.
        return exact or _only(_found(self._file_names, map(_telling_end, written)))

    def _described(self, title: str, first_page: str) -> set[NamedNode]:
        page = _letters(first_page)
        titled = self._titled(title, first_page)
        printed = set(dois_in(first_page))
        by_doi = _found(self._dois, printed)
        # A first page may cite other DOIs, so the title has a say.
        confirmed = {entry for entry in by_doi if self._title_of(entry) in page}
        return (
            _only(by_doi & titled)
            or _only(titled)
            or _only(confirmed)
            or _only(by_doi if len(printed) == 1 else set())
        )

    def _titled(self, title: str, first_page: str) -> set[NamedNode]:
        lines = list(filter(None, map(_letters, first_page.splitlines())))[:TITLE_ZONE_LINES]
        runs = [
            "".join(lines[start : start + length])
            for start in range(len(lines))
            for length in range(LONGEST_TITLE_LINES, 0, -1)
        ]
        words = set(label_key(first_page).translate(_NO_DIGITS).split())
        for candidate in [_letters(title), *runs]:
            entries = self._titles.get(candidate, set())
            signed = {entry for entry in entries if self._first_author(entry) & words}
            if signed or (entries and len(candidate) >= TELLING_TITLE_LETTERS):
                return signed or entries
        return set()

    def _title_of(self, entry: NamedNode) -> str:
        return _letters(self._graph.value(entry, NAO.prefLabel) or "")

    def _first_author(self, entry: NamedNode) -> set[str]:
        byline = self._graph.value(entry, SEMINK.byline) or ""
        return set(label_key(parse_name(byline.partition(";")[0]).family).split()[-1:])

    @cached_property
    def _paths(self) -> _Index:
        return self._index(SEMINK.attachment, str)

    @cached_property
    def _file_names(self) -> _Index:
        return self._index(SEMINK.attachment, _telling_end)

    @cached_property
    def _dois(self) -> _Index:
        return self._index(SEMINK.doi, str)

    @cached_property
    def _titles(self) -> _Index:
        return self._index(NIE.title, _letters)

    def _index(self, predicate: NamedNode, key: Callable[[str], str]) -> _Index:
        index: _Index = defaultdict(set)
        for entry, _, value, _ in self._graph.triples(None, predicate):
            if minted_kind(entry) == "reference" and isinstance(value, Literal):
                index[key(value.value)].add(entry)
        index.pop("", None)
        return dict(index)


def _found(index: _Index, keys: Iterable[str]) -> set[NamedNode]:
    return {entry for key in keys for entry in index.get(key, ())}


def _only(entries: set[NamedNode]) -> set[NamedNode]:
    return entries if len(entries) == 1 else set()


def _letters(text: str) -> str:
    """What survives typesetting: no case, accents, spaces or hyphens."""
    return label_key(text).replace(" ", "")


def _telling_end(path: str) -> str:
    file = PurePosixPath(path)
    name = _letters(file.stem)
    return name if len(name) >= TELLING_FILE_NAME_LETTERS else f"{file.parent.name}/{name}"
