"""A file's soundings: from its likeliest table, or from all its sheets and all the tables that stand side by side."""

import re
from dataclasses import replace

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.rasters.cells import GridTable
from reservoir_gis.formats.soundings.columns import likeness_to_soundings
from reservoir_gis.formats.soundings.hard_bottom import with_bottom
from reservoir_gis.formats.soundings.lake_check import checked_as_lake
from reservoir_gis.formats.soundings.reading import ReadSoundings, read_soundings, with_shared_water_level
from reservoir_gis.formats.tables.sheets import choose_sheet
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.limits import ONE_RESERVOIR
from reservoir_gis.model.soundings import joined
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr

ALL = "all"
_BENCHMARKS = re.compile(r"\b(patok|monuments?|bench ?marks?|bm)\b", re.I)


def _wants_all(tables: list[SourceTable], sheet: str | None) -> bool:
    return sheet == ALL and all(table.sheet != ALL for table in tables)


def _lists_benchmarks(table: SourceTable) -> bool:
    return bool(_BENCHMARKS.search(" ".join([table.sheet or "", *table.layout.names[:1]])))


def _merit(table: SourceTable) -> float:
    merit = likeness_to_soundings(table) - 0.5 * _lists_benchmarks(table)
    # A hidden sheet ranks below any visible one that has three columns of numbers.
    return min(merit, 1.2 + merit / 100) if table.hidden else merit


def first_table(tables: list[SourceTable], sheet: str | None) -> SourceTable:
    """Return the sheet of that name, or else the one that is most like soundings."""
    return choose_sheet(tables, None if _wants_all(tables, sheet) else sheet, _merit)


def _blocks(table: SourceTable, read: ReadSoundings) -> list[tuple[int, ...]]:
    """Return the columns that were read, and every other set under the same headings; numbered from 1."""
    own = np.array(read.options.columns) - 1
    names = np.array([name.casefold() for name in table.layout.names])
    shifts = range(-own.min(), len(names) - own.max()) if all(names[own]) else [0]
    return [
        tuple((own + shift + 1).tolist())
        for shift in shifts
        if (names[own + shift] == names[own]).all() and all(map(table.is_numeric, own + shift))
    ]


def _read_whole_sheet(table: SourceTable, options: ImportOptions, frame: Frame) -> list[ReadSoundings]:
    first = read_soundings(table, options, frame)
    if len(blocks := _blocks(table, first)) < 2:
        return [first]
    values = [columns[2] - 1 for columns in blocks]
    untrue = table.passed_over(values[0], values[1:])  # the others are read too
    first.account.found = first.account.without(untrue).found
    reads = []
    for columns in blocks:
        if columns == first.options.columns:
            reads.append(first)
        else:
            reads.append(read_soundings(table, replace(first.options, columns=columns, surface=options.surface), frame))
    for read, columns in zip(reads, blocks):  # one table may be shorter than the next
        filled = np.any([list(map(bool, table.texts(column - 1))) for column in columns], axis=0)
        read.account.forget(table.lines[~filled])
    return reads


def _by_own_headings(table: SourceTable, options: ImportOptions) -> ImportOptions:
    """For a sheet laid out otherwise than the first. The first's column numbers and units would misread it."""
    values = [table.headings[column] for column in table.with_role("depth", "elevation")]
    numbered = any(isinstance(column, int) for column in options.columns or ())
    if not (numbered and values):
        return options
    return replace(options, columns=None, surface=None, z=None, z_unit=None if values[0].unit else options.z_unit)


def _read_further(
    table: SourceTable, first: ReadSoundings, options: ImportOptions, frame: Frame
) -> list[ReadSoundings]:
    """A later sheet, unless it holds something else. One that does not name its values goes by the first."""
    if table.hidden or _lists_benchmarks(table):
        return []
    if not table.with_role("depth", "elevation"):
        options = replace(options, z=first.options.z, z_unit=first.options.z_unit)
    try:
        reads = _read_whole_sheet(table, options, replace(frame, crs=first.crs))
    except UnclearInputError:
        return []
    middles = [np.median(read.soundings.xy, axis=0) for read in (first, reads[0])]
    return reads if reads[0].crs == first.crs and np.hypot(*(middles[1] - middles[0])) < ONE_RESERVOIR else []


def _read_all(tables: list[SourceTable], options: ImportOptions, frame: Frame, progress: Progress) -> ReadSoundings:
    best = first_table(tables, None)
    account = Account(tables[0].name)
    reads: list[ReadSoundings] = []
    for index, table in enumerate(sorted(tables, key=lambda table: table is not best)):
        progress.report(index / len(tables))
        if table.sheet:
            table.findings = []
        if reads and likeness_to_soundings(table) < 2:
            account.add(finding("sheet-empty", sheet=table.sheet))
            continue
        suited = options if table.layout.labels == best.layout.labels else _by_own_headings(table, options)
        own = _read_further(table, reads[0], suited, frame) if reads else _read_whole_sheet(table, suited, frame)
        if not own:
            account.add(finding("sheet-passed-over", sheet=table.sheet))
        for block, read in enumerate(own, 1):
            counted = read.account.without(read.summary)
            account.include(counted, table.sheet, phrase("table-number", number=block) if len(own) > 1 else None)
        reads += own
    reads = with_shared_water_level(reads)
    soundings = joined([read.soundings for read in reads])
    summary = finding("tables-read", count=len(soundings), tables=len(reads))
    account.found.insert(0, summary)
    return replace(
        reads[0],
        soundings=soundings,
        account=account,
        kept=None,
        options=replace(reads[0].options, sheet=ALL),
        draft=next((read.draft for read in reads if read.draft), 0.0),
        may_be_depths=any(read.may_be_depths for read in reads),
        summary=summary,
    )


def read_sounding_sheets(
    tables: list[SourceTable], options: ImportOptions, frame: Frame, progress: Progress = SILENT
) -> ReadSoundings:
    """Read a file's tables as soundings, and check that they could be one survey of one lake.

    The options choose the sheet, or `ALL` of them, and may ask for the hard bottom. Raises UnclearInputError if the
    user has to say more.
    """
    read = _read_sheets(tables, options, frame, progress)
    return checked_as_lake(next((table for table in tables if table.sheet == read.options.sheet), tables[0]), read)


def _read_sheets(tables: list[SourceTable], options: ImportOptions, frame: Frame, progress: Progress) -> ReadSoundings:
    if isinstance(tables[0], GridTable):
        grid, options = tables[0].for_frame(options, frame, progress.part(0, 0.8))
        read = read_soundings(grid, options, frame, progress.part(0.8, 1))
        if options.z_unit:
            return replace(read, account=read.account.without(grid.unit_doubt))
        return read
    if _wants_all(tables, options.sheet):
        if options.bottom is not None:
            raise UnclearInputError(tr("A hard bottom is read from one sheet at a time. Choose the sheet (--sheet)."))
        return _read_all(tables, options, frame, progress)
    table = first_table(tables, options.sheet)
    read = read_soundings(table, options, frame, progress)
    if len(blocks := _blocks(table, read)) > 1 and not options.columns:
        read.account.add(finding("tables-side-by-side", count=len(blocks)))
    if options.bottom is not None or options.find_bottom:
        return with_bottom(table, read, options, frame)
    return read
