"""Find every correction on a sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from semink.analysis.corrections.additions import find_additions
from semink.analysis.corrections.deletions import find_deletions
from semink.analysis.corrections.detector import Correction, Doubt, MarkDetector
from semink.analysis.corrections.moves import find_moves
from semink.analysis.corrections.normalized_ink import NormalizedInk
from semink.analysis.corrections.rows import Layout, Row, nearest_row
from semink.analysis.corrections.spacing import find_merges, find_separations, find_swaps
from semink.ink.lines import TextLine

OWN_ROW_OFFSET = 1.8  # x-heights from the nearest row's axis


@dataclass(frozen=True)
class CorrectedInk:
    ink: NormalizedInk
    layout: Layout
    corrections: list[Correction]  # in reading order
    doubts: list[Doubt]

    def writing(self) -> dict[Row, list[int]]:
        """The strokes of each row that are neither mark nor addition, in reading order.

        Words between the rows that no mark has claimed make rows of their own.
        """
        out = {stroke for one in self.corrections for stroke in one.marks + one.added}
        out.update(stroke for doubt in self.doubts for stroke in doubt.marks)
        rows = {}
        for aside in self.layout.asides:
            rest = [stroke for stroke in aside.strokes if stroke not in out]
            if any(map(self.ink.has_body, rest)):
                row = Row.of(self.ink, rest)
                place = row.box.centre[0], row.level
                if nearest_row(self.layout.rows, *place).distance_to(*place) > OWN_ROW_OFFSET:
                    rows[row] = rest
                    out.update(rest)
        rows.update({row: [s for s in row.strokes if s not in out] for row in self.layout.rows})
        return dict(sorted(rows.items(), key=lambda entry: entry[0].level))


def find_corrections(lines: Sequence[TextLine]) -> CorrectedInk:
    """The larger and more telling marks go first, so that they do not blur the others' rows."""
    ink = NormalizedInk.of(lines)
    layout = Layout.of(ink)
    detector = MarkDetector(ink, layout)
    moves, circles = find_moves(detector)
    swaps = find_swaps(detector)
    separations = find_separations(detector)
    merges = find_merges(detector)
    changes, carets = find_additions(detector, find_deletions(detector))
    found = [*moves, *swaps, *separations, *changes, *merges]
    found.sort(key=lambda one: (layout.rows.index(one.row), one.span))
    return CorrectedInk(ink, layout, found, circles + carets)
