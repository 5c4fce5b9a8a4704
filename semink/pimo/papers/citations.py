"""Which known works a paper's reference list names, by their titles or their identifiers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from semink.pimo.importers.references import dois_in
from semink.text.words import fold

FEWEST_YEARS = 2  # on a page of references; an appendix has fewer
FEWEST_YEARS_UNHEADED = 8  # on a page that is taken for references without a heading
TELLING_TITLE_LETTERS = 28  # a shorter title, such as "Deep learning", needs its author before it
AUTHORS_REACH = 40  # phrases before a title
MOST_TITLE_PHRASES = 8
YEAR_REACH = 12  # phrases after a title
SHORTEST_TITLE_LETTERS = 4

_HEADING = re.compile(
    r"^[\dIVX. ]{0,6}(r ?eferences?( and notes| cited)?|bibliograph(y|ie)|(literature|works) cited"
    r"|literatur(verzeichnis)?|r[eé]f[eé]rences|refer[eê]ncias|bibliograf[ií]a)[:\d ]{0,5}$",
    re.IGNORECASE | re.MULTILINE,
)
_YEAR = re.compile(r"(?<!\d)(?:1[6-9]|20)\d\d(?!\d)")
# A colon is no end, or a title would be found in another one's subtitle; "Doe, J.: Title" is.
_PHRASE_END = re.compile(r"[.,;?!\"\u201c\u201d\u201e()\[\]]|(?<=\s)((?:19|20)\d\d[a-f]?)(?=\s)")
_LABEL = re.compile(r"\[([\w+ ]{1,12})\]|(\d{1,3})\. ")
_ENTRY_START = re.compile(r"^(?=\[[\w+ ]{1,12}\]|\d{1,3}\. )", re.MULTILINE)
_ENTRY_YEAR = re.compile(r"(?:19|20)\d\d[a-f]?")
_NO_LETTER = re.compile(r"[\W_]+")
_ARXIV = re.compile(r"(?:arxiv|abs)[^\d]{0,12}(\d{4}\.\s?\d{4,5})(?!\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Work:
    iri: str
    title: str
    first_author: str = ""  # the surname
    identifiers: tuple[str, ...] = ()  # a DOI, an arXiv id


@dataclass(frozen=True)
class ReferencePage:
    """One page of a reference list, in the form that is searched."""

    number: int
    phrases: Sequence[str]  # the letters between each two punctuation marks
    identifiers: Sequence[str]
    labels: Sequence[str]  # for each phrase, its entry's, such as "12"; empty if there is none


@dataclass(frozen=True)
class Citation:
    work: Work
    page: int
    evidence: str  # the title or identifier that names it
    markers: tuple[str, ...] = ()  # how the text refers to it: "[12]", "peters 2018a"


def letters_of(text: str) -> str:
    """What survives typesetting: no case, accents, spaces or hyphens."""
    return _NO_LETTER.sub("", fold(text))


def before_references(page: str) -> str:
    return _HEADING.split(page, maxsplit=1)[0]


def reference_pages(pages: Sequence[str]) -> list[ReferencePage]:
    found, label = [], ""
    for number, text in _listing(pages):
        phrases: list[str] = []
        labels: list[str] = []
        for entry in _ENTRY_START.split(text):
            label = _label(entry, label)
            parts = _PHRASE_END.split(fold(entry))
            phrases += filter(None, (_NO_LETTER.sub("", part) for part in parts if part))
            labels += [label] * (len(phrases) - len(labels))
        numbers = ["".join(each.split()) for each in _ARXIV.findall(text)]
        found.append(ReferencePage(number, phrases, [*dois_in(text), *numbers], labels))
    return found


class WorkIndex:
    def __init__(self, works: Iterable[Work]):
        self._by_title: dict[str, list[Work]] = defaultdict(list)
        self._by_identifier: dict[str, list[Work]] = defaultdict(list)
        for work in works:
            if len(letters := letters_of(work.title)) >= SHORTEST_TITLE_LETTERS:
                self._by_title[letters].append(work)
            for identifier in work.identifiers:
                self._by_identifier[identifier].append(work)
        self._starts = {title[:end] for title in self._by_title for end in (1, 2, 3, 4)}

    def cited_in(self, pages: Sequence[ReferencePage]) -> Iterator[Citation]:
        labels = [label for page in pages for label in page.labels]
        phrases = [phrase for page in pages for phrase in page.phrases]
        numbers = [page.number for page in pages for _ in page.phrases]
        for start, phrase in enumerate(phrases):
            title = ""
            if phrase[:4] not in self._starts:
                continue
            for end, part in enumerate(phrases[start : start + MOST_TITLE_PHRASES], start + 1):
                title += part
                works = self._by_title.get(title, ())
                before = "".join(phrases[max(start - AUTHORS_REACH, 0) : start]) if works else ""
                signed = [
                    each for each in works if each.first_author and each.first_author in before
                ]
                for work in signed or (works if len(title) >= TELLING_TITLE_LETTERS else ()):
                    near = [*phrases[max(start - 1, 0) : start], *phrases[end : end + YEAR_REACH]]
                    markers = _markers(labels[start], work.first_author * bool(signed), near)
                    yield Citation(work, numbers[start], work.title, markers)
        for page in pages:
            for identifier in page.identifiers:
                for work in self._by_identifier.get(identifier, ()):
                    yield Citation(work, page.number, identifier)


def _label(entry: str, last: str) -> str:
    """A line may start with a volume and a full stop too, so such a number must be the next."""
    start = _LABEL.match(entry)
    if start and start[1]:
        return letters_of(start[1])
    following = int(last) + 1 if last.isdecimal() else 1
    return start[2] if start and int(start[2]) == following else last


def _markers(label: str, surname: str, near: Sequence[str]) -> tuple[str, ...]:
    """An entry's year stands just before its title, or is the first after it."""
    year = next(filter(_ENTRY_YEAR.fullmatch, near), None)
    return (f"[{label}]",) * bool(label) + (f"{surname} {year}",) * bool(surname and year)


def _listing(pages: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The pages of references. A heading in a table of contents has no years after it."""
    is_open = False
    for number, page in enumerate(pages, 1):
        if heading := None if is_open else _HEADING.search(page):
            text = page[heading.end() :]
            is_open = bool(_YEAR.search(text + "".join(pages[number : number + 1])))
            if is_open:
                yield number, text
        elif (is_open and len(_YEAR.findall(page)) >= FEWEST_YEARS) or (
            is_open and number == len(pages)
        ):
            yield number, page
    if not is_open:
        for number, page in enumerate(pages, 1):
            if 2 * number > len(pages) and len(_YEAR.findall(page)) >= FEWEST_YEARS_UNHEADED:
                yield number, page
