"""Learned weights on disk. They are named after the stock weights that they started from."""

from __future__ import annotations

import io
import zlib
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from semink.errors import WorkspaceError
from semink.files import write_atomically
from semink.handwriting.stroke_reader import WEIGHTS, StrokeReader, Weights, load_weights


@cache
def _name() -> str:
    return f"{zlib.crc32(WEIGHTS.read_bytes()):08x}.npz"


def save(weights: Weights, folder: Path) -> None:
    packed = io.BytesIO()
    halves = {name: value.astype(np.float16) for name, value in weights.items()}
    np.savez(packed, allow_pickle=False, **halves)
    folder.mkdir(exist_ok=True)
    write_atomically(folder / _name(), packed.getvalue())
    for older in set(folder.glob("*.npz")) - {folder / _name()}:
        older.unlink()


def is_outdated(folder: Path) -> bool:
    """Whether the folder holds only what was learned from other stock weights."""
    return any(folder.glob("*.npz")) and not (folder / _name()).is_file()


def learned_reader(folder: Path | None) -> StrokeReader | None:
    """None if nothing was learned, or only from another version's stock weights."""
    if folder is None or not folder.is_dir() or not (path := folder / _name()).is_file():
        return None
    return _open(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=1)
def _open(path: Path, _modified: int) -> StrokeReader:
    try:
        return StrokeReader(load_weights(path))
    except Exception as error:  # damage shows as any error of zipfile, NumPy or the runtime
        raise WorkspaceError(f"{path} is damaged; `semink learn --reset` removes it") from error
