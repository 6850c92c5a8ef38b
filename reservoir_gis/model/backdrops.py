"""What a raster layer holds: an image, a terrain model, or the address of a tile server."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reservoir_gis.model.arrays import ReadOnlyArrays
from reservoir_gis.model.grid import Grid

BLOCK = 512


def level_shapes(rows: int, columns: int) -> list[tuple[int, int]]:
    """The sizes of an image that is halved until it fits one block.

    >>> level_shapes(600, 1025)
    [(600, 1025), (300, 513), (150, 257)]
    """
    shapes = [(rows, columns)]
    while max(shapes[-1]) > BLOCK:
        shapes.append((math.ceil(shapes[-1][0] / 2), math.ceil(shapes[-1][1] / 2)))
    return shapes


@dataclass(frozen=True, eq=False)
class Patch(ReadOnlyArrays):
    """The kept part of one image file, in the file's own system, as JPEG or PNG blocks at every level of detail.

    `transform` is (a, b, c, d, e, f), with x = a·column + b·row + c and y = d·column + e·row + f.
    The blocks lie end to end in `data`, level by level and row by row, and `ends` says where each stops.
    """

    crs: str | None
    transform: tuple[float, ...]
    rows: int
    columns: int
    data: np.ndarray
    ends: np.ndarray

    @cached_property
    def levels(self) -> list[tuple[int, int]]:
        """How many blocks each level has, down and across."""
        return [(math.ceil(r / BLOCK), math.ceil(c / BLOCK)) for r, c in level_shapes(self.rows, self.columns)]

    def block(self, level: int, row: int, column: int) -> bytes:
        """Empty where the image is wholly transparent."""
        index = sum(down * across for down, across in self.levels[:level]) + row * self.levels[level][1] + column
        return self.data[self.ends[index - 1] if index else 0 : self.ends[index]].tobytes()

    def positions(self, pixels: np.ndarray) -> np.ndarray:
        """From (n, 2) columns and rows to x and y."""
        matrix = np.reshape(self.transform, (2, 3))
        return pixels @ matrix[:, :2].T + matrix[:, 2]


@dataclass(frozen=True, eq=False)
class Relief(ReadOnlyArrays):
    """Elevations in metres that are only looked at, and enter no volume."""

    crs: str | None
    grid: Grid
    z: np.ndarray


@dataclass(frozen=True)
class TileSource:
    """`address` has {z}, {x} and {y} in it. `centre` is a longitude and a latitude, for a map with nothing else."""

    address: str
    credit: str
    deepest: int = 19
    centre: tuple[float, ...] | None = None
