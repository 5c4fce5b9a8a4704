"""The languages that a workspace expects: the one that the user fixed, and those of their notes."""

from __future__ import annotations

from collections import Counter
from itertools import islice

from pyoxigraph import Literal

from semink.errors import WorkspaceError
from semink.files import write_atomically
from semink.pimo.namespaces import DC, OA
from semink.pimo.sources import is_unconfirmed
from semink.text.languages import LANGUAGES, check_language
from semink.workspace.storage.folder import explained
from semink.workspace.store import WorkspaceStore

AUTOMATIC = "auto"
LANGUAGE_FILE = "language.txt"
MOST_COUNTED_NOTES = 500


def lasting_language(store: WorkspaceStore) -> str | None:
    path = store.folder / LANGUAGE_FILE
    if not path.is_file():
        return None
    code = path.read_text("utf-8", errors="replace").strip()
    if code not in LANGUAGES:
        raise WorkspaceError(f"{path} names no known language; set one with `semink language`")
    return code


def set_lasting_language(store: WorkspaceStore, code: str | None) -> None:
    """With None, each note's language is found again."""
    with explained(store.folder):
        if code is None:
            (store.folder / LANGUAGE_FILE).unlink(missing_ok=True)
        else:
            check_language(code)
            write_atomically(store.folder / LANGUAGE_FILE, f"{code}\n".encode())


def language(store: WorkspaceStore, code: str | None = None) -> str:
    """The workspace's language, after setting it to `code`. "auto" finds it for each note."""
    if code is not None:
        set_lasting_language(store, None if code == AUTOMATIC else code)
    return lasting_language(store) or AUTOMATIC


def note_languages(store: WorkspaceStore) -> tuple[tuple[str, int], ...]:
    """How many notes are in each. Unconfirmed ones do not count, or one guess would breed more."""
    with store.reading() as graph:
        codes = (
            quad.object.value
            for quad in graph.quads(None, DC.language)
            if isinstance(quad.object, Literal) and quad.object.value in LANGUAGES
            if not is_unconfirmed(quad.graph_name) and graph.subjects(OA.hasBody, quad.subject)
        )
        return tuple(sorted(Counter(islice(codes, MOST_COUNTED_NOTES)).items()))
