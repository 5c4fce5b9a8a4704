"""The moment that a `<timestamp>` stands for."""

from __future__ import annotations

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from xml.etree.ElementTree import Element

LONGEST_CHAIN = 20  # timestamps that each count from another

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def time_of(
    timestamp: Element, referred: Callable[[Element, str], Element | None]
) -> datetime | None:
    """Its `time` counts before its `timeString`, and that before its `timestampRef`.

    A time with no zone is taken as UTC. Raises ValueError or OverflowError for one that is no time.
    """
    offset = timedelta()
    for _ in range(LONGEST_CHAIN):
        offset += timedelta(milliseconds=float(timestamp.get("timeOffset") or 0))
        if milliseconds := timestamp.get("time"):
            return _EPOCH + timedelta(milliseconds=float(milliseconds)) + offset
        if written := timestamp.get("timeString"):
            time = datetime.fromisoformat(written.strip())
            return time.replace(tzinfo=time.tzinfo or UTC).astimezone(UTC) + offset
        if (earlier := referred(timestamp, "timestampRef")) is None:
            break
        timestamp = earlier
    return None
