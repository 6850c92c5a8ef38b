"""Compilation of hot loops.

A kernel may call only kernels of its own file: numba's cache notices changes to that file alone.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_LOCK = threading.Lock()


def _forgiving(method: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        with suppress(Exception):
            return method(*arguments)
        return None

    return call


def _load_alone(cache: Any, signature: Any, context: Any) -> Any:
    """numba first loads all that it would need to compile, which takes a third of a second. Machine code needs only the
    runtime. If a later numba has no such way in, this fails, and the usual way is taken.
    """
    from numba.core.runtime import rtsys

    rtsys.initialize(context)
    return cache._load_overload(signature, context)


def _dispatcher(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    import numba

    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    with suppress(RuntimeError, OSError):  # no folder can hold a cache
        compiled.enable_caching()
        # A full disk or a damaged cache file costs a recompilation, not the map.
        cache = compiled._cache
        quick = _forgiving(partial(_load_alone, cache))
        usual = _forgiving(cache.load_overload)
        cache.load_overload = lambda *arguments: quick(*arguments) or usual(*arguments)
        cache.save_overload = _forgiving(cache.save_overload)
    return compiled


class _Waiting:
    """Stands in for a kernel until one of its file is called, so that importing needs no numba."""

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        self._function = function
        self._options = options
        self._compiled: Any = None

    def _resolve(self) -> Any:
        self._compiled = self._compiled or _dispatcher(self._function, self._options)
        return self._compiled

    def __call__(self, *arguments: Any) -> Any:
        with _LOCK:
            if self._compiled is None:
                names = self._function.__globals__
                waiting = {name: item for name, item in names.copy().items() if isinstance(item, _Waiting)}
                names.update({name: item._resolve() for name, item in waiting.items()})
        return self._resolve()(*arguments)


def kernel(function: Function) -> Function:
    """Compile on first call, serial and without the GIL, cached on disk where possible."""
    return cast(Function, _Waiting(function))


def lean_kernel(function: Function) -> Function:
    """Compile a kernel that allocates no array. It skips reference counting, which dominates small, frequent steps."""
    return cast(Function, _Waiting(function, _nrt=False))


def summing_kernel(function: Function) -> Function:
    """Compile a lean kernel whose sums may be reordered, so that they run in vector registers."""
    return cast(Function, _Waiting(function, _nrt=False, fastmath={"reassoc", "nsz", "contract"}))


def inner_kernel(function: Function) -> Function:
    """Compile a lean kernel that only other kernels call. It is inlined there, and needs no bridge to Python."""
    return cast(
        Function, _Waiting(function, _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True)
    )
