"""Strokes among their neighbours: a stroke is large or small only beside the writing around it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from semink.ink.box import Box
from semink.ink.neighbours import neighbours
from semink.ink.shapes import LEAST_SIZE_POINTS, Shape, box_around, usual_size

CURLY_TURNS = 0.45
WORD_WAVES = 2.2
LETTER_REACH_SIZES = 2.0
PART_RATIO = 3.0  # the strokes of one capital differ no more than this in span
SMALL_LETTER_HEIGHTS = 0.2  # of a tall letter with a tail
TOUCH_SPANS = 0.1


class Scene:
    """The strokes of a page, from which marks are taken out one by one."""

    def __init__(self, shapes: Sequence[Shape], tall: float, no_letters: Collection[Shape] = ()):
        """A stroke larger than `tall` counts as a letter only in the company of its like."""
        self._free = dict.fromkeys(shapes)
        boxes = [shape.box for shape in shapes]
        reach = [LETTER_REACH_SIZES * shape.size for shape in shapes]
        self._near = {
            shape: [shapes[i] for i in near if shapes[i] is not shape]
            for shape, near in zip(shapes, neighbours(boxes, boxes, reach), strict=True)
        }
        self._letters: dict[Shape, list[Shape]] = {shape: [] for shape in shapes}
        for shape in shapes:
            is_plausible = shape.size < tall or self._has_company(shape, no_letters)
            if is_plausible and shape not in no_letters and self._is_letter(shape):
                for other in self._near[shape]:
                    self._letters[other].append(shape)

    @property
    def free(self) -> list[Shape]:
        """The strokes not yet taken, in writing order."""
        return list(self._free)

    def __contains__(self, shape: Shape) -> bool:
        return shape in self._free

    def take(self, shapes: Iterable[Shape]) -> None:
        for shape in shapes:
            self._free.pop(shape, None)

    def near(self, shape: Shape) -> list[Shape]:
        """Free strokes within twice its size, nearest first."""
        return [other for other in self._near[shape] if other in self._free]

    def within(self, boxes: Sequence[Box], reach: Sequence[float]) -> list[list[Shape]]:
        free = self.free
        found = neighbours(boxes, [shape.box for shape in free], reach)
        return [[free[i] for i in near] for near in found]

    def letters_by(self, shape: Shape) -> list[Shape]:
        """The free strokes that look like writing and have this one within their reach."""
        return [letter for letter in self._letters[shape] if letter in self._free]

    def letter_size(self, shape: Shape, without: Collection[Shape] = ()) -> float:
        """The size of the writing beside it, or zero if there is none."""
        letters = [letter for letter in self.letters_by(shape) if letter not in without]
        return usual_size(letters) if letters else 0.0

    def continues_word(self, shapes: Sequence[Shape], gap_heights: float) -> bool:
        """Whether these were written straight after a letter that stands close on their left."""
        box, first = box_around(shapes), min(shape.order for shape in shapes)
        return any(
            0 < first - other.order <= 2
            and other.box.x0 < box.x0 < other.box.x1 + gap_heights * box.height
            and other.box.y_overlap(box) > other.box.height / 2
            and SMALL_LETTER_HEIGHTS
            < other.box.height / max(box.height, LEAST_SIZE_POINTS)
            < PART_RATIO
            for shape in shapes
            for other in self.near(shape)
        )

    def _has_company(self, shape: Shape, no_letters: Collection[Shape]) -> bool:
        if shape.waves > WORD_WAVES:
            return True  # a whole word
        alike = [
            other
            for other in self._near[shape]
            if 1 / PART_RATIO < other.size / shape.size < PART_RATIO
            and shape.box.distance_to(other.box) < shape.size
            and not other.is_straight
            and other not in no_letters
        ]
        return len(alike) >= 2

    def _is_letter(self, shape: Shape) -> bool:
        """Curly, or joined to a stroke like itself, as in a capital."""
        if shape.bend > CURLY_TURNS and not shape.is_straight:
            return True
        return any(
            1 / PART_RATIO < other.span / shape.span < PART_RATIO
            and shape.box.distance_to(other.box) < TOUCH_SPANS * shape.span
            and not (other.is_straight and _are_parallel(shape, other))
            for other in self._near[shape][:3]
        )


def _are_parallel(one: Shape, other: Shape) -> bool:
    return (one.box.width > one.box.height) == (other.box.width > other.box.height)
