"""Which document a file is.

A document may lie in several files. One leads, and its marks are filed; a copy has the same
print and no mark that the leading file lacks. So a clean copy never wipes the notes of a marked
one, and two copies that were marked in different ways are two documents.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from semink.errors import InputError
from semink.pimo.documents import StoredDocument
from semink.pimo.footprints import FEWEST_TELLING_STROKES, Footprint, match
from semink.pimo.namespaces import mint
from semink.workspace.filing.arrivals import Arrival
from semink.workspace.filing.shelf import Shelf, has_vanished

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


def place_of(shelf: Shelf, arrival: Arrival) -> Place:
    path = arrival.file.path
    holder = shelf.at(path)
    if holder and holder.path == path and _continues(shelf, holder, arrival):
        return Place(holder.iri, leads=True)
    for stored in _relatives(shelf, arrival):
        place = _beside(shelf, stored, arrival)
        if place and not _shows_other_figures(stored, arrival):
            return place
    seed = arrival.native_id or arrival.print.digest or arrival.file.digest or ""
    iris = (mint("document", seed, str(number)).value for number in count())
    return Place(next(iri for iri in iris if iri not in shelf.documents), leads=True)


def _continues(shelf: Shelf, stored: StoredDocument, arrival: Arrival) -> bool:
    """Whether a file that changed in place still holds the same document."""
    if stored.native_id and arrival.native_id:
        return stored.native_id == arrival.native_id
    if stored.print_digest == arrival.print.digest or stored.format == arrival.format == "text":
        return True
    is_notebook = stored.print_digest is None and stored.format == arrival.format != "pdf"
    return is_notebook or _is_later(shelf, stored, arrival)


def _is_later(shelf: Shelf, stored: StoredDocument, arrival: Arrival) -> bool:
    """Flattened, or revised with its marks kept."""
    old = shelf.print_of(stored)
    if arrival.print.grew_from(old):
        return True
    return arrival.print.resembles(old) and _compare(shelf, stored, arrival).telling


def _relatives(shelf: Shelf, arrival: Arrival) -> Iterator[StoredDocument]:
    """The documents that the file may be another file of, the likeliest first."""
    yield from shelf.having(arrival.native_id)
    yield from shelf.having(arrival.file.digest)
    same_print = [
        each
        for each in shelf.having(arrival.print.digest)
        if each.print_digest == arrival.print.digest and not (each.native_id and arrival.native_id)
    ]
    yield from sorted(same_print, key=lambda each: -len(_compare(shelf, each, arrival).shared))
    yield from (each for each in shelf.vanished() if _has_become(shelf, each, arrival))


def _has_become(shelf: Shelf, stored: StoredDocument, arrival: Arrival) -> bool:
    """Whether a document whose file is gone has turned up here, changed."""
    if stored.format != arrival.format or (stored.native_id and arrival.native_id):
        return False
    if stored.print_digest is None:
        return bool(arrival.annotations) and _compare(shelf, stored, arrival).telling
    return stored.page_count == len(arrival.print.pages) and _is_later(shelf, stored, arrival)


def _beside(shelf: Shelf, stored: StoredDocument, arrival: Arrival) -> Place | None:
    """The file's place in a document whose leading file lies elsewhere, if it has one."""
    compared = _compare(shelf, stored, arrival)
    copy, lead = Place(stored.iri, False, compared.shared), Place(stored.iri, True)
    if has_vanished(stored):
        was_copy = any(file.path == arrival.file.path for file in stored.copies)
        is_lesser = compared.lacks and not compared.adds and (was_copy or not compared.shared)
        return copy if is_lesser else lead
    if not compared.adds:
        return copy
    # A device's later export of a notebook is that notebook, whatever was erased in between.
    return lead if not compared.lacks or (stored.native_id and arrival.native_id) else None


def _shows_other_figures(stored: StoredDocument, arrival: Arrival) -> bool:
    """A print leaves out the figures among its text, so this takes both files."""
    is_twin = any(file.digest == arrival.file.digest for file in stored.files)
    if is_twin or has_vanished(stored) or not stored.format == arrival.format == "pdf":
        return False
    from semink.page.figures import figures_differ

    try:
        return figures_differ(stored.path, arrival.file.path)
    except InputError:  # one has been damaged since it was read
        return False


def _compare(shelf: Shelf, stored: StoredDocument, arrival: Arrival) -> _Comparison:
    known = {note.iri: Footprint.of(note.found) for note in shelf.contents(stored.iri).notes}
    fresh = [Footprint.of(found) for found in arrival.annotations]
    pairs = [(known[iri], fresh[index], iri) for index, iri in match(known, fresh).items()]
    growths = [_extent(new) - _extent(old) for old, new, _ in pairs]
    retyped = any(new.typed not in ("", old.typed) and old.typed for old, new, _ in pairs)
    fewest = 1 if stored.print_digest else FEWEST_TELLING_STROKES
    strokes = sum(old.size for old, _, _ in pairs)
    return _Comparison(
        shared=tuple(sorted(iri for *_, iri in pairs)),
        adds=len(pairs) < len(fresh) or max(growths, default=0) > 0 or retyped,
        lacks=len(pairs) < len(known) or min(growths, default=0) < 0 or retyped,
        telling=len(pairs) >= LEAST_MARKS_KEPT * len(known) and strokes >= fewest,
    )


def _extent(footprint: Footprint) -> int:
    return footprint.size + bool(footprint.typed)
