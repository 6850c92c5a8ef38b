"""Soundings and boundaries from files, or from arrays and shapes."""

import math
import numbers
import os
from collections.abc import Sequence
from pathlib import Path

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
from reservoir_gis.model.project import Project
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import SILENT
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.importing import files
from reservoir_gis.workflows.importing.coordinates import frame_of
from reservoir_gis.workflows.importing.files import ReadBoundary, sounding_tables
from reservoir_gis.workflows.importing.into_project import (
    with_boundary,
    with_outline,
    with_sounded_polygons,
    with_soundings,
)
from reservoir_gis.workflows.mapping.registry import METHODS

File = str | os.PathLike[str]


class FileSoundings:
    """Positions `xy` (n, 2) in metres in the system `crs`, bed elevations `z` (n,), and what the reader found."""

    def __init__(self, tables: list[SourceTable], options: ImportOptions) -> None:
        self._tables, self._options = tables, options
        self._read = read_sounding_sheets(tables, options, Frame(), SILENT)
        self.xy, self.z = self._read.soundings.xy.copy(), self._read.soundings.z.copy()
        self.xy.flags.writeable = self.z.flags.writeable = False  # a map is made from the file's own
        self.crs, self.water_level = self._read.crs, self._read.water_level
        self.findings = self._read.account.findings()

    def __len__(self) -> int:
        return len(self.z)

    def __repr__(self) -> str:
        return f"<{len(self)} soundings from {self._read.account.file}>"


class FileBoundary:
    """Its `shape` is a Shapely MultiPolygon, in the file's own system `crs`."""

    def __init__(self, read: ReadBoundary, chosen: bool) -> None:
        self._read, self._chosen = read, chosen
        self.shape = polygons_in(shapely.union_all([outline.shape for outline in read.outlines]))
        self.crs, self.findings = read.crs, read.account.findings()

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


def _read_in(project: Project, soundings: FileSoundings | ArrayLike) -> ReadSoundings:
    """A boundary can settle the system and the order of the axes, so with one the table is weighed again."""
    if isinstance(soundings, FileSoundings):
        frame = frame_of(project.reservoir)
        return (
            soundings._read
            if frame == Frame()
            else read_sounding_sheets(soundings._tables, soundings._options, frame, SILENT)
        )
    xyz = np.empty(0) if isinstance(soundings, str | os.PathLike) else as_floats(soundings)
    if xyz.ndim != 2 or xyz.shape[1] != 3 or not len(xyz) or not np.isfinite(xyz).all():
        raise ReservoirError(tr("Give what read_soundings returns, or an array (n, 3) of finite x, y and elevation."))
    own, crs = Soundings(xyz[:, :2].copy(), xyz[:, 2].copy()), project.reservoir.crs
    return ReadSoundings(own, crs, crs, None, ImportOptions(z="elevation"), Account(""))


def project_of(
    surveys: Sequence[FileSoundings | ArrayLike], boundary: FileBoundary | shapely.Geometry | None,
    shore_level: float | None, settings: MethodSettings,
) -> Project:  # fmt: skip
    """With a survey for each set of soundings, and the last on show."""
    project = Project(settings=settings)
    if settings.method not in METHODS:
        raise ReservoirError(tr("The method must be one of: {choices}.", choices=listing(METHODS)))
    if isinstance(boundary, FileBoundary):
        project = with_boundary(project, boundary._read)
    elif isinstance(boundary, shapely.Geometry):
        project = with_outline(project, boundary)
    elif boundary is not None:
        raise ReservoirError(tr("Give what read_boundary returns, or a Shapely polygon, as the boundary."))
    for place, soundings in enumerate(surveys):
        project = project.with_reservoir(surveys=(*project.reservoir.surveys[:place], Survey()), current=place)
        project = with_soundings(project, [_read_in(project, soundings)])
        project = project if shore_level is None else project.with_survey(shore_level=finite_level(shore_level))
    if isinstance(boundary, FileBoundary) and not boundary._chosen:
        project = with_sounded_polygons(project, boundary._read)
    return project


def finite_level(level: float) -> float:
    if not isinstance(level, numbers.Real) or not math.isfinite(level):
        raise ReservoirError(tr("{level} is not a possible water level. Give it in metres.", level=level))
    return float(level)
