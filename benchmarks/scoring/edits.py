"""Scores for proofreading. Changes of case or punctuation alone do not count."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from benchmarks.scoring.measures import Record, recall, words_in


class EditScores(NamedTuple):
    missed: list[Record]  # labelled edits that were not made whole
    wrong: list[Record]  # edits that would spoil the text
    given: int


def score_edits(
    labels: Sequence[Record], edits: Sequence[Record], pages: Collection[int]
) -> EditScores:
    """Words taken out and put in are compared by place, so neighbouring edits may be joined."""
    given = [e for e in edits if e["page"] in pages and words_in(e["old"]) != words_in(e["new"])]
    missed = [label for label in labels if not _is_done_by(label, given)]
    made = [label for label in labels if label not in missed]
    return EditScores(missed, [edit for edit in given if not _is_done_by(edit, made)], len(given))


def _is_done_by(edit: Record, others: Sequence[Record]) -> bool:
    near = [o for o in others if o["page"] == edit["page"] and _place(o) & _place(edit)]
    shares = (recall(words_in(edit[k]), words_in(*(o[k] for o in near))) for k in ("old", "new"))
    return all(share.part == share.whole for share in shares)


def _place(edit: Record) -> set[str]:
    return set(words_in(edit["after"])[-1:] + words_in(edit["old"]))
