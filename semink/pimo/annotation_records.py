"""An annotation with what the workspace adds to it: an IRI, links and the user's correction."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from semink.ink.box import Box

if TYPE_CHECKING:
    from semink.analysis.annotation import Annotation, Mark

Status = Literal["typed", "unconfirmed", "confirmed", "corrected"]


@dataclass(frozen=True)
class AnnotationSummary:
    """An annotation without its ink, as `sync --json` prints it."""

    iri: str
    page: int
    box: Box
    mark: Mark | None
    quote: str | None
    text: str | None
    handwritten: bool
    confidence: float | None
    alternatives: tuple[str, ...]
    links: tuple[str, ...]


@dataclass(frozen=True)
class StoredAnnotation:
    iri: str
    document: str
    found: Annotation  # as it was read from the file
    page_label: str | None = None
    correction: str | None = None
    links: tuple[str, ...] = ()
    hidden: bool = False  # the user has said that it is no note

    @property
    def text(self) -> str | None:
        return (self.found.text if self.correction is None else self.correction) or None

    @property
    def status(self) -> Status | None:
        """None if there is no text."""
        if self.correction is not None:
            return "confirmed" if self.correction == self.found.text else "corrected"
        if not self.found.text:
            return None
        return "unconfirmed" if self.found.reading else "typed"

    @property
    def confidence(self) -> float | None:
        if self.status == "unconfirmed" and self.found.reading:
            return round(self.found.reading.confidence, 4)
        return None if self.status is None else 1.0

    @property
    def alternatives(self) -> tuple[str, ...]:
        """Other readings, best first, until the user has had the last word."""
        reading = self.found.reading
        return reading.alternatives if reading and self.correction is None else ()

    def summary(self) -> AnnotationSummary:
        return AnnotationSummary(
            iri=self.iri,
            page=self.found.page,
            box=Box(*(round(edge, 2) for edge in self.found.box)),
            mark=self.found.mark,
            quote=self.found.quote.exact if self.found.quote else None,
            text=self.text,
            handwritten=self.found.handwritten,
            confidence=self.confidence,
            alternatives=self.alternatives,
            links=self.links,
        )
