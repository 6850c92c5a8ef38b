"""Depth maps, capacity and sedimentation of reservoirs from sparse soundings.

The names in ``__all__`` are the whole public API. Every subpackage is private, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from reservoir_gis.support.version import VERSION

__version__ = VERSION

__all__ = [
    "IDW",
    "TIN",
    "Grid",
    "Kriging",
    "RStarTree",
    "ReservoirError",
    "Variogram",
    "make_bed",
    "read_boundary",
    "read_soundings",
    "sediment",
]

if TYPE_CHECKING:
    from reservoir_gis.api.beds import make_bed, sediment
    from reservoir_gis.api.reading import read_boundary, read_soundings
    from reservoir_gis.compute.interpolation.idw import IDW
    from reservoir_gis.compute.interpolation.kriging import Kriging
    from reservoir_gis.compute.interpolation.tin import TIN
    from reservoir_gis.index.tree import RStarTree
    from reservoir_gis.model.grid import Grid
    from reservoir_gis.model.variogram import Variogram
    from reservoir_gis.support.errors import ReservoirError
else:
    # Each name is loaded on first use, so that `reservoir-gis --help` does not wait for the numerical libraries.
    # A type checker does not see this branch, and so rejects a name that is misspelt.
    _HOMES = {
        "IDW": "compute.interpolation.idw",
        "TIN": "compute.interpolation.tin",
        "Grid": "model.grid",
        "Kriging": "compute.interpolation.kriging",
        "RStarTree": "index.tree",
        "ReservoirError": "support.errors",
        "Variogram": "model.variogram",
        "make_bed": "api.beds",
        "read_boundary": "api.reading",
        "read_soundings": "api.reading",
        "sediment": "api.beds",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
