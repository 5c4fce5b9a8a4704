"""iCalendar: events with their places and attendees, and tasks."""

from __future__ import annotations

import re
import warnings
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from icalendar import Component
from pyoxigraph import NamedNode

from semink.pimo.imported import Imported
from semink.pimo.importers.blocks import blocks
from semink.pimo.importers.draft import Draft, email_address, web_page
from semink.pimo.importers.minting import mint
from semink.pimo.importers.names import parse_name
from semink.pimo.namespaces import NAO, NCAL, PIMO, SEMINK

# The library has no one class of error for malformed text.
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError, OverflowError, OSError)
# Clocks change on a day of some month each year. Any other rule could take hours to unroll.
_CLOCK_RULE = re.compile(
    r"RRULE:((FREQ=YEARLY|INTERVAL=1|BY(MONTH|HOUR|MINUTE)=\d\d?|(BYDAY|BYMONTHDAY|UNTIL|COUNT|WKST)=[\w,+-]+);?)+"
)
_RULE = re.compile(r"^RRULE:.*", re.MULTILINE)
_CLASSES = {"VEVENT": PIMO.Event, "VTODO": PIMO.Task, "VJOURNAL": PIMO.Note}


def read_ical(text: str, path: Path) -> Imported:
    draft = Draft(path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about time zones that it had to guess
        for line, block in blocks(text, "VTIMEZONE", draft):
            try:
                _learn_time_zone(block)
            except _MALFORMED as error:
                draft.report(f"this time zone is malformed: {error}", line)
        for line, block in blocks(text, "|".join(_CLASSES), draft):
            try:
                # Exchange puts spaces into a rule's lists.
                mended = _RULE.sub(lambda rule: rule[0].replace(", ", ","), block)
                _add_entry(draft, Component.from_ical(mended.encode()), line)
            except _MALFORMED as error:
                draft.report(f"this entry is malformed, and is left out: {error}", line)
    return draft.finish("calendar entries")


def _learn_time_zone(block: str) -> None:
    for line in re.sub(r"\n[ \t]", "", block.upper()).splitlines():
        if line.startswith(("RRULE", "EXRULE")) and not _CLOCK_RULE.fullmatch(line.strip()):
            raise ValueError("its clocks do not change by a yearly rule")
    Component.from_ical(block.encode())  # the library remembers each zone that it parses


def _add_entry(draft: Draft, entry: Any, line: int) -> None:
    start, end, due = (_moment(entry, name) for name in ("DTSTART", "DTEND", "DUE"))
    for duration in _values(entry, "DURATION")[:1]:
        if start and not end and isinstance(duration.dt, timedelta):
            end = start + duration.dt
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
    draft.add(node, NAO.description, _text(entry, "DESCRIPTION"))
    draft.add(node, SEMINK.calendarStatus, _text(entry, "STATUS").lower())
    draft.add(node, SEMINK.repeats, *(rule.to_ical().decode() for rule in _values(entry, "RRULE")))
    place = ", ".join(filter(str.strip, _text(entry, "LOCATION").splitlines()))
    draft.add(node, SEMINK.webPage, web_page(_text(entry, "URL")), web_page(place))
    if not web_page(place):
        draft.add(node, PIMO.hasLocation, draft.named("place", place))
    for categories in _values(entry, "CATEGORIES"):
        draft.tag(node, map(str, getattr(categories, "cats", ())))
    _add_participants(draft, node, entry)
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


def _text(entry: Any, name: str) -> str:
    return "".join(map(str, _values(entry, name)[:1])).strip()


def _moment(entry: Any, name: str) -> datetime | None:
    """A whole day counts from its midnight, in no particular zone."""
    for value in _values(entry, name):
        if isinstance(value.dt, datetime):
            return value.dt
        if isinstance(value.dt, date):
            return datetime.combine(value.dt, time())
    return None
