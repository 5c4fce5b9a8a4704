"""vCard 2.1, 3 and 4: people and organisations."""

from __future__ import annotations

import re
from collections import defaultdict
from datetime import date
from pathlib import Path

from pyoxigraph import Literal, NamedNode

from semink.pimo.imported import Imported
from semink.pimo.importers.blocks import blocks
from semink.pimo.importers.draft import Draft, email_address, web_page
from semink.pimo.importers.minting import mint, person_iri
from semink.pimo.importers.names import Name
from semink.pimo.importers.vcard_values import Card, read_card
from semink.pimo.namespaces import NAO, NCO, PIMO, XSD

_WITHOUT_YEAR = re.compile(r"--(0[1-9]|1[0-2])-?(0[1-9]|[12]\d|3[01])")
_LOCALITY = 3  # its place among the parts of an address
_EVERYONE = {"my contacts", "mycontacts", "starred"}  # groups that a phone makes by itself


def read_vcard(text: str, path: Path) -> Imported:
    draft = Draft(path)
    namesakes: dict[str, list[Card]] = defaultdict(list)
    groups: dict[str, list[str]] = defaultdict(list)  # by their members' UIDs
    for line, block in blocks(text, "VCARD", draft):
        card = read_card(block, line, draft)
        if (card.text("KIND") or card.text("X-ADDRESSBOOKSERVER-KIND")).lower() == "group":
            draft.named("tag", card.text("FN"))
            for member in card.texts("MEMBER") + card.texts("X-ADDRESSBOOKSERVER-MEMBER"):
                groups[member.removeprefix("urn:uuid:")].append(card.text("FN"))
        elif company := draft.named("organization", card.company):
            draft.add(company, NAO.altLabel, *sorted(set(card.texts("FN")) - {card.company}))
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
                _add_person(draft, person := node or person_iri(card.name), card.name, card)
                draft.tag(person, groups.get(card.text("UID").removeprefix("urn:uuid:"), ()))
    return draft.finish("vCards")


def _people_among(cards: list[Card]) -> dict[str, list[Card]]:
    """Cards of one name are duplicates, unless their addresses or employers tell them apart."""
    people: dict[str, list[Card]] = defaultdict(list)
    owners: dict[str, str] = {}
    by_email = sum(bool(card.emails) for card in cards) > 1
    for card in cards:
        marks = card.emails if by_email else card.texts("ORG")
        owner = next((owners[mark] for mark in marks if mark in owners), min(marks, default=""))
        owners.update(dict.fromkeys(marks, owner))
        people[owner].append(card)
    return {"": cards} if len(people.keys() - {""}) < 2 else people


def _add_person(draft: Draft, node: NamedNode, name: Name, card: Card) -> None:
    draft.person(name, node)
    draft.thing(node, name.label, NCO.PersonContact)
    draft.add(node, NCO.nameGiven, name.given)
    draft.add(node, NCO.nameFamily, name.family)
    draft.add(node, NCO.fullname, card.text("FN"))
    nicknames = [nickname for names in card.lists("NICKNAME", ",") for nickname in names]
    others = {*card.texts("FN"), *nicknames, *(other.label for other in card.divided_names[1:])}
    draft.add(node, NAO.altLabel, *sorted(others - {name.label}))
    draft.add(
        node,
        NCO.birthDate,
        birthday := next(filter(None, map(_birthday, card.texts("BDAY"))), None),
    )
    if card.text("BDAY") and not birthday:
        draft.report(
            f"the birthday {card.text('BDAY')[:40]!r} is no date, and is left out", card.line
        )
    draft.add(node, NCO.title, *card.texts("TITLE"))
    draft.add(node, NCO.role, *card.texts("ROLE"))
    for employer, *departments in card.lists("ORG", ";"):
        draft.add(node, PIMO.isOrganizationMemberOf, draft.named("organization", employer))
        draft.add(node, NCO.department, *departments)
    _add_details(draft, node, card)


def _add_details(draft: Draft, node: NamedNode, card: Card) -> None:
    for address in card.emails:
        draft.email(node, address)
    for number in filter(None, card.texts("TEL")):
        draft.add(node, NCO.phoneNumber, number.removeprefix("tel:"))
    draft.add(node, NCO.websiteUrl, *map(_website, card.texts("URL")))
    for name, understood in (("EMAIL", email_address), ("URL", _website)):
        for text in card.texts(name):
            if text and not understood(text):
                draft.report(f"{name} {text[:40]!r} is no address, and is left out", card.line)
    draft.add(node, NCO.note, *card.texts("NOTE"))
    for parts in card.lists("ADR", ";"):
        town = "".join(parts[_LOCALITY : _LOCALITY + 1])
        draft.add(node, PIMO.hasLocation, draft.named("place", town))
    groups = [group for groups in card.lists("CATEGORIES", ",") for group in groups]
    draft.tag(node, [group for group in groups if group.lower() not in _EVERYONE])


def _website(text: str) -> NamedNode | None:
    """People type an address without its scheme."""
    is_bare = re.fullmatch(r"[\w-]+(\.[\w-]+)+(/\S*)?", text)
    return web_page(f"http://{text}" if is_bare else text)


def _birthday(text: str) -> Literal | None:
    if day := _WITHOUT_YEAR.fullmatch(text):
        return Literal(f"--{day[1]}-{day[2]}", datatype=XSD.gMonthDay)
    try:
        return Literal(str(date.fromisoformat(text.partition("T")[0])), datatype=XSD.date)
    except ValueError:
        return None
