"""The water and the dredging inside an area that the user has drawn."""

from dataclasses import dataclass

import numpy as np
import shapely

from reservoir_gis.compute.geometry.coverage import cell_weights, covered_share
from reservoir_gis.compute.geometry.outline import repaired
from reservoir_gis.compute.land.storage import over_land
from reservoir_gis.compute.storage.curve import level_spread
from reservoir_gis.model.grid import Grid
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Figure, Table, area_figure, facts_table, volume_figure
from reservoir_gis.model.volume import Volume
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.storage.curve import correcting_variance
from reservoir_gis.workflows.terrain.banks import banks_of


@dataclass(frozen=True)
class AreaVolumes:
    """What lies inside a polygon, in m² and m³.

    `area` and `dredging`, the bed above a target level, stop at the boundary, so no water level changes them.
    """

    area: float
    water_area: float
    volume: float
    dredging: float | None


def _share_inside(grid: Grid, part: shapely.Geometry, whole: shapely.Geometry) -> np.ndarray:
    """Return for each cell the share of `whole` that `part` covers."""
    of_whole = covered_share(grid, whole)
    return np.divide(covered_share(grid, part & whole), of_whole, out=np.zeros(grid.shape), where=of_whole > 0)


def _over_land(scope: Scope, polygon: shapely.Geometry, level: float) -> tuple[float, float]:
    """Return the area and the volume of the water outside the shoreline: the polygon's share of the lake's."""
    banks = banks_of(scope.reservoir, scope.survey)
    if banks is None or level <= banks.shore or (land := banks.land()) is None:
        return 0.0, 0.0
    flooded = np.where(land.floods < level, 1 - covered_share(land.grid, banks.outline), 0.0)
    inside = _share_inside(land.grid, polygon, shapely.box(*land.grid.bounds) - banks.outline)
    water = flooded * np.nan_to_num(level - land.z)
    if not water.any():
        return 0.0, 0.0
    area, volume = over_land(land.rise, level)
    return float(area * np.average(inside, weights=flooded)), float(volume * np.average(inside, weights=water))


def volumes_within(scope: Scope, polygon: shapely.Geometry, level: float, target: float | None) -> AreaVolumes:
    """Return what a polygon holds at a level, counted as the lake's capacity is, so that parts add up to the whole."""
    bed = required_bed(scope.survey)
    polygon = repaired(polygon)
    grid = bed.surface.grid
    weights = cell_weights(grid, bed.outline)
    known = np.isfinite(bed.surface.z) & (weights > 0)
    cell_areas = (weights * _share_inside(grid, polygon, bed.outline))[known] * grid.cell**2

    z = bed.surface.z[known]
    variance = correcting_variance(bed)
    spread = np.zeros(len(z)) if variance is None else level_spread(z, variance[known])
    halves = np.array([z - spread, z + spread])

    def summed(values: np.ndarray) -> float:
        return float(values.mean(axis=0) @ cell_areas)

    land_area, land_volume = _over_land(scope, polygon, level)
    return AreaVolumes(
        area=(polygon & bed.outline).area,
        water_area=summed(halves < level) + land_area,
        volume=summed(np.maximum(level - halves, 0)) + land_volume,
        dredging=None if target is None else summed(np.maximum(halves - target, 0)),
    )


def within_table(volumes: AreaVolumes) -> Table:
    """Return them as named figures."""
    dredging = tr("Type a target level.") if volumes.dredging is None else volume_figure(Volume(volumes.dredging))
    facts: dict[str, Figure | str] = {
        tr("Area inside the boundary"): area_figure(volumes.area),
        tr("Area under water"): area_figure(volumes.water_area),
        tr("Volume"): volume_figure(Volume(volumes.volume)),
        tr("To dredge"): dredging,
    }
    return facts_table(tr("Inside the drawn area"), facts)
