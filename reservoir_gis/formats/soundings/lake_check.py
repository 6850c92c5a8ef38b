"""Whether what was read could be a lake, whatever the file's format."""

from dataclasses import replace

import numpy as np

from reservoir_gis.compute.cleaning.likeness import dome_correlation, far_groups
from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.formats.soundings.years import split_by_year
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.sampling import subsample

STEEPEST = 0.35  # depth over width; a flooded quarry stays below it
DEEPEST = 1700.0  # metres, a little more than Lake Baikal
DOMED = 0.3


def distance_apart(soundings: Soundings, far: np.ndarray) -> Amount:
    """Return roughly how far the soundings with the ids `far` lie from the others."""
    middles = [np.median(xy, axis=0) for xy in (np.delete(soundings.xy, far, axis=0), soundings.xy[far[:1]])]
    return Amount(float(f"{np.hypot(*(middles[1] - middles[0])):.2g}"), "length")


def _relief_doubt(read: ReadSoundings, some: Soundings) -> Finding | None:
    low, high = np.percentile(some.z, [5, 95])
    depths = read.options.z == "depth"
    top = (read.water_level or 0.0) if depths else high
    relief = top - low
    extent = float(np.hypot(*np.ptp(some.xy, axis=0)))
    most = min(STEEPEST * extent, max(300, 0.1 * extent) if depths else np.inf, DEEPEST)
    if len(some) < 10 or relief <= max(most, 20):
        return None
    return finding("too-deep-for-its-size", relief=Amount(float(relief), 0), extent=Amount(round(extent), "length"))


def _dome_doubt(read: ReadSoundings, some: Soundings) -> Finding | None:
    if read.may_be_depths:  # the user has been warned already
        return None
    if len(some) < 20 or dome_correlation(some.xy, some.z) < max(
        DOMED, 3 / len(some) ** 0.5
    ):  # few may do so by chance
        return None
    return finding("bed-upside-down")


def checked_as_lake(table: SourceTable, read: ReadSoundings) -> ReadSoundings:
    """Return the reading with a doubt for each way in which it is unlike one survey of one lake."""
    if read.options.z != "value":
        soundings = read.soundings
        far = far_groups(read.soundings)
        some = soundings.take(np.setdiff1d(subsample(len(soundings), 1000, seed=0), far))
        read.account.add(_relief_doubt(read, some), _dome_doubt(read, some))
        if len(far):
            far_doubt = finding("far-groups", count=len(far), distance=distance_apart(soundings, far))
            read.account.add(far_doubt)
            read = replace(read, far_doubt=far_doubt)
    if not (by_year := split_by_year(table, read)):
        return read
    years_doubt = finding("several-years", years=[str(year) for year in by_year])
    read.account.add(years_doubt)
    return replace(read, by_year=by_year, years_doubt=years_doubt)
