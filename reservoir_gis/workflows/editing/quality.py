"""The quality check of a survey, in words and tables."""

import numpy as np

from reservoir_gis.compute.cleaning.quality import Quality
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.support.text import number, tr


def flag_names() -> dict[str, str]:
    """Return the title of each kind of flag, by its key in `Quality.flags`."""
    return {
        "spikes": tr("Spikes"),
        "strays": tr("Stray fixes"),
        "repeats": tr("Repeated positions"),
        "outside": tr("Outside the boundary"),
    }


def ping_names() -> dict[str, str]:
    """Return the title of each finer kind of spike, by its key in `Quality.pings`."""
    return {
        "single": tr("Single spike"),
        "lost_bottom": tr("Lost bottom"),
        "stuck": tr("Stuck value"),
        "double_echoes": tr("Double echo"),
        "zero_pings": tr("Zero ping"),
    }


def crossing_summary(quality: Quality) -> str:
    """Return a sentence on how well the survey lines agree where they cross."""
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


def count_table(survey: Survey, quality: Quality) -> Table:
    """Return how many soundings each check has flagged, and how many of those are excluded."""
    flagged = list(quality.flags.values())
    columns = [
        Column(tr("Check"), [flag_names()[kind] for kind in quality.flags]),
        Column(tr("Flagged"), [len(ids) for ids in flagged], 0),
        Column(tr("Excluded"), [int(np.isin(ids, survey.cleaning.excluded).sum()) for ids in flagged], 0),
    ]
    return Table(tr("Quality check"), columns)


def flagged_table(survey: Survey, quality: Quality) -> Table:
    """Return a row for each flag on a sounding, with the sounding's record number, position and level."""
    soundings = survey.soundings
    ids = np.concatenate(list(quality.flags.values()))
    titles = np.array([flag_names()[kind] for kind in quality.flags], object)
    kinds = np.repeat(titles, [len(flagged) for flagged in quality.flags.values()])
    finer = np.full(len(ids), "", object)
    for kind, of_kind in quality.pings.items():
        finer[(kinds == flag_names()["spikes"]) & np.isin(ids, of_kind)] = ping_names()[kind]
    columns = [Column(tr("Check"), kinds), Column(tr("Record"), ids), *position_columns(soundings.xy[ids])]
    columns += [Column(tr("Bed (m)"), soundings.z[ids], 2), Column(tr("Kind"), finer)]
    return Table(tr("Flagged soundings"), columns)


def crossing_table(quality: Quality) -> Table:
    """Return the difference and the position of each crossing, the worst first."""
    worst_first = quality.crossings[np.argsort(-np.abs(quality.crossings[:, 2]))]
    return Table(tr("Crossings"), [Column(tr("Difference (m)"), worst_first[:, 2], 2), *position_columns(worst_first)])
