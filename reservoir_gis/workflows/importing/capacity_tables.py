"""Earlier capacity tables: telling a file of them from a survey, and adding them to a reservoir."""

from dataclasses import replace

from reservoir_gis.formats.books.capacity_series import Series
from reservoir_gis.formats.books.capacity_tables import TableOptions, is_capacity_table, read_capacity_table
from reservoir_gis.formats.soundings.sheets import first_table
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.sediment import CapacityTable
from reservoir_gis.support.errors import CapacityTableError, ReservoirError, UnclearInputError
from reservoir_gis.support.text import listing, short_number, tr
from reservoir_gis.support.years import sole_year_in

USUAL_DEPTH = 5.0  # m; the units to choose from lie a thousand times apart, so any depth will do


def holds_capacity(sheets: list[SourceTable], sheet: str | None = None) -> bool:
    """Return whether a file is one of capacity tables. A workbook that has one beside its soundings is not."""
    if not any(map(is_capacity_table, sheets)):
        return False
    best = first_table(sheets, sheet)
    return is_capacity_table(best) or (sheet is None and sum(map(best.is_numeric, range(len(best.headings)))) < 2)


def refuse_capacity_table(sheets: list[SourceTable], sheet: str | None = None) -> None:
    """Refuse a file of capacity tables, where one with positions is wanted."""
    if holds_capacity(sheets, sheet):
        raise CapacityTableError(
            tr(
                "{file} is a capacity table, and has no positions. Add it to a project as that (--capacity-table).",
                file=sheets[0].name,
            )
        )


def table_names(series: list[Series]) -> dict[str, str]:
    """Return the names of a file's dams or variants, each with a label that gives its range of levels as written."""
    labels: dict[str, str] = {}
    for each in series:
        low, high = (short_number(level) for level in each.sorted_rows[[0, -1], 1])
        labels.setdefault(each.name, f"{each.name} ({low}–{high})".strip())
    return labels


def tables_named(series: list[Series], wanted: str | None) -> list[Series]:
    """Return the tables of one dam, chosen by its name or by its number from 1. A file of one dam needs neither."""
    names = table_names(series)
    keys = {str(number): name for number, name in enumerate(names, 1)} | {name.casefold(): name for name in names}
    name = keys.get((wanted or "?").strip().casefold())
    if wanted is None and len(names) == 1:
        name = series[0].name
    if name is None:
        message = tr(
            "{file} has these tables: {names}. Choose by name or number (--table).",
            file=series[0].file,
            names=listing(names.values(), 30),
        )
        raise UnclearInputError(message)
    return [each for each in series if each.name == name]


def options_for(scope: Scope, options: TableOptions = TableOptions()) -> TableOptions:
    """Return the options with the reservoir's rough capacity and its full level, which help to read a table."""
    reservoir = scope.reservoir
    size = reservoir.design.gross or None
    if size is None and reservoir.boundary.shape:
        size = reservoir.boundary.shape.area * USUAL_DEPTH
    levels = (options.water_level, scope.levels.high_water, scope.survey.shore_level, scope.survey.water_level)
    return replace(options, size=size, water_level=next((level for level in levels if level is not None), None))


def read_tables(series: list[Series], year: int | None, options: TableOptions) -> list[CapacityTable]:
    """Return each series as a capacity table. One that names no year takes `year`, or else that in its file's name."""
    years = [each.year or year or sole_year_in(each.file) or 0 for each in series]
    if not all(years) or len(set(years)) < len(years):
        raise ReservoirError(tr("Give the table's own year (--year)."))
    return [read_capacity_table(each, table_year, options) for each, table_year in zip(series, years)]


def with_capacity_tables(scope: Scope, tables: list[CapacityTable]) -> Scope:
    """Return the scope with these tables added in order of year. Each replaces any earlier one of its year."""
    by_year = {table.year: table for table in (*scope.reservoir.capacity_tables, *tables)}
    return scope.with_reservoir(capacity_tables=tuple(by_year[year] for year in sorted(by_year)))
