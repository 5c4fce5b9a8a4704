"""From the notes of a document to facts and links."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from pyoxigraph import NamedNode, Triple

from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.documents import StoredDocument
from semink.pimo.graph import Graph
from semink.pimo.meaning.cues import Cues, cues_of
from semink.pimo.meaning.directory import Directory, Nearness
from semink.pimo.meaning.finding import Finder, Named
from semink.pimo.meaning.labels import Label, Labels
from semink.pimo.meaning.mentions import mentions
from semink.pimo.meaning.name_index import NameIndex, Naming, namings_of
from semink.pimo.meaning.scope import selves
from semink.pimo.meaning.values import literal_of, texts_of
from semink.pimo.namespaces import NAO, OA, PIMO, RDF, SEMINK
from semink.pimo.terms import Node, about, file_iri

COMPANION_STEPS = 1  # from another thing that the same note names
LEAST_WORD_CONFIDENCE = 0.6
LEAST_MEAN_CONFIDENCE = 0.5  # of a note's words


@dataclass(frozen=True)
class Meaning:
    links: tuple[str, ...] = ()
    facts: tuple[Triple, ...] = ()


class Interpreter:
    """Serves one change of the workspace. `graph` is the state before that change."""

    def __init__(self, graph: Graph, stamps: Mapping[str, str], cache_folder: Path):
        self._graph = graph
        self.labels = Labels(graph)
        self._people = self.labels.classes_under(PIMO.Person)
        self.names = NameIndex(graph, stamps, cache_folder, self._people)
        self._rewritten: set[str] = set()  # sources whose indexed names are out of date
        self._created: dict[NamedNode, NamedNode] = {}
        self._new_names: dict[str, set[Naming]] = defaultdict(set)

    def meanings(
        self,
        document: StoredDocument,
        notes: Sequence[StoredAnnotation],
        entries: Sequence[NamedNode] = (),
    ) -> list[Meaning]:
        """One for each note. `entries` stand for the document, though the graph may not say so."""
        subject = NamedNode(document.iri)
        known_as = (subject, file_iri(document.path), *entries)
        itself = {each for node in known_as for each in selves(self._graph, node)}
        anchors = {*itself, *map(NamedNode, document.about)}
        # What its notes meant before must not decide what they mean now.
        self._rewritten.add(document.source)
        outdated = self._graph.graphs_of(document.source)

        @cache
        def reach(starts: frozenset[Node], steps: int) -> Collection[Node]:
            from semink.pimo.walk import walk  # networkx is slow to import, and ties are rare

            return walk(self._graph, sorted(starts, key=str), steps, skip=outdated).distances

        def near(companions: Collection[NamedNode]) -> Nearness:
            centre, beside = frozenset(anchors), frozenset(companions)
            return lambda thing, steps: (
                thing in reach(centre, steps) or thing in reach(beside, min(steps, COMPANION_STEPS))
            )

        finder = Finder(self._directory, self.labels, near(()))
        cues = [cues_of(n.text or "", self.labels.task_words, _doubtful(n)) for n in notes]
        # Labels come first, so that any other note can name an author whom one of them creates.
        stated = [self._stated(finder, document, *pair) for pair in zip(notes, cues, strict=True)]
        anchors.update(
            fact.object
            for meaning in stated
            for fact in meaning.facts
            if fact.subject == subject and isinstance(fact.object, NamedNode)
        )
        meanings = []
        for note, signs, meaning in zip(notes, cues, stated, strict=True):
            prose = "" if self._label_of(signs) else signs.prose
            named = mentions(prose, self._directory, self._topics, near) if prose else []
            links = {*meaning.links, *(thing.value for thing in named if thing not in itself)}
            facts = dict.fromkeys([*meaning.facts, *_flags(note, signs), *_tasks(note, signs)])
            meanings.append(Meaning(tuple(sorted(links)), tuple(facts)))
        return meanings

    @cached_property
    def _directory(self) -> Directory:
        return Directory(self._graph, self._namings, self._people, self._created)

    @cached_property
    def _topics(self) -> frozenset[NamedNode]:
        return self.labels.classes_under(PIMO.Topic)

    def _namings(self, keys: Collection[str]) -> Iterator[Naming]:
        yield from (each for each in self.names.named(keys) if each.source not in self._rewritten)
        for key in keys:
            yield from self._new_names.get(key, ())

    def _label_of(self, cues: Cues) -> Label | None:
        """A note such as "Author?" asks, and states nothing."""
        return None if cues.is_question else self.labels.named(cues.bare)

    def _stated(
        self, finder: Finder, document: StoredDocument, note: StoredAnnotation, cues: Cues
    ) -> Meaning:
        """What the note's label and tags say."""
        subject, label, quote = NamedNode(document.iri), self._label_of(cues), note.found.quote
        facts: list[Triple] = []
        tags = [finder.thing(PIMO.Tag, tag) for tag in (*cues.tags, *note.found.tags)]
        ties = [(NamedNode(note.iri), PIMO.hasTag, tag) for tag in tags]
        if label and quote and label.thing_class:
            things = finder.labelled(label, label.thing_class, quote.exact)
            ties += [(subject, label.property, named) for named in things]
        elif label and quote:
            values = (literal_of(label, text) for text in texts_of(label, quote.exact))
            facts += about(subject, *((label.property, value) for value in values))
        for holder, predicate, named in ties:
            if named:
                facts += [Triple(holder, predicate, named.thing), *self._known(named, document)]
        return Meaning(tuple(named.thing.value for *_, named in ties if named), tuple(facts))

    def _known(self, named: Named, document: StoredDocument) -> Iterator[Triple]:
        """Each note that names a created thing describes it, so it lasts as long as any does."""
        if not self._directory.has_class(named.thing, named.kind):
            yield Triple(named.thing, RDF.type, named.kind)
        if named.name:
            yield from about(named.thing, (NAO.prefLabel, named.name))
            self._created[named.thing] = named.kind
            is_person = named.kind in self._people
            for naming in namings_of(document.source, str(named.thing), named.name, is_person):
                self._new_names[naming.key].add(naming)


def _doubtful(note: StoredAnnotation) -> set[str]:
    """The words that make no fact until the note is confirmed."""
    reading = note.found.reading
    if not reading or note.status != "unconfirmed":
        return set()
    words = reading.text.split()
    if reading.confidence < LEAST_MEAN_CONFIDENCE ** len(words):
        return set(words)
    return {word.text for word in reading.words if word.confidence < LEAST_WORD_CONFIDENCE}


def _flags(note: StoredAnnotation, cues: Cues) -> Iterator[Triple]:
    starred = cues.is_starred or note.found.starred or note.found.mark == "star"
    return about(
        NamedNode(note.iri),
        (OA.motivatedBy, OA.questioning if cues.is_question else None),
        (SEMINK.important, True if starred else None),
    )


def _tasks(note: StoredAnnotation, cues: Cues) -> Iterator[Triple]:
    passage = note.found.quote.exact if note.found.quote else None
    for number, task in enumerate(cues.tasks, 1):
        yield from about(
            NamedNode(f"{note.iri}#task-{number}"),
            (RDF.type, PIMO.Task),
            (NAO.prefLabel, task or passage or note.text),
            (PIMO.isRelated, NamedNode(note.document)),
            (SEMINK.derivedFrom, NamedNode(note.iri)),
        )
