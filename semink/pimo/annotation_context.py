"""The terms of Web Annotation JSON-LD, so that such a file is read without fetching its context."""

from __future__ import annotations

import json
import re
from functools import cache
from pathlib import Path

from semink.errors import LimitError
from semink.files import MEGABYTE
from semink.pimo.namespaces import DCTERMS, FOAF, OA, OWL, RDF, RDFS, SKOS
from semink.pimo.rdf_limits import LARGEST_EXPANSION

_ADDRESS = re.compile(
    r'("@context"\s*:\s*\[?\s*)"https?:\\?/\\?/www\.w3\.org\\?/ns\\?/anno\.jsonld"'
)
_PREFIXES = {
    "as": "http://www.w3.org/ns/activitystreams#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": DCTERMS.iri,
    "dctypes": "http://purl.org/dc/dcmitype/",
    "foaf": FOAF.iri,
    "iana": "http://www.iana.org/assignments/relation/",
    "oa": OA.iri,
    "owl": OWL.iri,
    "rdf": RDF.iri,
    "rdfs": RDFS.iri,
    "schema": "http://schema.org/",
    "skos": SKOS.iri,
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
# By the type of their values. A bare word is a term of oa, and "key=term" has a key of its own.
_TERMS = {
    None: """Annotation TextualBody ResourceSelection SpecificResource FragmentSelector CssSelector
        XPathSelector TextQuoteSelector TextPositionSelector DataPositionSelector SvgSelector
        RangeSelector TimeState HttpRequestState CssStylesheet=CssStyle Choice Motivation
        Dataset=dctypes:Dataset Image=dctypes:StillImage Video=dctypes:MovingImage
        Audio=dctypes:Sound Text=dctypes:Text Person=foaf:Person Organization=foaf:Organization
        Software=as:Application AnnotationCollection=as:OrderedCollection
        AnnotationPage=as:OrderedCollectionPage Audience=schema:Audience
        assessing bookmarking classifying commenting describing editing highlighting identifying
        linking moderating questioning replying reviewing tagging
        auto=autoDirection ltr=ltrDirection rtl=rtlDirection
        bodyValue processingLanguage exact prefix suffix styleClass format=dc:format
        language=dc:language value=rdf:value name=foaf:name email=foaf:mbox nickname=foaf:nick
        email_sha1=foaf:mbox_sha1sum label=rdfs:label accessibility=schema:accessibilityFeature""",
    "@id": """body=hasBody target=hasTarget source=hasSource selector=hasSelector state=hasState
        scope=hasScope startSelector=hasStartSelector endSelector=hasEndSelector refinedBy
        renderedVia via canonical stylesheet=styledBy cached=cachedSource creator=dcterms:creator
        generator=as:generator rights=dcterms:rights homepage=foaf:homepage partOf=as:partOf
        conformsTo=dcterms:conformsTo first=as:first last=as:last next=as:next prev=as:prev
        audience=schema:audience""",
    "@vocab": "motivation=motivatedBy purpose=hasPurpose textDirection",
    "xsd:dateTime": """created=dcterms:created modified=dcterms:modified generated=dcterms:issued
        sourceDate sourceDateStart sourceDateEnd""",
    "xsd:nonNegativeInteger": "start end total=as:totalItems startIndex=as:startIndex",
}


def with_annotation_context(text: str, path: Path) -> str:
    """The context stands in place of its address, on one line, so that lines keep their numbers."""
    if len(_ADDRESS.findall(text)) * len(_context()) > LARGEST_EXPANSION:
        limit = LARGEST_EXPANSION // MEGABYTE
        raise LimitError(path, f"its repeated @context expands past the limit of {limit} MB")
    return _ADDRESS.sub(lambda found: found[1] + _context(), text)


@cache
def _context() -> str:
    context: dict[str, object] = {**_PREFIXES, "id": "@id", "type": "@type"}
    for kind, terms in _TERMS.items():
        for entry in terms.split():
            key, _, name = entry.partition("=")
            term = name if ":" in name else f"oa:{name or key}"
            context[key] = {"@id": term, "@type": kind} if kind else term
    context["items"] = {"@id": "as:items", "@type": "@id", "@container": "@list"}
    return json.dumps(context, separators=(",", ":"))
