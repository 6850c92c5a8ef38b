"""Attribute accuracy under SNI 8202: a sample to visit, and the matrix from the form that comes back."""

from collections.abc import Sequence, Set
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.compute.accuracy.check_design import allocate, sample_size
from reservoir_gis.formats.books.check_points import FIELD_WORDS, MAP_WORDS
from reservoir_gis.formats.readers import open_tables
from reservoir_gis.model.features import Features
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import number, tr

MOST_CLASSES = 200
MARGINS = {95: 0.05, 90: 0.10, 85: 0.15}


def requirements() -> dict[int, str]:
    """Return the title of each required accuracy, by its percentage."""
    return {
        85: tr("Water, buildings, land cover (85%)"),
        90: tr("Boundaries, transport, utilities (90%)"),
        95: tr("Names (95%)"),
    }


def draw_sample(features: Features, field: str, confidence: int, seed: int = 0) -> tuple[Table, Table, np.ndarray]:
    """Draw a sample by class. Return its split among the classes, the form for the field, and the features' ids."""
    column = Column("", features.fields[field])
    present = np.flatnonzero(np.isfinite(features.boxes[:, 0]))
    classes = np.array([column.text(row) for row in present.tolist()])
    names, member, sizes = np.unique(classes, return_inverse=True, return_counts=True)
    if len(names) > MOST_CLASSES:
        raise ReservoirError(
            tr('"{field}" has more than {count} classes. Choose another attribute.', field=field, count=MOST_CLASSES)
        )
    shares = allocate(sizes, sample_size(len(present), MARGINS[confidence]))
    random = np.random.default_rng(seed)
    drawn = np.sort(
        np.concatenate([random.choice(present[member == n], share, replace=False) for n, share in enumerate(shares)])
    )
    split = [
        Column(tr("Class"), [*map(str, names), tr("Sum")]),
        Column(tr("Features"), [*sizes, sizes.sum()], 0),
        Column(tr("Sample"), [*shares, shares.sum()], 0),
    ]
    xy = shapely.get_coordinates(shapely.point_on_surface(features.take(drawn).geometries()))
    form = [
        Column(tr("Record"), drawn),
        *position_columns(xy),
        Column(tr("Map class"), [column.text(row) for row in drawn]),
        Column(tr("Field class"), [""] * len(drawn)),
    ]
    return Table(tr("Sample size"), split), Table(tr("Field form"), form), drawn


def _column_with(headings: list[set[str]], wanted: Set[str]) -> int | None:
    return next((column for column, words in enumerate(headings) if words & wanted), None)


def _class_in(row: Sequence[str], column: int) -> str:
    return row[column].lstrip("'") if column < len(row) else ""


def read_returned_form(path: Path, required: int) -> tuple[Table, str]:
    """Return a filled form's map-by-field matrix, and its overall accuracy in a sentence.

    `required` is the percentage to meet. Rows that were not visited do not count.
    """
    for table in open_tables(path):
        rows = table.cells.rows(slice(None))
        for place, row in enumerate(rows[:50]):
            headings = [set(cell.lower().replace("_", " ").split()) for cell in row]
            on_map = _column_with(headings, MAP_WORDS)
            in_field = _column_with(headings, FIELD_WORDS)
            if on_map is None or in_field is None or on_map == in_field:
                continue
            pairs = [(_class_in(each, on_map), _class_in(each, in_field)) for each in rows[place + 1 :]]
            if visited := [pair for pair in pairs if all(pair)]:
                return _matrix(visited, len(pairs) - len(visited), required)
    raise ReservoirError(tr('{file} needs filled columns headed "Map class" and "Field class".', file=path.name))


def _matrix(pairs: list[tuple[str, str]], blank: int, required: int) -> tuple[Table, str]:
    spelling = {" ".join(name.casefold().split()): name for pair in reversed(pairs) for name in reversed(pair)}
    keys = sorted(spelling)
    matrix = np.zeros((len(keys), len(keys)), int)
    for mapped, field in ([keys.index(" ".join(name.casefold().split())) for name in pair] for pair in pairs):
        matrix[mapped, field] += 1
    share = 100 * np.trace(matrix) / len(pairs)
    facts = {"right": np.trace(matrix), "count": len(pairs), "share": number(share, 2), "required": required}
    if share >= required - 1e-9:
        verdict = tr("Overall accuracy is {right} of {count}, or {share}%: it meets the required {required}%.", **facts)
    else:
        verdict = tr(
            "Overall accuracy is {right} of {count}, or {share}%: it falls short of the required {required}%.", **facts
        )
    columns = [
        Column(tr("Map ↓  Field →"), [spelling[key] for key in keys]),
        *(Column(spelling[key], matrix[:, n]) for n, key in enumerate(keys)),
    ]
    if blank:
        verdict += " " + tr("{count} rows were skipped.", count=blank)
    return Table(tr("Map against field"), columns), verdict
