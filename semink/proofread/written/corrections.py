"""Find every correction on a sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from semink.ink.lines import TextLine
from semink.proofread.written.additions import find_additions
from semink.proofread.written.deletions import find_deletions
from semink.proofread.written.marks import Correction, Doubt, Survey
from semink.proofread.written.moves import find_moves
from semink.proofread.written.rows import Layout, Row, nearest_row
from semink.proofread.written.sheet import Sheet
from semink.proofread.written.spacing import find_merges, find_separations, find_swaps

OWN_ROW_OFFSET = 1.8  # x-heights from the nearest row's axis


@dataclass(frozen=True)
class Findings:
    sheet: Sheet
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
            if any(map(self.sheet.has_body, rest)):
                row = Row.of(self.sheet, rest)
                place = row.box.centre[0], row.level
                if nearest_row(self.layout.rows, *place).distance_to(*place) > OWN_ROW_OFFSET:
                    rows[row] = rest
                    out.update(rest)
        rows.update({row: [s for s in row.strokes if s not in out] for row in self.layout.rows})
        return dict(sorted(rows.items(), key=lambda entry: entry[0].level))


def find_corrections(lines: Sequence[TextLine]) -> Findings:
    """The larger and more telling marks go first, so that they do not blur the others' rows."""
    sheet = Sheet.of(lines)
    layout = Layout.of(sheet)
    survey = Survey(sheet, layout)
    moves, circles = find_moves(survey)
    swaps = find_swaps(survey)
    separations = find_separations(survey)
    merges = find_merges(survey)
    changes, carets = find_additions(survey, find_deletions(survey))
    found = [*moves, *swaps, *separations, *changes, *merges]
    found.sort(key=lambda one: (layout.rows.index(one.row), one.span))
    return Findings(sheet, layout, found, circles + carets)
