"""Scans and photographs of pages, kept as picture files. Pillow is imported only to open one."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from semink.errors import InputError, LimitError, UsageError
from semink.files import read_bytes

if TYPE_CHECKING:
    from PIL import Image

SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp")
DECODERS = ("PNG", "JPEG", "TIFF", "BMP", "WEBP")
MOST_PIXELS = 80_000_000  # A4 at 900 dots an inch
USEFUL_PIXELS = 1400  # each way; a JPEG file is decoded no larger than it need be for this
LIGHT_INK = 225  # of 255; it would not show on white
MOST_INK_COVER = 0.2  # of a transparent picture that is ink alone

_SIDEWAYS = (5, 6, 7, 8)  # EXIF orientations


class PagePicture(NamedTuple):
    image: Image.Image  # the whole page, in RGB
    unit: float  # the side of a pixel, in the page's points
    is_layer: bool = False  # it is mostly transparent: ink alone, or else a figure or a logo
    is_overlay: bool = False  # a layer that is surely ink: an annotation, or a sheet over the print


def is_picture(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def open_picture(path: Path, number: int = 1, data: bytes | None = None) -> Image.Image:
    """Page `number` as a viewer shows it: upright, in RGB, on paper. A TIFF may have several."""
    from PIL import ImageOps

    with _opened(path, read_bytes(path) if data is None else data) as picture:
        check_page(path, number, _page_count(picture))
        _turn_to(picture, number, path)
        picture.draft(None, (USEFUL_PIXELS, USEFUL_PIXELS))
        ImageOps.exif_transpose(picture, in_place=True)
        if picture.mode.startswith("I"):  # 16 bits of grey, which a plain conversion would clip
            picture = picture.convert("I").point(lambda level: level / 256).convert("L")
        return on_paper(picture)


def page_sizes(path: Path, data: bytes) -> list[tuple[int, int]]:
    """In pixels, as a viewer shows each page."""
    from PIL import ExifTags, Image

    sizes = []
    with _opened(path, data) as picture:
        for number in range(1, _page_count(picture) + 1):
            _turn_to(picture, number, path)
            # The TIFF decoder states the size as shown. The PNG one decodes to find late EXIF.
            is_told = picture.format != "PNG" or b"eXIf" in data
            exif = picture.getexif() if is_told and picture.format != "TIFF" else Image.Exif()
            width, height = picture.size
            is_sideways = exif.get(ExifTags.Base.Orientation) in _SIDEWAYS
            sizes.append((height, width) if is_sideways else (width, height))
    return sizes


def check_page(path: Path, number: int, count: int) -> None:
    if not 1 <= number <= count:
        raise UsageError(f"{path} has no page {number}: its last is page {count}")


def check_size(path: Path, width: int, height: int) -> None:
    if width * height > MOST_PIXELS:
        raise _too_large(path)


def on_paper(picture: Image.Image) -> Image.Image:
    """In RGB. What is transparent becomes white, or black behind white ink."""
    from PIL import Image, ImageStat

    if not picture.has_transparency_data:
        return picture.convert("RGB")
    picture = picture.convert("RGBA")
    alpha = picture.getchannel("A")
    is_sparse = 0 < ImageStat.Stat(alpha).mean[0] < 255 * MOST_INK_COVER
    is_light = is_sparse and min(ImageStat.Stat(picture, alpha).median[:3]) > LIGHT_INK
    paper = Image.new("RGB", picture.size, "black" if is_light else "white")
    paper.paste(picture, mask=alpha)
    return paper


@contextmanager
def _opened(path: Path, data: bytes) -> Iterator[Image.Image]:
    from PIL import Image, UnidentifiedImageError

    try:
        with warnings.catch_warnings(action="ignore"):
            yield Image.open(io.BytesIO(data), formats=DECODERS)
    except Image.DecompressionBombError as error:
        raise _too_large(path) from error
    except UnidentifiedImageError as error:
        cause = "it is named as a picture, but is damaged or holds something else"
        raise InputError(path, cause if data else "the file is empty") from error
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError) as error:
        raise InputError(path, f"damaged picture: {error}") from error


def _page_count(picture: Image.Image) -> int:
    """Other formats' further frames are previews, depth maps or animation."""
    return int(getattr(picture, "n_frames", 1)) if picture.format == "TIFF" else 1


def _turn_to(picture: Image.Image, number: int, path: Path) -> None:
    picture.seek(number - 1)
    check_size(path, *picture.size)


def _too_large(path: Path) -> LimitError:
    return LimitError(path, f"more than the limit of {MOST_PIXELS // 10**6} million pixels")
