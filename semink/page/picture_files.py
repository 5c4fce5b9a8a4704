"""Scans and photographs of pages, kept as picture files. Pillow is imported only to open one."""

from __future__ import annotations

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from semink.errors import InputError, LimitError, UsageError
from semink.files import read_bytes

if TYPE_CHECKING:
    from PIL import Image

SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp")
DECODERS = ("PNG", "JPEG", "TIFF", "BMP", "WEBP")
MOST_PIXELS = 80_000_000  # A4 at 900 dots an inch
USEFUL_PIXELS = 1200  # each way; a JPEG file is decoded no larger than it need be for this


def is_picture(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def open_picture(path: Path, number: int = 1) -> Image.Image:
    """Page `number` as a viewer shows it: upright, in RGB, on white. A TIFF may have several."""
    from PIL import Image, UnidentifiedImageError

    data = read_bytes(path)
    too_large = LimitError(path, f"more than the limit of {MOST_PIXELS // 10**6} million pixels")
    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(data), formats=DECODERS)
            check_page(path, number, getattr(picture, "n_frames", 1))
            picture.seek(number - 1)
            if picture.width * picture.height > MOST_PIXELS:
                raise too_large
            picture.draft(None, (USEFUL_PIXELS, USEFUL_PIXELS))
            return _as_shown(picture)
    except Image.DecompressionBombError as error:
        raise too_large from error
    except UnidentifiedImageError as error:
        cause = "it is named as a picture, but is damaged or holds something else"
        raise InputError(path, cause if data else "the file is empty") from error
    except (OSError, ValueError, SyntaxError, EOFError, TypeError) as error:
        raise InputError(path, f"damaged picture: {error}") from error


def check_page(path: Path, number: int, count: int) -> None:
    if not 1 <= number <= count:
        raise UsageError(f"{path} has no page {number}: its last is page {count}")


def _as_shown(picture: Image.Image) -> Image.Image:
    from PIL import Image, ImageOps

    ImageOps.exif_transpose(picture, in_place=True)
    if picture.mode.startswith("I"):  # 16 bits of grey, which a plain conversion would clip
        picture = picture.convert("I").point(lambda level: level / 256).convert("L")
    if picture.has_transparency_data:
        paper = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(paper, picture.convert("RGBA"))
    return picture.convert("RGB")
