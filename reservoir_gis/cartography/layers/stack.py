"""Layers: adding them, and their features in the map's coordinate system."""

from dataclasses import replace
from pathlib import Path
from uuid import uuid4

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.cartography.layers.rasters import own_raster_crs, with_terrain_layer
from reservoir_gis.compute.geometry.ranges import lengths_of, range_ends
from reservoir_gis.formats.crs.systems import crs_name
from reservoir_gis.formats.readers import open_layer
from reservoir_gis.model.chart import colour
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.layer import BED, BOUNDARY, MONUMENTS, RANGES, SOUNDINGS, TERRAIN, Layer, Style
from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import Monument, Range
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.features import on_map, own_map_crs
from reservoir_gis.workflows.selecting.sounding_fields import sounding_features
from reservoir_gis.workflows.terrain.reliefs import NamedRelief


def map_crs(project: Project) -> str | None:
    """Return the map's coordinate system: the reservoir's, or with nothing loaded into it, the lowest layer's."""
    scope = project.shown
    reservoir = scope.reservoir
    is_placed = reservoir.boundary.shape is not None or len(scope.survey.soundings) or reservoir.network.monuments
    if reservoir.crs or is_placed:
        return reservoir.crs
    for layer in reversed(project.layers):
        crs = own_map_crs(layer.features) if layer.features else own_raster_crs(layer)
        if crs:
            return crs
    return None


@remember(3)
def _boundary_features(boundary: MultiPolygon, crs: str | None) -> Features:
    return Features("polygons", geometry_array([boundary]), {"area_m2": np.array([round(boundary.area, 1)])}, crs)


@remember(2)
def _network_features(
    monuments: tuple[Monument, ...], ranges: tuple[Range, ...], crs: str | None
) -> dict[str, Features]:
    def texts(items: tuple[object, ...], *names: str) -> dict[str, np.ndarray]:
        return {name: np.array([getattr(item, name) for item in items], object) for name in names}

    xyz = np.array([(m.x, m.y, m.z) for m in monuments], float).reshape(-1, 3)
    ends = range_ends(monuments, ranges)
    xyz[np.isnan(xyz[:, 1]), 0] = np.nan
    lines = geometry_array([shapely.LineString(line) if np.isfinite(line).all() else None for line in ends])
    return {
        MONUMENTS: Features("points", xyz[:, :2].copy(), texts(monuments, "name") | {"elevation": xyz[:, 2]}, crs),
        RANGES: Features(
            "lines", lines, texts(ranges, "name", "start", "end") | {"length": lengths_of(ends).round(3)}, crs
        ),
    }


def listed_layers(project: Project) -> list[Layer]:
    """Return the layers from the top down, without the monuments, ranges or terrain of a reservoir that has none."""
    reservoir = project.shown.reservoir
    unused = {
        MONUMENTS: not reservoir.network.monuments,
        RANGES: not reservoir.network.ranges,
        TERRAIN: reservoir.terrain is None,
    }
    return [layer for layer in with_terrain_layer(project).layers if not unused.get(layer.key)]


def has_content(project: Project) -> bool:
    """Return whether there is anything to show on a map."""
    reservoir = project.shown.reservoir
    loaded = (
        reservoir.boundary.shape is not None or reservoir.terrain is not None or len(project.shown.survey.soundings) > 0
    )
    return loaded or any(a.features or a.patches or a.relief or (a.tiles and a.tiles.centre) for a in project.layers)


def features_of(project: Project, key: str) -> Features | None:
    """Return a layer's features in the map's system; None if it has no features, or none yet."""
    reservoir = project.shown.reservoir
    survey = project.shown.survey
    layer = project.layer(key)
    if key == SOUNDINGS and len(survey.soundings):
        return sounding_features(reservoir, survey)
    if key in (MONUMENTS, RANGES):
        return _network_features(reservoir.network.monuments, reservoir.network.ranges, reservoir.crs)[key] or None
    if key == BOUNDARY and (shape := reservoir.shape_of(survey)) is not None:
        return _boundary_features(shape, reservoir.crs)
    return None if layer is None or layer.features is None else on_map(layer.features, map_crs(project))


def _compact(features: Features) -> Features:
    """Return plain points as an array, which draws and selects many times faster."""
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
    """Return the project with a new layer, and warnings. Polygons go under the bed, so as not to hide it."""
    count = sum(layer.features is not None for layer in project.layers)
    style = Style(colour(count + 2), 6.0 if features.kind == "points" else 1.2, 0.25)
    layer = Layer(uuid4().hex, name, style, features=_compact(features))
    place = [a.key for a in project.layers].index(BED) + 1 if features.kind == "polygons" else 0
    project = replace(project, layers=(*project.layers[:place], layer, *project.layers[place:]))
    crs = map_crs(project)
    shown = features_of(project, layer.key)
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
    """Return the project with a file's features as a new layer, and warnings. `member` picks one of its layers."""
    features, account = open_layer(path, member, progress.part(0, 0.9, tr("Reading {file}", file=path.name)))
    project, warnings = with_layer(project, member or path.stem, features)
    return project, account.problems() + warnings


def moved_layer(project: Project, key: str, steps: int) -> Project:
    """Return the project with a layer moved down the list by some steps, or up if they are negative."""
    layers = list(with_terrain_layer(project).layers)
    listed = listed_layers(project)
    place = [layer.key for layer in listed].index(key)
    target = layers.index(listed[min(max(place + steps, 0), len(listed) - 1)])
    layers.insert(target, layers.pop(layers.index(listed[place])))
    return replace(project, layers=tuple(layers))


def shown_reliefs(project: Project) -> list[NamedRelief]:
    """Return the visible layers of elevations that the user has added, for a section to cross."""
    crs = map_crs(project)
    return [NamedRelief(layer.title, layer.relief, crs) for layer in project.layers if layer.visible and layer.relief]
