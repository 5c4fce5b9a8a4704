"""Ending a command that runs until the user stops it."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from semink.cli import console


@contextmanager
def until_stopped() -> Iterator[None]:
    """A service manager's SIGTERM ends it as Ctrl-C does. A change lands whole or not at all."""
    stops = (signal.SIGINT, signal.SIGTERM)
    before = {number: signal.signal(number, signal.default_int_handler) for number in stops}
    try:
        yield
    except KeyboardInterrupt:
        console.inform("Stopped.")
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
