"""Pictures of pages. Their handwriting is synthetic."""

import zlib

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageDraw
from scipy import ndimage

from sample_pimo.pen import Pen
from tests.pdf.making import FIRST_EXTRA, make_pdf, text

SIZE = 1224, 1584  # a letter page at two pixels a point
LINES = ("compare these results with", "the second method and ask", "about the missing numbers")
LEFT, FIRST_BASELINE, PITCH = 200, 900, 70
PROSE = [
    "Each sample was weighed twice, and the mean of both readings is given in the table.",
    "The balance was checked against a reference mass at the start of every working day.",
    "No correction for humidity was made, since the room was kept within narrow limits.",
] * 6
PRINT = text(*PROSE, font="Helvetica")


def written(paper="white", ink="#203080", mode="RGB", on=None):
    fine = (on or Image.new(mode, SIZE, paper)).resize((SIZE[0] * 2, SIZE[1] * 2))
    for row, line in enumerate(LINES):
        for stroke in Pen(1).write(line, LEFT, FIRST_BASELINE + row * PITCH, 16):
            ImageDraw.Draw(fine).line((stroke * 2).ravel().tolist(), ink, 5, "curve")
    return fine.reduce(2)


def printed():
    with pdfium.PdfDocument(make_pdf(PRINT)) as pdf:
        return pdf[0].render(scale=2).to_pil().convert("RGB")


def photographed(page):
    """Askew, grainy, and in a shadow that deepens to the right."""
    pixels = np.asarray(page.rotate(3, Image.Resampling.BICUBIC, fillcolor="white"), float)
    pixels *= np.linspace(0.95, 0.55, page.width)[:, None]
    pixels += np.random.default_rng(0).normal(0, 3, pixels.shape)
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8))


def landscape():
    """An even sky over rough ground."""
    random = np.random.default_rng(0)
    ground = sum(
        s * ndimage.gaussian_filter(random.normal(size=(900, 1200)), s) for s in (1, 4, 16)
    )
    pixels = np.array([70, 110, 50]) + 70 * ground[..., None]
    pixels[:400] = 130, 180, 240
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8))


def pdf_with(picture, before="", after="", place="612 0 0 792 0 0", pages=1, stated_size=None):
    def image(part, space, more=""):
        width, height = stated_size or part.size
        entries = f"/Subtype /Image /Width {width} /Height {height} /BitsPerComponent 8 {more}"
        filters = "/Filter [/ASCIIHexDecode /FlateDecode]"
        data = zlib.compress(part.tobytes(), 1).hex()
        entries += f" /ColorSpace /{space} {filters} /Length {len(data)}"
        return f"<< {entries} >>\nstream\n{data}\nendstream"

    masks = [image(picture.getchannel("A"), "DeviceGray")] if picture.mode == "RGBA" else []
    mask = f"/SMask {FIRST_EXTRA + 1} 0 R" if masks else ""
    return make_pdf(
        *[f"{before} q {place} cm /Picture Do Q {after}"] * pages,
        extra=[image(picture.convert("RGB"), "DeviceRGB", mask), *masks],
        resources=f"/XObject << /Picture {FIRST_EXTRA} 0 R >>",
    )
