"""Bringing a terrain into a project, from grids or from surveyed points and contours."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.shore.outline import typical_width
from reservoir_gis.formats.crs.systems import is_geographic, reproject, unit_metres
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.rasters.elevations import read_elevations
from reservoir_gis.formats.rasters.opening import open_grid
from reservoir_gis.formats.readers import is_grid
from reservoir_gis.model.grid import Box, Grid, Surface, cell_centres, joined_box
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.rounding import round_up
from reservoir_gis.model.soundings import Soundings, joined
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, once_each
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.importing.files import load_soundings

LEAST_MARGIN = 1000.0  # metres of land that are kept around the water
MARGIN = 0.6  # or this share of the water's length, if that is more
TRIANGLE_CELLS = 1_000_000
MOST_POINTS = 400_000


def _wanted_box(reservoir: Reservoir) -> Box:
    boxes = [survey.used.bounds for survey in reservoir.surveys if len(survey.used)]
    boxes = boxes if reservoir.boundary is None else [reservoir.boundary.bounds]
    if not boxes:
        raise ReservoirError(tr("Load soundings or a boundary first, so that the terrain can be cut to the reservoir."))
    x0, y0, x1, y1 = joined_box(boxes)
    margin = max(MARGIN * max(x1 - x0, y1 - y0), LEAST_MARGIN)
    return x0 - margin, y0 - margin, x1 + margin, y1 + margin


def _triangulated(points: Soundings, water: shapely.MultiPolygon | None) -> Surface:
    """Linear on triangles. Those that span the water say nothing of its banks, and are left empty."""
    x0, y0, x1, y1 = points.bounds
    grid = Grid.covering(points.bounds, round_up(max(math.sqrt((x1 - x0) * (y1 - y0) / TRIANGLE_CELLS), 0.1)))
    triangles = scipy.spatial.Delaunay(points.xy - (x0, y0))
    xy = cell_centres(grid, *np.indices(grid.shape).reshape(2, -1)) - (x0, y0)
    z = scipy.interpolate.LinearNDInterpolator(triangles, points.z)(xy)
    if water is not None:
        own, open_water = triangles.find_simplex(xy), water.buffer(-0.3 * typical_width(water))
        z[np.isin(own, own[centres_inside(grid, open_water).ravel()])] = np.nan
    return Surface(grid, z.reshape(grid.shape).round(5))


def _from_points(
    reservoir: Reservoir, paths: Sequence[Path], progress: Progress
) -> tuple[Surface, tuple[Finding, ...]]:
    options, frame = ImportOptions(z="elevation"), Frame(reservoir.crs, reservoir.input_crs)
    reads = [load_soundings(path, options, frame, progress.nth(n, len(paths) + 1)) for n, path in enumerate(paths)]
    points = joined([read.soundings.moved(reproject(read.soundings.xy, read.crs, reservoir.crs)) for read in reads])
    near = np.flatnonzero(inside(shapely.box(*_wanted_box(reservoir)), points.xy))
    problem = ReservoirError(
        tr(
            "{file} has too few heights around the reservoir to make a terrain. Check its coordinate system.",
            file=listing(path.name for path in paths),
        )
    )
    if len(near) < 4:
        raise problem
    try:
        surface = _triangulated(points.take(near[:: len(near) // MOST_POINTS + 1]), reservoir.boundary)
    except scipy.spatial.QhullError:
        raise problem from None
    if np.isnan(surface.z).all():
        raise problem
    return surface, once_each(each for read in reads for each in read.account.findings())


def read_terrain(reservoir: Reservoir, paths: Sequence[Path], progress: Progress = SILENT) -> Terrain:
    """The part around the reservoir. Several files are tiles of one grid, or parts of one set of heights."""
    box, grids = _wanted_box(reservoir), [is_grid(path) for path in paths]
    if any(grids) and not all(grids):
        raise ReservoirError(tr("A terrain is either grids, or points and contours. Load one kind."))
    surface, found = (
        read_elevations(paths, reservoir.crs, box, progress) if all(grids) else _from_points(reservoir, paths, progress)
    )
    rows, columns = (np.flatnonzero(np.isfinite(surface.z).any(axis=axis)) for axis in (1, 0))
    # As precise as a project file keeps it, so that saving changes no result.
    z, grid = surface.z[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1].astype(np.float32), surface.grid
    west, north = grid.west + int(columns[0]) * grid.cell, grid.north - int(rows[0]) * grid.cell
    return Terrain(Grid(west, north, grid.cell, *z.shape), z.astype(float), tuple(path.name for path in paths), found)


def with_terrain_files(project: Project, paths: Sequence[Path], progress: Progress = SILENT) -> Project:
    """With these files as the reservoir's terrain, in place of any other."""
    terrain = read_terrain(project.reservoir, paths, progress)
    if project.reservoir.crs is None and is_grid(paths[0]):  # the two overlap, so they have one system
        with open_grid(paths[0]) as grid:
            if grid.crs and not is_geographic(grid.crs) and unit_metres(grid.crs) == 1:
                project = project.with_reservoir(crs=grid.crs, input_crs=grid.crs)
    return project.with_reservoir(terrain=terrain)
