"""Saying how a file is read."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import repaired
from reservoir_gis.formats.account import Account
from reservoir_gis.formats.books.capacity_tables import (
    TableOptions,
    find_capacity_tables,
    read_capacity_table,
    skipped_count,
)
from reservoir_gis.formats.crs.systems import crs_name, parse_crs, reproject, working_crs
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.rasters.beds import read_bed
from reservoir_gis.formats.readers import is_cad, is_grid, is_layer_file, open_layer, open_tables, reader_for
from reservoir_gis.formats.soundings.columns import NoValuesError
from reservoir_gis.formats.soundings.reading import read_points
from reservoir_gis.formats.soundings.sheets import first_table, read_sounding_sheets
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.vectors.boundaries import closed_lines, has_several_levels, outlines_in
from reservoir_gis.formats.vectors.cad import shoreline_layers
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.grid import bounds_of
from reservoir_gis.support.errors import SeveralLayersError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.workflows.importing.capacity_tables import holds_capacity
from reservoir_gis.workflows.importing.features import in_own_map_crs
from reservoir_gis.workflows.importing.files import reading_step


def _description(kind: str, count: int, crs: str | None, bounds: Any, account: Account, **more: Any) -> dict[str, Any]:
    return {
        "kind": kind,
        "count": count,
        "skipped": account.skipped_count,
        "crs": crs,
        "crs_name": crs_name(crs),
        "bounds": None if bounds is None else list(bounds),
        "z_range": None,
        "area_m2": None,
        "notes": account.notes,
        "warnings": account.problems(),
    } | more


def _inspect_shapes(features: Features, account: Account, drawing: bool) -> dict[str, Any]:
    features = in_own_map_crs(features)
    more: dict[str, Any] = {}
    if has_several_levels(features):
        z = shapely.get_coordinates(features.shapes, include_z=True)[:, 2]
        more["z_range"] = [z.min(), z.max()]
    elif features.kind == "lines" and len(features) <= 2000 and (area := closed_lines(features.shapes)[0]):
        account.add(finding("pieces-joined"))
        features = replace(features, kind="polygons", shapes=geometry_array(list(shapely.get_parts(area))), fields={})
    keep = np.ones(len(features), bool)
    account.skip(keep, np.isnan(features.boxes[:, 0]), np.arange(len(features)) + 1, phrase("no-position"))
    if features.kind == "polygons" and drawing:  # whose islands are features of their own
        more["area_m2"] = sum(outline.shape.area for outline in outlines_in(features, Account("")))
    elif features.kind == "polygons":
        more["area_m2"] = sum(repaired(shape).area for shape in features.shapes[keep])
    return _description(features.kind, int(keep.sum()), features.crs, features.bounds, account, **more)


def _inspect_grid(path: Path, options: ImportOptions) -> dict[str, Any]:
    bed = read_bed(path, options)
    storage = bed.storage
    crs = working_crs(bed.crs, bed.corners)
    findings = [replace(each, sources=()) if each.sources == (path.name,) else each for each in bed.findings]
    area = float(storage.area(storage.highest + 1))
    return _description(
        "grid",
        bed.count,
        crs,
        bounds_of(reproject(bed.corners, bed.crs, crs)),
        Account(path.name, findings),
        z_range=[storage.lowest, storage.highest],
        area_m2=area,
        rows=bed.shape[0],
        columns=bed.shape[1],
        cell=(area / bed.count) ** 0.5 if bed.surface is None else bed.surface.grid.cell,
    )


def _inspect_capacity(sheets: list[SourceTable], options: ImportOptions) -> dict[str, Any]:
    series = find_capacity_tables([first_table(sheets, options.sheet)] if options.sheet else sheets, options.decimal)
    table_options = TableOptions(level_unit=options.z_unit, water_level=options.water_level)
    tables = [read_capacity_table(each, each.year or 0, table_options) for each in series]
    facts = [
        {
            "name": each.name,
            "year": each.year,
            "count": len(table.level),
            "z_range": [table.level[0], table.level[-1]],
            "volume_m3": table.volume[-1],
            "area_m2": None if table.area is None else np.nanmax(table.area),
        }
        for each, table in zip(series, tables)
    ]
    levels = np.concatenate([table.level for table in tables])
    account = Account(sheets[0].name, [replace(each, sources=()) for table in tables for each in table.findings])
    more = {"z_range": [levels.min(), levels.max()], "skipped": skipped_count(series), "tables": facts}
    return _description("capacity", len(levels), None, None, account, **more)


def inspect_file(path: Path, options: ImportOptions, progress: Progress) -> dict[str, Any]:
    """Return what a file holds and how it is read, under the keys that the `inspect` command prints.

    Coordinates are reported as the program would hold them: projected, in metres.
    """
    progress = reading_step(path, progress)
    if is_grid(path):
        return _inspect_grid(path, options)
    if is_layer_file(path):
        features, account = open_layer(path, options.layer, progress)
        if features.kind != "points":
            features = replace(features, crs=parse_crs(options.crs) or features.crs)
            if is_cad(path) and not (options.layer or has_several_levels(features)):
                with suppress(SeveralLayersError):
                    features = shoreline_layers(features, account)
            return _inspect_shapes(features, account, reader_for(path).drawing)
    tables = open_tables(path, options.layer, progress)
    if not options.columns and holds_capacity(tables, options.sheet):
        return _inspect_capacity(tables, options)
    try:
        read = read_sounding_sheets(tables, options, Frame(), progress)
    except NoValuesError as missing:
        positions, keep, account = read_points(first_table(tables, options.sheet), options, Frame())
        account.add(finding("no-values", text=str(missing)))
        return _description("points", int(keep.sum()), positions.crs, bounds_of(positions.xy[keep]), account)
    points = read.soundings
    return _description(
        "points", len(points), read.crs, points.bounds, read.account, z_range=[points.z.min(), points.z.max()]
    )
