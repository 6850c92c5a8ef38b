"""Remembering what is derived from immutable data."""

import inspect
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np
import shapely

from reservoir_gis.support.language import language
from reservoir_gis.support.progress import Progress

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _identity(value: Any) -> Hashable:
    """Arrays and geometries count by identity, since comparing them is slow."""
    return (id, id(value)) if isinstance(value, np.ndarray | shapely.Geometry) else value


_ALL: list["Remembered[Any, Any]"] = []


def forget_all() -> None:
    """Let go of what was derived from a project that is closed."""
    for each in _ALL:
        each.forget()


class Remembered(Generic[Arguments, Result]):
    def __init__(self, function: Callable[Arguments, Result], size: int) -> None:
        self._function, self._size, self.__doc__ = function, size, function.__doc__
        self._lock = threading.Lock()
        self._results: OrderedDict[Hashable, tuple[Any, Result]] = OrderedDict()
        self._signature = inspect.signature(function)
        _ALL.append(self)

    def forget(self) -> None:
        with self._lock:
            self._results.clear()

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        bound = self._signature.bind(*arguments, **named)
        bound.apply_defaults()
        given = {name: value for name, value in bound.arguments.items() if not isinstance(value, Progress)}
        key = language(), *map(_identity, given.values())  # the language counts, since results hold text
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                return self._results[key][1]
        result = self._function(*arguments, **named)
        with self._lock:
            # The arguments are held, so that their identities cannot be reused.
            self._results[key] = given, result
            while len(self._results) > self._size:
                self._results.popitem(last=False)
        return result


def remember(size: int) -> Callable[[Callable[Arguments, Result]], Remembered[Arguments, Result]]:
    """Keep a function's latest `size` results."""
    return lambda function: Remembered(function, size)
