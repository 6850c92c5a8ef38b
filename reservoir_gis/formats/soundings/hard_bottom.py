"""The hard bottom under the silt, from a second column of a table whose first has been read as the bed."""

from dataclasses import replace

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.reading import ReadSoundings, read_soundings
from reservoir_gis.formats.soundings.silt_columns import silt_columns, stated_kind
from reservoir_gis.formats.tables.table import SourceTable, no_data
from reservoir_gis.model.soundings import downward
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.findings import Amount, finding, phrase
from reservoir_gis.support.text import tr

NOISE = 0.05  # metres by which two echoes of one hard bed may differ
THICKEST = 30.0  # metres; neither a probe nor a sounder goes through so much


def _by_row(read: ReadSoundings) -> np.ndarray:
    assert read.kept is not None
    z = np.full(len(read.kept), np.nan)
    z[read.kept] = read.soundings.z
    return z


def _only(read: ReadSoundings, rows: np.ndarray) -> ReadSoundings:
    assert read.kept is not None
    return replace(read, soundings=read.soundings.take(rows[read.kept]), kept=read.kept & rows)


def _under(table: SourceTable, top: ReadSoundings, column: int, unit: str) -> ReadSoundings:
    """From a thickness, in the rows that have both."""
    assert top.kept is not None
    thickness = table.numbers(column, top.options.decimal).values
    account = Account(table.name, list(top.account.warnings))
    keep = top.kept.copy()
    account.skip(keep, ~np.isfinite(thickness) | no_data(thickness, METRES[unit]), table.lines, phrase("no-thickness"))
    if not keep.any():
        raise UnclearInputError(
            tr("{file}: no row has both a bed and a thickness. Check the columns.", file=table.name)
        )
    read = _only(top, keep)
    thickness = thickness[keep] * METRES[unit]
    silt = downward(thickness) * thickness
    depth = read.soundings.depth
    lowered = replace(read.soundings, z=read.soundings.z - silt, depth=None if depth is None else depth + silt)
    return replace(read, soundings=lowered, account=account)


def _measured(table: SourceTable, top: ReadSoundings, options: ImportOptions, frame: Frame) -> ReadSoundings:
    """From depths or elevations. A sounder writes 0 where the low frequency found nothing."""
    assert options.columns
    read = read_soundings(table, options, replace(frame, crs=top.crs))
    assert read.kept is not None
    zero = table.numbers(table.column(options.columns[2]), options.decimal).values == 0
    farthest = THICKEST if options.z == "elevation" else 1
    lost = zero & (np.abs(_by_row(read) - _by_row(top)) > farthest)
    keep = read.kept.copy()
    if lost[keep].all():
        return read
    read.account.skip(keep, lost, table.lines, phrase("no-data-code"))
    read.account.add(*top.account.warnings)
    return _only(read, keep)


def _check(table: SourceTable, top: ReadSoundings, bottom: ReadSoundings) -> None:
    """Doubts go to both, so that they show wherever either is used."""
    assert top.kept is not None
    thickness = (_by_row(top) - _by_row(bottom))[top.kept]
    both = np.isfinite(thickness)
    above = thickness < -NOISE
    found = []
    if above.any():
        doubt = finding(
            "bottom-above-top", count=above.sum(), rows=both.sum(), line=str(table.lines[top.kept][above][0])
        )
        found.append(doubt.at(top.soundings.xy[above]))
    if both.any() and (usual := np.median(thickness[both])) > THICKEST:
        found.append(finding("bottom-far-below", thickness=Amount(usual, 0)))
    for read in (top, bottom):
        read.account.add(*found)


def with_bottom(table: SourceTable, top: ReadSoundings, options: ImportOptions, frame: Frame) -> ReadSoundings:
    """Return the reading with the bottom that `options` name or ask to be found.

    Its kind and unit are the top's, unless stated.
    """
    assert top.options.columns
    *position, top_column = top.options.columns
    if options.bottom is not None:
        column = table.column(options.bottom)
        if column + 1 in top.options.columns:
            raise UnclearInputError(
                tr(
                    "The hard bottom needs a column of its own. "
                    "Choose another, or choose the columns (--columns X,Y,Z)."
                )
            )
    elif (found := silt_columns(table)) and found.bottom + 1 not in top.options.columns:
        column = found.bottom
    else:
        return top
    if top.options.z == "value":
        return top
    kind = options.bottom_is or stated_kind(table.headings[column].words) or top.options.z
    own_unit = table.numbers(column, options.decimal).unit
    same_heading = own_unit == table.headings[int(top_column) - 1].unit  # then a unit that the user gave is for both
    unit = own_unit if own_unit in METRES and not same_heading else top.options.z_unit or "m"
    if kind == "thickness":
        bottom = _under(table, top, column, unit)
    else:
        bottom = _measured(
            table, top, replace(top.options, columns=(*position, column + 1), z=kind, z_unit=unit), frame
        )
    names = {"top": table.titles[int(top_column) - 1], "bottom": table.titles[column], "unit": unit}
    taken = finding("silt-thickness-column" if kind == "thickness" else "hard-bottom-column", **names)
    passed_over = table.passed_over(int(top_column) - 1, top.account.rival_columns)
    for read in (top, bottom):
        read.account.found = read.account.without(passed_over).found
        read.account.add(taken if options.bottom is None else replace(taken, weight="note"))
    _check(table, top, bottom)
    return replace(top, bottom=bottom, options=replace(top.options, bottom=column + 1, bottom_is=kind))
