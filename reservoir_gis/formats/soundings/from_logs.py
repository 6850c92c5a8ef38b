"""What an instrument's log says of itself, weighed against what the user has said."""

from typing import NamedTuple

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.sounders.logs import LogTable
from reservoir_gis.formats.soundings.columns import NoValuesError
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.support.findings import finding
from reservoir_gis.support.text import tr


def check_log(table: SourceTable, options: ImportOptions, account: Account) -> None:
    """Add the log's assumptions that no option settles. Refuse one with no depths, unless the user names a column."""
    if not isinstance(table, LogTable):
        return
    given = vars(options) | {"water_level": options.gauge or options.water_level}
    account.add(*(found for option, found in table.assumptions_by_option.items() if given[option] is None))
    if not (options.columns or options.z in ("elevation", "value") or any(table.texts(2))):
        raise NoValuesError(
            tr(
                "{file} has no depths, and a receiver's altitude is no bed. Export the track with its depths.",
                file=table.name,
            )
        )


class Draft(NamedTuple):
    """The depth of the transducer below the water, in metres."""

    of_rows: float | np.ndarray  # one for all the kept rows, or one for each
    usual: float


def draft_of(table: SourceTable, options: ImportOptions, keep: np.ndarray, account: Account) -> Draft:
    """Return what to add to the kept depths: the user's draft, or else the log's."""
    below = table.depth_reference if isinstance(table, LogTable) else "transducer"
    if options.draft is not None:
        if options.draft:
            account.add(finding("draft-added", draft=options.draft))
            if below == "surface":
                account.add(finding("draft-twice"))
        return Draft(options.draft, options.draft)
    if below == "keel":
        account.add(finding("below-keel"))
    if not isinstance(table, LogTable) or not table.drafts[keep].any():
        return Draft(0.0, 0.0)
    drafts = table.drafts[keep]
    usual = round(float(np.median(drafts[drafts != 0])), 3)
    account.add(finding("log-draft-added", draft=usual))
    return Draft(drafts, usual)
