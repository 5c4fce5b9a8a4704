"""Giving a file's annotations the IRIs that they had at the last sync."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import count

from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.footprints import Footprint, match
from semink.pimo.geometry import boxes_text
from semink.pimo.namespaces import mint
from semink.workspace.filing.parsing import ParsedFile
from semink.workspace.filing.pending import PendingDocuments


def reuse_annotation_iris(
    pending: PendingDocuments, document: str, parsed: ParsedFile, keep_readings: bool
) -> tuple[list[StoredAnnotation], list[str]]:
    """The annotations, and what the user should be told about them."""
    old = pending.documents.get(document)
    before = {note.iri: note for note in pending.contents(document).notes} if old else {}
    corrections = {each.annotation: each for each in pending.corrections(document)}
    known = {iri: each.footprint for iri, each in corrections.items()}
    known |= {iri: Footprint.of(note.found) for iri, note in before.items()}
    fresh = [Footprint.of(found) for found in parsed.annotations]
    names, taken = match(known, fresh, corrections), set(known)
    notes, warnings = [], []
    for index, found in enumerate(parsed.annotations):
        iri = names.get(index) or _new_iri(document, fresh[index], taken)
        if earlier := before.pop(iri, None):
            if known[iri].has_writing_of(fresh[index]) and earlier.found.typed == found.typed:
                found = replace(found, reading=earlier.found.reading) if keep_readings else found
            elif iri in corrections:
                warnings.append(
                    f"page {found.page}: a note has changed, and your correction "
                    f'"{corrections[iri].text}" still stands ({iri})'
                )
        notes.append(StoredAnnotation(iri, document, found, parsed.page_labels[found.page - 1]))
    if old and before and not _uncounted(parsed.warnings) <= _uncounted(old.warnings):
        warnings.append(f"part of it cannot be read, so {len(before)} earlier annotations are kept")
        notes = sorted([*notes, *before.values()], key=lambda note: note.found.page)
    return notes, warnings


def _uncounted(warnings: tuple[str, ...]) -> set[str]:
    return {re.sub(r" \(\d+ times\)$", "", warning) for warning in warnings}


def _new_iri(document: str, footprint: Footprint, taken: set[str]) -> str:
    place = f"{footprint.page} {boxes_text(footprint.writing or footprint.marks)}"
    iris = (mint("annotation", document, place, str(number)).value for number in count())
    iri = next(iri for iri in iris if iri not in taken)
    taken.add(iri)
    return iri
