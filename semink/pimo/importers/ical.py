"""iCalendar: events with their places and attendees, and tasks."""

from __future__ import annotations

import quopri
import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from icalendar import Component
from pyoxigraph import NamedNode

from semink.pimo.imported import Imported
from semink.pimo.importers.blocks import blocks
from semink.pimo.importers.draft import Draft, email_address, web_page
from semink.pimo.importers.ical_times import after, learn_time_zone, moment_of
from semink.pimo.importers.minting import mint
from semink.pimo.importers.names import parse_name
from semink.pimo.namespaces import NAO, NCAL, PIMO, SEMINK

# The library has no one class of error for malformed text.
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError, OverflowError, OSError)
_RULE = re.compile(r"^RRULE:.*", re.MULTILINE)
_VERSION = re.compile(r"^(UID|RECURRENCE-ID|SEQUENCE)(?:;[^:\n]*)?:(.*)", re.MULTILINE)
_CLASSES = {"VEVENT": PIMO.Event, "VTODO": PIMO.Task, "VJOURNAL": PIMO.Note}


def read_ical(text: str, path: Path) -> Imported:
    draft = Draft(path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about time zones that it had to guess
        for line, block in blocks(text, "VTIMEZONE", draft):
            try:
                learn_time_zone(block)
            except _MALFORMED as error:
                draft.report(f"this time zone is malformed: {error}", line)
        for line, block in _latest(blocks(text, "|".join(_CLASSES), draft)):
            try:
                # Exchange puts spaces into a rule's lists.
                mended = _RULE.sub(lambda rule: rule[0].replace(", ", ","), block)
                _add_entry(draft, Component.from_ical(mended.encode()), block, line)
            except _MALFORMED as error:
                draft.report(f"this entry is malformed, and is left out: {error}", line)
    return draft.finish("calendar entries")


def _latest(entries: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
    """Without the versions of an entry that one with a higher SEQUENCE replaces."""
    versions = []
    highest: dict[tuple[str, str], int] = {}
    for line, block in entries:
        said = dict(reversed(_VERSION.findall(re.sub(r"\n[ \t]", "", block))))
        key = said.get("UID", str(line)), said.get("RECURRENCE-ID", "")
        sequence = int(digits) if (digits := said.get("SEQUENCE", "")[:9]).isdecimal() else 0
        highest[key] = max(sequence, highest.get(key, 0))
        versions.append((key, sequence, (line, block)))
    return [entry for key, sequence, entry in versions if sequence == highest[key]]


def _add_entry(draft: Draft, entry: Any, block: str, line: int) -> None:
    start, end, due = (_moment(entry, name) for name in ("DTSTART", "DTEND", "DUE"))
    for duration in _values(entry, "DURATION")[:1]:
        if start and isinstance(duration.dt, timedelta):
            last = after(start, duration.dt, block)
            end, due = (end, due or last) if entry.name == "VTODO" else (end or last, due)
    summary, uid = _text(entry, "SUMMARY"), _text(entry, "UID")
    if not (summary or start):
        raise ValueError("it has neither a summary nor a start")
    instance = str(_moment(entry, "RECURRENCE-ID") or "")
    node = mint("event", "", uid, instance) if uid else mint("event", "", summary, str(start))
    draft.thing(node, summary or f"Event of {str(start)[:10]}", _CLASSES[entry.name])
    draft.add(node, PIMO.dtstart, start)
    draft.add(node, PIMO.dtend, end)
    draft.add(node, PIMO.taskDueTime, due)
    draft.add(node, NCAL.uid, uid)
    draft.add(
        node, NAO.altLabel, *(other for other in _texts(entry, "SUMMARY") if other != summary)
    )
    draft.add(node, NAO.description, *_texts(entry, "DESCRIPTION"))
    draft.add(node, NCAL.comment, *_texts(entry, "COMMENT"))
    draft.add(node, SEMINK.calendarStatus, _text(entry, "STATUS").lower())
    draft.add(node, SEMINK.repeats, *(rule.to_ical().decode() for rule in _values(entry, "RRULE")))
    draft.add(node, SEMINK.webPage, *map(web_page, _texts(entry, "URL")))
    for location in _texts(entry, "LOCATION"):
        place = ", ".join(filter(str.strip, location.splitlines()))
        draft.add(node, SEMINK.webPage, page := web_page(place))
        draft.add(node, PIMO.hasLocation, None if page else draft.named("place", place))
    for categories in _values(entry, "CATEGORIES"):
        draft.tag(node, map(str, getattr(categories, "cats", ())))
    _add_participants(draft, node, entry)
    _report_losses(draft, entry, line)


def _report_losses(draft: Draft, entry: Any, line: int) -> None:
    for name in ("DTSTART", "DTEND", "DUE"):
        values, moment = _values(entry, name), _moment(entry, name)
        if len({str(value.dt) for value in values}) > 1:
            draft.report(f"this entry gives {name} twice, and the second is left out", line)
        is_floating = moment and not moment.tzinfo and isinstance(values[0].dt, datetime)
        if is_floating and (zone := values[0].params.get("TZID")):
            draft.report(f"the time zone {zone!r} of {name} is unknown, and is left out", line)
    for name, cause in entry.errors:
        if not (name or "").startswith("X-"):
            draft.report(f"{name or 'a line'} of this entry is left out: {cause}", line)


def _add_participants(draft: Draft, event: NamedNode, entry: Any) -> None:
    for role in ("ORGANIZER", "ATTENDEE"):
        for participant in _values(entry, role):
            shown = participant.params.get("CN", "")
            shown = (shown if isinstance(shown, str) else ", ".join(shown)).strip("'\" ")
            if str(participant.params.get("CUTYPE")).upper() in ("ROOM", "RESOURCE"):
                draft.add(event, PIMO.hasLocation, draft.named("place", shown))
                continue
            written = (participant, participant.params.get("EMAIL", ""), shown)
            address = next(filter(None, (email_address(str(text)) for text in written)), None)
            person = _person(draft, "" if email_address(shown) else shown, address)
            draft.add(event, PIMO.attendee, person)
            if role == "ORGANIZER":
                draft.add(event, NAO.creator, person)


def _person(draft: Draft, shown: str, address: str | None) -> NamedNode | None:
    name = parse_name(re.sub(r"(?<=\S) \([^()]*\)$", "", shown))  # "Doe, Jane (Sales)"
    if not address:
        return draft.agent(name)
    # The address is part of the IRI: it may show which of two namesakes this is.
    key, label = (name.key, name.label) if name.surname else ("", address)
    node = draft.thing(mint("person", key, address), label, PIMO.Person)
    draft.email(node, address)
    return node


def _values(entry: Any, name: str) -> list[Any]:
    """Without those that the library could not parse, which it lists in `errors`."""
    if any(failed == name for failed, _ in entry.errors):
        return []
    found = entry.get(name, [])
    return found if isinstance(found, list) else [found]


def _texts(entry: Any, name: str) -> list[str]:
    return [text for value in _values(entry, name) if (text := _decoded(value).strip())]


def _text(entry: Any, name: str) -> str:
    return "".join(_texts(entry, name)[:1])


def _decoded(value: Any) -> str:
    """Older phones keep vCalendar's quoted-printable."""
    parameters = getattr(value, "params", {})
    if str(parameters.get("ENCODING")).upper() == "QUOTED-PRINTABLE":
        with suppress(UnicodeError, LookupError):
            return quopri.decodestring(str(value).encode()).decode(
                parameters.get("CHARSET", "utf-8")
            )
    return str(value)


def _moment(entry: Any, name: str) -> datetime | None:
    return next(filter(None, map(moment_of, _values(entry, name))), None)
