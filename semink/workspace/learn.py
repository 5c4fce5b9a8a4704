"""Adapt the reader to the user's hand, from their corrections and from its own sure readings."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from semink.analysis.samples import sample_lines
from semink.errors import UsageError
from semink.handwriting.accuracy import errors, scored_words
from semink.handwriting.decoder import Decoder
from semink.handwriting.learning.adaptation import adapted
from semink.handwriting.learning.examples import Example, examples_of
from semink.handwriting.learning.stored import is_outdated, learned_reader, save
from semink.handwriting.reading import ReaderSettings, Reading
from semink.handwriting.stroke_reader import WEIGHTS, StrokeReader, Weights, load_weights
from semink.handwriting.symbols import plain
from semink.handwriting.views import InkViews
from semink.handwriting.wordlist import Wordlist
from semink.ink.trace import Points
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.annotations import annotations_in
from semink.pimo.namespaces import key_of
from semink.workspace.languages import lasting_language
from semink.workspace.learning_advice import HAND_FOLDER, record_attempt
from semink.workspace.storage.folder import explained
from semink.workspace.store import WorkspaceStore

TESTED_ONE_IN = 4
LEAST_TAUGHT_NOTES, LEAST_TESTED_NOTES = 10, 4
MOST_NOTES = 200  # the reader's own readings fill the user's up to so many
LEAST_OWN_CONFIDENCE = 0.8  # the mean of a note's words, for its reading to be learned from
SETTLED_REPEATS = 2  # times that a note of the user's is taught, for once of the reader's own


class KnownNote(NamedTuple):
    lines: Sequence[Sequence[Points]]
    text: str
    is_settled: bool  # confirmed or corrected; else the text is the reader's own


@dataclass(frozen=True)
class Learning:
    taught_notes: int
    tested_notes: int
    tested_words: int
    errors_before: int  # of the reader that was in use
    errors_after: int
    own_readings: int = 0  # among the taught notes
    tested_on_own: bool = False  # too few notes are settled, so its own readings were the test

    @property
    def kept(self) -> bool:
        return self.errors_after < self.errors_before


def learn(
    store: WorkspaceStore,
    *,
    reset: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Learning | None:
    """Keeps the new reader only if it does better. `reset` goes back to the stock one."""
    if reset:
        unlearn(store)
        return None
    with store.reading() as graph:
        stored = annotations_in(graph)
    settings = ReaderSettings(language=lasting_language(store))
    folder = store.folder / HAND_FOLDER
    learning, weights = learn_from(known_notes(stored), learned_reader(folder), settings, progress)
    with explained(store.folder):
        if learning.kept:
            save(weights, folder)
        record_attempt(store)
    return learning


def learn_from(
    notes: Sequence[KnownNote],
    in_use: StrokeReader | None,
    settings: ReaderSettings,
    progress: Callable[[int, int], None] | None = None,
) -> tuple[Learning, Weights]:
    """Starts from the stock weights each time, so that no earlier mistake is built upon."""
    tested = [note for note in notes if note.is_settled and _is_for_testing(note)]
    if on_own := len(tested) < LEAST_TESTED_NOTES:
        tested = [note for note in notes if _is_for_testing(note)]
    unseen = {_words(note) for note in tested}
    lessons = [(n, examples_of(n.lines, n.text)) for n in notes if _words(n) not in unseen]
    taught = [note for note, lines in lessons if lines]
    if len(taught) < LEAST_TAUGHT_NOTES or len(tested) < LEAST_TESTED_NOTES:
        raise UsageError(
            f"too few confirmed or surely read notes: {len(taught)} of {LEAST_TAUGHT_NOTES} to "
            f"learn from and {len(tested)} of {LEAST_TESTED_NOTES} to test on. "
            "`semink review` adds more"
        )
    examples: list[Example] = []
    own = sum(not note.is_settled for note in taught)
    for note, lines in lessons:
        examples += lines * (SETTLED_REPEATS if note.is_settled and own else 1)
    weights = adapted(load_weights(WEIGHTS), examples, progress or (lambda done, total: None))
    before, after = (
        _errors(tested, reader, None if on_own else settings)
        for reader in (in_use, StrokeReader(weights))
    )
    words = sum(len(scored_words(note.text)) for note in tested)
    return Learning(len(taught), len(tested), words, before, after, own, on_own), weights


def unlearn(store: WorkspaceStore) -> bool:
    """Whether anything had been learned."""
    folder = store.folder / HAND_FOLDER
    was_there = any(folder.glob("*.npz"))
    if folder.is_dir():
        with explained(store.folder):
            shutil.rmtree(folder)
    return was_there


def relearn_if_outdated(store: WorkspaceStore) -> None:
    """Weights that were learned from another release's stock weights are made again."""
    folder = store.folder / HAND_FOLDER
    if is_outdated(folder):
        with suppress(UsageError):
            learn(store)
        if is_outdated(folder):  # the new stock reader does as well by itself
            unlearn(store)


def known_notes(stored: Sequence[StoredAnnotation]) -> list[KnownNote]:
    """Ink that was traced from pixels is left out, as the stroke reader never reads such ink."""
    written = [n for n in stored if n.found.writing and not _is_traced(n.found.reading)]
    settled = [note for note in written if note.correction]
    sure = [n for n in written if n.status == "unconfirmed" and _is_sure(n.found.reading)]
    sure.sort(key=lambda note: note.iri)  # an order that favours no document
    notes = [
        KnownNote(sample_lines(note.found.writing), note.text or "", note.correction is not None)
        for note in [*settled, *sure[: max(MOST_NOTES - len(settled), 0)]]
    ]
    return [note for note in notes if InkViews(note.lines).is_readable]


def _is_traced(reading: Reading | None) -> bool:
    return reading is not None and reading.from_pixels


def _is_sure(reading: Reading | None) -> bool:
    words = reading.words if reading else ()
    return len(words) > 1 and fmean(word.confidence for word in words) >= LEAST_OWN_CONFIDENCE


def _words(note: KnownNote) -> str:
    return key_of(*scored_words(note.text))


def _is_for_testing(note: KnownNote) -> bool:
    """By its words, so that a copy of it is never taught."""
    return int(_words(note), 16) % TESTED_ONE_IN == 0


def _errors(
    notes: Sequence[KnownNote], reader: StrokeReader | None, settings: ReaderSettings | None
) -> int:
    """With no wordlist, since the graph holds the very texts that are tested.

    Without `settings` the language is no help either. That is for the reader's own readings: the
    language made them, and the test is whether the network now sees them in the ink alone.
    """
    decoder = Decoder(Wordlist(), settings) if settings else None
    wrong = 0
    for note in notes:
        views = InkViews(note.lines, None, reader)
        text = decoder.read(views).text if decoder else views.first[0].posteriors.best_path()
        wrong += errors(scored_words(plain(note.text)), scored_words(plain(text)))
    return wrong
