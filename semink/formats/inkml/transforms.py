"""A context's `<canvasTransform>`: how the pen's channels become X and Y on the canvas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from semink.formats.values import parse_number, parse_numbers

LONGEST_MATRIX = 5_000  # characters


@dataclass(frozen=True)
class Term:
    """One of X and Y: a weighted sum of channels, and an offset."""

    weights: dict[str, float]
    offset: float = 0.0


Transform = tuple[Term, Term]
IDENTITY: Transform = (Term({"X": 1.0}), Term({"Y": 1.0}))


def parse_transform(
    element: Element, pen_channels: Sequence[str], canvas_channels: Sequence[str]
) -> Transform:
    """Raises ValueError for a mapping that is not linear."""
    mapping = element.find("mapping")
    terms = {} if mapping is None else _terms(mapping, pen_channels, canvas_channels)
    return terms.get("X", IDENTITY[0]), terms.get("Y", IDENTITY[1])


def _terms(mapping: Element, sources: Sequence[str], targets: Sequence[str]) -> dict[str, Term]:
    kind = mapping.get("type", "unknown")
    bound_sources, bound_targets = _bound(mapping, "source"), _bound(mapping, "target")
    if kind == "product":
        parts = [_terms(part, sources, targets) for part in mapping.iterfind("mapping")]
        return {name: term for part in parts for name, term in part.items()}
    if kind == "identity":
        pairs = zip(bound_targets, bound_sources, strict=False)
        return {target: Term({source: 1.0}) for target, source in pairs}
    if kind == "affine":
        return _affine(_matrix(mapping), bound_sources or sources, bound_targets or targets)
    if bound_targets and not {"X", "Y"} & set(bound_targets):
        return {}
    raise ValueError(f'a mapping of type "{kind}" is not supported')


def _bound(mapping: Element, side: str) -> list[str]:
    binds = [bind for bind in mapping.iterfind("bind") if side in bind.attrib]
    binds.sort(key=lambda bind: parse_number(bind.get("column") or bind.get("row"), 0))
    return [bind.attrib[side].rpartition("#")[2] for bind in binds]


def _matrix(mapping: Element) -> NDArray[np.float64]:
    text = mapping.findtext("affine") or mapping.findtext("matrix") or ""  # drafts said "matrix"
    rows = [parse_numbers(row) for row in text[:LONGEST_MATRIX].split(",") if row.strip()]
    if len(text) > LONGEST_MATRIX or len({len(row) for row in rows}) != 1 or len(rows[0]) < 2:
        raise ValueError("its matrix is malformed")
    return np.array(rows)


def _affine(
    matrix: NDArray[np.float64], sources: Sequence[str], targets: Sequence[str]
) -> dict[str, Term]:
    """A row for each target, a column for each source, and a last column of offsets."""
    has_offsets = not len(matrix) == matrix.shape[1] == len(sources)
    terms = {}
    for target, row in zip(targets, matrix.tolist(), strict=False):
        offset = row.pop() if has_offsets else 0.0
        weights = {name: weight for name, weight in zip(sources, row, strict=False) if weight}
        terms[target] = Term(weights, offset)
    return terms
