"""People's names: taking them apart, and telling whether two can be one person's."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from semink.text.words import fold

MOST_RUN_ON_INITIALS = 3  # letters, as in "Tolkien JRR"

_PARTICLES = re.compile(r"a[fl]|bin|d[aeiou]|d[ao]s|de[lnr]|della|el|l[ae]|te[nr]|v[ao]n|vander|zu")
_TITLES = re.compile(r"(Dr|Prof|Professor|Mr|Mrs|Ms|Miss|Sir|Dr\.-Ing|Dipl\.-Ing)\.?")
_DEGREES = re.compile(r"Ph\.?D\.?|M\.?Sc\.?|B\.?Sc\.?|Esq\.?")
_GENERATIONS = re.compile(r"(?i:jn?r|sn?r)\.?|II|III|IV")
_LETTERS = re.compile(r"[^\W_]+")
_INITIAL_ON_WORD = re.compile(r"(?<=\b[A-Z]\.)(?=[A-Z][a-z]{2})")
_APOSTROPHES = re.compile("['\u2019`]")
_ORGANIZATION = re.compile(
    r"\b(academy|agency|administration|association|bureau|cent(er|re) for|collaborati(on|ve)"
    r"|commission|committee|company|consortium|corp|corporation|council|department|force"
    r"|foundation|gmbh|group|inc|initiative|institute?|laborator(y|ies)|llc|ltd|ministry|network"
    r"|office|organi[sz]ation|project|research|society|statistics|team|universit\w+)\b|^the\b",
    re.IGNORECASE,
)
# What a title page hangs on a name: addresses, footnote marks, affiliations' numbers.
_ORNAMENTS = re.compile(
    r"\{[^{}]*\}@\S+|(?<!\S)\S+@\S+|\([^()]*\)|\bet\.? al\b\.?|^\s*by\b"
    "|[\\d*\u2217\u22c6\u2020\u2021\u00a7\u00b6#\u2709\u00b9\u00b2\u00b3\u2070-\u2079\u1d43-\u1d9c]",
    re.IGNORECASE,
)
_BETWEEN_NAMES = re.compile("(?<!\\S)(?:and|AND|und)(?!\\S)|[;&\n|\u00b7\u2022]")


@dataclass(frozen=True)
class Name:
    given: str
    family: str
    generation: str = ""  # "Jr.", "III"

    @property
    def label(self) -> str:
        return " ".join(part for part in (self.given, self.family, self.generation) if part)

    @property
    def key(self) -> str:
        """Equal for spellings that differ only in case, accents, punctuation and order."""
        return " ".join([*self.forenames, self.surname, *_parts(self.generation)])

    @cached_property
    def surname(self) -> str:
        """The last word alone, folded: sources disagree on where a longer family name starts."""
        return "".join(_parts("".join(self.family.split()[-1:])))

    @cached_property
    def forenames(self) -> tuple[str, ...]:
        """The folded words and initials before the surname, without "van" and its like."""
        given = [part for word in self.given.split() for part in self._spelt_out(word)]
        others = [part for word in self.family.split()[:-1] for part in _parts(word)]
        return (*given, *(part for part in others if not _PARTICLES.fullmatch(part)))

    @property
    def fullness(self) -> tuple[int, bool, int, str]:
        """Greater for the spelling that makes the better label."""
        cased = not (self.label.isupper() or self.label.islower())
        return len(self.key), cased, len(self.label.encode()), self.label

    def _spelt_out(self, word: str) -> list[str]:
        runs_on = _is_initials(word) and not self.family.isupper()
        return list("".join(_parts(word))) if runs_on else _parts(word)


def name_of(given: str, family: str, generation: str = "") -> Name:
    """A name from a source that keeps its parts apart, though not always in the right place."""
    first, last = given.split(), family.split()
    generations = [word for word in generation.split() if _GENERATIONS.fullmatch(word)]
    for words in (first, last):
        while len(first) + len(last) > 2 and words and _GENERATIONS.fullmatch(words[-1]):
            generations.append(words.pop())
    first = [word for word in first if not _TITLES.fullmatch(word)]
    if not last and first:
        last = [first.pop()]
    while len(first) > 1 and _PARTICLES.fullmatch(first[-1].lower()):
        last.insert(0, first.pop())
    return Name(" ".join(first), " ".join(last), "".join(generations[:1]))


def parse_name(text: str) -> Name:
    """Reads "Ada Lovelace", "Lovelace, Ada", "Lovelace AK" and "Dr. Ada Lovelace, PhD"."""
    spaced = _INITIAL_ON_WORD.sub(" ", unicodedata.normalize("NFC", text))
    pieces = [piece.strip() for piece in spaced.split(",")]
    generation = " ".join(piece for piece in pieces if _GENERATIONS.fullmatch(piece))
    pieces = [piece for piece in pieces if piece and not _is_suffix(piece)]
    if len(pieces) > 1:
        return name_of(" ".join(pieces[1:]), pieces[0], generation)
    words = [word for word in "".join(pieces).split() if not _DEGREES.fullmatch(word)]
    if len(words) > 2 and _GENERATIONS.fullmatch(words[-1]):
        generation = words.pop()
    if len(words) > 1 and _is_initials(words[-1]) and not words[0].isupper():
        return name_of(words[-1], " ".join(words[:-1]), generation)
    return name_of(" ".join(words[:-1]), "".join(words[-1:]), generation)


def split_names(line: str) -> list[Name]:
    """The people in a printed line of authors, in order."""
    runs = [
        # A lone small letter is a footnote mark.
        [piece.strip(" :-") for piece in run.split(",") if _parts(piece.strip().strip("abcdef"))]
        for run in _BETWEEN_NAMES.split(_ORNAMENTS.sub(",", line))
    ]
    pieces = [piece for run in runs for piece in run]
    # Three lone words are three surnames, not one and a half people.
    if len(pieces) % 2 == 0 or not all(piece.isalpha() for piece in pieces):
        pieces = [text for run in runs for text in _rejoined(run)]
    names = map(parse_name, pieces)
    return list({name.key: name for name in names if name.surname}.values())


def is_organization(text: str) -> bool:
    """Whether what stands in an author's place is a body's name, such as "R Core Team"."""
    return len(text.split()) > 1 and "," not in text and bool(_ORGANIZATION.search(text))


def is_particle(word: str) -> bool:
    """Whether it is "van", "de" or the like, as written inside a name."""
    return bool(_PARTICLES.fullmatch(word))


def could_be(one: Name, other: Name) -> bool:
    """Whether nothing in the two spellings says that they are two people."""
    if one.surname != other.surname:
        return False
    if one.generation and other.generation and _parts(one.generation) != _parts(other.generation):
        return False
    short, long = sorted((one, other), key=lambda name: len(name.forenames))
    if not short.forenames or "".join(short.forenames) == "".join(long.forenames):
        return True
    if not _agree(short.forenames[0], long.forenames[0]):
        return False
    if len(short.forenames) == 1 < len(short.forenames[0]) and re.match(r"\w\w+-", long.given):
        return False  # "Jean" is not short for "Jean-Luc"
    rest = iter(long.forenames[1:])
    return all(any(_agree(part, found) for found in rest) for part in short.forenames[1:])


def fits(name: Name, spellings: Iterable[Name]) -> bool:
    """Whether `name` suits a person's fullest spelling: "Jane" does not suit John, alias "J."."""
    alike = [spelling for spelling in spellings if spelling.surname == name.surname]
    return bool(alike) and could_be(name, max(alike, key=lambda spelling: spelling.fullness))


def _rejoined(pieces: list[str]) -> list[str]:
    """Commas part people from each other, but also "Doe" from "J." and "Jr."."""
    names: list[str] = []
    lacks_given_name = False
    for piece in pieces:
        initials = all(map(_is_initials, piece.split()))
        if names and _is_suffix(piece):
            names[-1] += f", {piece}"
        elif lacks_given_name or (names and initials and "," not in names[-1]):
            names[-1] += f", {piece}"
            lacks_given_name = False
        else:
            names.append(piece)
            words = [word for word in piece.split() if not _PARTICLES.fullmatch(word.lower())]
            lacks_given_name = len(words) == 1 and "." not in piece[:-1]
    return names


def _agree(one: str, other: str) -> bool:
    return one == other or (min(len(one), len(other)) == 1 and one[0] == other[0])


def _is_suffix(piece: str) -> bool:
    return bool(_GENERATIONS.fullmatch(piece) or _DEGREES.fullmatch(piece))


def _is_initials(word: str) -> bool:
    return word.isupper() and len("".join(_parts(word))) <= MOST_RUN_ON_INITIALS


def _parts(text: str) -> list[str]:
    return _LETTERS.findall(_APOSTROPHES.sub("", fold(text)))
