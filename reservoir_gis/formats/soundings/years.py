"""Several surveys in one table, told apart by a column of years or of dates."""

from dataclasses import replace

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.soundings.gauges import gauge_levels
from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.formats.soundings.water_levels import own_levels
from reservoir_gis.formats.tables.table import SourceTable, filled_down
from reservoir_gis.formats.tables.times import DAY, read_times
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.text import listing, tr
from reservoir_gis.support.years import year_in

PAUSE = 180 * DAY  # a survey may go on over New Year, but does not rest for so long
_WORDS = {"survey", "survei", "campaign", "epoch", "yr", "periode", "period", "pengukuran"}


def _shows_several(table: SourceTable, column: int) -> bool:
    years = np.array([year_in(text) or np.nan for text in set(table.texts(column, table.sample_rows)) if text])
    return len(set(years[np.isfinite(years)])) > 1 and bool(np.isfinite(years).mean() > 0.6)


def _from_dates(table: SourceTable, order: str | None) -> np.ndarray | None:
    times = filled_down(read_times(table, order or "dmy")[0])
    days = np.unique(times[times > 400 * DAY] // DAY * DAY)  # a clock that is not yet set shows 1970
    if not len(days):
        return None
    starts = days[np.r_[True, np.diff(days) > PAUSE]]
    years = starts.astype("datetime64[s]").astype("datetime64[Y]").astype(float) + 1970
    return years[np.maximum(np.searchsorted(starts, np.nan_to_num(times), "right") - 1, 0)]


def _row_years(table: SourceTable, read: ReadSoundings) -> np.ndarray | None:
    others = [c for c in range(len(table.headings)) if c + 1 not in (read.options.columns or ())]
    for column in others:
        heading = table.headings[column]
        named = heading.role == "year" or (heading.role != "date" and _WORDS & set(heading.words))
        if named and _shows_several(table, column):
            texts = table.texts(column)
            years = {text: year_in(text) or np.nan for text in set(texts)}
            return filled_down(np.array([years[text] for text in texts]))
    dated = any(table.headings[c].role in ("date", "time") and _shows_several(table, c) for c in others)
    return _from_dates(table, read.options.dates) if dated else None


def _level_of(table: SourceTable, read: ReadSoundings, rows: np.ndarray) -> float | None:
    """Return the water level of one year's rows, if they give their own; else that of the whole table."""
    options = read.options
    account = Account("")
    if not (options.columns and read.water_level and options.water_level is None):
        return read.water_level
    levels: np.ndarray | None
    if options.gauge and options.z == "depth":
        levels = gauge_levels(table, options, read.soundings.xy, read.crs, account)
    else:
        column = int(options.columns[2]) - 1
        levels = own_levels(table, column, options.z_unit or "m", rows.copy(), options.decimal, account)[0]
    known = levels is not None and np.isfinite(levels[rows]).any()
    return round(float(np.nanmedian(levels[rows])), 3) if known and levels is not None else read.water_level


def _part(table: SourceTable, read: ReadSoundings, rows: np.ndarray, year: int) -> ReadSoundings | None:
    if read.kept is None or not (own := read.kept & rows).any():
        return None
    found = [*read.account.found, finding("rows-of-year", count=own.sum(), year=str(year))]
    return replace(
        read,
        soundings=read.soundings.take(rows[read.kept]),
        water_level=_level_of(table, read, own),
        account=replace(read.account, found=found),
        kept=own,
        bottom=read.bottom and _part(table, read.bottom, rows, year),
    )


def split_by_year(table: SourceTable, read: ReadSoundings) -> dict[int, ReadSoundings]:
    """Return the soundings of each year, in order. It is empty unless there are several years."""
    if read.kept is None or len(read.kept) != len(table) or (years := _row_years(table, read)) is None:
        return {}
    known = years[np.isfinite(years)]
    years = np.nan_to_num(years, nan=known[0] if len(known) else 0)
    parts = {int(year): _part(table, read, years == year, int(year)) for year in np.unique(years[read.kept])}
    return {year: part for year, part in parts.items() if part} if len(parts) > 1 else {}


def of_year(read: ReadSoundings, year: int | None) -> ReadSoundings:
    """Return one year's soundings, if the table has several years. Raises ReservoirError if that is not among them."""
    if year is None or not read.by_year:
        return read
    if year not in read.by_year:
        raise ReservoirError(
            tr("There is no survey of {year}. There are: {years}.", year=year, years=listing(read.by_year))
        )
    return read.by_year[year]
