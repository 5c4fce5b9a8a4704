"""All that semink asks of Whoosh. The library is frozen, so no other module imports it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import islice
from pathlib import Path
from typing import Any

from whoosh import analysis, fields, index, matching, qparser, query
from whoosh.lang import stemmer_for_language, stopwords_for_language
from whoosh.lang.porter2 import stem

from semink.search.text_entries import TOKEN, Entry, Field, Match, Matches, Spot
from semink.text.languages import ENGLISH, LANGUAGES, SAMPLED_CHARACTERS
from semink.text.words import LONGEST_WORD, fold

LONGEST_PART_WORDS = 10_000_000  # a word's position is its part times this, plus its place there
LONGEST_QUERY_WORDS = 64
MOST_EXPANSIONS = 200  # of one "prefix*"
SHORTEST_ROOT = 4  # letters
USUAL_ENDING = 2  # letters; the index has lost the accents by which a stemmer knows some endings
WRITER_MEGABYTES = 128

_BOOSTS = {Field.NOTE: 3.0, Field.TITLE: 4.0}
_ENDINGS = ("", "e", "ing", "ion", "ation", "y")
_PART_BREAK = "\f"


@lru_cache(maxsize=200_000)
def _term(word: str) -> str:
    plain = re.sub(r"['\u2019]s$|\xad", "", fold(word[:LONGEST_WORD]))
    return str(stem(plain)) if plain.isascii() and plain.isalpha() else plain


class _Terms(analysis.Tokenizer):  # type: ignore[misc]
    """Splits, folds and stems in one step, with a cache, since indexing spends its time here."""

    def __call__(self, value: str, **_options: Any) -> Iterator[Any]:
        token = analysis.Token(positions=True, startchar=0, endchar=0)  # the parser reads both
        for number, part in enumerate(value.split(_PART_BREAK)):
            words = TOKEN.findall(part)[: LONGEST_PART_WORDS - 1]
            for token.pos, token.text in enumerate(map(_term, words), number * LONGEST_PART_WORDS):
                yield token


def _text_fields() -> dict[str, Any]:
    return {field.value: fields.TEXT(_Terms(), multitoken_query="phrase") for field in Field}


def _schema() -> Any:
    name = fields.ID(stored=True)
    return fields.Schema(
        group=fields.ID(), iri=name, document=name, language=fields.KEYWORD(), **_text_fields()
    )


def create(folder: Path) -> None:
    index.create_in(str(folder), _schema())


def files(folder: Path) -> list[Path]:
    """What the last commit left, without the scraps of a writer that was interrupted."""
    return [path for path in folder.iterdir() if path.suffix in (".toc", ".seg")]


def replace(folder: Path, dropped: Iterable[str], added: Iterable[tuple[str, Entry]]) -> None:
    """Drop whole groups of entries, then add entries under their groups' names, in one commit."""
    with index.open_dir(str(folder), schema=_schema()).writer(limitmb=WRITER_MEGABYTES) as writer:
        with writer.searcher() as searcher:
            for group in dropped:
                writer.delete_by_term("group", group, searcher)
        for group, entry in added:
            texts = {
                field.value: _PART_BREAK.join(part.replace(_PART_BREAK, " ") for part in parts)
                for field, parts in entry.fields.items()
                if parts
            }
            codes = {entry.language, *map(_language_of, texts.values())} - {None, ENGLISH}
            texts["language"] = " ".join(sorted(map(str, codes)))
            writer.add_document(group=group, iri=entry.iri, document=entry.document, **texts)


def _language_of(text: str) -> str:
    """By its function words, which is enough to choose word forms."""
    words = TOKEN.findall(text[: 4 * SAMPLED_CHARACTERS].lower())
    counts = {
        code: sum(map(stopwords_for_language(code).__contains__, words)) for code in LANGUAGES
    }
    return max(counts, key=lambda code: (counts[code], code == ENGLISH))


def find(
    folder: Path,
    text: str,
    tiers: Sequence[Sequence[Field]],
    limit: int | None,
    within: Collection[str] | None = None,
) -> Matches:
    """Entries that match in the fields of one tier all come before those that need the next.

    `within` holds IRIs of entries or of their documents. With no `limit`, no spots are sought.
    """
    with index.open_dir(str(folder), schema=_schema()).searcher() as searcher:
        allowed = None if within is None else _numbers(searcher, within)
        ranked: dict[int, Any] = {}
        for tier in tiers:
            asked = _parse(text, tier, searcher)
            scored = _scored(searcher, asked)
            for _, number in sorted(scored, key=lambda pair: -pair[0]):
                if allowed is None or number in allowed:
                    ranked.setdefault(number, asked)
        best = dict(islice(ranked.items(), limit))
        spots = _spots(searcher, best) if limit else {}
        stored = {number: searcher.stored_fields(number) for number in best}
        matches = (Match(row["iri"], row["document"], spots.get(n)) for n, row in stored.items())
        return Matches(tuple(matches), len(ranked))


def _numbers(searcher: Any, iris: Collection[str]) -> set[int]:
    reader = searcher.reader()
    known = [(name, iri) for iri in iris for name in ("iri", "document") if (name, iri) in reader]
    return {number for term in known for number in reader.postings(*term).all_ids()}


def _scored(searcher: Any, asked: Any) -> Iterator[tuple[float, int]]:
    """Every match, since the total is wanted. This is quicker than a collector."""
    for segment, offset in searcher.leaf_searchers():
        matcher = asked.matcher(segment, segment.context(needs_current=True))
        is_deleted = segment.reader().is_deleted
        while matcher.is_active():
            if not is_deleted(matcher.id()):
                yield matcher.score(), offset + matcher.id()
            matcher.next()


def _parse(text: str, tier: Sequence[Field], searcher: Any) -> Any:
    """The query that `text` spells, or else simply its words."""
    plugins = [
        qparser.FieldsPlugin(),
        qparser.PhrasePlugin(),
        qparser.PrefixPlugin(),
        qparser.GroupPlugin(),
        qparser.OperatorsPlugin(AndNot=None, AndMaybe=None, Require=None),
        qparser.MultifieldPlugin([field.value for field in tier]),
    ]
    parser = qparser.QueryParser(None, fields.Schema(**_text_fields()), plugins=plugins)
    words = TOKEN.findall(text)
    if len(words) <= LONGEST_QUERY_WORDS:
        spelled = re.sub(r"[\u201c\u201d\u201e]", '"', " ".join(text.split()))
        spelled = re.sub(r"\w+:", lambda name: name[0].lower(), spelled)
        spelled = re.sub(r"^(AND|OR) | (AND|OR|NOT)$", "", spelled)
        with suppress(Exception):  # the parser has no one error for text that it cannot follow
            return _refined(parser.parse(spelled, normalize=False), searcher, words)
    plain = " ".join(words[:LONGEST_QUERY_WORDS]).lower()
    return _refined(parser.parse(plain, normalize=False), searcher, words)


def _refined(asked: Any, searcher: Any, words: Sequence[str]) -> Any:
    typed = {_term(word): word.lower() for word in words}

    def refine(part: Any) -> Any:
        if isinstance(part, query.Term) and part.text in typed:
            if forms := [*_foreign_forms(part.fieldname, typed[part.text], searcher)]:
                return query.Or([part, *forms], boost=_BOOSTS.get(part.fieldname, 1.0))
        elif isinstance(part, query.Prefix):
            part = _completions(part.fieldname, part.text, searcher)
        elif isinstance(part, query.Phrase) and part.slop == 1:
            part = _Phrase(part.fieldname, part.words)
        return part.with_boost(_BOOSTS.get(part.field(), 1.0)) if part.is_leaf() else part

    return asked.normalize().accept(refine)


def _foreign_forms(name: str, word: str, searcher: Any) -> Iterator[Any]:
    """The index holds English stems. In an entry of another language, its forms count too."""
    reader = searcher.reader()
    for code in (each.decode() for each in reader.lexicon("language")):
        stem_of = stemmer_for_language(code)
        root = fold(stem_of(word))
        near = reader.expand_prefix(name, root) if len(root) >= SHORTEST_ROOT else ()
        forms = [
            query.Term(name, form)
            for form in (each.decode() for each in islice(near, MOST_EXPANSIONS))
            if len(form) <= len(root) + USUAL_ENDING or fold(stem_of(form)) == root
        ]
        if forms:
            yield query.And([query.Or(forms), query.Term("language", code)])


def _completions(name: str, start: str, searcher: Any) -> Any:
    """The index holds stems, and a stem may be shorter than the start of its word."""
    terms = {_term(start + ending) for ending in _ENDINGS}
    longer = searcher.reader().expand_prefix(name, fold(start))
    terms.update(term.decode() for term in islice(longer, MOST_EXPANSIONS))
    return query.Or([query.Term(name, term) for term in sorted(terms)])


class _Phrase(query.Phrase):  # type: ignore[misc]
    """Whoosh's own makes an object of every position, which takes seconds for "of the"."""

    def matcher(self, searcher: Any, context: Any = None) -> Any:
        if not all((self.fieldname, word) in searcher.reader() for word in self.words):
            return matching.NullMatcher()
        words = [searcher.postings(self.fieldname, word) for word in self.words]
        together = reduce(matching.IntersectionMatcher, words)
        numbers, scores = [], []
        while together.is_active():
            if _starts(word.value_as("positions") for word in words):
                numbers.append(together.id())
                scores.append(together.score() * self.boost)
            together.next()
        return matching.ListMatcher(numbers, scores) if numbers else matching.NullMatcher()


def _starts(positions_of_words: Iterable[Sequence[int]]) -> set[int]:
    """The positions from which the words follow one another."""
    words = iter(positions_of_words)
    starts = set(next(words))
    for step, positions in enumerate(words, 1):
        starts = {start for start in map((-step).__add__, positions) if start in starts}
        if not starts:
            break
    return starts


def _sought(asked: Any) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each field with a word or phrase that the query wants in it."""
    if isinstance(asked, _Phrase):
        yield asked.fieldname, tuple(asked.words)
    elif isinstance(asked, query.Phrase):
        yield from ((asked.fieldname, (word,)) for word in asked.words)
    elif isinstance(asked, query.Term):
        if asked.fieldname != "language":
            yield asked.fieldname, (asked.text,)
    elif not isinstance(asked, query.Not):
        for part in asked.children():
            yield from _sought(part)


def _spots(searcher: Any, asked_of: Mapping[int, Any]) -> dict[int, Spot]:
    """For each entry, the part that holds most of its query's different words."""
    numbers = sorted(asked_of)
    sought = {asked: set(_sought(asked)) for asked in set(asked_of.values())}
    terms = {(name, word) for wanted in sought.values() for name, run in wanted for word in run}
    positions = {term: _positions(searcher, term, numbers) for term in terms}
    spots = {}
    for number, asked in asked_of.items():
        found: dict[tuple[Field, int], list[tuple[tuple[str, ...], range]]] = defaultdict(list)
        for name, run in sought[asked]:
            for start in _starts(positions[name, word].get(number, ()) for word in run):
                part, place = divmod(start, LONGEST_PART_WORDS)
                found[Field(name), part].append((run, range(place, place + len(run))))
        if found:
            field, part = min(found, key=lambda key: _badness(key, [run for run, _ in found[key]]))
            spots[number] = Spot(field, part, tuple(places for _, places in found[field, part]))
    return spots


def _badness(key: tuple[Field, int], runs: Sequence[tuple[str, ...]]) -> tuple[int, ...]:
    field, part = key
    return -len(set(runs)), list(Field).index(field), -len(runs), part


def _positions(searcher: Any, term: tuple[str, str], numbers: list[int]) -> dict[int, list[int]]:
    found = {}
    for segment, offset in searcher.leaf_searchers():
        if term in segment.reader():
            postings = segment.reader().postings(*term)
            for number in numbers:
                if postings.is_active() and postings.id() < number - offset:
                    postings.skip_to(number - offset)
                if postings.is_active() and postings.id() == number - offset:
                    found[number] = postings.value_as("positions")
    return found
