"""The values that a labelled passage holds."""

from __future__ import annotations

import re
from datetime import datetime

from pyoxigraph import Literal

from semink.pimo.importers.minting import label_key
from semink.pimo.meaning.labels import Label
from semink.pimo.namespaces import XSD
from semink.pimo.terms import literal

_HEADING = re.compile(r"^(\w+(?: \w+)?)\s*[:.\u2013\u2014]\s*(?=\S)")
_BETWEEN_VALUES = re.compile(r"[;\u00b7\u2022|]|,(?!\d{3})")
_FOOTNOTE_MARKS = "*\u2217\u2020\u2021"
_PAIRS = (("(", ")"), ("[", "]"), ('"', '"'), ("\u201c", "\u201d"), ("\u2018", "\u2019"))
_NUMBER = re.compile(r"(?:(?<!\w)-)?[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY = r"[0-9]{1,2}(?:st|nd|rd|th|\.)?"
_DATE = re.compile(
    rf"\b(?:(?:{_DAY} (?:of )?)?{_MONTH},? (?:{_DAY},? )?[0-9]{{4}}"
    r"|[0-9]{4}([-/.])[0-9]{1,2}\1[0-9]{1,2}|[0-9]{1,2}([-/.])[0-9]{1,2}\2[0-9]{4})\b",
    re.IGNORECASE,
)


def texts_of(label: Label, passage: str) -> list[str]:
    """The passage without its own heading and outer punctuation, split if it is a list."""
    text = " ".join(passage.split())
    heading = _HEADING.match(text)
    if heading and label_key(heading[1].replace(" ", "")) in map(label_key, label.words):
        text = text[heading.end() :]
    if label.pattern:
        found = [match[0] for match in label.pattern.finditer(text)]
        texts = found if label.several else found[:1]
    else:
        texts = _BETWEEN_VALUES.split(text) if label.several else [text]
    trimmed = (_trimmed(re.sub("^ and ", "", text)) for text in texts)
    return list(dict.fromkeys(text for text in trimmed if text))


def literal_of(label: Label, text: str) -> Literal | None:
    """None if the label asks for a number and there is none."""
    if label.datatype == XSD.date:
        return _date(text)
    if label.datatype in (XSD.integer, XSD.decimal):
        number = _NUMBER.search(text)
        if number is None or (label.datatype == XSD.integer and "." in number[0]):
            return None
        return Literal(number[0].replace(",", ""), datatype=label.datatype)
    return literal(text)


def _trimmed(text: str) -> str:
    """A pen mark takes whole words, and so the punctuation that clings to them."""
    text = text.strip(f" ,;:{_FOOTNOTE_MARKS}")
    is_prose = ". " in text or "." in text.rpartition(" ")[2][:-1]  # or ends as "U.S." does
    if not is_prose:
        text = text.removesuffix(".")
    for opening, closing in _PAIRS:
        inside = text.removeprefix(opening).removesuffix(closing)
        if opening not in inside and closing not in inside:
            text = inside
    return text.strip(" ,;:")


def _date(text: str) -> Literal:
    """A date, a month or a year. What is not clearly one, such as 01/02/2024, stays text."""
    from dateutil import parser

    if re.fullmatch("[12][0-9]{3}", text):
        return Literal(text, datatype=XSD.gYear)
    found = _DATE.search(text)
    if found is None:
        return literal(text)
    year_leads = found[1] is not None
    try:
        one, other = (
            parser.parse(found[0], default=datetime(2000, 1, day), dayfirst=day_leads).date()
            for day, day_leads in [(1, False), (2, not year_leads)]
        )
    except ValueError:
        return literal(text)
    if one == other:
        return Literal(one.isoformat(), datatype=XSD.date)
    if one.month == other.month:
        return Literal(one.isoformat()[:7], datatype=XSD.gYearMonth)
    return literal(text)
