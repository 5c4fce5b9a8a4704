"""One vCard's properties, decoded."""

from __future__ import annotations

import base64
import io
import quopri
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from vobject.base import ParseError, getLogicalLines, parseLine
from vobject.icalendar import stringToTextValues

from semink.pimo.importers.draft import Draft, email_address
from semink.pimo.importers.names import Name, name_of, parse_name

LEAST_PREFERRED = 100

_BINARY = re.compile(r"([\w-]+\.)?(PHOTO|LOGO|SOUND|KEY)[;:]|[\w+/=]{40,}$", re.IGNORECASE)
_ESCAPED = '\\;,:Nn"'


@dataclass(frozen=True)
class Card:
    values: Mapping[str, Sequence[str]]  # by property, still escaped; the preferred first
    line: int

    def texts(self, name: str) -> list[str]:
        return [_parts(value, "")[0] for value in self.values.get(name, ())]

    def text(self, name: str) -> str:
        return next(filter(None, self.texts(name)), "")

    def lists(self, name: str, separator: str) -> list[list[str]]:
        return [_parts(value, separator) for value in self.values.get(name, ())]

    @cached_property
    def emails(self) -> list[str]:
        return sorted(set(filter(None, map(email_address, self.texts("EMAIL")))))

    @cached_property
    def divided_names(self) -> list[Name]:
        """A card may give its name in several scripts."""
        padded = (
            [part.replace(",", " ") for part in parts] + [""] * 4 for parts in self.lists("N", ";")
        )
        return [name_of(f"{parts[1]} {parts[2]}", parts[0], parts[4]) for parts in padded]

    @cached_property
    def name(self) -> Name | None:
        divided = next(iter(self.divided_names), Name("", ""))
        shown = parse_name("" if email_address(self.text("FN")) else self.text("FN"))
        name = divided if divided.given or not shown.surname else shown
        return name if name.surname else None

    @property
    def company(self) -> str:
        """The organisation's name, if the card is its own and not an employee's."""
        employer = "".join(parts[0] for parts in self.lists("ORG", ";")[:1])
        declared = (self.text("KIND") or self.text("X-ABSHOWAS")).lower() in ("org", "company")
        nameless = not self.text("N").strip("; ") and self.text("FN") in ("", employer)
        return employer or self.text("FN") if declared or nameless else ""


def read_card(block: str, first: int, draft: Draft) -> Card:
    values: dict[str, list[tuple[int, str]]] = defaultdict(list)
    # The library's own reader gives up a card, or a file, for one line that it dislikes.
    for line, number in getLogicalLines(io.StringIO(block), allowQP=True):
        if _BINARY.match(line) or not line.strip():
            continue
        try:
            name, parameters, value, _ = parseLine(line)
            text = _decoded(value, parameters).replace("\r\n", "\n")
        except ParseError:
            draft.report(f"{line[:40]!r} is not a vCard property", first + number - 1)
        except (ValueError, LookupError) as error:
            draft.report(f"{name} cannot be decoded, and is left out: {error}", first + number - 1)
        else:
            values[name.upper()].append((_preference(parameters), text))
    ranked = {name: sorted(found, key=lambda pair: pair[0]) for name, found in values.items()}
    return Card({name: [text for _, text in found] for name, found in ranked.items()}, first)


def _preference(parameters: list[list[str]]) -> int:
    stated = (words[-1] for words in parameters if words[0].upper() == "PREF")
    return next((int(rank[:3]) for rank in stated if rank.isdecimal()), LEAST_PREFERRED)


def _decoded(value: str, parameters: list[list[str]]) -> str:
    encodings = {
        words[-1].upper()
        for words in parameters
        if len(words) == 1 or words[0].upper() == "ENCODING"
    }
    if "QUOTED-PRINTABLE" in encodings:
        data = quopri.decodestring(value.encode(errors="replace"))
    elif encodings & {"B", "BASE64"}:
        data = base64.b64decode(value)
    else:
        return value
    if declared := [words[-1] for words in parameters if words[0].upper() == "CHARSET"]:
        return data.decode(declared[0], "replace")
    try:
        return data.decode()
    except UnicodeError:
        return data.decode("cp1252", "replace")


def _parts(value: str, separator: str) -> list[str]:
    return [part.strip() for part in stringToTextValues(value, separator, _ESCAPED)]
