"""The stated limits on ink files. Each lies well above what people really bring."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from semink.errors import LimitError
from semink.files import MEGABYTE

LARGEST_UNPACKED_BYTES = 1_000 * MEGABYTE  # of all that is read from one archive
LARGEST_INK_FILE_BYTES = 200 * MEGABYTE  # of one XML or JSON Lines file, once unpacked
LARGEST_PAGE_BYTES = 30 * MEGABYTE  # of one .rm file
LARGEST_JSON_BYTES = 20 * MEGABYTE  # of one JSON value
LONGEST_STROKE_CHARACTERS = 5_000_000  # of one stroke in XML
MOST_REDRAWN_CHARACTERS = 10_000_000  # of InkML traces that several views refer to
MOST_ROWS = 1_000_000  # of JSON Lines
MOST_SNAPS = 2_000  # highlights on one reMarkable page
MOST_LAYERS = 100  # on one reMarkable page
MOST_EXPANSION = 200  # times the packed size; ink packs 3 to 10 times
FREE_EXPANSION_BYTES = 10 * MEGABYTE  # so little may expand at any rate
MOST_ARCHIVE_MEMBERS = 50_000
MOST_DEPTH = 100  # of XML elements, and of groups of strokes
MOST_XML_ELEMENTS = 1_000_000
MOST_PAGES = 20_000
MOST_STROKES = 1_000_000  # in one document
MOST_POINTS = 20_000_000  # in one document
FARTHEST_POINTS = 1_000_000  # from a page's corner; that is 350 m of an endless page
FARTHEST_RAW_UNITS = 1e15  # for ink in units of its own, which is scaled to a page later


def refuse_past(limit: int, count: int, things: str, path: Path) -> None:
    if count > limit:
        raise LimitError(path, f"more than the limit of {limit:,} {things}")


def check_stroke_texts(texts: Sequence[str], separator: str, per_point: int, path: Path) -> None:
    """Counting separators refuses too much ink long before parsing it would."""
    longest = max(map(len, texts), default=0)
    refuse_past(LONGEST_STROKE_CHARACTERS, longest, "characters in a stroke", path)
    points = sum(text.count(separator) for text in texts) // per_point
    refuse_past(MOST_POINTS, points, "points", path)
