"""The name that each thing has in a vault, and Markdown that keeps a user's text as text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from semink.pimo.importers.minting import MINTED

LONGEST_NAME_BYTES = 150

_MARKUP = re.compile(r"[\\`*\[\]<>|$~^]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)|=(?==)|%(?=%)")
_BLOCK_START = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[-+=]|#+(?:\s|$)))")
_UNFIT_FOR_NAMES = re.compile(r'[\x00-\x1f\x7f\\/:*?"<>|#^\[\]]|%%')
_DEVICE_NAMES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)")
_SIGNS = {"#": " sharp", "*": " star"}  # "C#" and "A*" are not "C" and "A"
_SIGN_IN_NAME = re.compile(r"(?<=\b\w)[#*](?!\w)")
_UNFIT_FOR_SHOWING = str.maketrans("[]|", "()/")


class Names:
    """Different things get different names, even on a disk that ignores case."""

    def __init__(self, fixed: Mapping[str, str], taken: Iterable[str] = ()):
        """`fixed` has the names of existing notes by IRI. A new note gets none that is `taken`."""
        self._names = dict(fixed)
        self._used = {name.casefold() for name in fixed.values()}
        self._taken = {name.casefold() for name in taken}

    def add_note(self, iri: str, title: str) -> None:
        self._add(iri, note_name(title) or "Untitled", self._taken, "")

    def add_alias(self, iri: str, same: str) -> None:
        self._names.setdefault(iri, self._names[same])

    def add_things(self, labels: Mapping[str, str]) -> None:
        """A thing's link may well lead to a note that the user wrote on it."""
        for iri in sorted(labels, key=lambda iri: (note_name(labels[iri]) != labels[iri], iri)):
            kind = iri.removeprefix(MINTED).partition(":")[0] if iri.startswith(MINTED) else ""
            self._add(iri, note_name(labels[iri]) or "Unnamed", set(), kind)

    def _add(self, iri: str, wanted: str, taken: set[str], kind: str) -> None:
        if iri in self._names:
            return
        name, number = wanted, 0 if kind else 1
        while name.casefold() in self._used or name.casefold() in taken:
            number += 1
            name = f"{wanted} ({kind})" if number == 1 else f"{wanted} {number}"
        self._names[iri] = name
        self._used.add(name.casefold())

    def __getitem__(self, iri: str) -> str:
        return self._names[iri]

    def link(self, iri: str, label: str) -> str:
        name = self._names.get(iri) or note_name(label)
        shown = " ".join(label.translate(_UNFIT_FOR_SHOWING).split())
        return f"[[{name}]]" if shown in (name, "") else f"[[{name}|{shown}]]"


def note_name(label: str) -> str:
    """The label as a name that every file system and a wiki link can hold."""
    spelled = _SIGN_IN_NAME.sub(lambda sign: _SIGNS[sign[0]], label)
    name = " ".join(_UNFIT_FOR_NAMES.sub(" ", spelled).split())
    name = name.encode(errors="replace")[:LONGEST_NAME_BYTES].decode(errors="ignore").strip(". ")
    return f"{name} note" if _DEVICE_NAMES.fullmatch(name) else name


def inline(text: str) -> str:
    return re.sub(r"(?<!\S)#", r"\\#", escaped(" ".join(text.split())))


def escaped(line: str) -> str:
    """A "#word" stays live, as in a note it is meant as a tag."""
    return _BLOCK_START.sub(r"\1\\", _MARKUP.sub(r"\\\g<0>", line.strip()))
