import codecs

import pyoxigraph
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import RdfFormat

from benchmarks.made_papers import Typed, write_paper
from semink.errors import InputError, LimitError
from semink.pimo.rdf_files import FORMATS, parse_rdf, read_rdf
from semink.workspace.exporting import exported
from semink.workspace.importing import import_paths
from semink.workspace.query import query
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync
from semink.workspace.wordlists import dictionary
from tests.graph.conftest import LINES, files_of

STATEMENT = '<urn:x:a> <http://x.org/name> "Gödel" .\n'
XML = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="http://x.org/">'


def values(store, pattern):
    return sorted(value.value for (value,) in query(store, f"SELECT ?v {{ {pattern} }}").rows)


@pytest.mark.parametrize("suffix", [".ttl", ".rdf", ".nt", ".nq", ".trig", ".jsonld"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (b"", "utf-16"), (b"", "cp1252")],
)
def test_every_format_however_it_was_saved(tmp_path, suffix, mark, encoding):
    quads = list(pyoxigraph.parse(STATEMENT, RdfFormat.N_TRIPLES))
    text = pyoxigraph.serialize(quads, format=FORMATS[suffix]).decode().replace("\n", "\r\n")
    for path in (tmp_path / f"a{suffix.upper()}", tmp_path / "unnamed"):
        path.write_bytes(mark + text.encode(encoding))
        assert read_rdf(path).statements == quads


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bad.nt", STATEMENT + "\n<urn:x:b> <urn:x:p> oops .\n" + STATEMENT.replace(":a", ":c")),
        ("bad.ttl", STATEMENT + "\n<urn:x:b> no:prefix 1 .\n" + STATEMENT.replace(":a", ":c")),
        (
            "bad.rdf",
            f'{XML}\n<rdf:Description rdf:about="urn:x:a" x:name="a"/>\n'
            '<rdf:Description rdf:about="urn:x:b b" x:name="b"><x:p>b</x:p></rdf:Description>\n'
            '<rdf:Description rdf:about="urn:x:c" x:name="c"/></rdf:RDF>',
        ),
    ],
)
def test_a_syntax_error_imports_nothing_unless_lenient(semink, store, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    errors = semink("import", tmp_path / name, code=3).stderr
    assert f"{name}, line 3" in errors
    assert "--lenient" in errors
    assert store.stamps() == {}
    assert f"{name}, line 3" in semink("import", "--lenient", tmp_path / name).stderr
    assert values(store, "?v <http://x.org/name> ?o") == ["urn:x:a", "urn:x:c"]


def test_importing_again_replaces_and_a_shared_statement_counts_once(store, turtle):
    one = turtle(':g { :a :p "shared", "old", [ :q 1 ] }', "one.trig")
    two = turtle(':a :p "shared" . :g { :a :p "second" } _:b :q 1 .', "two.trig")
    import_paths(store, [one, two])
    stamps = store.stamps()
    import_paths(store, [one, two])
    assert store.stamps() == stamps
    assert values(store, "?s <urn:x:p> ?v FILTER isLiteral(?v)") == ["old", "second", "shared"]
    assert values(store, "?s <urn:x:q> ?v") == ["1", "1"]
    import_paths(store, turtle(':g { :a :p "new" }', "one.trig"))
    assert values(store, "?s <urn:x:p> ?v") == ["new", "second", "shared"]
    assert values(store, "GRAPH <urn:x:g> { ?s ?p ?v }") == ["new", "second"]


def test_linked_files_give_their_words_also_after_a_move(store, turtle, tmp_path):
    paper = write_paper(tmp_path / "a.pdf", ["paperword"])
    (tmp_path / "b.TXT").write_text("textword", "utf-16")
    (tmp_path / "c.pdf").touch()
    links = f':t nao:prefLabel "T"; :has <file:{paper}>, <c.pdf>, <gone.pdf>; nie:url "b.TXT" .'
    report = import_paths(store, turtle(links))
    assert [error.path.name for error in report.unreadable] == ["c.pdf"]
    assert (report.failures, report.sources[0].missing) == ((), (tmp_path / "gone.pdf",))
    sync(store, paper.rename(tmp_path / "moved.pdf"))
    near = {entry.word: entry.distance for entry in dictionary(store, about="T")}
    assert (near["textword"], near["paperword"]) == (0, 1)


def test_an_exported_workspace_comes_back_file_for_file(store, turtle, tmp_path):
    import_paths(store, turtle(":a :p [ :q <a.pdf> ] ."))
    sync(store, write_paper(tmp_path / "a.pdf", LINES, [Typed(0, "#tag")]))
    dump = tmp_path / "dump.nq"
    dump.write_bytes(exported(store, "nquads", ()))
    other = WorkspaceStore(tmp_path / "other")
    import_paths(other, dump)
    assert files_of(other) == files_of(store)
    assert import_paths(store, dump).sources[0].withheld == 0
    sync(store, write_paper(tmp_path / "a.pdf", LINES, [Typed(0, "newer")]))
    assert import_paths(store, dump).sources[0].withheld == 1
    assert values(store, "?note oa:hasBody/rdf:value ?v") == ["newer"]


def test_xml_that_is_cut_short(tmp_path):
    text = f'{XML}\n<rdf:Description rdf:about="urn:x:a" x:name="a"/>'
    with pytest.raises(InputError, match="line 2: not valid XML: it is cut short"):
        parse_rdf(text, RdfFormat.RDF_XML, tmp_path / "a.rdf")


ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("format", "text"),
    [
        (RdfFormat.RDF_XML, f'<!DOCTYPE r [<!ENTITY e0 "ha">{ENTITIES}]>{XML}&e9;</rdf:RDF>'),
        (RdfFormat.JSON_LD, '{"urn:x:p":' * 100_000),
        (RdfFormat.TURTLE, "<a> <b> <<( " * 100_000),
    ],
    ids=["entities", "json", "quoted"],
)
def test_limits(tmp_path, format, text):
    with pytest.raises(LimitError):
        parse_rdf(text, format, tmp_path / "a")


@given(
    st.sampled_from([*FORMATS.values()]), st.integers(0, 150), st.text(max_size=5), st.booleans()
)
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, format, at, noise, lenient):
    quads = pyoxigraph.parse(STATEMENT * 3, RdfFormat.N_TRIPLES)
    text = pyoxigraph.serialize(quads, format=format).decode()
    path = tmp_path_factory.getbasetemp() / "a"
    try:
        assert (
            len(parse_rdf(text[:at] + noise + text[at + 3 :], format, path, lenient).statements)
            <= 4
        )
    except InputError as error:
        assert error.path == path


def test_real_files_with_bad_statements(data):
    for name, line, fewest in [
        ("pimo/persons-data.nt", 77, 60),
        ("conferences/iswc-2008-complete.rdf", 5000, 9_000),
    ]:
        imported = read_rdf(data / "knowledge" / name, lenient=True)
        assert imported.problems[0].line == line
        assert len(imported.statements) > fewest
