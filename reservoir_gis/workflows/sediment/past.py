"""The capacities that a reservoir has had, and the yearly supply of silt that they show."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from reservoir_gis.compute.storage.forecast import LAYERS, Curve, curve_of_table, silt_supplied, yearly_supply
from reservoir_gis.model.levels import Level
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.volume import Volume
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.storage.curve import whole_storage

SHORT_RECORD = 5  # years


@dataclass(frozen=True, eq=False)
class PastCapacity:
    """A gross capacity of the past, in m³. That of the design has no curve."""

    when: float
    gross: float
    curve: Curve | None = None
    survey: Survey | None = None
    findings: tuple[Finding, ...] = ()
    extended: bool = False  # its table stops above the bed, and was continued down

    @property
    def year(self) -> str:
        return str(int(self.when))


@dataclass(frozen=True)
class Supply:
    """The silt that arrives in a year, in m³ as it lies once settled, and the capacities that it was found from."""

    volume: Volume
    capacities: list[PastCapacity]
    findings: list[Finding]


def latest_level(reservoir: Reservoir, name: Level) -> float | None:
    """Return an operating level, from the latest survey that has it."""
    latest_first = sorted(reservoir.surveys, key=lambda survey: -(survey.when or 0))
    levels = (reservoir.levels_of(survey).by_name()[name] for survey in latest_first)
    return next((level for level in levels if level is not None), None)


def full_level(reservoir: Reservoir) -> tuple[float, list[Finding]]:
    """Return the top of the gross storage, with a finding if that had to be assumed for lack of high water."""
    if (level := latest_level(reservoir, Level.HIGH_WATER)) is not None:
        return level, []
    if surveys := reservoir.sounded_surveys:
        level = reservoir.levels_of(surveys[-1]).full
    else:
        level = min((float(table.level[-1]) for table in reservoir.capacity_tables), default=0.0)
    return level, [finding("full-level-assumed", level=Amount(level, 2))]


def _of_tables(reservoir: Reservoir, full: float) -> Iterator[PastCapacity | str]:
    """Yield each earlier table as a capacity; or its year, if it gives none at the full level."""
    for table in reservoir.capacity_tables:
        if full > table.level[-1] or np.interp(full, table.level, table.volume) <= max(table.volume[0], 0):
            yield str(table.year)
            continue
        curve = curve_of_table(table.level, table.volume, full)
        yield PastCapacity(table.year + 0.5, curve.gross, curve, None, table.findings, bool(table.volume[0] > 0))


def _of_surveys(reservoir: Reservoir, full: float) -> Iterator[PastCapacity | str]:
    """Yield each survey of the bed as a capacity; or its name, if it lacks a map, a year or any water."""
    for survey in reservoir.sounded_surveys:
        storage = whole_storage(reservoir, survey) if survey.bed else None
        if storage is None or survey.when is None or storage.lowest >= full:
            yield survey.name or "?"
            continue
        levels = np.linspace(storage.lowest, full, LAYERS + 1)
        curve = Curve(levels, storage.volume(levels))
        yield PastCapacity(survey.when, curve.gross, curve, survey)


def past_capacities(reservoir: Reservoir, full: float) -> tuple[list[PastCapacity], list[Finding]]:
    """Return the capacities below the level `full` in order of time, and a finding that names any left out.

    Within a year, a survey counts before a table, and a table before the design.
    """
    sources = [list(_of_surveys(reservoir, full)), list(_of_tables(reservoir, full))]
    if reservoir.design.opened and reservoir.design.gross:
        sources.append([PastCapacity(reservoir.design.opened + 0.5, reservoir.design.gross)])
    by_time: dict[float, PastCapacity] = {}
    for source in sources:
        taken = {each.year for each in by_time.values()}
        by_time |= {each.when: each for each in source if isinstance(each, PastCapacity) and each.year not in taken}
    left_out = [each for source in sources for each in source if isinstance(each, str)]
    findings = [finding("left-out-of-forecast", names=left_out)] if left_out else []
    return [by_time[when] for when in sorted(by_time)], findings


def supply_of(reservoir: Reservoir, capacities: list[PastCapacity]) -> Supply:
    """Return the yearly supply of silt that two or more capacities show.

    A comparison measures the change itself, so it is trusted above any difference of capacities.
    """
    compared = [each for each in capacities if each.survey in (reservoir.compared or ())]
    if len(compared) == 2 and compared[1] is capacities[-1]:
        return _supply_of_comparison(reservoir, compared[0], compared[1])
    times = [each.when for each in capacities]
    volume, margin = yearly_supply(times, [each.gross for each in capacities], reservoir.catchment.inflow)
    findings = [finding("rate-from-capacities", years=[each.year for each in capacities])]
    findings += [finding("rate-from-design", year=each.year) for each in capacities if each.curve is None]
    if rose := [later.year for earlier, later in pairwise(capacities) if later.gross > earlier.gross]:
        findings.append(finding("capacity-rose", years=rose))
    return Supply(Volume(volume, margin, margin), capacities, findings)


def _supply_of_comparison(reservoir: Reservoir, earlier: PastCapacity, later: PastCapacity) -> Supply:
    net = sediment_of(reservoir).net
    silt = silt_supplied(later.gross + net.value, later.gross, reservoir.catchment.inflow)
    volume = net.times((silt / net.value if net.value else 1) / (later.when - earlier.when))
    findings = [finding("rate-from-comparison", first=earlier.year, last=later.year)]
    return Supply(volume, [earlier, later], findings)


def supply_findings(supply: Supply) -> Iterator[Finding]:
    """Yield how a supply was found, and how far it can be trusted."""
    yield from supply.findings
    yield finding("steady-supply")
    yield finding("rate-without-range" if supply.volume.interval is None else "range-of-rate-only")
    if supply.volume.may_be_none:
        yield finding("rate-within-error")
    span = supply.capacities[-1].when - supply.capacities[0].when
    if span < SHORT_RECORD:
        yield finding("short-record", years=Amount(span, 1))
