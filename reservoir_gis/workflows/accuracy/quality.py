"""The quality check of a survey, in words and tables."""

import numpy as np
from shapely import MultiPolygon

from reservoir_gis.compute.cleaning.quality import Quality, check_quality
from reservoir_gis.model.project import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.correcting.applying import echo_depths


def flag_names() -> dict[str, str]:
    return {
        "spikes": tr("Spikes"),
        "strays": tr("Stray fixes"),
        "repeats": tr("Repeated positions"),
        "outside": tr("Outside the boundary"),
    }


def ping_names() -> dict[str, str]:
    """The finer kinds of spike."""
    return {
        "single": tr("Single spike"),
        "lost_bottom": tr("Lost bottom"),
        "stuck": tr("Stuck value"),
        "double_echoes": tr("Double echo"),
        "zero_pings": tr("Zero ping"),
    }


@remember(2)
def _quality(
    soundings: Soundings, boundary: MultiPolygon | None, depth: np.ndarray | None, progress: Progress
) -> Quality:
    return check_quality(soundings, boundary, progress, depth)


def quality_of(reservoir: Reservoir, progress: Progress = SILENT) -> Quality:
    """Of all the soundings, excluded or not."""
    survey, step = reservoir.survey, progress.part(0, 1, tr("Checking the soundings"))
    return _quality(survey.soundings, reservoir.boundary, echo_depths(survey), step)


def crossing_summary(quality: Quality) -> str:
    differences = np.abs(quality.crossings[:, 2])
    if not len(differences):
        return tr("No crossings of survey lines were found, so the lines cannot be checked against each other.")
    return tr(
        "At {count} crossings the lines disagree by {rms} m RMS; the median is {median} m, the worst {worst} m.",
        count=number(len(differences)),
        rms=number(np.sqrt(np.mean(differences**2)), 2),
        median=number(np.median(differences), 2),
        worst=number(differences.max(), 2),
    )


def count_table(reservoir: Reservoir, quality: Quality) -> Table:
    flagged = list(quality.flags.values())
    columns = [
        Column(tr("Check"), [flag_names()[kind] for kind in quality.flags]),
        Column(tr("Flagged"), [len(ids) for ids in flagged], 0),
        Column(tr("Excluded"), [int(np.isin(ids, reservoir.survey.excluded).sum()) for ids in flagged], 0),
    ]
    return Table(tr("Quality check"), columns)


def flagged_table(reservoir: Reservoir, quality: Quality) -> Table:
    ids, soundings = np.concatenate(list(quality.flags.values())), reservoir.survey.soundings
    kinds = np.repeat(
        np.array([flag_names()[kind] for kind in quality.flags], object), [len(f) for f in quality.flags.values()]
    )
    finer = np.full(len(ids), "", object)
    for kind, found in quality.pings.items():
        finer[(kinds == flag_names()["spikes"]) & np.isin(ids, found)] = ping_names()[kind]
    columns = [Column(tr("Check"), kinds), Column(tr("Record"), ids), *position_columns(soundings.xy[ids])]
    columns += [Column(tr("Bed (m)"), soundings.z[ids], 2), Column(tr("Kind"), finer)]
    return Table(tr("Flagged soundings"), columns)


def crossing_table(quality: Quality) -> Table:
    worst_first = quality.crossings[np.argsort(-np.abs(quality.crossings[:, 2]))]
    return Table(tr("Crossings"), [Column(tr("Difference (m)"), worst_first[:, 2], 2), *position_columns(worst_first)])
