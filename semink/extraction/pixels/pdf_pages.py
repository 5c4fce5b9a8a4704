"""Which of a PDF page's images may hold ink, and the picture that they make."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from contextlib import closing
from enum import Enum, auto
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from semink.extraction.paths.marks import hide_marks
from semink.ink.box import Box
from semink.page.objects import MOST_OBJECTS, Drawn, objects_of, walk
from semink.page.pdfium import Frame, open_page, open_pdf
from semink.page.picture_files import PagePicture, check_size, on_paper

SCAN_SHARE = 0.6  # of the page that images cover
PASTED_SHARE = 0.08  # likewise, on a page without print
OVERLAY_SHARE = 0.9  # likewise, for one transparent image to be a sheet of ink over the print
MOST_STAMPS = 4  # runs of text that a scanner's app or a note app prints over its picture
SHORT_SIDE_PIXELS = 1750
MOST_PIXELS = 16_000_000
CLEAR_SHARE = 0.35  # of the area of a layer's images, at least
SURVEY_PIXELS = 300


class Holder(Enum):
    """Where a page's pixel ink would be."""

    SCAN = auto()  # in the picture that is the page
    LAYER = auto()  # in transparent images painted over the print
    ANNOTATIONS = auto()  # in images that are the appearance of annotations


def holder_on(page: pdfium.PdfPage, frame: Frame) -> Holder | None:
    """A figure has a caption or more print after it, so it is passed over without being decoded."""
    last = _painted_last(page, frame)
    if not (on_top := _images_on_top(last, MOST_STAMPS)):
        return None
    paper = Box(0, 0, frame.width, frame.height)
    covered = sum(image.box.shared_area(paper) for image in on_top) / (paper.area or 1)
    if covered >= (SCAN_SHARE if any(drawn.is_seen_text for drawn in last) else PASTED_SHARE):
        return Holder.SCAN
    return Holder.LAYER if _images_on_top(last, 0) else None


def _painted_last(page: pdfium.PdfPage, frame: Frame) -> list[Drawn]:
    """The objects back to where there is more text than a stamp, in painting order."""
    last: list[Drawn] = []
    texts = 0
    for index in reversed(range(raw.FPDFPage_CountObjects(page))):
        objects = list(walk([raw.FPDFPage_GetObject(page.raw, index)], frame.matrix))
        last += reversed(objects)
        texts += sum(drawn.is_seen_text for drawn in objects)
        if texts > MOST_STAMPS or len(last) > MOST_OBJECTS:
            break
    return last[::-1]


def page_picture(
    path: Path, data: bytes, number: int, unit: float, holder: Holder
) -> PagePicture | None:
    """The page with nothing but those images. Vector ink and real text are known already."""
    with open_pdf(path, data) as pdf, open_page(pdf, number) as page:
        frame = Frame.of(page, unit)
        objects = objects_of(page, frame)
        if any(drawn.is_seen_text for drawn in objects):  # typed notes do not count as print
            hide_marks(page, frame)
            objects = objects_of(page, frame)
        stamps = MOST_STAMPS if holder is Holder.SCAN else 0
        images = [] if holder is Holder.ANNOTATIONS else _images_on_top(objects, stamps)
        for image in images:
            check_size(path, *_pixel_size(image))
        paper = Box(0, 0, frame.width, frame.height)
        is_over_print = any(drawn.is_seen_text for drawn in objects) and any(
            image.box.shared_area(paper) > OVERLAY_SHARE * paper.area for image in images
        )
        for drawn in set(objects) - set(images):
            drawn.hide()
        if holder is Holder.ANNOTATIONS:
            _show_only_images(page)
        elif holder is Holder.LAYER:
            survey = _rendered(page, paper, SURVEY_PIXELS / max(paper), False)
            opaque = [each for each in images if _clear_share(survey, [each], paper) < CLEAR_SHARE]
            if len(opaque) == len(images):
                return None
            for image in opaque:
                image.hide()
        scale = min(SHORT_SIDE_PIXELS / min(paper[2:]), (MOST_PIXELS / paper.area) ** 0.5)
        drawn_page = _rendered(page, paper, scale, holder is Holder.ANNOTATIONS)
    is_layer = holder is not Holder.SCAN or _clear_share(drawn_page, images, paper) > CLEAR_SHARE
    is_overlay = is_layer and (is_over_print or holder is Holder.ANNOTATIONS)
    return PagePicture(on_paper(drawn_page), 1 / scale, is_layer, is_overlay)


def _is_image(drawn: Drawn) -> bool:
    return bool(drawn.kind == raw.FPDF_PAGEOBJ_IMAGE)


def _pixel_size(image: Drawn) -> tuple[int, int]:
    """As the file states it: nothing is decoded."""
    width, height = ctypes.c_uint(), ctypes.c_uint()
    raw.FPDFImageObj_GetImagePixelSize(image.handle, width, height)
    return width.value, height.value


def _images_on_top(objects: Sequence[Drawn], most_texts: int) -> list[Drawn]:
    """Those with no more than so many runs of text painted after them."""
    images = []
    for drawn in reversed(objects):
        if _is_image(drawn):
            images.append(drawn)
        elif drawn.is_seen_text and (most_texts := most_texts - 1) < 0:
            break
    return images


def _clear_share(picture: Image.Image, images: Sequence[Drawn], paper: Box) -> float:
    """How much of the area within the images' boxes is transparent."""
    alpha = np.asarray(picture.getchannel("A").reduce(max(max(picture.size) // SURVEY_PIXELS, 1)))
    within = np.zeros(alpha.shape, np.bool_)
    for image in images:
        x0, y0, x1, y1 = (np.clip(image.box, 0, None) * len(alpha) / paper.height).astype(int)
        within[y0 : y1 + 1, x0 : x1 + 1] = True
    return 1 - float(alpha[within].mean()) / 255 if within.any() else 0.0


def _show_only_images(page: pdfium.PdfPage) -> None:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        count = raw.FPDFAnnot_GetObjectCount(annotation)
        handles = [raw.FPDFAnnot_GetObject(annotation, place) for place in range(count)]
        if not any(map(_is_image, walk(handles, np.eye(3)))):
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
        raw.FPDFPage_CloseAnnot(annotation)


def _rendered(page: pdfium.PdfPage, paper: Box, scale: float, annotations: bool) -> Image.Image:
    size = max(round(paper.width * scale), 1), max(round(paper.height * scale), 1)
    flags = raw.FPDF_REVERSE_BYTE_ORDER | (raw.FPDF_ANNOT if annotations else 0)
    with closing(pdfium.PdfBitmap.new_native(*size, raw.FPDFBitmap_BGRA, True)) as bitmap:
        raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, *size, 0, flags)
        return Image.fromarray(bitmap.to_numpy().copy())
