"""Finding the user's layer exactly, as what the unmarked page lacks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from semink.page.objects import Drawn
from semink.page.pdfium import Boxes

TOLERANCE = 1.0  # points; apps round positions and page sizes when they save
LEAST_KEPT = 0.8  # of the unmarked page's objects, for it to be this page
ROWS_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class Unmarked:
    """Where an unmarked page draws. Apps rewrite the content, so only places can be compared."""

    paths: Boxes
    texts: Boxes

    @classmethod
    def of(cls, objects: Sequence[Drawn]) -> Unmarked:
        return cls(
            np.reshape([_extent(drawn) for drawn in objects if drawn.is_path], (-1, 4)),
            np.reshape([drawn.box for drawn in objects if drawn.is_text], (-1, 4)),
        )

    def added(self, objects: Sequence[Drawn]) -> list[Drawn] | None:
        """The new paths and texts, or None if the print was moved or is another."""
        marked = Unmarked.of(objects)
        kept = np.concatenate([_equal(self.paths, marked.paths), _touch(self.texts, marked.texts)])
        if len(kept) and kept.mean() < LEAST_KEPT:
            return None
        old_paths = iter(_equal(marked.paths, self.paths))
        old_texts = iter(_touch(marked.texts, self.texts))
        return [
            drawn
            for drawn in objects
            if (drawn.is_path and not next(old_paths)) or (drawn.is_text and not next(old_texts))
        ]


def _extent(path: Drawn) -> tuple[float, ...]:
    """From its points, as the bounds that PDFium gives grow with the style of its line."""
    if not path.stroke or not path.subpaths:
        return path.box
    points = np.concatenate(path.subpaths)
    return (*points.min(axis=0), *points.max(axis=0))


def _equal(boxes: Boxes, others: Boxes) -> NDArray[np.bool_]:
    from scipy.spatial import KDTree

    if not len(boxes) or not len(others):
        return np.zeros(len(boxes), bool)
    distances, _ = KDTree(others).query(boxes, p=np.inf, distance_upper_bound=TOLERANCE)
    return np.asarray(np.isfinite(distances))


def _touch(boxes: Boxes, others: Boxes) -> NDArray[np.bool_]:
    """Whether each starts on one of the others: a rewritten line may be cut up differently."""
    starts = np.column_stack([boxes[:, 0], (boxes[:, 1] + boxes[:, 3]) / 2])[:, None]
    low, high = others[:, :2] - TOLERANCE, others[:, 2:] + TOLERANCE
    parts = np.split(starts, range(ROWS_AT_ONCE, len(starts), ROWS_AT_ONCE))
    return np.concatenate([np.any(np.all((p >= low) & (p <= high), 2), 1) for p in parts])
