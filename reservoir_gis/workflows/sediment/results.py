"""The tables, plots and sentences of a comparison, and of the capacity over the years."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from reservoir_gis.model.alignment import Alignment
from reservoir_gis.model.chart import GREY, Chart, Series
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Column, Figure, Table, facts_table, metres_figure, share_figure, volume_figure
from reservoir_gis.model.volume import Volume
from reservoir_gis.support.declaring import Topic
from reservoir_gis.support.findings import Finding, on_topic
from reservoir_gis.support.text import number, short_number, supported_decimals, tr, volume_text, without_options
from reservoir_gis.workflows.sediment.budget import Budget, Sediment, budget_of, counted_level, sediment_of
from reservoir_gis.workflows.sediment.comparing import comparison_findings
from reservoir_gis.workflows.sediment.doubts import LEAST_SHARE
from reservoir_gis.workflows.sediment.levels import compared_low_water, sediment_map
from reservoir_gis.workflows.storage.curve import BOTTOM, curves_of

VAGUEST_OFFSET = 1.0  # metres of margin
VAGUEST_SHIFT = 20.0


def life_definition() -> str:
    """Return the sentences that say what the remaining life means."""
    return tr(
        "The time until the dead storage is full is what is left of it, divided by its yearly loss between the two "
        "surveys. It is not the life of the reservoir."
    )


def _years_text(years: float) -> str:
    """Return years to two digits, which is all that an extrapolation can claim."""
    if not math.isfinite(years):
        return "∞"
    return number(years, min(supported_decimals(years), 0) if years >= 1 else 0)


def dead_storage_years(sediment: Sediment) -> Figure | str:
    """Return the years from the later survey until the dead storage is full, or why they are not known."""
    if sediment.life is None:
        unknown = sediment.low_water is None or not sediment.years
        return tr("Unknown without low water and both years") if unknown else tr("The dead storage is not shrinking.")
    best, least, most = map(_years_text, (sediment.life.years, sediment.life.least, sediment.life.most))
    spread = "" if least == most else " " + tr("({low} to {high})", low=least, high=most)
    return Figure(tr("{years} years", years=best) + spread, sediment.life.years, tr("years"))


def comparability_notes(findings: Iterable[Finding]) -> list[str]:
    """Return the sentences that say how far a comparison can be trusted, the gravest first."""
    bearing = sorted(on_topic(findings, Topic.COMPARABILITY), key=lambda each: (each.weight == "note", -each.stake))
    return [without_options(each.text) for each in bearing]


def _by_coverage(sediment: Sediment) -> dict[str, Figure]:
    """Return the parts of the net in the sounded and the unsurveyed water; nothing if both surveys reached it all."""
    if sediment.unsounded_share < LEAST_SHARE:
        return {}
    share = number(100 * sediment.unsounded_share)
    return {
        tr("Where both were sounded"): volume_figure(sediment.sounded),
        tr("In the unsurveyed {share}%", share=share): volume_figure(sediment.unsounded),
    }


def _alignment_facts(alignment: Alignment | None) -> dict[str, Figure | str]:
    """Return how the later survey stands against the earlier, as far as their soundings can tell."""
    if alignment is None:
        return {}
    shift = alignment.shift
    offset: Figure | str = tr("Cannot be told")
    if alignment.has_offset or alignment.offset_margin < VAGUEST_OFFSET:
        offset = Figure(
            f"{number(alignment.offset, 2)} ± {number(alignment.offset_margin, 2)} m", alignment.offset, "m"
        )
    length: Figure | str = tr("Cannot be told")
    if shift.is_clear or shift.margin < VAGUEST_SHIFT:
        length = Figure(f"{number(shift.length, 1)} ± {number(shift.margin, 1)} m", shift.length, "m")
    return {tr("Offset of the datum"): offset, tr("Shift of position"): length}


def _detected(reservoir: Reservoir) -> float:
    """Return the share of the water in which the change is larger than its error."""
    mapped = sediment_map(reservoir)
    assert mapped is not None
    return float(np.mean((np.abs(mapped.change) > mapped.limit)[np.isfinite(mapped.change)]))


def summary_table(reservoir: Reservoir, sediment: Sediment) -> Table:
    """Return the sediment of a comparison as named figures."""
    margin = sediment.sounded.margin
    years = sediment.years
    remark = " " + tr("(may be none)") if sediment.net.may_be_none else ""
    rate = None if sediment.rate is None else volume_figure(sediment.rate)
    lost = None if sediment.lost_share is None else share_figure(sediment.lost_share)
    facts: dict[str, Figure | str | None] = {
        tr("Surveys"): reservoir.compared_years or None,
        tr("Deposit"): Figure(volume_text(sediment.deposit, margin), sediment.deposit, "m³"),
        tr("Scour"): Figure(volume_text(sediment.scour, margin), sediment.scour, "m³"),
        tr("Net deposit"): volume_figure(sediment.net, remark),
        **_by_coverage(sediment),
        tr("Counted below"): metres_figure(sediment.level),
        tr("Years between"): Figure(short_number(years, 1), years, tr("years")) if years else None,
        tr("Net deposit a year"): rate,
        tr("Capacity lost"): lost and replace(lost, text=lost.text + remark),
        tr("Dead storage is full in"): dead_storage_years(sediment),
        tr("Area with detectable change"): share_figure(_detected(reservoir), 0),
        **_alignment_facts(sediment.alignment),
    }
    return facts_table(tr("Sedimentation"), facts)


def _decimals(margins: Iterable[float | None]) -> int:
    """Return the decimals of a column: those that its narrowest interval supports."""
    known = [margin for margin in margins if margin and math.isfinite(margin)]
    return min(supported_decimals(min(known)), 0) if known else 0


def _ends(volumes: Iterable[Volume]) -> np.ndarray:
    return np.array([each.interval or (np.nan, np.nan) for each in volumes])


def _interval_columns(volumes: Iterable[Volume], decimals: int) -> list[Column]:
    """Return the two ends of each volume's 95% interval."""
    least, most = _ends(volumes).T
    return [Column(tr("At least (m³)"), least, decimals), Column(tr("At most (m³)"), most, decimals)]


def _between(budget: Budget, levels: np.ndarray, decimals: int) -> list[Column]:
    deposit, scour = budget.between(levels)
    return [
        Column(tr("Deposit (m³)"), deposit, decimals),
        Column(tr("Scour (m³)"), scour, decimals),
        Column(tr("Net (m³)"), deposit - scour, decimals),
    ]


def zone_table(reservoir: Reservoir) -> Table:
    """Return the deposit, the scour and the net of a comparison in each storage zone."""
    budget = budget_of(reservoir)
    low = compared_low_water(reservoir)
    high = counted_level(reservoir)
    zones = {tr("Gross storage"): high}
    if low is not None:
        zones = {tr("Dead storage"): min(low, high), tr("Effective storage"): high}
    if budget.top > high + 0.01:
        zones[tr("Above {level} m, not counted", level=number(high, 2))] = budget.top
    levels = np.array([BOTTOM, *zones.values()])
    nets = [budget.net(*pair) for pair in itertools.pairwise(levels)]
    decimals = _decimals(budget.margin(*pair) for pair in itertools.pairwise(levels))
    columns = [*_between(budget, levels, decimals), *_interval_columns(nets, decimals)]
    return Table(tr("Sediment by storage zone"), [Column(tr("Zone"), list(zones)), *columns])


def elevation_results(reservoir: Reservoir) -> tuple[Table, Chart]:
    """Return the deposit and the scour of a comparison by bands of elevation, as a table and a plot."""
    budget = budget_of(reservoir)
    high = counted_level(reservoir)
    lowest = min(budget.earlier.lowest, budget.later.lowest, high - 0.1)
    step = round_up((high - lowest) / 25)
    levels = np.minimum(multiples(lowest - 0.999 * step, high + 0.999 * step, step), high)
    columns = _between(budget, levels, min(_decimals([budget.margin(BOTTOM, high)]) + 1, 0))
    series = [
        Series(name, levels[:-1] + step / 2, sign * column.values / 1e3, "bars", colour)
        for name, sign, column, colour in zip((tr("Deposit"), tr("Scour")), (1, -1), columns, ("#c8701a", "#7560ab"))
    ]
    bounds = [Column(tr("From (m)"), levels[:-1], 2), Column(tr("To (m)"), levels[1:], 2)]
    table = Table(tr("Sediment by elevation"), [*bounds, *columns])
    return table, Chart(table.title, tr("Elevation (m)"), tr("Volume (thousand m³)"), series)


def _rate_decimals(reservoir: Reservoir, of_capacity: int) -> int:
    """Return the decimals of a yearly loss: those of the measured one, so that it reads the same in every table."""
    sediment = sediment_of(reservoir) if reservoir.compared else None
    if sediment and sediment.rate and sediment.rate.margin:
        return _decimals([sediment.rate.margin])
    return min(of_capacity + 1, 0)


def _capacities_by_year(scope: Scope, level: float) -> dict[float, tuple[str, Volume]]:
    """Return the source and the capacity below a level for each time that has one. A survey counts before a table."""
    reservoir = scope.reservoir
    rows = {}
    if reservoir.design.opened and reservoir.design.gross:
        rows[reservoir.design.opened + 0.5] = tr("Design"), Volume(reservoir.design.gross)
    for table in reservoir.capacity_tables:
        if table.level[0] <= level <= table.level[-1]:
            rows[table.year + 0.5] = tr("Earlier table"), Volume(float(np.interp(level, table.level, table.volume)))
    for survey, curve in curves_of(reservoir).items():
        if survey.when:
            rows[survey.when] = tr("Survey"), curve.below(level)
    return rows


def history(scope: Scope) -> tuple[Table, Chart] | None:
    """Return the gross capacity by year, from the design, earlier tables and mapped surveys; None with under two."""
    reservoir = scope.reservoir
    level = counted_level(reservoir) if reservoir.compared else scope.levels.full
    rows = _capacities_by_year(scope, level)
    if len(rows) < 2:
        return None
    when = np.array(sorted(rows))
    sources, capacities = zip(*(rows[year] for year in when))
    volumes = np.array([each.value for each in capacities])
    margins = [each.margin for each in capacities]
    decimals = _decimals(margins)
    yearly_loss = np.r_[np.nan, -np.diff(volumes) / np.diff(when)]
    columns = [
        Column(tr("Year"), when.astype(int)),
        Column(tr("Source"), sources),
        Column(tr("Capacity (m³)"), volumes, decimals),
        Column(tr("Lost (%)"), 100 * (1 - volumes / (volumes[0] or np.nan)), 1),
        Column(tr("Loss a year (m³)"), yearly_loss, _rate_decimals(reservoir, decimals)),
        *_interval_columns(capacities, decimals),
    ]
    series = [Series("", when - 0.5, volumes / 1e6, "marked")]
    if any(margins):
        ends = np.column_stack([_ends(capacities), np.full(len(when), np.nan)])
        series.append(Series(tr("95% interval"), np.repeat(when - 0.5, 3), ends.ravel() / 1e6, "dashed", GREY))
    title = tr("Capacity at {level} m by year", level=number(level, 2))
    return Table(title, columns), Chart(title, tr("Year"), tr("Capacity (million m³)"), series, x_is_year=True)


def sediment_results(scope: Scope) -> tuple[list[Table], list[Chart], list[str]]:
    """Return all that can be said of the sediment, as tables, plots and sentences, for the window and the report."""
    reservoir = scope.reservoir
    findings = comparison_findings(scope)
    tables = []
    charts = []
    notes = []
    if reservoir.comparison and reservoir.compared:
        sediment = sediment_of(reservoir)
        by_elevation, chart = elevation_results(reservoir)
        tables += [summary_table(reservoir, sediment), zone_table(reservoir), by_elevation]
        charts.append(chart)
        notes += comparability_notes(findings)
        if sediment.unsounded_share < LEAST_SHARE and sediment.net.less != sediment.net.more:
            notes.append(tr("The interval is lopsided, since silt may lie in small patches that no line came near."))
        notes.append(str(reservoir.comparison.method))
        notes.append(tr("Where the map is hatched, the change is within its error; it still counts in the totals."))
        if sediment.low_water is not None:
            notes.append(life_definition())
    if past := history(scope):
        tables.append(past[0])
        charts.append(past[1])
    return [replace(table, findings=findings) for table in tables], charts, notes
