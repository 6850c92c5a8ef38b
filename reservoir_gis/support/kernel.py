"""Compilation of hot loops.

A kernel may call only kernels of its own file: numba's cache notices changes to that file alone.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])


class _OptionalCache(FunctionCache):
    """A full disk or a damaged cache file costs a recompilation, not the map."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, data)


def _compile(function: Function, **options: Any) -> Function:
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    with suppress(RuntimeError, OSError):  # no folder can hold a cache
        compiled._cache = _OptionalCache(function)
    return compiled


def kernel(function: Function) -> Function:
    """Compile on first call, serial and without the GIL, cached on disk where possible."""
    return _compile(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates no array. It skips reference counting, which dominates small, often-called steps."""
    return _compile(function, _nrt=False)
