"""Grids of elevations, in any system and any number of tiles, as one surface in the map's."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from reservoir_gis.formats.crs.systems import crs_name, crs_object, looks_like_degrees, reproject
from reservoir_gis.formats.libraries import own_rasterio
from reservoir_gis.formats.rasters.opening import OpenGrid, Window, open_grid, transformed, zeros_fill_gaps
from reservoir_gis.model.grid import Box, Grid, Surface, bounds_of
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding, once_each
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import listing, tr

MOST_WARPED = 4_000_000
FINEST_WANTED = 1_000_000  # a coarse model gets cells of half its own, which keeps its shape, up to this many
_LOCAL = "EPSG:32631"  # stands for a local grid on both sides, so that GDAL only resamples


def _window(grid: OpenGrid, crs: str | None, box: Box) -> tuple[Window, float] | None:
    """Return the file's cells around a box of the map, and their size in metres; None if it lies elsewhere."""
    edge = np.linspace(0, 1, 9)
    around = np.array([(box[0] + a * (box[2] - box[0]), box[1] + b * (box[3] - box[1])) for a in edge for b in edge])
    there = reproject(around, crs, grid.crs or crs)
    if not np.isfinite(there).all():
        return None
    columns, rows = transformed(~grid.file.transform, *there.T)
    down, across = (
        (max(math.floor(at.min()) - 3, 0), min(math.ceil(at.max()) + 3, size))
        for at, size in ((rows, grid.file.height), (columns, grid.file.width))
    )
    if down[0] >= down[1] or across[0] >= across[1]:
        return None
    cells = shapely.MultiPoint(np.column_stack([columns, rows])).convex_hull.area
    return (down, across), math.sqrt(shapely.box(*box).area / cells)


def _tile(grid: OpenGrid, window: Window, shrink: int) -> tuple[np.ndarray, Any]:
    """Metres with NaN for none, as the means of squares of `shrink` cells, and their transform."""
    import rasterio

    (top, bottom), (left, right) = window
    right = left + max((right - left) // shrink, 1) * shrink
    strips = []
    for first in range(top, max(bottom - shrink + 1, top + 1), 256 * shrink):
        last = first + max(min(256, (bottom - first) // shrink), 1) * shrink
        values = np.full((last - first, right - left), np.nan)
        read = grid.values(((first, min(last, grid.file.height)), (left, min(right, grid.file.width))))
        values[: read.shape[0], : read.shape[1]] = read
        strips.append(values.reshape(-1, shrink, values.shape[1] // shrink, shrink).mean(axis=(1, 3)))
    z = np.concatenate(strips) * METRES[grid.unit or "m"]
    if zeros_fill_gaps(z):
        grid.account.add(finding("grid-zeros", count=(z == 0).sum()))
        z[z == 0] = np.nan
    if grid.content == "depth" or grid.kind == "depth":
        z = float(grid.tags.get("WATER_LEVEL", 0)) - z
    place = grid.file.transform @ rasterio.Affine.translation(left, top) @ rasterio.Affine.scale(shrink)
    return z, place


def _warped(z: np.ndarray, place: Any, source: str | None, crs: str | None, onto: Grid) -> np.ndarray:
    import rasterio.warp

    result = np.full(onto.shape, np.nan)
    systems = [crs_object(each).to_wkt() for each in ((source, crs) if source and crs else (_LOCAL, _LOCAL))]
    rasterio.warp.reproject(
        z,
        result,
        src_transform=place,
        src_crs=systems[0],
        src_nodata=np.nan,
        dst_transform=rasterio.Affine(onto.cell, 0, onto.west, 0, -onto.cell, onto.north),
        dst_crs=systems[1],
        dst_nodata=np.nan,
        resampling=rasterio.warp.Resampling.cubic,
    )
    # GDAL's cubic leaves a flat surface a hair uneven, and a lake in a terrain model is known by being flat.
    return result.round(5)


def moved_surface(surface: Surface, source: str | None, crs: str | None) -> Surface:
    """Return a surface resampled onto a new grid in another coordinate system."""
    grid = surface.grid
    corners = reproject(shapely.get_coordinates(shapely.box(*grid.bounds)), source, crs)
    if not np.isfinite(corners).all():
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    x0, y0, x1, y1 = bounds_of(corners)
    onto = Grid.covering((x0, y0, x1, y1), math.sqrt(shapely.Polygon(corners).area / surface.z.size))
    with own_rasterio():
        import rasterio

        place = rasterio.Affine(grid.cell, 0, grid.west, 0, -grid.cell, grid.north)
        return Surface(onto, _warped(surface.z, place, source, crs, onto))


def read_elevations(
    paths: Sequence[Path], crs: str | None, box: Box, progress: Progress = SILENT
) -> tuple[Surface, tuple[Finding, ...]]:
    """Read the part of some grids that lies within a box of the map, as one surface in metres, with findings.

    Of tiles that overlap, the first counts. One with no system is taken to be in the map's.
    """
    found: list[Finding] = []
    surface = None
    for index, path in enumerate(paths):
        progress.nth(index, len(paths), tr("Reading {file}", file=path.name))
        with open_grid(path) as grid:
            grid.require_bed(any_size=True)
            if grid.crs is None and crs and looks_like_degrees(np.reshape(grid.file.bounds, (2, 2))):
                grid = replace(grid, crs="EPSG:4326")
                grid.account.add(finding("wgs84-assumed"))
            if (part := _window(grid, crs, box)) is None:
                continue
            window, own = part
            area = shapely.box(*box).area
            if surface is None:
                cell = max(min(own, max(own / 2, math.sqrt(area / FINEST_WANTED))), math.sqrt(area / MOST_WARPED))
                onto = Grid.covering(box, float(f"{cell:.3g}"))
                surface = Surface(onto, np.full(onto.shape, np.nan))
            z, place = _tile(grid, window, max(int(surface.grid.cell / own), 1))
            np.copyto(surface.z, _warped(z, place, grid.crs, crs, surface.grid), where=np.isnan(surface.z))
            grid.account.add(*grid.guesses())
            found += grid.account.findings()
    if surface is None or np.isnan(surface.z).all():
        message = tr(
            "{file} has no cell with a value at the reservoir. Load another grid.", file=listing(p.name for p in paths)
        )
        raise ReservoirError(message)
    return surface, once_each(found)
