"""Doubts about input that is possible, but more likely a slip."""

from collections.abc import Iterable

import numpy as np

from reservoir_gis.model.limits import ONE_RESERVOIR
from reservoir_gis.model.ranges import Monument
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import Amount, Finding, finding, phrase
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import tr

HIGHEST_BANK = 20.0  # metres that a level may stand above all soundings, however flat the bed


def level_doubt(survey: Survey) -> Finding | None:
    """Return a doubt if a survey's shore level or water level lies far above its soundings, or below nearly all."""
    z = survey.used.z[subsample(len(survey.used), 100_000)]
    if not len(z) or not survey.is_bed:
        return None
    hung_from = survey.water_level if survey.source.from_depths else None  # which may stand any height above its depths
    levels = {phrase("shore-level"): survey.shore_level}
    if not survey.source.from_depths:
        levels[phrase("water-level")] = survey.water_level
    for name, level in levels.items():
        if level is None:
            continue
        if level - z.max() > max(HIGHEST_BANK, 2 * np.ptp(z)) and level != hung_from:
            return finding("level-far-above", name=name, level=level, height=Amount(level - z.max(), 0))
        if np.mean(z > level) > 0.9:
            return finding("level-below-soundings", name=name, level=level)
    return None


def year_doubt(reservoir: Reservoir, survey: Survey) -> str:
    """Return a warning if another survey has the same year and no date tells the two apart; else blank."""
    if survey.year is None or sum(each.label == survey.label for each in reservoir.surveys) < 2:
        return ""
    return tr("There is another survey of {year}. Give each its date in the Tables tab.", year=survey.label)


def _positions(monuments: Iterable[Monument]) -> np.ndarray:
    xy = np.array([(monument.x, monument.y) for monument in monuments], float).reshape(-1, 2)
    return xy[np.isfinite(xy).all(axis=1)]


def place_doubt(before: Reservoir, after: Reservoir) -> Finding | None:
    """Return a doubt if the monuments that a change has added lie far from all that the reservoir had."""
    added = _positions(each for each in after.network.monuments if each not in before.network.monuments)
    places = list(_positions(before.network.monuments))
    places += [survey.soundings.xy[0] for survey in before.surveys if len(survey.soundings)]
    if before.boundary.shape is not None:
        places.append(before.boundary.shape.bounds[:2])
    old = np.array([xy for xy in places if np.isfinite(xy).all()])
    if before.crs != after.crs or not len(added) or not len(old):
        return None
    gap = np.hypot(*(old - np.median(added, axis=0)).T).min()
    if gap < ONE_RESERVOIR:
        return None
    return finding("monuments-far", distance=Amount(float(f"{gap:.3g}"), "length"))
