"""Which document a file is.

A document may lie in several files. One leads, and its marks are filed; a copy has the same
print and no mark that the leading file lacks. So a clean copy never wipes the notes of a marked
one, and two copies that were marked in different ways are two documents.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

from semink.errors import InputError
from semink.pimo.documents import StoredDocument
from semink.pimo.footprints import FEWEST_TELLING_STROKES, has_more_ink, match
from semink.pimo.namespaces import mint
from semink.pimo.page_alignment import NOWHERE
from semink.workspace.filing.parsing import ParsedFile
from semink.workspace.filing.pending import PendingDocuments, has_vanished

LEAST_MARKS_KEPT = 0.5  # of a document's annotations, for its marks alone to tell that it is one


@dataclass(frozen=True)
class Place:
    iri: str
    leads: bool  # False for a copy
    marks: tuple[str, ...] = ()  # of a copy: the document's annotations that it holds


@dataclass(frozen=True)
class _Comparison:
    shared: tuple[str, ...]  # the IRIs of the annotations that both have
    adds: bool  # the file has a mark or a stroke that the document lacks
    lacks: bool
    telling: bool  # too much is shared for chance
    strokes: int  # of the shared annotations


def place_of(pending: PendingDocuments, parsed: ParsedFile) -> Place:
    path = parsed.file.path
    holder = pending.at(path)
    holder = holder if holder and holder.path == path else None
    # A skimmed file was given a document before its marks could tell whose it is.
    stand_in = holder.iri if holder and holder.file.is_skimmed else None
    if holder and not stand_in and _continues(pending, holder, parsed):
        return Place(holder.iri, leads=True)
    for stored, compared in _relatives(pending, parsed):
        place = None if stored.iri == stand_in else _beside(stored, parsed, compared)
        if place and not _shows_other_figures(stored, parsed):
            return place
    if holder and stand_in and _continues(pending, holder, parsed):
        return Place(stand_in, leads=True)
    return Place(new_iri(pending, parsed), leads=True)


def new_iri(pending: PendingDocuments, parsed: ParsedFile) -> str:
    seed = parsed.native_id or parsed.print.digest or parsed.file.digest or ""
    iris = (mint("document", seed, str(number)).value for number in count())
    return next(iri for iri in iris if iri not in pending.documents)


def _continues(pending: PendingDocuments, stored: StoredDocument, parsed: ParsedFile) -> bool:
    """Whether a file that changed in place still holds the same document."""
    if stored.native_id and parsed.native_id:
        return stored.native_id == parsed.native_id
    if stored.file.digest == parsed.file.digest:
        return True
    if stored.print_digest == parsed.print.digest or stored.format == parsed.format == "text":
        return True
    is_notebook = stored.print_digest is None and stored.format == parsed.format != "pdf"
    has_its_pages = parsed.print.has_pages_of(pending.fingerprint_of(stored))
    return is_notebook or has_its_pages or _is_later(pending, stored, parsed)


def _is_later(pending: PendingDocuments, stored: StoredDocument, parsed: ParsedFile) -> bool:
    """Flattened; or revised, cropped or scanned afresh with its marks kept."""
    old = pending.fingerprint_of(stored)
    if parsed.print.grew_from(old):
        return True
    if parsed.print.resembles(old) or parsed.print.has_pages_of(old):
        return _compare(pending, stored, parsed).telling
    if parsed.print.shares_pages_with(old) or parsed.print.resembles_in_text(old):
        compared = _compare(pending, stored, parsed)
        is_cropped = parsed.print.words <= old.words and parsed.print.pictures == old.pictures
        return compared.telling and (is_cropped or compared.strokes >= FEWEST_TELLING_STROKES)
    return False


def _relatives(
    pending: PendingDocuments, parsed: ParsedFile
) -> Iterator[tuple[StoredDocument, _Comparison]]:
    """The documents that the file may be another file of, the likeliest first."""

    def compared(
        documents: Iterable[StoredDocument],
    ) -> Iterator[tuple[StoredDocument, _Comparison]]:
        return ((each, _compare(pending, each, parsed)) for each in documents)

    yield from compared(pending.having(parsed.native_id))
    yield from compared(pending.having(parsed.file.digest))
    same_print = [
        each
        for each in pending.with_print(parsed.print)
        if not (each.native_id and parsed.native_id)
    ]
    yield from sorted(compared(same_print), key=lambda pair: -len(pair[1].shared))
    yield from compared(each for each in pending.vanished() if _has_become(pending, each, parsed))


def _has_become(pending: PendingDocuments, stored: StoredDocument, parsed: ParsedFile) -> bool:
    """Whether a document whose file is gone has turned up here, changed."""
    if stored.format != parsed.format or (stored.native_id and parsed.native_id):
        return False
    if stored.print_digest is None:
        return bool(parsed.annotations) and _compare(pending, stored, parsed).telling
    return _is_later(pending, stored, parsed)


def _beside(stored: StoredDocument, parsed: ParsedFile, compared: _Comparison) -> Place | None:
    """The file's place in a document whose leading file lies elsewhere, if it has one."""
    copy, lead = Place(stored.iri, False, compared.shared), Place(stored.iri, True)
    if has_vanished(stored):
        was_copy = any(file.path == parsed.file.path for file in stored.copies)
        is_lesser = compared.lacks and not compared.adds and (was_copy or not compared.shared)
        return copy if is_lesser else lead
    if not compared.adds:
        return copy
    # A device's later export of a notebook is that notebook, whatever was erased in between.
    return lead if not compared.lacks or (stored.native_id and parsed.native_id) else None


def _shows_other_figures(stored: StoredDocument, parsed: ParsedFile) -> bool:
    """A print leaves out the figures among its text, so this takes both files."""
    is_twin = any(file.digest == parsed.file.digest for file in stored.files)
    if is_twin or has_vanished(stored) or not stored.format == parsed.format == "pdf":
        return False
    from semink.page.figures import figures_differ

    try:
        return figures_differ(stored.path, parsed.file.path)
    except InputError:  # one has been damaged since it was read
        return False


def _compare(pending: PendingDocuments, stored: StoredDocument, parsed: ParsedFile) -> _Comparison:
    known = pending.footprints_in(stored, parsed)
    fresh = parsed.footprints
    pairs = [(known[iri], fresh[index], iri) for index, iri in match(known, fresh).items()]
    typed = [(old.typed, new.typed) for old, new, _ in pairs if old.typed != new.typed]
    # A pair of as many strokes is one annotation, though it was dragged or drawn afresh.
    equal = [(old, new) for old, new, _ in pairs if old.size == new.size]
    old_rest = set(known.values()) - {old for old, _ in equal}
    new_rest = set(fresh) - {new for _, new in equal}
    fewest = 1 if stored.print_digest else FEWEST_TELLING_STROKES
    strokes = sum(old.size for old, _, _ in pairs)
    # The marks of pages that were removed say nothing against it.
    possible = sum(old.page != NOWHERE for old in known.values())
    return _Comparison(
        shared=tuple(sorted(iri for *_, iri in pairs)),
        adds=has_more_ink(new_rest, known.values()) or any(new for _, new in typed),
        lacks=has_more_ink(old_rest, fresh) or any(old for old, _ in typed),
        telling=len(pairs) >= LEAST_MARKS_KEPT * possible and strokes >= fewest,
        strokes=strokes,
    )
