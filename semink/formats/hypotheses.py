"""Another recogniser's hypotheses, as JSON Lines."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path

from semink.errors import InputError
from semink.formats.jsonlines import read_rows

RANK_STEP_NATS = 1.0  # between hypotheses that come without scores
LEAST_CHANCE = 1e-6  # for a score of zero
EXPECTED = 'expected {"id": ..., "hypotheses": [{"text": ..., "score": ...}, ...]}'


@dataclass(frozen=True)
class Candidates:
    id: object
    about: str | None
    log_chances: dict[str, float]  # up to a constant


def read_hypotheses(path: Path) -> list[Candidates]:
    """A row holds a list of hypotheses, or is one itself; rows with one `id` belong together."""
    groups: dict[str, tuple[object, str | None, list[tuple[str, float | None]]]] = {}
    for row in read_rows(path):
        fields = row.fields
        listed = fields.get("hypotheses")
        if listed is None:
            others = fields.get("alternatives", [])
            listed = [fields] * ("text" in fields) + others if isinstance(others, list) else None
        about = fields.get("about")
        try:
            if not isinstance(listed, list) or not listed or not isinstance(about, str | None):
                raise ValueError(EXPECTED)
            scored = [_scored(entry) for entry in listed]
        except (ValueError, OverflowError) as error:
            raise InputError(path, str(error), row.line) from error
        name = fields.get("id", str(row.line))
        groups.setdefault(repr(name), (name, about, []))[2].extend(scored)
    if not groups:
        raise InputError(path, f"no hypotheses: {EXPECTED}")
    return [Candidates(name, about, _log_chances(found)) for name, about, found in groups.values()]


def _scored(entry: object) -> tuple[str, float | None]:
    match entry:
        case str(text):
            return text, None
        case {"text": str(text), "score": int() | float() as score} | [
            str(text),
            int() | float() as score,
        ] if math.isfinite(score):
            return text, float(score)
        case {"text": str(text), **rest} if rest.get("score") is None:
            return text, None
    raise ValueError(f"a hypothesis needs a text and a finite number as its score; {EXPECTED}")


def _log_chances(scored: list[tuple[str, float | None]]) -> dict[str, float]:
    """Scores are logarithms if any is negative, and else chances, on any scale."""
    scores = [score for _, score in scored if score is not None]
    if len(scores) < len(scored):
        scores = [-RANK_STEP_NATS * rank for rank in range(len(scored))]
    elif min(scores) >= 0:
        top = max(scores) or 1
        scores = [math.log(max(score / top, LEAST_CHANCE)) for score in scores]
    best: dict[str, float] = {}
    for (text, _), score in zip(scored, scores, strict=True):
        best[text] = max(score, best.get(text, score))
    return best
