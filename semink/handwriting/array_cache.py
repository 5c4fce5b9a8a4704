"""Arrays that are slow to make and the same for every workspace, kept in the cache folder."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

from semink.files import write_atomically

Arrays = dict[str, NDArray[Any]]


def cached_arrays(name: str, stamp: str, make: Callable[[], Arrays]) -> Arrays:
    """The arrays that were kept under this stamp, or else new ones. Any failure only costs time."""
    path = user_cache_path("semink", appauthor=False) / f"{name}.npz"
    # The archive has checksums, so damage shows as one of these errors.
    with (
        suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile),
        np.load(path) as file,
    ):
        if file["stamp"] == stamp:
            return {key: file[key] for key in file if key != "stamp"}
    arrays, packed = make(), io.BytesIO()
    np.savez(packed, allow_pickle=False, stamp=stamp, **arrays)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, packed.getvalue())
    return arrays
