"""Cut real words, joined or printed, into letters that can be set in a new order.

The shipped model says roughly where each letter is, and geometry picks the cut between two.
"""

from __future__ import annotations

import pickle
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from semink.handwriting.features import frame_places
from semink.handwriting.normalize import normalize, upright
from semink.handwriting.stroke_reader import read_strokes
from semink.ink.trace import Points, Trace
from training.unipen import Sample

SHORT_LETTERS = set("acemnorsuvwx")
ON_THE_BASELINE = SHORT_LETTERS | set("bdhiklt")
MOST_WORDS_A_WRITER = 70
LEAST_FIT_NATS = -4.0  # of the label to the ink; below it the letters' places are unsure
DOT_SPREADS = 1.6
LIFT_BONUS_SPREADS = 1.5
WIDTHS = {**dict.fromkeys("ijlt", 0.6), **dict.fromkeys("cefrs", 0.8), "m": 1.7, "w": 1.5}
LIGATURE_DIRECTION = np.array([0.85, -0.5])


@dataclass(frozen=True)
class Letter:
    """Upright, standing on y = 0, starting at x = 0, and measured in x-heights."""

    character: str
    body: list[Points]
    marks: list[Points]  # dots and bars, which may be written later
    lead: float = 0.15  # the gap between the letter before and this one
    joined_before: bool = False
    joined_after: bool = False


CutWord = list[Letter]


def cut_words(words: list[Sample], cache: Path) -> dict[str, list[CutWord]]:
    """Each writer's words that could be cut. It takes two minutes, so they are cached."""
    cached = cache / "letters.pickle"
    if not cached.exists():
        found: dict[str, list[CutWord]] = {}
        tried: Counter[str] = Counter()
        for place in np.random.default_rng(0).permutation(len(words)):
            word = words[place]
            is_usable = word.text.isalpha() and sum(c in SHORT_LETTERS for c in word.text) > 1
            if is_usable and tried[word.writer] < MOST_WORDS_A_WRITER:
                tried[word.writer] += 1
                if letters := cut(word):
                    found.setdefault(word.writer, []).append(letters)
        cached.write_bytes(pickle.dumps(found))
    kept: dict[str, list[CutWord]] = pickle.loads(cached.read_bytes())
    return kept


def cut(word: Sample) -> CutWord:
    """The word's letters, or none if they cannot be told apart."""
    line = normalize(word.trace)
    seen = read_strokes(line)
    if seen.score(word.text.lower()) < LEAST_FIT_NATS:
        return []
    places = frame_places(line, seen.frames_of(word.text.lower()))
    line = upright(line)
    centres = line.points[places, 0]
    owners = [_owner_of_mark(stroke, word.text, centres) for stroke in line.strokes()]
    in_body = np.repeat([owner is None for owner in owners], line.counts)
    if not in_body.any():
        return []
    body = line.reordered(np.flatnonzero([owner is None for owner in owners]))
    anchors = np.cumsum(in_body)[places] - 1
    for letter in np.flatnonzero(~in_body[places]):
        anchors[letter] = np.hypot(*(body.points - [centres[letter], 0]).T).argmin()
    if np.any(np.diff(anchors) < 3) or anchors[0] < 0:
        return []
    widths = [WIDTHS.get(character, 1.0) for character in word.text]
    cuts = [
        _best_cut(body, first, last, left / (left + right))
        for (first, last), (left, right) in zip(pairwise(anchors), pairwise(widths), strict=True)
    ]
    marks = [
        [stroke for stroke, owner in zip(line.strokes(), owners, strict=True) if owner == letter]
        for letter in range(len(word.text))
    ]
    return _measured(word.text, body, [0, *cuts, len(body.points)], marks)


def _owner_of_mark(stroke: Points, text: str, centres: np.ndarray) -> int | None:
    """The letter of which this stroke is the dot or the bar."""
    width, height = np.ptp(stroke, axis=0)
    x, y = stroke.mean(axis=0)
    length = np.hypot(*np.diff(stroke, axis=0).T).sum()
    if max(width, height) < DOT_SPREADS and y < -1.2:
        owners = [place for place, character in enumerate(text) if character in "ij"]
    elif width > 1.8 * height and length < 1.35 * width and y < 0.3:
        owners = [place for place, character in enumerate(text) if character in "tf"]
    else:
        return None
    nearest = min(owners, key=lambda place: abs(centres[place] - x), default=None)
    return nearest if nearest is not None and abs(centres[nearest] - x) < 3 else None


def _best_cut(body: Trace, first: int, last: int, share: float) -> int:
    """Where the second letter begins: at a pen lift or on a ligature, with little overlap."""
    x, y = body.points.T
    middle = np.abs(y) < 1.5  # loops above and below may reach over the neighbours
    places = np.arange(first + 1, last + 1)
    reach = np.maximum.accumulate(np.where(middle, x, -np.inf))[places - 1]
    retreat = np.minimum.accumulate(np.where(middle, x, np.inf)[::-1])[::-1][places]
    steps = body.points[places] - body.points[places - 1]
    heading = steps @ LIGATURE_DIRECTION / (np.hypot(*steps.T) + 1e-9)
    expected = x[first] + share * (x[last] - x[first])
    costs = np.maximum(reach - retreat, 0) + np.where(
        np.isin(places, body.starts),
        -LIFT_BONUS_SPREADS,
        1 - heading + 0.6 * np.abs(x[places] - expected) + 0.3 * np.abs(y[places] - 0.4),
    )
    return int(places[costs.argmin()])


def _measured(text: str, body: Trace, cuts: list[int], marks: list[list[Points]]) -> CutWord:
    pieces = [body.points[start:end] for start, end in pairwise(cuts)]
    heights = np.array([np.ptp(piece[:, 1]) for piece in pieces])
    short = heights[[character in SHORT_LETTERS for character in text]]
    x_height = np.median(short)
    if heights.min() <= 0.45 * x_height or short.max() > 2 * x_height:
        return []
    feet = [p[:, 1].max() for c, p in zip(text, pieces, strict=True) if c in ON_THE_BASELINE]
    lifts = {*body.starts.tolist(), len(body.points)}
    letters, right = [], None
    for place, (start, end) in enumerate(pairwise(cuts)):
        piece = pieces[place]
        origin = np.array([piece[:, 0].min(), np.median(feet)])
        breaks = sorted(lift - start for lift in lifts if start < lift < end)
        letters.append(
            Letter(
                text[place],
                np.split((piece - origin) / x_height, breaks),
                [(mark - origin) / x_height for mark in marks[place]],
                0.15 if right is None else (origin[0] - right) / x_height,
                start not in lifts,
                end not in lifts,
            )
        )
        right = piece[:, 0].max()
    return letters
