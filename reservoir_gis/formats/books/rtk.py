"""The track of a separate receiver: times, positions and the antenna's heights."""

import numpy as np

from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.reading import read_points
from reservoir_gis.formats.tables.table import SourceTable, no_data
from reservoir_gis.formats.tables.times import zoned_times
from reservoir_gis.model.corrections import RtkTrack
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import phrase, warnings_in
from reservoir_gis.support.text import tr


def read_track(table: SourceTable, options: ImportOptions, frame: Frame) -> tuple[RtkTrack, str | None]:
    """Read a receiver's track, and return it with the system of its positions.

    Of fixes that share a time, the first is kept.
    """
    positions, keep, account = read_points(table, options, frame)
    times = zoned_times(table, options.dates).seconds
    account.skip(keep, np.isnan(times), table.lines, phrase("no-time-or-level"))
    time, first = np.unique(times[keep], return_index=True)
    if len(time) < 3:
        raise ReservoirError(
            tr("{file} is no track. It needs a time of day and a position in each row.", file=table.name)
        )
    rows = np.flatnonzero(keep)[first]
    z = np.full(len(table), np.nan)
    if heights := [c for c in table.with_role("elevation", "height", "z") if c not in positions.columns]:
        read = table.numbers(heights[0], options.decimal)
        metres = METRES.get(read.unit, 1.0)
        # A receiver writes 0 while it has no height.
        z = np.where(no_data(read.values, metres) | (read.values == 0), np.nan, read.values * metres)
        if len(heights) > 1:
            account.add(table.passed_over(heights[0], heights[1:]))
    track = RtkTrack(time, positions.xy[rows], z[rows], table.name, tuple(warnings_in(account.findings())))
    return track, positions.crs
