"""IRIs made from names, so that every source arrives at the same one for the same thing."""

from __future__ import annotations

import hashlib
import re
from typing import Literal

from pyoxigraph import NamedNode

from semink.pimo.importers.names import Name
from semink.text.words import fold

Kind = Literal["organization", "place", "project", "tag", "topic", "venue"]

MINTED = "urn:semink:"
LONGEST_SLUG = 40  # characters

_KEY_WORD = re.compile(r"[^\W_]+[+#]*")  # "C", "C++" and "C#" are three topics
_LEGAL_FORMS = re.compile(r"^the | (inc|corp|corporation|gmbh|ltd|llc|plc|ag|co)$")


def label_key(label: str) -> str:
    """Equal for labels that differ only in case, accents and punctuation."""
    return " ".join(_KEY_WORD.findall(fold(label).replace("&", " and "))) or label.strip()


def person_iri(name: Name) -> NamedNode:
    return mint("person", name.key)


def named_iri(kind: Kind, label: str) -> NamedNode:
    key = label_key(label)
    return mint(kind, _LEGAL_FORMS.sub("", key) if kind == "organization" else key)


def mint(kind: str, key: str, *details: str) -> NamedNode:
    """Readable where the key is short and plain; else a digest keeps different keys apart."""
    slug = "-".join(re.findall("[a-z0-9]+", key))[:LONGEST_SLUG]
    if details or slug.replace("-", " ") != key:
        whole = "\n".join([key, *details]).encode(errors="replace")
        slug += "." + hashlib.sha256(whole).hexdigest()[:12]
    return NamedNode(f"{MINTED}{kind}:{slug}")
