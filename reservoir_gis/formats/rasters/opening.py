"""The one way to open a grid file: what it says of its place and its values, and its cells as numbers."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.prj import read_prj
from reservoir_gis.formats.crs.systems import parse_crs, unit_metres
from reservoir_gis.formats.libraries import own_rasterio
from reservoir_gis.formats.rasters.writing import OWN_TAGS
from reservoir_gis.formats.recognition import Sample
from reservoir_gis.formats.side_files import parts_beside
from reservoir_gis.formats.tables.headers import read_heading
from reservoir_gis.model.limits import MAX_CELLS
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import LimitError, ReservoirError
from reservoir_gis.support.files import file_kind, reading
from reservoir_gis.support.findings import Finding, finding, from_data
from reservoir_gis.support.text import number, tr

FLAT_SHARE = 0.25
_UNDECLARED = (-9999, -32767, -32768, -99999)  # no-data codes that files often fail to name
_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_SURFER = {b"DSAA": "GSAG", b"DSBB": "GSBG", b"DSRB": "GS7BG"}
_ESRI = (b"ncols", b"nrows", b"xllcorner", b"xllcenter", b"cellsize")
_BY_ENDING = {".tif": "GTiff", ".tiff": "GTiff", ".asc": "AAIGrid", ".grd": "GS7BG", ".xyz": "XYZ"}

Window = tuple[tuple[int, int], tuple[int, int]]  # rows and columns, each from and up to


def grid_driver(sample: Sample) -> str | None:
    """Return GDAL's name for the format, if the content is that of a grid."""
    if sample.head.startswith(_TIFF):
        return "GTiff"
    if sample.path.suffix.lower() == ".hgt":  # bare numbers; its name is its place
        return "SRTMHGT"
    words = sample.text[:300].lower().split()
    if (
        len(words) > 4
        and words[0] in _ESRI
        and words[2] in (*_ESRI, b"yllcorner", b"yllcenter")
        and words[1] not in _ESRI
    ):
        return "AAIGrid"
    return _SURFER.get(sample.head[:4])


def transformed(by: Any, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return x and y through an affine transform, such as a grid's from columns and rows to x and y."""
    return by.a * x + by.b * y + by.c, by.d * x + by.e * y + by.f


def zeros_fill_gaps(z: np.ndarray) -> bool:
    """Return whether some values are 0, far below all others."""
    rest = z[(z != 0) & np.isfinite(z)]
    return bool(len(rest) and (z == 0).any() and rest.min() > max(0.25 * np.ptp(rest), 10))


@dataclass(frozen=True)
class OpenGrid:
    """A grid file that is open for reading.

    `file` is rasterio's dataset. `unit` and `kind` ("depth" or "elevation") are what it says of its values.
    """

    file: Any
    crs: str | None
    tags: dict[str, str]
    unit: str | None
    kind: str | None
    account: Account

    @property
    def content(self) -> str | None:
        """Return what one of our own files holds. Another program may use either tag's name."""
        return self.tags.get("CONTENT") if "METHOD" in self.tags else None

    @property
    def map_findings(self) -> tuple[Finding, ...]:
        """Return those that one of our own files brings from its map."""
        return from_data(json.loads(self.tags.get("FINDINGS", "[]")))

    def values(self, window: Window | None = None) -> np.ndarray:
        """Return the first band, scaled, in the file's unit, with NaN for none."""
        values = self.file.read(1, window=window, masked=True).astype(np.float64).filled(np.nan)
        values[np.isin(values, _UNDECLARED) | (np.abs(values) > 1e9)] = np.nan
        values *= self.file.scales[0]
        values += self.file.offsets[0]
        return values

    @property
    def unit_doubt(self) -> Finding | None:
        """Return a doubt if it names no known unit, and there is reason to think that its values are not metres."""
        if not self.unit and (self.file.units[0] or unit_metres(self.crs) != 1):
            return finding("grid-unit-unknown")
        return None

    def guesses(self, unit_given: bool = False) -> list[Finding]:
        """Return what is assumed when its values are taken as a bed."""
        found = []
        if self.unit_doubt and not unit_given:
            found.append(self.unit_doubt)
        if self.file.count > 1:
            found.append(finding("grid-first-band", bands=self.file.count))
        return found

    def require_bed(self, bytes_allowed: bool = False, any_size: bool = False) -> None:
        """Refuse what cannot be a bed. One band of plain bytes is most often a grey picture."""
        file = self.file
        name = self.account.file
        if file.width * file.height > MAX_CELLS and not any_size:
            message = tr(
                "{file} has more than {limit} cells. Resample it to larger ones.", file=name, limit=number(MAX_CELLS)
            )
            raise LimitError(message)
        if self.content not in (None, "bed", "depth"):
            held = {"change": tr("the change between two surveys"), "error": tr("a map's standard error")}
            raise ReservoirError(
                tr(
                    "{file} holds {content}, and no bed. Export the bed elevation grid, and load that.",
                    file=name,
                    content=held.get(self.content or "", self.content),
                )
            )
        grey = file.dtypes[0] == "uint8" and file.scales[0] == 1 and not file.units[0]
        if any(each.name in ("red", "palette") for each in file.colorinterp) or (grey and not bytes_allowed):
            raise ReservoirError(
                tr("{file} is a picture: its cells hold colours. Load a grid of elevations or depths.", file=name)
            )
        if file.transform.is_identity:
            raise ReservoirError(
                tr("{file} does not say where its cells lie. Save it as a GeoTIFF with coordinates.", file=name)
            )


def _vertical_axis(system: str | None) -> tuple[str | None, str | None]:
    """Return the unit of a compound system's heights, and "depth" if they count downwards."""
    import pyproj

    try:
        axes = pyproj.CRS.from_user_input(system).axis_info if system else []
    except pyproj.exceptions.CRSError:
        axes = []
    for axis in axes:
        if axis.direction in ("up", "down"):
            units = (unit for unit, size in METRES.items() if math.isclose(size, axis.unit_conversion_factor))
            return next(units, None), "depth" if axis.direction == "down" else None
    return None, None


def _described(file: Any, path: Path, given_crs: str | None) -> OpenGrid:
    account = Account(path.name)
    prj = parts_beside(path)(".prj")
    beside = prj.decode("utf-8-sig", "replace") if prj and (not file.crs or file.driver == "AAIGrid") else None
    own = file.crs.to_wkt(version="WKT2_2019") if file.crs else None
    named = given_crs or (file.crs and file.crs.to_wkt())
    crs = parse_crs(named) if named else read_prj(prj, account)
    upright, sense = next(filter(any, map(_vertical_axis, (given_crs, own, beside))), (None, None))
    stated = (file.units[0] or "").lower()
    described = read_heading(file.descriptions[0] or "")
    units = ("us-ft" if "survey" in stated else read_heading(stated).unit, described.unit, upright)
    kind = described.role if described.role in ("depth", "elevation") else sense
    unit = next((unit for unit in units if unit in METRES), None)
    return OpenGrid(file, crs, file.tags() | file.tags(ns=OWN_TAGS), unit, kind, account)


@contextmanager
def open_grid(path: Path, crs: str | None = None) -> Iterator[OpenGrid]:
    """Open a grid by its content, or else by its ending. `crs` replaces the file's own system."""
    with reading(path, tr("a grid")), own_rasterio():
        import rasterio

        with rasterio.open(path.resolve(), driver=grid_driver(Sample(path)) or file_kind(path, _BY_ENDING)) as file:
            yield _described(file, path, crs)
