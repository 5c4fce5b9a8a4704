import numpy as np
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from PIL import Image, ImageDraw
from pypdf.annotations import Rectangle
from reportlab.lib.utils import ImageReader

from benchmarks import layouts as benchmark
from semink.errors import InputError, UsageError
from semink.layout.description import details, summary
from semink.layout.pixels import ACROSS, long_runs, smoothed
from semink.layout.scans import scan_parts
from semink.layout.segment import find_blocks
from semink.workspace.layouts.sources import open_source
from tests.layout.pages import (
    ARTICLE,
    HEIGHT,
    LETTER,
    REPORT,
    WIDTH,
    assert_alike,
    blocks_of,
    draw,
    new_canvas,
    photo,
    write_pdf,
)


def blocks_in(path, page=1):
    return open_source(path).blocks(page)


@pytest.fixture(scope="module")
def article(tmp_path_factory):
    return write_pdf(tmp_path_factory.mktemp("pages") / "article.pdf", ARTICLE, REPORT, LETTER)


@pytest.fixture(scope="module")
def scan(article):
    return open_source(article).picture(1, 1600)


@pytest.mark.parametrize(("page", "meant"), [(1, ARTICLE), (2, REPORT), (3, LETTER)])
def test_a_pdf_and_its_scan_give_the_blocks_that_were_drawn(article, page, meant):
    assert_alike(blocks_in(article, page), meant)
    assert_alike(find_blocks(scan_parts(open_source(article).picture(page, 1600))), meant)


def test_a_table_needs_no_rules(tmp_path):
    found = blocks_in(write_pdf(tmp_path / "a.pdf", ARTICLE, ruled=False))
    assert_alike(found, [*ARTICLE[:3], *blocks_of(("table", (0.1, 0.68, 0.78, 0.9)))])


def test_a_chart_is_a_graphic_even_as_an_embedded_picture(tmp_path, article):
    chart = open_source(article).picture(2, 1200).crop((150, 150, 700, 560))
    canvas = new_canvas(tmp_path / "a.pdf")
    canvas.drawImage(ImageReader(chart), 100, 400, 300, 220)
    draw(canvas, REPORT[2:])
    canvas.save()
    assert [block.type for block in blocks_in(tmp_path / "a.pdf")] == ["graphic", "text"]


def test_a_clipped_picture_in_a_form_is_as_large_as_it_shows(tmp_path):
    canvas = new_canvas(tmp_path / "a.pdf")
    canvas.beginForm("figure")
    clip = canvas.beginPath()
    clip.rect(0, 0, 0.4 * WIDTH, 0.2 * HEIGHT)
    canvas.clipPath(clip, stroke=0)
    canvas.drawImage(ImageReader(photo()), 0, -500, WIDTH, HEIGHT)
    canvas.endForm()
    draw(canvas, REPORT[2:])
    canvas.translate(0.3 * WIDTH, 0.6 * HEIGHT)
    canvas.doForm("figure")
    canvas.save()
    meant = [*blocks_of(("image", (0.3, 0.2, 0.7, 0.4))), *REPORT[2:]]
    assert_alike(blocks_in(tmp_path / "a.pdf"), meant)


def test_boxes_are_measured_on_the_page_as_displayed(tmp_path, article):
    writer = pypdf.PdfWriter(clone_from=article)
    writer.pages[0].rotate(180)
    writer.write(tmp_path / "a.pdf")
    turned = blocks_of(*((b.type, 1 - np.roll(b.box, 2)) for b in ARTICLE))
    assert_alike(blocks_in(tmp_path / "a.pdf"), turned)


def test_annotations_are_not_layout(tmp_path, article):
    writer = pypdf.PdfWriter(clone_from=article)
    writer.add_annotation(2, Rectangle((200, 620, 500, 800), interior_color="f00000"))
    writer.write(tmp_path / "a.pdf")
    assert blocks_in(tmp_path / "a.pdf", 3) == blocks_in(article, 3)


def test_flattened_ink_is_not_layout(data):
    (paper,) = (data / "flattened").glob("Reverse-Engineered*.pdf")
    assert all(0.1 < b.box.x0 < b.box.x1 < 0.9 for b in blocks_in(paper, 2))


def test_a_scan_with_hidden_text_is_analysed_as_a_scan(tmp_path, scan):
    canvas = new_canvas(tmp_path / "a.pdf")
    draw(canvas, LETTER[1:])
    canvas.drawImage(ImageReader(scan), 0, 0, WIDTH, HEIGHT)
    canvas.save()
    assert_alike(blocks_in(tmp_path / "a.pdf"), ARTICLE)


def _askew(scan, path):
    scan.rotate(2, Image.Resampling.BICUBIC, fillcolor="white").save(path, "JPEG")


def _turned_by_exif(scan, path):
    exif = Image.Exif()
    exif[0x0112] = 6
    scan.rotate(90, expand=True).save(path, "JPEG", exif=exif)


def _in_16_bits(scan, path):
    Image.fromarray(np.asarray(scan.convert("L")).astype(np.uint16) * 257).save(path, "TIFF")


def _on_no_paper(scan, path):
    pixels = np.array(scan.convert("RGBA"))
    pixels[(pixels == 255).all(axis=2)] = 0
    Image.fromarray(pixels).save(path, "PNG", compress_level=1)


@pytest.mark.parametrize("save", [_askew, _turned_by_exif, _in_16_bits, _on_no_paper])
def test_a_picture_file_gives_the_same_blocks_however_it_was_saved(tmp_path, scan, save):
    save(scan, tmp_path / "SCAN.JPG")
    assert_alike(blocks_in(tmp_path / "SCAN.JPG"), ARTICLE)


@pytest.mark.parametrize("content", [b"", b"not a picture", b"\x89PNG\r\n\x1a\n\x00\x00"])
def test_a_damaged_picture_is_named(tmp_path, content):
    (tmp_path / "a.png").write_bytes(content)
    with pytest.raises(InputError, match=r"a\.png"):
        blocks_in(tmp_path / "a.png")


def test_a_page_past_the_last_is_refused(article):
    with pytest.raises(UsageError, match="no page 4"):
        blocks_in(article, 4)


@pytest.mark.parametrize("size", [(1, 1), (3000, 1), (2, 900), (600, 800)])
def test_a_blank_page_has_no_blocks(size):
    assert find_blocks(scan_parts(Image.new("RGB", size, "white"))) == []


@settings(max_examples=12)
@given(st.integers(0, 2**32), st.sampled_from([(1200, 5), (40, 1200), (1200, 300)]))
def test_any_picture_gives_blocks_within_the_page(seed, size):
    random, picture = np.random.default_rng(seed), Image.new("RGB", size, "white")
    pen = ImageDraw.Draw(picture)
    for _ in range(random.integers(1, 60)):
        x, y, width, height = *random.uniform(0, size), *random.exponential(60, 2)
        shape = random.choice([pen.rectangle, pen.ellipse, pen.line])
        shape((x, y, x + width, y + height), tuple(random.integers(0, 255, 3)))
        pen.text(tuple(random.uniform(0, size)), "some words", "black", font_size=14)
    for block in find_blocks(scan_parts(picture)):
        assert 0 <= block.box.x0 <= block.box.x1 <= 1
        assert 0 <= block.box.y0 <= block.box.y1 <= 1


@given(arrays(np.bool_, 30), st.integers(1, 6))
def test_run_lengths_agree_with_counting(row, length):
    text = "".join("01"[int(pixel)] for pixel in row)
    inner = text.strip("0")
    filled = "1".join("1" * len(gap) if len(gap) <= length else gap for gap in inner.split("1"))
    kept = "0".join(run if len(run) >= length else "0" * len(run) for run in text.split("0"))
    padded = np.pad(row, 10)[None]
    assert "".join("01"[int(p)] for p in smoothed(padded, length, ACROSS)[0]).strip("0") == filled
    assert "".join("01"[int(p)] for p in long_runs(padded, length, ACROSS)[0, 10:-10]) == kept


def test_the_description_is_plain_english():
    assert summary(ARTICLE) == (
        "Two columns of text, a medium image at the top right and a medium table at the bottom."
    )
    assert details(ARTICLE)[1] == (
        "2. Medium image at the top right, 37% wide, 23% high; above 3; right of 1."
    )
    assert summary([]) == "A page without print."


def test_real_pages_get_their_types(data):
    labels = dict(list(benchmark.read_labels(data / "layout" / "labelled").items())[::4])
    found = {page: benchmark.from_objects(page) for page in labels}
    hits, figures = benchmark.figures_found(labels, found)
    assert benchmark.area_typed_rightly(labels, found) >= 0.9
    assert hits >= 0.8 * figures > 0
