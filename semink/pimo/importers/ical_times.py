"""When a calendar's entry starts and ends (RFC 5545, 3.3.5 and 3.3.6)."""

from __future__ import annotations

import re
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from icalendar import Component

# Clocks change on a day of some month each year. Any other rule could take hours to unroll.
_CLOCK_RULE = re.compile(
    r"RRULE:((FREQ=YEARLY|INTERVAL=1|BY(MONTH|HOUR|MINUTE)=\d\d?|(BYDAY|BYMONTHDAY|UNTIL|COUNT|WKST)=[\w,+-]+);?)+"
)
_FOLD = re.compile(r"\n[ \t]")
_ALARM = re.compile(r"^BEGIN:VALARM$.*?(?:^END:VALARM$|\Z)", re.MULTILINE | re.DOTALL)
_DURATION = re.compile(r"^DURATION[^:\n]*:([+-]?)P(?:(\d+)W)?(?:(\d+)D)?", re.MULTILINE)


def learn_time_zone(block: str) -> None:
    for line in _FOLD.sub("", block.upper()).splitlines():
        if line.startswith(("RRULE", "EXRULE")) and not _CLOCK_RULE.fullmatch(line.strip()):
            raise ValueError("its clocks do not change by a yearly rule")
    Component.from_ical(block.encode())  # the library remembers each zone that it parses


def moment_of(value: Any) -> datetime | None:
    """A whole day counts from its midnight, in no particular zone."""
    if isinstance(value.dt, datetime):
        return value.dt
    return datetime.combine(value.dt, time()) if isinstance(value.dt, date) else None


def after(start: datetime, duration: timedelta, block: str) -> datetime:
    """Days follow the clock, but hours are exact. Only the entry's text tells P1D from PT24H."""
    written = _DURATION.search(_ALARM.sub("", _FOLD.sub("", block.upper())))
    sign, weeks, days = written.groups("") if written else ("", "", "")
    whole_days = timedelta(weeks=int(weeks or 0), days=int(days or 0)) * int(f"{sign}1")
    day = start + whole_days
    if day.tzinfo is None:
        return start + duration
    return (day.astimezone(UTC) + (duration - whole_days)).astimezone(day.tzinfo)
