"""Features in the formats that other programs open."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from reservoir_gis.formats.crs import WGS84, crs_object, esri_wkt, reproject_shapes
from reservoir_gis.formats.shapefiles import SIDE_FILES
from reservoir_gis.model.features import Features
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind, replacing
from reservoir_gis.support.text import tr

VECTOR_FORMATS = {".shp": "Shapefile", ".gpkg": "GeoPackage", ".geojson": "GeoJSON", ".kml": "KML", ".dxf": "DXF"}
WAYPOINT_FORMATS = {".gpx": "GPX", **VECTOR_FORMATS}
_OPTIONS: dict[str, dict[str, Any]] = {
    "Shapefile": {"driver": "ESRI Shapefile", "encoding": "UTF-8"},
    # Attributes may have any name, so GDAL's own columns get unlikely ones.
    "GeoPackage": {"driver": "GPKG", "dataset_options": {"VERSION": "1.2"}, "layer_options": {"FID": "feature_id_"}},
    "GeoJSON": {"driver": "GeoJSON", "layer_options": {"COORDINATE_PRECISION": "9"}},
    # Viewers show a description as HTML, so no attribute may become one.
    "KML": {"driver": "KML", "dataset_options": {"DescriptionField": "-", "NameField": "name"}},
    "GPX": {"driver": "GPX", "dataset_options": {"GPX_USE_EXTENSIONS": "YES"}},
    "DXF": {"driver": "DXF", "dataset_options": {"INSUNITS": "METERS"}},
}


def _geometry_type(shapes: np.ndarray, kind: str) -> str:
    if len(set(shapely.get_dimensions(shapes)) - {-1}) > 1:
        return "Unknown"
    single = {"points": "Point", "lines": "LineString", "polygons": "Polygon"}[kind]
    multiple = (shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON).any()
    return ("Multi" if multiple else "") + single + (" Z" if shapely.has_z(shapes).any() else "")


def _for_cad(features: Features) -> Features:
    """DXF has no attributes, so the elevation becomes the height of the shape. Polygons become their outlines."""
    shapes = features.geometries().copy()
    areas = shapely.get_dimensions(shapes) == 2
    shapes[areas] = shapely.boundary(shapes[areas])
    height = features.fields.get("elevation")
    if height is not None and height.dtype != object:
        shapes = shapely.force_3d(shapes, np.nan_to_num(height))
    parts = shapely.get_parts(shapes)
    return Features("points" if features.kind == "points" else "lines", parts, {}, features.crs)


def write_features(path: Path, features: Features) -> None:
    """KML, GPX and GeoJSON are in degrees, as their standards require; the others stay in the features' own system."""
    import pyogrio.errors
    import pyogrio.raw

    name = file_kind(path, WAYPOINT_FORMATS if features.kind == "points" else VECTOR_FORMATS)
    if name in ("KML", "GPX") and features.crs is None:
        raise ReservoirError(
            tr("{kind} needs to know where on Earth the data is. Set the coordinate system first.", kind=name)
        )
    if name in ("KML", "GPX", "GeoJSON") and features.crs:
        features = replace(features, shapes=reproject_shapes(features.geometries(), features.crs, WGS84), crs=WGS84)
    features = _for_cad(features) if name == "DXF" else features
    shapes = features.geometries()
    kind = _geometry_type(shapes, features.kind)
    wkt = crs_object(features.crs).to_wkt() if features.crs else None
    with replacing(path) as temporary, warnings.catch_warnings(action="ignore"):
        try:
            pyogrio.raw.write(
                temporary,
                shapely.to_wkb(shapely.orient_polygons(shapes)),
                list(features.fields.values()),
                list(features.fields),
                geometry_type=kind,
                promote_to_multi=kind.startswith("Multi"),
                crs=wkt,
                **_OPTIONS[name],
            )
        except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
            raise ReservoirError(tr("Cannot write {file}: {cause}", file=path, cause=error)) from error
        if name == "DXF" and features.crs:
            temporary.with_suffix(".prj").write_text(esri_wkt(features.crs), "utf-8")
        written = {file.suffix for file in temporary.parent.iterdir()}
    if name == "Shapefile":  # an older file's index or projection would now be wrong
        for suffix in set(SIDE_FILES) - written:
            path.with_suffix(suffix).unlink(missing_ok=True)
