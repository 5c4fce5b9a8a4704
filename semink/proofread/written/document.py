"""Apply the corrections in a document's handwriting."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from semink.analysis.corrections.detector import Correction, Doubt
from semink.analysis.corrections.finding import CorrectedInk, find_corrections
from semink.analysis.corrections.line_editor import LineEditor
from semink.analysis.corrections.reflow import reflow
from semink.analysis.notes import Reader
from semink.analysis.sorted_ink import find_lines
from semink.formats.document import Document, Page
from semink.formats.paper import grow_to_hold_ink
from semink.ink.box import Box
from semink.proofread.edit import Edit, Unresolved
from semink.proofread.written.transcript import read_chunks, read_row

LEAST_LEGIBILITY = 0.35


@dataclass(frozen=True)
class Tidied:
    edits: tuple[Edit, ...]  # all that were found, in reading order
    unresolved: tuple[Unresolved, ...]
    text: str  # a line for each row of writing, and an empty one between pages
    document: Document  # a copy, with its ink reflowed


def tidy_document(
    document: Document, reader: Reader, only: Collection[int] | None = None
) -> Tidied:
    """`only` names the edits to apply, by index. The marks of the others stay in the ink."""
    edits: list[Edit] = []
    unresolved: list[Unresolved] = []
    texts, pages = [], []
    for page in document.pages:
        lines = find_lines([stroke for stroke in page.strokes if not stroke.highlighter])
        findings = _outside_drawings(find_corrections(lines), reader) if lines else None
        if not findings or not (findings.corrections or findings.doubts):
            texts.append([reader.read([line.levelled()]).text for line in lines])
            pages.append(page)
            continue
        editor = LineEditor(findings)
        numbered = enumerate(findings.corrections, len(edits))
        chosen = [one for number, one in numbered if only is None or number in only]
        edits += [_edit(page, editor, one, reader) for one in findings.corrections]
        unresolved += [
            Unresolved(page.number, findings.ink.page_box(doubt.marks), doubt.reason)
            for doubt in findings.doubts
        ]
        editor.apply(chosen)
        texts.append([read_row(chunks, reader) for chunks in editor.rows.values()])
        pages.append(_reflowed(page, editor) if chosen else page)
    text = "\n\n".join(filter(None, ("\n".join(filter(None, rows)) for rows in texts)))
    return Tidied(tuple(edits), tuple(unresolved), text, replace(document, pages=pages))


def _outside_drawings(findings: CorrectedInk, reader: Reader) -> CorrectedInk:
    """Hatching strikes out nothing: a mark counts only in a row that reads as words."""
    marked = {one.row for one in findings.corrections}
    drawn = [
        row
        for row, strokes in findings.writing().items()
        if row in marked
        and reader.read([[*map(findings.ink.levelled, strokes)]]).legibility < LEAST_LEGIBILITY
    ]
    doubts = [
        Doubt(one.marks + one.added, "it stands in a drawing or a formula")
        for one in findings.corrections
        if one.row in drawn
    ]
    kept = [one for one in findings.corrections if one.row not in drawn]
    return replace(findings, corrections=kept, doubts=findings.doubts + doubts)


def _edit(page: Page, editor: LineEditor, one: Correction, reader: Reader) -> Edit:
    ink, change = editor.ink, editor.change_of(one)
    old, new = (read_chunks(chunks, reader) for chunks in (change.old, change.new))
    if one.action in ("merge", "separate"):
        apart = " ".join(read_chunks([chunk], reader) for chunk in change.old)
        joined = apart.replace(" ", "")
        old, new = (apart, joined) if one.action == "merge" else (joined, apart)
    marked = [piece.points for chunk in change.old for piece in chunk.pieces]
    boxes = [Box.around(ink.on_page(np.concatenate(marked)))] if marked else []
    boxes += [ink.page_box(strokes) for strokes in (one.marks, one.added) if strokes]
    return Edit(page=page.number, action=one.action, old=old, new=new, boxes=tuple(boxes))


def _reflowed(page: Page, editor: LineEditor) -> Page:
    bands = [stroke for stroke in page.strokes if stroke.highlighter]
    copy = replace(page, strokes=bands + reflow(editor, page.width))
    grow_to_hold_ink(copy)
    return copy
