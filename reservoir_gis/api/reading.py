"""Soundings and boundaries from files, or from arrays and shapes."""

import math
import numbers
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import cast

import numpy as np
import shapely
from numpy.typing import ArrayLike

from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.formats.account import Account
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.formats.soundings.sheets import read_sounding_sheets
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.arrays import as_floats
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.progress import SILENT
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing import files
from reservoir_gis.workflows.importing.files import ReadBoundary, sounding_tables
from reservoir_gis.workflows.importing.into_reservoir import (
    with_outline,
)
from reservoir_gis.workflows.loading.request import LoadRequest, OpenedSoundings

File = str | os.PathLike[str]


class FileSoundings:
    """Positions `xy` (n, 2) in metres in the system `crs`, bed elevations `z` (n,), and what the reader found."""

    def __init__(self, tables: list[SourceTable], options: ImportOptions) -> None:
        read = read_sounding_sheets(tables, options, Frame(), SILENT)
        self._opened = OpenedSoundings(tables, options, read)
        self.xy: np.ndarray = read.soundings.xy
        self.z: np.ndarray = read.soundings.z
        self.crs: str | None = read.crs
        self.water_level: float | None = read.water_level
        self.findings: tuple[Finding, ...] = read.account.findings()

    def __len__(self) -> int:
        return len(self.z)

    def __repr__(self) -> str:
        return f"<{len(self)} soundings from {self._opened.read.account.file}>"


class FileBoundary:
    """Its `shape` is a Shapely MultiPolygon, in the file's own system `crs`."""

    def __init__(self, read: ReadBoundary, chosen: bool) -> None:
        self._read = read
        self._chosen = chosen
        self.shape: shapely.MultiPolygon = polygons_in(shapely.union_all([outline.shape for outline in read.outlines]))
        self.crs: str | None = read.crs
        self.findings: tuple[Finding, ...] = read.account.findings()

    def __repr__(self) -> str:
        return f"<boundary from {self._read.account.file}>"


def read_soundings(
    path: File, *, crs: str | None = None, columns: Sequence[str | int] | None = None, z: str | None = None,
    z_unit: str | None = None, water_level: float | None = None, draft: float | None = None, gauge: File | None = None,
    decimal: str | None = None, sheet: str | None = None, layer: str | None = None,
) -> FileSoundings:  # fmt: skip
    """Read a table, a workbook, a sounder's log, a layer, contours or a grid, as the window does.

    The keywords settle what the file leaves open, like the command line's options of the same names: `z` is "depth" or
    "elevation", `columns` are X, Y and Z by heading or by number from 1, and `decimal` is "." or ",". The result has
    `xy`, `z`, `crs`, `water_level` and `findings`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "2024.csv")
    ...     _ = file.write_text("X;Y;Kedalaman\\n588010;9113020;2,5\\n588030;9113020;4,0\\n588030;9113050;3,1\\n")
    ...     soundings = read_soundings(file, crs="EPSG:32749", water_level=183)
    >>> soundings.z.tolist()
    [180.5, 179.0, 179.9]
    """
    if z not in (None, "depth", "elevation") or decimal not in (None, ".", ","):
        raise ReservoirError(tr('`z` takes "depth" or "elevation", and `decimal` takes "." or ",".'))
    given = tuple(columns.split(",") if isinstance(columns, str) else columns or ())
    options = ImportOptions(
        columns=given or None, decimal=decimal, crs=crs, z=z, z_unit=z_unit, water_level=water_level, sheet=sheet,
        layer=layer, gauge=None if gauge is None else Path(gauge), draft=draft,
    )  # fmt: skip
    return FileSoundings(sounding_tables(Path(path), options), options)


def read_boundary(path: File, *, layer: str | None = None, polygon: str | None = None) -> FileBoundary:
    """Read a shoreline from a layer, a drawing or a table of points. The result has `shape`, `crs` and `findings`.

    Of several polygons, a map takes those that hold soundings, unless `polygon` names some, or numbers them from 1.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "shore.csv")
    ...     _ = file.write_text("x,y\\n1000,1000\\n1300,1000\\n1300,1200\\n1000,1200\\n")
    ...     read_boundary(file).shape.area
    60000.0
    """
    read = files.read_boundary(Path(path), layer)
    return FileBoundary(read.named(str(polygon)) if polygon else read, bool(polygon))


def _from_array(soundings: ArrayLike) -> ReadSoundings:
    xyz = np.empty(0) if isinstance(soundings, str | os.PathLike) else as_floats(soundings)
    if xyz.ndim != 2 or xyz.shape[1] != 3 or not len(xyz) or not np.isfinite(xyz).all():
        raise ReservoirError(tr("Give what read_soundings returns, or an array (n, 3) of finite x, y and elevation."))
    points = Soundings(xyz[:, :2].copy(), xyz[:, 2].copy())
    return ReadSoundings(points, None, None, None, ImportOptions(z="elevation"), Account(""))


def empty_scope(boundary: FileBoundary | shapely.Geometry | None, method: str, cell: float | None) -> Scope:
    """Return a new reservoir with the method set, and with the boundary if that is a shape and not a file's."""
    scope = Scope.of(settings=MethodSettings(cast(Method, method), cell))  # which refuses a method that is none
    if isinstance(boundary, shapely.Geometry):
        return with_outline(scope, boundary)
    if boundary is not None and not isinstance(boundary, FileBoundary):
        raise ReservoirError(tr("Give what read_boundary returns, or a Shapely polygon, as the boundary."))
    return scope


def request_for(
    soundings: FileSoundings | ArrayLike, boundary: FileBoundary | shapely.Geometry | None, shore_level: float | None
) -> LoadRequest:
    """Return the request that loads one survey from the arguments of `make_bed`."""
    request = LoadRequest(
        soundings=[soundings._opened if isinstance(soundings, FileSoundings) else _from_array(soundings)],
        waterline=None if shore_level is None else Waterline(finite_level(shore_level)),
    )
    if isinstance(boundary, FileBoundary):
        return replace(request, boundary=boundary._read, polygon="all" if boundary._chosen else None)
    return request


def finite_level(level: float) -> float:
    if not isinstance(level, numbers.Real) or not math.isfinite(level):
        raise ReservoirError(tr("{level} is not a possible water level. Give it in metres.", level=level))
    return float(level)
