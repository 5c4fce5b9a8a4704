"""The decoder beside pyctcdecode: python -m benchmarks.peers [--runs 3]"""

from __future__ import annotations

import argparse
import logging
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from benchmarks.processes import show
from semink.analysis.samples import sample_lines
from semink.formats.samples import InkSample, read_samples
from semink.handwriting.accuracy import errors, scored_words
from semink.handwriting.beam import search
from semink.handwriting.decoder import Decoder
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.symbols import KEY, SYMBOLS
from semink.handwriting.views import InkViews
from semink.handwriting.wordlist import Wordlist
from semink.ink.stroke import Stroke
from semink.text.words import fold
from semink.workspace.importing import import_paths
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import wordlist_for
from training.data import DATA

Item = TypeVar("Item")

ONE_LINE_IN = 20  # pyctcdecode is too slow for all of them


def timed(work: Callable[[Item], str], items: Sequence[Item], runs: int) -> tuple[float, list[str]]:
    """Milliseconds an item, as the median of the runs, and the results."""
    work(items[0])
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        results = list(map(work, items))
        times.append(1000 * (time.perf_counter() - began) / len(items))
    return statistics.median(times), results


def decoding(scratch: Path, runs: int) -> None:
    logging.disable(logging.WARNING)  # pyctcdecode misses kenlm, which hotwords do not need
    from pyctcdecode import build_ctcdecoder

    store = WorkspaceStore(scratch / "topics")
    import_paths(store, DATA / "handwriting" / "iam-topics.ttl")
    samples = read_samples(DATA / "handwriting" / "iam-test.jsonl.xz")[::ONE_LINE_IN]
    truths = [scored_words(sample.text or "") for sample in samples]

    @cache
    def wordlist(about: str | None) -> Wordlist:
        return wordlist_for(store, about=about)

    def hotwords(about: str | None) -> list[str]:
        # Hotwords have no weights, so it gets the words of the topic's own passages.
        near = wordlist_for(store, about=about, depth=1).weights
        return sorted({word for word in map(fold, near) if KEY.fullmatch(word)})

    began = time.perf_counter()
    decoders = {s.about: Decoder(wordlist(s.about), ReaderSettings()) for s in samples}
    show(
        "making a topic's wordlist and tables",
        f"{(time.perf_counter() - began) / len(decoders):7.2f} s",
    )
    hot = {about: hotwords(about) for about in decoders}
    peer = build_ctcdecoder(["", *SYMBOLS[1:]])
    seen = [(sample.about, InkViews([sample.strokes]).first[0].posteriors) for sample in samples]

    def read(sample: InkSample) -> str:
        lines = sample_lines([Stroke(points) for points in sample.strokes])
        return decoders[sample.about].read(InkViews(lines)).text

    ours = timed(
        lambda line: search(line[1].chances, decoders[line[0]].beside()[0])[0].text, seen, runs
    )
    theirs = timed(
        lambda line: peer.decode(np.log(line[1].chances), hotwords=hot[line[0]]),
        seen,
        runs,
    )
    for work, (milliseconds, texts) in {
        f"reading a line, strokes to text ({len(samples)} lines; 20 ms)": timed(
            read, samples, runs
        ),
        "decoding a line with its topic's wordlist": ours,
        "  pyctcdecode with hotwords": theirs,
    }.items():
        right = 1 - sum(map(errors, truths, map(scored_words, texts))) / sum(map(len, truths))
        show(work, f"{milliseconds:7.1f} ms, {right:.1%} of words")
    show("  times as fast (target 25)", f"{theirs[0] / ours[0]:7.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        decoding(Path(folder), arguments.runs)
