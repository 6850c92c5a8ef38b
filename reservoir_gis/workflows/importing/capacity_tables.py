"""Earlier capacity tables: telling a file of them from a survey, and putting them into a project."""

from dataclasses import replace

from reservoir_gis.formats.books.capacity_series import Series
from reservoir_gis.formats.books.capacity_tables import TableOptions, is_capacity_table, read_capacity_table
from reservoir_gis.formats.soundings.sheets import first_table
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.project import Project
from reservoir_gis.model.sediment import CapacityTable
from reservoir_gis.support.errors import CapacityTableError, ReservoirError, UnclearInputError
from reservoir_gis.support.text import listing, short_number, tr
from reservoir_gis.support.years import sole_year_in

USUAL_DEPTH = 5.0  # m; the units to choose from lie a thousand times apart, so any depth will do


def holds_capacity(sheets: list[SourceTable], sheet: str | None = None) -> bool:
    """Whether the file is one of capacity tables. A workbook may hold one beside its soundings."""
    if not any(map(is_capacity_table, sheets)):
        return False
    best = first_table(sheets, sheet)
    return is_capacity_table(best) or (sheet is None and sum(map(best.is_numeric, range(len(best.headings)))) < 2)


def refuse_capacity_table(sheets: list[SourceTable], sheet: str | None = None) -> None:
    """For where positions are wanted."""
    if holds_capacity(sheets, sheet):
        raise CapacityTableError(
            tr(
                "{file} is a capacity table, and has no positions. Add it to a project as that (--capacity-table).",
                file=sheets[0].name,
            )
        )


def table_names(found: list[Series]) -> dict[str, str]:
    """The dams or variants to choose from, each with a label that gives its range of levels as written."""
    labels: dict[str, str] = {}
    for each in found:
        low, high = (short_number(level) for level in each.sorted_rows[[0, -1], 1])
        labels.setdefault(each.name, f"{each.name} ({low}–{high})".strip())
    return labels


def tables_named(found: list[Series], wanted: str | None) -> list[Series]:
    """Those of one dam: by its name, or by its number from 1. A file of one dam needs neither."""
    names = table_names(found)
    keys = {str(number): name for number, name in enumerate(names, 1)} | {name.casefold(): name for name in names}
    name = found[0].name if wanted is None and len(names) == 1 else keys.get((wanted or "?").strip().casefold())
    if name is None:
        message = tr(
            "{file} has these tables: {names}. Choose by name or number (--table).",
            file=found[0].file,
            names=listing(names.values(), 30),
        )
        raise UnclearInputError(message)
    return [each for each in found if each.name == name]


def options_for(project: Project, given: TableOptions = TableOptions()) -> TableOptions:
    """With what the project knows of the reservoir's size and its full level."""
    reservoir, survey = project.reservoir, project.survey
    size = reservoir.design_gross or (reservoir.boundary.area * USUAL_DEPTH if reservoir.boundary else None)
    levels = (given.water_level, survey.high_water, survey.shore_level, survey.water_level)
    return replace(given, size=size, water_level=next((level for level in levels if level is not None), None))


def read_tables(found: list[Series], year: int | None, options: TableOptions) -> list[CapacityTable]:
    """`year` serves a table that names none; the file's name is the last resort."""
    years = [each.year or year or sole_year_in(each.file) or 0 for each in found]
    if not all(years) or len(set(years)) < len(years):
        raise ReservoirError(tr("Give the table's own year (--year)."))
    return [read_capacity_table(each, own, options) for each, own in zip(found, years)]


def with_capacity_tables(project: Project, tables: list[CapacityTable]) -> Project:
    """In order of year. Each replaces any earlier one of its year."""
    by_year = {table.year: table for table in (*project.reservoir.capacity_tables, *tables)}
    return project.with_reservoir(capacity_tables=tuple(by_year[year] for year in sorted(by_year)))
