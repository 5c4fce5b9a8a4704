"""Fuzzes the small parsers: any input gives a result or one of semink's errors.

python -m tests.fuzz.texts {hypotheses,boxes,sparql,turtle,tex,search} -max_total_time=30
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris
from pyoxigraph import RdfFormat

with atheris.instrument_imports(include=["semink"]):
    from semink.errors import SeminkError
    from semink.formats.hypotheses import read_hypotheses
    from semink.pimo.graph import Graph
    from semink.pimo.rdf_files import parse_rdf
    from semink.pimo.sparql import run_query
    from semink.proofread.outputs.prose import Prose
    from semink.text.decoding import read_text
    from semink.workspace.importing import import_paths
    from semink.workspace.layouts.queries import boxes_query
    from semink.workspace.search import search
    from semink.workspace.store import WorkspaceStore

from tests.fuzz.importers import mutate


def try_prose(path, _store):
    for suffix in (".tex", ".md"):
        prose = Prose.of(read_text(path), path.with_suffix(suffix))
        assert len(prose.spans) == len(prose.text)


TARGETS = {
    "hypotheses": (
        '{"id": 1, "about": "A", "hypotheses": [{"text": "a", "score": 0.5}, ["b", -1]]}\n'
        '{"id": 1, "text": "c", "alternatives": ["d"]}',
        lambda path, _: read_hypotheses(path),
    ),
    "boxes": (
        '[{"type": "image", "box": [0.5, 0.1, 0.9, 0.3]}, {"type": "hline", "box": [0, 1, 1, 1]}]',
        lambda path, _: boxes_query(path),
    ),
    "sparql": (
        'PREFIX a: <urn:a#> SELECT ?s (1 + 2 AS ?n) { ?s a:b/rdf:value "x\\n"@en # note\n'
        "OPTIONAL { ?s ?p [ a '''y''' ] } FILTER (?s < 3) } LIMIT 1",
        lambda path, _: run_query(Graph.of([]), read_text(path)),
    ),
    "turtle": (
        '@prefix : <urn:a#> .\n:a :b "c"@en, 1.5 ;\n :d [ :e ( :f ) ] .\n<g h> :i """j""" .',
        lambda path, _: parse_rdf(read_text(path), RdfFormat.TURTLE, path, lenient=True),
    ),
    "tex": (
        '\\section{A} G\\"odel~wrote $x$ \\emph{this}. % note\n# B\n[c](d) **e** `f` &amp;',
        try_prose,
    ),
    "search": (
        'note:"silk loom"~2 AND (engin* OR NOT mill^2) [a TO b]',
        lambda path, store: search(store, read_text(path)),
    ),
}


def main():
    seed, attempt = TARGETS[sys.argv[1]]
    with tempfile.TemporaryDirectory() as scratch:
        corpus, path, note = (Path(scratch, name) for name in ("corpus", "input", "note.txt"))
        corpus.mkdir()
        (corpus / "seed").write_text(seed, encoding="utf-8")
        note.write_text("The engine has a mill, like a silk loom.")
        store = WorkspaceStore(Path(scratch, "workspace"))
        import_paths(store, note)

        def try_one(data):
            path.write_bytes(data)
            with suppress(SeminkError):
                attempt(path, store)

        options = ["-timeout=20", "-print_final_stats=1", *sys.argv[2:]]
        atheris.Setup([sys.argv[0], str(corpus), *options], try_one, custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
