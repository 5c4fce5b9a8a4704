"""Read ink without storing anything."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from semink.analysis.pages import analyze, read_sample
from semink.errors import UsageError
from semink.formats.reading import format_of
from semink.formats.samples import InkSample, read_samples
from semink.handwriting.reading import Reading, Vocabulary
from semink.handwriting.recognizer import Recognizer
from semink.handwriting.wordlist import Wordlist
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.workspace.document_reader import DocumentReader, open_document
from semink.workspace.reader_setup import settings_in
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import wordlist_for


class HasTopic(Protocol):
    @property
    def about(self) -> str | None: ...


@dataclass(frozen=True)
class Recognized:
    id: str | int
    reading: Reading
    page: int | None = None
    box: Box | None = None


def recognize(
    store: WorkspaceStore,
    path: str | Path,
    *,
    about: str | None = None,
    vocabulary: str = "both",
    static: bool = False,
    depth: int = 4,
    weight: float = 1.0,
    image_model: str | Path | None = None,
    language: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    warn: Callable[[str], None] | None = None,
) -> list[Recognized]:
    """Each sample of a JSON Lines file, or each handwritten note of a document."""
    path = Path(path)
    model = Path(image_model) if image_model else None
    lists = Vocabulary.named(vocabulary)
    options = ReadingOptions(about, lists, static, depth, weight, model, language)
    settings = settings_in(store, options)
    warn = warn or (lambda message: None)

    def wordlist(topic: str | None) -> Wordlist:
        if settings.vocabulary is Vocabulary.GENERAL:
            return Wordlist()
        return wordlist_for(store, about=topic, depth=depth, static=static)

    if format_of(path) == "samples":
        samples, found = read_samples(path), {}
        for words, places in by_topic(samples, about, wordlist, warn):
            recognizer = Recognizer(words, settings)
            for place in places:
                found[place] = _read(samples[place], recognizer)
                if progress:
                    progress(len(found), len(samples))
        return [found[place] for place in range(len(samples))]

    document = open_document(store, path)
    analyses = analyze(document, DocumentReader(store, document, options))
    for warning in [*document.warnings, *(each for page in analyses for each in page.warnings)]:
        warn(f"{path}: {warning}")
    notes = [note for page in analyses for note in page.annotations]
    readings = [(note, note.reading) for note in notes if note.reading]
    return [
        Recognized(f"page-{note.page}-note-{number}", reading, note.page, note.box)
        for number, (note, reading) in enumerate(readings, 1)
    ]


def by_topic(
    rows: Sequence[HasTopic],
    about: str | None,
    wordlist: Callable[[str | None], Wordlist],
    warn: Callable[[str], None],
) -> Iterator[tuple[Wordlist, list[int]]]:
    """Each topic's wordlist with the places of its rows. `about` overrules the rows' own topics."""
    places: dict[str | None, list[int]] = defaultdict(list)
    for place, row in enumerate(rows):
        places[about or row.about].append(place)
    unknown = []
    for topic, own_places in places.items():
        try:
            yield wordlist(topic), own_places
        except UsageError as error:
            if about or not topic:
                raise
            unknown.append(error)
            yield Wordlist(), own_places
    if unknown:
        warn(f"topics read without a wordlist: {len(unknown)}. The first: {unknown[0]}")


def _read(sample: InkSample, recognizer: Recognizer) -> Recognized:
    strokes = [Stroke(points) for points in sample.strokes]
    return Recognized(sample.id, read_sample(strokes, recognizer))
