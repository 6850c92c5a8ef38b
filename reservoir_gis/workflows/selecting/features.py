"""What is done with selected features."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.readers import is_layer_file, open_layer
from reservoir_gis.formats.soundings.attributes import table_fields
from reservoir_gis.formats.soundings.reading import read_points
from reservoir_gis.formats.vectors.boundaries import name_field
from reservoir_gis.index.features import FeatureIndex, Region
from reservoir_gis.model.features import Features
from reservoir_gis.model.layer import SOUNDINGS, Layer
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.importing.files import point_table
from reservoir_gis.workflows.selecting.conditions import Condition, matching

_METRES = re.compile(r"(depth|elevation|elev|length|kedalaman|elevasi|z)([\W_]*m\W*)?(_in_file)?", re.IGNORECASE)


@remember(24)
def index_of(shapes: np.ndarray, by_segment: bool, reinsert: float | None, progress: Progress = SILENT) -> FeatureIndex:
    """Return the spatial index of some shapes, built once. The arguments are those of `FeatureIndex`."""
    return FeatureIndex(shapes, by_segment, reinsert, progress)


def select_in_file(
    path: Path, layer: str | None, region: Region | None, progress: Progress, conditions: Sequence[Condition] = ()
) -> tuple[Features, np.ndarray, list[Finding]]:
    """Return a file's features, the numbers of those that meet the region and the conditions, and any warnings.

    The features and the region are in the file's own coordinates.
    """
    caveats: list[Finding] = []
    if is_layer_file(path):
        features, account = open_layer(path, layer, progress)
        ids = np.arange(len(features))
    else:
        table = point_table(path)
        positions, keep, account = read_points(table, ImportOptions(), Frame())
        fields: dict[str, np.ndarray] = {}
        if conditions:
            fields, caveats = table_fields(table, np.ones(len(table), bool))
        fields = {name: values for name, values in fields.items() if name.casefold() not in ("x", "y", "record")}
        features = Features("points", np.where(keep[:, None], positions.given, np.nan), fields, positions.source_crs)
        ids = np.flatnonzero(keep)
    if region is not None:
        ids = FeatureIndex(features.shapes).select(region)
    if conditions:
        ids = np.intersect1d(ids, matching(named_columns(features), conditions))
    return features, ids, account.problems() + caveats


def attribute_column(name: str, values: np.ndarray) -> Column:
    """Return an attribute as a column. Depths, levels and lengths show to the centimetre, and others as they are."""
    in_metres = values.dtype.kind == "f" and _METRES.fullmatch(name)
    return Column(name, values, 2 if in_metres else None)


def attribute_table(features: Features, title: str) -> Table:
    """Return a table of the record numbers from 0, the positions of points, and every attribute."""
    columns = [Column("record", np.arange(len(features)))]
    if features.kind == "points":
        xy = features.shapes if features.plain_points else shapely.bounds(shapely.centroid(features.shapes))
        columns += [Column("x", xy[:, 0], 2), Column("y", xy[:, 1], 2)]
    return Table(title, columns + [attribute_column(name, values) for name, values in features.fields.items()])


def named_columns(features: Features) -> dict[str, np.ndarray]:
    """Return what a condition can test: the attributes, and then the record's number and its position."""
    columns = {column.name: column.values for column in attribute_table(features, "").columns}
    return features.fields | columns


def field_titles(built_in: bool, names: Container[str]) -> dict[str, str]:
    """Return the titles that the window shows for columns, by name. Exports keep the plain names.

    Only the program's `built_in` layers have titles for their attributes. `names` are the layer's columns.
    """
    titles = {
        "depth": tr("Depth (m)"),
        "elevation": tr("Elevation (m)"),
        "value": tr("Value"),
        "excluded": tr("Excluded"),
        "line": tr("Line number") if "line_name" in names else tr("Survey line"),
        "line_name": tr("Survey line"),
        "time": tr("Time"),
        "file": tr("File"),
        "area_m2": tr("Area (m²)"),
        "name": tr("Name"),
        "start": tr("Start monument"),
        "end": tr("End monument"),
        "length": tr("Length (m)"),
    }
    return (titles if built_in else {}) | {"record": tr("Record")}


def with_titles(table: Table, built_in: bool) -> Table:
    """Return an attribute table with its columns named by `field_titles`."""
    titles = field_titles(built_in, [column.name for column in table.columns])
    return Table(table.title, [replace(column, name=titles.get(column.name, column.name)) for column in table.columns])


def identified_table(picked: Sequence[tuple[Layer, Features, int]]) -> Table:
    """Return a row for each attribute of each picked feature, which is given by its layer and its record number."""
    rows = []
    for layer, features, index in picked:
        one = with_titles(attribute_table(features.take(np.array([index])), ""), layer.features is None)
        rows.append((layer.title, one.columns[0].name, str(index)))
        rows += [("", column.name, column.text(0)) for column in one.columns[1:]]
    names = tr("Layer"), tr("Attribute"), tr("Value")
    return Table(tr("Attributes"), [Column(name, [row[n] for row in rows]) for n, name in enumerate(names)])


def selection_summary(key: str, features: Features, ids: np.ndarray) -> str:
    """Return how many features of the layer `key` are selected. For soundings, it adds the range of their values."""
    text = tr("{count} of {total} selected", count=number(len(ids)), total=number(len(features)))
    if key != SOUNDINGS or not len(ids):
        return text
    name = next(iter(features.fields))
    values = features.fields[name][ids]
    figures = {"low": number(values.min(), 2), "mean": number(values.mean(), 2), "high": number(values.max(), 2)}
    if name == "depth":
        return f"{text}. " + tr("Depth: minimum {low} m, mean {mean} m, maximum {high} m.", **figures)
    return f"{text}. " + tr("Minimum {low}, mean {mean}, maximum {high}.", **figures)


def feature_name(layer: Layer, features: Features, index: int) -> str:
    """Return a feature's name for a menu: its layer's title, with its label or else its record number."""
    field = layer.style.label if layer.style.label in features.fields else name_field(features)
    if layer.key == SOUNDINGS and "depth" in features.fields:
        return f"{layer.title} {index}: " + tr("depth {depth} m", depth=number(features.fields["depth"][index], 2))
    if not field and layer.key == SOUNDINGS:
        field = next(iter(features.fields))
    name = Column("", features.fields[field]).text(index)[:80] if field else ""
    return f"{layer.title}: {name}" if name else f"{layer.title} {index}"
