"""CSL JSON, as Zotero, Better BibTeX and Pandoc write it."""

from __future__ import annotations

import html
import json
import re
from pathlib import Path
from typing import Any

from semink.errors import InputError
from semink.pimo.imported import Imported
from semink.pimo.importers.draft import Draft
from semink.pimo.importers.names import name_of
from semink.pimo.importers.references import Agent, Reference, add_reference, undivided_agent
from semink.pimo.terms import writable

_RICH_TEXT = re.compile(r"</?(?:i|b|sub|sup|sc|span|p|jats:\w+)(?:\s[^<>]*)?>")
_KEY_IN_NOTE = re.compile(r"^Citation Key: *(\S+) *$", re.IGNORECASE | re.MULTILINE)
_ISSUED_BY_INSTITUTIONS = {"thesis", "report"}


def read_csl(text: str, path: Path) -> Imported:
    draft = Draft(path)
    for number, item in enumerate(_items(text, path), 1):
        reference = _reference(item, number, draft) if isinstance(item, dict) else None
        if reference and (reference.title or reference.key):
            add_reference(draft, reference, [path.absolute().parent])
        else:
            draft.report(f"item {number} has neither a title nor a key, and is left out", None)
    return draft.finish("CSL items")


def _items(text: str, path: Path) -> list[Any]:
    try:
        found = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        cause = f"malformed JSON: {getattr(error, 'msg', 'it is nested too deeply')}"
        raise InputError(path, cause, getattr(error, "lineno", None)) from error
    if isinstance(found, dict):
        found = found.get("items") or found.get("references") or [found]
    return found if isinstance(found, list) else []


def _reference(item: dict[str, Any], number: int, draft: Draft) -> Reference:
    def text(*names: str) -> str:
        return next(filter(None, (_text(item.get(name)) for name in names)), "")

    def agents(*roles: str) -> list[Agent]:
        listed = [name for role in roles for name in _as_list(item.get(role))]
        if None in (found := list(map(_agent, listed))):
            draft.report(f"item {number}: a name cannot be read, and is left out", None)
        return list(filter(None, found))

    kind, note = text("type"), text("note")
    # Without a citation key, Zotero puts the item's address in its place.
    keys = [text("citation-key", "citationKey"), *_KEY_IN_NOTE.findall(note), text("id")]
    is_institution = kind in _ISSUED_BY_INSTITUTIONS
    return Reference(
        title=text("title", "title-short"),
        kind=kind,
        key=next((key for key in keys if key and "/" not in key and not key.isdigit()), keys[0]),
        authors=agents("author") or agents("director"),
        editors=agents("editor"),
        date=_date(item.get("issued")),
        venue=text("container-title", "event-title", "event"),
        publisher="" if is_institution else text("publisher"),
        institution=text("publisher") if is_institution else "",
        doi=text("DOI", "doi"),
        url=text("URL", "url"),
        abstract=text("abstract"),
        comments=[_KEY_IN_NOTE.sub("", note), text("annote")],
        keywords=[
            keyword
            for name in ("keyword", "categories")
            for listed in _as_list(item.get(name))
            for keyword in re.split("[,;]", _text(listed))
        ],
        attachments=text("file").split(";"),
    )


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _text(value: Any) -> str:
    """Crossref gives a list where the schema has a string."""
    first = next(iter(_as_list(value)), None)
    if isinstance(first, float) and first.is_integer():  # a spreadsheet's year
        first = int(first)
    if not isinstance(first, str | int):
        return ""
    unescaped = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), str(first))
    return writable(_RICH_TEXT.sub("", unescaped)).strip()


def _agent(name: Any) -> Agent | None:
    if not isinstance(name, dict):
        return undivided_agent(_text(name)) or None
    parts = ("dropping-particle", "non-dropping-particle", "family")
    family = " ".join(filter(None, (_text(name.get(part)) for part in parts)))
    if given := _text(name.get("given")):
        return name_of(given, family, _text(name.get("suffix")))
    if whole := _text(name.get("literal") or name.get("name")):
        return undivided_agent(whole)
    return (undivided_agent(family) if " " in family else name_of("", family)) if family else None


def _date(value: Any) -> str:
    if not isinstance(value, dict):
        return _text(value)
    start = next(iter(_as_list(value.get("date-parts"))), None)
    parts = [text.zfill(2) for part in _as_list(start) if (text := _text(part))]
    return "-".join(parts) or _text(value.get("raw")) or _text(value.get("literal"))
