"""Features in the formats that other programs open."""

import warnings
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.formats.crs import crs_object
from reservoir_gis.formats.shapefiles import SIDE_FILES
from reservoir_gis.model.features import Features
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind, replacing
from reservoir_gis.support.text import tr

VECTOR_FORMATS = {".shp": "ESRI Shapefile"}


def _geometry_type(shapes: np.ndarray, kind: str) -> str:
    single = {"points": "Point", "lines": "LineString", "polygons": "Polygon"}[kind]
    multiple = (shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON).any()
    return ("Multi" if multiple else "") + single + (" Z" if shapely.has_z(shapes).any() else "")


def write_features(path: Path, features: Features) -> None:
    import pyogrio.errors
    import pyogrio.raw

    driver, shapes = file_kind(path, VECTOR_FORMATS), features.geometries()
    kind = _geometry_type(shapes, features.kind)
    with replacing(path) as temporary, warnings.catch_warnings(action="ignore"):
        try:
            pyogrio.raw.write(
                temporary,
                shapely.to_wkb(shapes),
                list(features.fields.values()),
                list(features.fields),
                driver=driver,
                geometry_type=kind,
                promote_to_multi=kind.startswith("Multi"),
                crs=features.crs and crs_object(features.crs).to_wkt(),
                encoding="UTF-8",
            )
        except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
            raise ReservoirError(tr("Cannot write {file}: {cause}", file=path, cause=error)) from error
        written = {file.suffix for file in temporary.parent.iterdir()}
    if driver == "ESRI Shapefile":  # an older file's index or projection would now be wrong
        for suffix in set(SIDE_FILES) - written:
            path.with_suffix(suffix).unlink(missing_ok=True)
