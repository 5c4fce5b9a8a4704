"""The signs in a note's text that mean something: "#tag", "Todo", "?" and a star."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from semink.text.frequencies import language_of

LOOK_BACK = 100  # characters in which the start of a sentence is sought

_STARS = "\u2605\u2606\u2b50\u2729\u272f"
_ADDRESS = re.compile(
    r"\b(?:[a-z][a-z0-9+.-]{1,15}://|www\.|doi:)\S*[^\s.,;:!?)]|\b[\w.+-]{1,64}@[\w.-]+\w"
)
# A tag holds a letter, so "#1" is none; and it starts a word, so "C#" is none.
_TAG = re.compile(r"(?<![\w&#/])#(?=[\w/-]*[^\W\d_])(\w+(?:[-/]\w+)*)")
_OUTER_STARS = re.compile(r"^\*+(?!.*\*\B(?<=\S\*))|(?<=[\s.!?])\*+$|^\*+$", re.DOTALL)
_BULLET = re.compile(r"^\* ", re.MULTILINE)
_SENTENCE_START = re.compile(r"(?:^|[.!?;\n])[^\w]*$")
_LEADING_SIGNS = " \t\n:;,.-\u2013\u2014>!)]"


@dataclass(frozen=True)
class Cues:
    prose: str  # the text, with addresses and doubtful words blanked
    bare: str  # without tags and stars too: a label, if it is one
    tags: tuple[str, ...] = ()
    tasks: tuple[str, ...] = ()  # what is to be done; empty for a "Todo" on its own
    is_question: bool = False
    is_starred: bool = False


def cues_of(text: str, task_words: Sequence[str], doubtful: Collection[str] = ()) -> Cues:
    """The `doubtful` words of the text mean nothing, though a task's text keeps them."""
    text = unicodedata.normalize("NFC", text).strip()
    prose = re.sub(r"\S+", partial(_blanked_if_among, doubtful), _without_addresses(text))
    is_list = len(_BULLET.findall(prose)) > 1
    return Cues(
        prose=prose,
        bare=_TAG.sub("", prose).strip(f" \t\n*{_STARS}"),
        tags=tuple(dict.fromkeys(_TAG.findall(prose))),
        tasks=_tasks(text, prose, task_words),
        is_question="?" in prose or "\uff1f" in prose,
        is_starred=any(star in prose for star in _STARS)
        or bool(not is_list and _OUTER_STARS.search(prose)),
    )


def tags_of(text: str) -> tuple[str, ...]:
    prose = _without_addresses(unicodedata.normalize("NFC", text))
    return tuple(dict.fromkeys(_TAG.findall(prose)))


def _blanked_if_among(words: Collection[str], word: re.Match[str]) -> str:
    return re.sub(r"\w", "|", word[0]) if word[0] in words else word[0]


def _without_addresses(text: str) -> str:
    return _ADDRESS.sub(lambda address: "|" * len(address[0]), text)


def _tasks(text: str, prose: str, words: Sequence[str]) -> tuple[str, ...]:
    spellings = "|".join(r"[\s-]+".join(map(re.escape, word.split())) for word in words)
    found = re.finditer(rf"(?<![\w#])(?:{spellings})(?!\w)", prose, re.IGNORECASE)
    starts = [match for match in found if _starts_a_task(match)]
    return tuple(
        " ".join(text[start.end() : after and after.start()].split()).lstrip(_LEADING_SIGNS)
        for start, after in pairwise([*starts, None])
        if start
    )


def _starts_a_task(match: re.Match[str]) -> bool:
    """Neither "my todo list" nor "To do this, we need" starts one."""
    word, text = match[0], match.string
    before = text[max(match.start() - LOOK_BACK, 0) : match.start()]
    opens = bool(_SENTENCE_START.search(_TAG.sub("", before)))
    rest = re.sub("(?i)todo", "", text)
    if word.lower() == "todo" and language_of(rest) in ("es", "pt"):  # where it means "all"
        return word.isupper() or text.startswith(":", match.end())
    if len(word.split()) == 1:
        return opens or not word.islower() or text.startswith(":", match.end())
    return opens and (word.istitle() or not re.match(r" +\w", text[match.end() :]))
