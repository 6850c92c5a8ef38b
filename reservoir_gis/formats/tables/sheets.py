"""Choosing among the sheets of a workbook."""

from collections.abc import Callable

from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.text import listing, tr


def choose_sheet(tables: list[SourceTable], wanted: str | None, merit: Callable[[SourceTable], float]) -> SourceTable:
    """Return the named sheet, or the first of most merit. If others are as likely, the table carries a warning."""
    names = [table.sheet for table in tables]
    if names == [None]:
        return tables[0]
    if wanted is not None:
        if wanted not in names:
            message = tr(
                '{file} has no sheet "{sheet}". Its sheets are: {names}.',
                file=tables[0].name,
                sheet=wanted,
                names=listing(names),
            )
            raise UnclearInputError(message)
        chosen = tables[names.index(wanted)]
        rivals = []
    else:
        merits = [(merit(table), not table.hidden) for table in tables]
        chosen, *rivals = (table for table, own in zip(tables, merits) if own == max(merits))
    chosen.findings = [finding("sheet", sheet=chosen.sheet)]
    if rivals:
        chosen.findings.append(
            finding("sheets-passed-over", sheet=chosen.sheet, others=[each.sheet for each in rivals])
        )
    return chosen
