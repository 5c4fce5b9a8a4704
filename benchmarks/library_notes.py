"""The library's labelled notes, read with each wordlist and after learning.

python -m benchmarks.library_notes

The pages are analysed once. Each trial then reads the same lines of ink again.
"""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from wordfreq import zipf_frequency

from benchmarks.processes import output_of, show
from benchmarks.scoring.measures import Record, Share, accuracy, overlap, recall, words_in
from semink.analysis.pages import analyze_page
from semink.formats.document import Document
from semink.formats.reading import read_document
from semink.handwriting.learning.stored import save
from semink.handwriting.reading import ReaderSettings, Reading, Vocabulary
from semink.handwriting.recognizer import Recognizer
from semink.handwriting.wordlist import Wordlist
from semink.pimo.annotations import annotations_in
from semink.workspace.document_reader import DocumentReader, document_wordlist
from semink.workspace.learn import KnownNote, known_notes, learn_from
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.storage.catalogue import catalogue
from semink.workspace.store import WorkspaceStore
from training.data import DATA

RARE_ZIPF = 4.0  # rarer than ten in a million words of English
SURE = 0.9

Call = tuple[Any, dict[str, str]]  # the lines and the print that a reader was given


@dataclass(frozen=True)
class LabelledNote:
    document: Document
    page: int
    box: Sequence[float]
    text: str
    calls: Sequence[Call]  # one for each note that was found at its place, from the top


class _Recorder(DocumentReader):
    calls: dict[int, tuple[Reading, Call]]

    def read(self, lines: Any, **context: str) -> Reading:
        reading = replace(super().read(lines, **context))
        self.calls[id(reading)] = reading, (lines, context)
        return reading


def labelled_notes(store: WorkspaceStore, folder: Path) -> list[LabelledNote]:
    labels: list[Record] = json.loads((folder / "library.labels.json").read_bytes())["notes"]
    notes = []
    for name in sorted({label["file"] for label in labels}):
        document, own = read_document(folder / name), [n for n in labels if n["file"] == name]
        reader = _Recorder(store, document, ReadingOptions(vocabulary=Vocabulary.GENERAL))
        reader.calls = {}
        pages = {n["page"]: document.pages[n["page"] - 1] for n in own}
        found = {number: analyze_page(page, reader).annotations for number, page in pages.items()}
        for label in own:
            there = [a for a in found[label["page"]] if a.reading and overlap(a.box, label["box"])]
            calls = [reader.calls[id(a.reading)][1] for a in sorted(there, key=lambda a: a.box.y0)]
            notes.append(LabelledNote(document, label["page"], label["box"], label["text"], calls))
    return notes


def read_all(
    notes: Sequence[LabelledNote],
    wordlist: Callable[[Document], Wordlist],
    settings: ReaderSettings,
) -> list[list[Reading]]:
    readers = {note.document.path: note.document for note in notes}
    found = {}
    for path, document in readers.items():
        reader = Recognizer(wordlist(document), settings)
        for note in (note for note in notes if note.document.path == path):
            found[id(note)] = [reader.read(lines, **context) for lines, context in note.calls]
    return [found[id(note)] for note in notes]


def word_accuracy(notes: Sequence[LabelledNote], readings: Sequence[Sequence[Reading]]) -> Share:
    shares = (
        accuracy(words_in(note.text), [*map(words_in, texts), words_in(*texts)])
        for note, read in zip(notes, readings, strict=True)
        for texts in [[reading.text for reading in read]]
    )
    return sum(shares, Share())


def rare_words(notes: Sequence[LabelledNote], readings: Sequence[Sequence[Reading]]) -> Share:
    """Of those that the paper itself lacks."""
    found = Share()
    for note, read in zip(notes, readings, strict=True):
        printed = set(words_in(note.document.text))
        rare = [w for w in words_in(note.text) if zipf_frequency(w, "en") < RARE_ZIPF]
        found += recall((w for w in rare if w not in printed), words_in(*(r.text for r in read)))
    return found


def show_wordlists(store: WorkspaceStore, notes: Sequence[LabelledNote]) -> None:
    trials = {
        "General English": ReadingOptions(vocabulary=Vocabulary.GENERAL),
        "The paper alone": ReadingOptions(depth=0),
        "The static list": ReadingOptions(static=True),
        **{f"The walk, depth {depth}": ReadingOptions(depth=depth) for depth in (1, 2, 3, 4)},
    }
    for name, options in trials.items():
        settings = ReaderSettings(options.vocabulary)
        read = read_all(notes, lambda d, o=options: document_wordlist(store, d, o), settings)
        words, rare = word_accuracy(notes, read), rare_words(notes, read)
        show(name, f"{words}% of {words.whole} words; {rare.part} of {rare.whole} rare ones")
    whole = [(n, r[0]) for n, r in zip(notes, read, strict=True) if len(r) == 1]
    sure = [words_in(n.text) == words_in(r.text) for n, r in whole if r.confidence >= SURE]
    show(f"Notes with confidence {SURE} or more", f"{len(sure)} of {len(notes)}; {sum(sure)} right")


def show_learning(store: WorkspaceStore, notes: Sequence[LabelledNote], scratch: Path) -> None:
    """The reader's own readings are those of the whole library, as they would be for a user."""
    with store.reading() as graph:
        stored = annotations_in(graph)
        iris = {each.path: each.iri for each in catalogue(store, graph)}
    papers = list(dict.fromkeys(note.document.path for note in notes))
    halves = [[n for n in notes if n.document.path in papers[first::2]] for first in (0, 1)]
    documents = {note.document.path: note.document for note in notes}
    lists = {p: document_wordlist(store, d, ReadingOptions()) for p, d in documents.items()}

    def errors(tested: Sequence[LabelledNote], taught: Sequence[KnownNote] = ()) -> float:
        learning, weights = learn_from(taught, None, ReaderSettings()) if taught else (None, {})
        if is_kept := bool(learning and learning.kept):
            save(weights, scratch)
        settings = ReaderSettings(hand=scratch if is_kept else None)
        right = word_accuracy(tested, read_all(tested, lambda d: lists[d.path], settings))
        return right.whole - right.part

    def with_corrections(half: Sequence[LabelledNote]) -> list[KnownNote]:
        settled = [KnownNote(n.calls[0][0], n.text, True) for n in half if len(n.calls) == 1]
        places = [(iris[n.document.path.resolve()], n.page, n.box) for n in half]
        others = [
            note
            for note in stored
            if not any(
                (note.document, note.found.page) == (iri, page) and overlap(note.found.box, box)
                for iri, page, box in places
            )
        ]
        return [*settled, *known_notes(others)]

    show("Errors with the stock reader", errors(notes))
    show("After learning with no corrections", errors(notes, known_notes(stored)))
    crossed = [errors(halves[1 - half], with_corrections(halves[half])) for half in (0, 1)]
    show("After learning from the other half's corrections", sum(crossed))


def main(scratch: Path) -> None:
    output_of("sync", DATA / "library", "--workspace", scratch / "workspace")
    store = WorkspaceStore(scratch / "workspace")
    notes = labelled_notes(store, DATA / "library")
    show_wordlists(store, notes)
    show_learning(store, notes, scratch / "hand")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
