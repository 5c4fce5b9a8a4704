"""Handwriting that is only pixels, from the file to its notes."""

import json
import struct
import zlib

import numpy as np
import pytest
from PIL import ExifTags, Image, ImageChops, ImageDraw

from benchmarks.scoring.measures import recall, words_in
from benchmarks.second_reader import borrowed_model
from semink.analysis.pages import analyze
from semink.errors import InputError, LimitError
from semink.extraction.pixels import sheet
from semink.extraction.pixels.ink import find_ink
from semink.formats.reading import read_document
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.recognizer import Recognizer
from semink.ink.box import Box
from semink.page.picture_files import PagePicture
from tests.conftest import skip_or_fail
from tests.pdf.making import text
from tests.pixels import made

WORDS = " ".join(made.LINES).split()


def found(path, content=None, **options):
    if isinstance(content, bytes):
        path.write_bytes(content)
    elif content:
        content.save(path, **options)
    pages = analyze(read_document(path), Recognizer())
    return [a for page in pages for a in page.annotations], [w for p in pages for w in p.warnings]


def assert_read(texts):
    """Most of the words, and in their order."""
    read = [word for word in " ".join(filter(None, texts)).lower().split() if word in WORDS]
    assert len(read) >= 0.7 * len(WORDS), texts
    remaining = iter(WORDS)
    assert all(word in remaining for word in read), texts


@pytest.mark.parametrize("suffix", ["png", "jpg", "tiff", "webp"])
def test_a_picture_gives_notes_where_they_are_written(tmp_path, suffix):
    notes, warnings = found(tmp_path / f"page.{suffix}", made.written())
    assert_read([note.text for note in notes])
    box = Box.union(note.box for note in notes)
    assert box.x0 == pytest.approx(made.LEFT, abs=15)
    assert box.y1 == pytest.approx(made.FIRST_BASELINE + 2 * made.PITCH, abs=25)
    assert not warnings


@pytest.mark.parametrize(
    "page",
    [
        lambda: made.photographed(made.written()),
        lambda: made.written("#181818", "white"),
        lambda: made.written((0, 0, 0, 0), "black", "RGBA"),
        lambda: made.written().crop((180, 850, 700, 1070)).resize((2080, 880)),
        lambda: made.written().crop((180, 850, 700, 1070)).resize((1040, 440)),
        *(lambda a=angle: made.written().rotate(a, expand=True) for angle in (90, 180, 270)),
    ],
    ids=["photographed", "light on dark", "transparent", "close-up", "snippet", "90", "180", "270"],
)
def test_pages_as_people_make_them(tmp_path, page):
    assert_read([note.text for note in found(tmp_path / "page.png", page())[0]])


def test_boxes_follow_the_orientation_that_the_camera_states(tmp_path):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    notes, _ = found(tmp_path / "page.jpg", made.written().rotate(90, expand=True), exif=exif)
    assert min(note.box.x0 for note in notes) == pytest.approx(made.LEFT, abs=15)


def test_the_second_reader_reads_the_same_lines(tmp_path):
    model = borrowed_model(tmp_path) or skip_or_fail("no rapidocr wheel")
    lines = [line.picture for line in find_ink(PagePicture(made.written(), 1)).lines]
    fused = Recognizer(settings=ReaderSettings(image_model=model)).read_pictures(lines[:1])
    assert fused.text.lower() in made.LINES
    assert fused.confidence != Recognizer().read_pictures(lines[:1]).confidence


def test_each_page_of_a_tiff_is_read(tmp_path):
    blank = Image.new("RGB", made.SIZE, "white")
    notes, _ = found(tmp_path / "pages.tiff", blank, save_all=True, append_images=[made.written()])
    assert {note.page for note in notes} == {2}


def test_no_note_of_a_scan_is_about_the_scanners_stamp(tmp_path):
    pdf = made.pdf_with(made.written(), after=text("Scanned with an app", y=250))
    notes, _ = found(tmp_path / "scan.pdf", pdf)
    assert_read([note.text for note in notes])
    assert not any(note.quote for note in notes)
    assert min(note.box.x0 for note in notes) == pytest.approx(made.LEFT / 2, abs=8)


def test_a_layer_over_print_gives_notes_and_quotes(tmp_path):
    layer = made.written((0, 0, 0, 0), "red", "RGBA")
    ImageDraw.Draw(layer).rectangle((198, 167, 470, 189), (255, 240, 0, 110))
    notes, _ = found(tmp_path / "layer.pdf", made.pdf_with(layer, before=made.PRINT))
    assert_read([note.text for note in notes])
    (band,) = [note for note in notes if note.mark == "highlight"]
    assert band.quote.exact.startswith("Each sample was weighed")


def test_handwriting_is_told_from_scanned_print(tmp_path):
    notes, _ = found(tmp_path / "scan.png", made.written(on=made.printed()))
    assert_read([note.text for note in notes])
    assert min(note.box.y0 for note in notes) > made.FIRST_BASELINE - made.PITCH


@pytest.mark.parametrize("with_models", [False, True])
def test_scanned_print_is_read_and_gives_no_notes(tmp_path, with_models):
    (path := tmp_path / "scan.pdf").write_bytes(made.pdf_with(made.printed()))
    models = (
        (borrowed_model(tmp_path) or skip_or_fail("no rapidocr wheel")) if with_models else None
    )
    document = read_document(path)
    assert analyze(document, Recognizer(settings=ReaderSettings(image_model=models))) == []
    assert recall(words_in(*made.PROSE), words_in(document.text)).percent > 95


@pytest.mark.parametrize("angle", [0, 90])
def test_marks_on_a_scan_quote_its_print_which_can_be_searched(semink, tmp_path, angle):
    page = made.written(on=made.printed())
    band = Image.new("RGB", page.size, "white")
    ImageDraw.Draw(band).line([(198, 177), (330, 179), (470, 176)], (255, 245, 110), 22)
    page = ImageChops.multiply(page, band)
    wobble = [(x, 311 + 1.6 * np.sin(x / 23)) for x in range(200, 480, 5)]
    ImageDraw.Draw(page).line(wobble, "red", 3)
    page.rotate(angle, expand=True).save(tmp_path / "scan.png")
    done = semink("sync", tmp_path / "scan.png", "--json")
    (document,) = json.loads(done.stdout)["documents"]
    quotes = {note["mark"]: note["quote"] for note in document["annotations"]}
    assert "sample was weighed" in quotes["highlight"]
    assert "correction for humidity" in quotes["underline"]
    assert done.stderr.count("semink model fetch") == 1
    assert "scan.png" in semink("search", "balance").stdout
    assert "model fetch" not in semink("sync", tmp_path / "scan.png").stderr


def test_a_damaged_detector_is_named(tmp_path):
    (tmp_path / "detect.onnx").write_bytes(b"not a model")
    with pytest.raises(InputError, match=r"detect\.onnx: damaged"):
        find_ink(PagePicture(made.written(), 1), detector=tmp_path / "detect.onnx")


def test_scanned_print_with_text_gives_nothing(tmp_path):
    pdf = made.pdf_with(made.printed(), after=f"3 Tr {made.PRINT}")
    assert found(tmp_path / "scan.pdf", pdf) == ([], [])


def test_a_landscape_gives_nothing(tmp_path):
    assert found(tmp_path / "holiday.jpg", made.landscape()) == ([], [])


def test_a_picture_without_paper_is_not_shown_to_the_network(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet, "maps_of", None)
    colours = np.random.default_rng(0).integers(0, 256, (40, 50, 3), np.uint8)
    assert found(tmp_path / "flowers.jpg", Image.fromarray(colours).resize((600, 480))) == ([], [])


@pytest.mark.parametrize("size", [(1, 1), (3, 900), (900, 3)], ids=str)
def test_a_tiny_picture_gives_nothing(tmp_path, size):
    assert found(tmp_path / "dot.png", made.landscape().resize(size)) == ([], [])


def test_a_figure_is_not_decoded_even_if_it_shows_handwriting(tmp_path):
    path = tmp_path / "paper.pdf"
    path.write_bytes(made.pdf_with(made.written(), after=made.PRINT, place="300 0 0 380 100 50"))
    assert read_document(path).pages[0].load_picture is None


def test_a_transparent_logo_is_no_mark(tmp_path):
    logo = Image.new("RGBA", (200, 200))
    ImageDraw.Draw(logo).ellipse((10, 10, 190, 190), outline="red", width=5)
    pdf = made.pdf_with(logo, before=made.PRINT, place="60 0 0 60 500 720")
    assert found(tmp_path / "letter.pdf", pdf) == ([], [])


def test_too_many_pixels_are_refused_from_the_header(tmp_path):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", 9000, 9000, 8, 0, 0, 0, 0))
    with pytest.raises(LimitError, match=r"huge\.png.*80 million pixels"):
        found(tmp_path / "huge.png", b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT"))


def test_too_many_pixels_in_a_pdf_cost_only_that_picture(tmp_path):
    pdf = made.pdf_with(Image.new("RGB", (1, 1)), stated_size=(9000, 9000))
    _, (warning,) = found(tmp_path / "huge.pdf", pdf)
    assert "80 million pixels" in warning


def test_a_picture_that_is_cut_short_is_named(tmp_path):
    made.landscape().save(path := tmp_path / "cut.jpg")
    with pytest.raises(InputError, match=r"cut\.jpg: damaged picture"):
        found(path, path.read_bytes()[:5000])


def test_heic_is_refused_with_advice(tmp_path):
    with pytest.raises(InputError, match="as JPEG"):
        found(tmp_path / "page.heic", b"\0\0\0\x18ftypheic" + bytes(20))


def test_the_commands_read_pictures(semink, tmp_path):
    (folder := tmp_path / "photos").mkdir()
    made.written().save(page := folder / "page.jpg")
    made.landscape().save(folder / "holiday.jpg")
    holiday, notes = json.loads(semink("sync", folder, "--json").stdout)["documents"]
    assert not holiday["annotations"]
    assert_read([note["text"] for note in notes["annotations"]])
    assert "results" in semink("recognize", page).stdout
    semink("show", page, "--out", tmp_path / "shown.png")
    with Image.open(tmp_path / "shown.png") as shown:
        assert shown.width / shown.height == pytest.approx(made.SIZE[0] / made.SIZE[1], 0.01)
