"""A thing's wordlist at a glance: its telling words, by how far away they lie."""

from __future__ import annotations

from dataclasses import dataclass

from semink.pimo.wordlists import Entry
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import dictionary

SHOWN_WORDS = 40  # of each ring
COMMONEST_WORDS = 200  # of English; every text has them, so they tell nothing


@dataclass(frozen=True)
class Ring:
    distance: int
    size: int  # all its words
    heaviest: tuple[str, ...]


def word_rings(store: WorkspaceStore, about: str, depth: int) -> list[Ring]:
    from wordfreq import top_n_list  # slow to import

    common = set(top_n_list("en", COMMONEST_WORDS))
    rings: dict[int, list[Entry]] = {}
    for entry in dictionary(store, about=about, depth=depth):
        rings.setdefault(entry.distance or 0, []).append(entry)

    def heaviest(entries: list[Entry]) -> tuple[str, ...]:
        telling = [entry.word for entry in entries if entry.word.lower() not in common]
        return tuple((telling or [entry.word for entry in entries])[:SHOWN_WORDS])

    return [Ring(step, len(entries), heaviest(entries)) for step, entries in sorted(rings.items())]
