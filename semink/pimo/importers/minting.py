"""IRIs made from names, so that every source arrives at the same one for the same thing."""

from __future__ import annotations

import re
from typing import Literal

from pyoxigraph import NamedNode

from semink.pimo.importers.names import Name
from semink.pimo.namespaces import PIMO, key_of
from semink.text.words import fold

Kind = Literal["organization", "place", "project", "tag", "topic", "venue"]

KINDS: dict[Kind, NamedNode] = {
    "organization": PIMO.Organization,
    "place": PIMO.Location,
    "project": PIMO.Project,
    "tag": PIMO.Tag,
    "topic": PIMO.Topic,
    "venue": PIMO.Collection,
}
MINTED = "urn:semink:"
LONGEST_SLUG = 40  # characters

_MINTED_THING = re.compile(f"{MINTED}({'|'.join([*KINDS, 'person', 'reference'])}):")
_KEY_WORD = re.compile(r"[^\W_]+[+#]*")  # "C", "C++" and "C#" are three topics
_LEGAL_FORMS = re.compile(r"^the | (inc|corp|corporation|gmbh|ltd|llc|plc|ag|co)$")


def label_key(label: str) -> str:
    """Equal for labels that differ only in case, accents and punctuation."""
    return " ".join(_KEY_WORD.findall(fold(label).replace("&", " and "))) or label.strip()


def label_rank(label: str) -> tuple[bool, int, int, str]:
    """Greater for the better of two spellings: not shouted, with its accents and its capitals."""
    shouted = label.isupper() and " " in label
    return not shouted, len(label.encode(errors="replace")), sum(map(str.isupper, label)), label


def person_iri(name: Name) -> NamedNode:
    return mint("person", name.key)


def named_iri(kind: Kind, label: str) -> NamedNode:
    key = label_key(label)
    return mint(kind, _LEGAL_FORMS.sub("", key) if kind == "organization" else key)


def minted_kind(node: object) -> str | None:
    """ "person" for an IRI that `person_iri` made, and so on. None for anyone else's."""
    found = _MINTED_THING.match(node.value) if isinstance(node, NamedNode) else None
    return found[1] if found else None


def mint(kind: str, key: str, *details: str) -> NamedNode:
    """Readable where the key is short and plain; else a digest keeps different keys apart."""
    slug = "-".join(re.findall("[a-z0-9]+", key))[:LONGEST_SLUG]
    if details or slug.replace("-", " ") != key:
        slug += "." + key_of(key, *details)
    return NamedNode(f"{MINTED}{kind}:{slug}")
