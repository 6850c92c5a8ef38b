"""Points, lines or polygons with their attributes."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from reservoir_gis.model.arrays import ReadOnlyArrays
from reservoir_gis.model.grid import Box, bounds_of


@dataclass(frozen=True, eq=False)
class Features(ReadOnlyArrays):
    """`shapes` is (n, 2) coordinates for plain points, else (n,) Shapely geometries, with None for null shapes.

    `kind` is "points", "lines" or "polygons"; `fields` holds one (n,) array an attribute.
    """

    kind: str
    shapes: np.ndarray
    fields: dict[str, np.ndarray] = field(default_factory=dict)
    crs: str | None = None
    declared_crs: str | None = field(default=None, kw_only=True)  # as the file gives it, with any vertical part

    def __len__(self) -> int:
        return len(self.shapes)

    @property
    def plain_points(self) -> bool:
        return self.shapes.ndim == 2

    @cached_property
    def boxes(self) -> np.ndarray:
        """(n, 4); NaN for null shapes."""
        return np.hstack([self.shapes, self.shapes]) if self.plain_points else shapely.bounds(self.shapes)

    @cached_property
    def bounds(self) -> Box | None:
        corners = self.shapes if self.plain_points else self.boxes.reshape(-1, 2)
        known = np.isfinite(corners[:, 0])
        return bounds_of(corners if known.all() else corners[known]) if known.any() else None

    def geometries(self) -> np.ndarray:
        return shapely.points(self.shapes) if self.plain_points else self.shapes

    def take(self, ids: np.ndarray) -> "Features":
        return replace(self, shapes=self.shapes[ids], fields={name: v[ids] for name, v in self.fields.items()})


def geometry_array(geometries: list[shapely.Geometry | None]) -> np.ndarray:
    array = np.empty(len(geometries), object)
    array[:] = geometries
    return array
