"""Adapt the reader to the user's hand, from the notes that they confirmed or corrected."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from semink.analysis.samples import sample_lines
from semink.errors import UsageError
from semink.handwriting.accuracy import errors, scored_words
from semink.handwriting.decoder import Decoder
from semink.handwriting.learning.adaptation import adapted
from semink.handwriting.learning.examples import examples_of
from semink.handwriting.learning.stored import learned_reader, save
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.stroke_reader import WEIGHTS, StrokeReader, load_weights
from semink.handwriting.views import InkViews
from semink.handwriting.wordlist import Wordlist
from semink.ink.trace import Points
from semink.pimo.annotations import annotations_in
from semink.pimo.namespaces import key_of
from semink.workspace.languages import lasting_language
from semink.workspace.reader_setup import HAND_FOLDER
from semink.workspace.storage.folder import explained
from semink.workspace.store import WorkspaceStore

TESTED_ONE_IN = 4
LEAST_TAUGHT_NOTES, LEAST_TESTED_NOTES = 10, 4


class KnownNote(NamedTuple):
    lines: Sequence[Sequence[Points]]
    text: str


@dataclass(frozen=True)
class Learning:
    taught_notes: int
    tested_notes: int
    tested_words: int
    errors_before: int  # of the reader that was in use
    errors_after: int

    @property
    def kept(self) -> bool:
        return self.errors_after < self.errors_before


def learn(store: WorkspaceStore, progress: Callable[[int, int], None]) -> Learning:
    """Starts from the stock weights each time, so that no earlier mistake is built upon."""
    folder, notes = store.folder / HAND_FOLDER, _known_notes(store)
    tested = [note for note in notes if _is_for_testing(note)]
    lessons = [examples_of(*note) for note in notes if not _is_for_testing(note)]
    taught = sum(map(bool, lessons))
    if taught < LEAST_TAUGHT_NOTES or len(tested) < LEAST_TESTED_NOTES:
        raise UsageError(
            f"too few confirmed or corrected notes: {taught} of {LEAST_TAUGHT_NOTES} to learn from "
            f"and {len(tested)} of {LEAST_TESTED_NOTES} to test on. `semink review` adds more"
        )
    settings = ReaderSettings(language=lasting_language(store))
    before = _errors(tested, learned_reader(folder), settings)
    weights = adapted(load_weights(WEIGHTS), [line for each in lessons for line in each], progress)
    after = _errors(tested, StrokeReader(weights), settings)
    words = sum(len(scored_words(note.text)) for note in tested)
    learning = Learning(taught, len(tested), words, before, after)
    if learning.kept:
        with explained(store.folder):
            save(weights, folder)
    return learning


def unlearn(store: WorkspaceStore) -> bool:
    """Whether anything had been learned."""
    if was_there := (store.folder / HAND_FOLDER).is_dir():
        with explained(store.folder):
            shutil.rmtree(store.folder / HAND_FOLDER)
    return was_there


def _known_notes(store: WorkspaceStore) -> list[KnownNote]:
    with store.reading() as graph:
        stored = annotations_in(graph)
    notes = [
        KnownNote(sample_lines(note.found.writing), note.correction)
        for note in stored
        if note.correction and note.found.writing
    ]
    return [note for note in notes if InkViews(note.lines).is_readable]


def _is_for_testing(note: KnownNote) -> bool:
    """By its words, so that neither a copy of it nor a later run is ever taught with it."""
    return int(key_of(*scored_words(note.text)), 16) % TESTED_ONE_IN == 0


def _errors(
    notes: Sequence[KnownNote], reader: StrokeReader | None, settings: ReaderSettings
) -> int:
    """With no wordlist, since the graph holds the very texts that are tested."""
    decoder = Decoder(Wordlist(), settings)
    return sum(
        errors(scored_words(text), scored_words(decoder.read(InkViews(lines, None, reader)).text))
        for lines, text in notes
    )
