"""BibTeX and BibLaTeX, as JabRef, Zotero, BibDesk and Mendeley write them."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from bibtexparser import model
from bibtexparser.entrypoint import parse_string
from bibtexparser.middlewares.names import split_multiple_persons_names

from semink.pimo.imported import Imported
from semink.pimo.importers.bibtex_values import MONTHS, attachments, evaluate, is_one_group
from semink.pimo.importers.draft import Draft
from semink.pimo.importers.latex import plain_text, verbatim
from semink.pimo.importers.names import is_organization, name_of, parse_name
from semink.pimo.importers.references import Agent, Reference, add_reference, undivided_agent

# Failed blocks are reported from the result; the library would log them a second time.
logging.getLogger("bibtexparser").addHandler(logging.NullHandler())

_INHERITED = (
    "booktitle",
    "journal",
    "journaltitle",
    "editor",
    "publisher",
    "year",
    "month",
    "date",
)
_FILE_FOLDER = re.compile(r"jabref-meta: fileDirectory[^:\n]*:([^;\n]{0,999});")
_NAME_PART = re.compile(r"\b(family|given|prefix|suffix)\s*=\s*([^,]*)")
_ET_AL = re.compile(r"others|et\.? al\.?")


@dataclass(frozen=True)
class _Entry:
    kind: str
    key: str
    line: int
    fields: Mapping[str, str]  # still LaTeX

    def text(self, *names: str) -> str:
        """The first of these fields that is filled in."""
        return next(filter(None, (plain_text(self.fields.get(name, "")) for name in names)), "")


def read_bibtex(text: str, path: Path) -> Imported:
    draft = Draft(path)
    entries = list(_entries(text, draft))
    by_key = {entry.key.lower(): entry for entry in reversed(entries)}
    folder = path.absolute().parent
    declared = [found.replace("\\\\", "/") for found in _FILE_FOLDER.findall(text)]
    folders = [folder, *(folder / name for name in declared[:3])]
    for entry in entries:
        parent = entry.text("crossref", "xdata").lower()
        reference = _reference(_inheriting(entry, by_key.get(parent) if parent else None))
        if entry.kind in ("xdata", "set"):
            continue
        if entry.fields and (reference.title or reference.key):
            add_reference(draft, reference, folders)
        else:
            draft.report(f"the entry {entry.key!r} is empty", entry.line)
    return draft.finish("BibTeX entries")


def _entries(text: str, draft: Draft) -> Iterator[_Entry]:
    strings = {month[:3].lower(): month for month in MONTHS}
    for found in parse_string(text, parse_stack=[]).blocks:
        block, line = found, (found.start_line or 0) + 1
        # A key or a field that stands twice loses nothing here.
        while isinstance(block, model.ParsingFailedBlock) and block.ignore_error_block:
            block = block.ignore_error_block
        try:
            if isinstance(block, model.ParsingFailedBlock):
                raise ValueError(getattr(block.error, "abort_reason", block.error))
            if isinstance(block, model.String):
                strings[block.key.lower()] = evaluate(block.value, strings)
            elif isinstance(block, model.Entry):
                yield _Entry(block.entry_type.lower(), block.key, line, _fields(block, strings))
        except ValueError as error:
            draft.report(f"this entry is malformed: {' '.join(str(error).split())}", line)


def _fields(entry: model.Entry, strings: Mapping[str, str]) -> dict[str, str]:
    fields: dict[str, str] = {}
    for field in entry.fields:
        name = field.key.rpartition("\n")[2].strip().lower()  # comment lines come with the name
        if name.startswith("%"):
            continue
        value = evaluate(field.value, strings)
        if name in fields and name in ("keywords", "file"):
            fields[name] += f";{value}"
        fields.setdefault(name, value)
    return fields


def _inheriting(entry: _Entry, parent: _Entry | None) -> _Entry:
    if parent is None:
        return entry
    inherited = {name: parent.fields[name] for name in _INHERITED if name in parent.fields}
    inherited.setdefault("booktitle", parent.fields.get("title", ""))
    return _Entry(entry.kind, entry.key, entry.line, {**inherited, **entry.fields})


def _reference(entry: _Entry) -> Reference:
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
    return text if is_organization(text) else parse_name(text)
