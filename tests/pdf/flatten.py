"""Bakes strokes into page content, in each of the ways that apps do."""

import io

import numpy as np
from contourpy import contour_generator
from pypdf import PdfWriter
from pypdf.generic import (
    ContentStream,
    DictionaryObject,
    FloatObject,
    NameObject,
)
from scipy.spatial import KDTree

from semink.formats.pdf import read_pdf
from semink.ink.trace import Trace


def subpath(points, close=True):
    steps = (f"{x:.3f} {y:.3f} {'l' if i else 'm'}" for i, (x, y) in enumerate(points))
    return " ".join(steps) + " h " * close


def arc(centre, radius, start, sweep):
    angles = start + np.linspace(0, sweep, int(abs(sweep) / 0.55) + 2)
    return centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def disc(centre, radius):
    return arc(centre, radius, 0, 2 * np.pi)[:-1]


def distinct(points):
    moved = np.concatenate([[True], np.hypot(*np.diff(points, axis=0).T) > 0.01])
    return points[moved] if moved.sum() > 1 else points[0] + np.array([[0, 0], [0.02, 0]])


def headings(points):
    return np.arctan2(*np.diff(points, axis=0).T[::-1])


def ribbon(points, width):
    """Out along one side and back along the other, with round joins and caps."""
    there_and_back = np.concatenate([points, points[-2::-1], points[1:2]])
    angles = headings(there_and_back)
    outline = []
    for point, before, after in zip(there_and_back[1:-1], angles[:-1], angles[1:], strict=True):
        turn = (after - before + np.pi - 1e-6) % (2 * np.pi) - np.pi + 1e-6
        join = arc(point, width / 2, before - np.pi / 2, turn)
        outline.append(join if turn > 0 else join[[0, -1]])
    return subpath(np.concatenate(outline[-1:] + outline[:-1])) + "f"


def tapered(points, width):
    """Two offset sides without joins or caps, swelling as with pressure."""
    along = np.gradient(points, axis=0)
    normals = along[:, ::-1] * (1, -1) / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
    radii = width * (0.35 + 0.25 * np.sin(np.linspace(0, np.pi, len(points))))[:, None]
    return subpath([*(points + radii * normals), *(points - radii * normals)[::-1]]) + "f"


def merged(points, width):
    """The edge of the inked area, with a hole for each loop and no trace of the pen's way."""
    dense = Trace.of([points]).resampled(width / 8).points
    step = max(width / 4, np.sqrt(np.prod(np.ptp(points, axis=0) + width) / 200_000))
    xs, ys = (np.arange(axis.min() - width, axis.max() + width + step, step) for axis in points.T)
    grid = np.stack(np.meshgrid(xs, ys), axis=-1)
    distances = KDTree(dense).query(grid, distance_upper_bound=2 * width)[0]
    edges = contour_generator(xs, ys, np.minimum(distances, 2 * width)).lines(width / 2)
    return "".join(map(subpath, edges)) + "f*"


def _pieces(points, width):
    yield disc(points[0], width / 2)
    for start, end, angle in zip(points[:-1], points[1:], headings(points), strict=True):
        side = width / 2 * np.array([np.sin(angle), -np.cos(angle)])
        yield [start + side, end + side, end - side, start - side]
        yield disc(end, width / 2)


def pieces(points, width):
    """A disc at each point and a bar between them, all in one path."""
    return "".join(map(subpath, _pieces(points, width))) + "f"


def separate_pieces(points, width):
    return " ".join(subpath(piece) + "f" for piece in _pieces(points, width))


def _capsules(points, width):
    for start in range(0, len(points) - 1, 4):
        yield ribbon(points[start : start + 5], width)[:-1]


def capsules(points, width):
    """A bent band with round ends for every few steps, all in one path."""
    return "".join(_capsules(points, width)) + "f"


def separate_capsules(points, width):
    return " ".join(capsule + "f" for capsule in _capsules(points, width))


def stroked(points, width):
    return f"{width:.2f} w {subpath(points, close=False)} S"


def stroked_steps(points, width):
    """A path for each step, so that each can have its own width."""
    return " ".join(
        stroked(points[i : i + 2], width * (1 + 0.2 * np.sin(i))) for i in range(len(points) - 1)
    )


STYLES = [
    ribbon,
    tapered,
    merged,
    pieces,
    separate_pieces,
    capsules,
    separate_capsules,
    stroked,
    stroked_steps,
]


def colour(hexadecimal):
    parts = " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(hexadecimal[1:]))
    return f"{parts} rg {parts} RG"


def painted(strokes, style):
    """Content that draws with y downward. It needs the graphics state /Faint."""
    return "\n".join(
        f"q 1 J 1 j {'/Faint gs' * stroke.highlighter} {colour(stroke.color)}"
        f" {style(distinct(stroke.points), stroke.width)} Q"
        for stroke in strokes
    )


def _selection(markup):
    bands = (
        f"{x0:.2f} {y0 if markup.kind == 'highlight' else y1 - 1:.2f} m {x0:.2f} {y1:.2f} l"
        f" {x1:.2f} {y1:.2f} l {x1:.2f} {y0 if markup.kind == 'highlight' else y1 - 1:.2f} l h"
        for x0, y0, x1, y1 in markup.boxes
    )
    return f"q /Faint gs {colour(markup.color or '#ffff00')} {' '.join(bands)} f Q\n"


def flattened(path, style):
    """The upright, uncropped PDF at `path`, with ink, highlights and underlines baked in."""
    document = read_pdf(path, path.read_bytes())
    writer = PdfWriter(clone_from=path)
    for source, page in zip(document.pages, writer.pages, strict=True):
        page.pop("/Annots", None)
        selections = [m for m in source.markups if m.kind in ("highlight", "underline")]
        marks = "".join(map(_selection, selections)) + painted(source.strokes, style)
        content = ContentStream(None, writer)
        overlay = f"\nQ 1 0 0 -1 0 {source.height} cm\n{marks}"
        content.set_data(b"q\n" + page.get_contents().get_data() + overlay.encode())
        page.replace_contents(content)
        faint = DictionaryObject({NameObject(key): FloatObject(0.45) for key in ("/ca", "/CA")})
        states = page["/Resources"].setdefault(NameObject("/ExtGState"), DictionaryObject())
        states.get_object()[NameObject("/Faint")] = faint
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()
