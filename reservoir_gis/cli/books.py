"""The options that add field books and capacity tables to a project."""

from dataclasses import replace
from pathlib import Path

from reservoir_gis.cli.options import Reading, unused_options
from reservoir_gis.formats.books.book_sheets import BookOptions, no_field_book
from reservoir_gis.formats.books.capacity_headings import VOLUME_UNITS
from reservoir_gis.formats.books.capacity_tables import TableOptions, find_capacity_tables
from reservoir_gis.formats.books.field_books import read_field_book
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.readers import open_tables
from reservoir_gis.formats.soundings.sheets import first_table
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.editing.slips import place_doubt
from reservoir_gis.workflows.importing.capacity_tables import (
    options_for,
    read_tables,
    tables_named,
    with_capacity_tables,
)
from reservoir_gis.workflows.importing.range_lines import range_problems, with_field_book


def _book_options(options: ImportOptions, names_columns: bool) -> BookOptions:
    book = BookOptions(kind=options.z, value_unit=options.z_unit, decimal=options.decimal, draft=options.draft or 0.0)
    if names_columns and options.columns and len(options.columns) == 3:
        return replace(book, range=options.columns[0], distance=options.columns[1], value=options.columns[2])
    return book


def add_books(
    scope: Scope, monuments: Path | None, book: Path | None, year: int | None, reading: Reading, progress: Progress
) -> tuple[Scope, list[Finding]]:
    """Return the scope with monuments, ranges and field books, and the findings about them.

    Here --columns names the range, the distance and the value of the last file.
    """
    files = [path for path in (monuments, book) if path]
    options = reading.options()
    if not files:
        return scope, []
    warnings = unused_options(reading, "quantity", "sheet", "layer", "gauge")
    for file in files:
        read = read_field_book(open_tables(file), _book_options(options, file is files[-1]), progress)
        if file is book and not read.books:
            raise no_field_book(file.name)
        if year is None and None in read.books and read.titled_year:
            year = read.titled_year
            warnings.append(finding("year-from-title", year=str(year)))
        if None in read.books and year is None:
            raise ReservoirError(tr("Give the survey's year (--year)."))
        if year is not None and None not in read.books and read.books:
            if year not in read.books:
                raise ReservoirError(
                    tr("There is no survey of {year}. There are: {years}.", year=year, years=listing(read.books))
                )
            read = replace(read, books={year: read.books[year]})
        before = scope.reservoir
        scope = with_field_book(scope, read, year, options.water_level, options.crs)
        warnings += filter(None, [place_doubt(before, scope.reservoir)])
        warnings += read.account.findings()
    problems = range_problems(scope.reservoir, scope.survey.source.book)
    if scope.survey.source.book is not None and not len(scope.survey.soundings):
        raise ReservoirError(" ".join(map(str, problems[:5])))
    return scope, warnings + problems


def add_capacity_tables(
    scope: Scope,
    file: Path,
    name: str | None,
    year: int | None,
    unit: str | None,
    reading: Reading,
    replacing: bool,
    beside_survey: bool,
) -> tuple[Scope, list[Finding]]:
    """Return the scope with a file's capacity tables, and the findings about them.

    As with a field book, the year picks one of several; but not if it is that of a survey added at the same time.
    """
    options = reading.options()
    sheets = open_tables(file)
    if options.sheet:
        sheets = [first_table(sheets, options.sheet)]
    blocks = tables_named(find_capacity_tables(sheets, options.decimal), name)
    years = [each.year for each in blocks]
    if year and not beside_survey and all(years):
        if len(blocks) > 1 and year not in years:
            raise ReservoirError(
                tr("There is no survey of {year}. There are: {years}.", year=year, years=listing(years))
            )
        blocks = [replace(each, year=year) for each in blocks if each.year == year or len(blocks) == 1]
    table_options = TableOptions(VOLUME_UNITS.get(unit or ""), options.z_unit, options.water_level)
    tables = read_tables(blocks, year, options_for(scope, table_options))
    held = {table.year for table in tables} & {table.year for table in scope.reservoir.capacity_tables}
    if held and not replacing:
        raise ReservoirError(tr("There is a table of {year} already. Add --replace to replace it.", year=min(held)))
    return with_capacity_tables(scope, tables), [each for table in tables for each in table.findings]
