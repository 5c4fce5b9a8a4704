"""From a request to an edit: read its handwriting, and work out the words before and after."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from semink.analysis.corrections.actions import Action
from semink.analysis.notes import Reader
from semink.handwriting.reading import Reading
from semink.proofread.printed import spelling
from semink.proofread.printed.comments import is_remark
from semink.proofread.printed.context import fit
from semink.proofread.printed.doubts import doubt_about
from semink.proofread.printed.marked_page import MarkedPage, Request
from semink.proofread.printed.proof import INDENT, TextEdit
from semink.proofread.printed.running_text import PARAGRAPH_BREAK, Range

LEAST_LEGIBILITY = 0.25
RIVAL_SHARE = 0.5  # of the doubt that is left, for each further reading
ENDINGS = ("s", "d", "e")
LOOKALIKES = {"5": "s", "$": "s", "S": "s", "@": "e"}
PASSAGE_CHARACTERS = 200  # to either side of the edit
SUGGESTION_USES = 3  # a likely correction counts as this many uses in the passage
PATCH_READINGS = 3
CENTRED_LETTERS = 0.75  # a mark this near a word's middle means the word
CLINGING = ",.;:!?)]'\u2019"  # text that starts with one of these takes no space before it


class DoubtError(Exception):
    """The mark does not say enough for an edit."""


@dataclass(frozen=True)
class Remark:
    """Writing that stands where new text might, but speaks to the author."""

    text: str


@dataclass(frozen=True)
class _Change:
    action: Action
    span: Range
    new: str


def edit_for(request: Request, marked: MarkedPage, page: int, reader: Reader) -> TextEdit | Remark:
    running_text = marked.text
    texts, confidence = _new_text(request, marked, reader)
    if request.writing and is_remark(texts[0]) and (request.may_be_comment or "?" in texts[0]):
        return Remark(texts[0])
    change = (
        _ending(request, marked, texts) if request.is_ending else _change(request, marked, texts)
    )
    start, end = change.span
    old = running_text.text[start:end]
    if old == change.new and change.action != "indent":
        raise DoubtError("the new text reads the same as the old")
    (first, last), replacement = _spaced(running_text.text, change)
    return TextEdit(
        page=page,
        action=change.action,
        old=" ".join(old.split()),
        new=change.new,
        boxes=(*running_text.boxes(start, end), *request.boxes) if old else request.boxes,
        after=running_text.word_before(start),
        start=first,
        end=last,
        replacement=replacement,
        confidence=confidence,
        doubt=doubt_about(request, running_text.text, change.span, change.new, confidence),
    )


def reworded(edit: TextEdit, new: str, text: str) -> TextEdit:
    """The edit with other new words. `text` is its page's."""
    start = edit.start + max(text[edit.start : edit.end].find(edit.old[:1]), 0)
    end = start + len(text[start : edit.end].rstrip())
    action: Action = "insert" if not edit.old else "replace" if new else "delete"
    (first, last), replacement = _spaced(text, _Change(action, (start, end), new))
    return replace(edit, action=action, new=new, start=first, end=last, replacement=replacement)


def _ending(request: Request, marked: MarkedPage, texts: list[str]) -> _Change:
    """One letter, which is added to the word or written over its last."""
    assert request.letters
    left, right = marked.text.whole_words(*request.words)
    word, is_over = marked.text.text[left:right], request.letters[0] < right
    letters = [text for text in texts[:2] if text in ENDINGS]
    for letter in letters if len(word) > 1 and word.isalpha() else ():
        for stem in (word[:-1], word) if is_over else (word, word[:-1]):
            is_plural = letter == "s" and stem == word and word.isupper()
            if stem + letter != word and (is_plural or spelling.is_known(stem + letter)):
                return _Change(
                    "insert" if stem == word else "replace", (left, right), stem + letter
                )
    raise DoubtError("a letter or a sign at this word's end cannot be read")


def _new_text(
    request: Request, marked: MarkedPage, reader: Reader
) -> tuple[list[str], float | None]:
    """The readings, best first."""
    if not request.writing:
        if request.action == "insert" and not request.typed:
            raise DoubtError("a mark between words, with no text to insert")
        return [request.typed], None
    text = marked.text.text
    start, end = (
        marked.text.whole_words(*request.words) if request.action == "replace" else request.words
    )
    # The old words are left out: they are the one thing that the new text is not.
    before, after = text[:start], text[end:]
    meant = ". ".join(spelling.likely_meant(text[start:end]) * SUGGESTION_USES)
    reading = reader.read(
        [[marked.strokes[stroke].points for stroke in line] for line in request.writing],
        passage=f"{before[-PASSAGE_CHARACTERS:]} {after[:PASSAGE_CHARACTERS]}. {meant}",
        page=f"{before} {after}",
    )
    if request.letters and not request.is_copied and (letters := _letters_in(reading)):
        return letters, reading.confidence
    if not reading.text:
        raise DoubtError("its new text cannot be read")
    if reading.legibility < LEAST_LEGIBILITY:
        return [reading.text], 0.0  # so that it is offered, and never made unasked
    if not (request.is_copied or request.is_ending or request.letters):
        reading = _in_context(reading, before, after)
    best = spelling.new_wording(reading, text[start:end])
    if (joined := best.replace(" ", "")) != joined.lower() and joined in text and best not in text:
        best = joined  # a name in camel case, such as "CodeExpr"
    return [best, *reading.alternatives[: PATCH_READINGS - 1]], reading.confidence


def _letters_in(reading: Reading) -> list[str]:
    """A lone letter has no word to tell it from the signs and digits that it resembles."""
    texts = [text.rstrip(".") for text in (reading.text, *reading.alternatives[:PATCH_READINGS])]
    if len(texts[0]) != 1 or texts[0].islower():
        return []
    letters = (LOOKALIKES.get(text, text) for text in texts)
    return [*dict.fromkeys(letter for letter in letters if letter.isalpha())]


def _in_context(reading: Reading, before: str, after: str) -> Reading:
    """The readings in the order of their chances in this sentence."""
    texts, rest = [reading.text, *reading.alternatives], 1 - reading.confidence
    chances = [reading.confidence, *(rest * RIVAL_SHARE**rank for rank in range(2, len(texts) + 1))]
    weights = [c * math.exp(fit(before, t, after)) for t, c in zip(texts, chances, strict=True)]
    total = sum(weights) + 1 - sum(chances)
    ranked = sorted(zip(texts, weights, strict=True), key=lambda pair: -pair[1])
    (best, weight), others = ranked[0], tuple(text for text, _ in ranked[1:])
    return replace(reading, text=best, confidence=weight / total, alternatives=others)


def _change(request: Request, marked: MarkedPage, texts: list[str]) -> _Change:
    running_text, text, (start, end) = (
        marked.text,
        marked.text.text,
        request.words,
    )
    match request.action:
        case "replace" | "delete":
            return _replacement(request, marked, texts)
        case "insert":
            return _insertion(request, marked, texts)
        case "swap" | "broken_swap" | "move":
            first, last = request.words, request.other
            if first[1] < last[0]:
                first, last = running_text.whole_words(*first), running_text.whole_words(*last)
            new = text[slice(*last)] + text[first[1] : last[0]] + text[slice(*first)]
            return _spliced(request.action, marked, (first[0], last[1]), new)
        case "merge":
            return _spliced("merge", marked, (start, end), "")
        case "separate":
            options = [
                _spliced("separate", marked, at, " ") for at in (request.words, request.other)
            ]
            nearest, second = (spelling.commonness(option.new) for option in options)
            return options[second > nearest + spelling.MISSED_LETTER_ZIPF / 2]
        case _:
            return _Change("indent", (start, start), "")


def _spliced(action: Action, marked: MarkedPage, part: Range, new: str) -> _Change:
    """The change of a few characters, told in whole words."""
    text, (left, right) = marked.text.text, marked.text.whole_words(*part)
    left, right = min(left, part[0]), max(right, part[1])
    return _Change(action, (left, right), text[left : part[0]] + new + text[part[1] : right])


def _replacement(request: Request, marked: MarkedPage, texts: list[str]) -> _Change:
    action, new = request.action, texts[0]
    if request.letters and request.exact:
        return _spliced(action, marked, request.letters, new)
    left, right = marked.text.whole_words(*request.words)
    word = marked.text.text[left:right]
    if request.letters and request.letters[0] >= right:  # on the punctuation alone
        return _spliced(action, marked, request.letters, new)
    if request.letters and not spelling.is_respelling(new, word):
        start, end = max(request.letters[0] - left, 0), min(request.letters[1], right) - left
        is_centred = abs(start + end - len(word)) / 2 <= CENTRED_LETTERS
        if not (is_centred and spelling.is_known(word) and len(new) != 1):
            if result := spelling.patched(word, start, end, texts):
                return _Change(action, (left, right), result)
            if len(new) == 1 == end - start:
                return _spliced(action, marked, (left + start, left + end), new)
    if new[-1:] and new[-1] == marked.text.text[right : right + 1]:
        new = new[:-1]  # the writer has repeated the punctuation
    return _Change(action, (left, right), new)


def _insertion(request: Request, marked: MarkedPage, texts: list[str]) -> _Change:
    running_text, at, new = marked.text, request.words[0], texts[0]
    left, right = running_text.whole_words(at, at)
    is_inside = left < at < right
    if request.letters:
        inside = request.letters[0]
        start, end = running_text.whole_words(inside, inside)
        word = running_text.text[start:end]
        is_meant = is_inside or not (spelling.is_known(word) and spelling.is_known(new))
        result = spelling.patched(word, inside - start, inside - start, texts)
        if result and is_meant:
            return _Change("insert", (start, end), result)
        if is_inside and len(new) > 1 and spelling.is_known(new) and spelling.is_known(word):
            is_inside, at = (
                False,
                min(running_text.widened(at, at), key=lambda edge: abs(edge - at)),
            )
    if is_inside:
        return _spliced("insert", marked, (at, at), new)
    if at == right and len(new) < 3 and not spelling.is_known(new) and new.isalpha():
        return _spliced("insert", marked, (at, at), new)  # an ending, such as a plural's
    return _Change("insert", (at, at), new)


def _spaced(text: str, change: _Change) -> tuple[Range, str]:
    """The range and its replacement, with a space added or taken where words come or go."""
    (start, end), new = change.span, change.new
    before, after = text[start - 1 : start] if start else "\n", text[end : end + 1] or "\n"
    if change.action == "indent":
        return (
            ((start - 1, end), PARAGRAPH_BREAK + INDENT)
            if before == " "
            else ((start, end), INDENT)
        )
    if not new:
        if before == " " and (after.isspace() or after in CLINGING):
            return (start - 1, end), ""
        return (start, end + (after == " ")), ""
    if start == end:
        if before.isspace() or (after.isalnum() and not before.isalnum()):
            return (start, end), new + " "
        return (start, end), new if new[0] in CLINGING else " " + new
    return (start, end), new
