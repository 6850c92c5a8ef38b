"""Two columns of a table, turned into metres in the working coordinate system."""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import (
    WGS84,
    crs_name,
    datum_warning,
    is_geographic,
    looks_like_degrees,
    parse_crs,
    reproject,
    unit_metres,
    working_crs,
)
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.clues import from_lowrance_mercator, viewer_headings
from reservoir_gis.formats.soundings.columns import Columns
from reservoir_gis.formats.soundings.degrees import read_coordinate
from reservoir_gis.formats.soundings.whereabouts import (
    LOWRANCE,
    check_area,
    choose_system,
    meets_frame,
    north_first,
    titled_system,
)
from reservoir_gis.formats.tables.table import Numbers, SourceTable, within
from reservoir_gis.model.limits import MAX_COORDINATE
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr

_NO_DATA = (-9999.0, -99999.0, -999999.0)


@dataclass(frozen=True, eq=False)
class Positions:
    """The positions (n, 2) of a table's rows.

    `xy` is in `crs`; `given` is as in the file, east first, in `source_crs`. Both have every row of the table.
    """

    xy: np.ndarray
    given: np.ndarray
    crs: str | None
    source_crs: str | None
    columns: tuple[int, int]
    unit: float = 1.0  # of the file's coordinates, in metres


def _thinned(xy: np.ndarray, keep: np.ndarray) -> np.ndarray:
    """Return some rows that have a fix, for judging where the data lies."""
    fixed = keep & ((xy[:, 0] != 0) | (xy[:, 1] != 0))
    step = max(1, np.count_nonzero(fixed) // 5000)
    found = xy[::step] if fixed.all() else xy[np.flatnonzero(fixed)[::step]]
    return found if len(found) else np.zeros((1, 2))


def _axis(table: SourceTable, column: int, numbers: Numbers) -> str:
    return numbers.axis or {"longitude": "x", "latitude": "y"}.get(table.headings[column].role, "")


def _source_crs(some: np.ndarray, labelled: bool, stated: str | None, frame: Frame, account: Account) -> str | None:
    size = np.abs(np.median(some, axis=0))
    in_range = size.max() <= 360 and size.min() <= 90
    if is_geographic(stated):
        if not in_range:
            raise UnclearInputError(
                tr(
                    "{file}: the positions are not degrees, as {crs} needs. Choose another coordinate system (--crs).",
                    file=account.file,
                    crs=crs_name(stated),
                )
            )
        return stated
    if labelled and in_range:
        return WGS84
    unlabelled = stated or frame.input_crs or frame.crs
    like_a_grid = np.median(some, axis=0).min() > 0 and 2e4 < size.min() < 1e6  # sheets head UTM as "Bujur" too
    if labelled and not (stated or like_a_grid or meets_frame(some, unlabelled, frame)):
        raise UnclearInputError(
            tr(
                "{file}: the longitudes and latitudes are too large to be degrees. A spreadsheet may have dropped "
                "their decimal marks. If they are in metres, choose their coordinate system (--crs).",
                file=account.file,
            )
        )
    if looks_like_degrees(some) and not meets_frame(some, unlabelled, frame):
        account.add(finding("wgs84-assumed"))
        return WGS84
    return unlabelled


def _stated_crs(
    table: SourceTable, some: np.ndarray, options: ImportOptions, frame: Frame, account: Account
) -> str | None:
    """Return the system that the user gives, or that the table's title or make shows. It may be `LOWRANCE`."""
    large = np.abs(np.median(some, axis=0)).max() > 360
    if options.crs:
        stated = parse_crs(options.crs)
        return LOWRANCE if stated == WGS84 and large and viewer_headings(table) > 1 else stated
    if not large:
        return titled if is_geographic(titled := titled_system(table)) else None
    chosen = choose_system(table, some, frame, account)
    return None if chosen == (frame.input_crs or frame.crs) else chosen


def read_positions(
    table: SourceTable, columns: Columns, options: ImportOptions, frame: Frame,
    keep: np.ndarray, account: Account, progress: Progress = SILENT,
) -> Positions:  # fmt: skip
    """Read two columns as positions, and convert them to the frame's system or to one that suits them.

    Rows with no usable position are taken out of `keep`.
    """
    pair = columns.x, columns.y
    x, y = (read_coordinate(table, column, options.decimal, progress.nth(i, 2)) for i, column in enumerate(pair))
    account.add(x.finding, y.finding)
    given = np.column_stack([x.values, y.values])
    absent = ~(within(x.values, MAX_COORDINATE) & within(y.values, MAX_COORDINATE))
    table.check_repeated_headings(np.flatnonzero(absent))
    account.skip(
        keep, absent | np.isin(x.values, _NO_DATA) | np.isin(y.values, _NO_DATA), table.lines, phrase("no-position")
    )
    some = _thinned(given, keep)
    axes = _axis(table, columns.x, x), _axis(table, columns.y, y)
    own = table.positioned and pair == (0, 1) and not options.crs
    stated = table.crs if own else _stated_crs(table, some, options, frame, account)
    if stated == LOWRANCE:
        given = from_lowrance_mercator(given)
        some = from_lowrance_mercator(some)
        stated = WGS84
        axes = ("x", "y")
    source = _source_crs(some, any(axes) or "deg" in (x.unit, y.unit), stated, frame, account)
    degrees = is_geographic(source)

    swap = axes[0] == "y" or axes[1] == "x"
    if degrees and np.abs(np.median(some[:, 0 if swap else 1])) > 90:
        swap = not swap
        if columns.ordered or any(axes):
            account.add(finding("degrees-swapped"))
    elif not (columns.ordered or any(axes)) and north_first(table, pair, some, source, frame, account):
        swap = True
    if swap:
        given = given[:, ::-1].copy()
        some = some[:, ::-1]
        pair = (columns.y, columns.x)

    # On a local grid the origin is a real place; far from the data it is a receiver with no fix.
    if degrees or np.abs(np.median(some, axis=0)).max() > max(20_000, 5 * np.ptp(some, axis=0).max()):
        account.skip(keep, (x.values == 0) & (y.values == 0), table.lines, phrase("no-fix"))
    if degrees and len(some) > 1 and not (some % 1).any():
        account.add(finding("whole-degrees"))
    xy = given
    if degrees:
        account.skip(keep, (np.abs(given[:, 0]) > 360) | (np.abs(given[:, 1]) > 90), table.lines, phrase("no-position"))
    elif x.unit == y.unit and x.unit in METRES and abs(METRES[x.unit] / unit_metres(source) - 1) > 1e-3:
        xy, some = (points * METRES[x.unit] / unit_metres(source) for points in (given, some))
    if stated and not own:
        check_area(some, source, frame, account)
    wanted = stated if stated and not is_geographic(stated) else source
    crs = frame.crs or working_crs(wanted, reproject(some, source, wanted))
    if crs != source:
        account.found += datum_warning(source, some)
        xy = reproject(xy, source, crs)
        account.skip(keep, ~np.isfinite(xy[:, 0] + xy[:, 1]), table.lines, phrase("outside-crs"))
    return Positions(xy, given, crs, source, pair, 1.0 if degrees else METRES.get(x.unit, unit_metres(source)))
