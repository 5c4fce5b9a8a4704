"""Arrays that are slow to make and the same for every workspace, kept in the cache folder."""

from __future__ import annotations

import io
import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

from semink.files import write_atomically

Arrays = dict[str, NDArray[Any]]


def cached_arrays(name: str, stamp: str, make: Callable[[], Arrays]) -> Arrays:
    """The arrays that were kept under this stamp, or else new ones. Any failure only costs time.

    Kept arrays are mapped, not read: a search looks at little of them, and processes share them.
    """
    folder = user_cache_path("semink", appauthor=False) / name
    with suppress(OSError, ValueError, KeyError, TypeError):
        kept = json.loads((folder / "contents.json").read_bytes())
        if kept == _contents(folder, stamp, kept["files"]):
            files = {key: folder / f"{key}.npy" for key in kept["files"]}
            return {key: np.asarray(np.load(file, mmap_mode="c")) for key, file in files.items()}
    arrays = make()
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        for key, array in arrays.items():
            np.save(packed := io.BytesIO(), array, allow_pickle=False)
            write_atomically(folder / f"{key}.npy", packed.getvalue())
        contents = json.dumps(_contents(folder, stamp, arrays))
        write_atomically(folder / "contents.json", contents.encode())
    return arrays


def _contents(folder: Path, stamp: str, keys: Iterable[str]) -> dict[str, Any]:
    """A file that was cut or changed has another size or date."""
    statuses = {key: (folder / f"{key}.npy").stat() for key in keys}
    return {"stamp": stamp, "files": {k: [s.st_size, s.st_mtime_ns] for k, s in statuses.items()}}
