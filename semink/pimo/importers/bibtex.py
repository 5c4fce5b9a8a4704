"""BibTeX and BibLaTeX, as JabRef, Zotero, BibDesk and Mendeley write them."""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from bibtexparser import model
from bibtexparser.entrypoint import parse_string
from bibtexparser.middlewares.names import split_multiple_persons_names

from semink.pimo.imported import Imported
from semink.pimo.importers.bibtex_inheritance import Entry, Inheritance
from semink.pimo.importers.bibtex_values import MONTHS, attachments, evaluate, is_one_group
from semink.pimo.importers.draft import Draft
from semink.pimo.importers.latex import plain_text, verbatim
from semink.pimo.importers.names import is_organization, name_of, parse_name
from semink.pimo.importers.references import Agent, Reference, add_reference, undivided_agent

# Failed blocks are reported from the result; the library would log them a second time.
logging.getLogger("bibtexparser").addHandler(logging.NullHandler())

_REPEATABLE = {
    **dict.fromkeys(("keywords", "keyword", "file"), ";"),
    **dict.fromkeys(("note", "annote", "annotation", "comment"), "\n\n"),
    "groups": ",",
}
_SINGLE = {"title", "author", "editor", "year", "date", "journal", "booktitle", "doi", "abstract"}
# Without braces, a name is a person's, unless it has a word that no person has in theirs.
_NO_PERSON = re.compile(
    r"^The | (of|for|on|the) |\b(Team|Collaboration|Consortium|Committee|Association|University"
    r"|Institute|Foundation|Corporation|Organi[sz]ation|Inc|Ltd|GmbH|(Research|Working) \w+)\b"
)
_FILE_FOLDER = re.compile(r"jabref-meta: fileDirectory[^:\n]*:([^;\n]{0,999});")
_NAME_PART = re.compile(r"\b(family|given|prefix|suffix)\s*=\s*([^,]*)")
_ET_AL = re.compile(r"others|et\.? al\.?")


def read_bibtex(text: str, path: Path) -> Imported:
    draft = Draft(path)
    entries = list(_entries(text, draft))
    inheritance = Inheritance(entries, draft)
    folder = path.absolute().parent
    declared = [found.replace("\\\\", "/") for found in _FILE_FOLDER.findall(text)]
    folders = [folder, *(folder / name for name in declared[:3])]
    for entry in entries:
        if entry.kind in ("xdata", "set"):
            continue
        reference = _reference(inheritance.completed(entry))
        if entry.fields and (reference.title or reference.key):
            add_reference(draft, reference, folders)
        else:
            draft.report(f"the entry {entry.key!r} is empty", entry.line)
    return draft.finish("BibTeX entries")


def _entries(text: str, draft: Draft) -> Iterator[Entry]:
    strings = {month[:3].lower(): month for month in MONTHS}
    for found in parse_string(text, parse_stack=[]).blocks:
        block, line = found, (found.start_line or 0) + 1
        # The library refuses a key or a field that stands twice.
        while isinstance(block, model.ParsingFailedBlock) and block.ignore_error_block:
            block = block.ignore_error_block
        try:
            if isinstance(block, model.ParsingFailedBlock):
                raise ValueError(getattr(block.error, "abort_reason", block.error))
            if isinstance(block, model.String):
                strings[block.key.lower()] = evaluate(block.value, strings)
            elif isinstance(block, model.Entry):
                fields = _fields(block, strings, partial(draft.report, line=line))
                yield Entry(block.entry_type.lower(), block.key, line, fields)
        except ValueError as error:
            draft.report(f"this entry is malformed: {' '.join(str(error).split())}", line)


def _fields(
    entry: model.Entry, strings: Mapping[str, str], report: Callable[[str], None]
) -> dict[str, str]:
    fields: dict[str, str] = {}
    for field in entry.fields:
        name = field.key.rpartition("\n")[2].strip().lower()  # comment lines come with the name
        if name.startswith("%"):
            continue
        value = evaluate(field.value, strings)
        if name in fields and name in _REPEATABLE:
            fields[name] += _REPEATABLE[name] + value
        elif name in _SINGLE and fields.get(name, value) != value:
            report(f"{entry.key!r} gives its {name} twice, and the second is left out")
        fields.setdefault(name, value)
    return fields


def _reference(entry: Entry) -> Reference:
    return Reference(
        title=": ".join(filter(None, [entry.text("title"), entry.text("subtitle")])),
        kind=entry.kind,
        key=entry.key,
        authors=_agents(entry.fields.get("author", "")),
        editors=_agents(entry.fields.get("editor", "")),
        date=entry.text("date") or _date(entry.text("year"), entry.text("month")),
        venue=entry.text("journaltitle", "journal", "booktitle", "eventtitle"),
        publisher=entry.text("publisher"),
        institution=entry.text("institution", "school", "organization"),
        doi=verbatim(entry.fields.get("doi", "")),
        url=verbatim(entry.fields.get("url", "")),
        abstract=entry.text("abstract"),
        comments=[entry.text(name) for name in ("annote", "annotation", "comment", "note")],
        keywords=re.split("[,;]", entry.text("keywords", "keyword")),
        groups=entry.text("groups").split(","),
        attachments=attachments(entry.fields),
    )


def _date(year: str, month: str) -> str:
    for number, name in enumerate(MONTHS, 1):
        if year.isdigit() and (month[:3].title() == name[:3] or month.lstrip("0") == str(number)):
            return f"{year}-{number:02}"
    return year


def _agents(field: str) -> list[Agent]:
    names = split_multiple_persons_names(" ".join(field.split())) if field else []
    return [_agent(name) for name in names if not _ET_AL.fullmatch(plain_text(name))]


def _agent(latex: str) -> Agent:
    text = plain_text(latex)
    if is_one_group(latex):
        return undivided_agent(text)
    if parts := dict(_NAME_PART.findall(text)):  # BibLaTeX's extended form
        family = f"{parts.get('prefix', '')} {parts.get('family', '')}"
        return name_of(parts.get("given", ""), family, parts.get("suffix", ""))
    return text if is_organization(text) and _NO_PERSON.search(text) else parse_name(text)
