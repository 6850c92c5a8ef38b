"""A table, read as soundings."""

from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.formats.columns import choose_columns, has_clock
from reservoir_gis.formats.crs import crs_name, is_geographic
from reservoir_gis.formats.import_options import Frame, ImportOptions
from reservoir_gis.formats.positions import Positions, read_positions
from reservoir_gis.formats.reading import Account
from reservoir_gis.formats.tables.headers import METRES
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import listing, number, short_number, tr

_BEYOND_EARTH = 9000.0
_CODES = (99.0, 99.9, 99.99, 999.0, 999.25, 999.9, 999.99, 9999.0, 9999.9, 9999.99, 32767.0, 32768.0, 65535.0, 99999.0)


@dataclass(frozen=True, eq=False)
class ReadSoundings:
    """`options` are those given, with every guess filled in. `water_level` is None if nothing gave one."""

    soundings: Soundings
    crs: str | None
    source_crs: str | None
    water_level: float | None
    options: ImportOptions
    account: Account


def no_data(values: np.ndarray, unit: float = 1.0) -> np.ndarray:
    """Which values are codes such as -9999. One that could be real counts only if it is far from all the rest."""
    size = np.abs(values)
    impossible = size * unit > _BEYOND_EARTH
    coded = size >= _CODES[0]
    coded[coded] = np.isin(size[coded], _CODES)
    if coded.any():
        rest = values[~coded & ~impossible & np.isfinite(values)]
        low, high = (rest.min(), rest.max()) if len(rest) else (-1000.0, 1000.0)
        margin = max(high - low, 20.0) if len(rest) else 0.0
        coded &= (values < low - margin) | (values > high + margin)
    return coded | impossible


def _value_kind(table: SourceTable, column: int, values: np.ndarray, degrees: bool, account: Account) -> str:
    role = table.headings[column].role
    if role in ("depth", "elevation"):
        return role
    low, high = values.min(), values.max()
    if low >= 0 and high < 500 and low < 0.25 * high:
        if degrees and not table.layout.headed and has_clock(table):
            account.warnings.append(tr("This looks like a sounder's log, so the values were read as depths."))
            return "depth"
        account.warnings.append(
            tr("The values were read as elevations, but they look like depths. If so, use --z depth.")
        )
    return "elevation"


def _line_numbers(table: SourceTable, used: list[int], keep: np.ndarray) -> np.ndarray | None:
    found = [c for c in table.with_role("line", numeric=False) if c not in used and table.headings[c].extra <= 1]
    if not found:
        return None
    labels = table.cells.numbers(found[0], table.rows)[0][keep]
    if not np.isfinite(labels).all():
        labels = np.array(table.texts(found[0], np.flatnonzero(keep)))
    names, line = np.unique(labels, return_inverse=True)
    return line.astype(np.int32) if 1 < len(names) <= len(line) / 2 else None


def _require_some(keep: np.ndarray, account: Account) -> None:
    if not keep.any():
        reasons = " ".join(account.skip_messages())
        raise UnclearInputError(
            tr(
                "{file} has no soundings that can be used. {reasons} Check the columns.",
                file=account.file,
                reasons=reasons,
            )
        )


def start_reading(table: SourceTable, used: list[int], account: Account) -> np.ndarray:
    """The mask of rows that may be data; the others are accounted for."""
    keep = np.ones(len(table), bool)
    for reason, rows in table.foreign_rows(used).items():
        account.skip(keep, rows, table.lines, reason)
    return keep


def read_points(table: SourceTable, options: ImportOptions, frame: Frame) -> tuple[Positions, np.ndarray, Account]:
    """A table of bare positions, with the mask of the rows that hold one."""
    account = Account(table.name)
    columns = choose_columns(table, options, account, need_z=False)
    keep = start_reading(table, [columns.x, columns.y], account)
    positions = read_positions(table, columns, options, frame, keep, account)
    _require_some(keep, account)
    return positions, keep, account


def _check_options(options: ImportOptions) -> None:
    if options.z_unit is not None and options.z_unit not in METRES:
        raise ReservoirError(
            tr('"{unit}" is not a known unit. Use one of: {units}.', unit=options.z_unit, units=listing(METRES))
        )
    if options.water_level is not None and not abs(options.water_level) < _BEYOND_EARTH:
        raise ReservoirError(tr("{level} is not a possible water level. Give it in metres.", level=options.water_level))


def read_soundings(
    table: SourceTable, options: ImportOptions = ImportOptions(), frame: Frame = Frame(), progress: Progress = SILENT
) -> ReadSoundings:
    _check_options(options)
    account = Account(table.name)
    columns = choose_columns(table, options, account)
    assert columns.z is not None
    used = [columns.x, columns.y, columns.z]
    keep = start_reading(table, used, account)
    positions = read_positions(table, columns, options, frame, keep, account, progress.part(0, 0.7))

    read = table.numbers(columns.z, options.decimal, progress.part(0.7, 1))
    account.warnings += filter(None, [read.warning])
    unit = options.z_unit or (read.unit if read.unit in METRES else "m")
    account.skip(keep, ~np.isfinite(read.values), table.lines, tr("no depth or elevation"))
    account.skip(keep, no_data(read.values, METRES[unit]), table.lines, tr("a no-data code"))
    _require_some(keep, account)
    everything = keep.all()
    z = (read.values if everything else read.values[keep]) * METRES[unit]
    kind = options.z or _value_kind(table, columns.z, z, is_geographic(positions.source_crs), account)

    level = options.water_level
    names = [table.names[column] for column in (*positions.columns, columns.z)]
    account.notes.append(
        tr(
            'Read {count} soundings from columns "{x}", "{y}" and "{z}".',
            count=number(len(z)),
            x=names[0],
            y=names[1],
            z=names[2],
        )
    )
    if kind == "depth":
        level = level or 0.0
        z = level - (z if np.count_nonzero(z > 0) >= np.count_nonzero(z < 0) else -z)
        account.notes.append(
            tr("Values are depths in {unit}, below a water level of {level} m.", unit=unit, level=short_number(level))
        )
    else:
        account.notes.append(tr("Values are bed elevations in {unit}.", unit=unit))
    account.notes.append(tr("Positions: {crs}.", crs=crs_name(positions.source_crs)))
    soundings = Soundings(positions.xy if everything else positions.xy[keep], z, _line_numbers(table, used, keep))
    chosen = tuple(column + 1 for column in (*positions.columns, columns.z))
    resolved = replace(options, columns=chosen, crs=positions.source_crs, z=kind, z_unit=unit)
    return ReadSoundings(soundings, positions.crs, positions.source_crs, level, resolved, account)
