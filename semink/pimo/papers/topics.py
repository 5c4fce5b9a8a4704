"""The names that a paper coins, and the abbreviations that it defines."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from semink.pimo.papers.citations import letters_of

OPENING_PAGES = 2  # a paper names its subject on them
FEWEST_USES = 3  # of a name in the whole paper
MOST_NAME_WORDS = 3
EVIDENCE_LENGTH = 160  # characters

_SHORT = r"(?=[\w-]*[A-Z][\w-]*[A-Z])[A-Za-z][\w-]{1,11}"
_DEFINED = re.compile(rf"\(({_SHORT})[);,]")
_SPELT_OUT = re.compile(rf"\b({_SHORT}) \(([A-Za-z][A-Za-z -]{{8,70}})\)")
_COINS = r"(?:introduce|propose|present|develop|release|call|name|term|dub)"
_WE_COIN = re.compile(rf"\b(?:[Ww]e|[Tt]his (?:paper|work)) (?:\w+ ){{0,2}}?{_COINS}s?\b")
_NAME = r"[\"\u201c]?((?=[\w-]*[A-Z])[A-Za-z]\w*(?:[-.]\w+)*(?: [A-Z\d]\w*(?:[-.]\w+)*){0,2})"
_COINED = re.compile(
    rf"{_WE_COIN.pattern} (?:the |it )?{_NAME}(?=[\"\u201d]?(?:[,.:]| \(| with| to))"
)
_CALLED = re.compile(rf"\b(?:called|named|dubbed|termed) (?:the )?{_NAME}")
_SENTENCE_END = re.compile(r"(?<=[a-z\d)\]][.?!]) (?=[A-Z])")
_NEW_CLAUSE = re.compile(r"\b(for|of|on|in|to|with|that|which|by|from|using|than|as)\b")


@dataclass(frozen=True)
class Topic:
    name: str
    abbreviation: str | None
    is_introduced: bool  # False if the paper only says what the abbreviation stands for
    page: int
    evidence: str


def topics_of(pages: Sequence[str], title: str | None) -> list[Topic]:
    text = " ".join(" ".join(pages).split())
    sentences = list(_sentences(pages))
    defined = (topic for sentence in sentences for topic in _abbreviated(*sentence, title or ""))
    found = [topic for topic in defined if topic.is_introduced or topic.page == sentences[0][0]]
    found += _titled(title or "", text)
    found += [topic for sentence in sentences for topic in _coined(*sentence)]
    topics: dict[str, Topic] = {}  # by each of their names
    for topic in sorted(found, key=lambda each: not each.is_introduced):
        names = [letters_of(name) for name in (topic.name, topic.abbreviation) if name]
        if text.count(topic.abbreviation or topic.name) < FEWEST_USES:
            continue
        known = next((topics[name] for name in names if name in topics), None)
        if known and topic.abbreviation and not known.abbreviation:
            topic = Topic(topic.name, topic.abbreviation, True, known.page, known.evidence)
        elif known:
            continue
        topics |= dict.fromkeys(names, topic)
    return list(dict.fromkeys(topics.values()))


def _sentences(pages: Sequence[str]) -> Iterator[tuple[int, str]]:
    printed = (pair for pair in enumerate(pages, 1) if pair[1])
    for number, page in islice(printed, OPENING_PAGES):
        for sentence in _SENTENCE_END.split(" ".join(page.split())):
            yield number, sentence


def _abbreviated(page: int, sentence: str, title: str) -> Iterator[Topic]:
    pairs = [
        (m, m[1], _long_form(m[1], sentence[: m.start()])) for m in _DEFINED.finditer(sentence)
    ]
    pairs += [
        (m, m[1], m[2]) for m in _SPELT_OUT.finditer(sentence) if _long_form(m[1], m[2]) == m[2]
    ]
    for match, short, long in pairs:
        if not long:
            continue
        start = min(match.start(), max(sentence.find(long), 0))
        verb = _WE_COIN.search(sentence, 0, start)
        # In "we propose a test for language models (LMs)", the models are not what is proposed.
        between = sentence[verb.end() : start] if verb else ""
        is_object = bool(verb) and not _NEW_CLAUSE.search(between)
        is_called = bool(verb and re.search(r"(call|called|named|termed|dubbed|[,:]) $", between))
        is_coined = (
            is_object or is_called or letters_of(title.partition(":")[0]) == letters_of(long)
        )
        if short.endswith("s") and long.endswith("s"):
            short, long = short[:-1], long[:-1]
        yield Topic(long, short, is_coined, page, _around(sentence, match.end()))


def _long_form(short: str, before: str) -> str | None:
    """The last words before an abbreviation that hold its letters in order, the first at a start.

    This is the method of Schwartz and Hearst (2003).
    """
    letters = [letter for letter in short.removesuffix("s").lower() if letter.isalnum()]
    words = re.split(r"[,;:.()\[\]]", before)[-1].split()[-(len(letters) + 2) :]
    for count in range(2, len(words) + 1):  # the words' initials, if they fit, are the best reading
        parts = re.split(r"[ -]", " ".join(words[-count:]).lower())
        if [part[:1] for part in parts] == letters:
            return " ".join(words[-count:])
    text = " ".join(words)
    lower, at = text.lower(), len(text)
    for place, letter in reversed(list(enumerate(letters))):
        at = lower.rfind(letter, 0, at)
        while place == 0 and at > 0 and lower[at - 1].isalnum():
            at = lower.rfind(letter, 0, at)
        if at < 0:
            return None
    long = text[text.rfind(" ", 0, at + 1) + 1 :]
    return long if re.search("[ -]", long) and short not in long else None


def _titled(title: str, text: str) -> list[Topic]:
    """A title such as "Longformer: The Long-Document Transformer" starts with the name."""
    head, colon, _ = title.partition(":")
    if not colon or not 0 < len(head.split()) <= MOST_NAME_WORDS:
        return []
    spellings = Counter(re.findall(rf"(?<!\w){re.escape(head.strip())}(?!\w)", text, re.IGNORECASE))
    name = next((spelling for spelling, _ in spellings.most_common(1)), "")
    return [] if name == name.lower() else [Topic(name, None, True, 1, title)]


def _coined(page: int, sentence: str) -> Iterator[Topic]:
    is_own = re.search(r"\b([Ww]e|[Oo]ur)\b", sentence)
    for match in (*_COINED.finditer(sentence), *(_CALLED.finditer(sentence) if is_own else ())):
        yield Topic(match[1], None, True, page, _around(sentence, match.end()))


def _around(sentence: str, end: int) -> str:
    start = max(end - EVIDENCE_LENGTH, 0)
    return sentence[:end] if not start else "… " + sentence[start:end].partition(" ")[2]
