"""How the decoder's inner loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., object])


def compiled(function: Function) -> Function:
    """Compiled once and cached on disk if it can be.

    The function may not allocate: callers pass the arrays. That lets numba leave out reference
    counting, which otherwise takes most of the search's time.
    """
    options: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:  # numba found no folder that it may write to
        return cast(Function, njit(**options)(function))
