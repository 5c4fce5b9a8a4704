"""Marks that fall on the same words, or on neighbouring ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from semink.proofread.printed.marked_page import Request
from semink.proofread.printed.proof import TextEdit


def united(requests: list[Request]) -> Iterator[Request]:
    """Two arcs are one merge, and strikes that follow each other are one strike."""
    last = None
    for request in sorted(requests, key=lambda request: (request.words, not request.writing)):
        if last and (both := _as_replacement(last, request) or _as_replacement(request, last)):
            last = both
            continue
        if last and _continues(last, request):
            words = last.words[0], max(last.words[1], request.words[1])
            letters = last.letters if last.letters == request.letters else None
            fuller = request if request.action == "replace" else last
            boxes = last.boxes + request.boxes
            last = replace(fuller, words=words, letters=letters, boxes=boxes)
            continue
        if last:
            yield last
        last = request
    if last:
        yield last


def _as_replacement(strike: Request, added: Request) -> Request | None:
    """Words that are put in at a strike replace it, so that neither is made without the other."""
    is_plain = strike.action == "delete" and not (
        strike.exact or strike.is_copied or strike.letters
    )
    is_drawn = (
        added.action == "insert" and added.writing and not (added.is_copied or added.unmarked)
    )
    if not (is_plain and is_drawn and strike.words[0] - 1 <= added.words[0] <= strike.words[1]):
        return None
    boxes = strike.boxes + added.boxes
    return replace(added, action="replace", words=strike.words, letters=None, boxes=boxes)


def _continues(last: Request, request: Request) -> bool:
    actions = {last.action, request.action}
    if actions == {"merge"}:
        return last.words == request.words
    if actions not in ({"delete"}, {"delete", "replace"}) or last.exact or request.exact:
        return False
    if request.words[0] < last.words[1]:
        return True
    is_next = request.words[0] <= last.words[1] + 1 and not (last.letters or request.letters)
    if is_next and not (last.is_copied or request.is_copied):
        return True
    has_no_copy = not (last.is_copied and request.is_copied)
    return is_next and has_no_copy and request.boxes[0].x1 < last.boxes[0].x0


def without_clashes(edits: Sequence[TextEdit]) -> tuple[list[TextEdit], list[TextEdit]]:
    ordered = sorted(edits, key=lambda edit: (edit.start, edit.end))
    kept: list[TextEdit] = []
    clashing: list[TextEdit] = []
    reached = 0
    for edit in ordered:
        if edit.start == reached - 1 and not edit.replacement:  # both would take the same space
            edit = replace(edit, start=reached)
        if edit.start < reached:
            clashing += [kept.pop(), edit] if kept and kept[-1].end > edit.start else [edit]
        else:
            kept.append(edit)
        reached = max(reached, edit.end)
    return kept, clashing
