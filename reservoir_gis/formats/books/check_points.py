"""Tables with map and field coordinates side by side."""

import numpy as np

from reservoir_gis.formats.account import Account, line_ranges
from reservoir_gis.formats.crs.systems import looks_like_degrees
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.soundings.reading import start_reading
from reservoir_gis.formats.tables.table import SourceTable, no_data
from reservoir_gis.model.checks import CheckPoints
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.text import tr

MAP_WORDS = {"map", "peta", "mapped", "model", "data"}
FIELD_WORDS = {
    "check",
    "field",
    "lapangan",
    "cek",
    "uji",
    "ukur",
    "gps",
    "gnss",
    "ref",
    "reference",
    "true",
    "measured",
}
_AXES = (("east", "x", "longitude"), ("north", "y", "latitude"), ("z", "elevation", "height", "depth"))


def _pair(table: SourceTable, roles: tuple[str, ...]) -> tuple[int, int] | None:
    """Return the map's column and the field's for one axis: by their headings, else in that order."""
    found = sorted(
        c for c in table.with_role(*roles) if not {"d", "delta", "diff", "selisih"} & set(table.headings[c].words)
    )
    if len(found) < 2:
        return None
    mapped = next((c for c in found if MAP_WORDS & set(table.headings[c].words)), None)
    field = next((c for c in found if FIELD_WORDS & set(table.headings[c].words) and c != mapped), None)
    if mapped is None:
        mapped = next(c for c in found if c != field)
    if field is None:
        field = next(c for c in found if c != mapped)
    return mapped, field


def paired_columns(table: SourceTable) -> list[tuple[int, int] | None]:
    """Return the map's column and the field's, for each of x, y and z; None for an axis with no pair.

    With no headings, six numbers are the map's x, y, z and then the field's.
    """
    numeric = [c for c in range(len(table.headings)) if table.is_numeric(c)][-6:]
    if not table.layout.headed and len(numeric) == 6:
        return list(zip(numeric[:3], numeric[3:]))
    pairs = [_pair(table, roles) for roles in _AXES]
    if pairs[2] and not (pairs[0] and pairs[1]):  # one position, with two heights
        return [None, None, pairs[2] if MAP_WORDS & set(table.headings[pairs[2][0]].words) else None]
    return pairs if pairs[0] and pairs[1] else [None] * 3


def read_check_points(table: SourceTable, options: ImportOptions = ImportOptions()) -> tuple[CheckPoints, Account]:
    """Read the map's and the field's coordinates of each point, in metres, with the account of the reading."""
    pairs = paired_columns(table)
    account = Account(table.name)
    keep = start_reading(table, [column for pair in pairs if pair for column in pair], account)
    mapped, field = np.full((2, len(table), 3), np.nan)

    def values(column: int, vertical: bool = False) -> np.ndarray:
        read = table.numbers(column, options.decimal)
        unit, kind = (options.z_unit, options.z) if vertical else (None, None)
        down = (kind or table.headings[column].role) == "depth"
        return read.values * METRES.get(unit or read.unit, 1.0) * (-1 if down else 1)

    for axis, pair in enumerate(pairs):
        if pair:
            mapped[:, axis], field[:, axis] = (values(column, axis == 2) for column in pair)
        elif axis < 2 and (single := table.with_role(*_AXES[axis])):
            field[:, axis] = values(single[0])
    for side in (mapped, field):
        side[no_data(side[:, 2]), 2] = np.nan
    errors = mapped - field
    account.skip(keep, np.isnan(errors[:, 0] + errors[:, 1]) & np.isnan(errors[:, 2]), table.lines, phrase("no-pair"))
    no_position, no_height = (np.isnan(error) & keep for error in (errors[:, 0] + errors[:, 1], errors[:, 2]))
    if 0 < no_position.sum() < keep.sum():
        account.add(finding("untested-horizontally", lines=line_ranges(table.lines[no_position])))
    if 0 < no_height.sum() < keep.sum():
        account.add(finding("untested-vertically", lines=line_ranges(table.lines[no_height])))
    if not keep.any():
        raise ReservoirError(tr("{file} has no row with both a map value and a field value.", file=table.name))
    if pairs[0] and looks_like_degrees(field[keep, :2]):
        raise ReservoirError(
            tr("The check points in {file} are in degrees. Give them in metres, as in UTM.", file=table.name)
        )
    named = table.with_role("name", numeric=False) or [c for c in range(len(table.headings)) if not table.is_numeric(c)]
    names = np.array(table.texts(named[0]) if named else [str(n + 1) for n in range(len(table))], object)
    return CheckPoints(names[keep], field[keep], mapped[keep]), account
