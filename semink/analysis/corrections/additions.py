"""Writing between the rows, and the caret or deletion that it belongs to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from semink.analysis.corrections.detector import Correction, Doubt, Figure, MarkDetector
from semink.ink.box import Box
from semink.ink.curves import evenly, length_of
from semink.ink.forms import as_caret, is_line
from semink.ink.neighbours import connected, neighbours

# In x-heights.
CARET_SIZES = (0.3, 4.5)
CARET_TIP_REACH = 1.7  # from the axis
LATE_REACH = 0.8  # more, for a caret that was added later
TALL_CARET = 2.0  # reaches through its row, where a smaller one points at it
CARET_OVERHANG = 0.25  # of its legs beyond the small letters
PLAIN_OVERHANG = 0.6  # with this much, a caret without text is worth reporting
LETTER_GAP = 1.5  # between the strokes of one addition
LINE_OFFSET = 0.15  # and their gap in height
SMALLEST_LETTER = 0.2
DOT_REACH = 0.8
LEAST_HEIGHT = 0.4  # of an addition
WORD_INK = 1.4  # with less, it may be an apostrophe or the bar of a capital
AXIS_DISTANCES = (0.9, 5.8)  # from the row to the middle of an addition
SIDEWAYS_REACH = 1.5

# Costs, in x-heights of distance.
BELOW_COST = 0.8  # additions usually stand above their row
APART_COST = 1.0  # for writing that was not made straight after, or before, the mark
UNSURE_COST = 1.0

THROUGH_SHARE = 0.8  # of the small letters' height; a tip that goes as deep is that of a V
WRITING_DENSITY = 2.0  # length of ink for each unit of width

Strokes = tuple[int, ...]


def find_additions(
    detector: MarkDetector, deletions: Sequence[Correction]
) -> tuple[list[Correction], list[Doubt]]:
    """The insertions, and the deletions again: each that has text above it as a replacement."""
    claims = [*deletions, *filter(None, (_as_insertion(detector, f) for f in detector.figures()))]
    rivals = {stroke for claim in claims if claim.sure for stroke in claim.marks}
    bids = [
        (_cost(detector, claim, run), claim, run)
        for claim in claims
        for run in _runs(detector, claim, rivals.union(claim.marks))
        if _may_belong(detector, claim, run)
    ]
    found: list[Correction] = []
    used: set[int] = set()
    for _, claim, run in sorted(bids, key=lambda bid: bid[0]):
        if used.isdisjoint(claim.marks + run):
            used.update(claim.marks + run)
            action = "replace" if claim.action == "delete" else claim.action
            found.append(replace(claim, action=action, added=run, sure=True))
    doubts = []
    for claim in claims:
        if claim.sure and used.isdisjoint(claim.marks):
            used.update(claim.marks)
            if claim.action == "delete":
                found.append(claim)
            else:
                doubts.append(Doubt(claim.marks, "a caret with no text by it"))
    detector.taken.update(used)
    return found, doubts


def _as_insertion(detector: MarkDetector, figure: Figure) -> Correction | None:
    """A caret points at its row from outside, where a letter v stands in it."""
    box = figure.box
    is_sized = min(box.width, box.height) > CARET_SIZES[0] and box.height < CARET_SIZES[1]
    caret = as_caret(figure.curve) if is_sized else None
    if not caret:
        return None
    ahead = box.height / 2 * (box.height < TALL_CARET) * (-1 if caret.upward else 1)
    profile = detector.profile(figure.strokes, caret.x, caret.y + ahead)
    if profile.row.distance_to(caret.x, caret.y) > CARET_TIP_REACH + LATE_REACH * figure.late:
        return None
    top, bottom = profile.band(caret.x, caret.x)
    overhang = box.y1 - bottom if caret.upward else top - box.y0
    is_through = box.height - overhang > THROUGH_SHARE * (bottom - top)
    if not figure.late and (overhang < CARET_OVERHANG or is_through):
        return None
    is_plain = figure.late and caret.upward and overhang > PLAIN_OVERHANG and not is_through
    return Correction(
        "insert",
        figure.strokes,
        profile.row,
        (caret.x, caret.x),
        joins=caret.joins,
        late=figure.late,
        sure=is_plain,
    )


def _runs(detector: MarkDetector, claim: Correction, without: set[int]) -> list[Strokes]:
    """The runs of loose writing about the claim's row, each with its dots and bars."""
    ink, row = detector.ink, claim.row
    letters: list[int] = []
    specks: list[int] = []
    for stroke in sorted(detector.layout.loose - detector.taken - without):
        box = ink.boxes[stroke]
        x, y = box.centre
        if abs(y - row.axis(x)) < AXIS_DISTANCES[1] + 1:
            is_letter = box.height > SMALLEST_LETTER and _is_with(detector, stroke, claim)
            (letters if is_letter else specks).append(stroke)
    boxes = [ink.boxes[stroke] for stroke in letters]
    links = [
        (one, other)
        for one, near in enumerate(neighbours(boxes, boxes, LETTER_GAP))
        for other in near
        if boxes[one].y_overlap(boxes[other]) > -LINE_OFFSET
    ]
    runs = []
    for run in connected(letters, links):
        box = ink.box(run)
        reach = Box(box.x0 - DOT_REACH, box.y0 - DOT_REACH, box.x1 + DOT_REACH, box.y1)
        dots = [s for s in specks if reach.contains(*ink.boxes[s].centre)]
        runs.append(tuple(sorted(run + [s for s in dots if _is_with(detector, s, claim)])))
    return runs


def _is_with(detector: MarkDetector, stroke: int, claim: Correction) -> bool:
    """Not if it was made between two letters of a row, like that row's own dots and bars."""
    layout, count = detector.layout, len(detector.ink.paths)
    if not layout.late or not 0 < stroke < count - 1 or stroke + 1 in claim.marks:
        return True
    odd = layout.loose | layout.late | set(claim.marks)
    return stroke - 1 in odd or stroke + 1 in odd


def _is_next(claim: Correction, run: Strokes) -> bool:
    return claim.marks[-1] + 1 == run[0] or run[-1] + 1 == claim.marks[0]


def _sideways(claim: Correction, box: Box) -> float:
    return max(box.x0 - claim.span[1], claim.span[0] - box.x1, 0)


def _may_belong(detector: MarkDetector, claim: Correction, run: Strokes) -> bool:
    box = detector.ink.box(run)
    drop = box.centre[1] - claim.row.axis(box.centre[0])
    if not AXIS_DISTANCES[0] < abs(drop) < AXIS_DISTANCES[1] or box.height < LEAST_HEIGHT:
        return False
    if _sideways(claim, box) > SIDEWAYS_REACH or (drop > 0 and claim.action == "delete"):
        return False
    if _is_next(claim, run) and claim.late and (claim.sure or claim.action == "insert"):
        return True
    if not _is_writing(detector, run, box):
        return False
    if claim.sure or not detector.layout.is_ordered:
        return not claim.late or not detector.layout.late.isdisjoint(run)
    # A mark that could as well be a letter needs its text to have been made with it.
    if claim.action == "insert" and detector.layout.loose.issuperset(claim.marks):
        return not box.contains(*detector.ink.box(claim.marks).centre)
    return _is_next(claim, run) and (claim.late or run[0] > claim.marks[0])


def _is_writing(detector: MarkDetector, run: Strokes, box: Box) -> bool:
    """Bars, accents and quotation marks also stand above a row."""
    paths = [detector.ink.paths[stroke] for stroke in run]
    length = sum(map(length_of, paths))
    is_dense = length > max(WORD_INK, min(WRITING_DENSITY * box.width, box.width + WORD_INK))
    return is_dense and not (len(run) <= 2 and all(is_line(evenly(path)) for path in paths))


def _cost(detector: MarkDetector, claim: Correction, run: Strokes) -> float:
    box = detector.ink.box(run)
    x, y = box.centre
    drop = y - claim.row.axis(x)
    off_centre = abs(x - sum(claim.span) / 2) / max(box.width, 1)
    cost = abs(drop) / 2 + _sideways(claim, box) + off_centre + BELOW_COST * (drop > 0)
    return cost + APART_COST * (not _is_next(claim, run)) + UNSURE_COST * (not claim.sure)
