"""Small PDFs, written out by hand."""

from pathlib import Path

import numpy as np

from semink.formats.pdf import read_pdf
from semink.formats.pdf.searchable import pdf_file, pdf_stream
from semink.ink.stroke import Stroke

PATH = Path("made.pdf")
DOWNWARD = "1 0 0 -1 0 792 cm"
FIRST_EXTRA = 3  # the number of the first of `extra` objects


def make_pdf(*contents, page="", annotations=(), extra=(), resources="", catalog=""):
    """A page for each content. Courier at size 10 has letters 6 points wide."""
    first = FIRST_EXTRA + len(extra)
    numbers = range(first, first + 2 * len(contents), 2)
    kids = " ".join(f"{number} 0 R" for number in numbers)
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(contents)} >>",
        *extra,
    ]
    fonts = " ".join(
        f"/{name} << /Type /Font /Subtype /Type1 /BaseFont /{name} >>"
        for name in ("Courier", "Helvetica")
    )
    for number, content in zip(numbers, contents, strict=True):
        objects.append(
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] {page}"
            f" /Contents {number + 1} 0 R /Annots [{' '.join(annotations)}] /Resources << /Font"
            f" << {fonts} >> /ExtGState << /Faint << /ca 0.45 /CA 0.45 >> >> {resources} >> >>"
        )
        objects.append(pdf_stream(content))
    return pdf_file(objects)


def read(*contents, original=None, **parts):
    return read_pdf(PATH, make_pdf(*contents, **parts), original)


def text(*lines, x=100, y=700, size=10, font="Courier"):
    """Lines 1.2 sizes apart, the first on the baseline `y`, in PDF space."""
    return "".join(
        f"BT /{font} {size} Tf {x} {y - 1.2 * size * index} Td ({line}) Tj ET\n"
        for index, line in enumerate(lines)
    )


def form(content, entries=""):
    return pdf_stream(content, f"/Type /XObject /Subtype /Form /BBox [0 0 612 792] {entries}")


def quad(x0, y0, x1, y1):
    return f"{x0} {y1} {x1} {y1} {x0} {y0} {x1} {y0}"


def loops(x, y, count=3, seed=0):
    """Synthetic ink like a row of cursive "l"s, no two alike."""
    random = np.random.default_rng(seed)
    t = np.linspace(0, 2 * np.pi * count, 24 * count)
    heights = np.interp(t, np.linspace(0, t[-1], count + 1), random.uniform(3.5, 5.5, count + 1))
    return np.column_stack([x + 1.1 * t + 3 * np.sin(t), y - heights * (1 - np.cos(t))])


def writing(x=420, y=100, words=5):
    return [Stroke(loops(x + 30 * i, y, 2 + i % 2, seed=i), 0.8, "#cc0000") for i in range(words)]
