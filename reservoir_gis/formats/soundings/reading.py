"""A table, read as soundings."""

from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import crs_title, is_geographic
from reservoir_gis.formats.crs.vertical import Vertical, vertical_of
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.attributes import with_attributes
from reservoir_gis.formats.soundings.columns import choose_columns
from reservoir_gis.formats.soundings.from_logs import Draft, check_log, draft_of
from reservoir_gis.formats.soundings.gauges import gauge_levels
from reservoir_gis.formats.soundings.meaning import ValueKind, choose_kind, choose_unit, no_data_codes
from reservoir_gis.formats.soundings.positions import Positions, read_positions
from reservoir_gis.formats.soundings.rejected import skip_rejected
from reservoir_gis.formats.soundings.values import check_sum, choose_surface
from reservoir_gis.formats.soundings.water_levels import own_levels
from reservoir_gis.formats.tables.cells import TextCells
from reservoir_gis.formats.tables.preamble import stated_system, stated_unit
from reservoir_gis.formats.tables.table import SourceTable, no_data
from reservoir_gis.model.soundings import Soundings, downward
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.findings import Finding, finding, phrase
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr


@dataclass(frozen=True, eq=False)
class ReadSoundings:
    """Soundings as they were read from one file, and how they were read.

    `options` are those given, with every guess filled in. `water_level` is None if nothing gave one.
    """

    soundings: Soundings
    crs: str | None
    source_crs: str | None
    water_level: float | None
    options: ImportOptions
    account: Account
    confirmed: bool = False  # by the user, in the import dialog
    kept: np.ndarray | None = None  # which rows of its table were used, if it is from one
    bottom: "ReadSoundings | None" = None  # the hard bottom under these soundings
    by_year: "dict[int, ReadSoundings] | None" = None  # its parts, if the rows are of several years
    draft: float = 0.0  # metres added to the depths: the user's, or the median of those that the log gives
    may_be_depths: bool = False  # whether values that were taken as elevations look like depths
    # Findings of the account that a later step may settle, with `Account.without`.
    summary: Finding | None = None  # how many soundings were read, and from which columns
    far_doubt: Finding | None = None  # if some soundings lie far from the rest
    years_doubt: Finding | None = None  # if `by_year` has parts

    @property
    def has_guesses(self) -> bool:
        """Return whether the user should check how the file was read. Which year to take is asked later."""
        return bool(self.account.without(self.years_doubt).warnings)

    @property
    def level_assumed(self) -> bool:
        """Return whether these are depths that were taken below 0 for want of a water level."""
        return self.options.z == "depth" and self.options.water_level is None and self.water_level == 0


def _with_surface(table: SourceTable, used: list[int], options: ImportOptions, account: Account) -> ImportOptions:
    """With the number of the column that is the water surface, if one is found and nothing else gives the level."""
    if options.z == "value" or options.gauge or options.water_level is not None:
        return options
    surface = choose_surface(table, used, options, account)
    check_sum(table, used[-1], surface, account)
    return options if surface is None else replace(options, surface=surface + 1)


def _row_levels(
    table: SourceTable, value: int, unit: str, options: ImportOptions,
    positions: Positions, keep: np.ndarray, account: Account,
) -> np.ndarray | None:  # fmt: skip
    """Return each row's water level, from a gauge table or from the table itself; None if neither gives any."""
    levels = None
    if options.gauge:
        levels = gauge_levels(table, options, positions.xy[keep], positions.crs, account)
    elif options.water_level is None:
        levels, headings = own_levels(table, value, unit, keep, options.decimal, account, options.surface)
        account.forget(table.lines[headings])
    if levels is None:
        return None
    account.skip(keep, np.isnan(levels), table.lines, phrase("no-time-or-level"))
    return levels


def _warn_if_cut(table: SourceTable, used: list[int], keep: np.ndarray, account: Account) -> None:
    """A file that was cut off ends in mid-line, perhaps in mid-number."""
    cells = table.cells
    last = max(used)
    if isinstance(cells, TextCells) and cells.unterminated and keep[-1] and cells.widths[-1] == last + 1:
        *others, final = table.texts(last, np.flatnonzero(keep)[-50:])
        if len(final) < min(map(len, others), default=np.inf):
            account.add(finding("file-cut-short", line=table.lines[-1], text=final))


def _require_some(keep: np.ndarray, account: Account) -> None:
    if not keep.any():
        reasons = " ".join(map(str, account.skips()))
        raise UnclearInputError(
            tr(
                "{file} has no soundings that can be used. {reasons} Check the columns.",
                file=account.file,
                reasons=reasons,
            )
        )


def value_unit(table: SourceTable, own: str, account: Account) -> str:
    """Return the column's `own` unit; else the one that the title gives; else metres."""
    if own in METRES:
        return own
    if (unit := stated_unit(table) or "m") != "m":
        account.add(finding("unit-from-title", unit=unit))
    return unit


def start_reading(table: SourceTable, used: list[int], account: Account) -> np.ndarray:
    """Return the mask of rows that may be data; the others are accounted for."""
    keep = np.ones(len(table), bool)
    for reason, rows in table.foreign_rows(used).items():
        account.skip(keep, rows, table.lines, reason)
    return keep


def read_points(table: SourceTable, options: ImportOptions, frame: Frame) -> tuple[Positions, np.ndarray, Account]:
    """Read a table of bare positions. Returns them, the mask of the rows that hold one, and the account."""
    account = Account(table.name)
    columns = choose_columns(table, options, account, need_z=False, frame=frame)
    keep = start_reading(table, [columns.x, columns.y], account)
    positions = read_positions(table, columns, options, frame, keep, account)
    _require_some(keep, account)
    return positions, keep, account


def _measured_unit(
    table: SourceTable, column: int, stated: str, is_bed: bool, options: ImportOptions,
    positions: Positions, vertical: Vertical | None, account: Account,
) -> str:  # fmt: skip
    """Return the unit of the values: the user's, else the one that the column has `stated`, else a guess."""
    if options.z_unit:
        return options.z_unit
    if stated in METRES:
        return stated
    if not is_bed:
        return "m"
    return choose_unit(table, column, options.z, positions.unit, vertical, account)


def _usual_level(levels: np.ndarray, account: Account) -> float:
    """Return the median of the rows' own water levels, with a note if they differ."""
    low = round(levels.min(), 3)
    high = round(levels.max(), 3)
    if low != high:
        account.add(finding("own-water-levels", low=low, high=high))
    return round(float(np.median(levels)), 3)


def _level_over_elevations(
    table: SourceTable, column: int, unit: str, z: np.ndarray,
    keep: np.ndarray, options: ImportOptions, account: Account,
) -> float | None:  # fmt: skip
    """Return the water level that a table of elevations states, unless that lies below most of the bed."""
    levels, _ = own_levels(table, column, unit, keep, options.decimal, account, options.surface)
    if levels is None or not np.isfinite(levels[keep]).any():
        return None
    usual = float(np.nanmedian(levels[keep]))
    if usual < np.median(z):
        return None
    level = round(usual, 3)
    account.add(finding("level-in-file", level=level))
    return level


def read_soundings(
    table: SourceTable, options: ImportOptions = ImportOptions(), frame: Frame = Frame(), progress: Progress = SILENT
) -> ReadSoundings:
    """Read one table as bed elevations in metres, guessing whatever the options leave open.

    Raises UnclearInputError if a guess would be unsafe, or if no row can be used.
    """
    account = Account(table.name)
    check_log(table, options, account)
    columns = choose_columns(table, options, account, frame=frame)
    assert columns.z is not None
    used = [columns.x, columns.y, columns.z]
    keep = start_reading(table, used, account)
    skip_rejected(table, used, keep, account)
    positions = read_positions(table, columns, options, frame, keep, account, progress.part(0, 0.7))

    numbers = table.numbers(columns.z, options.decimal, progress.part(0.7, 1))
    account.add(numbers.finding)
    is_bed = options.z != "value" if options.z else table.headings[columns.z].role != "quantity"
    vertical = vertical_of(options.crs or table.declared_crs or stated_system(table))
    unit = _measured_unit(table, columns.z, numbers.unit, is_bed, options, positions, vertical, account)
    account.skip(keep, ~np.isfinite(numbers.values), table.lines, phrase("no-value"))
    codes = no_data_codes(numbers.values, unit) if is_bed else no_data(numbers.values, 1e-20)
    account.skip(keep, codes, table.lines, phrase("no-data-code"))
    _require_some(keep, account)
    values = numbers.values * METRES[unit] if is_bed and unit != "m" else numbers.values

    if options.z:
        kind, may_be_depths = ValueKind(options.z)
    else:
        degrees = is_geographic(positions.source_crs)
        kind, may_be_depths = choose_kind(table, columns.z, _kept(values, keep), degrees, vertical, account)
    options = _with_surface(table, used, replace(options, z=kind), account)
    levels = _row_levels(table, columns.z, unit, options, positions, keep, account) if kind == "depth" else None
    _require_some(keep, account)
    _warn_if_cut(table, used, keep, account)

    z = _kept(values, keep)
    x_title, y_title, z_title = (table.titles[column] for column in (*positions.columns, columns.z))
    summary = finding("soundings-read", count=len(z), x=x_title, y=y_title, z=z_title)
    account.add(summary)
    level = options.water_level
    quantity = None if is_bed else options.quantity or table.names[columns.z]
    draft = Draft(0.0, 0.0)
    if kind == "depth":
        depth = z if downward(z) > 0 else -z
        if levels is not None:
            usual_level = _usual_level(levels[keep], account)
            if level is None:
                level = usual_level
        level = level or 0.0
        draft = draft_of(table, options, keep, account)
        surface = level if levels is None else levels[keep]
        z = surface - depth - draft.of_rows
        account.add(finding("values-are-depths", unit=unit, level=level))
    elif is_bed:
        account.add(finding("values-are-elevations", unit=unit))
        if level is None:
            level = _level_over_elevations(table, columns.z, unit, z, keep, options, account)
        if options.gauge or options.draft:
            account.add(finding("gauge-unused"))
    else:
        level = None
        account.add(finding("values-are-other", quantity=quantity))
    account.add(finding("positions-crs", crs=crs_title(positions.source_crs)))

    own_depths = None if levels is None else levels[keep] - z
    soundings = Soundings(_kept(positions.xy, keep), z, depth=own_depths)
    soundings = with_attributes(soundings, table, used, keep, options, account)
    chosen = tuple(column + 1 for column in (*positions.columns, columns.z))
    resolved = replace(
        options, columns=chosen, crs=positions.source_crs, z=kind, z_unit=unit, sheet=table.sheet, quantity=quantity
    )
    return ReadSoundings(
        soundings,
        positions.crs,
        positions.source_crs,
        level,
        resolved,
        account,
        kept=keep,
        draft=draft.usual,
        may_be_depths=may_be_depths,
        summary=summary,
    )


def _kept(values: np.ndarray, keep: np.ndarray) -> np.ndarray:
    """Return the kept rows, without a copy of millions if that is all of them."""
    return values if keep.all() else values[keep]


def with_default_water_level(read: ReadSoundings, level: float | None) -> ReadSoundings:
    """Return the reading with its depths taken below `level`, if they came with no water level of their own."""
    if not (level and read.level_assumed):
        return read
    note = finding("survey-level-used", level=level)
    account = replace(read.account, found=[*read.account.found, note])
    return replace(
        read, soundings=replace(read.soundings, z=read.soundings.z + level), water_level=level, account=account
    )


def with_shared_water_level(reads: list[ReadSoundings], otherwise: float | None = None) -> list[ReadSoundings]:
    """Return the parts of one survey, in which depths with no water level take the first that any part gives.

    If none gives one, they take `otherwise`.
    """
    level = next((read.water_level for read in reads if read.water_level), otherwise)
    return [with_default_water_level(read, level) for read in reads]
