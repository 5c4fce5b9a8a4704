"""RIS, as EndNote, Mendeley, Scopus and Zotero write it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from semink.pimo.imported import Imported
from semink.pimo.importers.draft import Draft
from semink.pimo.importers.names import parse_name
from semink.pimo.importers.references import Agent, Reference, add_reference, undivided_agent

_TAGGED = re.compile(r"[\s\ufeff]*([A-Z][A-Z0-9])\s{1,2}[-\u2013](?:\s(.*)|\s*)")
_DATE = re.compile(r"(\d{4})(?:[/-](\d\d?)(?:[/-](\d\d?))?)?(?!\d)")
_ISSUED_BY_INSTITUTIONS = {"THES", "RPRT"}


@dataclass
class _Record:
    line: int
    values: dict[str, list[list[str]]] = field(default_factory=lambda: defaultdict(list))

    def texts(self, *tags: str) -> list[str]:
        """A value may be wrapped over several lines."""
        return [" ".join(lines).strip() for tag in tags for lines in self.values[tag]]

    def text(self, *tags: str) -> str:
        return next(filter(None, self.texts(*tags)), "")

    def items(self, *tags: str) -> list[str]:
        """EndNote lists keywords and the like a line each, under one tag."""
        return [line for tag in tags for lines in self.values[tag] for line in lines if line]


def read_ris(text: str, path: Path) -> Imported:
    draft = Draft(path)
    for record in _records(text, draft):
        if (reference := _reference(record)).title:
            add_reference(draft, reference, [path.absolute().parent])
        else:
            draft.report("this record has no title, and is left out", record.line)
    return draft.finish("RIS records")


def _records(text: str, draft: Draft) -> Iterator[_Record]:
    record: _Record | None = None
    lines: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        if not (tagged := _TAGGED.fullmatch(line)):
            lines.append(line.strip())
            continue
        tag, lines = tagged[1], [(tagged[2] or "").strip()]
        if record and (tag == "ER" or (tag == "TY" and record.values["TY"])):
            yield record
            record = None
        if tag != "ER":
            record = record or _Record(number)
            record.values[tag].append(lines)
    if record:
        draft.report("this record has no ER line, so the file may be cut short", record.line)
        yield record


def _reference(record: _Record) -> Reference:
    kind, key = record.text("TY").upper(), record.text("ID")
    is_institution = kind in _ISSUED_BY_INSTITUTIONS
    links = record.items("UR", "L2", "LK")
    return Reference(
        title=record.text("TI", "T1", "CT", "BT"),
        kind=kind.lower(),
        key="" if key.isdigit() else key,  # a number is only the record's place in its database
        authors=list(map(_agent, record.items("AU", "A1"))),
        editors=list(map(_agent, record.items("ED", "A3" if kind == "BOOK" else "A2"))),
        date=_date(record),
        venue=record.text("JF", "T2", "JO", "JA", "J2", *["BT"] * (kind not in ("BOOK", "UNPB"))),
        publisher="" if is_institution else record.text("PB"),
        institution=record.text("PB") if is_institution else "",
        doi=" ".join([*record.texts("DO"), *(link for link in links if "doi.org/" in link)]),
        url=next(iter(links), ""),
        abstract=record.text("AB", "N2"),
        comments=record.texts("N1", "RN"),
        keywords=[word for listed in record.items("KW") for word in listed.split(";")],
        attachments=[_file(link) for link in record.items("L1") if not link.startswith("http")],
    )


def _agent(text: str) -> Agent:
    """EndNote ends a body's name with a comma."""
    if text.endswith(",") and "," not in text[:-1]:
        return text[:-1]
    return parse_name(text) if text.count(",") > 1 or " " not in text else undivided_agent(text)


def _date(record: _Record) -> str:
    """The fullest date that agrees with the year of publication."""
    dates = [found for text in record.texts("PY", "Y1", "DA") if (found := _DATE.search(text))]
    agreeing = (date.groups("") for date in dates if date[1] == dates[0][1])
    spelled = ("-".join(part.zfill(2) for part in parts if part) for parts in agreeing)
    return max(spelled, key=len, default="")


def _file(link: str) -> str:
    return unquote(link.removeprefix("file://")) if link.startswith("file:") else link
