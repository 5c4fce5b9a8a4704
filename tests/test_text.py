from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.errors import InputError, LimitError
from semink.files import read_bytes, write_output
from semink.text.decoding import decode
from semink.text.words import fold, pairs_of, words_of

PATH = Path("notes.txt")
TEXT = "Gödel’s café\ncosts 5 € – and more\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_however_it_was_saved(encoding, ending):
    assert decode(TEXT.replace("\n", ending).encode(encoding), PATH) == TEXT


def test_a_stray_byte_does_not_spoil_utf_8():
    assert decode("Gödel ".encode() + "café".encode("cp1252"), PATH) == "Gödel café"


def test_xml_names_its_own_encoding():
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><a>Erdős</a>'
    assert decode(text.encode("iso-8859-2"), PATH) == text


@given(st.binary())
def test_any_bytes_are_text_or_are_refused_by_name(data):
    try:
        assert "\r" not in decode(data, PATH).encode().decode()
    except InputError as error:
        assert str(error).startswith("notes.txt: ")


def test_words_keep_their_spelling():
    text = "Go\u0308del’s ﬁrst TF-IDF, (BM25) snake_case"
    assert words_of(text) == ["Gödel's", "first", "TF-IDF", "BM25", "snake", "case"]
    assert [fold(word) for word in ("Gödel", "Łukasz", "Straße")] == ["godel", "lukasz", "strasse"]
    assert list(pairs_of("one two. three four")) == [("one", "two"), ("three", "four")]


def test_files_are_refused_with_their_cause(tmp_path):
    (tmp_path / "big").write_bytes(b"12345")
    with pytest.raises(LimitError, match="big: larger than"):
        read_bytes(tmp_path / "big", limit=4)
    with pytest.raises(InputError, match="No such file"):
        read_bytes(tmp_path / "none")
    with pytest.raises(InputError, match="cannot be written"):
        write_output(tmp_path / "none" / "out", b"")


def test_output_goes_through_a_link_and_keeps_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_output(link, b"new")
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"new", 0o600)
    assert sorted(tmp_path.iterdir()) == [link, real]
