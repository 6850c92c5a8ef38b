"""The capacity that a reservoir will have, and the year when silt reaches its intake."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from reservoir_gis.compute.storage.forecast import (
    LAYERS,
    AreaReduction,
    Curve,
    capacity_left,
    curve_of_table,
    silt_supplied,
    trap_efficiency,
    yearly_supply,
)
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import short_number, tr
from reservoir_gis.workflows.mapping.findings import as_accepted, bed_findings
from reservoir_gis.workflows.mapping.maps import with_map
from reservoir_gis.workflows.sediment.budget import sediment_of, storages_of
from reservoir_gis.workflows.sediment.comparing import comparison_findings, sounded_surveys, with_comparison

HORIZONS = (10, 25, 50)
SHORT_RECORD = 5  # years
BRUNE_RATIOS = 0.001, 20.0  # of capacity to inflow, a little beyond his reservoirs at both ends
RUNOFF = 0.002, 8.0  # metres a year, from deserts to the wettest mountains
# Each figure of a reservoir as it is typed: the size of its unit, and the least and the most that make sense.
FIGURES = {
    "catchment_area": (1e6, 0.001, 1e7),
    "inflow": (1e6, 0.001, 1e7),
    "dry_density": (1.0, 0.1, 2.7),
    "intake_level": (1.0, -500.0, 9000.0),
}


def figure_names() -> dict[str, str]:
    names = tr("Catchment (km²)"), tr("Inflow (million m³/year)"), tr("Dry density (t/m³)"), tr("Intake (m)")
    return dict(zip(FIGURES, names))


def with_figure(project: Project, name: str, typed: float | None) -> Project:
    """With one of `FIGURES`, given in the unit that its name shows."""
    unit, low, high = FIGURES[name]
    if typed is not None and not low <= typed <= high:
        values = {"name": figure_names()[name], "low": short_number(low), "high": short_number(high)}
        raise ReservoirError(tr("{name} must be from {low} to {high}.", **values))
    return project.with_reservoir(**{name: None if typed is None else typed * unit})


@dataclass(frozen=True, eq=False)
class Known:
    """A gross capacity of the past. That of the design has no curve."""

    when: float
    gross: float
    curve: Curve | None = None
    survey: Survey | None = None
    findings: tuple[Finding, ...] = ()

    @property
    def year(self) -> str:
        return str(int(self.when))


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

    first: Known
    second: Known
    third: Known
    predicted: float
    curve_error: float | None


@dataclass(frozen=True)
class Forecast:
    """`supply` is the silt that arrives in a year, in m³ as it lies once settled. The first outlook is the present.

    `intake_year` is the estimate, and `intake_range` the earliest and the latest; infinity means never.
    `findings` are its own, and `inherited` those of the capacities that it rests on.
    """

    reservoir: Reservoir
    supply: float
    kind: str
    outlooks: tuple[Outlook, ...]
    low_water: float | None
    intake: float | None
    intake_year: float | None
    intake_range: tuple[float, float] | None
    hindcasts: tuple[Hindcast, ...]
    findings: tuple[Finding, ...]
    inherited: tuple[Finding, ...]
    supply_margin: float | None = None  # half the 95% interval of the supply

    @property
    def rate(self) -> float:
        """The deposit of a year, at present."""
        return self.supply * (self.outlooks[0].trap_efficiency or 1)

    @property
    def yield_mm(self) -> float | None:
        """The specific yield in mm a year. With no inflow it leaves out the silt that passes the dam."""
        area = self.reservoir.catchment_area
        return 1000 * self.supply / area if area else None

    @property
    def yield_tonnes(self) -> float | None:
        """The specific yield in tonnes a year from each km²."""
        density = self.reservoir.dry_density
        return 1000 * self.yield_mm * density if self.yield_mm and density else None


def ready_to_forecast(project: Project, progress: Progress = SILENT) -> Project:
    """With the comparison, and an up-to-date map of each survey that it does not give a capacity."""
    project = with_comparison(project, progress.part(0, 0.5))
    surveys, shown = sounded_surveys(project.reservoir), project.survey.key
    compared = {each.key for each in project.reservoir.compared or ()}
    for n, survey in enumerate(surveys):
        if survey.when and (survey.bed or survey.key not in compared):
            on_show = project.with_whole(project.reservoir.showing(survey.key))
            project = with_map(on_show, progress.part(0.5, 1).nth(n, len(surveys)))
    return project.with_whole(project.reservoir.showing(shown))


def _stated(reservoir: Reservoir, name: str) -> float | None:
    """An operating level, from the latest survey that has it."""
    latest_first = sorted(reservoir.surveys, key=lambda survey: -(survey.when or 0))
    return next((level for survey in latest_first if (level := getattr(survey, name)) is not None), None)


def _full_level(reservoir: Reservoir) -> tuple[float, list[Finding]]:
    if (level := _stated(reservoir, "high_water")) is not None:
        return level, []
    if surveys := sounded_surveys(reservoir):
        level = surveys[-1].full_level
    else:
        level = min((float(table.level[-1]) for table in reservoir.capacity_tables), default=0.0)
    return level, [finding("full-level-assumed", level=Amount(level, 2))]


def _of_tables(reservoir: Reservoir, full: float) -> Iterator[Known | str]:
    """Each table as a capacity, or else its year."""
    for table in reservoir.capacity_tables:
        if full > table.level[-1] or np.interp(full, table.level, table.volume) <= max(table.volume[0], 0):
            yield str(table.year)
            continue
        curve = curve_of_table(table.level, table.volume, full)
        extended = finding("table-extended", year=str(table.year), level=Amount(curve.level[0], 1))
        yield Known(
            table.year + 0.5, curve.gross, curve, None, (*table.findings, *[extended][: int(table.volume[0] > 0)])
        )


def _of_surveys(reservoir: Reservoir, full: float) -> Iterator[Known | str]:
    """Each survey as a capacity, or else its name."""
    storages = storages_of(reservoir)
    for survey in dict.fromkeys([*sounded_surveys(reservoir), *storages]):
        storage = storages.get(survey)
        if storage is None or survey.when is None or storage.lowest >= full:
            yield survey.source or "?"
            continue
        levels = np.linspace(storage.lowest, full, LAYERS + 1)
        curve = Curve(levels, storage.volume(levels))
        yield Known(survey.when, curve.gross, curve, survey)


def known_capacities(reservoir: Reservoir, full: float) -> tuple[list[Known], list[Finding]]:
    """In order of time. Within a year, a survey counts before a table, and a table before the design."""
    sources = [list(_of_surveys(reservoir, full)), list(_of_tables(reservoir, full))]
    if reservoir.opened and reservoir.design_gross:
        sources.append([Known(reservoir.opened + 0.5, reservoir.design_gross)])
    by_time: dict[float, Known] = {}
    for source in sources:
        taken = {each.year for each in by_time.values()}
        by_time |= {each.when: each for each in source if isinstance(each, Known) and each.year not in taken}
    left_out = [each for source in sources for each in source if isinstance(each, str)]
    findings = [finding("left-out-of-forecast", names=left_out)] if left_out else []
    return [by_time[when] for when in sorted(by_time)], findings


def _supply(reservoir: Reservoir, known: list[Known]) -> tuple[float, float | None, list[Known], list[Finding]]:
    """The yearly supply, half its interval, the capacities that it rests on, and what there is to say of it.

    A comparison measures the change itself, so it is trusted above any difference of capacities.
    """
    pair = [each for each in known if each.survey in (reservoir.compared or ())]
    if len(pair) == 2 and pair[1] is known[-1]:
        measured, now = sediment_of(reservoir), pair[1].gross
        supply = silt_supplied(now + measured.net, now, reservoir.inflow) / (pair[1].when - pair[0].when)
        margin = abs(supply * measured.margin / measured.net) if measured.margin and measured.net else None
        return supply, margin, pair, [finding("rate-from-comparison", first=pair[0].year, last=pair[1].year)]
    supply, margin = yearly_supply([each.when for each in known], [each.gross for each in known], reservoir.inflow)
    findings = [finding("rate-from-capacities", years=[each.year for each in known])]
    findings += [finding("rate-from-design", year=each.year) for each in known if each.curve is None]
    if rose := [later.year for earlier, later in pairwise(known) if later.gross > earlier.gross]:
        findings.append(finding("capacity-rose", years=rose))
    return supply, margin, known, findings


def _rate_findings(supply: float, margin: float | None, used: list[Known]) -> Iterator[Finding]:
    yield finding("steady-supply")
    yield finding("rate-without-range" if margin is None else "range-of-rate-only")
    if margin is not None and margin >= supply:
        yield finding("rate-within-error")
    if (span := used[-1].when - used[0].when) < SHORT_RECORD:
        yield finding("short-record", years=Amount(span, 1))


def _inflow_findings(reservoir: Reservoir, gross: float) -> Iterator[Finding]:
    inflow, area = reservoir.inflow, reservoir.catchment_area
    yield finding("constant-rate" if inflow is None else "trap-by-brune")
    if inflow and not BRUNE_RATIOS[0] <= gross / inflow <= BRUNE_RATIOS[1]:
        yield finding("odd-inflow", ratio=float(f"{gross / inflow:.2g}"))
    if inflow and area and not RUNOFF[0] <= inflow / area <= RUNOFF[1]:
        yield finding("odd-runoff", depth=float(f"{1000 * inflow / area:.2g}"))


def hindcast(first: Known, second: Known, third: Known, inflow: float | None) -> Hindcast:
    """Where the first two show no loss, none is predicted."""
    supply = silt_supplied(first.gross, second.gross, inflow) / (second.when - first.when)
    predicted = capacity_left(second.gross, supply * (third.when - second.when), inflow)
    if second.curve is None or third.curve is None:
        return Hindcast(first, second, third, predicted, None)
    curve = AreaReduction(second.curve).after(second.gross - predicted)
    errors = curve.volume - third.curve.at(curve.level)
    return Hindcast(first, second, third, predicted, float(errors[np.abs(errors).argmax()]))


def _miss(last: Hindcast) -> list[Finding]:
    """A miss counts if it is half the loss, and a hundredth of the capacity."""
    predicted, measured = last.second.gross - last.predicted, last.second.gross - last.third.gross
    if abs(predicted - measured) <= max(0.5 * abs(measured), 0.01 * last.third.gross):
        return []
    losses = {"predicted": Amount(predicted, "rough-volume"), "measured": Amount(measured, "rough-volume")}
    return [finding("hindcast-missed", since=last.second.year, year=last.third.year, **losses)]


@dataclass(frozen=True)
class _Filling:
    """A curve that fills from the time `start`, with a yearly `supply` that is known to within `margin`."""

    start: float
    reduction: AreaReduction
    supply: float
    margin: float | None
    inflow: float | None

    def outlook(self, years: int) -> Outlook:
        gross, margin = self.reduction.curve.gross, self.margin or 0
        least, left, most = (
            capacity_left(gross, (self.supply + sign * margin) * years, self.inflow) for sign in (1, 0, -1)
        )
        return Outlook(
            years,
            int(self.start) + years,
            self.reduction.after(gross - left),
            None if self.margin is None or not years else (least, most),
            self.reduction.bed(gross - left),
            None if self.inflow is None else float(trap_efficiency(left, self.inflow)),
        )

    def year_at(self, bed: float, sign: int = 0) -> float:
        """When the bed at the dam reaches a level, if the supply is off by `sign` times its margin."""
        gross, supply = self.reduction.curve.gross, self.supply + sign * (self.margin or 0)
        needed = silt_supplied(gross, gross - self.reduction.deposit_to(bed), self.inflow)
        return self.start + needed / supply if supply > 0 else math.inf


def _intake(reservoir: Reservoir, curve: Curve) -> tuple[float | None, bool, list[Finding]]:
    """Its level, and whether silt has yet to reach it."""
    level, findings = reservoir.intake_level, []
    if level is None:
        if (level := _stated(reservoir, "low_water")) is None:
            return None, False, []
        findings.append(finding("intake-at-low-water", level=Amount(level, 2)))
    if level <= curve.level[0]:
        return level, False, [*findings, finding("intake-reached", bed=Amount(curve.level[0], 2))]
    if level >= curve.level[-1]:
        return level, False, [*findings, finding("intake-above-full", level=Amount(level, 2))]
    return level, True, findings


def _settling(reduction: AreaReduction, earlier: Curve | None, intake: float) -> list[Finding]:
    """The type is only a pattern, so its share of silt below the intake is held against the share measured there."""
    now = reduction.curve
    if earlier is None or (loss := earlier.gross - now.gross) <= 0:
        return []
    deposit = min(loss, reduction.deposit_to(intake))
    measured = float(np.clip((earlier.at(intake) - now.at(intake)) / loss, 0, 1))
    predicted = float(now.at(intake) - reduction.after(deposit).at(intake)) / deposit
    if measured / 2 <= predicted <= 2 * measured or abs(predicted - measured) < 0.02:
        return []
    return [finding("settles-otherwise", measured=round(100 * measured), predicted=round(100 * predicted))]


def _inherited(project: Project, known: Sequence[Known]) -> Iterator[Finding]:
    yield from comparison_findings(project)
    for each in known:
        yield from (found for found in each.findings if found.key != "table-extended")
        if each.survey and each.survey.bed:
            on_show = project.with_whole(project.reservoir.showing(each.survey.key))
            yield from (found.about(each.survey.source) for found in bed_findings(on_show))


def _latest_curve(known: list[Known], left_out: list[Finding]) -> Curve:
    if len(known) < 2:
        need = tr(
            "A forecast needs the capacity in two different years: from surveys, earlier tables, or the design "
            "capacity with the year of opening."
        )
        raise ReservoirError(" ".join([need, *map(str, left_out)]))
    if known[-1].curve is None:
        raise ReservoirError(tr("The reservoir opened after its last survey. Check the year of opening."))
    return known[-1].curve


def forecast_of(project: Project, years: int = HORIZONS[-1]) -> Forecast:
    """From the latest known capacity to `years` after it, by way of the usual horizons."""
    reservoir = project.reservoir
    full, findings = _full_level(reservoir)
    known, left_out = known_capacities(reservoir, full)
    curve = _latest_curve(known, left_out)
    supply, margin, used, of_supply = _supply(reservoir, known)
    if supply <= 1e-9 * curve.gross:
        message = tr(
            "The capacity did not shrink from {first} to {last}, so there is no silting to carry forward. "
            "Check that both are on the same datum.",
            first=used[0].year,
            last=used[-1].year,
        )
        raise ReservoirError(message)
    filling = _Filling(known[-1].when, AreaReduction(curve), supply, margin, reservoir.inflow)
    intake, ahead, of_intake = _intake(reservoir, curve)
    hindcasts = tuple(hindcast(*three, reservoir.inflow) for three in zip(known, known[1:], known[2:]))
    findings += [
        *left_out,
        *of_supply,
        *_rate_findings(supply, margin, used),
        *_inflow_findings(reservoir, curve.gross),
    ]
    findings += [*of_intake, *(_miss(hindcasts[-1]) if hindcasts else ())]
    findings += [each for each in known[-1].findings if each.key == "table-extended"]
    findings.append(finding("reservoir-type", kind=filling.reduction.kind.name, slope=Amount(curve.slope, 1)))
    if (target := intake if ahead else None) is not None:
        findings += _settling(filling.reduction, next(each.curve for each in used if each.curve), target)
    return Forecast(
        reservoir,
        supply,
        filling.reduction.kind.name,
        tuple(map(filling.outlook, (0, *(each for each in HORIZONS if each < years), years))),
        _stated(reservoir, "low_water"),
        intake,
        None if target is None else filling.year_at(target),
        None if target is None or margin is None else (filling.year_at(target, 1), filling.year_at(target, -1)),
        hindcasts,
        as_accepted(reservoir, findings),
        as_accepted(reservoir, _inherited(project, used)),
        margin,
    )
