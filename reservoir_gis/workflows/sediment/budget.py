"""What a comparison of two surveys comes to: volumes, rates and the remaining life, each with its interval."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.compute.geometry.coverage import cell_weights
from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.model.project import Reservoir
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.survey import BedMap, Survey
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.mapping.maps import storage_of
from reservoir_gis.workflows.sediment.comparing import beds_agree, sediment_level
from reservoir_gis.workflows.storage.intervals import volume_margin
from reservoir_gis.workflows.terrain.banks import Banks, banks_of, with_land

BOTTOM = -2e4  # a level below every bed
BIAS = 0.04  # of the net volume: a standard error for what the model of the change leaves out


class Budget:
    """The two beds of a comparison. The net change below a level is the difference of their capacities there."""

    def __init__(
        self, found: Comparison, banks: Banks | None = None, earlier: BedMap | None = None, later: BedMap | None = None
    ) -> None:
        """With the two maps, if they are the comparison's own, the capacities are those shown for them."""
        weights, before = cell_weights(found.grid, found.outline), found.later_bed - found.change
        after = np.where(np.isnan(before), np.nan, found.later_bed)
        beds = before, after, np.maximum(before, after)
        self.earlier, self._later, self._upper = (Storage(bed, weights, found.grid.cell) for bed in beds)
        self.later = self._later
        # A search radius may leave gaps in one bed only, and then their own capacities cannot be subtracted.
        if earlier and later and np.array_equal(np.isnan(earlier.surface.z), np.isnan(later.surface.z)):
            self.earlier, self.later = storage_of(earlier), storage_of(later)
        self.earlier, self.later = with_land(self.earlier, banks), with_land(self.later, banks)
        self.top, self._error = self._upper.highest, found.error_of_mean
        self.detected = float(weights[np.abs(found.change) > found.limit].sum() / weights.sum())

    def between(self, levels: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Deposit and scour (k - 1,) between each two of k rising levels."""
        net = np.diff(self.earlier.volume(levels) - self.later.volume(levels)).round(4)
        scour = np.diff(self._later.volume(levels) - self._upper.volume(levels))
        scour = np.maximum(np.maximum(scour, -net), 0)
        return net + scour, scour

    def margin(self, low: float, high: float) -> float | None:
        """Half the 95% interval of the net change between two levels."""
        if self._error is None:
            return None
        # The error of a zone is taken as that of all the bed below its top, which errs on the wide side.
        share = float(self.earlier.error_share(high))
        net = float(np.subtract(*self.between([low, high]))[0])
        return 1.96 * math.hypot(self._error * self.later.bed_area * math.sqrt(share), BIAS * net)


_budget = remember(2)(Budget)


def budget_of(reservoir: Reservoir) -> Budget:
    assert reservoir.comparison is not None and reservoir.compared is not None
    beds = [survey.bed for survey in reservoir.compared] if beds_agree(reservoir) else []
    return _budget(reservoir.comparison, banks_of(reservoir, reservoir.compared[1]), *beds)


@dataclass(frozen=True)
class Sediment:
    """Below high water, in m³ and years; `margin` is half the 95% interval of the net. None marks what is not known."""

    deposit: float
    scour: float
    margin: float | None
    years: float | None
    lost_share: float | None
    life: tuple[float, float, float] | None  # of the dead storage: the estimate, the least and the most

    @property
    def net(self) -> float:
        return self.deposit - self.scour

    @property
    def rate(self) -> float | None:
        return self.net / self.years if self.years else None


def operating_levels(reservoir: Reservoir) -> tuple[float | None, float]:
    """Low water, and the level up to which change is sediment."""
    assert reservoir.compared is not None
    (earlier, later), high = reservoir.compared, sediment_level(reservoir)
    low = later.low_water if later.low_water is not None else earlier.low_water
    return low, budget_of(reservoir).top if high is None else high


def _life(reservoir: Reservoir, low: float, years: float) -> tuple[float, float, float] | None:
    """Its interval is Fieller's, for the ratio of the dead storage that is left to its yearly loss."""
    assert reservoir.compared is not None
    budget, bed = budget_of(reservoir), reservoir.compared[1].bed
    left, loss = float(budget.later.volume(low)), float(np.subtract(*budget.between([BOTTOM, low]))[0])
    if loss <= 0:
        return None
    of_left = volume_margin(budget.later, low, bed.error_of_mean if bed else None) or 0.0
    of_loss = budget.margin(BOTTOM, low) or 0.0
    root = math.sqrt(max((left * of_loss) ** 2 + of_left**2 * (loss**2 - of_loss**2), 0))
    least = max(left**2 - of_left**2, 0) / ((left * loss + root) or 1)
    most = (left * loss + root) / (loss**2 - of_loss**2) if loss > of_loss else math.inf
    return years * left / loss, years * least, years * most


def sediment_of(reservoir: Reservoir, years: float | None = None) -> Sediment:
    assert reservoir.compared is not None
    (earlier, later), (low, high), budget = reservoir.compared, operating_levels(reservoir), budget_of(reservoir)
    deposit, scour = (float(each[0]) for each in budget.between([BOTTOM, high]))
    if years is None and earlier.when and later.when:
        years = later.when - earlier.when
    gross = float(budget.earlier.volume(high))
    life = _life(reservoir, low, years) if low is not None and years else None
    lost = (deposit - scour) / gross if gross else None
    return Sediment(deposit, scour, budget.margin(BOTTOM, high), years or None, lost, life)


def storages_of(reservoir: Reservoir) -> dict[Survey, Storage]:
    """Of every survey that is mapped, or else compared."""
    mapped = {
        each: with_land(storage_of(each.bed), banks_of(reservoir, each))
        for each in reservoir.surveys
        if each.bed and not each.quantity
    }
    if not reservoir.compared:
        return mapped
    budget = budget_of(reservoir)
    return dict(zip(reservoir.compared, (budget.earlier, budget.later))) | mapped
