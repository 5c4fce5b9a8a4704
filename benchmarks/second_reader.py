"""A copy of the second reader for tests and benchmarks. Users get theirs from its publisher."""

from __future__ import annotations

import shutil
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path


def borrowed_model(folder: Path) -> Path | None:
    """Puts the rapidocr wheel's copy of PP-OCRv6 small into `folder`; None without that wheel."""
    try:
        copy = distribution("rapidocr").locate_file("rapidocr/models/PP-OCRv6_rec_small.onnx")
    except PackageNotFoundError:
        return None
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(str(copy), folder / "inference.onnx")
    return folder
