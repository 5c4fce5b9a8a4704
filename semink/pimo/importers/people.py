"""Which of the people that sources mention are one person.

The answer depends only on what is mentioned, never on the order in which it came.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from semink.pimo.importers.names import Name, could_be

# With more people of one surname and initial than this, an abbreviation is never clear.
MOST_RIVALS = 200


@dataclass(frozen=True)
class Mention:
    iri: str
    names: tuple[Name, ...]
    emails: frozenset[str] = frozenset()
    # Sources that list each person once, as an address book does: what one holds twice is two.
    listings: frozenset[str] = frozenset()


class _People:
    """Disjoint sets of mentions, each known by its leader's position."""

    def __init__(self, mentions: Sequence[Mention]):
        self.members = {place: [mention] for place, mention in enumerate(mentions)}
        self._listings = {place: set(mention.listings) for place, mention in enumerate(mentions)}
        self._parent = list(range(len(mentions)))

    def leader(self, place: int) -> int:
        while self._parent[place] != place:
            place = self._parent[place]
        return place

    def names(self, leader: int) -> list[Name]:
        return [name for mention in self.members[leader] for name in mention.names]

    def is_listed(self, leader: int) -> bool:
        return bool(self._listings[leader])

    def can_join(self, leaders: Iterable[int]) -> bool:
        listings = [listing for leader in leaders for listing in self._listings[leader]]
        return len(listings) == len(set(listings))

    def join(self, places: Iterable[int]) -> None:
        """If some are known to be different people, it is unclear which the others are."""
        leaders = sorted({self.leader(place) for place in places})
        if not self.can_join(leaders):
            leaders = [leader for leader in leaders if not self.is_listed(leader)]
        leaders.sort(key=lambda leader: -len(self.members[leader]))
        for other in leaders[1:]:
            self._parent[other] = leaders[0]
            self.members[leaders[0]] += self.members.pop(other)
            self._listings[leaders[0]] |= self._listings.pop(other)


def same_people(mentions: Iterable[Mention]) -> list[list[Mention]]:
    """Joins by email address, then by name, then by an abbreviation that fits just one person."""
    ordered = sorted(mentions, key=lambda mention: mention.iri)
    people = _People(ordered)
    by_email, by_name = defaultdict(list), defaultdict(list)
    for place, mention in enumerate(ordered):
        for email in mention.emails:
            by_email[email].append(place)
        for name in mention.names:
            by_name[_spelling(name)].append(place)
    for _, places in sorted(by_email.items()):
        if _is_one_owner([name for place in places for name in ordered[place].names[:1]]):
            people.join(places)
    for _, places in sorted(by_name.items()):
        people.join(places)
    _join_abbreviations(people)
    return list(people.members.values())


def _spelling(name: Name) -> str:
    """The key, but "Xiao-Ming" meets "Xiaoming"."""
    if all(len(part) > 1 for part in name.forenames):
        return name.key.replace(" ", "", max(len(name.forenames) - 1, 0))
    return name.key


def _is_one_owner(names: Sequence[Name]) -> bool:
    """Bob and Robert Smith may share an address. Unlike names mean a list or a booking service."""
    words = [{name.surname, *name.forenames} for name in names if name.forenames]
    return not words or any(len(word) > 1 for word in set.intersection(*words))


def _join_abbreviations(people: _People) -> None:
    fullest = {
        leader: max(names, key=_completeness)
        for leader in people.members
        if (names := [name for name in people.names(leader) if name.forenames])
    }
    # By surname and first forename, and again by surname and initial.
    established: dict[tuple[str, str], list[int]] = defaultdict(list)
    # Fuller names go first, and of equal ones those that are known to be people of their own.
    turns = {at: (_completeness(name), people.is_listed(at)) for at, name in fullest.items()}
    for leader in sorted(turns, key=turns.__getitem__, reverse=True):
        name = fullest[leader]
        rivals = established[name.surname, name.forenames[0]]
        if len(rivals) > MOST_RIVALS:
            continue
        fitting = list(islice(_fitting(people, name, rivals), 2))
        if len(fitting) == 1 and people.can_join([leader, fitting[0]]):
            people.join([leader, fitting[0]])
        elif len(fitting) < 2:
            for start in {name.forenames[0], name.forenames[0][0]}:
                established[name.surname, start].append(leader)


def _fitting(people: _People, name: Name, rivals: Iterable[int]) -> Iterator[int]:
    for rival in map(people.leader, rivals):
        # Other names of the rival, such as a nickname, say nothing against this one.
        alike = [other for other in people.names(rival) if _outline(other) == _outline(name)]
        if all(could_be(name, other) for other in alike):
            yield rival


def _outline(name: Name) -> tuple[str, str]:
    return name.surname, "".join(name.forenames)[:1]


def _completeness(name: Name) -> tuple[bool, tuple[int, bool, int, str]]:
    return len(name.forenames[0]) > 1, name.fullness
