"""A copy of a PDF with invisible text under its handwriting, for any viewer's search."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.errors import InputError
from semink.extraction.paths.marks import TRANSCRIPT_TAG, is_transcript
from semink.formats.pdf.dictionaries import Dictionaries
from semink.formats.pdf.underlays import with_underlays
from semink.ink.box import Box
from semink.page.pdfium import Frame, matrix_of, open_page, open_pdf

# Courier's measures, in font sizes.
ADVANCE = 0.6
DESCENT = 0.2
LINE_PITCH = 1.2

SMALLEST_BOX = 4.0  # points

# Every viewer has Courier. As nothing is drawn, its upper codes can stand for any character.
_SPARE_CODES = range(0xC0, 0x100)
_RIGHT_TO_LEFT = re.compile(r"[\u0590-\u08ff]+(?: +[\u0590-\u08ff]+)*")


@dataclass(frozen=True)
class Transcript:
    page: int  # from 1
    box: Box  # around the writing, on the page as displayed
    text: str


def searchable_copy(path: Path, data: bytes, transcripts: Iterable[Transcript]) -> bytes:
    """It looks as before. The transcripts of an earlier copy are replaced."""
    by_page: dict[int, list[Transcript]] = {}
    for transcript in transcripts:
        by_page.setdefault(transcript.page, []).append(transcript)
    dictionaries, frames, outdated = Dictionaries(data), {}, set()
    with open_pdf(path, data) as pdf:
        if missing := set(by_page) - set(range(1, len(pdf) + 1)):
            raise InputError(path, f"has no page {min(missing)}; sync it again")
        for number in range(1, len(pdf) + 1):
            with suppress(pdfium.PdfiumError), open_page(pdf, number) as page:
                frames[number] = Frame.of(page, dictionaries.user_unit(number))
                if _has_transcript(page):
                    outdated.add(number)
    sheets = {
        number: _sheet(by_page[number], frames[number]) for number in by_page if number in frames
    }
    return with_underlays(path, data, sheets, outdated, TRANSCRIPT_TAG)


def _has_transcript(page: pdfium.PdfPage) -> bool:
    count = raw.FPDFPage_CountObjects(page)
    handles = (raw.FPDFPage_GetObject(page, index) for index in range(count))
    forms = (each for each in handles if raw.FPDFPageObj_GetType(each) == raw.FPDF_PAGEOBJ_FORM)
    return any(map(is_transcript, forms))


def _sheet(transcripts: Sequence[Transcript], frame: Frame) -> bytes:
    """A PDF whose catalogue names a /Form, which holds just the invisible text."""
    lines = [line for transcript in transcripts for line in _lines(transcript, frame)]
    rare = sorted({character for _, text in lines for character in text if not character.isascii()})
    places = {character: divmod(i, len(_SPARE_CODES)) for i, character in enumerate(rare)}
    content = []
    for box, text in lines:
        wide, tall = box.width / (ADVANCE * len(text)), box.height / LINE_PITCH
        baseline = frame.height - box.y1 + DESCENT * tall
        content.append(f"BT 3 Tr {wide:.3f} 0 0 {tall:.3f} {box.x0:.2f} {baseline:.2f} Tm")
        for font, run in groupby(text, key=lambda character: places.get(character, (0, 0))[0]):
            codes = bytes(_SPARE_CODES[places[c][1]] if c in places else ord(c) for c in run)
            content.append(f"/F{font} 1 Tf <{codes.hex()}> Tj")
        content.append("ET")
    alphabets = [
        rare[i : i + len(_SPARE_CODES)] for i in range(0, len(rare) or 1, len(_SPARE_CODES))
    ]
    fonts = " ".join(
        f"/F{i} << /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding"
        f" /ToUnicode {3 + i} 0 R >>"
        for i in range(len(alphabets))
    )
    to_page = matrix_of(1, 0, 0, -1, 0, frame.height) @ np.linalg.inv(frame.matrix)
    placement = " ".join(f"{number:.5f}" for number in to_page[:, :2].ravel())
    entries = (
        f"/Type /XObject /Subtype /Form /BBox [0 0 {frame.width:.2f} {frame.height:.2f}]"
        f" /Matrix [{placement}] /Resources << /Font << {fonts} >> >>"
    )
    return pdf_file(
        [
            "<< /Type /Catalog /Form 2 0 R >>",
            pdf_stream("\n".join(content), entries),
            *(pdf_stream(_unicode_map(alphabet)) for alphabet in alphabets),
        ]
    )


def _lines(transcript: Transcript, frame: Frame) -> Iterator[tuple[Box, str]]:
    """The text, wrapped to fill its box, which is first moved onto the page."""
    spaced = " ".join(unicodedata.normalize("NFC", transcript.text).split())
    text = "".join(c for c in spaced if unicodedata.category(c) not in ("Cc", "Cs"))
    if not text:
        return
    width = min(max(transcript.box.width, SMALLEST_BOX), frame.width)
    height = min(max(transcript.box.height, SMALLEST_BOX), frame.height)
    x = min(max(transcript.box.x0, 0), frame.width - width)
    y = min(max(transcript.box.y0, 0), frame.height - height)
    columns = (len(text) * width / height * LINE_PITCH / ADVANCE) ** 0.5
    rows = textwrap.wrap(
        text, round(1.3 * columns) + 1, break_long_words=False, break_on_hyphens=False
    )
    pitch, longest = height / len(rows), max(map(len, rows))
    for index, row in enumerate(rows):
        box = Box(x, y + index * pitch, x + width * len(row) / longest, y + (index + 1) * pitch)
        yield box, _RIGHT_TO_LEFT.sub(lambda run: run[0][::-1], row)  # pages hold visual order


def _unicode_map(alphabet: Sequence[str]) -> str:
    pairs = [
        f"<{code:02X}> <{character.encode('utf-16-be').hex().upper()}>"
        for code, character in zip(_SPARE_CODES, alphabet, strict=False)
    ]
    return "\n".join(
        [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <00> <FF> endcodespacerange",
            "1 beginbfrange <20> <7E> <0020> endbfrange",
            *([f"{len(pairs)} beginbfchar", *pairs, "endbfchar"] if pairs else []),
            "endcmap CMapName currentdict /CMap defineresource pop end end",
        ]
    )


def pdf_stream(content: str, entries: str = "") -> str:
    return f"<< {entries} /Length {len(content)} >>\nstream\n{content}\nendstream"


def pdf_file(objects: Sequence[str]) -> bytes:
    """From ASCII objects, numbered from 1. The first is the catalogue."""
    body, table = "%PDF-1.7\n", "0000000000 65535 f \n"
    for number, source in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{source}\nendobj\n"
    size = len(objects) + 1
    trailer = f"trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(body)}\n%%EOF\n"
    return f"{body}xref\n0 {size}\n{table}{trailer}".encode("ascii")
