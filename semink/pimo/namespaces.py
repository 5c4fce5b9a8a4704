"""The vocabularies that semink reads and writes."""

from __future__ import annotations

import hashlib

from pyoxigraph import NamedNode

KEY_LENGTH = 16  # hexadecimal digits

_NEPOMUK = "http://www.semanticdesktop.org/ontologies"


class Namespace:
    """`PIMO.Person` and `PIMO["Person"]` are the same term."""

    def __init__(self, iri: str):
        self.iri = iri

    def __getitem__(self, name: str) -> NamedNode:
        return NamedNode(self.iri + name)

    def __getattr__(self, name: str) -> NamedNode:
        if name.startswith("__"):
            raise AttributeError(name)
        term = self.__dict__[name] = self[name]
        return term


DC = Namespace("http://purl.org/dc/elements/1.1/")
DCTERMS = Namespace("http://purl.org/dc/terms/")
FOAF = Namespace("http://xmlns.com/foaf/0.1/")
NAO = Namespace(f"{_NEPOMUK}/2007/08/15/nao#")
NCAL = Namespace(f"{_NEPOMUK}/2007/04/02/ncal#")
NCO = Namespace(f"{_NEPOMUK}/2007/03/22/nco#")
NFO = Namespace(f"{_NEPOMUK}/2007/03/22/nfo#")
NIE = Namespace(f"{_NEPOMUK}/2007/01/19/nie#")
NRL = Namespace(f"{_NEPOMUK}/2007/08/15/nrl#")
OA = Namespace("http://www.w3.org/ns/oa#")
OWL = Namespace("http://www.w3.org/2002/07/owl#")
PIMO = Namespace(f"{_NEPOMUK}/2007/11/01/pimo#")
RDF = Namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
RDFS = Namespace("http://www.w3.org/2000/01/rdf-schema#")
SEMINK = Namespace("urn:semink:terms#")
SKOS = Namespace("http://www.w3.org/2004/02/skos/core#")
TMO = Namespace(f"{_NEPOMUK}/2008/05/20/tmo#")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")

PREFIXES = {
    name.lower(): value.iri for name, value in globals().items() if isinstance(value, Namespace)
}


def key_of(*parts: str) -> str:
    """A short name that the same parts give on any machine."""
    joined = "\x00".join(parts).encode(errors="surrogatepass")
    return hashlib.sha256(joined).hexdigest()[:KEY_LENGTH]


def mint(kind: str, *parts: str) -> NamedNode:
    return NamedNode(f"urn:semink:{kind}:{key_of(*parts)}")


def shortened(iri: str) -> str:
    """The IRI with a usual prefix, if it has one."""
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return iri
