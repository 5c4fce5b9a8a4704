"""Lifting the user's flattened marks off a page."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from semink.extraction.paths.difference import Unmarked
from semink.extraction.paths.looks import Look, classify_path
from semink.extraction.paths.overlay import MOST_SHAPES, Overlay, find_overlay
from semink.extraction.paths.printed_content import PrintedContent
from semink.extraction.paths.runs import is_seen
from semink.extraction.paths.selections import ToolMark, joined, selection_of
from semink.extraction.paths.shapes import Shape, shapes_backward, strokes_from
from semink.extraction.paths.typed import typed_notes
from semink.extraction.transcripts import transcript_among, words_in
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.page.objects import MOST_OBJECTS, Drawn, objects_of
from semink.page.pdfium import Frame, string_from

TRANSCRIPT_TAG = "SeminkTranscript"  # marks the hidden text of a searchable copy
SAMPLED_PATHS = 50
FEWEST_WHITE_PATHS = 5  # of those
LONG_PATH_SEGMENTS = 500  # one such path may hold all of a colour's ink
THUMBNAIL_PIXELS = 24
DARK_LEVEL = 200  # of 255


@dataclass(frozen=True)
class FlattenedMarks:
    strokes: list[Stroke]
    tool_marks: list[ToolMark]
    exact: bool  # found by comparing with the unmarked page
    transcript: list[tuple[str, Box]]  # the app's own reading of the handwriting
    warning: str | None  # about ink that may have been missed


def lift_marks(
    page: pdfium.PdfPage,
    frame: Frame,
    unmarked: Unmarked | None = None,
    other_ink: Sequence[Stroke] = (),
) -> FlattenedMarks:
    """Afterwards the open page, its text and its picture, holds the print alone.

    `other_ink` is that of the page's annotations, which a transcript may lie under too.
    """
    objects = _without_transcripts(objects_of(page, frame))
    paper = Box(0, 0, frame.width, frame.height)
    added = unmarked.added(objects) if unmarked else None
    if added is None:
        overlay = find_overlay(objects, paper, _is_dark(page, objects))
    else:
        overlay = Overlay(pen_shapes(added, frame), [d for d in added if d.is_text and is_seen(d)])
    content = PrintedContent(objects, paper)
    selections = {shape: mark for shape in overlay.shapes if (mark := selection_of(shape, content))}
    strokes = strokes_from([shape for shape in overlay.shapes if shape not in selections])
    transcript = transcript_among(objects, [*strokes, *other_ink])
    marks = FlattenedMarks(
        strokes,
        typed_notes(page, overlay.texts) + joined(list(selections.values()), content),
        exact=added is not None,
        transcript=words_in(page, transcript),
        warning=_warning(overlay, objects),
    )
    _hide(overlay.shapes, [*overlay.texts, *transcript])
    return marks


def hide_marks(page: pdfium.PdfPage, frame: Frame) -> None:
    """As `lift_marks`, without the work of tracing the ink."""
    objects = _without_transcripts(objects_of(page, frame))
    overlay = find_overlay(objects, Box(0, 0, frame.width, frame.height), _is_dark(page, objects))
    _hide(overlay.shapes, overlay.texts)


def _is_dark(page: pdfium.PdfPage, objects: Sequence[Drawn]) -> bool:
    """Whether white ink would show on it. Only a page that ends in white paths is drawn to see."""
    last = [drawn for drawn in objects if drawn.is_path]
    sample = last[:: -(len(last) // SAMPLED_PATHS + 1)]
    white = sum(
        bool(paint and paint.opacity and paint.invisible)
        for paint in (d.stroke or d.fill for d in sample)
    )
    if not white or (
        white < FEWEST_WHITE_PATHS and not any(d.segments > LONG_PATH_SEGMENTS for d in sample)
    ):
        return False
    thumbnail = page.render(scale=THUMBNAIL_PIXELS / max(*page.get_size(), 1), grayscale=True)
    return bool(np.median(thumbnail.to_numpy()) < DARK_LEVEL)


def _warning(overlay: Overlay, objects: Sequence[Drawn]) -> str | None:
    if len(objects) >= MOST_OBJECTS or len(overlay.shapes) >= MOST_SHAPES:
        return "it has too many paths to look at them all; export it in shorter pages"
    if overlay.doubtful:
        return (
            "something that may be handwriting was taken for a figure; if it is yours, "
            "name the unmarked PDF with --original, or export with editable annotations"
        )
    return None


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


def _without_transcripts(objects: list[Drawn]) -> list[Drawn]:
    """Hides the text that semink laid under handwriting, which is neither print nor a note."""
    tagged = {
        form for form in {f for drawn in objects for f in drawn.forms} if is_transcript(form.handle)
    }
    for form in tagged:
        form.hide()
    return [drawn for drawn in objects if tagged.isdisjoint(drawn.forms)] if tagged else objects


def is_transcript(handle: object) -> bool:
    count = raw.FPDFPageObj_CountMarks(handle)
    marks = (raw.FPDFPageObj_GetMark(handle, index) for index in range(count))
    return any(string_from(partial(_fill_name, mark)) == TRANSCRIPT_TAG for mark in marks)


def _fill_name(mark: object, buffer: object, size: int) -> int:
    needed = ctypes.c_ulong()
    raw.FPDFPageObjMark_GetName(mark, buffer, size, needed)
    return needed.value
