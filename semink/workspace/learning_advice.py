"""Whether `semink learn` is worth running. `status` asks, so this loads no model."""

from __future__ import annotations

import json
from collections import Counter

from semink.files import write_atomically
from semink.pimo.namespaces import SEMINK
from semink.workspace.store import WorkspaceStore

HAND_FOLDER = "hand"
NEW_SETTLED_NOTES = 20  # or half as many again as last time, if that is more
NEW_UNCONFIRMED_NOTES = 80  # likewise

_LAST_ATTEMPT = "last-attempt.json"


def is_worth_learning(store: WorkspaceStore) -> bool:
    """When enough handwritten notes have come, or have been settled, since it last ran."""
    try:
        before = [*map(int, json.loads((store.folder / HAND_FOLDER / _LAST_ATTEMPT).read_bytes()))]
    except (OSError, ValueError, TypeError):
        before = []
    steps = (NEW_SETTLED_NOTES, NEW_UNCONFIRMED_NOTES)
    pairs = zip(_counts(store), [*before, 0, 0], steps, strict=False)
    return any(now - then >= max(step, then / 2) for now, then, step in pairs)


def record_attempt(store: WorkspaceStore) -> None:
    (store.folder / HAND_FOLDER).mkdir(exist_ok=True)
    write_atomically(
        store.folder / HAND_FOLDER / _LAST_ATTEMPT, json.dumps(_counts(store)).encode()
    )


def _counts(store: WorkspaceStore) -> tuple[int, int]:
    with store.reading() as graph:
        states = Counter(state.value for _, _, state, _ in graph.triples(None, SEMINK.status))
    return states["confirmed"] + states["corrected"], states["unconfirmed"]
