"""What `proofread` and `tidy` print in the same way."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from semink.cli import console

if TYPE_CHECKING:
    from semink.ink.box import Box
    from semink.proofread.edit import Edit, Unresolved
    from semink.proofread.printed.proof import Comment


def edit_json(edit: Edit) -> dict[str, object]:
    fields = {"page": edit.page, "action": edit.action, "old": edit.old, "new": edit.new}
    return {**fields, "box": _rounded(edit.boxes[0])}


def comment_json(comment: Comment) -> dict[str, object]:
    fields = {"page": comment.page, "text": comment.text, "passage": comment.passage}
    return {**fields, "box": _rounded(comment.box)}


def unresolved_json(marks: Iterable[Unresolved]) -> list[object]:
    return [{**vars(mark), "box": _rounded(mark.box)} for mark in marks]


def warn_of(marks: Iterable[Unresolved]) -> None:
    for mark in marks:
        place = f'at "{mark.near}"' if mark.near else f"at {mark.box.x0:.0f}, {mark.box.y0:.0f}"
        console.warn(f"page {mark.page}, {place}: not applied: {mark.reason}")


def _rounded(box: Box) -> list[float]:
    return [round(edge, 2) for edge in box]
