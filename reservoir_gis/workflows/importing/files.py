"""Opening the user's files, and telling what each is."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.books.book_sheets import is_field_book
from reservoir_gis.formats.books.capacity_tables import is_capacity_table
from reservoir_gis.formats.books.monuments import lists_monuments
from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.readers import feature_table, is_cad, is_grid, is_layer_file, open_layer, open_tables
from reservoir_gis.formats.soundings.columns import choose_columns, likeness_to_soundings
from reservoir_gis.formats.soundings.reading import ReadSoundings, read_points
from reservoir_gis.formats.soundings.sheets import first_table, read_sounding_sheets
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.vectors.boundaries import (
    Outline,
    closed_lines,
    has_several_levels,
    outlines_from_vertices,
    outlines_in,
)
from reservoir_gis.formats.vectors.cad import closed_layers, shoreline_layers
from reservoir_gis.formats.vectors.contours import contour_lines, joined_bands, with_named_levels
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.importing.capacity_tables import refuse_capacity_table

MOST_BOUNDARY_PIECES = 200
_PART_WORDS = {"part", "ring", "polygon", "poligon", "bagian"}
_MONUMENT_WORDS = {"patok", "monument", "monuments"}


@dataclass(frozen=True, eq=False)
class ReadBoundary:
    """The polygons of a file, in its own coordinate system."""

    outlines: list[Outline]
    crs: str | None
    account: Account

    def only(self, picked: list[int]) -> "ReadBoundary":
        """Return it with only the polygons at these places in `outlines`."""
        return replace(self, outlines=[self.outlines[index] for index in picked])

    def labels(self) -> list[str]:
        """Return a name or number for each polygon, with its share of the area."""
        total = sum(outline.shape.area for outline in self.outlines)
        labels = []
        for number, outline in enumerate(self.outlines, 1):
            name = outline.name or tr("Polygon {number}", number=number)
            labels.append(tr("{name} ({share}% of the area)", name=name, share=round(100 * outline.shape.area / total)))
        return labels

    def holding(self, xy: np.ndarray, crs: str | None) -> list[int]:
        """Return the places in `outlines` of the polygons that hold some of the points (n, 2), which are in `crs`."""
        points = shapely.points(reproject(xy[subsample(len(xy), 5000)], crs, self.crs))
        return sorted(set(shapely.STRtree(points).query([o.shape for o in self.outlines], "intersects")[0].tolist()))

    def named(self, wanted: str) -> "ReadBoundary":
        """Return it with only the wanted polygons: names or numbers from 1, parted by commas, or "all"."""
        keys = [{str(n), outline.name.casefold(), "all"} for n, outline in enumerate(self.outlines, 1)]
        words = [wanted] if any(wanted.casefold() in key for key in keys) else wanted.split(",")
        matches = [[i for i, key in enumerate(keys) if word.strip().casefold() in key] for word in words]
        if not all(matches):
            message = tr(
                "{file} has these polygons: {names}. Choose by name or number (--polygon).",
                file=self.account.file,
                names=listing(self.labels(), 30),
            )
            raise UnclearInputError(message)
        return self.only(sorted({index for some in matches for index in some}))


def reading_step(path: Path, progress: Progress) -> Progress:
    """Return the progress with a label that names the file being read."""
    return progress.part(0, 1, tr("Reading {file}", file=path.name))


def point_table(path: Path, options: ImportOptions = ImportOptions(), progress: Progress = SILENT) -> SourceTable:
    """Return a file's table of points: the sheet or layer that the options name, or else the likeliest."""
    return first_table(open_tables(path, options.layer, progress), options.sheet)


def sounding_tables(path: Path, options: ImportOptions, progress: Progress = SILENT) -> list[SourceTable]:
    """Return all the tables of a file of soundings. Refuses a capacity table, unless the options name the columns."""
    tables = open_tables(path, options.layer, progress)
    if not options.columns:
        refuse_capacity_table(tables, options.sheet)
    return tables


def load_soundings(
    path: Path, options: ImportOptions = ImportOptions(), frame: Frame = Frame(), progress: Progress = SILENT
) -> ReadSoundings:
    """Return the soundings of a file in any format, with the account of how they were read.

    `frame` is what is known of the reservoir. It can settle the file's coordinate system and the order of its axes.
    """
    progress = reading_step(path, progress)
    tables = sounding_tables(path, options, progress.part(0, 0.4))
    return read_sounding_sheets(tables, options, frame, progress.part(0.4, 1))


def _vertices(table: SourceTable) -> ReadBoundary:
    positions, keep, account = read_points(table, ImportOptions(), Frame())
    parts = [column for column, heading in enumerate(table.headings) if _PART_WORDS & set(heading.words)]
    part = np.array(table.texts(parts[0]))[keep] if parts else None
    xy = positions.xy if positions.crs == positions.source_crs else positions.given
    return ReadBoundary(outlines_from_vertices(xy[keep], part, account), positions.source_crs, account)


def read_boundary(path: Path, layer: str | None = None, progress: Progress = SILENT) -> ReadBoundary:
    """Return the polygons of a vector file or a drawing, or those that a table of vertices gives."""
    progress = reading_step(path, progress)
    if is_grid(path):
        raise ReservoirError(tr("{file} is a grid, and no boundary. Load it as soundings.", file=path.name))
    if not is_layer_file(path):
        tables = open_tables(path, None, progress)
        refuse_capacity_table(tables)
        return _vertices(first_table(tables, None))
    features, account = open_layer(path, layer, progress)
    if features.kind == "points":
        return _vertices(feature_table(features, path.name))
    if is_cad(path) and not layer:
        features = shoreline_layers(features, account)
    contours = contour_lines(with_named_levels(features, Account("")))
    if contours and (bands := joined_bands(features)):
        features = bands
        account.add(finding("bands-joined"))
    elif not has_several_levels(features):
        features = contours or features
    return ReadBoundary(outlines_in(features, account), features.crs, account)


def _has_columns(table: SourceTable, need_z: bool) -> bool:
    try:
        choose_columns(table, ImportOptions(), Account(""), need_z)
    except ReservoirError:
        return False
    return True


def _layer_purpose(path: Path, layer: str | None, progress: Progress) -> str:
    features = open_layer(path, layer, progress)[0]
    dimensions = shapely.get_dimensions(features.shapes)
    contours = has_several_levels(features) or contour_lines(with_named_levels(features, Account("")))
    if contours or (dimensions == 0).sum() > 10 * (dimensions > 0).sum():
        return "soundings" if _has_columns(point_table(path, ImportOptions(layer=layer)), need_z=True) else "layer"
    if is_cad(path) and closed_layers(features):
        return "boundary"
    closed = len(features) <= MOST_BOUNDARY_PIECES and (features.kind == "polygons" or closed_lines(features.shapes)[0])
    return "boundary" if closed else "layer"


def purpose_of(path: Path, layer: str | None = None, progress: Progress = SILENT) -> str:
    """Return a file's likely use: "boundary", "soundings", "gauge", "monuments", "book", "capacity" or "layer"."""
    progress = reading_step(path, progress)
    if is_layer_file(path):
        return _layer_purpose(path, layer, progress)
    if is_grid(path) or path.stat().st_size > 5_000_000:
        return "soundings"
    tables = open_tables(path, None, progress)
    table = first_table(tables, None)
    named = table.headings and _MONUMENT_WORDS & {*table.headings[0].words, *re.findall(r"[a-z]+", path.stem.lower())}
    if named and lists_monuments(table) and len(table) < 2000 and not any(map(is_field_book, tables)):
        return "monuments"
    if any(map(is_capacity_table, tables)):
        return "capacity"
    if any(map(is_field_book, tables)):
        return "book"
    if likeness_to_soundings(table) < 4 and table.with_role("level") and table.with_role("date", "time", numeric=False):
        return "gauge"
    bare = _has_columns(table, need_z=False) and not _has_columns(table, need_z=True) and len(table.headings) <= 3
    shore = any(word in path.stem.lower() for word in ("shore", "boundary", "outline", "batas", "pantai", "tepi"))
    return "boundary" if bare and (shore or not any(map(str.strip, table.layout.names[2:]))) else "soundings"
