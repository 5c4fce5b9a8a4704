"""How inner loops are compiled: once, and then cached on disk if that can be written."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., object])


def compiled(function: Function) -> Function:
    """The function may not allocate: callers pass the arrays.

    That lets numba leave out reference counting, which otherwise takes most of a search's time.
    """
    return _compiled(function, _nrt=False)


def compiled_with_arrays(function: Function) -> Function:
    """The function may make arrays of its own. Its numbers must be finite."""
    return _compiled(function, fastmath={"nnan", "ninf", "nsz"})  # so that loops vectorise


def _compiled(function: Function, **options: Any) -> Function:
    try:
        return cast(Function, njit(cache=True, error_model="numpy", **options)(function))
    except RuntimeError:  # numba found no folder that it may write to
        return cast(Function, njit(error_model="numpy", **options)(function))
