"""Lifting the user's flattened marks off a page."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.extraction.paths.difference import Unmarked
from semink.extraction.paths.looks import Look, classify_path
from semink.extraction.paths.overlay import find_overlay
from semink.extraction.paths.printed_content import PrintedContent
from semink.extraction.paths.selections import ToolMark, joined, selection_of
from semink.extraction.paths.shapes import Shape, shapes_backward, strokes_from
from semink.extraction.paths.typed import typed_notes
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.objects import Drawn, objects_of
from semink.page.pdfium import Frame, string_from

TRANSCRIPT_TAG = "SeminkTranscript"  # marks the hidden text of a searchable copy


@dataclass(frozen=True)
class FlattenedMarks:
    strokes: list[Stroke]
    tool_marks: list[ToolMark]
    exact: bool  # found by comparing with the unmarked page


def lift_marks(
    page: pdfium.PdfPage, frame: Frame, unmarked: Unmarked | None = None
) -> FlattenedMarks:
    """Afterwards the open page, its text and its picture, holds the print alone."""
    objects = _without_transcripts(objects_of(page, frame))
    paper = Box(0, 0, frame.width, frame.height)
    added = unmarked.added(objects) if unmarked else None
    if added is None:
        shapes, texts = find_overlay(objects, paper)
    else:
        shapes, texts = pen_shapes(added, frame), [drawn for drawn in added if drawn.is_text]
    content = PrintedContent(objects, paper)
    selections = {shape: mark for shape in shapes if (mark := selection_of(shape, content))}
    marks = FlattenedMarks(
        strokes_from([shape for shape in shapes if shape not in selections]),
        typed_notes(page, texts) + joined(list(selections.values()), content),
        exact=added is not None,
    )
    _hide(shapes, texts)
    return marks


def hide_marks(page: pdfium.PdfPage, frame: Frame) -> None:
    """As `lift_marks`, without the work of tracing the ink."""
    objects = _without_transcripts(objects_of(page, frame))
    _hide(*find_overlay(objects, Box(0, 0, frame.width, frame.height)))


def _hide(shapes: Sequence[Shape], texts: Sequence[Drawn]) -> None:
    for drawn in [*texts, *(drawn for shape in shapes for drawn in shape.objects)]:
        drawn.hide()


def pen_shapes(objects: Sequence[Drawn], frame: Frame) -> list[Shape]:
    """Among objects that are known to be the user's, all that is not a solid area."""
    shapes = [shape for shape in shapes_backward(objects) if isinstance(shape, Shape)][::-1]
    side = min(frame.width, frame.height)
    return [
        shape for shape in shapes if shape.highlighter or classify_path(shape, side) != Look.SOLID
    ]


def _without_transcripts(objects: Sequence[Drawn]) -> list[Drawn]:
    """Hides the text that semink laid under handwriting, which is neither print nor a note."""
    tagged = {
        form for form in {f for drawn in objects for f in drawn.forms} if is_transcript(form.handle)
    }
    for form in tagged:
        form.hide()
    return [drawn for drawn in objects if tagged.isdisjoint(drawn.forms)]


def is_transcript(handle: object) -> bool:
    count = raw.FPDFPageObj_CountMarks(handle)
    marks = (raw.FPDFPageObj_GetMark(handle, index) for index in range(count))
    return any(string_from(partial(_fill_name, mark)) == TRANSCRIPT_TAG for mark in marks)


def _fill_name(mark: object, buffer: object, size: int) -> int:
    needed = ctypes.c_ulong()
    raw.FPDFPageObjMark_GetName(mark, buffer, size, needed)
    return needed.value
