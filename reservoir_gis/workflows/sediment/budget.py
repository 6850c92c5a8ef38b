"""What a comparison of two surveys comes to: volumes, rates and the remaining life, each with its interval."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.compute.geometry.coverage import cell_weights
from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.model.alignment import Alignment
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.volume import Z_95, Volume
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.core.currency import beds_agree
from reservoir_gis.workflows.sediment.doubts import parts_of
from reservoir_gis.workflows.sediment.levels import compared_low_water, sediment_level
from reservoir_gis.workflows.storage.curve import BOTTOM, CapacityCurve, curve_of, storage_of, with_land
from reservoir_gis.workflows.terrain.banks import Banks, banks_of

BIAS = 0.04  # of the net volume: a standard error for what the model of the change leaves out


class Budget:
    """The two beds of a comparison. The net change below a level is the difference of their capacities there."""

    def __init__(
        self,
        comparison: Comparison,
        banks: Banks | None = None,
        earlier: BedMap | None = None,
        later: BedMap | None = None,
    ) -> None:
        """Give the two maps if they are the comparison's own. The capacities are then those shown for them."""
        weights = cell_weights(comparison.grid, comparison.outline)
        before = comparison.later_bed - comparison.change
        after = np.where(np.isnan(before), np.nan, comparison.later_bed)
        beds = before, after, np.maximum(before, after)
        self.earlier, self._later, self._upper = (Storage(bed, weights, comparison.grid.cell) for bed in beds)
        self.later = self._later
        # A search radius may leave gaps in one bed only, and then their own capacities cannot be subtracted.
        if earlier and later and np.array_equal(np.isnan(earlier.surface.z), np.isnan(later.surface.z)):
            self.earlier = storage_of(earlier)
            self.later = storage_of(later)
        self.earlier = with_land(self.earlier, banks)
        self.later = with_land(self.later, banks)
        self.top = self._upper.highest
        self._error = comparison.error_of_mean
        self._leeway = comparison.leeway

    def between(self, levels: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Return the deposit and the scour (k - 1,) between each two of k rising levels."""
        net = np.diff(self.earlier.volume(levels) - self.later.volume(levels)).round(4)
        scour = np.diff(self._later.volume(levels) - self._upper.volume(levels))
        scour = np.maximum(np.maximum(scour, -net), 0)
        return net + scour, scour

    def margin(self, low: float, high: float) -> float | None:
        """Return half the 95% interval of the net change between two levels, as far as it was measured."""
        if self._error is None:
            return None
        deposit, scour = self.between([low, high])
        # The error of a zone is taken as that of all the bed below its top, which errs on the wide side.
        share = float(self.earlier.error_share(high))
        return Z_95 * math.hypot(self._error * self.later.bed_area * math.sqrt(share), BIAS * (deposit[0] - scour[0]))

    def net(self, low: float, high: float) -> Volume:
        """Return deposit less scour between two levels, with an interval that allows for unsounded water too."""
        deposit, scour = self.between([low, high])
        net = float(deposit[0] - scour[0])
        if (margin := self.margin(low, high)) is None:
            return Volume(net)
        less, more = self._leeway.between(low, high) if self._leeway else (0.0, 0.0)
        return Volume.within(net, math.hypot(margin, less), math.hypot(margin, more))


_budget = remember(2)(Budget)


def budget_of(reservoir: Reservoir) -> Budget:
    """Return the budget of a reservoir that has a comparison."""
    assert reservoir.comparison is not None and reservoir.compared is not None
    beds = [survey.bed for survey in reservoir.compared] if beds_agree(reservoir) else []
    return _budget(reservoir.comparison, banks_of(reservoir, reservoir.compared[1]), *beds)


@dataclass(frozen=True)
class Life:
    """The years until the dead storage is full, with the two ends of their 95% interval."""

    years: float
    least: float
    most: float


@dataclass(frozen=True)
class Sediment:
    """What a comparison comes to below `level`: the one result that the window, commands, API and report format.

    Volumes are in m³, and the `net` is deposit less scour. It is made up of what lies where both surveys `sounded`,
    and in the `unsounded` rest. None marks what is not known.
    """

    level: float
    low_water: float | None
    deposit: float
    scour: float
    net: Volume
    sounded: Volume
    unsounded: Volume
    unsounded_share: float
    alignment: Alignment | None
    earlier_capacity: float
    later_capacity: float
    years: float | None
    life: Life | None

    @property
    def rate(self) -> Volume | None:
        """The net deposit of a year."""
        return self.net.times(1 / self.years) if self.years else None

    @property
    def lost_share(self) -> float | None:
        """The net deposit as a share of the earlier capacity."""
        return self.net.value / self.earlier_capacity if self.earlier_capacity else None


def _fieller(left: float, of_left: float, loss: float, of_loss: float) -> tuple[float, float]:
    """Return the least and the greatest ratio of two amounts, each with half its 95% interval."""
    root = math.sqrt(max((left * of_loss) ** 2 + of_left**2 * (loss**2 - of_loss**2), 0))
    least = max(left**2 - of_left**2, 0) / ((left * loss + root) or 1)
    most = (left * loss + root) / (loss**2 - of_loss**2) if loss > of_loss else math.inf
    return least, most


def _life(budget: Budget, later: CapacityCurve, low_water: float, years: float) -> Life | None:
    """Return the dead storage that is left over its yearly loss, with Fieller's interval; None if it loses nothing."""
    loss = budget.net(BOTTOM, low_water)
    if loss.value <= 0:
        return None
    left = later.below(low_water)
    least = _fieller(left.value, left.less or 0.0, loss.value, loss.more or 0.0)[0]
    most = _fieller(left.value, left.more or 0.0, loss.value, loss.less or 0.0)[1]
    return Life(years * left.value / loss.value, years * least, years * most)


def counted_level(reservoir: Reservoir) -> float:
    """Return the level up to which a comparison's change is counted. With none stated, that is the top of its beds."""
    level = sediment_level(reservoir)
    return budget_of(reservoir).top if level is None else level


def sediment_of(reservoir: Reservoir, years: float | None = None) -> Sediment:
    """Return the sediment of a reservoir that has a comparison. `years` stands for the time between its surveys."""
    assert reservoir.comparison is not None and reservoir.compared is not None
    earlier, later = reservoir.compared
    if years is None and earlier.when and later.when:
        years = later.when - earlier.when
    budget = budget_of(reservoir)
    level = counted_level(reservoir)
    low_water = compared_low_water(reservoir)
    life = None
    if low_water is not None and years:
        curve = curve_of(reservoir, later) if later.bed else CapacityCurve(budget.later, None)
        life = _life(budget, replace(curve, storage=budget.later), low_water, years)
    deposit, scour = budget.between([BOTTOM, level])
    net = budget.net(BOTTOM, level)
    margin = budget.margin(BOTTOM, level)
    parts = parts_of(reservoir)
    return Sediment(
        level=level,
        low_water=low_water,
        deposit=float(deposit[0]),
        scour=float(scour[0]),
        net=net,
        sounded=Volume(net.value - parts.unsounded.value, margin, margin),
        unsounded=parts.unsounded,
        unsounded_share=parts.share,
        alignment=reservoir.comparison.alignment,
        earlier_capacity=float(budget.earlier.volume(level)),
        later_capacity=float(budget.later.volume(level)),
        years=years or None,
        life=life,
    )
