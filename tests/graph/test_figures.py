"""PDFs with the same text, which only their figures tell apart."""

import io

import pytest
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from semink.workspace.sync import sync

pytestmark = pytest.mark.usefixtures("reader")


def photograph(left, encoding="PNG"):
    picture, saved = Image.new("RGB", (200, 100), "skyblue"), io.BytesIO()
    ImageDraw.Draw(picture).ellipse((left, 20, left + 60, 80), "darkred")
    picture.save(saved, encoding)
    return lambda canvas: canvas.drawImage(ImageReader(io.BytesIO(saved.getvalue())), 100, 200)


def plot(*heights):
    return lambda canvas: canvas.lines(
        [(100 + 60 * n, 200, 160 + 60 * n, 200 + height) for n, height in enumerate(heights)]
    )


def baked_ink(canvas):
    canvas.setFillColorRGB(1, 1, 0, alpha=0.7)
    canvas.rect(70, 640, 300, 70, stroke=0, fill=1)
    canvas.bezier(450, 300, 470, 380, 490, 220, 520, 300)


def report(path, *drawings, scale=1):
    canvas = Canvas(str(path), invariant=True)
    canvas.scale(scale, scale)
    for line in range(10):
        canvas.drawString(72, 700 - 14 * line, f"Line {line} of the monthly report on the gauges")
    for draw in drawings:
        draw(canvas)
    canvas.save()
    return path


def iris(store, folder):
    return [each.iri for each in sync(store, sorted(folder.glob("*.pdf"))).documents]


@pytest.mark.parametrize(
    "figures",
    [(photograph(10), photograph(120)), (plot(20, 90), plot(90, 20))],
    ids=["images", "paths"],
)
def test_other_figures_make_another_document(store, tmp_path, figures):
    report(tmp_path / "a.pdf", figures[0])
    report(tmp_path / "b.pdf", figures[1])
    first, second = iris(store, tmp_path)
    assert first != second
    report(tmp_path / "c.pdf", figures[1], baked_ink)
    assert iris(store, tmp_path) == [first, second, second]


def test_a_copy_may_be_flattened_compressed_or_shrunk(store, tmp_path):
    report(tmp_path / "a.pdf", photograph(10))
    report(tmp_path / "b.pdf", photograph(10, "JPEG"))
    report(tmp_path / "c.pdf", photograph(10), scale=0.94)
    report(tmp_path / "d.pdf", photograph(10, "JPEG"), baked_ink)
    found = iris(store, tmp_path)
    assert found == found[:1] * 4
