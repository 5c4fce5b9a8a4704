"""vCard 2.1, 3 and 4: people and organisations."""

from __future__ import annotations

import io
import quopri
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path

from pyoxigraph import Literal, NamedNode
from vobject.base import ParseError, getLogicalLines, parseLine
from vobject.icalendar import stringToTextValues

from semink.pimo.imported import Imported
from semink.pimo.importers.blocks import blocks
from semink.pimo.importers.draft import Draft, email_address, web_page
from semink.pimo.importers.minting import mint, person_iri
from semink.pimo.importers.names import Name, name_of, parse_name
from semink.pimo.namespaces import NAO, NCO, PIMO, XSD

_BINARY = re.compile(r"([\w-]+\.)?(PHOTO|LOGO|SOUND|KEY)[;:]|[\w+/=]{40,}$", re.IGNORECASE)
_ESCAPED = '\\;,:Nn"'
_LOCALITY = 3  # its place among the parts of an address
_EVERYONE = {"my contacts", "mycontacts", "starred"}  # groups that a phone makes by itself


@dataclass(frozen=True)
class _Card:
    values: Mapping[str, Sequence[str]]  # by property, still escaped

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
    def name(self) -> Name | None:
        parts = [part.replace(",", " ") for parts in self.lists("N", ";")[:1] for part in parts]
        family, given, middle, _, suffix, *_ = parts + [""] * 5
        divided = name_of(f"{given} {middle}", family, suffix)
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


def read_vcard(text: str, path: Path) -> Imported:
    draft = Draft(path)
    namesakes: dict[str, list[_Card]] = defaultdict(list)
    for line, block in blocks(text, "VCARD", draft):
        card = _card(block, line, draft)
        if (card.text("KIND") or card.text("X-ADDRESSBOOKSERVER-KIND")).lower() == "group":
            draft.named("tag", card.text("FN"))
        elif company := draft.named("organization", card.company):
            _add_details(draft, company, card)
        elif card.name:
            namesakes[card.name.key].append(card)
        elif card.emails:
            nameless = draft.thing(mint("person", "", card.emails[0]), card.emails[0], PIMO.Person)
            _add_details(draft, nameless, card)
        else:
            draft.report("this card has no name, organisation or email address", line)
    for cards in namesakes.values():
        people = _people_among(cards)
        for mark, own in people.items():
            for card in own:
                assert card.name
                node = mint("person", card.name.key, mark) if len(people) > 1 else None
                _add_person(draft, node or person_iri(card.name), card.name, card)
    return draft.finish("vCards")


def _card(block: str, first: int, draft: Draft) -> _Card:
    values: dict[str, list[str]] = defaultdict(list)
    # The library's own reader gives up a card, or a file, for one line that it dislikes.
    for line, number in getLogicalLines(io.StringIO(block), allowQP=True):
        if _BINARY.match(line) or not line.strip():
            continue
        try:
            name, parameters, value, _ = parseLine(line)
        except ParseError:
            draft.report(f"{line[:40]!r} is not a vCard property", first + number - 1)
        else:
            values[name.upper()].append(_decoded(value, parameters).replace("\r\n", "\n"))
    return _Card(values)


def _decoded(value: str, parameters: list[list[str]]) -> str:
    if not any(word.upper() == "QUOTED-PRINTABLE" for words in parameters for word in words):
        return value
    data = quopri.decodestring(value.encode(errors="replace"))
    declared = [words[-1] for words in parameters if words[0].upper() == "CHARSET"]
    try:
        return data.decode(declared[0], "replace") if declared else data.decode()
    except (ValueError, LookupError):
        return data.decode("cp1252", "replace")


def _parts(value: str, separator: str) -> list[str]:
    return [part.strip() for part in stringToTextValues(value, separator, _ESCAPED)]


def _people_among(cards: list[_Card]) -> dict[str, list[_Card]]:
    """Cards of one name are duplicates, unless their addresses or employers tell them apart."""
    people: dict[str, list[_Card]] = defaultdict(list)
    owners: dict[str, str] = {}
    by_email = sum(bool(card.emails) for card in cards) > 1
    for card in cards:
        marks = card.emails if by_email else card.texts("ORG")
        owner = next((owners[mark] for mark in marks if mark in owners), min(marks, default=""))
        owners.update(dict.fromkeys(marks, owner))
        people[owner].append(card)
    return {"": cards} if len(people.keys() - {""}) < 2 else people


def _add_person(draft: Draft, node: NamedNode, name: Name, card: _Card) -> None:
    draft.person(name, node)
    draft.thing(node, name.label, NCO.PersonContact)
    draft.add(node, NCO.nameGiven, name.given)
    draft.add(node, NCO.nameFamily, name.family)
    draft.add(node, NCO.fullname, card.text("FN"))
    nicknames = [nickname for names in card.lists("NICKNAME", ",") for nickname in names]
    draft.add(node, NAO.altLabel, *{card.text("FN"), *nicknames} - {name.label})
    draft.add(node, NCO.birthDate, _birthday(card.text("BDAY")))
    draft.add(node, NCO.title, *card.texts("TITLE"))
    draft.add(node, NCO.role, *card.texts("ROLE"))
    for employer, *departments in card.lists("ORG", ";"):
        draft.add(node, PIMO.isOrganizationMemberOf, draft.named("organization", employer))
        draft.add(node, NCO.department, *departments)
    _add_details(draft, node, card)


def _add_details(draft: Draft, node: NamedNode, card: _Card) -> None:
    for address in card.emails:
        draft.email(node, address)
    for number in filter(None, card.texts("TEL")):
        draft.add(node, NCO.phoneNumber, number.removeprefix("tel:"))
    draft.add(node, NCO.websiteUrl, *map(web_page, card.texts("URL")))
    draft.add(node, NCO.note, *card.texts("NOTE"))
    for parts in card.lists("ADR", ";"):
        town = "".join(parts[_LOCALITY : _LOCALITY + 1])
        draft.add(node, PIMO.hasLocation, draft.named("place", town))
    groups = [group for groups in card.lists("CATEGORIES", ",") for group in groups]
    draft.tag(node, [group for group in groups if group.lower() not in _EVERYONE])


def _birthday(text: str) -> Literal | None:
    try:
        return Literal(str(date.fromisoformat(text.partition("T")[0])), datatype=XSD.date)
    except ValueError:  # the year may be left out
        return None
