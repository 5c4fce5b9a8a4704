"""Zotero's data folder. The tables are real ones; the rows are put there by these tests."""

import json
import lzma
import shutil
import sqlite3
import threading
from contextlib import closing

import pytest
from pypdf import PdfWriter
from pypdf.annotations import Highlight
from pypdf.generic import ArrayObject, FloatObject

from sample_pimo.pen import Pen
from semink import Workspace
from semink.workspace.store import WorkspaceStore
from semink.workspace.watch import watch

TYPES = {"highlight": 1, "note": 2, "image": 3, "ink": 4, "underline": 5, "text": 6}
ARTICLE = 7  # an item of the real database
LINE = [371.395, 266.635, 486.075, 274.651]  # "reconciles speed of compilation"


class Zotero:
    def __init__(self, folder, data):
        self.folder, self.samples = folder, data / "zotero" / "reader"
        folder.mkdir()
        packed = (data / "zotero" / "papis" / "zotero.sqlite.xz").read_bytes()
        (folder / "zotero.sqlite").write_bytes(lzma.decompress(packed))
        self.sql = sqlite3.connect(folder / "zotero.sqlite", isolation_level=None)
        self.sql.execute("DELETE FROM itemAttachments")
        self.pdf = folder / "storage" / "PAPER" / "paper.pdf"
        self.pdf.parent.mkdir(parents=True)
        writer = PdfWriter()
        writer.append(self.samples / "demo.pdf", pages=(0, 3))
        writer.write(self.pdf)
        self.attachment = self.attach("storage:paper.pdf", key="PAPER")

    def insert(self, table, **row):
        places = ", ".join("?" * len(row))
        statement = f"INSERT INTO {table} ({', '.join(row)}) VALUES ({places})"
        return self.sql.execute(statement, [*row.values()]).lastrowid

    def item(self, kind, key=None):
        query = "SELECT itemTypeID, hex(randomblob(4)) FROM itemTypes WHERE typeName = ?"
        number, fresh = self.sql.execute(query, [kind]).fetchone()
        return self.insert("items", itemTypeID=number, libraryID=1, key=key or fresh)

    def attach(self, path, key=None):
        item = self.item("attachment", key)
        row = {"parentItemID": ARTICLE, "linkMode": 0 if key else 2, "path": path}
        return self.insert("itemAttachments", itemID=item, contentType="application/pdf", **row)

    def annotate(self, kind="highlight", position=None, external=0, **row):
        return self.insert(
            "itemAnnotations",
            itemID=self.item("annotation"),
            parentItemID=self.attachment,
            type=TYPES[kind],
            position=json.dumps(position or {"pageIndex": 0, "rects": [LINE]}),
            sortIndex="0",
            isExternal=external,
            **row,
        )

    def tag(self, item, name):
        self.insert("itemTags", itemID=item, tagID=self.insert("tags", name=name), type=0)

    def trash(self, item):
        self.insert("deletedItems", itemID=item)


@pytest.fixture
def zotero(tmp_path, data):
    made = Zotero(tmp_path / "Zotero", data)
    with closing(made.sql):
        yield made


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace")


def notes(workspace, path):
    report = workspace.sync(path)
    assert report.failures == ()
    return [note for document in report.documents for note in document.annotations]


def asks(workspace, pattern):
    return workspace.query(f"ASK {{ {pattern} }}").boolean


def test_real_annotations_of_all_six_types(zotero, workspace):
    rows = json.loads((zotero.samples / "annotations.json").read_bytes())
    assert {row["type"] for row in rows} == set(TYPES)
    for row in rows:
        fields = {name: row.get(name) for name in ("text", "comment", "color")}
        zotero.annotate(row["type"], row["position"], **fields)
    found = notes(workspace, zotero.folder)
    marks = [note.mark for note in found]
    for kind in ("highlight", "underline"):
        assert marks.count(kind) == sum(row["type"] == kind for row in rows)
    quotes = {note.text: note.quote for note in found}
    assert quotes["werwe"] == "generated machine code"
    assert {"Use this in my thesis", "Text annotation example", "A code snipped"} <= set(quotes)
    assert any("As well as rich-text." in (text or "") for text in quotes)
    assert any("implemented a dynamic" in (note.quote or "") for note in found)


def test_its_ink_is_read(zotero, workspace):
    ink = Pen().write("good idea", 230, 40, 12)  # synthetic
    paths = [(stroke * [1, -1] + [0, 792]).ravel().tolist() for stroke in ink]
    zotero.annotate("ink", {"pageIndex": 1, "width": 1, "paths": paths})
    (note,) = notes(workspace, zotero.folder)
    assert (note.text, note.page, note.handwritten) == ("good idea", 2, True)


def test_items_collections_tags_and_notes(zotero, workspace):
    outer = zotero.insert("collections", collectionName="Thesis", libraryID=1, key="A")
    inner = zotero.insert(
        "collections", collectionName="Solvers", parentCollectionID=outer, libraryID=1, key="B"
    )
    zotero.insert("collectionItems", collectionID=inner, itemID=ARTICLE)
    zotero.tag(ARTICLE, "to read")
    zotero.tag(zotero.annotate(), "key claim")
    note = {"parentItemID": ARTICLE, "note": "<p>Ask R&amp;D</p>"}
    zotero.insert("itemNotes", itemID=zotero.item("note"), **note)
    (document,) = workspace.sync(zotero.folder).documents
    assert document.title.startswith("Efficient spherical harmonic transforms")
    assert asks(
        workspace,
        f"""?entry pimo:occurrence <{document.iri}> ; semink:year 2013 ;
            nao:creator/nao:prefLabel "Nathanaël Schaeffer" ; pimo:hasTag/nao:prefLabel "to read" ;
            nao:hasTopic [ nao:prefLabel "Solvers" ; pimo:superTopic/nao:prefLabel "Thesis" ] .
        [] nie:plainTextContent "Ask R&D" ; pimo:isRelated ?entry .
        [] a oa:Annotation ; pimo:hasTag/nao:prefLabel "key claim" """,
    )


def test_it_follows_a_running_zotero_and_never_writes_there(zotero, workspace):
    zotero.sql.executescript("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL")
    item = zotero.annotate(comment="first")
    before = {file: file.stat().st_mtime_ns for file in zotero.folder.rglob("*")}
    (first,) = notes(workspace, zotero.folder)
    assert {file: file.stat().st_mtime_ns for file in zotero.folder.rglob("*")} == before
    assert workspace.sync(zotero.folder).documents[0].state == "unchanged"
    zotero.sql.execute("UPDATE itemAnnotations SET comment = 'second'")
    (second,) = notes(workspace, zotero.pdf)
    assert (first.text, second.text, second.iri) == ("first", "second", first.iri)
    zotero.trash(item)
    assert notes(workspace, zotero.folder / "storage") == []


def test_the_trash_is_left_out_but_corrections_are_kept(zotero, workspace):
    zotero.annotate(comment="first")
    (note,) = notes(workspace, zotero.folder)
    workspace.correct(note.iri, "mine")
    zotero.trash(ARTICLE)
    assert "kept for your corrections" in workspace.sync(zotero.folder).warnings[0]
    workspace.correct(note.iri, None)
    assert workspace.sync(zotero.folder).documents == ()
    assert not asks(workspace, "{ [] a semink:Document } UNION { [] semink:year 2013 }")


@pytest.mark.parametrize("external", [0, 1])
def test_a_mark_in_both_the_pdf_and_the_database_counts_once(zotero, workspace, external):
    x0, y0, x1, y1 = LINE
    corners = ArrayObject(map(FloatObject, [x0, y1, x1, y1, x0, y0, x1, y0]))
    writer = PdfWriter(clone_from=zotero.pdf)
    writer.add_annotation(0, Highlight(rect=tuple(LINE), quad_points=corners))
    writer.write(zotero.pdf)
    zotero.annotate(external=external)
    assert [note.quote for note in notes(workspace, zotero.folder)] == [
        "reconciles speed of compilation"
    ]


def test_a_linked_file_keeps_its_marks_when_its_own_folder_is_synced(
    zotero, workspace, tmp_path, monkeypatch
):
    papers, profile = tmp_path / "papers", tmp_path / ".zotero" / "zotero" / "a.default"
    papers.mkdir()
    profile.mkdir(parents=True)
    setting = f'user_pref("extensions.zotero.baseAttachmentPath", {json.dumps(str(papers))});'
    (profile / "prefs.js").write_text(setting)
    monkeypatch.setenv("HOME", str(tmp_path))
    shutil.move(zotero.pdf, papers)
    zotero.attachment = zotero.attach("attachments:paper.pdf")
    zotero.annotate(comment="linked")
    assert "paper.pdf is missing" in workspace.sync(zotero.folder).warnings[0]
    assert [note.text for note in notes(workspace, papers)] == ["linked"]


def test_a_damaged_annotation_costs_only_itself(zotero, workspace):
    zotero.annotate(comment="sound")
    zotero.annotate(position={"pageIndex": 0, "rects": [["a"]]})
    zotero.annotate(position={"pageIndex": 0, "rects": [[1e300] * 4]})
    zotero.annotate(position={"pageIndex": 99, "rects": [LINE]})
    (document,) = workspace.sync(zotero.folder).documents
    assert [note.text for note in document.annotations] == ["sound"]
    assert document.warnings[0].startswith("3 of its annotations in Zotero")


def test_a_damaged_database_is_named_and_nothing_is_lost(zotero, workspace):
    zotero.annotate(comment="kept")
    workspace.sync(zotero.folder)
    (zotero.folder / "zotero.sqlite").write_bytes(b"not a database" * 99)
    (failure,) = workspace.sync(zotero.folder).failures
    assert "zotero.sqlite: not a sound Zotero database" in str(failure)
    assert asks(workspace, '[] rdf:value "kept"')


def test_watch_follows_the_database(zotero, workspace):
    reports = watch(
        WorkspaceStore(workspace.folder), zotero.folder, settle=0, stop=threading.Event()
    )
    assert next(reports).documents[0].annotations == ()
    zotero.annotate(comment="later")
    assert [note.text for note in next(reports).documents[0].annotations] == ["later"]


def test_a_real_library_without_its_feeds(tmp_path, data, workspace):
    packed = (data / "zotero" / "better-bibtex" / "zotero.sqlite.xz").read_bytes()
    (tmp_path / "zotero.sqlite").write_bytes(lzma.decompress(packed))
    workspace.import_paths(tmp_path / "zotero.sqlite")
    assert len(workspace.query("SELECT ?entry { ?entry a semink:Reference }").rows) == 49
