"""Small PDFs with typed notes and synthetic ink, for tests and benchmarks of the workspace."""

from __future__ import annotations

import io
import random
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Highlight
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject, TextStringObject
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

WIDTH, HEIGHT = 612, 792  # points
LEFT, TOP, LEADING = 72, 720, 14  # points
FONT = ("Helvetica", 10)
LINES_A_PAGE = 46
MARGIN = 470  # points from the left


@dataclass(frozen=True)
class Typed:
    """A highlighted line of the first page, perhaps with a comment."""

    line: int
    comment: str | None = None


@dataclass(frozen=True)
class Scribble:
    """Loops in the margin beside a line. They look like writing, and spell nothing."""

    line: int
    seed: int = 0
    letters: int = 6


def write_paper(
    path: Path,
    lines: Sequence[str],
    marks: Sequence[Typed | Scribble] = (),
    scan: int | None = None,
) -> Path:
    """`scan` seeds a picture that fills the page. Every file made here has the same /ID."""
    printed = io.BytesIO()
    canvas = Canvas(printed, (WIDTH, HEIGHT), invariant=True)
    canvas.setTitle("")
    if scan is not None:
        noise = Image.frombytes("L", (32, 32), random.Random(scan).randbytes(32 * 32))
        canvas.drawImage(ImageReader(noise), 0, 0, WIDTH, HEIGHT)
    for start in range(0, max(len(lines), 1), LINES_A_PAGE):
        canvas.setFont(*FONT)
        for number, line in enumerate(lines[start : start + LINES_A_PAGE]):
            canvas.drawString(LEFT, TOP - number * LEADING, line)
        canvas.showPage()
    canvas.save()
    writer = PdfWriter(clone_from=PdfReader(printed))
    for mark in marks:
        made = _highlight(mark, lines[mark.line]) if isinstance(mark, Typed) else _ink(mark)
        writer.add_annotation(0, made)
    path.parent.mkdir(parents=True, exist_ok=True)
    writer.write(path)
    return path


def _numbers(values: Sequence[float]) -> ArrayObject:
    return ArrayObject(map(FloatObject, values))


def _highlight(mark: Typed, line: str) -> DictionaryObject:
    base, right = TOP - mark.line * LEADING, LEFT + stringWidth(line, *FONT)
    bottom, top = base - 2, base + 9
    corners = _numbers([LEFT, top, right, top, LEFT, bottom, right, bottom])
    made = Highlight(rect=(LEFT, bottom, right, top), quad_points=corners)
    if mark.comment:
        made[NameObject("/Contents")] = TextStringObject(mark.comment)
    return made


def _ink(mark: Scribble) -> DictionaryObject:
    chance, turn = random.Random(mark.seed), np.linspace(0, 4 * np.pi, 40)
    left, base, strokes = float(MARGIN), TOP - mark.line * LEADING, []
    for _ in range(mark.letters):
        width, height = chance.uniform(5, 9), chance.uniform(4, 10)
        x = left + width * turn / turn[-1] + 1.5 * np.sin(turn)
        y = base + height * (1 - np.cos(turn)) / 2
        strokes.append(_numbers(np.column_stack([x, y]).ravel().tolist()))
        left += width + 1
    return DictionaryObject(
        {
            NameObject("/Subtype"): NameObject("/Ink"),
            NameObject("/Rect"): _numbers([MARGIN - 2, base - 2, left + 2, base + 12]),
            NameObject("/InkList"): ArrayObject(strokes),
        }
    )
