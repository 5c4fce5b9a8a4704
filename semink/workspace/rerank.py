"""Apply the graph's words to another recogniser's hypotheses."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from semink.formats.hypotheses import read_hypotheses
from semink.handwriting.beam import Hypothesis
from semink.handwriting.reranking import Reranker
from semink.handwriting.wordlist import Wordlist
from semink.workspace.recognize import by_topic
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import wordlist_for


@dataclass(frozen=True)
class Reranked:
    id: object
    hypotheses: list[Hypothesis]  # best first, with log chances


def rerank(
    store: WorkspaceStore,
    path: str | Path,
    *,
    about: str | None = None,
    static: bool = False,
    depth: int = 4,
    weight: float = 1.0,
    warn: Callable[[str], None] = lambda message: None,
) -> list[Reranked]:
    def wordlist(topic: str | None) -> Wordlist:
        return wordlist_for(store, about=topic, depth=depth, static=static)

    rows = read_hypotheses(Path(path))
    ranked: dict[int, list[Hypothesis]] = {}
    for words, places in by_topic(rows, about, wordlist, warn):
        reranker = Reranker(words, weight)
        ranked |= {place: reranker(rows[place].log_chances) for place in places}
    return [Reranked(row.id, ranked[place]) for place, row in enumerate(rows)]
