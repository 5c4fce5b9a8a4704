"""Corrections on real handwriting, through all that can happen to its file."""

import json

from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Text
from pypdf.generic import ArrayObject, NameObject

PAPER = "annotated/Tracing Knowledge in Language Models Back to the Training Data.pdf"
TEXT = "Todo ask Lovelace #influence"


def test_a_correction_outlives_new_marks_a_move_a_reread_and_erasure(semink, desk, data, tmp_path):
    def synced(path, *options):
        result = semink("sync", path, "--json", *options)
        (document,) = json.loads(result.stdout)["documents"]
        return {note["iri"]: note for note in document["annotations"]}, result.stderr

    def is_kept(notes):
        found = json.loads(semink("search", "note:lovelace", "--json").stdout)["results"]
        assert [hit["iri"] for hit in found] == [iri]
        assert desk.values("[] a pimo:Task ; semink:derivedFrom ?x") == [iri]
        return notes[iri]["text"] == TEXT and "http://example.org/ada" in notes[iri]["links"]

    desk.know(':ada a pimo:Person ; nao:prefLabel "Ada Lovelace" .')
    writer, path = PdfWriter(), tmp_path / "paper.pdf"
    writer.add_page(PdfReader(data / PAPER).pages[0])
    writer.write(path)
    first, _ = synced(path)
    writings = (note for note in first.values() if note["handwritten"] and note["text"])
    iri = max(writings, key=lambda note: len(note["text"]))["iri"]
    semink("correct", iri, TEXT)

    writer.add_annotation(0, Text(rect=(300, 800, 320, 820), text="a new thought"))
    writer.write(path)
    notes, _ = synced(path)
    assert is_kept(notes)
    assert len(notes) == len(first) + 1

    moved = path.rename(tmp_path / "moved.pdf")
    assert is_kept(synced(moved)[0])
    assert is_kept(synced(moved, "--reread")[0])

    whole, page = moved.read_bytes(), writer.pages[0]
    inkless = (each for each in page["/Annots"] if each.get_object()["/Subtype"] != "/Ink")
    page[NameObject("/Annots")] = ArrayObject(inkless)
    writer.write(moved)
    notes, warnings = synced(moved)
    assert TEXT not in [note["text"] for note in notes.values()]
    assert TEXT in warnings
    assert TEXT in semink("status").stdout
    assert desk.values("?x a pimo:Task") == []

    moved.write_bytes(whole)
    assert is_kept(synced(moved)[0])

    writer.write(moved)
    synced(moved)
    semink("forget", iri, "--yes")
    assert TEXT not in semink("status").stdout
