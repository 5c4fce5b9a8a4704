"""The parts of a Markdown file that semink writes, among those that the user writes.

Each stands between two comments. The first holds a digest of the part as it was written,
which shows whether the user has changed it since.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from semink.pimo.namespaces import key_of

DIGEST_LENGTH = 8  # hexadecimal digits

_SECTION = re.compile(
    r"^<!-- semink (?P<key>\w+) (?P<digest>\w+) -->\n"
    r"(?P<text>(?:(?!<!-- /?semink ).*\n)*+)<!-- /semink -->(?:\n\n?)?",
    re.MULTILINE,
)
_CHECKBOX = re.compile(r"^- \[.\] ", re.MULTILINE)


@dataclass(frozen=True)
class Updated:
    text: str
    kept: int  # sections that differ from the graph's, and stay because the user edited them


def section_keys(text: str) -> list[str]:
    return [found["key"] for found in _SECTION.finditer(text)]


def without_sections(text: str) -> str:
    """What the user wrote, which includes any section that they edited."""
    return _SECTION.sub(lambda found: found[0] if _is_edited(found) else "", text)


def update_sections(old: str, sections: Mapping[str, str]) -> Updated:
    """Brings the sections up to date where they stand, and leaves all other text alone.

    A new section goes just before the next one that exists, so that whatever the user wrote
    under a section stays under it.
    """
    present = set(section_keys(old))
    before: dict[str, str] = {}
    waiting = ""
    for key, text in sections.items():
        if key in present:
            before[key], waiting = waiting, ""
        else:
            waiting += _marked(key, text)
    kept = 0

    def replacement(found: re.Match[str]) -> str:
        nonlocal kept
        key, new = found["key"], before.pop(found["key"], "")
        if key in sections and found["digest"] == _digest(sections[key]):
            return new + found[0]
        if _is_edited(found):
            kept += 1
            return new + found[0]
        return new + (_marked(key, _ticked(sections[key], found[0])) if key in sections else "")

    text = _SECTION.sub(replacement, old)
    if waiting and text and not text.endswith("\n\n"):
        text += "\n" if text.endswith("\n") else "\n\n"
    return Updated(text + waiting, kept)


def _marked(key: str, text: str) -> str:
    return f"<!-- semink {key} {_digest(text)} -->\n{text.strip()}\n\n<!-- /semink -->\n\n"


def _ticked(text: str, old: str) -> str:
    """With the ticks that the user has put in the old section's checkboxes, in turn."""
    ticks = iter(_CHECKBOX.findall(old))
    return _CHECKBOX.sub(lambda box: next(ticks, box[0]), text)


def _is_edited(section: re.Match[str]) -> bool:
    return _digest(section["text"]) != section["digest"]


def _digest(text: str) -> str:
    """Blind to spacing, which editors tidy unasked, and to ticks."""
    return key_of(*_CHECKBOX.sub("- [ ] ", text).split())[:DIGEST_LENGTH]
