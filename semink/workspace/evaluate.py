"""Measure what the graph adds to reading, on ink whose text is known."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from semink.analysis.samples import sample_lines
from semink.errors import InputError, UsageError
from semink.formats.samples import read_samples
from semink.handwriting.accuracy import scored_words
from semink.handwriting.decoder import Decoder
from semink.handwriting.reading import NOTHING_READ, Reading, Vocabulary
from semink.handwriting.scores import Scores, score
from semink.handwriting.views import InkViews
from semink.handwriting.wordlist import Wordlist
from semink.ink.stroke import Stroke
from semink.pimo.annotations import annotations_in
from semink.pimo.graph import Graph
from semink.pimo.held_out_notes import without_test_notes
from semink.pimo.things import resolve
from semink.workspace.models import reader_settings
from semink.workspace.recognize import by_topic
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import wordlist_around

DEPTHS = (1, 2, 3, 4, 5)
STEERED = (Vocabulary.BOTH, Vocabulary.PERSONAL)


@dataclass(frozen=True)
class Labelled:
    text: str
    strokes: Sequence[Stroke]
    about: str | None


@dataclass(frozen=True)
class Trial:
    wordlist: str  # "none", "static" or "dynamic"
    depth: int | None
    vocabulary: Vocabulary
    size: int  # words in the list, as a mean over the samples
    scores: Scores


@dataclass(frozen=True)
class Evaluation:
    samples: int
    words: int
    trials: list[Trial]


def evaluate(
    store: WorkspaceStore,
    path: str | Path | None = None,
    *,
    about: str | None = None,
    depth: int | Sequence[int] = DEPTHS,
    weight: float = 1.0,
    image_model: str | Path | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
    warn: Callable[[str], None] = lambda message: None,
) -> Evaluation:
    """On the samples in `path`, or else on the notes that the user has confirmed or corrected."""
    depths = [depth] if isinstance(depth, int) else depth
    settings = {each: reader_settings(image_model, each, weight) for each in Vocabulary}
    with store.reading() as stored:
        samples = _samples_in(Path(path), warn) if path else _settled_notes(stored)
        truths = [sample.text for sample in samples]
        graph = without_test_notes(stored, truths)
    if not about and not all(sample.about for sample in samples):
        warn("samples with no `about` have no dynamic wordlist; --about gives them a topic")

    def wordlist(topic: str | None, depth: int | None) -> Wordlist:
        if depth is None:
            return wordlist_around(store, graph, None, 0, [])
        return wordlist_around(store, graph, [resolve(graph, topic)] if topic else [], depth, [])

    model = settings[Vocabulary.BOTH].image_model
    all_views = [InkViews(sample_lines(sample.strokes), model) for sample in samples]
    baseline = list(map(Decoder(Wordlist(), settings[Vocabulary.GENERAL]).read, all_views))
    trials = [Trial("none", None, Vocabulary.GENERAL, 0, score(truths, baseline, baseline))]
    for done, steps in enumerate([None, *depths]):
        progress(done + 1, len(depths) + 2)
        readings: dict[Vocabulary, list[Reading]] = defaultdict(
            lambda: [NOTHING_READ] * len(all_views)
        )
        size, topic = 0, about if steps is not None else "everything"
        warn_once = warn if done == 1 else lambda message: None
        for words, places in by_topic(samples, topic, partial(wordlist, depth=steps), warn_once):
            size += len(words.weights) * len(places)
            for vocabulary in STEERED:
                decoder = Decoder(words, settings[vocabulary])
                for place in places:
                    readings[vocabulary][place] = decoder.read(all_views[place])
        kind, size = "static" if steps is None else "dynamic", round(size / len(samples))
        trials += [
            Trial(kind, steps, v, size, score(truths, readings[v], baseline)) for v in STEERED
        ]
    return Evaluation(len(samples), sum(len(scored_words(truth)) for truth in truths), trials)


def _samples_in(path: Path, warn: Callable[[str], None]) -> list[Labelled]:
    samples = read_samples(path)
    labelled = [Labelled(s.text, [*map(Stroke, s.strokes)], s.about) for s in samples if s.text]
    if not labelled:
        raise InputError(path, 'no sample has a "text" to compare the reading with')
    if len(labelled) < len(samples):
        warn(f'{path}: left out {len(samples) - len(labelled)} samples that have no "text"')
    return labelled


def _settled_notes(graph: Graph) -> list[Labelled]:
    notes = [
        Labelled(note.correction, note.found.writing, note.document)
        for note in annotations_in(graph)
        if note.correction and note.found.writing
    ]
    if not notes:
        raise UsageError(
            "nothing to test: name a file of labelled ink, or run `semink review` first"
        )
    return notes
