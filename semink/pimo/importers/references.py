"""A bibliography's entry, whichever program wrote it, and its triples."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from pyoxigraph import NamedNode

from semink.pimo.importers.draft import Draft, web_page
from semink.pimo.importers.minting import label_key, mint
from semink.pimo.importers.names import Name, is_organization, parse_name
from semink.pimo.namespaces import NAO, NCO, NIE, PIMO, SEMINK
from semink.pimo.terms import file_iri

MOST_WORDS_IN_A_NAME = 4

_DOI = re.compile(r"\b10\.\d{4,9}/[^\s\"{}]+")
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")
_OTHER_MACHINE = re.compile(r"[A-Za-z]:/")

Agent = Name | str  # a person, or an organisation


@dataclass(frozen=True)
class Reference:
    title: str
    kind: str  # the source's own word: "article", "bookSection"
    key: str = ""
    authors: Sequence[Agent] = ()
    editors: Sequence[Agent] = ()
    date: str = ""
    venue: str = ""
    publisher: str = ""
    institution: str = ""
    doi: str = ""
    url: str = ""
    abstract: str = ""
    comments: Sequence[str] = ()
    keywords: Sequence[str] = ()
    groups: Sequence[str] = ()
    attachments: Sequence[str] = ()  # paths, as written


def add_reference(draft: Draft, entry: Reference, folders: Sequence[Path]) -> NamedNode:
    """`folders` are where a relative attachment may lie."""
    year = "".join(_YEAR.findall(entry.date)[:1])
    doi = next(iter(dois_in(unquote(entry.doi)) or _linked_dois(entry.url)), "")
    people = [*entry.authors, *entry.editors]
    first = "".join(label_key(a) if isinstance(a, str) else a.surname for a in people[:1])
    # Not the citation key: that differs between libraries, and is often used twice.
    details = (year, first, doi or label_key(entry.venue), "" if entry.title else entry.key)
    node = mint("reference", label_key(entry.title), *details)
    draft.thing(node, entry.title or entry.key or doi, PIMO.Document, SEMINK.Reference)
    draft.add(node, NIE.title, entry.title)
    draft.add(node, SEMINK.referenceType, entry.kind)
    draft.add(node, SEMINK.citationKey, entry.key)
    draft.add(node, NAO.creator, *map(draft.agent, entry.authors))
    draft.add(node, NAO.contributor, *map(draft.agent, entry.editors))
    byline = "; ".join(a if isinstance(a, str) else a.label for a in entry.authors)
    draft.add(node, SEMINK.byline, byline)
    draft.add(node, SEMINK.year, int(year) if year else None)
    draft.add(node, SEMINK.date, entry.date if entry.date != year else None)
    draft.add(node, SEMINK.venue, entry.venue)
    draft.add(node, PIMO.partOf, draft.named("venue", entry.venue))
    # Only text: as a thing, a large publisher would put unrelated papers two steps apart.
    draft.add(node, SEMINK.publisher, entry.publisher)
    draft.add(node, NCO.publisher, draft.named("organization", entry.institution))
    draft.add(node, SEMINK.doi, doi)
    draft.add(node, SEMINK.webPage, web_page(entry.url))
    draft.add(node, NIE.description, entry.abstract)
    draft.add(node, NIE.comment, *entry.comments)
    draft.tag(node, entry.keywords)
    draft.add(node, NAO.hasTopic, *(draft.named("topic", group) for group in entry.groups))
    for written in entry.attachments:
        _attach(draft, node, written.replace("\\", "/"), folders)
    return node


def dois_in(text: str) -> list[str]:
    """In lower case, without the punctuation of the sentence around them."""
    found = [doi.lower().rstrip(".,;:") for doi in _DOI.findall(text)]
    return [doi[:-1] if doi.count(")") > doi.count("(") else doi for doi in found]


def undivided_agent(text: str) -> Agent:
    """A name kept in one piece. That is meant for organisations, but catalogues do it to people."""
    words = text.split()
    if text.count(",") == 1 and not is_organization(text.replace(",", "")):
        return parse_name(text)
    personal = (
        1 < len(words) <= MOST_WORDS_IN_A_NAME
        and all(word[0].isupper() or word in ("de", "van", "von") for word in words)
        and not (len(words[0]) > 2 and words[0].isalpha() and words[0].isupper())
    )
    return parse_name(text) if personal and not is_organization(text.replace(",", "")) else text


def _linked_dois(url: str) -> list[str]:
    return dois_in(unquote(url)) if "doi.org/" in url else []


def _attach(draft: Draft, node: NamedNode, written: str, folders: Sequence[Path]) -> None:
    if not written.lower().endswith(".pdf") or "\0" in written:
        return
    if _OTHER_MACHINE.match(written) and not Path(written).is_absolute():
        draft.add(node, SEMINK.attachment, written)
        return
    # Mendeley leaves out the first slash of an absolute path.
    places = [*(folder / written for folder in folders), Path("/", written)]
    if written.startswith("~/"):
        places = [Path.home() / written[2:]]
    found = next(filter(_is_file, places), None)
    draft.add(node, SEMINK.attachment, (found.resolve() if found else places[0]).as_posix())
    if found:
        draft.add(node, NIE.url, file_iri(found.resolve()))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # too long a name, or a folder that may not be entered
        return False
