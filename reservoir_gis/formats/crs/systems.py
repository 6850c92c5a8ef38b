"""Coordinate systems. Elsewhere they are plain strings: an authority code where there is one, else WKT."""

from contextlib import suppress
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np
import shapely

from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import Finding, Message, finding, phrase
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import tr

if TYPE_CHECKING:
    import pyproj

WGS84 = "EPSG:4326"
LARGEST_DISTORTION = 0.01
_ECCENTRICITY_2 = 0.00669438  # squared, of WGS 84


@lru_cache(maxsize=64)
def crs_object(text: str) -> "pyproj.CRS":
    """Return pyproj's object for the horizontal part of a system. Raises UnclearInputError if it is unknown."""
    import pyproj

    try:
        crs = pyproj.CRS.from_user_input(text)
    except pyproj.exceptions.CRSError as error:
        message = tr('"{crs}" is not a known coordinate system. Give a code such as EPSG:32749.', crs=text[:80])
        raise UnclearInputError(message) from error
    return crs.to_2d()


def _as_text(crs: "pyproj.CRS") -> str:
    # A looser match goes by the ellipsoid alone, and would give a system with no datum somebody else's.
    if code := crs.to_epsg(90 if crs.datum and crs.datum.name.lower().startswith("unknown") else 70):
        return f"EPSG:{code}"
    # A .prj file has no axis order, so PROJ does not match it to a system that puts the northing first.
    for match in crs.list_authority("EPSG", min_confidence=25)[:10]:
        with suppress(RuntimeError):  # ESRI's form cannot express every system
            if esri_wkt(f"EPSG:{match.code}") == crs.to_wkt("WKT1_ESRI"):
                return f"EPSG:{match.code}"
    return crs.to_wkt()


@lru_cache(maxsize=64)
def parse_crs(text: str | None) -> str | None:
    """Return the standard form of a code, name, WKT or PROJ string. None for a local grid."""
    if text is None or text.strip().lower() in ("", "none", "local"):
        return None
    crs = crs_object(text.strip())
    if crs.is_engineering:
        return None
    if not (crs.is_projected or crs.is_geographic):
        raise UnclearInputError(tr("{crs} is not a map coordinate system. Choose another.", crs=crs.name))
    return WGS84 if crs.name == "WGS 84 (CRS84)" else _as_text(crs)


def crs_title(crs: str | None) -> str | Message:
    """Return a system's name and code for a finding, which is worded only when it is shown."""
    if crs is None:
        return phrase("local-grid")
    found = crs_object(crs)
    name = found.name
    if name in ("unknown", "unnamed") and found.coordinate_operation:
        name = found.coordinate_operation.method_name
    return f"{name} ({crs})" if crs.startswith("EPSG:") else name.replace("_", " ")


def crs_name(crs: str | None) -> str:
    """Return a system's name and code, in the user's language."""
    return str(crs_title(crs))


def esri_wkt(crs: str) -> str:
    """Return a system as the text of a .prj file."""
    return crs_object(crs).to_wkt("WKT1_ESRI")


@cache
def known_systems() -> list[tuple[str, str]]:
    """Return the (code, name) of every EPSG system for maps, those used in Indonesia first."""
    from pyproj.database import query_crs_info

    found = query_crs_info("EPSG", ["PROJECTED_CRS", "GEOGRAPHIC_2D_CRS"])  # type: ignore[list-item]
    usual = [4326, *range(32746, 32755), *range(32646, 32653), *range(23830, 23846)]
    rank = {str(code): place for place, code in enumerate(usual)}
    local = {info.code for info in found if info.area_of_use and str(info.area_of_use.name).startswith("Indonesia")}
    found.sort(
        key=lambda info: (
            rank.get(info.code, len(rank)),
            info.code not in local,
            not info.name.startswith(("SRGI", "DGN")),
        )
    )
    return [(f"EPSG:{info.code}", info.name) for info in found]


def is_geographic(crs: str | None) -> bool:
    """Return whether a system is in degrees. A local grid, which is None, is not."""
    return crs is not None and crs_object(crs).is_geographic


def unit_metres(crs: str | None) -> float:
    """Return the metres in one unit of a system; 1 for a local grid and for degrees."""
    return 1.0 if crs is None or is_geographic(crs) else crs_object(crs).axis_info[0].unit_conversion_factor


def utm_zone(longitude: float, latitude: float) -> str:
    """Return the code of the UTM zone on WGS 84 in which a place lies."""
    return f"EPSG:{(32600 if latitude >= 0 else 32700) + int((longitude + 180) // 6) % 60 + 1}"


@lru_cache(maxsize=64)
def in_metres(crs: str) -> str:
    """Return the same projection, with metres on its axes."""
    if unit_metres(crs) == 1:
        return crs
    found = crs_object(crs)
    definition = (found.source_crs if found.is_bound and found.source_crs else found).to_json_dict()
    definition.pop("id", None)
    definition["name"] = definition["name"].replace(" (ftUS)", "").replace(" (ft)", "")
    for axis in definition["coordinate_system"]["axis"]:
        axis["unit"] = "metre"
    definition["coordinate_system"].pop("id", None)
    metric = type(found).from_json_dict(definition)
    return _as_text(metric) if unit_metres(_as_text(metric)) == 1 else metric.to_wkt()


def area_distortion(crs: str | None, middle: np.ndarray) -> float | None:
    """Return an area on the map over that on the ground, at one point of a projected system; None if that is near 1."""
    import pyproj

    longitude, latitude = reproject(middle, crs, WGS84)[0]
    if crs is None or not np.isfinite(latitude):
        return None
    scale = pyproj.Proj(crs_object(in_metres(crs))).get_factors(longitude, latitude).areal_scale
    if crs == "EPSG:3857":  # its factors are those of a sphere, though its latitudes are on the ellipsoid
        return scale * (1 - _ECCENTRICITY_2 * np.sin(np.radians(latitude)) ** 2) ** 2 / (1 - _ECCENTRICITY_2)
    return scale if LARGEST_DISTORTION < abs(scale - 1) < np.inf else None


def working_crs(crs: str | None, xy: np.ndarray) -> str | None:
    """Return the system to compute in: the data's own, in metres; UTM if that is in degrees or distorts areas."""
    if crs is None:
        return None
    middle = np.median(xy[subsample(len(xy), 20_000)], axis=0, keepdims=True)
    longitude, latitude = reproject(middle, crs, WGS84)[0]
    if not np.isfinite(latitude):
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    return utm_zone(longitude, latitude) if is_geographic(crs) or area_distortion(crs, middle) else in_metres(crs)


@lru_cache(maxsize=32)
def _transformer(source: str, target: str) -> "pyproj.Transformer":
    import pyproj

    try:
        return pyproj.Transformer.from_crs(crs_object(source), crs_object(target), always_xy=True)
    except pyproj.exceptions.ProjError as error:
        message = tr(
            "{source} cannot be converted to {target}. Get the file in another system, such as WGS 84.",
            source=crs_name(source),
            target=crs_name(target),
        )
        raise ReservoirError(message) from error


def reproject(xy: np.ndarray, source: str | None, target: str | None) -> np.ndarray:
    """Return positions (n, 2), east first, in the target system.

    Points that have no place in the target become infinite. A local grid on either side changes nothing.
    """
    if source is None or target is None or source == target or not len(xy):
        return xy
    columns = xy.T.tolist() if len(xy) == 1 else xy.T  # pyproj takes an array of one for a scalar
    return np.column_stack(_transformer(source, target).transform(columns[0], columns[1]))


def datum_warning(crs: str | None, xy: np.ndarray) -> list[Finding]:
    """Return a warning if positions (n, 2) cannot be shifted rightly to WGS 84; else nothing.

    Where PROJ knows no shift for a datum it silently applies none, which on another ellipsoid is far wrong.
    """
    from pyproj.exceptions import ProjError

    ellipsoid = crs_object(crs).ellipsoid if crs else None
    if crs is None or ellipsoid is None or abs(ellipsoid.semi_major_metre - 6_378_137) < 1:
        return []
    try:
        used = transformer = _transformer(crs, WGS84)
        transformer.transform(*np.median(xy, axis=0).tolist())
        with suppress(ProjError):  # it has only one
            used = transformer.get_last_used_operation()
    except ReservoirError:
        return []
    text = finding("no-datum-shift", crs=crs_name(crs))
    return [text] if "ballpark" in used.description.lower() else []


def reproject_shapes(
    shapes: "shapely.Geometry | np.ndarray", source: str | None, target: str | None
) -> "shapely.Geometry":
    """Return a shape, or an array of them, in the target system. Heights stay as they are."""
    if source is None or target is None or source == target:
        return shapes
    return shapely.transform(
        shapes, lambda xyz: np.hstack([reproject(xyz[:, :2], source, target), xyz[:, 2:]]), include_z=None
    )


def looks_like_degrees(xy: np.ndarray, widest: float = 2.0) -> bool:
    """Return whether unlabelled positions are a patch of the globe, rather than a small local grid."""
    fixed = xy[np.isfinite(xy).all(axis=1) & xy.any(axis=1)]
    if not len(fixed):
        return False
    low, middle, high = np.percentile(fixed, [10, 50, 90], axis=0, method="nearest")
    size = np.abs(middle)
    fractional = (np.round(fixed, 2) != fixed).any()
    return bool(fractional and 3 < size.max() <= 180 and size.min() <= 90 and (high - low).max() < widest)
