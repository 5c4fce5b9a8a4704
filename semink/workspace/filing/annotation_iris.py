"""Giving a file's annotations the IRIs that they had at the last sync."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

from semink.analysis.annotation import Annotation
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.documents import StoredDocument
from semink.pimo.footprints import Footprint, match
from semink.pimo.geometry import boxes_text
from semink.pimo.namespaces import mint
from semink.pimo.regrouping import regrouped
from semink.workspace.filing.parsing import ParsedFile
from semink.workspace.filing.pending import PendingDocuments


def reuse_annotation_iris(
    pending: PendingDocuments, document: str, parsed: ParsedFile, keep_readings: bool
) -> tuple[list[StoredAnnotation], list[str]]:
    """The annotations, and what the user should be told about them."""
    old = pending.documents.get(document)
    before = {note.iri: note for note in pending.contents(document).notes} if old else {}
    corrections = {each.annotation: each for each in pending.corrections(document)}
    hidden = pending.hidden(document)
    known = hidden | {iri: each.footprint for iri, each in corrections.items()}
    known |= pending.footprints_in(old, parsed) if old else {}
    is_same_file = old is not None and old.file.digest == parsed.file.digest
    redrawn = is_same_file or (old is not None and old.file.is_outdated)
    grouped = regrouped(parsed.annotations, known, corrections, hidden, redrawn)
    fresh = [Footprint.of(found) for found, _ in grouped]
    given = {index: name for index, (_, name) in enumerate(grouped) if name}
    names, taken = match(known, fresh, {*corrections, *hidden}, given), set(known)
    notes, warnings = [], []
    for index, (found, regrouped_as) in enumerate(grouped):
        iri = names.get(index) or _new_iri(document, fresh[index], taken)
        if earlier := before.pop(iri, None):
            is_same = known[iri].has_writing_of(fresh[index], redrawn)
            is_same &= earlier.found.typed == found.typed
            # A confirmed text would turn into a corrected one if its reading changed.
            is_settled = iri in corrections and redrawn
            if (is_same and (keep_readings or is_settled)) or (regrouped_as and not found.reading):
                found = replace(found, reading=earlier.found.reading)
            if not is_same and iri in corrections:
                warnings.append(
                    f"page {found.page}: a note has changed, and your correction "
                    f'"{corrections[iri].text}" still stands ({iri})'
                )
        label = parsed.page_labels[found.page - 1]
        notes.append(StoredAnnotation(iri, document, found, label, hidden=iri in hidden))
    if old and not is_same_file and (unread := _in_damaged_parts(before, old, parsed)):
        warnings.append(f"part of it cannot be read, so {len(unread)} earlier annotations are kept")
        notes = sorted([*notes, *unread], key=lambda note: note.found.page)
    return notes, warnings


def _in_damaged_parts(
    missing: Mapping[str, StoredAnnotation], old: StoredDocument, parsed: ParsedFile
) -> list[StoredAnnotation]:
    """Those that may be gone only because a part that could be read last time now cannot."""
    news = _uncounted(parsed.file_warnings) - _uncounted(old.warnings)
    places = [re.match(r"page (\d+)", warning) for warning in news]
    pages = {int(place[1]) for place in places if place}

    def is_hit(found: Annotation) -> bool:
        return None in places or found.page in pages

    return [note for note in missing.values() if is_hit(note.found)]


def _uncounted(warnings: Iterable[str]) -> set[str]:
    return {re.sub(r" \(\d+ times\)$", "", warning) for warning in warnings}


def _new_iri(document: str, footprint: Footprint, taken: set[str]) -> str:
    place = f"{footprint.page} {boxes_text(footprint.writing or footprint.marks)}"
    iris = (mint("annotation", document, place, str(number)).value for number in count())
    iri = next(iri for iri in iris if iri not in taken)
    taken.add(iri)
    return iri
