"""Carrying past silting forward: the capacity in years to come, and the year when silt reaches the intake."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.storage.forecast import (
    TYPES,
    AreaReduction,
    Curve,
    ReservoirType,
    capacity_left,
    silt_supplied,
    trap_efficiency,
    type_across_border,
)
from reservoir_gis.model.levels import Level
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.volume import Volume
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.accepting import as_accepted
from reservoir_gis.workflows.mapping.findings import bed_findings
from reservoir_gis.workflows.sediment.comparing import comparison_findings
from reservoir_gis.workflows.sediment.past import (
    PastCapacity,
    Supply,
    full_level,
    latest_level,
    past_capacities,
    supply_findings,
    supply_of,
)

HORIZONS = (10, 25, 50)
FARTHEST = 500  # years; a date beyond that would only look exact
BRUNE_RATIOS = 0.001, 20.0  # of capacity to inflow, a little beyond his reservoirs at both ends
RUNOFF = 0.002, 8.0  # metres a year, from deserts to the wettest mountains


@dataclass(frozen=True)
class Outlook:
    """The reservoir some years after its latest capacity. `interval` is what the rate's error allows the gross."""

    years: int
    year: int
    curve: Curve
    interval: tuple[float, float] | None
    bed: float
    trap_efficiency: float | None


@dataclass(frozen=True)
class Hindcast:
    """How two capacities would have predicted the next. `curve_error` is the largest, in m³ at any level."""

    first: PastCapacity
    second: PastCapacity
    third: PastCapacity
    predicted: float
    curve_error: float | None


@dataclass(frozen=True)
class Forecast:
    """A reservoir's future capacity, and when silt will reach its intake.

    `supply` is the silt that arrives in a year, in m³ as it lies once settled. The first outlook is the present.
    `intake_year` is the estimate, and `intake_range` the earliest and the latest; infinity means never.
    `findings` are its own, and `inherited` those of the capacities that it rests on.
    """

    reservoir: Reservoir
    supply: Volume
    kind: str
    outlooks: tuple[Outlook, ...]
    low_water: float | None
    intake: float | None
    intake_year: float | None
    intake_range: tuple[float, float] | None
    hindcasts: tuple[Hindcast, ...]
    findings: tuple[Finding, ...]
    inherited: tuple[Finding, ...]

    @property
    def rate(self) -> Volume:
        """The deposit of a year, at present."""
        return self.supply.times(self.outlooks[0].trap_efficiency or 1)

    @property
    def yield_mm(self) -> float | None:
        """The specific yield in mm a year. With no inflow it leaves out the silt that passes the dam."""
        area = self.reservoir.catchment.area
        return 1000 * self.supply.value / area if area else None

    @property
    def yield_tonnes(self) -> float | None:
        """The specific yield in tonnes a year from each km²."""
        density = self.reservoir.catchment.dry_density
        return 1000 * self.yield_mm * density if self.yield_mm and density else None


def _inflow_findings(reservoir: Reservoir, gross: float) -> Iterator[Finding]:
    inflow = reservoir.catchment.inflow
    area = reservoir.catchment.area
    yield finding("constant-rate" if inflow is None else "trap-by-brune")
    if inflow and not BRUNE_RATIOS[0] <= gross / inflow <= BRUNE_RATIOS[1]:
        yield finding("odd-inflow", ratio=float(f"{gross / inflow:.2g}"))
    if inflow and area and not RUNOFF[0] <= inflow / area <= RUNOFF[1]:
        yield finding("odd-runoff", depth=float(f"{1000 * inflow / area:.2g}"))


def _hindcast(
    three: tuple[PastCapacity, ...], inflow: float | None, kind: ReservoirType | None, original: Curve | None
) -> Hindcast:
    """Return how two capacities would have predicted a third. Where they show no loss, none is predicted."""
    first, second, third = three
    supply = silt_supplied(first.gross, second.gross, inflow) / (second.when - first.when)
    predicted = capacity_left(second.gross, supply * (third.when - second.when), inflow)
    if second.curve is None or third.curve is None:
        return Hindcast(first, second, third, predicted, None)
    curve = AreaReduction(second.curve, kind, original).after(second.gross - predicted)
    errors = curve.volume - third.curve.at(curve.level)
    return Hindcast(first, second, third, predicted, float(errors[np.abs(errors).argmax()]))


def _miss_findings(last: Hindcast) -> list[Finding]:
    """Return a doubt if a hindcast missed by half the loss, and by a hundredth of the capacity."""
    predicted = last.second.gross - last.predicted
    measured = last.second.gross - last.third.gross
    if abs(predicted - measured) <= max(0.5 * abs(measured), 0.01 * last.third.gross):
        return []
    losses = {"predicted": Amount(predicted, "rough-volume"), "measured": Amount(measured, "rough-volume")}
    return [finding("hindcast-missed", since=last.second.year, year=last.third.year, **losses)]


@dataclass(frozen=True)
class _Filling:
    """A curve that fills from the time `start`, with a steady supply of silt."""

    start: float
    reduction: AreaReduction
    supply: Supply
    inflow: float | None

    def _supplied(self, sign: int) -> float:
        """Return the yearly supply, or with a `sign` of -1 or 1 an end of its interval."""
        volume = self.supply.volume
        return volume.interval[sign > 0] if sign and volume.interval else volume.value

    def outlook(self, years: int) -> Outlook:
        gross = self.reduction.curve.gross
        least, left, most = (capacity_left(gross, self._supplied(sign) * years, self.inflow) for sign in (1, 0, -1))
        return Outlook(
            years=years,
            year=int(self.start) + years,
            curve=self.reduction.after(gross - left),
            interval=None if self.supply.volume.interval is None or not years else (least, most),
            bed=self.reduction.bed(gross - left),
            trap_efficiency=None if self.inflow is None else float(trap_efficiency(left, self.inflow)),
        )

    def year_at(self, bed: float, sign: int = 0) -> float:
        """Return when the bed at the dam reaches a level, at the supply of that `sign`."""
        gross = self.reduction.curve.gross
        supply = self._supplied(sign)
        needed = silt_supplied(gross, gross - self.reduction.deposit_to(bed), self.inflow)
        return self.start + needed / supply if supply > 0 else math.inf


def _intake(reservoir: Reservoir, curve: Curve) -> tuple[float | None, bool, list[Finding]]:
    """Return the intake's level, whether silt has yet to reach it, and the findings about it."""
    level = reservoir.design.intake_level
    findings = []
    if level is None:
        level = latest_level(reservoir, Level.LOW_WATER)
        if level is None:
            return None, False, []
        findings.append(finding("intake-at-low-water", level=Amount(level, 2)))
    if level <= curve.level[0]:
        return level, False, [*findings, finding("intake-reached", bed=Amount(curve.level[0], 2))]
    if level >= curve.level[-1]:
        return level, False, [*findings, finding("intake-above-full", level=Amount(level, 2))]
    return level, True, findings


def _settling_findings(reduction: AreaReduction, earlier: Curve | None, intake: float) -> list[Finding]:
    """Return a doubt if the type's pattern puts another share of the silt below the intake than was measured there."""
    now = reduction.curve
    if earlier is None or earlier.gross <= now.gross:
        return []
    loss = earlier.gross - now.gross
    deposit = min(loss, reduction.deposit_to(intake))
    measured = float(np.clip((earlier.at(intake) - now.at(intake)) / loss, 0, 1))
    predicted = float(now.at(intake) - reduction.after(deposit).at(intake)) / deposit
    if measured / 2 <= predicted <= 2 * measured or abs(predicted - measured) < 0.02:
        return []
    return [finding("settles-otherwise", measured=round(100 * measured), predicted=round(100 * predicted))]


def _type_findings(reduction: AreaReduction, original: PastCapacity, is_chosen: bool, is_latest: bool) -> list[Finding]:
    """Return which type the silt is spread by, and whether that had to be read from a silted curve."""
    kind = reduction.kind.name
    if is_chosen or original.curve is None:
        return [finding("type-chosen", kind=kind)]
    found = finding("type-of-curve", kind=kind, year=original.year, slope=Amount(original.curve.slope, 2))
    return [found, finding("type-from-silted-curve")] if is_latest else [found]


def _year_text(year: float, start: int) -> str:
    """Return a year that is forecast from the year `start`. One that is too far off is only said to be so."""
    last = start + FARTHEST
    return str(int(year)) if year < last else f"> {last}"


def _both_types(fillings: list[_Filling], intake: float) -> Finding:
    """Return a doubt that gives the intake's year by each of two types."""
    kind, other = (each.reduction.kind.name for each in fillings)
    year, other_year = (_year_text(each.year_at(intake), int(each.start)) for each in fillings)
    return finding("type-near-border", kind=kind, year=year, other=other, other_year=other_year)


def _inherited(scope: Scope, capacities: Sequence[PastCapacity]) -> Iterator[Finding]:
    yield from comparison_findings(scope)
    for each in capacities:
        yield from each.findings
        if each.survey and each.survey.bed:
            of_survey = scope.at(each.survey.key)
            yield from (of_map.about(each.survey.name) for of_map in bed_findings(of_survey))


def _latest_curve(capacities: list[PastCapacity], left_out: list[Finding]) -> Curve:
    if len(capacities) < 2:
        need = tr(
            "A forecast needs the capacity in two different years: from surveys, earlier tables, or the design "
            "capacity with the year of opening."
        )
        raise ReservoirError(" ".join([need, *map(str, left_out)]))
    if capacities[-1].curve is None:
        raise ReservoirError(tr("The reservoir opened after its last survey. Check the year of opening."))
    return capacities[-1].curve


def _require_silting(supply: Supply, gross: float) -> None:
    if supply.volume.value <= 1e-9 * gross:
        message = tr(
            "The capacity did not shrink from {first} to {last}, so there is no silting to carry forward. "
            "Check that both are on the same datum.",
            first=supply.capacities[0].year,
            last=supply.capacities[-1].year,
        )
        raise ReservoirError(message)


def forecast_of(scope: Scope, years: int = HORIZONS[-1]) -> Forecast:
    """Return the forecast from the latest known capacity to `years` after it, by way of the usual horizons.

    The scope must be up to date for a forecast. Refuses a reservoir with under two capacities, or with no loss.
    """
    reservoir = scope.reservoir
    inflow = reservoir.catchment.inflow
    full, findings = full_level(reservoir)
    capacities, left_out = past_capacities(reservoir, full)
    curve = _latest_curve(capacities, left_out)
    supply = supply_of(reservoir, capacities)
    _require_silting(supply, curve.gross)

    latest = capacities[-1]
    original = next(each for each in capacities if each.curve)
    chosen = next((each for each in TYPES.values() if each.name == reservoir.design.kind), None)
    filling = _Filling(latest.when, AreaReduction(curve, chosen, original.curve), supply, inflow)
    intake, is_ahead, intake_findings = _intake(reservoir, curve)
    hindcasts = tuple(
        _hindcast(three, inflow, chosen, original.curve) for three in zip(capacities, capacities[1:], capacities[2:])
    )

    findings += [*left_out, *supply_findings(supply), *_inflow_findings(reservoir, curve.gross), *intake_findings]
    if hindcasts:
        findings += _miss_findings(hindcasts[-1])
    if latest.extended:
        findings.append(finding("table-extended", year=latest.year, level=Amount(curve.level[0], 1)))
    findings += _type_findings(filling.reduction, original, is_chosen=chosen is not None, is_latest=original is latest)

    intake_year = None
    intake_range = None
    if intake is not None and is_ahead:
        earliest_curve = next(each.curve for each in supply.capacities if each.curve)
        findings += _settling_findings(filling.reduction, earliest_curve, intake)
        intake_year = filling.year_at(intake)
        fillings = [filling]
        if not chosen and original.curve and (other := type_across_border(original.curve.slope)):
            fillings.append(replace(filling, reduction=AreaReduction(curve, other, original.curve)))
            findings.append(_both_types(fillings, intake))
        if supply.volume.interval:
            intake_range = (
                min(each.year_at(intake, 1) for each in fillings),
                max(each.year_at(intake, -1) for each in fillings),
            )

    horizons = (0, *(each for each in HORIZONS if each < years), years)
    return Forecast(
        reservoir=reservoir,
        supply=supply.volume,
        kind=filling.reduction.kind.name,
        outlooks=tuple(map(filling.outlook, horizons)),
        low_water=latest_level(reservoir, Level.LOW_WATER),
        intake=intake,
        intake_year=intake_year,
        intake_range=intake_range,
        hindcasts=hindcasts,
        findings=as_accepted(reservoir, findings),
        inherited=as_accepted(reservoir, _inherited(scope, supply.capacities)),
    )
