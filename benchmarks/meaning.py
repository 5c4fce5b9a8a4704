"""The cost of linking in a large graph, and of the text index. All text is synthetic.

    python -m benchmarks.meaning [--scale 1] [--words 4000] [--only linking|searching]

Figures are CPU seconds within one process; benchmarks.library times whole commands.
"""

from __future__ import annotations

import argparse
import random
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from pyoxigraph import RdfFormat, Store

from benchmarks.library import GROUPS, PAPERS, _group, _phrase
from semink.analysis.annotation import Annotation
from semink.ink.box import Box
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.documents import StoredDocument, StoredFile
from semink.pimo.graph import Graph
from semink.pimo.meaning.interpreter import Interpreter
from semink.pimo.sources import source_graph
from semink.search.text_entries import Entry, Field
from semink.search.text_index import TextIndex

NOTES = 10  # a document's
QUERIES = ("harvest", "the", '"of the"', "harv* OR winter NOT the")


@contextmanager
def timed(work: str) -> Iterator[None]:
    began = time.process_time()
    yield
    print(f"{work:58}{time.process_time() - began:7.3f} s", flush=True)


def linking(folder: Path, scale: float, _words: int) -> None:
    groups, source, store = max(round(GROUPS * scale), 1), "imports/all", Store()
    for number in range(groups):
        triples = "".join(_group(number, groups, None))
        for holder in (None, source_graph(source)):
            store.load(triples, RdfFormat.N_TRIPLES, to_graph=holder)
    graph, chance = Graph(store, {source: [source_graph(source).value]}), random.Random(1)
    paper = StoredDocument("urn:x:paper", "", "pdf", 1, StoredFile(Path("/paper.pdf"), ""))
    for work in ("first time, with the name index built", "later"):
        texts = (f"{_phrase(chance, 6)} {_phrase(chance, 1).title()}" for _ in range(NOTES))
        found = (Annotation(1, Box(0, 0, 1, 1), typed=text) for text in texts)
        notes = [StoredAnnotation(f"urn:x:n{n}", paper.iri, each) for n, each in enumerate(found)]
        with timed(f"{NOTES} notes in {groups * 10_000:,} triples, {work}"):
            interpreter = Interpreter(graph, {source: "stamp"}, folder)
            with closing(interpreter.names):
                interpreter.meanings(paper, notes)


def searching(folder: Path, scale: float, words: int) -> None:
    names = [str(number) for number in range(round(GROUPS * PAPERS * scale))]

    def prints(name: str) -> list[Entry]:
        return [Entry(name, name, {Field.TEXT: [_phrase(random.Random(name), words)]})]

    def notes(name: str) -> list[Entry]:
        chance = random.Random(name)
        texts = ([_phrase(chance, 5), _phrase(chance, 15)] for _ in range(NOTES))
        fields = ({Field.NOTE: [note], Field.QUOTE: [quote]} for note, quote in texts)
        return [Entry(f"{name}-{number}", name, each) for number, each in enumerate(fields)]

    for entries_of, tier in ((prints, [Field.TEXT]), (notes, [Field.NOTE, Field.QUOTE])):
        index = TextIndex(folder / tier[0], dict.fromkeys(names, ""), entries_of)
        with timed(f"index the {entries_of.__name__} of {len(names):,} documents"):
            index.find("", [tier], 1)
        for text in QUERIES:
            with timed(f"  {text}"):
                index.find(text, [tier], 25)


def main() -> None:
    parts = {part.__name__: part for part in (linking, searching)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--words", type=int, default=4000, help="in each document")
    parser.add_argument("--only", choices=parts)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name, part in parts.items():
            if options.only in (None, name):
                part(Path(scratch), options.scale, options.words)


if __name__ == "__main__":
    main()
