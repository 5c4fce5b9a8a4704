"""What `proofread` and `tidy` print and write in the same way."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from semink.cli import console
from semink.errors import UsageError

if TYPE_CHECKING:
    from semink.ink.box import Box
    from semink.proofread.edit import Edit, Unresolved
    from semink.proofread.printed.proof import Comment


def output_formats(
    outputs: Iterable[Path], formats: Collection[str], inputs: Sequence[Path | None]
) -> dict[Path, str]:
    """Each output's format, by its name. Checked before any work is done."""
    chosen = {}
    for path in outputs:
        chosen[path] = path.suffix.lower().lstrip(".")
        if chosen[path] not in formats:
            raise UsageError(f"{path}: the name must end in one of .{', .'.join(formats)}")
        if path.exists() and any(file and file.exists() and path.samefile(file) for file in inputs):
            raise UsageError(f"{path}: this is an input, and is not written over")
    return chosen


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
