"""Contexts and brushes: what the numbers of a trace mean, and what drew it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from semink.formats.inkml.times import time_of
from semink.formats.inkml.traces import parse_trace
from semink.formats.inkml.transforms import IDENTITY, Transform, parse_transform
from semink.formats.limits import refuse_past
from semink.formats.values import parse_color, parse_number
from semink.ink.trace import Points

LONGEST_REFERENCE_CHAIN = 20  # contexts or brushes that each build on another
MOST_VISITS = 10_000_000  # many contexts may refer to one large definition
LEAST_HIGHLIGHTER_TRANSPARENCY = 64  # of 255

_MM = 72 / 25.4
POINTS_PER_UNIT = {
    "pt": 1.0,
    "pc": 12.0,
    "in": 72.0,
    "px": 0.75,
    "m": 1000 * _MM,
    "cm": 10 * _MM,
    "mm": _MM,
    "himetric": _MM / 100,
}


@dataclass(frozen=True)
class Brush:
    width: float = 1.0  # points
    height: float = 0.0
    color: str = "#000000"
    transparency: float = 0.0
    masks: bool = False

    @property
    def highlights(self) -> bool:
        return self.masks or self.transparency >= LEAST_HIGHLIGHTER_TRANSPARENCY

    @property
    def stroke_width(self) -> float:
        """A highlighter's tip is an upright bar that is pulled sideways."""
        return max(self.width, self.height) if self.highlights else self.width


@dataclass(frozen=True)
class Channels:
    """A `<traceFormat>`, with what its ink source says about resolution."""

    names: tuple[str, ...] = ("X", "Y")
    unit: float | None = None  # points
    signs: tuple[int, int] = (1, 1)  # -1 where X grows leftward or Y upward


@dataclass(frozen=True)
class Context:
    pen: Channels = Channels()
    canvas: Channels | None = None
    transform: Transform = IDENTITY
    brush: Brush = field(default_factory=Brush)
    start: datetime | None = None

    @cached_property
    def _frame(self) -> Channels:
        """The channels that X and Y are measured in once they are transformed."""
        if self.canvas is None or self.transform == IDENTITY:
            return self.pen
        return replace(self.canvas, unit=self.canvas.unit or self.pen.unit)

    @property
    def unit_known(self) -> bool:
        return self._frame.unit is not None

    def points(self, text: str) -> Points:
        """A trace in points, or in its own unit where that is not known."""
        used = sorted({name for term in self.transform for name in term.weights} | {"X", "Y"})
        if missing := [name for name in used if name not in self.pen.names]:
            raise ValueError(f"its format has no channel {missing[0]}")
        values = parse_trace(text, [self.pen.names.index(name) for name in used])
        weights = [[term.weights.get(name, 0.0) for term in self.transform] for name in used]
        points: Points = values @ np.array(weights) + [term.offset for term in self.transform]
        return points * self._frame.signs * (self._frame.unit or 1.0)


class Definitions:
    """Finds what an element refers to, and works out each context and brush once."""

    def __init__(self, root: Element, path: Path, warnings: list[str]):
        self._by_id = {each.attrib["id"]: each for each in root.iter() if "id" in each.attrib}
        self._path, self._warnings, self._visited = path, warnings, 0
        self._contexts: dict[Element, Context] = {}
        self._brushes: dict[Element, Brush] = {}
        self._channels: dict[tuple[Element, Element | None], Channels] = {}
        bare = root.find("traceFormat")
        self._default = Context() if bare is None else Context(self.channels(bare))

    def referred(self, element: Element, attribute: str) -> Element | None:
        name = element.get(attribute, "").removeprefix("#")
        if name and name not in self._by_id and not name.startswith("Default"):
            self._warnings.append(f'{attribute} names "{name[:50]}", which is not in the file')
        return self._by_id.get(name) if name else None

    def context_of(self, element: Element, inherited: Context) -> Context:
        """The context of a trace or a group, which may name another context or brush."""
        context = self._referred_context(element, inherited, 0)
        brush = self.referred(element, "brushRef")
        return context if brush is None else replace(context, brush=self.brush(brush))

    def context(self, element: Element, current: Context, depth: int = 0) -> Context:
        """What a `<context>` sets, on top of the one that it names or else the `current` one."""
        context = self._referred_context(element, current, depth)
        source = self._part(element, "inkSource")
        layout = self._part(element, "traceFormat")
        if layout is None and source is not None:
            layout = self._part(source, "traceFormat")
        if layout is not None:
            context = replace(context, pen=self.channels(layout, source))
        for canvas in self._parts(element, "canvas"):
            layout = self._part(canvas, "traceFormat")
            context = replace(context, canvas=None if layout is None else self.channels(layout))
        for transform in self._parts(element, "canvasTransform"):
            context = replace(context, transform=self._transform(transform, context))
        for brush in self._parts(element, "brush"):
            context = replace(context, brush=self.brush(brush))
        for timestamp in self._parts(element, "timestamp"):
            context = replace(context, start=self._time(timestamp))
        self._contexts[element] = context
        return context

    def brush(self, element: Element, depth: int = 0) -> Brush:
        if element not in self._brushes:
            parent = self.referred(element, "brushRef") if depth < LONGEST_REFERENCE_CHAIN else None
            brush = Brush() if parent is None else self.brush(parent, depth + 1)
            for setting in element.iterfind("brushProperty"):
                brush = _with_setting(brush, setting)
            self._brushes[element] = brush
        return self._brushes[element]

    def channels(self, layout: Element, source: Element | None = None) -> Channels:
        if (layout, source) not in self._channels:
            self._channels[layout, source] = _channels(layout, source)
        return self._channels[layout, source]

    def _referred_context(self, element: Element, otherwise: Context, depth: int) -> Context:
        named = self.referred(element, "contextRef")
        if named is None or depth >= LONGEST_REFERENCE_CHAIN:
            is_default = element.get("contextRef", "").endswith("DefaultContext")
            return Context() if is_default else otherwise
        return self._contexts.get(named) or self.context(named, self._default, depth + 1)

    def _part(self, element: Element, tag: str) -> Element | None:
        part = element.find(tag)
        # Drafts of the standard referred to a part through a child with an href.
        named = self.referred(element, f"{tag}Ref") if part is None else self.referred(part, "href")
        part = part if named is None else named
        self._visited += len(element) + (0 if part is None else sum(1 for _ in part.iter()))
        refuse_past(MOST_VISITS, self._visited, "elements reached by references", self._path)
        return part

    def _parts(self, element: Element, tag: str) -> Iterator[Element]:
        if (part := self._part(element, tag)) is not None:
            yield part

    def _time(self, timestamp: Element) -> datetime | None:
        try:
            return time_of(timestamp, self.referred)
        except (ValueError, OverflowError):
            self._warnings.append("a timestamp is no time, so its ink has no date")
            return None

    def _transform(self, element: Element, context: Context) -> Transform:
        try:
            return parse_transform(
                element, context.pen.names, (context.canvas or context.pen).names
            )
        except ValueError as error:
            self._warnings.append(f"a canvas transform is not applied: {error}")
            return IDENTITY


def _channels(layout: Element, source: Element | None) -> Channels:
    listed = list(layout.iter("channel"))
    if not listed:
        return Channels()
    names = tuple(each.get("name", "").upper() for each in listed)
    by_name = dict(zip(names, listed, strict=True))
    x, y = (by_name.get(name, layout) for name in "XY")
    unit = POINTS_PER_UNIT.get(x.get("units", ""))
    # Office declares unequal resolutions for ink that is not stretched, so that of X serves both.
    wanted = ".//channelProperty[@channel='X'][@name='resolution']"
    resolution = None if source is None else source.find(wanted)
    if resolution is not None and (steps := parse_number(resolution.get("value"), 0)) > 0:
        unit = POINTS_PER_UNIT.get(resolution.get("units", "").removeprefix("1/"), unit)
        unit = unit and unit / steps
    x_sign, y_sign = (-1 if each.get("orientation") == "-ve" else 1 for each in (x, y))
    return Channels(names, unit, (x_sign, y_sign))


def _with_setting(brush: Brush, setting: Element) -> Brush:
    value = setting.get("value")
    length = abs(parse_number(value, 0)) * POINTS_PER_UNIT.get(setting.get("units", ""), 0)
    match setting.get("name"):
        case "width":
            return replace(brush, width=length or brush.width)
        case "height":
            return replace(brush, height=length or brush.height)
        case "color":
            return replace(brush, color=parse_color(value))
        case "transparency":
            return replace(brush, transparency=parse_number(value, 0))
        case "rasterOp":
            return replace(brush, masks=value == "maskPen")
    return brush
