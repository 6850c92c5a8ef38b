"""Water levels by time."""

import numpy as np
import scipy

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import WGS84, reproject
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.readers import open_tables
from reservoir_gis.formats.sounders.logs import LogTable
from reservoir_gis.formats.tables.table import SourceTable, no_data
from reservoir_gis.formats.tables.times import DAY, UNDATED, read_times, zoned_times
from reservoir_gis.formats.tables.zones import given_zone, zone_at, zone_name
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.text import tr

WILD = 10.0  # metres


def _implausible(levels: np.ndarray) -> np.ndarray:
    """Readings that no water could have reached, as when a logger drops to 0 or a digit is mistyped."""
    if levels.any() and np.abs(levels[levels != 0]).min() > WILD and not levels.all():
        wild = levels == 0
        wild[~wild] = _implausible(levels[~wild])
        return wild
    off = np.abs(levels - scipy.ndimage.median_filter(levels, 5, mode="reflect"))
    return off > WILD + 10 * np.median(np.abs(levels - np.median(levels)))


def read_gauge(table: SourceTable, order: str | None, account: Account) -> tuple[np.ndarray, np.ndarray]:
    """Read a gauge table as times in seconds and levels in metres, in order of time."""
    times, used = read_times(table, order)
    named = table.with_role("level") or table.with_role("elevation", "height", "z")
    spare = [
        c for c in range(len(table.headings)) if c not in used and not table.headings[c].role and table.is_numeric(c)
    ]
    if not used or not (named or spare):
        raise ReservoirError(
            tr("{file} is no gauge table. It needs a date or time, and a water level.", file=table.name)
        )
    read = table.numbers((named or spare)[0])
    levels = read.values * METRES.get(read.unit, 1.0)
    own = Account(table.name)
    keep = np.ones(len(table), bool)
    own.skip(keep, np.isnan(times + levels) | no_data(levels), table.lines, phrase("no-time-or-level"))
    if not keep.any():
        raise ReservoirError(
            tr("{file} is no gauge table. It needs a date or time, and a water level.", file=table.name)
        )
    by_time = np.flatnonzero(keep)[np.argsort(times[keep], kind="stable")]
    wild = np.zeros(len(table), bool)
    wild[by_time] = _implausible(levels[by_time])
    own.skip(keep, wild, table.lines, phrase("wild-reading"))
    account.add(*own.findings())
    by_time = by_time[keep[by_time]]
    return times[by_time], levels[by_time]


def _local_zone(file: str, xy: np.ndarray, crs: str | None, account: Account) -> int:
    """Return the zone of the soundings' place, for the times of a file that names none."""
    place = reproject(np.median(xy, axis=0, keepdims=True), crs, WGS84)[0]
    if crs is None or not np.isfinite(place).all():
        account.add(finding("zone-unknown", file=file))
        return 0
    zone = zone_at(*place)
    if zone:
        account.add(finding("zone-from-position", file=file, zone=zone_name(zone)))
    return zone


def _gauge_ahead(
    table: SourceTable, zones: tuple[int | None, int | None], options: ImportOptions,
    xy: np.ndarray, crs: str | None, account: Account,
) -> int:  # fmt: skip
    """Return the seconds by which the gauge's clock is ahead.

    `zones` are those that the soundings and the gauge name.
    """
    named = [zone for zone in zones if zone is not None]
    if options.time_zone and len(named) != 1:
        account.add(finding("zone-unused"))
    if zones[0] is None and isinstance(table, LogTable) and named != [0] and not (named and options.time_zone):
        account.add(finding("same-clock"))  # survey computers are often set to UTC
    if not named:
        return 0
    if len(named) == 2:
        other = 0
    elif options.time_zone:
        other = given_zone(options.time_zone)
    else:
        file = options.gauge.name if options.gauge and zones[1] is None else table.name
        other = named[0] or _local_zone(file, xy, crs, account)
    own, gauge = (other if zone is None else zone for zone in zones)
    if own != gauge:
        account.add(finding("clocks-matched", soundings=zone_name(own), gauge=zone_name(gauge)))
    return gauge - own


def _moved_to_gauge_day(times: np.ndarray, read_at: np.ndarray, name: str, account: Account) -> np.ndarray:
    """Where either has no dates, one day's soundings are moved by whole days to meet the readings."""
    first, last = np.nanmin(times), np.nanmax(times)
    if last < UNDATED <= read_at[-1]:
        if read_at[-1] - read_at[0] > DAY:
            message = tr("{file} has times but no dates. Give a gauge table of that day alone.", file=name)
            raise UnclearInputError(message)
        account.add(finding("day-from-gauge"))
    elif read_at[-1] >= UNDATED or last - first >= DAY:
        return times
    return times + DAY * round((read_at[0] + read_at[-1] - first - last) / 2 / DAY)


def gauge_levels(
    table: SourceTable, options: ImportOptions, xy: np.ndarray, crs: str | None, account: Account
) -> np.ndarray:
    """Return the water level at each row's time, between the readings of the options' gauge; NaN for rows with no time.

    `xy` are the soundings' positions in `crs`. They tell the time zone if nothing else does.
    """
    gauge = options.gauge
    order = options.dates
    assert gauge is not None
    sheet = max(open_tables(gauge), key=lambda sheet: len(sheet.with_role("level")))
    read_at, levels = read_gauge(sheet, order, account)
    own = zoned_times(table, order)
    times = own.seconds
    if np.isnan(times).all():
        message = tr(
            "{file} has no time column, so a gauge table cannot be used. Give one water level.", file=table.name
        )
        raise UnclearInputError(message)
    if (times % DAY)[np.isfinite(times)].any():
        times = times + _gauge_ahead(table, (own.zone, zoned_times(sheet, order).zone), options, xy, crs, account)
    elif (np.diff(read_at // DAY) == 0).any():
        account.add(finding("no-time-of-day"))
    times = _moved_to_gauge_day(times, read_at, table.name, account)
    outside = (times < read_at[0]) | (times > read_at[-1] + (DAY if read_at[-1] % DAY == 0 else 0))
    if np.nanmax(times) < read_at[0] - DAY or np.nanmin(times) > read_at[-1] + DAY:
        raise UnclearInputError(
            tr("The readings in {file} are not from the days of the survey. Check the dates.", file=gauge.name)
        )
    if outside.any():
        account.add(finding("beyond-gauge", count=outside.sum()))
    return np.where(np.isnan(times), np.nan, np.interp(times, read_at, levels))
