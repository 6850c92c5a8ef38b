"""The water that a terrain shows, and how the terrain stands against a shoreline."""

from dataclasses import dataclass

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import points_along
from reservoir_gis.compute.land.flooding import nearest_cells
from reservoir_gis.model.grid import Surface, sample
from reservoir_gis.model.soundings import Soundings

NOISIEST = 1.5  # metres
LEAST_TOLERANCE = 0.01


@dataclass(frozen=True)
class Water:
    """A flat water surface in a terrain. Heights within `tolerance` metres of the level may be water."""

    level: float
    tolerance: float


@dataclass(frozen=True)
class Fit:
    """How a terrain meets a shoreline: its `offset` above the shore level and its `spread` along it, in metres.

    The offset is None if the terrain has no land there: it is empty, or it shows `higher` water.
    """

    offset: float | None
    spread: float = 0.0
    higher: Water | None = None


def heights_at(terrain: Surface, xy: np.ndarray) -> np.ndarray:
    """Return the heights (n,) of the cells that positions (n, 2) lie in; NaN off the grid."""
    x0, y0, x1, y1 = terrain.grid.bounds
    on_grid = ((xy >= (x0, y0)) & (xy <= (x1, y1))).all(axis=1)
    return np.where(on_grid, terrain.z[nearest_cells(terrain.grid, xy)], np.nan)


def _middle_and_spread(values: np.ndarray) -> tuple[float, float]:
    middle = float(np.median(values))
    return middle, 1.4826 * float(np.median(np.abs(values - middle)))


def water_in(terrain: Surface, soundings: Soundings) -> Water | None:
    """Return the water that a terrain shows over the soundings, where it is much flatter than the bed; or None."""
    heights = heights_at(terrain, soundings.xy)
    if (known := np.isfinite(heights)).sum() <= len(heights) / 4:
        return None
    level, noise = _middle_and_spread(heights[known])
    flat = noise <= min(max(0.3 * float(soundings.z.std()), 0.05), NOISIEST)
    return Water(level, max(3 * noise, LEAST_TOLERANCE)) if flat else None


def _is_water(terrain: Surface, water: Water, outline: shapely.Geometry) -> bool:
    """Return whether most of an outline's edge is water. Land rises from it, while half of noisy water is below."""
    if outline.is_empty:
        return False
    heights = heights_at(terrain, points_along(outline, outline.length / 4000))
    if not len(heights := heights[np.isfinite(heights)]):
        return False
    low = (heights <= water.level + LEAST_TOLERANCE) & (heights >= water.level - max(water.tolerance, 0.3))
    return bool(low.mean() > (0.55 if water.tolerance <= LEAST_TOLERANCE else 0.33))


def fit_along(terrain: Surface, outline: shapely.MultiPolygon, shore: float, soundings: Soundings) -> Fit:
    """Return how a terrain stands against a waterline at the level `shore`."""
    water = water_in(terrain, soundings)
    cell = terrain.grid.cell
    if water and water.level > shore and _is_water(terrain, water, outline.buffer(cell, quad_segs=2)):
        return Fit(None, higher=water)
    heights = sample(terrain.grid, terrain.z, points_along(outline, outline.length / 4000))
    if np.isfinite(heights).mean() < 0.2:
        return Fit(None)
    level, spread = _middle_and_spread(heights[np.isfinite(heights)])
    # Where its water ends at the shoreline, the cells there mix water and bank. The water itself is the better measure.
    if water and _is_water(terrain, water, outline.buffer(-1.5 * cell, quad_segs=2)):
        level = water.level
    return Fit(level - shore, spread)
