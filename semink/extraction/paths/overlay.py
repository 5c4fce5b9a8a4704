"""Finding the user's layer when the unmarked page is not at hand.

Most apps paint marks after the print, so they are the last things on the page, and among them
freehand shapes prevail. A figure may come last too; so the layer counts only if something in it
is unmistakably a reader's. Ink that is painted earlier must show itself by being handwriting.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, compress, islice, takewhile

from semink.extraction.paths.looks import (
    REPEATED_SHARE,
    Look,
    Repeats,
    classify_path,
    count_letters,
    has_even_width,
    is_round,
)
from semink.extraction.paths.printed_content import PAPER_SHARE, PrintedContent
from semink.extraction.paths.runs import is_seen, runs_before
from semink.extraction.paths.selections import selection_of
from semink.extraction.paths.shapes import Shape, shapes_backward
from semink.extraction.paths.typed import likely_typed
from semink.ink.box import Box
from semink.page.objects import Drawn, Paint

# What speaks for and against the layer reaching back to an object.
VOTES = {Look.FREEHAND: 1.0, Look.PLAIN: -0.1, Look.SOLID: -1.0}
REPEAT_VOTE = -0.5
TEXT_VOTE = -0.05  # notes are also typed
HOPELESS = -25.0  # this far below the best count, looking further back is in vain

FEWEST_LETTERS = 3
FEWEST_LETTERS_ON_FIGURES = 10
LETTER_SHARE = 0.15  # of freehand strokes
GLYPH_SHARE = 0.4  # of dark outlines that stand in printed lines, for all to be type
SAMPLED_SHAPES = 20
SAMPLED_TEXTS = 100
RECTANGLE_SEGMENTS = 5
MOST_SHAPES = 30_000
MOST_UNDERLAID = 300  # objects before the first text that may be highlights


@dataclass(frozen=True)
class Overlay:
    shapes: list[Shape]  # that the user drew, in painting order
    texts: list[Drawn]  # that they typed
    doubtful: bool = False  # something that looks like handwriting was taken for a figure


def find_overlay(objects: Sequence[Drawn], page: Box, dark_paper: bool = False) -> Overlay:
    if not any(drawn.is_path for drawn in objects):
        return Overlay([], [])
    side = min(page.width, page.height)
    start = _end_of_print(objects)
    everything = PrintedContent(objects[:start], page)
    layer = _last_layer(objects[start:], everything, side, dark_paper)
    shapes = [shape for shape, look in layer.items() if look != Look.SOLID]
    first = objects.index(shapes[0].objects[0]) if shapes else len(objects)
    doubtful = False
    if shapes and not _is_annotation_layer(layer, PrintedContent(objects[:first], page), side):
        shapes, doubtful = [], _letters_in(layer, side) >= FEWEST_LETTERS_ON_FIGURES
    runs = [
        _last_layer(run, everything, side, dark_paper)
        for run in runs_before(objects, first if shapes else start)
    ]
    earlier = _handwriting_in(runs, {shape.paint for shape in shapes}, side)
    taken = {shape.objects[0] for shape in earlier}
    bands = [s for s in _underlaid(objects, everything, side) if s.objects[0] not in taken]
    typed = likely_typed(objects[:start], objects[start:]) if bands or shapes else []
    shapes = [s for s in earlier + shapes if not _is_rule(s, page) and s.box.distance_to(page) == 0]
    shapes = _without_glyphs(shapes, everything)
    return Overlay(bands + shapes, typed, doubtful)


def _handwriting_in(
    runs: Sequence[dict[Shape, Look]], pens: set[Paint], side: float
) -> list[Shape]:
    """The shapes of runs that are plainly handwriting, and of shorter ones by the same pens."""
    plain = [_is_handwriting(run, side, FEWEST_LETTERS_ON_FIGURES) for run in runs]
    pens = pens | {shape.paint for run in compress(runs, plain) for shape in run}
    return [
        shape
        for run, is_plain in zip(runs, plain, strict=True)
        if is_plain
        or (any(s.paint in pens for s in run) and _is_handwriting(run, side, FEWEST_LETTERS))
        for shape, look in run.items()
        if look != Look.SOLID
    ]


def _is_handwriting(layer: dict[Shape, Look], side: float, fewest_letters: int) -> bool:
    freehand = [shape for shape, look in layer.items() if look == Look.FREEHAND]
    even = list(filter(has_even_width, freehand))
    strokes = sum(len(shape.lines) for shape in even)
    enough = max(fewest_letters, LETTER_SHARE * strokes)
    return 3 * len(even) >= 2 * len(freehand) and count_letters(even, side) >= enough


def _without_glyphs(shapes: list[Shape], content: PrintedContent) -> list[Shape]:
    """Some programs save the letters of formulas as outlines, after the rest of the print."""
    pens = {shape.paint for shape in shapes[-1:] if shape.filled}  # the last is surely a pen's
    dark = [shape for shape in shapes if shape.filled and not shape.paint.colourful]
    sample = dark[:: len(dark) // SAMPLED_SHAPES + 1]
    in_line = sum(map(content.is_set_in_line, sample))
    if in_line <= GLYPH_SHARE * len(sample) or any(shape.paint in pens for shape in sample):
        return shapes
    return [shape for shape in shapes if not shape.filled or shape.paint.colourful]


def _letters_in(layer: dict[Shape, Look], side: float) -> int:
    return count_letters([shape for shape, look in layer.items() if look == Look.FREEHAND], side)


def _end_of_print(objects: Sequence[Drawn]) -> int:
    """After the last text in the page's main font. Note apps add hidden text after their ink."""
    texts = [index for index, drawn in enumerate(objects) if drawn.is_text]
    sample = [objects[index] for index in texts[:: len(texts) // SAMPLED_TEXTS + 1]]
    if not all(map(is_seen, sample)):  # else they are too many to ask each
        texts = [index for index in texts if is_seen(objects[index])]
        sample = [objects[index] for index in texts[:: len(texts) // SAMPLED_TEXTS + 1]]
    if not texts:
        return 0
    widths: Counter[int | None] = Counter()
    for drawn in sample:
        widths[drawn.font] += round(max(drawn.box.width, drawn.box.height))
    main = widths.most_common(1)[0][0]
    return 1 + next(at for at in texts[::-1] if objects[at].font == main and is_seen(objects[at]))


def _last_layer(
    objects: Sequence[Drawn], content: PrintedContent, side: float, dark_paper: bool
) -> dict[Shape, Look]:
    """The last shapes, as far back as gives the highest count of votes."""
    items: list[Shape | Drawn] = []
    looks: dict[Shape, Look] = {}
    repeats = Repeats()

    def vote(item: Shape | Drawn) -> float:
        if isinstance(item, Drawn):
            return TEXT_VOTE * is_seen(item) if item.is_text else VOTES[Look.SOLID]
        if item.highlighter and looks[item] != Look.SOLID:
            drawn_freely = looks[item] == Look.FREEHAND
            return 1 if drawn_freely or content.is_band_on_text(item) else VOTES[Look.PLAIN]
        return REPEAT_VOTE if item in repeats else VOTES[looks[item]]

    count = best = 0.0
    for item in islice(shapes_backward(objects, dark_paper), MOST_SHAPES):
        items.append(item)
        if isinstance(item, Shape):
            looks[item] = classify_path(item, side)
            if looks[item] == Look.FREEHAND:
                repeats.add(item)
        count += vote(item)
        best = max(best, count)
        if count < best + HOPELESS:
            break
    counts = [0, *accumulate(_by_figure(items, list(map(vote, items))))]
    reach = counts.index(max(counts))
    layer = [item for item in items[:reach] if isinstance(item, Shape)]
    if layer:
        layer += _made_with_tools(items[reach:], layer, content)
    # The rarer letters of an outlined font stand alone, but share their paint with the others.
    freehand = Counter(shape.paint for shape, look in looks.items() if look == Look.FREEHAND)
    repeated = Counter(shape.paint for shape in looks if shape in repeats)
    fonts = {paint for paint in repeated if repeated[paint] > REPEATED_SHARE * freehand[paint]}
    return {
        shape: Look.PLAIN
        if shape.paint in fonts and looks[shape] == Look.FREEHAND
        else looks[shape]
        for shape in reversed(layer)
    }


def _by_figure(items: Sequence[Shape | Drawn], votes: list[float]) -> list[float]:
    """A form XObject that is mostly a program's work is a figure, with all that it holds."""
    forms = [(item.objects[0] if isinstance(item, Shape) else item).forms[-1:] for item in items]
    totals: dict[tuple[Drawn, ...], float] = {}
    for form, vote in zip(forms, votes, strict=True):
        totals[form] = totals.get(form, 0) + (VOTES[Look.SOLID] if vote == TEXT_VOTE else vote)
    return [
        min(vote, VOTES[Look.PLAIN]) if form and totals[form] < 0 else vote
        for form, vote in zip(forms, votes, strict=True)
    ]


def _made_with_tools(
    earlier: Sequence[Shape | Drawn], layer: Sequence[Shape], content: PrintedContent
) -> Iterator[Shape]:
    """The first marks may be straight lines and selections, which won no votes."""
    paints = {shape.paint for shape in layer if shape.paint.colourful or shape.filled}
    for item in earlier:
        if not isinstance(item, Shape):
            return
        same_pen = item.paint in paints and (item.paint.colourful or not _is_straight(item))
        if not same_pen and not (item.paint.colourful and selection_of(item, content)):
            return
        yield item


def _is_straight(shape: Shape) -> bool:
    """A rule or a rectangle. A pen's straight line has round ends, which take more segments."""
    return shape.segments <= RECTANGLE_SEGMENTS and not shape.is_triangle


def _is_rule(shape: Shape, page: Box) -> bool:
    """Of a footer that was stamped on later."""
    wide = shape.box.width > PAPER_SHARE * page.width
    return wide and _is_straight(shape) and not shape.paint.colourful


def _is_annotation_layer(layer: dict[Shape, Look], content: PrintedContent, side: float) -> bool:
    for shape, look in layer.items():
        coloured = look == Look.FREEHAND or (look == Look.PLAIN and shape.paint.colourful)
        if coloured and shape.highlighter and content.is_band_on_text(shape):
            return True
    freehand = [shape for shape, look in layer.items() if look == Look.FREEHAND]
    clear = [shape for shape in freehand if content.is_clear_of_figures(shape)]
    if not clear and sum(len(shape.contours) for shape in freehand) < FEWEST_LETTERS_ON_FIGURES:
        return False
    even = dict.fromkeys(filter(has_even_width, freehand))
    if 3 * len(even) < 2 * len(freehand):
        return False
    clear = [shape for shape in clear if shape in even]
    return (
        any(is_round(shape) and content.is_beside_text(shape) for shape in clear)
        or count_letters(clear, side) >= max(FEWEST_LETTERS, LETTER_SHARE * len(clear))
        or _is_handwriting(layer, side, FEWEST_LETTERS_ON_FIGURES)
    )


def _underlaid(objects: Sequence[Drawn], content: PrintedContent, side: float) -> list[Shape]:
    """Some apps slip their highlights under the print, to keep it black."""
    first = list(takewhile(lambda drawn: not drawn.is_text, objects[:MOST_UNDERLAID]))
    if len(first) in (len(objects), MOST_UNDERLAID):
        return []
    shapes = shapes_backward([drawn for drawn in first if drawn.is_path and drawn.blended])
    bands = [
        shape
        for shape in shapes
        if isinstance(shape, Shape) and shape.highlighter and content.is_band_on_text(shape)
    ]
    return bands[::-1] if any(classify_path(band, side) == Look.FREEHAND for band in bands) else []
