"""The levels between which change counts as sediment, and the map of that change."""

from dataclasses import replace

import numpy as np

from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.support.memo import remember


def sediment_level(reservoir: Reservoir) -> float | None:
    """Return the level below which change is sediment: high water, or else the highest that either survey states."""
    latest_first = list(reversed(reservoir.compared or ()))
    for survey in latest_first:
        if (high_water := reservoir.levels_of(survey).high_water) is not None:
            return high_water
    stated = [level for survey in latest_first for level in (survey.water_level, survey.shore_level)]
    return max((level for level in stated if level is not None), default=None)


def compared_low_water(reservoir: Reservoir) -> float | None:
    """Return the low water of the later compared survey, or else that of the earlier."""
    levels = (reservoir.levels_of(survey).low_water for survey in reversed(reservoir.compared or ()))
    return next((level for level in levels if level is not None), None)


@remember(2)
def _below(comparison: Comparison, level: float) -> Comparison:
    earlier_bed = comparison.later_bed - comparison.change
    change = np.minimum(comparison.later_bed, level) - np.minimum(earlier_bed, level)
    dry = np.minimum(comparison.later_bed, earlier_bed) > level
    return replace(comparison, change=change if dry[np.isfinite(change)].all() else np.where(dry, np.nan, change))


def sediment_map(reservoir: Reservoir) -> Comparison | None:
    """Return the comparison with only the change that lies below high water; None if there is no comparison.

    Land that was dry in both surveys has no change.
    """
    comparison = reservoir.comparison
    level = sediment_level(reservoir)
    return comparison if comparison is None or level is None else _below(comparison, level)
