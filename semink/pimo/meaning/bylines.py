"""The people in a marked line of print, which may be a title page's row of authors."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

from semink.pimo.importers.names import Name, is_organization, parse_name, split_names

LONGEST_PERSON_WORDS = 5  # a longer piece is prose that the note happens to stand beside


def names_in(line: str, is_known: Callable[[str], bool]) -> list[Name]:
    """`is_known` tells whether someone in the graph has this full name."""
    line = re.sub(r"['\u2019]s\b", "", line)
    has_commas = bool(re.search(r"[^\W\d], ", line))
    names = [
        name
        for piece in split_names(line)
        for name in _parted(piece, is_known, has_commas)
        if len(name.label.split()) <= LONGEST_PERSON_WORDS and not is_organization(name.label)
    ]
    return names if line.islower() else [name for name in names if _is_capitalised(name)]


def _parted(piece: Name, is_known: Callable[[str], bool], has_commas: bool) -> Iterator[Name]:
    """Many title pages part their authors by wide spaces alone, which a quote does not keep."""
    words = piece.label.split()
    if len(words) < 4 or is_known(piece.label):
        yield piece
        return
    place = 0
    unknown: list[str] = []
    while place < len(words):
        ends = range(min(place + LONGEST_PERSON_WORDS, len(words)), place + 1, -1)
        end = next((end for end in ends if is_known(" ".join(words[place:end]))), None)
        if end is None or len(unknown) == 1 or end == len(words) - 1:  # no name has one word
            unknown.append(words[place])
            place += 1
        else:
            yield from _in_pairs(unknown)
            yield parse_name(" ".join(words[place:end]))
            place, unknown = end, []
    is_one_name = has_commas and unknown == words and len(words) <= LONGEST_PERSON_WORDS
    yield from [piece] if is_one_name else _in_pairs(unknown)


def _in_pairs(words: Sequence[str]) -> list[Name]:
    """A given name and a surname each, if that works out. Initials and "van" go with the next."""
    whole = " ".join(words)
    names: list[list[str]] = [[]]
    for word in words:
        names[-1].append(word)
        if len(names[-1]) > 1 and not word.islower() and not re.fullmatch(r"\w\.?|.*\.", word):
            names.append([])
    if names.pop() or is_organization(whole) or not _is_capitalised(parse_name(whole)):
        return [parse_name(whole)] if words else []
    return [parse_name(" ".join(name)) for name in names]


def _is_capitalised(name: Name) -> bool:
    padded = parse_name(f"Any {name.label}")  # so that a leading "van" joins the surname
    return not any(word.islower() for word in [*padded.given.split(), *padded.family.split()[-1:]])
