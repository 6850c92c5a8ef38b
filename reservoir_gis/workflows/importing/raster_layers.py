"""Adding an image, a terrain model or a tile server as a layer, and guessing what a dropped grid is for."""

import re
from dataclasses import replace
from pathlib import Path
from uuid import uuid4

import numpy as np
import shapely

from reservoir_gis.formats.crs.systems import WGS84, crs_name, looks_like_degrees, reproject, working_crs
from reservoir_gis.formats.options import Frame
from reservoir_gis.formats.rasters.elevations import read_elevations
from reservoir_gis.formats.rasters.images import IMAGE_SUFFIXES, is_image, read_images
from reservoir_gis.formats.rasters.opening import grid_driver, open_grid, zeros_fill_gaps
from reservoir_gis.formats.rasters.tile_server import tile_host
from reservoir_gis.formats.recognition import Sample
from reservoir_gis.model.backdrops import Relief, TileSource
from reservoir_gis.model.grid import Box, bounds_of, box_corners
from reservoir_gis.model.layer import BED, Layer
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.files import reading_step
from reservoir_gis.workflows.selecting.backdrops import own_raster_crs, raster_box
from reservoir_gis.workflows.selecting.layers import map_crs

RASTER_SUFFIXES = (*IMAGE_SUFFIXES, ".asc", ".grd", ".hgt")
SURROUNDINGS = 1.0  # of the reservoir's length, on every side: enough to fill a sheet
LEAST_SURROUNDINGS = 500.0  # metres
_COMPANIONS = re.compile(r"\.(tfw|tifw|tiffw|jgw|jpgw|jpegw|pgw|pngw|wld|prj|ovr|msk|aux\.xml)$", re.IGNORECASE)
_EARLIER_WORDS = {"predam", "pre", "before", "original", "asli", "awal", "sebelum"}
_TERRAIN_WORDS = {"dem", "dtm", "dsm", "demnas", "srtm", "terrain", "lidar", "topo", "topografi", "medan"}


def without_companions(paths: list[Path]) -> list[Path]:
    """A world file, or another that lies beside a raster, stands for that raster.

    A .prj does so only if the raster is among the paths, since a shapefile or a drawing may share it.
    """

    def main(path: Path) -> Path:
        stem = _COMPANIONS.sub("", path.name).lower()
        if stem == path.name.lower() or not path.is_file():
            return path
        names = [stem + ending for ending in RASTER_SUFFIXES] + [stem] * stem.endswith(RASTER_SUFFIXES)
        near = paths if path.suffix.lower() == ".prj" else [*paths, *path.parent.iterdir()]
        return next((file for file in near if file.name.lower() in names), path)

    return list(dict.fromkeys(map(main, paths)))


def raster_kind(path: Path) -> str | None:
    """ "image", "grid", or None for any other file."""
    if is_image(path):
        return "image"
    return "grid" if grid_driver(Sample(path)) or path.suffix.lower() == ".hgt" else None


def likely_use(path: Path) -> str:
    """Of a grid: "terrain", "survey" or "earlier". A bed has no values on land, so it leaves gaps in its rectangle."""
    words = set(re.findall(r"[a-z]+", path.stem.lower()))
    with open_grid(path) as grid:
        if grid.content or grid.kind == "depth":
            return "survey"
        if words & _EARLIER_WORDS:
            return "earlier"
        if words & _TERRAIN_WORDS or path.suffix.lower() == ".hgt":
            return "terrain"
        rows = np.linspace(0, grid.file.height - 1, 12).astype(int).tolist()
        z = np.concatenate([grid.values(((row, row + 1), (0, grid.file.width))) for row in rows])
    return "terrain" if np.isfinite(z).mean() > 0.85 and not zeros_fill_gaps(z) else "survey"


def _reservoir_box(reservoir: Reservoir) -> Box | None:
    if reservoir.boundary is not None:
        return tuple(reservoir.boundary.bounds)
    return bounds_of(xy) if len(xy := reservoir.survey.used.xy) else None


def _surroundings(reservoir: Reservoir) -> Box | None:
    if (box := _reservoir_box(reservoir)) is None:
        return None
    margin = max(SURROUNDINGS * max(box[2] - box[0], box[3] - box[1]), LEAST_SURROUNDINGS)
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def _name(paths: list[Path]) -> str:
    return paths[0].stem + (f" +{len(paths) - 1}" if len(paths) > 1 else "")


def _with_raster(project: Project, layer: Layer, found: list[Finding]) -> tuple[Project, list[Finding]]:
    """It goes under the bed and the shapes there, and over the other rasters."""
    layers = project.layers
    below = range([each.key for each in layers].index(BED) + 1, len(layers))
    place = next((index for index in below if layers[index].is_raster), len(layers))
    project = replace(project, layers=(*layers[:place], layer, *layers[place:]))
    crs, reservoir = map_crs(project), _reservoir_box(project.reservoir)
    if (box := raster_box(project, layer, crs)) is None:
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    if reservoir and not shapely.box(*box).intersects(shapely.box(*reservoir)):
        found = [*found, finding("layer-elsewhere")]
    if crs is None and own_raster_crs(layer):
        found = [*found, finding("layer-without-crs")]
    return project, found


def add_images(project: Project, paths: list[Path], progress: Progress = SILENT) -> tuple[Project, list[Finding]]:
    """Several files become one layer."""
    frame = Frame(map_crs(project), project.reservoir.input_crs, _surroundings(project.reservoir))
    patches, found = read_images(paths, frame, reading_step(paths[0], progress))
    return _with_raster(project, Layer(uuid4().hex, _name(paths), patches=patches), found)


def _extent(paths: list[Path], crs: str | None) -> tuple[str | None, Box]:
    """The system to keep grids in, which is the map's if it has one, and the box that they cover there."""
    corners = []
    for path in paths:
        with open_grid(path) as grid:
            grid.require_bed(any_size=True)
            xy = box_corners(tuple(grid.file.bounds))
            own = grid.crs or (WGS84 if looks_like_degrees(xy) else None)
        crs = crs or working_crs(own, xy)
        corners.append(reproject(xy, own, crs))
    if not np.isfinite(corners).all():
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    return crs, bounds_of(np.concatenate(corners))


def add_relief(project: Project, paths: list[Path], progress: Progress = SILENT) -> tuple[Project, list[Finding]]:
    """Elevation grids as one shaded layer, which enters no volume."""
    crs, box = _extent(paths, map_crs(project))
    if (around := _surroundings(project.reservoir)) and (common := shapely.box(*box) & shapely.box(*around)).area:
        box = common.bounds
    surface, found = read_elevations(paths, crs, box, reading_step(paths[0], progress))
    relief = Relief(crs, surface.grid, surface.z.astype(np.float32))
    return _with_raster(project, Layer(uuid4().hex, _name(paths), relief=relief), list(found))


def with_tiles(project: Project, source: TileSource) -> Project:
    """A project has one background, at the bottom of the map. A new address takes the place of the old."""
    host = tile_host(source.address)
    if not source.credit:
        raise ReservoirError(tr("Type the credit that the server's owner asks for."))
    if old := next((layer for layer in project.layers if layer.tiles), None):
        return project.with_layer(old.key, tiles=source, name=host, visible=True)
    return replace(project, layers=(*project.layers, Layer(uuid4().hex, host, tiles=source)))


def with_image_crs(layer: Layer, crs: str | None) -> Layer:
    """The same pixels and numbers, taken to be in another system."""
    return replace(layer, patches=tuple(replace(patch, crs=crs) for patch in layer.patches))
