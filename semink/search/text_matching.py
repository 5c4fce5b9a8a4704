"""A query in the syntax of SQLite's FTS5, with the other forms of its words."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence

from semink.search.text_entries import Field
from semink.search.text_query import AllOf, AnyOf, Not, Query, Words
from semink.search.text_terms import stem, term_of
from semink.text.languages import ENGLISH
from semink.text.words import fold

SHORTEST_ROOT = 4  # letters
USUAL_ENDING = 2  # letters; the index has lost the accents by which a stemmer knows some endings

_ENDINGS = ("", "e", "ing", "ion", "ation", "y")
_EVERY_ENTRY = f'language:"{ENGLISH}"'  # English stems serve in any entry

Run = tuple[str, ...]  # terms that follow one another


class Matcher:
    """`expression` is for MATCH. `sought` holds each field with a run that is wanted in it."""

    def __init__(
        self, query: Query, terms_from: Callable[[str], list[str]], languages: Collection[str]
    ):
        self._terms_from, self._languages = terms_from, languages
        self.sought: set[tuple[Field, Run]] = set()
        self.expression = self._spelled(query, is_wanted=True)

    def _spelled(self, query: Query, is_wanted: bool) -> str:
        match query:
            case Words():
                return self._words(query, is_wanted)
            case Not(part):
                return f"({_EVERY_ENTRY} NOT {self._spelled(part, is_wanted=False)})"
            case AllOf(parts):
                return f"({' AND '.join(self._spelled(part, is_wanted) for part in parts)})"
            case AnyOf(parts):
                return f"({' OR '.join(self._spelled(part, is_wanted) for part in parts)})"

    def _words(self, query: Words, is_wanted: bool) -> str:
        def within_fields(inner: str, runs: Sequence[Run]) -> str:
            if is_wanted:
                self.sought.update((field, run) for field in query.fields for run in runs)
            return f"{{{' '.join(query.fields)}}}:({inner})"

        def any_of(runs: Sequence[Run]) -> str:
            return within_fields(" OR ".join(f'"{" ".join(run)}"' for run in runs), runs)

        terms = tuple(map(term_of, query.words))
        if query.is_prefix:
            return any_of([(*terms[:-1], last) for last in self._completions(query.words[-1])])
        if len(terms) == 1:
            foreign = [
                f' OR {any_of([(form,) for form in forms])} AND language:"{code}"'
                for code, forms in self._foreign_forms(query.words[0].lower())
            ]
            return f"({any_of([terms])}{''.join(foreign)})"
        if query.reach == 1:
            return any_of([terms])
        listed, between = " ".join(f'"{t}"' for t in terms), query.reach * (len(terms) - 1) - 1
        return within_fields(f"NEAR({listed}, {between})", [(term,) for term in terms])

    def _completions(self, start: str) -> list[str]:
        """The index holds stems, and a stem may be shorter than the start of its word."""
        shorter = {term_of(start + ending) for ending in _ENDINGS}
        return sorted(shorter.union(self._terms_from(fold(start))))

    def _foreign_forms(self, word: str) -> Iterator[tuple[str, list[str]]]:
        """The index holds English stems. In an entry of another language, its forms count too."""
        for code in self._languages:
            root = fold(stem(word, code))
            forms = [
                form
                for form in (self._terms_from(root) if len(root) >= SHORTEST_ROOT else ())
                if len(form) <= len(root) + USUAL_ENDING or fold(stem(form, code)) == root
                if form != term_of(word)
            ]
            if forms:
                yield code, forms
