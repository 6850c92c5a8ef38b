"""Bringing a terrain into a reservoir, from grids or from surveyed points and contours."""

import math
from collections.abc import Sequence
from dataclasses import replace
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
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.rounding import round_up
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings, joined
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, once_each
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.importing.files import load_soundings

LEAST_MARGIN = 1000.0  # metres of land that are kept around the water
MARGIN = 0.6  # or this share of the water's length, if that is more
TRIANGLE_CELLS = 1_000_000
MOST_POINTS = 400_000


def _wanted_box(reservoir: Reservoir) -> Box:
    boxes = [survey.used.bounds for survey in reservoir.surveys if len(survey.used)]
    if reservoir.boundary.shape is not None:
        boxes = [shape.bounds for shape in map(reservoir.shape_of, reservoir.surveys) if shape is not None]
    if not boxes:
        raise ReservoirError(tr("Load soundings or a boundary first, so that the terrain can be cut to the reservoir."))
    x0, y0, x1, y1 = joined_box(boxes)
    margin = max(MARGIN * max(x1 - x0, y1 - y0), LEAST_MARGIN)
    return x0 - margin, y0 - margin, x1 + margin, y1 + margin


def _triangulated(points: Soundings, water: shapely.MultiPolygon | None) -> Surface:
    """Return heights that are linear on triangles. Those that span the water say nothing of its banks, so are empty."""
    x0, y0, x1, y1 = points.bounds
    grid = Grid.covering(points.bounds, round_up(max(math.sqrt((x1 - x0) * (y1 - y0) / TRIANGLE_CELLS), 0.1)))
    triangles = scipy.spatial.Delaunay(points.xy - (x0, y0))
    xy = cell_centres(grid, *np.indices(grid.shape).reshape(2, -1)) - (x0, y0)
    z = scipy.interpolate.LinearNDInterpolator(triangles, points.z)(xy)
    if water is not None:
        triangle_of = triangles.find_simplex(xy)
        open_water = water.buffer(-0.3 * typical_width(water))
        z[np.isin(triangle_of, triangle_of[centres_inside(grid, open_water).ravel()])] = np.nan
    return Surface(grid, z.reshape(grid.shape).round(5))


def _from_points(
    reservoir: Reservoir, paths: Sequence[Path], progress: Progress
) -> tuple[Surface, tuple[Finding, ...]]:
    options = ImportOptions(z="elevation")
    frame = Frame(reservoir.crs, reservoir.coordinates.input_crs)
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
        surface = _triangulated(points.take(near[subsample(len(near), MOST_POINTS)]), reservoir.boundary.shape)
    except scipy.spatial.QhullError:
        raise problem from None
    if np.isnan(surface.z).all():
        raise problem
    return surface, once_each(each for read in reads for each in read.account.findings())


def read_terrain(reservoir: Reservoir, paths: Sequence[Path], progress: Progress = SILENT) -> Terrain:
    """Return the terrain around a reservoir. Several files are tiles of one grid, or parts of one set of heights."""
    box = _wanted_box(reservoir)
    grids = [is_grid(path) for path in paths]
    if all(grids):
        surface, findings = read_elevations(paths, reservoir.crs, box, progress)
    elif any(grids):
        raise ReservoirError(tr("A terrain is either grids, or points and contours. Load one kind."))
    else:
        surface, findings = _from_points(reservoir, paths, progress)
    rows, columns = (np.flatnonzero(np.isfinite(surface.z).any(axis=axis)) for axis in (1, 0))
    z = surface.z[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    grid = surface.grid
    west = grid.west + int(columns[0]) * grid.cell
    north = grid.north - int(rows[0]) * grid.cell
    return Terrain(Grid(west, north, grid.cell, *z.shape), z, tuple(path.name for path in paths), findings)


def with_terrain_files(scope: Scope, paths: Sequence[Path], progress: Progress = SILENT) -> Scope:
    """Return the scope with these files as the reservoir's terrain, in place of any other."""
    terrain = read_terrain(scope.reservoir, paths, progress)
    if scope.reservoir.crs is None and is_grid(paths[0]):  # the two overlap, so they have one system
        with open_grid(paths[0]) as grid:
            if grid.crs and not is_geographic(grid.crs) and unit_metres(grid.crs) == 1:
                coordinates = replace(scope.reservoir.coordinates, crs=grid.crs, input_crs=grid.crs)
                scope = scope.with_reservoir(coordinates=coordinates)
    return scope.with_reservoir(terrain=terrain)
