"""Adding an image, a terrain model or a tile server as a layer."""

from dataclasses import replace
from pathlib import Path
from uuid import uuid4

import numpy as np
import shapely

from reservoir_gis.cartography.layers.rasters import own_raster_crs, raster_box
from reservoir_gis.cartography.layers.stack import map_crs
from reservoir_gis.formats.crs.systems import WGS84, crs_name, looks_like_degrees, reproject, working_crs
from reservoir_gis.formats.options import Frame
from reservoir_gis.formats.rasters.elevations import read_elevations
from reservoir_gis.formats.rasters.images import read_images
from reservoir_gis.formats.rasters.opening import open_grid
from reservoir_gis.formats.rasters.tile_server import tile_host
from reservoir_gis.model.backdrops import Relief, TileSource
from reservoir_gis.model.grid import Box, bounds_of, box_corners
from reservoir_gis.model.layer import BED, Layer
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.files import reading_step

SURROUNDINGS = 1.0  # of the reservoir's length, on every side: enough to fill a sheet
LEAST_SURROUNDINGS = 500.0  # metres


def _reservoir_box(scope: Scope) -> Box | None:
    if scope.reservoir.boundary.shape is not None:
        return tuple(scope.reservoir.boundary.shape.bounds)
    return scope.survey.used.bounds if len(scope.survey.used) else None


def _surroundings(scope: Scope) -> Box | None:
    if (box := _reservoir_box(scope)) is None:
        return None
    margin = max(SURROUNDINGS * max(box[2] - box[0], box[3] - box[1]), LEAST_SURROUNDINGS)
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def _name(paths: list[Path]) -> str:
    return paths[0].stem + (f" +{len(paths) - 1}" if len(paths) > 1 else "")


def _with_raster(project: Project, layer: Layer, findings: list[Finding]) -> tuple[Project, list[Finding]]:
    """Return the project with a raster under the bed and the shapes there, and over the other rasters."""
    layers = project.layers
    below = range([each.key for each in layers].index(BED) + 1, len(layers))
    place = next((index for index in below if layers[index].is_raster), len(layers))
    project = replace(project, layers=(*layers[:place], layer, *layers[place:]))
    crs = map_crs(project)
    reservoir = _reservoir_box(project.shown)
    box = raster_box(project, layer, crs)
    if box is None:
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    if reservoir and not shapely.box(*box).intersects(shapely.box(*reservoir)):
        findings = [*findings, finding("layer-elsewhere")]
    if crs is None and own_raster_crs(layer):
        findings = [*findings, finding("layer-without-crs")]
    return project, findings


def add_images(project: Project, paths: list[Path], progress: Progress = SILENT) -> tuple[Project, list[Finding]]:
    """Return the project with one or more images as one new layer, and the findings about them."""
    frame = Frame(map_crs(project), project.shown.reservoir.coordinates.input_crs, _surroundings(project.shown))
    patches, findings = read_images(paths, frame, reading_step(paths[0], progress))
    return _with_raster(project, Layer(uuid4().hex, _name(paths), patches=patches), findings)


def _extent(paths: list[Path], crs: str | None) -> tuple[str | None, Box]:
    """Return the system to keep grids in, which is the map's if it has one, and the box that they cover there."""
    corners = []
    for path in paths:
        with open_grid(path) as grid:
            grid.require_bed(any_size=True)
            xy = box_corners(tuple(grid.file.bounds))
            grid_crs = grid.crs or (WGS84 if looks_like_degrees(xy) else None)
        crs = crs or working_crs(grid_crs, xy)
        corners.append(reproject(xy, grid_crs, crs))
    if not np.isfinite(corners).all():
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    return crs, bounds_of(np.concatenate(corners))


def add_relief(project: Project, paths: list[Path], progress: Progress = SILENT) -> tuple[Project, list[Finding]]:
    """Return the project with elevation grids as one shaded layer, and their findings. It enters no volume."""
    crs, box = _extent(paths, map_crs(project))
    if around := _surroundings(project.shown):
        common = shapely.box(*box) & shapely.box(*around)
        if common.area:
            box = common.bounds
    surface, findings = read_elevations(paths, crs, box, reading_step(paths[0], progress))
    relief = Relief(crs, surface.grid, surface.z.astype(np.float32))
    return _with_raster(project, Layer(uuid4().hex, _name(paths), relief=relief), list(findings))


def with_tiles(project: Project, source: TileSource) -> Project:
    """Return the project with a tile server as its background, in place of any that it had."""
    host = tile_host(source.address)
    if not source.credit:
        raise ReservoirError(tr("Type the credit that the server's owner asks for."))
    if old := next((layer for layer in project.layers if layer.tiles), None):
        return project.with_layer(old.key, tiles=source, name=host, visible=True)
    return replace(project, layers=(*project.layers, Layer(uuid4().hex, host, tiles=source)))


def with_image_crs(layer: Layer, crs: str | None) -> Layer:
    """Return a layer of the same pixels and numbers, taken to be in another system."""
    return replace(layer, patches=tuple(replace(patch, crs=crs) for patch in layer.patches))
