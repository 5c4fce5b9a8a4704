"""The parts of a PDF page, from its own objects.

The page is drawn with its text objects and without them. That leaves clipping, masks, forms and
hidden text to PDFium, and shows exactly which pixels are print.
"""

from __future__ import annotations

import ctypes
from collections.abc import Iterator, Sequence
from contextlib import closing

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from semink.extraction.paths.marks import lift_marks
from semink.ink.box import Box
from semink.layout.boxes import (
    Mask,
    areas,
    around,
    heights,
    near_groups,
    stacked,
    widths,
)
from semink.layout.embedded import picture_type
from semink.layout.parts import MOST_PARTS, Parts, Region, find_art, find_phrases, line_height
from semink.layout.photos import paper_colour
from semink.layout.pixels import PAGE_PIXELS, Pixels, contrast, difference, extent, window
from semink.layout.scans import FAINT_EDGE_LEVELS, scan_parts
from semink.page.objects import Drawn, objects_of
from semink.page.pdfium import Frame, transformed

PRINT_LEVELS = 40  # of 255: how much print changes a pixel; watermarks change it less
PALEST_TINT_LEVELS = 6
SCANNED_PAGE_SHARE = 0.6  # a page with this much of it in one picture may be a scan
STAMP_SHARE = 0.004  # of the page's pixels: print on a scan, such as an archive's footer
BACKDROP_PRINT_SHARE = 0.02  # a picture with this share of its pixels under letters is a background
SMALLEST_PICTURE_LINES = 1.8  # smaller ones are bullets, icons and inline formulas


def pdf_parts(page: pdfium.PdfPage) -> Parts:
    """Annotations and flattened ink are left out. The open page is of no further use."""
    frame = Frame.of(page, PAGE_PIXELS / max(*page.get_size(), 1))
    objects = objects_of(page, frame)
    lift_marks(page, Frame.of(page))
    whole = _rendered(page)
    for drawn in objects:
        if drawn.is_text:
            drawn.hide()
    bare = _rendered(page) if any(drawn.is_text for drawn in objects) else whole
    letters = difference(whole, bare) > PRINT_LEVELS
    frames = _image_frames(objects, Box(0, 0, frame.width, frame.height))
    filled = any(box.area >= SCANNED_PAGE_SHARE * letters.size for box in frames)
    if not letters.any() or (filled and letters.mean() < STAMP_SHARE):
        return scan_parts(Image.fromarray(whole))

    line = line_height(letters)
    edges = contrast(bare) > FAINT_EDGE_LEVELS
    tinted = difference(bare, paper_colour(bare)) > PALEST_TINT_LEVELS if frames else edges
    pictures = []
    for box in frames:
        shown = extent(tinted, box)
        if shown is None or _is_backdrop(shown, letters):
            continue
        if min(shown.width, shown.height) >= SMALLEST_PICTURE_LINES * line:
            pictures.append(Region(picture_type(bare, shown, line), shown))
    for picture in pictures:
        edges[window(picture.box.grown(2))] = False
    art = find_art(edges, line)
    return Parts(bare, line, find_phrases(letters, art, line), art, tuple(pictures))


def _rendered(page: pdfium.PdfPage) -> Pixels:
    scale = PAGE_PIXELS / max(*page.get_size(), 1)
    bitmap = page.render(scale=scale, draw_annots=False, may_draw_forms=False, rev_byteorder=True)
    with closing(bitmap):
        return np.array(bitmap.to_numpy()[..., :3])


def _image_frames(objects: Sequence[Drawn], page: Box) -> list[Box]:
    """Where the images show. A picture that is stored in strips or layers counts once."""
    images = [drawn for drawn in objects if drawn.kind == raw.FPDF_PAGEOBJ_IMAGE][:MOST_PARTS]
    boxes = stacked(_shown_part(image, page) for image in images)
    boxes = boxes[(widths(boxes) > 0) & (heights(boxes) > 0)]
    content = areas(boxes) >= SCANNED_PAGE_SHARE * page.area
    pieces = [around(group) for group in near_groups(boxes[~content], reach=1)]
    return pieces + [Box(*box) for box in boxes[content].tolist()]


def _shown_part(image: Drawn, page: Box) -> Box:
    clips = (clip for drawn in (image, *image.forms) for clip in _clips(drawn))
    limits = stacked([page, image.box, *clips])
    return Box(*limits[:, :2].max(axis=0), *limits[:, 2:].min(axis=0))


def _clips(drawn: Drawn) -> Iterator[Box]:
    clip = raw.FPDFPageObj_GetClipPath(drawn.handle)
    x, y = ctypes.c_float(), ctypes.c_float()
    for path in range(raw.FPDFClipPath_CountPaths(clip) if clip else 0):
        points = []
        for index in range(raw.FPDFClipPath_CountPathSegments(clip, path)):
            raw.FPDFPathSegment_GetPoint(raw.FPDFClipPath_GetPathSegment(clip, path, index), x, y)
            points.append((x.value, y.value))
        if points:
            yield Box.around(transformed(points, drawn.outer))


def _is_backdrop(box: Box, letters: Mask) -> bool:
    over = letters[window(box)]
    if box.area >= SCANNED_PAGE_SHARE * letters.size and over.sum() > letters.sum() / 2:
        return True
    return bool(over.mean() >= BACKDROP_PRINT_SHARE)
