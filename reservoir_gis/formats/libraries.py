"""The libraries that read and write files, kept apart from the computer and the script that they run in.

Installers of PostGIS, QGIS and others set the variables below for the whole computer. pyproj and pyogrio prefer the
data that they ship with. rasterio prefers the variables, and looks at them again each time that it starts GDAL; with a
database of another version it then loses a grid's coordinate system, and with that its unit. Every GDAL loads the
plug-ins in GDAL_DRIVER_PATH. So the variables are hidden while GDAL starts, and are put back at once.

We report what matters about a file ourselves, so the libraries' warnings are dropped while they work for us.
"""

import logging
import os
import sys
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

_VARIABLES = ("PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH")
_LOCK = threading.Lock()
_IS_QUIET = ContextVar("is_quiet", default=False)  # each thread has its own


class _MatchesWhileQuiet(type):
    _is_quiet = _IS_QUIET  # warnings still come at exit, when this module has lost its names

    def __subclasscheck__(cls, subclass: type) -> bool:
        return cls._is_quiet.get()


class _QuietWarning(Warning, metaclass=_MatchesWhileQuiet):
    """As the category of a filter, it matches every warning of a thread that is inside `quiet`, and no other."""


@contextmanager
def quiet() -> Iterator[None]:
    """Drop this thread's warnings. `warnings.catch_warnings` would drop those of all threads, and is unsafe there."""
    if not warnings.filters or warnings.filters[0][2] is not _QuietWarning:  # a script has added its own since
        warnings.simplefilter("ignore", _QuietWarning)
    token = _IS_QUIET.set(True)
    try:
        yield
    finally:
        _IS_QUIET.reset(token)


@cache
def _own_database(package: str) -> Path | None:
    """Return the folder in its wheel. A build by conda or a Linux distribution has none, and needs the variables."""
    spec = find_spec(package)
    if not (spec and spec.origin):
        return None
    folder = Path(spec.origin).with_name("proj_data")
    return folder if folder.is_dir() else None


@contextmanager
def _variables_hidden(package: str) -> Iterator[None]:
    with _LOCK:
        hidden = {name: os.environ.pop(name) for name in _VARIABLES if name in os.environ and _own_database(package)}
        try:
            yield
        finally:
            os.environ.update(hidden)


@contextmanager
def own_rasterio() -> Iterator[None]:
    """Run rasterio quietly, with its own data. Every use of it belongs inside this, its import too."""
    with quiet(), ExitStack() as stack:
        with _variables_hidden("rasterio"):
            import rasterio.env

            stack.enter_context(rasterio.Env.from_defaults(GTIFF_REPORT_COMPD_CS=True))
            if folder := _own_database("rasterio"):  # a script that calls us may have started GDAL already
                rasterio.env.set_proj_data_search_path(str(folder))
        yield


@contextmanager
def own_pyogrio() -> Iterator[None]:
    """Run pyogrio quietly, with its own data. Every use of it belongs inside this, its import too."""
    with quiet():
        if "pyogrio" not in sys.modules:
            with _variables_hidden("pyogrio"):
                import_module("pyogrio")
        yield


def _import_ezdxf_without_fonts() -> None:
    """On import, ezdxf reads every font of the computer and lists them in the user's home. We need no font."""
    with tempfile.TemporaryDirectory() as scratch:
        font_list = Path(scratch, "ezdxf", "font_manager_cache.json")
        font_list.parent.mkdir()
        font_list.write_text('{"version": 2, "font-faces": []}')
        before = os.environ.get("XDG_CACHE_HOME")
        os.environ["XDG_CACHE_HOME"] = scratch
        try:
            import_module("ezdxf")
        finally:
            if before is None:
                del os.environ["XDG_CACHE_HOME"]
            else:
                os.environ["XDG_CACHE_HOME"] = before


def _may_be_logged(_: logging.LogRecord) -> bool:
    return not _IS_QUIET.get()


@contextmanager
def own_ezdxf() -> Iterator[None]:
    """Run ezdxf quietly, and leave nothing in the user's home. Every use of it belongs inside this, its import too."""
    with quiet():
        with _LOCK:
            logging.getLogger("ezdxf").addFilter(_may_be_logged)
            if "ezdxf" not in sys.modules:
                _import_ezdxf_without_fonts()
        yield
