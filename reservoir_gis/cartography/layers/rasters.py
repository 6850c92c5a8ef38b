"""Raster layers on the map: their system, their extent, and the heights that they hold."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from reservoir_gis.formats.crs.systems import WGS84, reproject, working_crs
from reservoir_gis.model.backdrops import Patch, Relief
from reservoir_gis.model.grid import Box, Surface, bounds_of, box_corners
from reservoir_gis.model.layer import TERRAIN, Layer
from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.terrain.reliefs import heights_at

_TERRAIN_LAYER = Layer(TERRAIN)
AROUND_CENTRE = 0.02  # degrees that a background shows at first, each way


def with_terrain_layer(project: Project) -> Project:
    """Return the project with a layer for its terrain, just over any tiles, if it needs one and has none yet."""
    if project.shown.reservoir.terrain is None or project.layer(TERRAIN):
        return project
    layers = project.layers
    place = len(project.layers)
    while layers[place - 1].tiles:
        place -= 1
    return replace(project, layers=(*layers[:place], _TERRAIN_LAYER, *layers[place:]))


@remember(2)
def _as_relief(surface: Surface, crs: str | None) -> Relief:
    return Relief(crs, surface.grid, surface.z)


def relief_of(project: Project, layer: Layer) -> Relief | None:
    """Return the elevations that a layer shows, if it shows any: the reservoir's terrain, or else its own."""
    reservoir = project.shown.reservoir
    if layer.key == TERRAIN and reservoir.terrain:
        return _as_relief(reservoir.terrain.surface, reservoir.crs)
    return layer.relief


def _outlines(layer: Layer, relief: Relief | None) -> list[tuple[str | None, np.ndarray]]:
    """Return the system and the corners of each piece."""
    if relief:
        return [(relief.crs, box_corners(relief.grid.bounds))]
    if layer.tiles and layer.tiles.centre:
        return [(WGS84, layer.tiles.centre + box_corners((-1, -1, 1, 1)) * AROUND_CENTRE)]
    return [(each.crs, each.positions(box_corners((0, 0, each.columns, each.rows)))) for each in layer.patches]


@remember(16)
def own_raster_crs(layer: Layer) -> str | None:
    """Return the system to show a raster layer in where the map has none."""
    for crs, corners in _outlines(layer, layer.relief):
        with suppress(ReservoirError):
            return working_crs(crs, corners)
    return None


def raster_box(project: Project, layer: Layer, crs: str | None) -> Box | None:
    """Return a raster layer's extent on a map in `crs`; None if it has no place there."""
    try:
        pieces = _outlines(layer, relief_of(project, layer))
        corners = np.reshape([reproject(xy, own, crs or own_raster_crs(layer)) for own, xy in pieces], (-1, 2))
    except ReservoirError:
        return None
    return bounds_of(corners) if len(corners) and np.isfinite(corners).all() else None


def pixel_size(patch: Patch, crs: str | None) -> float:
    """Return the size of an image's pixel in metres on a map in `crs`; infinite if the image has no place there."""
    ends = reproject(patch.positions(np.array([(0.0, 0.0), (1.0, 1.0)])), patch.crs, crs)
    return max(math.dist(*ends) / math.sqrt(2), 1e-9) if np.isfinite(ends).all() else math.inf


def ground_at(project: Project, xy: tuple[float, float], crs: str | None) -> float | None:
    """Return the height at a point, from the topmost terrain model on show that has one there."""
    for layer in with_terrain_layer(project).layers:
        if layer.visible and (relief := relief_of(project, layer)):
            height = float(heights_at(relief, np.array([xy]), crs)[0])
            if np.isfinite(height):
                return height
    return None
