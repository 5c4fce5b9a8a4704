"""A picture file as a document. Its pages are measured in pixels, and decoded when looked at."""

from __future__ import annotations

import re
from functools import partial

from semink.formats.document import Document, Page
from semink.formats.source import FileHead, Source
from semink.page import picture_files
from semink.page.picture_files import PagePicture, open_picture, page_sizes

SUFFIXES = picture_files.SUFFIXES

_SIGNATURE = re.compile(rb"\x89PNG\r\n|\xff\xd8\xff|RIFF....WEBP", re.DOTALL)
_WEAK_SIGNATURE = re.compile(rb"II[*+]\0|MM\0[*+]|BM")  # cameras' raw files and texts start so too
_HEIC = re.compile(rb"....ftyp(hei[cxms]|mif1)", re.DOTALL)


def recognizes(head: FileHead) -> bool:
    is_named = picture_files.is_picture(head.path)
    return bool(_SIGNATURE.match(head.start) or (is_named and _WEAK_SIGNATURE.match(head.start)))


def is_heic(data: bytes) -> bool:
    return bool(_HEIC.match(data))


def read(source: Source) -> Document:
    pages = [
        Page(number, width, height, load_picture=partial(_picture, source, number, width))
        for number, (width, height) in enumerate(page_sizes(source.path, source.data), 1)
    ]
    return Document(source.path, "picture", pages)


def _picture(source: Source, number: int, width: int) -> PagePicture:
    image = open_picture(source.path, number, source.data)
    return PagePicture(image, width / image.width)
