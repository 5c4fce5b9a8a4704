"""Fuzzes an importer: any input gives storable statements or an InputError, and nothing else.

python -m tests.fuzz.importers {bib,ris,csl,vcf,ics,md,rdf,names} -runs=5000
"""

import json
import random
import re
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["semink"]):
    from semink.errors import InputError
    from semink.pimo.exporters.sections import section_keys, update_sections
    from semink.pimo.graph import Graph
    from semink.pimo.importers import bibtex, csl, ical, names, ris, vault, vcard, zotero_export
    from semink.pimo.importers.merging import merge
    from semink.pimo.terms import in_graph
    from semink.text.decoding import decode

from pyoxigraph import NamedNode, RdfFormat, parse

from tests.importers import (
    test_bibtex,
    test_contacts_and_events,
    test_csl_and_ris,
    test_vault,
    test_zotero,
)
from tests.importers.helpers import calendar, card, event

ZONE = (
    "BEGIN:VTIMEZONE\nTZID:Own\nBEGIN:STANDARD\nDTSTART:19701025T030000\nTZOFFSETFROM:+0200\n"
    "TZOFFSETTO:+0100\nRRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10\nEND:STANDARD\nEND:VTIMEZONE\n"
)
MEETING = event(
    *("UID:1", "SUMMARY:Peat", "DTSTART;TZID=Own:20240701T090000", "DURATION:PT1H", "URL:www.a.b"),
    *('ATTENDEE;CN="Lee, A.";CUTYPE=GROUP:mailto:a@b', "CATEGORIES:a,b", "RRULE:FREQ=DAILY"),
)
NEW_CARD = card("FN:A. Lee", "N:Lee;Ann;;;Jr.", "BDAY:19800101", "URL:http://a.b", "NICKNAME:a,b")
FILES = r"@misc{f, author={family=Lee, given=Ann}, file={a:C\:\\b.pdf:PDF;~/c.pdf}, url={http://a}}"
READERS = {
    "bib": (bibtex.read_bibtex, test_bibtex.LIBRARY + FILES),
    "ris": (ris.read_ris, test_csl_and_ris.RIS),
    "csl": (csl.read_csl, json.dumps([test_csl_and_ris.ITEM])),
    "vcf": (vcard.read_vcard, test_contacts_and_events.OLD_CARD + NEW_CARD),
    "ics": (ical.read_ical, calendar(ZONE, MEETING)),
    "md": (vault.read_note, update_sections(test_vault.NOTES["Bogs.md"], {"k": "text"}).text),
    "rdf": (zotero_export.read_zotero, test_zotero.EXPORT),
}
AUTHORS = "Dr. Ann van Lee1*, Li, B.-C. & Müller JR, Jr. (Kiel) a@b.c"
WORD = re.compile(rb"\w+")
ODD_WORDS = [
    *(b"", b"0", b"-1", b"9" * 30, b"00010101", b"99991231T235959", b".", b"..", b"/", b"\\"),
    *(b",", b";", b"{}", b'"', b"[[]]", b"*a", b"&a", b"%00", b"a" * 300, b"Jr.", b"van", b"="),
    *(text.encode() for text in "\u0130\u00df\u00b2\u0301\u2028\ufdfa\x0c"),
]


def mutate(data, most_bytes, seed):
    """Changing a whole word leaves more of the syntax intact than changing bytes does."""
    dice, words = random.Random(seed), list(WORD.finditer(data))
    if not words or dice.random() < 0.4:
        return atheris.Mutate(data, most_bytes)
    word = dice.choice(words)
    other = dice.choice([dice.choice(words)[0], dice.choice(ODD_WORDS)])
    return (data[: word.start()] + other + data[word.end() :])[:most_bytes]


def try_names(text):
    for name in [*names.split_names(text), names.parse_name(text)]:
        assert names.could_be(name, name)


def try_file(kind, text, path):
    if kind == "md":
        assert "new" in section_keys(update_sections(text, {"new": "text"}).text)
    statements = READERS[kind][0](text, path).statements
    (merged,) = merge(Graph.of([]), {"imports/a": statements}).values()
    stored = "".join(f"{quad} .\n" for quad in in_graph(merged, NamedNode("urn:g")))
    assert len(list(parse(stored, RdfFormat.N_QUADS))) == len(merged)


def main():
    kind = sys.argv[1]
    with tempfile.TemporaryDirectory() as corpus:
        Path(corpus, "seed").write_text(READERS.get(kind, (None, AUTHORS))[1], encoding="utf-8")
        path = Path(corpus, f"a.{kind}")

        def try_one(data):
            with suppress(InputError):
                text = decode(data, path)
                try_names(text) if kind == "names" else try_file(kind, text, path)

        options = ["-timeout=20", "-print_final_stats=1", *sys.argv[2:]]
        atheris.Setup([sys.argv[0], corpus, *options], try_one, custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
