"""All that is read from one paper's text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from semink.pimo.importers.names import Name
from semink.pimo.importers.references import dois_in
from semink.pimo.papers.authors import authors_in, has_affiliation
from semink.pimo.papers.citations import (
    ReferencePage,
    before_references,
    letters_of,
    reference_pages,
)
from semink.pimo.papers.topics import Topic, topics_of

VERSION = 1  # raise it when papers are read otherwise, so that remembered ones are read again
FRONT_PAGES = 3  # a cover may come before the title page
MOST_TITLE_LINES = 6
LONGEST_FOOTNOTE_MARK = 2  # characters after a title
LONGEST_DATE_LINE = 40  # characters
ORDINARY_TEXT = 60_000  # characters that are searched for words in lower case

_YEAR = r"((?:19|20)\d\d)(?!\d)"
_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?"
_ARXIV_STAMP = re.compile(
    r"arXiv:(\d{4}\.\d{4,5}|[a-z-]+(?:\.[A-Z]{2})?/\d{7})(?:v\d+)? +(?:\[|\d)"
)
_PUBLISHED = re.compile(
    rf"(?:©|\(c\)|\bCopyright|^Published|^Proceedings of|^\d+\w\w Conference on|^In Proc"
    rf"|\bVol(?:ume|\.) ?\d)[^\n]{{0,110}}?(?<![\d.]){_YEAR}|\b\d+ \({_YEAR}\) \d+",
    re.MULTILINE | re.IGNORECASE,
)
_DATED = re.compile(rf"{_MONTH} (?:\d\d?\w{{0,2}},? )?{_YEAR}|^{_YEAR}-\d\d?-\d\d?$")
_ABSTRACT = re.compile(r"^\W*abstract\b", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Printed:
    value: str
    evidence: str  # the line that holds it


@dataclass(frozen=True)
class Paper:
    page: int = 1  # the one with the title
    authors: Sequence[Name] = ()
    year: Printed | None = None
    doi: Printed | None = None
    arxiv: Printed | None = None
    topics: Sequence[Topic] = ()
    references: Sequence[ReferencePage] = ()
    has_title: bool = False  # its title is printed, and not only in the file's metadata

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, row: dict[str, Any]) -> Paper:
        year, doi, arxiv = (row[name] and Printed(**row[name]) for name in ("year", "doi", "arxiv"))
        return cls(
            row["page"],
            [Name(**each) for each in row["authors"]],
            year,
            doi,
            arxiv,
            topics=[Topic(**each) for each in row["topics"]],
            references=[ReferencePage(**each) for each in row["references"]],
            has_title=row["has_title"],
        )


def read_paper(pages: Sequence[str], title: str | None) -> Paper:
    references = reference_pages(pages)
    ordinary = set(re.findall(r"(?<= )[a-z]+(?= )", " ".join(pages)[:ORDINARY_TEXT]))
    number, authors = 1, []
    titled = list(_under_title(pages, title or ""))
    for place, lines in titled:
        # Under the title of a manual or a menu, two capitalised words are seldom a person.
        is_signed = has_affiliation(lines) or "".join(lines[:1]).lower().startswith("by ")
        may_have_authors = references or is_signed or _ABSTRACT.search(pages[place - 1])
        if may_have_authors and (authors := authors_in(lines, ordinary)):
            number = place
            break
    front = unicodedata.normalize("NFKC", before_references("".join(pages[number - 1 : number])))
    arxiv = _printed(_ARXIV_STAMP, front)
    is_paper = authors or references or arxiv or _ABSTRACT.search(front)
    topics = topics_of(["" if at < number else page for at, page in enumerate(pages, 1)], title)
    year = _year(front, arxiv) if is_paper else None
    topics = topics if is_paper else []
    return Paper(number, authors, year, _doi(front), arxiv, topics, references, bool(titled))


def _under_title(pages: Sequence[str], title: str) -> Iterator[tuple[int, list[str]]]:
    """Wherever the title stands in lines of its own: the page, and the lines that follow."""
    wanted = letters_of(title)
    for number, page in enumerate(pages[:FRONT_PAGES] if wanted else (), 1):
        lines = page.splitlines()
        letters = [letters_of(line) for line in lines]
        for start in range(len(lines)):
            run = ""
            for end in range(start, min(start + MOST_TITLE_LINES, len(lines))):
                run += letters[end]
                is_subtitled = run.startswith(wanted) and ":" in lines[end]
                if run.startswith(wanted) and (
                    is_subtitled or len(run) - len(wanted) <= LONGEST_FOOTNOTE_MARK
                ):
                    yield number, lines[end + 1 :]
                if not run or len(run) >= len(wanted) or not wanted.startswith(run):
                    break


def _year(front: str, arxiv: Printed | None) -> Printed | None:
    """That of publication if the page gives one, else that of the first preprint, else its date."""
    if published := _printed(_PUBLISHED, front):
        return published
    if arxiv:
        short = int(arxiv.value.rpartition("/")[2][:2])
        return Printed(str(short + (1900 if short > 90 else 2000)), arxiv.evidence)
    dates = (line for line in front.splitlines() if len(line) <= LONGEST_DATE_LINE)
    return next(filter(None, (_printed(_DATED, line.strip()) for line in dates)), None)


def _doi(front: str) -> Printed | None:
    """A page with several cites some, and which is its own cannot be told."""
    found = {doi: line.strip() for line in front.splitlines() for doi in dois_in(line)}
    # A DOI that is broken at the end of a line is the start of the whole one.
    whole = [
        doi for doi in found if not any(other != doi and other.startswith(doi) for other in found)
    ]
    is_own = len(whole) == 1 and not re.search(r"nnnn|xxxx|zenodo", whole[0])
    return Printed(whole[0], found[whole[0]]) if is_own else None


def _printed(pattern: re.Pattern[str], text: str) -> Printed | None:
    if match := pattern.search(text):
        start = text.rfind("\n", 0, match.start()) + 1
        return Printed(next(filter(None, match.groups())), text[start:].partition("\n")[0].strip())
    return None
