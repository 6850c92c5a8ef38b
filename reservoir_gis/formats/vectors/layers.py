"""The readers of files that hold points, lines or polygons."""

import io
import re
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.prj import read_prj
from reservoir_gis.formats.crs.systems import WGS84, is_geographic, looks_like_degrees
from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.formats.side_files import parts_beside
from reservoir_gis.formats.tables.decode import as_utf8
from reservoir_gis.formats.vectors.archives import members, parts_within
from reservoir_gis.formats.vectors.cad import on_layers, several_layers
from reservoir_gis.formats.vectors.dxf import read_dxf
from reservoir_gis.formats.vectors.dxf_entities import BINARY_SIGNATURE
from reservoir_gis.formats.vectors.ogr import Source, check_opening, layer_numbers, read_ogr
from reservoir_gis.formats.vectors.shapefiles import read_shapefile
from reservoir_gis.model.features import Features
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr


def with_checked_crs(features: Features, account: Account) -> Features:
    """Return the features with a system that suits their coordinates.

    GeoJSON claims degrees whatever it holds, and a shapefile with no .prj claims nothing.
    """
    if features.bounds is None:
        raise ReservoirError(tr("{file} holds no points, lines or polygons.", file=account.file))
    corners = np.reshape(features.bounds, (2, 2))
    if is_geographic(features.crs) and (np.abs(corners) > (361, 91)).any():
        account.add(finding("not-degrees"))
        return replace(features, crs=None)
    if features.crs is None and looks_like_degrees(corners) and np.abs(corners[:, 1]).max() <= 90:
        account.add(finding("wgs84-assumed"))
        return replace(features, crs=WGS84)
    return features


def _read_zipped(path: Path, layer: str | None, account: Account, progress: Progress) -> Features:
    found = members(path, (".shp",))
    if not found:
        raise ReservoirError(tr("{file} holds no shapefile. Unpack it, and open the files inside.", file=path.name))
    stems = [PurePosixPath(name).stem for name in found]
    names = stems if len(set(stems)) == len(stems) else found
    return read_shapefile(parts_within(path, found[choose_layer(path, names, layer)]), account, progress)


def _read_with_gdal(suffix: str, path: Path, layer: str | None, account: Account, _: Progress) -> Features:
    with tempfile.TemporaryDirectory() as scratch:
        return _read_as(suffix, path, layer, account, Path(scratch))


def _read_as(suffix: str, path: Path, layer: str | None, account: Account, scratch: Path) -> Features:
    """`suffix` is the ending that its content should have."""
    source: Source = path.resolve()
    if suffix == ".kmz":
        source = parts_within(path, members(path, (".kml",))[0])(".kml") or b""
        suffix = ".kml"
    elif suffix.endswith("json"):  # GDAL takes UTF-8 alone
        source = as_utf8(path.read_bytes(), path.name)
    elif {"!", ";"} & set(str(source)) or path.suffix.lower() != suffix:  # pyogrio reads a path as an address
        source = Path(shutil.copyfile(path, scratch / f"layer{suffix}"))
    with io.BytesIO(source) if isinstance(source, bytes) else path.open("rb") as stream:
        check_opening(stream.read(4000), suffix)
    if suffix == ".kml":
        source = _without_overlays(source)
    numbers = layer_numbers(source)
    is_kml = suffix == ".kml"
    names = list(numbers)
    if not names:
        raise ReservoirError(tr("{file} holds no points, lines or polygons.", file=path.name))
    # The folders of a KML file are parts of one drawing; the tables of a GeoPackage are separate things.
    wanted = names if is_kml and layer is None else [names[choose_layer(path, names, layer)]]
    return read_ogr(source, [numbers[name] for name in wanted], account, is_kml)


def _without_overlays(source: Source) -> Source:
    """GDAL gives the footprint of a picture as a polygon."""
    text = source if isinstance(source, bytes) else source.read_bytes()
    bare, count = re.subn(rb"<((?:\w+:)?(?:Ground|Photo)Overlay)\b[^<>]*(?<!/)>.*?</\1\s*>", b"", text, flags=re.S)
    return bare if count else source


def choose_layer(path: Path, names: list[str], wanted: str | None) -> int:
    """Return the place of the wanted layer, or of the only one. Raises SeveralLayersError otherwise."""
    if wanted in names:
        return names.index(wanted)
    if len(names) == 1 and wanted is None:
        return 0
    raise several_layers(path.name, names)


def _read_loose(path: Path, _: str | None, account: Account, progress: Progress) -> Features:
    beside = parts_beside(path)
    return read_shapefile(lambda ending: path.read_bytes() if ending == ".shp" else beside(ending), account, progress)


def _read_drawing(path: Path, layer: str | None, account: Account, progress: Progress) -> Features:
    with path.open("rb") as stream:
        check_opening(stream.read(4000), ".dxf")
    crs = read_prj(parts_beside(path)(".prj"), account)
    features = read_dxf(path, crs, account, progress)
    return on_layers(features, layer, path.name) if layer else features


def _is_dxf(sample: Sample) -> bool:
    opening = re.match(rb"(999\s*\n[^\n]*\n\s*)*0\s*\n\s*SECTION", sample.text)
    return bool(opening) or sample.head.startswith(BINARY_SIGNATURE)


def _zips(ending: str) -> Callable[[Sample], bool]:
    return lambda sample: any(name.endswith(ending) for name in sample.members)


SHAPEFILE = Reader(
    "Shapefile",
    (".shp",),
    lambda sample: sample.head.startswith(b"\0\0\x27\x0a") and sample.path.suffix.lower() != ".shx",  # the same header
    shapes=_read_loose,
)
ZIPPED_SHAPEFILE = Reader("Shapefile", (".zip",), _zips(".shp"), shapes=_read_zipped)
GEOPACKAGE = Reader(
    "GeoPackage",
    (".gpkg",),
    lambda sample: sample.head.startswith(b"SQLite format 3") and sample.head[68:70] == b"GP",
    shapes=partial(_read_with_gdal, ".gpkg"),
)
GEOJSON = Reader(
    "GeoJSON",
    (".geojson", ".json"),
    lambda sample: sample.text.startswith(b"{"),
    shapes=partial(_read_with_gdal, ".geojson"),
)
KML = Reader(
    "KML",
    (".kml",),
    lambda sample: sample.text.startswith(b"<") and bool(re.search(rb"<(\w+:)?kml[\s>]", sample.text)),
    shapes=partial(_read_with_gdal, ".kml"),
    drawing=True,
)
KMZ = Reader("KMZ", (".kmz",), _zips(".kml"), shapes=partial(_read_with_gdal, ".kmz"), drawing=True)
DXF = Reader("DXF", (".dxf",), _is_dxf, shapes=_read_drawing, drawing=True)
