"""The sheets of xlsx, xls and ods workbooks."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.formats.tables.cells import ColumnCells
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.limits import check_bytes
from reservoir_gis.support.errors import LimitError, ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

MOST_CELLS = 100_000_000


def _recognises(sample: Sample) -> bool:
    """Instruments and web pages often save plain text under a workbook's name."""
    zipped = any(name.startswith("xl/") or name == "content.xml" for name in sample.members)
    return zipped or sample.head.startswith(b"\xd0\xcf\x11\xe0")


def _check_extent(path: Path) -> None:
    """The reader allocates each sheet's whole rectangle, which one stray cell can make vast."""
    with zipfile.ZipFile(path) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()), path.name)
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                with archive.open(name) as stream:
                    found = re.search(rb'dimension ref="\w+:([A-Z]+)(\d+)"', stream.read(2000))
                columns = sum((letter - 64) * 26**i for i, letter in enumerate(found[1][::-1])) if found else 0
                if found and columns * int(found[2]) > MOST_CELLS:
                    cell = (found[1] + found[2]).decode()
                    raise LimitError(
                        tr(
                            "{file} reaches to cell {cell}. Copy the table to a new workbook.",
                            file=path.name,
                            cell=cell,
                        )
                    )


def read_sheets(path: Path, progress: Progress) -> Iterator[SourceTable]:
    """Yield the sheets that are not blank, the hidden ones last."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if zipfile.is_zipfile(path):
        _check_extent(path)
    try:
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        hidden = {sheet.name: sheet.visible != SheetVisibleEnum.Visible for sheet in sheets}
        for index, name in enumerate(sorted(hidden, key=hidden.__getitem__)):
            progress.report(index / len(hidden))
            if len(cells := ColumnCells.from_rows(book.get_sheet_by_name(name).to_python(skip_empty_area=False))):
                table = SourceTable(path.name, cells, sheet=name)
                table.hidden = hidden[name]
                yield table
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # how the reader reports some damage; it is no Exception
            raise ValueError(error) from None
        raise


def _read(path: Path, progress: Progress) -> list[SourceTable]:
    sheets = list(read_sheets(path, progress))
    if not sheets:
        raise ReservoirError(tr("{file} is empty. Save or copy it again.", file=path.name))
    return sheets


WORKBOOK = Reader("Excel", (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), _recognises, _read)
