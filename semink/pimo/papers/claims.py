"""What the library's papers add to the graph, less what better sources and the user have said."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from pyoxigraph import NamedNode

from semink.pimo.documents import StoredDocument
from semink.pimo.graph import Graph
from semink.pimo.importers.minting import label_key, named_iri, person_iri
from semink.pimo.importers.names import could_be, parse_name
from semink.pimo.meaning.scope import selves
from semink.pimo.namespaces import DC, DCTERMS, NAO, NIE, PIMO, RDF, SEMINK
from semink.pimo.papers.citations import Work, WorkIndex, letters_of
from semink.pimo.papers.facts import KIND, REJECTIONS, Claim, Fact, Kind, fact_iri, facts_of
from semink.pimo.papers.paper import Paper
from semink.pimo.sources import is_unconfirmed, source_of
from semink.pimo.terms import Node, Value, about
from semink.pimo.things import label_of

_AUTHORS = (NAO.creator, DCTERMS.creator, DC.creator)
_RIVALS: dict[Kind, tuple[NamedNode, ...]] = {
    "year": (SEMINK.year, SEMINK.date),
    "doi": (SEMINK.doi,),
    "arxiv": (SEMINK.arxiv,),
}


class Library:
    """The filed documents with what is read from them, and the entries of bibliographies."""

    def __init__(self, graph: Graph, papers: Mapping[StoredDocument, Paper]):
        self._graph, self._papers = graph, papers
        self._index = WorkIndex(self._works())

    def claims(self, stored: StoredDocument) -> list[Claim]:
        paper, same = self._papers[stored], selves(self._graph, NamedNode(stored.iri))
        found = [
            *self._front_matter(stored, paper, same),
            *self._authors(stored, paper, same),
            *_topics(stored, paper),
            *self._citations(stored, paper),
        ]
        rejected = {fact.iri for fact in facts_of(self._graph, stored.iri, REJECTIONS)}
        return [claim for claim in found if claim.fact.iri not in rejected]

    def _front_matter(
        self, stored: StoredDocument, paper: Paper, same: set[Node]
    ) -> Iterator[Claim]:
        if stored.title == stored.file_title:
            page = paper.page if paper.has_title else None
            yield Claim(_fact(stored, "title", stored.title, page), stored.title)
        for kind, printed in zip(_RIVALS, (paper.year, paper.doi, paper.arxiv), strict=True):
            if printed and not self._stated(same, _RIVALS[kind]):
                value: Value = int(printed.value) if kind == "year" else printed.value
                yield Claim(_fact(stored, kind, printed.value, paper.page, printed.evidence), value)

    def _authors(self, stored: StoredDocument, paper: Paper, same: set[Node]) -> Iterator[Claim]:
        """A label that marks some of the printed authors says nothing against the others."""
        own = {NamedNode(stored.iri)}
        if self._stated(same - own, _AUTHORS):
            return
        labelled = [parse_name(name) for name in self._stated({*own}, _AUTHORS)]
        if all(any(could_be(name, each) for each in paper.authors) for name in labelled):
            for name in paper.authors:
                person = person_iri(name)
                described = about(person, (RDF.type, PIMO.Person), (NAO.prefLabel, name.label))
                yield Claim(_fact(stored, "author", name.label, paper.page), person, [*described])

    def _citations(self, stored: StoredDocument, paper: Paper) -> Iterator[Claim]:
        own = {letters_of(title) for title in (stored.title, stored.file_title or "")}
        seen = {stored.iri}
        for cited in self._index.cited_in(paper.references):
            work = cited.work
            if work.iri not in seen and letters_of(work.title) not in own:
                seen.add(work.iri)
                fact = _fact(stored, "cites", work.title, cited.page, cited.evidence)
                markers = ((SEMINK.citedAs, marker) for marker in cited.markers)
                yield Claim(fact, NamedNode(work.iri), [*about(NamedNode(fact.iri), *markers)])

    def _stated(self, nodes: set[Node], predicates: Sequence[NamedNode]) -> list[str]:
        """The values that sources other than the papers give, apart from doubtful readings."""
        quads = (quad for node in nodes for p in predicates for quad in self._graph.quads(node, p))
        return [
            label_of(self._graph, value) if isinstance(value, Node) else value.value
            for _, _, value, holder in quads
            if not is_unconfirmed(holder) and not (source_of(holder) or "").startswith(f"{KIND}/")
        ]

    def _works(self) -> Iterator[Work]:
        """An entry whose paper is filed is cited as that document."""
        graph, filed = self._graph, {stored.iri for stored in self._papers}
        for stored, paper in self._papers.items():
            title = stored.title if stored.title != stored.path.stem else stored.file_title
            yield paper_as_work(stored.iri, title or stored.title, paper)
        for entry in graph.subjects(RDF.type, SEMINK.Reference):
            said = graph.describe(entry)
            first = parse_name((said.one(SEMINK.byline) or "").partition(";")[0]).surname
            numbers = (*said.all(SEMINK.doi), *said.all(SEMINK.arxiv))
            documents = [iri for iri in said.all(PIMO.occurrence) if iri in filed]
            for iri in documents or [entry.value] * isinstance(entry, NamedNode):
                yield Work(iri, said.one(NIE.title) or "", first, numbers)


def paper_as_work(iri: str, title: str, paper: Paper) -> Work:
    first = "".join(name.surname for name in paper.authors[:1])
    return Work(iri, title, first, tuple(each.value for each in (paper.doi, paper.arxiv) if each))


def _topics(stored: StoredDocument, paper: Paper) -> Iterator[Claim]:
    for topic in paper.topics:
        node = named_iri("topic", topic.name)
        names = (NAO.prefLabel, topic.name), (NAO.altLabel, topic.abbreviation)
        kind: Kind = "introduces" if topic.is_introduced else "topic"
        fact = _fact(stored, kind, topic.name, topic.page, topic.evidence)
        yield Claim(fact, node, [*about(node, (RDF.type, PIMO.Topic), *names)])


def _fact(
    stored: StoredDocument, kind: Kind, value: str, page: int | None, evidence: str | None = None
) -> Fact:
    iri = fact_iri(stored.iri, kind, label_key(value))
    return Fact(iri, stored.iri, kind, value, page, evidence)
