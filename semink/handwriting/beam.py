"""CTC prefix beam search, with the language inside the search.

numba's cache watches only the file that holds a function, and these functions take in those of
`language` and the constants of `symbols`. After a change there, remove __pycache__.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from semink.compiled import compiled
from semink.handwriting.language import IMPOSSIBLE, STATE, Language, States, advance, begin
from semink.handwriting.symbols import BLANK, SPACE, Symbols, text_of

BEAM_WIDTH = 64
BEAM_DEPTH_NATS = 15.0  # prefixes this far behind the best are dropped
LEAST_TRIED_CHANCE = 2e-5
MOST_PREFIXES_PER_FRAME = 400  # on average; it bounds the memory that noise can take

_PREFIX = np.dtype(
    [
        ("parent", np.int32),
        ("child", np.int32),  # its first child, or 0
        ("sibling", np.int32),
        ("frame", np.int32),  # the last frame that reached it
        ("open", np.float64),  # chance of the paths so far that end in its last symbol
        ("closed", np.float64),  # and of those that end in a blank
    ]
)


class Hypothesis(NamedTuple):
    text: str  # in the decoder's alphabet
    score: float  # nats, of ink and language together


def search(chances: NDArray[np.float64], language: Language) -> list[Hypothesis]:
    """The likeliest texts, best first, for `chances` of shape (frames, symbols)."""
    capacity = (len(chances) + 10) * MOST_PREFIXES_PER_FRAME
    prefixes, states = np.empty(capacity, dtype=_PREFIX), np.empty(capacity + 1, dtype=STATE)
    beam, scores = np.zeros(BEAM_WIDTH, dtype=np.int64), np.zeros(BEAM_WIDTH)
    reached = np.zeros(BEAM_WIDTH * chances.shape[1], dtype=np.int64)
    endings = np.zeros((2, BEAM_WIDTH))
    count = _search(chances, language, prefixes, states, reached, endings, beam, scores)
    buffer = np.empty(len(chances), dtype=np.uint8)
    best: dict[str, float] = {}
    for prefix, score in zip(beam[:count].tolist(), scores.tolist(), strict=False):
        text = text_of(buffer[_spell(prefixes, states, prefix, buffer) :])
        if score < IMPOSSIBLE / 2:  # a closed vocabulary, and the ink ended within a word
            text = text.rpartition(" ")[0]
        text = " ".join(text.split())
        best[text] = max(best.get(text, -math.inf), score)
    return sorted(map(Hypothesis._make, best.items()), key=lambda found: -found.score)


@compiled
def _spell(prefixes: NDArray[np.void], states: States, prefix: int, buffer: Symbols) -> int:
    start = len(buffer)
    while prefix:
        start -= 1
        buffer[start] = states[prefix]["last"]
        prefix = prefixes[prefix]["parent"]
    return start


@compiled
def _search(
    chances: NDArray[np.float64],
    language: Language,
    prefixes: NDArray[np.void],
    states: States,
    reached: NDArray[np.int64],
    endings: NDArray[np.float64],
    beam: NDArray[np.int64],
    scores: NDArray[np.float64],
) -> int:
    """Fills `beam` and `scores`, and returns how many of them hold a result."""
    begin(states, 0)
    prefixes[0]["child"], prefixes[0]["frame"] = 0, -1
    used, width, scale = 1, 1, 0.0
    opened, closed = endings[0], endings[1]  # `open` and `closed` of the beam, a frame ago
    closed[0] = 1.0
    for frame in range(len(chances)):
        row, count = chances[frame], 0
        for rank in range(width):
            prefix = prefixes[beam[rank]]
            prefix["frame"] = frame
            prefix["closed"] = (opened[rank] + closed[rank]) * row[BLANK]
            prefix["open"] = opened[rank] * row[states[beam[rank]]["last"]]
            reached[count] = beam[rank]
            count += 1
        for symbol in range(1, len(row)):
            if row[symbol] < LEAST_TRIED_CHANCE:
                continue
            # The beam is sorted, so the weakest prefixes try the likeliest symbols only.
            least = scores[0] - BEAM_DEPTH_NATS - math.log(row[symbol])
            for rank in range(width):
                if scores[rank] < least or used == len(prefixes):
                    break
                parent = beam[rank]
                child = _child_of(language, prefixes, states, parent, symbol, used)
                used += child == used
                if prefixes[child]["frame"] != frame:
                    prefixes[child]["frame"] = frame
                    prefixes[child]["open"] = prefixes[child]["closed"] = 0.0
                    reached[count] = child
                    count += 1
                repeats = symbol == states[parent]["last"]
                arriving = closed[rank] + (0.0 if repeats else opened[rank])
                prefixes[child]["open"] += arriving * row[symbol]
        width = _keep_best(prefixes, states, reached[:count], beam, scores)
        top = prefixes[beam[0]]["open"] + prefixes[beam[0]]["closed"]
        scale += math.log(top)  # chances are kept near 1, so that long lines do not underflow
        for rank in range(width):
            opened[rank] = prefixes[beam[rank]]["open"] / top
            closed[rank] = prefixes[beam[rank]]["closed"] / top
    for rank in range(width):
        advance(language, states, beam[rank], np.int64(SPACE), len(prefixes))
        ink = scale + math.log(opened[rank] + closed[rank])
        scores[rank] = ink + states[len(prefixes)]["score"]
    return width


@compiled
def _child_of(
    language: Language,
    prefixes: NDArray[np.void],
    states: States,
    parent: int,
    symbol: int,
    free: int,
) -> int:
    """The prefix that is one symbol longer than `parent`; made at `free` if it is new."""
    child = int(prefixes[parent]["child"])
    while child and states[child]["last"] != symbol:
        child = prefixes[child]["sibling"]
    if child:
        return child
    new = prefixes[free]
    new["parent"], new["child"], new["frame"] = parent, 0, -1
    new["sibling"] = prefixes[parent]["child"]
    prefixes[parent]["child"] = free
    advance(language, states, parent, symbol, free)
    return free


@compiled
def _keep_best(
    prefixes: NDArray[np.void],
    states: States,
    reached: NDArray[np.int64],
    beam: NDArray[np.int64],
    scores: NDArray[np.float64],
) -> int:
    """Sorts the best of `reached` into `beam`, by insertion: they arrive nearly in order."""
    width = 0
    for prefix in reached:
        chance = prefixes[prefix]["open"] + prefixes[prefix]["closed"]
        score = math.log(chance) + states[prefix]["score"] if chance > 0 else -math.inf
        if width and score < (scores[-1] if width == len(beam) else scores[0] - BEAM_DEPTH_NATS):
            continue
        width = min(width + 1, len(beam))
        place = width - 1
        while place and scores[place - 1] < score:
            beam[place], scores[place] = beam[place - 1], scores[place - 1]
            place -= 1
        beam[place], scores[place] = prefix, score
    while scores[width - 1] < scores[0] - BEAM_DEPTH_NATS:
        width -= 1
    return width
