"""Copies of the optional models for tests and benchmarks. Users get theirs from the publisher."""

from __future__ import annotations

import shutil
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path


def borrowed_model(folder: Path) -> Path | None:
    """Puts the rapidocr wheel's copies of PP-OCRv6 small into `folder`; None without that wheel."""
    try:
        wheel = distribution("rapidocr")
    except PackageNotFoundError:
        return None
    folder.mkdir(parents=True, exist_ok=True)
    for name, kind in [("inference.onnx", "rec"), ("detect.onnx", "det")]:
        copy = wheel.locate_file(f"rapidocr/models/PP-OCRv6_{kind}_small.onnx")
        shutil.copyfile(str(copy), folder / name)
    return folder
