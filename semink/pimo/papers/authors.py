"""The authors of a paper, from the lines under its title."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from semink.pimo.importers.names import Name, is_organization, is_particle, parse_name
from semink.text.words import fold

MOST_LINES = 120  # between the title and the abstract
MOST_LINES_BEFORE = 4  # between the title and the first author: a subtitle, a date
MOST_NAME_WORDS = 4  # apart from initials and particles
FEWEST_PROSE_WORDS = 6  # in lower case, in a line of running text
SHORTEST_MAILED_PART = 4  # letters of a name that an address must hold to vouch for it

_END = re.compile(
    r"\W*(\d\.?|I\.)?\s*(a ?b ?s ?t ?r ?a ?c ?t|introduction|summary|keywords|contents"
    r"|zusammenfassung|r[eé]sum[eé]|resumen|a r t i c l e)\b",
    re.IGNORECASE,
)
_AFFILIATION = re.compile(
    r"\b(univ\w*|institu\w+|college|school|faculty|depart\w+|dept|labs?|laborato\w+|cent(er|re)"
    r"|research\w*|sciences?|engineering|technolog\w+|intelligence|hospital|academy|polytech\w+"
    r"|[eé]cole|hochschule|inc|ltd|gmbh|corp\w*|google|microsoft|facebook|amazon|nvidia|deepmind"
    r"|state|united|usa|uk|street|avenue|road|authors?|contribut\w+|correspond\w+|report|draft"
    r"|preprint|received|accepted|published|editor|edited|journal|proceedings|conference)\b",
    re.IGNORECASE,
)
_ADDRESS = re.compile(r"[{\[][^{}\[\]]*[}\]]\s*@\S+|\S*@\S+|https?://\S+")
_RANK = re.compile(
    r"\b((Senior|Student|Graduate|Life) )*(Member|Fellow),? IEEE|\b(Ph\.?D|MD|MSc)\b\.?"
)
# Footnote marks: whatever is no part of a name, and Greek, raised or lone small letters.
_MARK = re.compile(
    r"(?:[^\w\s.,;&|'\u2019\u00b7\u2022\u0300-\u036f-]|[\d_\u00aa\u00b2\u00b3\u00b9\u00ba"
    r"\u00b5\u02b0-\u02ff\u0370-\u03ff\u1d2c-\u1dbf\u2070-\u209f]|(?<![^\s,])[a-h](?![^\s,*\u2217]))+"
)
_SEPARATOR = re.compile(r"[,;&|\u00b7\u2022]|\b(?:and|AND|und)\b")
_INITIALS = re.compile(r"(?:[^\W\d_]\.?-?){1}|(?:[^\W\d_]\.-?){2,3}|[JS]r\.?|II|III")
_WORD = re.compile(r"[^\W\d_]+(?:['\u2019-][^\W\d_]+)*")


@dataclass(frozen=True)
class _Line:
    names: list[Name]
    is_marked: bool = False  # a footnote mark follows a name
    is_mixed: bool = False  # something else follows the names


def authors_in(lines: Sequence[str], ordinary: Collection[str]) -> list[Name]:
    """`lines` follow the title. `ordinary` are the words that the paper writes in lower case."""
    block = list(_block(lines))
    mailed = fold(" ".join(found for line in lines for found in _ADDRESS.findall(line)))
    authors: list[Name] = []
    past_names = False  # an affiliation has come, whose town may look like a name
    for number, text in enumerate(block):
        if not authors and number > MOST_LINES_BEFORE:
            break
        line = _line(text, ordinary)
        after_address = number > 0 and "@" in block[number - 1]
        before_address = "@" in "".join(block[number + 1 : number + 2])
        is_vouched = (
            line.is_marked
            or (after_address and not before_address)
            or any(_is_mailed(name, mailed) for name in line.names)
            or (len(line.names) > 1 and not line.is_mixed)
            or (text.split(",")[0].isupper() and line.is_mixed)
        )
        if line.names and (not authors or is_vouched or not (past_names or before_address)):
            authors += line.names
            past_names |= line.is_mixed
        elif authors and _WORD.search(_MARK.sub("", text)):
            past_names = True
    return list({name.key: name for name in authors}.values())


def has_affiliation(lines: Sequence[str]) -> bool:
    return any("@" in line or _AFFILIATION.search(line) for line in _block(lines))


def _block(lines: Sequence[str]) -> Iterator[str]:
    for line in lines[:MOST_LINES]:
        small = [word for word in _ADDRESS.sub("", line).split() if word.islower()]
        if _END.match(line) or sum(len(word) > 2 for word in small) >= FEWEST_PROSE_WORDS:
            return
        yield line.strip()


def _line(text: str, ordinary: Collection[str]) -> _Line:
    text = _RANK.sub("", _ADDRESS.sub(",", unicodedata.normalize("NFC", text)))
    text = re.sub(r"^(by|By|BY|Authors?:) |\([^()]*\)", "", text.strip())
    is_note = _MARK.match(text) and not re.match(r"[^,]{1,3},", text)  # it starts with its mark
    has_commas = bool(_SEPARATOR.search(_MARK.sub("", text).strip(", ")))
    names: list[Name] = []
    for piece in _SEPARATOR.split(_MARK.sub(",", text)):
        if words := piece.strip(" .-").split():
            found = _names(words, has_commas, ordinary)
            if not found:
                return _Line([] if is_note else names, is_mixed=True)
            names += found
    return _Line([] if is_note and len(names) < 2 else names, bool(_MARK.search(text)))


def _names(words: list[str], has_commas: bool, ordinary: Collection[str]) -> list[Name]:
    """The people in a run of words that no comma or mark parts. None if it is something else."""
    text = " ".join(words)
    if _AFFILIATION.search(text) or is_organization(text):
        return []
    if text.isupper():
        words = text.title().split()
    words = re.sub(r"\.(?=\w\w)", ". ", " ".join(words)).split()
    full = [
        at
        for at, word in enumerate(words)
        if not _INITIALS.fullmatch(word) and not is_particle(word)
    ]
    if len(words) < 2 or not full or not all(_is_capitalised(words[at]) for at in full):
        return []
    if all(words[at].lower() in ordinary for at in full) and len(full) == len(words):
        return []
    if len(full) < MOST_NAME_WORDS or (has_commas and len(full) == MOST_NAME_WORDS):
        return [parse_name(" ".join(words))]
    # Names that only space parts are taken two words at a time, as far as that is certain.
    ends = [at + 1 for at in full[1::2]] if len(full) % 2 == 0 else [full[1] + 1]
    return [parse_name(" ".join(words[a:b])) for a, b in zip([0, *ends], ends, strict=False)]


def _is_capitalised(word: str) -> bool:
    return bool(_WORD.fullmatch(word)) and not word.isupper() and not word.islower()


def _is_mailed(name: Name, addresses: str) -> bool:
    users = re.sub(r"@\S+", " ", addresses)
    parts = (name.surname, "".join(name.forenames), "".join(name.forenames)[:1] + name.surname)
    return any(len(part) >= SHORTEST_MAILED_PART and part in users for part in parts)
