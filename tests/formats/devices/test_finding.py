import subprocess
import sys

import pytest

from semink.errors import InputError
from semink.formats.reading import document_files, find_documents, format_of, read_document
from tests.formats.devices import made

PAGE = made.early_page([(made.FINELINER, made.LINE)])
TRACE = made.inkml("<trace>1 2,11 12</trace>")


def names(*paths):
    return [path.name for path in find_documents(paths)]


@pytest.fixture
def xochitl(tmp_path):
    for stem, metadata in {
        "kept": {"parent": "shelf"},
        "shelf": {"type": "CollectionType"},
        "deleted": {"deleted": True},
        "binned": {"type": "CollectionType", "parent": "trash"},
        "inside": {"parent": "binned"},
    }.items():
        members = made.bundle({"pages": ["a"]}, {"a": PAGE}, made.pdf("x"), stem, **metadata)
        made.unpack(members, tmp_path)
    return tmp_path


def test_a_xochitl_folder_gives_the_documents_that_the_tablet_shows(xochitl):
    assert names(*xochitl.iterdir()) == names(xochitl / "kept") == ["kept.content"]
    made.unpack({f"{made.ID}/left-over.rm": PAGE}, xochitl)
    assert names(xochitl) == ["kept.content"]
    files = [file.name for file in document_files(xochitl / "kept.content")]
    assert files == ["kept.content", "kept.metadata", "kept.pdf", "a.rm"]
    with pytest.raises(InputError, match=r"name kept\.content"):
        read_document(xochitl / "kept.metadata")


def test_a_folder_gives_documents_and_damaged_ones_but_nothing_else(tmp_path):
    background = '<background type="pdf" filename="/old/paper.pdf" pageno="1"/>'
    files = {
        "a/ink.dat": TRACE,
        "broken.PDF": "half a",
        "notes.xopp": made.xournal(background),
        "notes.xopp~": made.xournal(background),
        "paper.pdf": made.pdf("x"),
        ".hidden/ink.inkml": TRACE,
        "rows.jsonl": '{"strokes": []}',
        "text.odt": made.zipped({"content.xml": "", "META-INF/manifest.xml": ""}),
        "page.xml": "<!-- <ink> --><html/>",
    }
    made.unpack(files, tmp_path)
    (tmp_path / "a/loop").symlink_to(tmp_path)
    assert names(tmp_path, tmp_path / "a") == ["ink.dat", "broken.PDF", "notes.xopp"]
    named = ["paper.pdf", "notes.xopp", "page.xml", "absent"]
    assert names(*(tmp_path / name for name in named)) == named


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_content_decides_the_format(tmp_path, encoding):
    content = f'\n<?xml version="1.0"?>\r\n<!-- é --><!DOCTYPE ink>{TRACE}'.encode(encoding)
    assert made.read(tmp_path, content, "ink.pdf").format == format_of(tmp_path / "ink.pdf")
    assert format_of(tmp_path / "ink.pdf") == "inkml"


def test_reading_a_pdf_does_not_import_rmscene(tmp_path):
    (tmp_path / "a.pdf").write_bytes(made.pdf("x"))
    program = (
        "import sys, pathlib, semink.formats.reading as r;"
        "r.read_document(pathlib.Path(sys.argv[1])); sys.exit('rmscene' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program, tmp_path / "a.pdf"], check=True)


def test_every_real_device_file_is_found_and_read_whole(data):
    folders = [data / name for name in ("remarkable", "xournal", "inkml")]
    documents = [read_document(path) for path in find_documents(folders)]
    assert len(documents) == 60
    assert [each.path.name for each in documents if each.warnings] == ["main.pdf.xoj"]
