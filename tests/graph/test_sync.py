import json
import os
import shutil
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfWriter

from benchmarks.made_papers import Scribble, Typed, write_paper
from semink.formats import reading
from semink.pimo.annotations import annotations_in
from semink.pimo.documents import page_texts
from semink.pimo.shapes import violations
from semink.workspace.filing import parsing, workers
from semink.workspace.filing.writeback import set_correction
from semink.workspace.importing import import_paths
from semink.workspace.query import query
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync
from semink.workspace.wordlists import dictionary
from tests.graph.conftest import LINES, files_of
from tests.pdf.flatten import flattened, stroked

NOTE, OTHER = Scribble(9), Scribble(25, seed=1)
BODIES = """SELECT ?text { ?note a oa:Annotation ; oa:hasBody/rdf:value ?text ;
    oa:hasTarget/oa:hasSource [ a pimo:Document ] } ORDER BY ?text"""


@pytest.fixture
def paper(tmp_path, reader):
    return lambda *marks: write_paper(tmp_path / "paper.pdf", LINES, marks)


def notes_of(store, path, **options):
    return sync(store, path, **options).documents[0].annotations


def bodies(store):
    return [text.value for (text,) in query(store, BODIES).rows]


def words(store, about=None):
    return {entry.word for entry in dictionary(store, about=about)}


def test_json_output_and_a_second_sync_that_changes_nothing(semink, store, paper):
    path = paper(Typed(0, 'say "hi" <b>\x07'), NOTE)
    first = json.loads(semink("sync", path, "--json").stdout)
    typed, written = first["documents"][0]["annotations"]
    assert (
        " ".join(typed) == "iri page box mark quote text handwritten confidence alternatives links"
    )
    assert (typed["mark"], typed["quote"], typed["page"]) == ("highlight", LINES[0], 1)
    assert (written["text"], written["alternatives"]) == ("misread", ["runnerup"])
    stamps = store.stamps()
    os.utime(path)
    assert json.loads(semink("sync", path, "--json").stdout) == first
    assert 'say "hi" <b>' in semink("sync", path, "--reread").stdout
    assert store.stamps() == stamps
    with store.reading() as graph:
        assert violations(graph.quads()) == []
        assert len(annotations_in(graph)[1].found.writing) == NOTE.letters


def test_new_marks_come_erased_ones_go_and_old_readings_stay(store, paper, reader):
    _, note = notes_of(store, paper(Typed(0, "typed"), NOTE))
    reader.text = "new"
    assert notes_of(store, paper(NOTE, OTHER))[0] == note
    assert bodies(store) == ["misread", "new"]
    assert notes_of(store, paper(NOTE, OTHER), reread=True)[0].iri == note.iri
    assert bodies(store) == ["new", "new"]


def test_settings_that_are_spelled_out_read_again(store, paper, reader):
    path = paper(NOTE)
    sync(store, path)
    reader.text = "general"
    assert notes_of(store, path, vocabulary="general")[0].text == "general"
    assert sync(store, path).documents[0].state == "unchanged"


def test_a_correction_survives_everything(store, paper, tmp_path):
    (note,) = notes_of(store, paper(NOTE))
    assert set_correction(store, note.iri, "right").status == "corrected"
    longer = sync(store, paper(Scribble(9, letters=9))).documents[0]
    assert 'your correction "right" still stands' in longer.warnings[0]
    assert notes_of(store, paper(Scribble(15, letters=9)))[0].iri == note.iri  # dragged down
    assert bodies(store) == ["right"]
    erased = sync(store, paper(OTHER)).documents[0]
    assert '"right" is erased' in erased.warnings[0]
    assert bodies(store) == ["misread"]
    moved = paper(NOTE, OTHER).rename(tmp_path / "moved.pdf")
    assert notes_of(store, moved, reread=True)[0].iri == note.iri
    assert bodies(store) == ["misread", "right"]
    shutil.rmtree(store.folder / "sources" / "documents")
    assert [each.text for each in notes_of(store, moved)] == ["right", "misread"]
    assert set_correction(store, note.iri, None).text == "misread"


def test_a_correction_survives_flattening(store, data, tmp_path, reader):
    start, path = PdfWriter(), tmp_path / "paper.pdf"
    start.append(data / "annotated/Learning Backward Compatible Embeddings.pdf", pages=(0, 2))
    start.write(path)
    written = [note.iri for note in notes_of(store, path) if note.handwritten]
    set_correction(store, written[0], "right")
    path.write_bytes(flattened(path, stroked))
    assert [note.iri for note in notes_of(store, path) if note.handwritten] == written
    assert bodies(store).count("right") == 1


def test_other_writing_in_the_same_place_does_not_inherit_a_correction(store, paper):
    (note,) = notes_of(store, paper(NOTE))
    set_correction(store, note.iri, "right")
    assert notes_of(store, paper(Scribble(9, seed=7)))[0].text == "misread"


def test_only_confirmed_words_and_their_facts_enter_wordlists(
    store, paper, reader, turtle, tmp_path
):
    import_paths(
        store, turtle(':z a pimo:Person; nao:prefLabel "Konrad Zuse"; nao:altLabel "Kuno" .')
    )
    reader.text = "Todo ask Konrad Zuse on #tagword"
    document = sync(store, paper(Typed(0, "typedword"), NOTE)).documents[0]
    assert "urn:x:z" in document.annotations[1].links
    assert not {"Todo", "tagword", "runnerup"} & words(store)
    assert words(store, document.iri) & {"typedword", "Kuno", "tagword"} == {"typedword"}

    dump = tmp_path / "dump.ttl"
    dump.write_bytes(query(store, "CONSTRUCT WHERE { ?s ?p ?o }").serialize("turtle"))
    assert not {"Todo", "tagword", "runnerup"} & {
        each.word for each in dictionary(store, graph=dump)
    }

    assert set_correction(store, document.annotations[1].iri, reader.text).status == "confirmed"
    assert {"Kuno", "tagword"} <= words(store, document.iri)
    assert "runnerup" not in words(store)


def test_the_reader_gets_the_papers_words_and_those_near_it(store, paper, reader, turtle):
    path = paper(NOTE)
    graph = """:p pimo:groundingOccurrence <paper.pdf> ; :by [ nao:prefLabel "Kurt Gödel" ] .
        :t nao:prefLabel "Zermelo" . :far nao:prefLabel "Unrelated" ."""
    import_paths(store, turtle(graph))
    document = sync(store, path, about="zermelo").documents[0]
    (wordlist,) = reader.wordlists
    assert {"engine", "Gödel", "Zermelo", "Author"} <= wordlist.weights.keys()
    assert "Unrelated" not in wordlist.weights
    assert ("Kurt", "Gödel") in wordlist.pairs
    assert query(store, f"ASK {{ <{document.iri}> pimo:hasTag <urn:x:t> }}").boolean


def test_a_pdf_without_marks_is_filed_with_its_pages(store, tmp_path):
    iri = sync(store, write_paper(tmp_path / "a.pdf", LINES * 2)).documents[0].iri
    with store.reading() as graph:
        first, second = page_texts(graph, iri)
    assert (first.splitlines()[-1], second.splitlines()[0]) == (LINES[15], LINES[16])


def test_pictures_are_filed_apart(store, tmp_path):
    paths = [tmp_path / "black.PNG", tmp_path / "white.png"]
    for path in paths:
        Image.new("RGB", (8, 8), path.stem).save(path)
    assert len({each.iri for each in sync(store, paths).documents}) == 2
    assert {each.state for each in sync(store, paths).documents} == {"unchanged"}


def test_bad_files_are_named_and_cost_nothing(semink, store, paper, tmp_path):
    path = paper(Typed(0, "kept"))
    sync(store, path)
    locked = PdfWriter(clone_from=path)
    locked.encrypt("secret", algorithm="RC4-128")
    locked.write(tmp_path / "locked.pdf")
    path.write_bytes(path.read_bytes()[:300])
    (tmp_path / "empty.pdf").touch()
    write_paper(tmp_path / "good.pdf", ["good"], [Typed(0, "new")])
    errors = semink("sync", tmp_path, tmp_path / "absent.pdf", code=3).stderr
    for cause in ("paper.pdf: damaged", "locked.pdf: encrypted", "empty.pdf: the file is empty"):
        assert cause in errors
    assert "absent.pdf: cannot be read" in errors
    assert bodies(store) == ["kept", "new"]


def test_annotations_in_a_part_that_became_unreadable_are_kept(store, paper, monkeypatch):
    sync(store, paper(Typed(0, "kept"), Typed(3, "lost")))
    read = reading.read_document

    def read_with_warning(path, **options):
        return replace(read(path, **options), warnings=["page 1: an annotation is damaged"])

    monkeypatch.setattr(parsing, "read_document", read_with_warning)
    assert "are kept" in sync(store, paper(Typed(0, "kept"))).documents[0].warnings[-1]
    assert bodies(store) == ["kept", "lost"]
    sync(store, paper())  # the same damage as last time, so these were erased
    assert bodies(store) == []


def test_workers_give_the_same_files_as_one_process(store, tmp_path, monkeypatch):
    for number in range(4):
        write_paper(tmp_path / f"in/{number}.pdf", [f"Paper {number}"], [Typed(0, "#shared")])
    (tmp_path / "in/9.pdf").touch()
    alone = sync(store, tmp_path / "in")
    monkeypatch.setattr(workers, "WORTH_WORKERS_FILES", 1)
    monkeypatch.setattr(workers, "_attempt", None)  # in this process
    other = WorkspaceStore(tmp_path / "other")
    apart = sync(other, tmp_path / "in", jobs=2)
    assert files_of(other) == files_of(store)
    assert [*map(str, apart.failures)] == [*map(str, alone.failures)] != []


def test_real_annotations_have_the_shapes_and_distinct_documents(store, data, reader):
    report = sync(store, [data / "pdf/pdfannots/caret.pdf", *(data / "pdf/pdf.js").glob("*ink*")])
    assert len({each.iri for each in report.documents}) == len(report.documents) > 4
    assert all(each.annotations for each in report.documents)
    with store.reading() as graph:
        assert violations(graph.quads()) == []


def test_a_sync_of_many_files_sums_up_the_changed_ones(semink, store, tmp_path):
    for name in "abcd":
        write_paper(tmp_path / f"in/{name}.pdf", [f"paper {name}"], [Typed(0, name)])
    assert "They hold 4 annotations" in semink("sync", tmp_path / "in").stderr
    assert semink("sync", tmp_path / "in").stderr == "Files: 4 unchanged.\n"
    write_paper(tmp_path / "in/a.pdf", ["paper a"], [Typed(0, "other")])
    assert "The changed ones hold 1 annotation," in semink("sync", tmp_path / "in").stderr
    assert [len(each.annotations) for each in sync(store, tmp_path / "in").documents] == [1] * 4
