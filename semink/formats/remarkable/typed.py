"""Typed text. The file holds no layout, so its lines are placed by estimate."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from rmscene import CrdtId, scene_items
from rmscene.text import TextDocument

from semink.formats.document import Markup
from semink.ink.box import Box

MOST_CHARACTERS = 100_000  # on a page, with those that were deleted
LETTER_WIDTH = 16.0  # pixels
LINE_HEIGHT = 70.0  # pixels
TALL_LINE_HEIGHT = 150.0  # pixels, of a heading
CLOSE_LINE_HEIGHT = 35.0  # pixels, in a list or within a paragraph
ASCENT = 30.0  # pixels
USUAL_TOP = 234.0  # pixels: where the text of a page starts
FIRST_BASELINE = 33.6  # pixels below that; measured on a page saved with and without anchors

_Style = scene_items.ParagraphStyle
_LISTS = (_Style.BULLET, _Style.BULLET2, _Style.CHECKBOX, _Style.CHECKBOX_CHECKED)
_END_OF_TEXT = CrdtId(0, 0xFFFF_FFFF_FFFF)


@dataclass
class TypedText:
    paragraphs: list[Markup] = field(default_factory=list)
    baselines: dict[CrdtId, float] = field(default_factory=dict)  # of each character
    top: float = USUAL_TOP + FIRST_BASELINE

    def height_of(self, anchor: CrdtId) -> float:
        """Ink near text is stored from the line that it is anchored to, and moves with it."""
        return self.baselines.get(anchor, self.top)


def lay_out(text: scene_items.Text) -> TypedText:
    """Raises ValueError for text that is damaged."""
    items = text.items.sequence_items()
    if sum(item.deleted_length + len(str(item.value)) for item in items) > MOST_CHARACTERS:
        raise ValueError("too much text")
    if not math.isfinite(text.pos_x + text.pos_y + text.width):
        raise ValueError("text with no position")
    typed = TypedText(top=text.pos_y + FIRST_BASELINE)
    letters_a_line = max(int(text.width / LETTER_WIDTH), 1)
    baseline = typed.top
    for index, paragraph in enumerate(TextDocument.from_scene_item(text).contents):
        if index:
            baseline += _line_height(paragraph.style.value)
        top = baseline - ASCENT
        typed.baselines[paragraph.start_id] = baseline
        characters = [name for span in paragraph.contents for name in span.i]
        content = str(paragraph).replace("\u2028", "\n")
        rows = sum(max(math.ceil(len(r) / letters_a_line), 1) for r in content.split("\n"))
        for position, name in enumerate(characters):
            typed.baselines[name] = (
                baseline + position * rows // len(characters) * CLOSE_LINE_HEIGHT
            )
        baseline += (rows - 1) * CLOSE_LINE_HEIGHT
        if content.strip():
            right = text.pos_x + min(len(content), letters_a_line) * LETTER_WIDTH
            box = Box(text.pos_x, top, right, baseline)
            typed.paragraphs.append(Markup("text", (box,), comment=content.strip()))
    typed.baselines[_END_OF_TEXT] = baseline
    return typed


def _line_height(style: scene_items.ParagraphStyle) -> float:
    if style == _Style.HEADING:
        return TALL_LINE_HEIGHT
    return CLOSE_LINE_HEIGHT if style in _LISTS else LINE_HEIGHT
