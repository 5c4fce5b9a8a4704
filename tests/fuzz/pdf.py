"""Fuzzes the PDF reader: python -m tests.fuzz.pdf -max_total_time=60

The seeds are uncompressed, and PDFium mends a broken cross-reference table, so most mutations
reach the numbers that the geometry works on.
"""

import inspect
import re
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np

from semink.errors import InputError
from semink.formats.drawing import render_page
from semink.formats.pdf import read_pdf
from semink.formats.pdf.searchable import Transcript, searchable_copy
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.quotes import quote_boxes
from tests.pdf.flatten import STYLES, painted
from tests.pdf.making import DOWNWARD, PATH, form, loops, make_pdf, quad, text

_PRINT = text("alpha be-", "ta \\256rst G\\310odel") + text("Title", y=750, size=20)
_SELECTED = "q /Faint gs 1 1 0 rg 100 697 30 11 re f 100 685 12 1 re f Q"
_ANNOTATIONS = [
    f"<< /Subtype /StrikeOut /QuadPoints [{quad(100, 697, 130, 709)}] /Contents (a) /C [1 0 0] >>",
    "<< /Subtype /Caret /Rect [1 1 9 9] /IRT 3 0 R /RT /Group /M (D:20200101120000+01'00') >>",
    "<< /Subtype /Ink /InkList [[1 2 3 4]] /BS << /W 2 >> /CA 0.5 /RC (<p>&amp;</p>) >>",
    "<< /Subtype /Line /L [1 2 30 40] /LE [/None /OpenArrow] >>",
    "<< /Subtype /FreeText /Rect [1 1 90 90] /RD [1 2 3 4] /CL [1 2 3 4] /Contents (b) >>",
    "<< /Subtype /Ink /Rect [1 1 90 90] /AP << /N 9 0 R >> >>",
    form("1 1 m 5 9 20 3 30 30 c S 1 1 m 9 1 l 5 9 l f", "/Matrix [1 0 0 1 2 3]"),
]
_INK = [Stroke(loops(120, 110, count=1)[::3], 1.5)]
SEEDS = [
    make_pdf(
        _PRINT,
        page="/Rotate 90 /UserUnit 2 /CropBox [1 1 600 790]",
        extra=_ANNOTATIONS,
        annotations=[f"{number} 0 R" for number in range(3, 9)],
    ),
    *(make_pdf(f"{_PRINT} {_SELECTED} {DOWNWARD} {painted(_INK, style)}") for style in STYLES),
]


def exercise(data):
    """Whether marks were found. Anything but a refusal is a fault, and so is a position of NaN."""
    try:
        with warnings.catch_warnings(action="error", category=RuntimeWarning):
            document = read_pdf(PATH, data)
            page = document.pages[0]
            boxes = [box for markup in page.markups for box in markup.boxes]
            for stroke in page.strokes:
                assert len(stroke.points) and np.isfinite([*stroke.box, stroke.width]).all()
            assert np.isfinite(boxes).all()
            quote_boxes(page.printed, [*boxes, Box(0, 0, page.width, page.height)])
            render_page(document, 1, 40 / max(page.width, page.height))
            searchable_copy(PATH, data, [Transcript(1, Box(1, 1, 9, 9), "note")])
    except InputError:
        return False
    return bool(page.strokes and boxes)


def _mutated(data, largest, seed):
    """Half of the time some numbers become extreme ones, which byte flips seldom achieve."""
    import atheris

    random = np.random.default_rng(seed)
    numbers = list(re.finditer(rb"(?<=[ \[])-?[\d.]+", data))
    if not numbers or random.random() < 0.5:
        return atheris.Mutate(data, largest)
    extremes = [b"0", b"-1", b"0.00001", b"3", b"700", b"9999999", b"9" * 38 + b".0"]
    for place in np.unique(random.integers(len(numbers), size=random.integers(1, 8)))[::-1]:
        start, end = numbers[place].span()
        data = data[:start] + extremes[random.integers(len(extremes))] + data[end:]
    return data[:largest]


def main():
    import atheris

    for name, module in list(sys.modules.items()):
        if name.startswith(("semink.formats.pdf.", "semink.page.", "semink.extraction.outlines.")):
            for value in list(vars(module).values()):
                members = vars(value).values() if isinstance(value, type) else [value]
                for function in (getattr(member, "func", member) for member in members):
                    if inspect.isfunction(function) and function.__module__ == name:
                        atheris.instrument_func(function)
    with tempfile.TemporaryDirectory() as corpus:
        for index, seed in enumerate(SEEDS):
            Path(corpus, str(index)).write_bytes(seed)
        arguments = [*sys.argv, "-timeout=60", "-max_len=20000", corpus]
        atheris.Setup(arguments, lambda data: exercise(data) and None, custom_mutator=_mutated)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
