"""Features in the formats that other programs open."""

import errno
import io
import os
import re
import struct
import tempfile
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from reservoir_gis.formats.crs.prj import replacing_with_prj
from reservoir_gis.formats.crs.systems import WGS84, crs_object, reproject_shapes
from reservoir_gis.formats.libraries import own_pyogrio
from reservoir_gis.formats.vectors.shapefiles import INDEX_FILES
from reservoir_gis.model.features import Features
from reservoir_gis.model.moments import is_moments, moment_texts
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind, replacing
from reservoir_gis.support.text import tr

VECTOR_FORMATS = {".shp": "Shapefile", ".gpkg": "GeoPackage", ".geojson": "GeoJSON", ".kml": "KML", ".dxf": "DXF"}
WAYPOINT_FORMATS = {".gpx": "GPX", **VECTOR_FORMATS}
EXCLUDED_LAYER = "EXCLUDED"  # of a DXF
_ID = "feature_id_"
_SHAPE = "geometry_"
_OPTIONS: dict[str, dict[str, Any]] = {
    "Shapefile": {"driver": "ESRI Shapefile", "encoding": "UTF-8"},
    # Attributes may have any name, so GDAL's own columns get unlikely ones.
    "GeoPackage": {
        "driver": "GPKG",
        "dataset_options": {"VERSION": "1.2"},
        "layer_options": {"FID": _ID, "GEOMETRY_NAME": _SHAPE},
    },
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
    name = f"Multi{single}" if multiple else single
    return f"{name} Z" if shapely.has_z(shapes).any() else name


def _for_cad(features: Features) -> Features:
    """DXF has no attributes: "elevation" becomes the height, and "excluded" the layer. Polygons become outlines."""
    shapes = features.geometries().copy()
    areas = shapely.get_dimensions(shapes) == 2
    shapes[areas] = shapely.boundary(shapes[areas])
    height = features.fields.get("elevation")
    if height is not None and height.dtype != object:
        shapes = shapely.force_3d(shapes, np.nan_to_num(height))
    parts, owner = shapely.get_parts(shapes, return_index=True)
    fields = {}
    excluded = features.fields.get("excluded")
    if excluded is not None and excluded.dtype.kind in "biuf":
        fields["Layer"] = np.where(excluded[owner] == 1, EXCLUDED_LAYER, "0").astype(object)
    return Features("points" if features.kind == "points" else "lines", parts, fields, features.crs)


def _field_names(names: list[str], kind: str) -> list[str]:
    """Unlike in any case, with no character that breaks XML; in a shapefile at most ten bytes of whole letters."""
    room = 10 if kind == "Shapefile" else 200
    taken = {_ID, _SHAPE}
    cleaned = [re.sub(r"[^\w.-]" if kind in ("KML", "GPX") else r"[\x00-\x1f]", "_", name) or "_" for name in names]
    for place, name in enumerate(cleaned):
        endings = ("" if n == 1 else f"_{n}" for n in count(1))
        options = (name.encode(errors="replace")[: room - len(end)].decode(errors="ignore") + end for end in endings)
        cleaned[place] = next(option for option in options if option.casefold() not in taken)
        taken.add(cleaned[place].casefold())
    return cleaned


@own_pyogrio()
def _encode(target: io.BytesIO | Path, features: Features, kind: str, layer: str | None) -> None:
    import pyogrio.errors
    import pyogrio.raw

    shapes = features.geometries()
    geometry_type = _geometry_type(shapes, features.kind)
    try:
        pyogrio.raw.write(
            target,
            shapely.to_wkb(shapely.orient_polygons(shapes)),
            [moment_texts(values) if is_moments(values) else values for values in features.fields.values()],
            _field_names(list(features.fields), kind),
            layer=layer,
            geometry_type=geometry_type,
            promote_to_multi=geometry_type.startswith("Multi"),
            crs=crs_object(features.crs).to_wkt() if features.crs else None,
            **_OPTIONS[kind],
        )
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(errno.EIO, str(error)) from error


def _shapefile_parts(features: Features) -> dict[str, bytes]:
    """GDAL cannot make one in memory, so each part's size is checked against its own header."""
    with tempfile.TemporaryDirectory() as folder:
        _encode(Path(folder) / "layer.shp", features, "Shapefile", None)
        parts = {file.suffix: file.read_bytes() for file in Path(folder).iterdir() if file.suffix != ".prj"}
    records, header, width = struct.unpack_from("<IHH", parts[".dbf"].ljust(12), 4)
    sizes = [2 * int.from_bytes(parts[end][24:28]) == len(parts[end]) >= 100 for end in (".shp", ".shx")]
    if not all(sizes) or records != len(features) or len(parts[".dbf"]) < header + records * width:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    return parts


def write_features(path: Path, features: Features) -> None:
    """Write features in the format that the path's ending names.

    KML, GPX and GeoJSON are in degrees, as their standards require; the others stay in the features' own system.
    """
    kind = file_kind(path, WAYPOINT_FORMATS if features.kind == "points" else VECTOR_FORMATS)
    # Readers take any small GeoJSON coordinate for a degree; large ones they can tell from those.
    mistakable = kind == "GeoJSON" and (np.abs(features.bounds or 0) <= 180).all()
    if features.crs is None and (kind in ("KML", "GPX") or mistakable):
        raise ReservoirError(
            tr("{kind} needs to know where on Earth the data is. Set the coordinate system first.", kind=kind)
        )
    if kind in ("KML", "GPX", "GeoJSON") and features.crs:
        features = replace(features, shapes=reproject_shapes(features.geometries(), features.crs, WGS84), crs=WGS84)
    if kind == "DXF":
        features = _for_cad(features)
    # GDAL does not report a write that fails as the file closes, and misreads "!" and ";" in a path. So Python writes.
    with replacing_with_prj(path, features.crs) if kind in ("Shapefile", "DXF") else replacing(path) as temporary:
        if kind == "Shapefile":
            for ending, data in _shapefile_parts(features).items():
                (temporary if ending == ".shp" else temporary.with_suffix(ending)).write_bytes(data)
        else:
            memory = io.BytesIO()
            _encode(memory, features, kind, re.sub(r"(?i)^(gpkg|sqlite)|[^\w .-]", "_", path.stem))
            temporary.write_bytes(memory.getbuffer())
    if kind == "Shapefile":
        for ending in INDEX_FILES:  # they describe the file that was there before
            path.with_suffix(ending).unlink(missing_ok=True)
