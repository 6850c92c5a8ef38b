"""A bed read back from a grid file, ours or another program's."""

import base64
import json
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.compute.geometry.coverage import cell_weights
from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.compute.land.storage import WithLand
from reservoir_gis.compute.storage.curve import Storage, layered_storage
from reservoir_gis.formats.crs.systems import is_geographic, reproject_shapes, unit_metres
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.rasters.areas import cell_areas, corners_of, likely_crs, shares_inside
from reservoir_gis.formats.rasters.land import read_land_tag
from reservoir_gis.formats.rasters.opening import FLAT_SHARE, OpenGrid, open_grid, zeros_fill_gaps
from reservoir_gis.formats.tables.table import BEYOND_EARTH
from reservoir_gis.model.grid import Grid, Surface
from reservoir_gis.model.terrain import Rise
from reservoir_gis.model.units import METRES
from reservoir_gis.model.volume import Leeway
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.text import tr

LARGEST_GAP = 0.02  # the share of a boundary that may lack values, as the cells along a shore do
_HIGH_CODES = (9999, 32767, 65535, 99999)

Clip = tuple[shapely.Geometry, str | None]  # an outline, and its system if it has one


@dataclass(frozen=True)
class ReadBed:
    """The storage and the cells of a bed that was read from a grid.

    Only our own GeoTIFF files know their water level and their error. `corners` are in `crs`.
    """

    storage: Storage
    level: float | None
    error_of_mean: float | None
    surface: Surface | None  # unless its cells are not square and north-up, in metres
    crs: str | None
    shore_level: float | None
    findings: tuple[Finding, ...]
    corners: np.ndarray
    shape: tuple[int, int]
    count: int  # of the cells that were used
    rise: Rise | None = None  # the land above the shore, which its storage includes
    leeway: Leeway | None = None


def _as_mapped(plain: Storage, tag: str) -> Storage:
    """Return the storage with its variances that our own file brings, unless its cells were changed since."""
    if not tag:
        return plain
    expected = layered_storage(np.frombuffer(base64.b64decode(tag), "<f8").reshape(3, -1))
    top = plain.highest + 1
    return expected if math.isclose(expected.volume(top), plain.volume(top), rel_tol=1e-4) else plain


def _leeway(tags: dict[str, str]) -> Leeway | None:
    """Return how much the unsounded water of our own map may hold; None if the file does not say."""
    try:
        return Leeway(*(tuple(side) for side in np.array(json.loads(tags["LEEWAY"]), float).reshape(3, -1).tolist()))
    except (KeyError, TypeError, ValueError):
        return None


def _with_land(plain: Storage, cells: Surface, tags: dict[str, str]) -> tuple[Storage, Rise | None]:
    """Return the storage of our own map: that of the cells within its shoreline, and the land's from its tag."""
    if (found := read_land_tag(tags.get("LAND", ""), plain)) is None:
        return _as_mapped(plain, tags.get("LAYERS", "")), None
    rise, lake = found
    bed = _as_mapped(Storage(cells.z, cell_weights(cells.grid, lake), cells.grid.cell), tags.get("LAYERS", ""))
    return WithLand(bed, rise.shore, lambda: rise), rise


def _in_metres(grid: OpenGrid, unit: str) -> np.ndarray:
    """Return the values in metres, without the no-data codes that the file does not declare.

    In centimetres, a code may be a true height too.
    """
    z = grid.values()
    coded = np.isin(z, _HIGH_CODES)
    if coded.any() and len(rest := z[~coded & np.isfinite(z)]):
        z[coded & (z > rest.max() + np.ptp(rest))] = np.nan
    z *= METRES[unit]
    impossible = np.abs(z) > BEYOND_EARTH
    varied = len(np.unique(z[impossible])) > 3
    z[impossible] = np.nan
    if np.isnan(z).all():
        if impossible.any():
            message = tr(
                "{file} has no value that could be a height. Give its unit (--z-unit).", file=grid.account.file
            )
            raise ReservoirError(message)
        raise ReservoirError(tr("{file} is empty. Save or copy it again.", file=grid.account.file))
    if varied:
        grid.account.add(finding("grid-beyond-earth", count=impossible.sum()))
    return z


def _is_dome(z: np.ndarray) -> bool:
    """Return whether the values along the rim are clearly lower than the rest. A bed is the other way round."""
    known = np.isfinite(z)
    ring = np.pad(known, 1)
    rim = known & ~(ring[:-2, 1:-1] & ring[2:, 1:-1] & ring[1:-1, :-2] & ring[1:-1, 2:])
    values = z[known]
    return bool(z[rim].mean() < values.mean() - 0.4 * values.std() - 1e-6)


def _depths(z: np.ndarray) -> np.ndarray:
    """Return depths that are positive down, whichever way they were written.

    Where land gives both signs, the middle is the deep part.
    """
    both = np.nanmin(z) < 0 < np.nanmax(z)
    upward = _is_dome(-z) if both else np.nanmax(z) <= 0
    return -z if upward else z


def _check_elevations(grid: OpenGrid, z: np.ndarray, stated: bool) -> None:
    """Warn of what is odd in another program's grid. Zeros that fill its margin are taken out of `z`."""
    if not (z[[0, -1]].all() and z[:, [0, -1]].all()) and zeros_fill_gaps(z):
        grid.account.add(finding("grid-zeros", count=(z == 0).sum()))
        z[z == 0] = np.nan
    lowest = np.nanmin(z)
    share = (z == lowest).sum() / np.isfinite(z).sum()
    if not stated and _is_dome(z):
        grid.account.add(finding("grid-like-depths"))
    elif share > FLAT_SHARE and len(np.unique(z[z > lowest])) > 10:
        grid.account.add(finding("grid-flat", share=round(100 * share), value=lowest))


def _weights(grid: OpenGrid, z: np.ndarray, clip: shapely.Geometry | None) -> np.ndarray:
    """Return the share of each cell that counts."""
    place = grid.file.transform
    name = grid.account.file
    cells = Grid(place.c, place.f, place.a, *z.shape)
    placed = clip is None or np.isfinite(clip.bounds).all()
    if not placed:
        weights = np.zeros(z.shape)
    elif "OUTLINE" in grid.tags and grid.tags.get("GRID") == repr((place.c, place.f, place.a, *z.shape)):
        outline = shapely.from_wkb(grid.tags["OUTLINE"])  # of our own map, unless that was resampled since
        outline = outline if clip is None else polygons_in(outline & shapely.make_valid(clip))
        weights = cell_weights(cells, outline) if outline.area else np.zeros(z.shape)
    else:
        weights = np.ones(z.shape) if clip is None else shares_inside(grid, clip)
    if clip is not None:
        if not (covered := weights[np.isfinite(z)].sum()):
            message = tr("{file} has no value inside the boundary. Check its coordinate system (--crs).", file=name)
            raise ReservoirError(message)
        if (gap := 1 - covered * abs(place.determinant) / clip.area) > LARGEST_GAP:
            grid.account.add(finding("grid-short-of-boundary", share=round(100 * gap)))
    return weights


def _elevations(grid: OpenGrid, options: ImportOptions, level: float | None) -> tuple[np.ndarray, float | None]:
    """Return elevations in metres; and if the file holds depths, the level that they are measured from."""
    unit = options.z_unit or grid.unit or "m"
    account = grid.account
    kind = options.z or ("depth" if grid.content == "depth" else grid.kind)
    z = _in_metres(grid, unit)
    if level is not None and unit != "m" and not options.z_unit:
        account.add(finding("grid-level-in-metres", unit=unit))
    if kind != "depth":
        if not grid.content:
            _check_elevations(grid, z, stated=bool(kind))
        if unit != "m":
            account.add(finding("values-are-elevations", unit=unit))
        return z, None
    surface = options.water_level
    if surface is None and grid.content == "depth":
        surface = float(grid.tags["WATER_LEVEL"])
    elif surface is None and (surface := max(level or 0.0, 0.0)):
        account.add(finding("grid-depths-from-level", level=surface))
    account.add(finding("values-are-depths", unit=unit, level=surface))
    return surface - (z if grid.content == "depth" else _depths(z)), surface


def read_bed(
    path: Path, options: ImportOptions = ImportOptions(), boundary: Clip | None = None, level: float | None = None
) -> ReadBed:
    """Read a grid of elevations or depths as a bed, within the boundary if one is given.

    Of the options, the system, the values' kind and unit, and the water level count. `level` is the one that will be
    asked about, in metres. Depths with no water level are taken below it, if it is above 0.
    """
    with open_grid(path, options.crs) as grid:
        grid.require_bed(bytes_allowed=True)
        grid.account.add(*grid.guesses(unit_given=bool(options.z_unit)))
        crs = grid.crs if options.crs else likely_crs(grid)
        z, surface_level = _elevations(grid, options, level)
        clip = None if boundary is None else reproject_shapes(*boundary, crs)
        weights = _weights(grid, z, clip)
        areas = cell_areas(grid, crs)
        place = grid.file.transform
        corners = corners_of(grid)
        found = grid.map_findings
    written_kind = "depth" if grid.content == "depth" else "elevation"
    as_written = options.z_unit in (None, "m") and options.z in (None, written_kind)
    own_level, error, shore = (
        float(grid.tags[name]) if as_written and name in grid.tags else None
        for name in ("WATER_LEVEL", "ERROR_OF_MEAN", "SHORE_LEVEL")
    )
    square = place.b == place.d == 0 and math.isclose(place.a, -place.e)
    plain = square and unit_metres(crs) == 1 and not is_geographic(crs)
    storage = Storage(z, weights * areas, 1.0) if areas.ndim else Storage(z, weights, math.sqrt(areas))
    cells = Surface(Grid(place.c, place.f, place.a, *z.shape), z)
    rise = None
    if as_written and not options.crs and boundary is None and surface_level is None:
        storage, rise = _with_land(storage, cells, grid.tags)
    return ReadBed(
        storage=storage,
        level=own_level if surface_level is None else surface_level,
        error_of_mean=error if boundary is None else None,  # it is that of the whole map
        surface=cells if plain else None,
        crs=crs,
        shore_level=shore if surface_level in (None, own_level) else None,
        findings=(*found, *grid.account.findings()),
        corners=corners,
        shape=(z.shape[0], z.shape[1]),
        count=int((np.isfinite(z) & (weights > 0)).sum()),
        rise=rise,
        leeway=_leeway(grid.tags) if as_written and boundary is None and surface_level in (None, own_level) else None,
    )
