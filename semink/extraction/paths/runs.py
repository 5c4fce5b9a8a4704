"""Runs of paths amid the print that are worth a look. The tests here read no path's points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from semink.page.objects import Drawn

FEWEST_SEGMENTS = 100  # in all; a written word has more
FEWEST_BODY_TEXTS = 20  # objects; a page with fewer is a notebook, and has no figures
FEWEST_CURVE_SEGMENTS = 6
SAMPLED_PATHS = 200
LEAST_DISTINCT = 0.8  # share of paths that are like no other; letters of a font repeat


def runs_before(objects: Sequence[Drawn], end: int) -> Iterator[list[Drawn]]:
    """The stretches between printed texts, up to `end`, that may be handwriting."""
    if sum(drawn.segments for drawn in objects[:end] if drawn.is_path) < FEWEST_SEGMENTS:
        return
    is_print = [drawn.is_text and is_seen(drawn) for drawn in objects[:end]]
    has_body = sum(is_print) >= FEWEST_BODY_TEXTS
    for is_text, places in groupby(range(end), key=is_print.__getitem__):
        indices = list(places)
        run = [] if is_text else [objects[index] for index in indices]
        # Amid running text, a form is a figure that the author put there.
        is_figure = has_body and indices[0] > 0 and bool(run and run[-1].forms)
        paths = [drawn for drawn in run if drawn.is_path]
        if not is_figure and sum(p.segments for p in paths) >= FEWEST_SEGMENTS and _vary(paths):
            yield run


def is_seen(text: Drawn) -> bool:
    return text.is_seen_text and not text.is_clear


def _vary(paths: Sequence[Drawn]) -> bool:
    sample = paths[-SAMPLED_PATHS:]
    curves = [drawn for drawn in sample if drawn.segments >= FEWEST_CURVE_SEGMENTS] or sample
    forms = {(d.segments, round(d.box.width, 2), round(d.box.height, 2)) for d in curves}
    return len(forms) >= LEAST_DISTINCT * len(curves)
