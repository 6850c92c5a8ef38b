"""Layers: adding them, and their features in the map's coordinate system."""

from dataclasses import replace
from pathlib import Path
from uuid import uuid4

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.ranges import lengths_of, range_ends
from reservoir_gis.formats.crs.systems import (
    crs_name,
    in_metres,
    is_geographic,
    reproject,
    reproject_shapes,
    working_crs,
)
from reservoir_gis.formats.readers import open_layer
from reservoir_gis.model.chart import colour
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.layer import BED, BOUNDARY, MONUMENTS, RANGES, SOUNDINGS, TERRAIN, Layer, Style
from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import Monument, Range
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.selecting.backdrops import own_raster_crs, with_terrain_layer
from reservoir_gis.workflows.selecting.sounding_fields import logged_fields

EQUAL_EARTH = "EPSG:8857"


@remember(4)
def _own_map_crs(features: Features) -> str | None:
    """The system to show a layer in alone: as for a survey if it is small; else its own, or a map of the world."""
    if features.bounds is None or features.crs is None:
        return features.crs
    corners = np.reshape(features.bounds, (2, 2))
    if not is_geographic(features.crs):
        return working_crs(features.crs, corners) if np.ptp(corners[:, 0]) < 5e5 else in_metres(features.crs)
    return working_crs(features.crs, corners) if np.ptp(corners[:, 0]) < 12 else EQUAL_EARTH


def map_crs(project: Project) -> str | None:
    """The reservoir's; with no survey loaded, that of the lowest layer that has one."""
    reservoir = project.reservoir
    if reservoir.crs or reservoir.boundary is not None or len(reservoir.survey.soundings) or reservoir.monuments:
        return reservoir.crs
    own = (_own_map_crs(a.features) if a.features else own_raster_crs(a) for a in reversed(project.layers))
    return next(filter(None, own), None)


@remember(24)
def _on_map(features: Features, crs: str | None) -> Features:
    """Features with no place in the map's system become null shapes."""
    if features.crs is None or crs is None or features.crs == crs:
        return features
    try:
        if features.plain_points:
            xy = reproject(features.shapes, features.crs, crs)
            return replace(features, shapes=np.where(np.isfinite(xy), xy, np.nan), crs=crs)
        shapes = reproject_shapes(features.shapes, features.crs, crs)
    except ReservoirError:  # some maps of the world have no inverse; such a layer must not hold up the survey's map
        shapes = geometry_array([None] * len(features))
    shapes[~np.isfinite(shapely.bounds(shapes)).all(axis=1)] = None
    return replace(features, shapes=shapes, crs=crs)


def in_own_map_crs(features: Features) -> Features:
    return _on_map(features, _own_map_crs(features))


@remember(3)
def _sounding_features(
    soundings: Soundings, excluded: np.ndarray, level: float | None, name: str, crs: str | None, files: tuple[str, ...]
) -> Features:
    fields = {name: soundings.z, "excluded": np.zeros(len(soundings), np.int32)}
    fields["excluded"][excluded] = 1
    if level is not None:
        fields = {"depth": np.round(level - soundings.z, 6)} | fields
    return Features("points", soundings.xy, fields | logged_fields(soundings, files), crs)


@remember(3)
def _boundary_features(boundary: MultiPolygon, crs: str | None) -> Features:
    return Features("polygons", geometry_array([boundary]), {"area_m2": np.array([round(boundary.area, 1)])}, crs)


@remember(2)
def _network_features(
    monuments: tuple[Monument, ...], ranges: tuple[Range, ...], crs: str | None
) -> dict[str, Features]:
    def texts(items: tuple[object, ...], *names: str) -> dict[str, np.ndarray]:
        return {name: np.array([getattr(item, name) for item in items], object) for name in names}

    xyz, ends = np.array([(m.x, m.y, m.z) for m in monuments], float).reshape(-1, 3), range_ends(monuments, ranges)
    xyz[np.isnan(xyz[:, 1]), 0] = np.nan
    lines = geometry_array([shapely.LineString(line) if np.isfinite(line).all() else None for line in ends])
    return {
        MONUMENTS: Features("points", xyz[:, :2].copy(), texts(monuments, "name") | {"elevation": xyz[:, 2]}, crs),
        RANGES: Features(
            "lines", lines, texts(ranges, "name", "start", "end") | {"length": lengths_of(ends).round(3)}, crs
        ),
    }


def listed_layers(project: Project) -> list[Layer]:
    """Without the monuments, the ranges and the terrain of a reservoir that has none."""
    reservoir = project.reservoir
    unused = {MONUMENTS: not reservoir.monuments, RANGES: not reservoir.ranges, TERRAIN: reservoir.terrain is None}
    return [layer for layer in with_terrain_layer(project).layers if not unused.get(layer.key)]


def has_content(project: Project) -> bool:
    """Whether there is anything to show on a map."""
    reservoir = project.reservoir
    loaded = reservoir.boundary is not None or reservoir.terrain is not None or len(project.survey.soundings) > 0
    return loaded or any(a.features or a.patches or a.relief or (a.tiles and a.tiles.centre) for a in project.layers)


def features_of(project: Project, key: str) -> Features | None:
    """None for a layer that has no features, or none yet."""
    reservoir, survey, layer = project.reservoir, project.survey, project.layer(key)
    if key == SOUNDINGS and len(survey.soundings):
        return _sounding_features(
            survey.soundings,
            survey.excluded,
            survey.stated_level,
            "value" if survey.quantity else "elevation",
            reservoir.crs,
            survey.sources,
        )
    if key in (MONUMENTS, RANGES):
        return _network_features(reservoir.monuments, reservoir.ranges, reservoir.crs)[key] or None
    if key == BOUNDARY and reservoir.boundary is not None:
        return _boundary_features(reservoir.boundary, reservoir.crs)
    return None if layer is None or layer.features is None else _on_map(layer.features, map_crs(project))


def _compact(features: Features) -> Features:
    """Plain points as an array, which draws and selects many times faster."""
    shapes = features.shapes
    if (
        features.plain_points
        or not len(shapes)
        or (shapely.get_type_id(shapes) != 0).any()
        or shapely.has_z(shapes).any()
    ):
        return features
    return replace(features, shapes=shapely.bounds(shapes)[:, :2].copy())


def with_layer(project: Project, name: str, features: Features) -> tuple[Project, list[Finding]]:
    """The project with a new layer, and warnings. Polygons go under the bed, so as not to hide it."""
    count = sum(layer.features is not None for layer in project.layers)
    style = Style(colour(count + 2), 6.0 if features.kind == "points" else 1.2, 0.25)
    layer = Layer(uuid4().hex, name, style, features=_compact(features))
    place = [a.key for a in project.layers].index(BED) + 1 if features.kind == "polygons" else 0
    project = replace(project, layers=(*project.layers[:place], layer, *project.layers[place:]))
    crs, shown = map_crs(project), features_of(project, layer.key)
    if not shown or shown.bounds is None:
        raise ReservoirError(tr("{name} has no feature that can be shown in {crs}.", name=name, crs=crs_name(crs)))
    warnings = []
    if lost := int(np.isnan(shown.boxes[:, 0]).sum() - np.isnan(features.boxes[:, 0]).sum()):
        warnings.append(finding("features-off-map", count=lost, crs=crs_name(crs)))
    if (features.crs is None) != (crs is None):
        warnings.append(finding("layer-without-crs"))
    return project, warnings


def add_layer(
    project: Project, path: Path, member: str | None = None, progress: Progress = SILENT
) -> tuple[Project, list[Finding]]:
    features, account = open_layer(path, member, progress.part(0, 0.9, tr("Reading {file}", file=path.name)))
    project, warnings = with_layer(project, member or path.stem, features)
    return project, account.problems() + warnings


def moved_layer(project: Project, key: str, steps: int) -> Project:
    layers, listed = list(with_terrain_layer(project).layers), listed_layers(project)
    place = [layer.key for layer in listed].index(key)
    target = layers.index(listed[min(max(place + steps, 0), len(listed) - 1)])
    layers.insert(target, layers.pop(layers.index(listed[place])))
    return replace(project, layers=tuple(layers))
