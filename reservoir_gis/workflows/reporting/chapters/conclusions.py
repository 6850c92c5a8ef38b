"""The conclusions in plain sentences, and every doubt that is still open."""

import math
from collections.abc import Iterator

import numpy as np

from reservoir_gis.model.table import Figure, findings_table
from reservoir_gis.support.declaring import Topic
from reservoir_gis.support.findings import finding, on_topic
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import (
    length_text,
    number,
    short_number,
    tr,
    volume_text,
    without_options,
)
from reservoir_gis.workflows.accuracy.map_test import accuracy_statement
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.reporting.chapters.survey import held_out_errors
from reservoir_gis.workflows.reporting.chapters.volumes import planning_year
from reservoir_gis.workflows.reporting.document import Block, Heading, Point
from reservoir_gis.workflows.reporting.study import Study, report_findings
from reservoir_gis.workflows.sediment.budget import budget_of, sediment_of
from reservoir_gis.workflows.sediment.comparing import comparison_findings
from reservoir_gis.workflows.sediment.forecast_views import intake_year_figure
from reservoir_gis.workflows.sediment.levels import sediment_map
from reservoir_gis.workflows.sediment.results import comparability_notes, dead_storage_years
from reservoir_gis.workflows.storage.curve import BOTTOM


def _capacity(study: Study) -> Iterator[str]:
    survey = study.scope.survey
    capacity = study.capacity
    levels = capacity.levels
    values = {"volume": capacity.gross, "level": number(levels.full, 2)}
    if survey.when:
        yield tr("These figures are from the survey of {year}.", year=survey.label)
    if levels.high_water is not None:
        yield tr("At high water, {level} m, the reservoir holds {volume}.", **values)
    else:
        if levels.stated is None:
            yield tr("Up to the highest sounding, {level} m, the reservoir holds {volume}.", **values)
        elif survey.level_assumed and levels.full == 0:
            yield tr("Up to the water surface of the survey, the reservoir holds {volume}.", volume=capacity.gross)
        else:
            yield tr("At a water level of {level} m, the reservoir holds {volume}.", **values)
        yield tr("High water is not stated, so this may not be its full capacity.")
    if levels.low_water is not None:
        yield tr(
            "Of this, {effective} is effective storage, and {dead} is dead storage below low water, {level} m.",
            effective=capacity.effective,
            dead=capacity.dead,
            level=number(levels.low_water, 2),
        )


def _difference(study: Study, before: float, year: int | None) -> str:
    """Return a sentence on the change from a capacity that is taken as exact to the survey's."""
    survey = study.scope.survey
    loss = study.capacity.gross.times(-1).plus(before)
    if loss.may_be_none or not loss.value:
        return tr("The difference is within the survey's error, so this comparison alone shows no loss.")
    if loss.value < 0:
        more = loss.times(-1)
        return tr("The survey finds {volume} more, so the two may differ in level, extent or method.", volume=more)
    if not (year and survey.when and survey.when - year >= 1):
        return tr("The loss is {volume}.", volume=loss)
    rate = loss.times(1 / (survey.when - (year + 0.5)))
    return tr("The loss since {year} is {volume}, or {rate} a year.", year=str(year), volume=loss, rate=rate)


def _against_design(study: Study) -> Iterator[str]:
    reservoir = study.scope.reservoir
    if not (design := reservoir.design.gross):
        yield tr("The design capacity is not stated, so the loss since the reservoir opened is not known.")
        return
    if study.capacity.levels.high_water is None:
        yield tr("Without high water, the survey cannot be set against the design capacity.")
        return
    now = study.capacity.gross.value
    margin = study.capacity.gross.margin
    values = {"share": number(100 * now / design), "volume": volume_text(design, margin)}
    yield tr("The capacity is {share}% of the design capacity of {volume}.", **values)
    yield _difference(study, design, reservoir.design.opened)
    yield tr("Any error in the design figure is part of this difference.")


def _against_tables(study: Study) -> Iterator[str]:
    """Yield sentences on the first table, and on the last one too if no earlier survey says more."""
    reservoir = study.scope.reservoir
    survey = study.scope.survey
    level = study.capacity.levels.full
    ordered = sorted(reservoir.capacity_tables, key=lambda table: table.year)
    tables = [t for t in ordered if t.year < (survey.year or math.inf) and t.level[0] <= level <= t.level[-1]]
    for table in dict.fromkeys(tables[:1] + ([] if reservoir.compared else tables[-1:])):
        volume = float(np.interp(level, table.level, table.volume))
        listed = volume_text(volume, study.capacity.gross.margin)
        yield tr("The table of {year} gives {volume} at the same level.", year=table.year, volume=listed)
        yield _difference(study, volume, table.year)
    if tables:
        yield tr("A table may have been made by another method or on another datum. That would count as silt here.")
    volumes = [np.interp(level, table.level, table.volume) for table in tables]
    if rose := [later.year for later, gain in zip(tables[1:], np.diff(volumes)) if gain > 0]:
        yield str(finding("capacity-rose", years=[*map(str, rose)]))
        yield tr("So the tables give no reliable rate of silting.")


def _against_survey(study: Study) -> Iterator[str]:
    reservoir = study.scope.reservoir
    if not reservoir.compared:
        if len(reservoir.sounded_surveys) > 1:
            yield tr("The surveys cannot be compared, so the silt could not be measured or mapped.")
        else:
            yield tr("There is no second survey, so the silt could not be measured or mapped.")
        return
    sediment = sediment_of(reservoir)
    values = {
        "first": reservoir.compared[0].label,
        "last": reservoir.compared[1].label,
        "volume": sediment.net.times(math.copysign(1, sediment.net.value)),
        "level": number(sediment.level, 2),
    }
    if sediment.net.may_be_none:
        yield tr("From {first} to {last}, no loss can be shown: the change is smaller than its own error.", **values)
        yield tr(
            "The best estimate of the net deposit below {level} m is {volume}.",
            level=values["level"],
            volume=sediment.net,
        )
    elif sediment.net.value < 0:
        yield tr("From {first} to {last}, the storage below {level} m grew by {volume}.", **values)
        yield tr("Scour, dredging or another datum may be the cause.")
    else:
        yield tr("From {first} to {last}, silt took {volume} of the storage below {level} m.", **values)
        if sediment.lost_share is not None:
            yield tr("That is {share}% of the earlier capacity.", share=number(100 * sediment.lost_share, 1))
    if sediment.rate is not None:
        yield tr("The net deposit a year is {rate}.", rate=sediment.rate)
    yield from comparability_notes(comparison_findings(study.scope))


def _weighted_median(values: np.ndarray, weights: np.ndarray) -> float:
    """Return the value with half of the weight below it."""
    order = np.argsort(values)
    return float(values[order][np.searchsorted(np.cumsum(weights[order]), weights.sum() / 2)])


def _where(study: Study) -> Iterator[str]:
    reservoir = study.scope.reservoir
    if not reservoir.compared or (mapped := sediment_map(reservoir)) is None:
        return
    sediment = sediment_of(reservoir)
    if sediment.net.value <= 0 or sediment.net.may_be_none:
        return
    if sediment.low_water is not None:
        dead = budget_of(reservoir).net(BOTTOM, min(sediment.low_water, sediment.level)).value / sediment.net.value
        if 0 <= dead <= 1:
            shares = {"dead": round(100 * dead), "effective": 100 - round(100 * dead)}
            yield tr("About {dead}% of the loss is in the dead storage, and {effective}% in the effective.", **shares)
    cells = np.argwhere(np.isfinite(mapped.change))
    thickness = mapped.change[tuple(cells.T)]
    bed = mapped.later_bed[tuple(cells.T)]
    away = mapped.grid.cell * np.hypot(*(cells - cells[bed.argmin()]).T)
    reach = _weighted_median(away, np.maximum(thickness, 0))
    yield tr(
        "Half of the deposit lies within {distance} of the deepest point, on {share}% of the area.",
        distance=length_text(float(f"{reach:.2g}")),
        share=round(100 * np.mean(away <= reach)),
    )
    yield tr(
        "Under the water, the bed rose by {mean} m on average, and by more than {thick} m on a tenth of the area.",
        mean=number(thickness.mean(), 1 if thickness.mean() >= 0.5 else 2),
        thick=number(np.percentile(thickness, 90), 1 if thickness.mean() >= 0.5 else 2),
    )


def _intake_year(study: Study) -> Iterator[str]:
    forecast = study.forecast
    if isinstance(forecast, str):
        yield from (tr("No forecast was made."), forecast)
        return
    year = intake_year_figure(forecast)
    if forecast.intake is None:
        yield tr("Neither the intake's level nor low water is stated, so it is not known when silt will reach it.")
    elif isinstance(year, str):
        yield from (without_options(each.text) for each in on_topic(forecast.findings, Topic.INTAKE))
    else:
        yield tr(
            "If silt keeps arriving as before, the year when the bed at the dam reaches the intake at {level} m is "
            "estimated as {year}.",
            level=number(forecast.intake, 2),
            year=year.text,
        )
        yield from (each.text for each in on_topic(forecast.findings, Topic.INTAKE_YEAR))


def _intake(study: Study) -> Iterator[str]:
    """Yield the year to plan for, then the two estimates, and then why they differ."""
    reservoir = study.scope.reservoir
    advice = list(planning_year(study))
    years = dead_storage_years(sediment_of(reservoir)) if reservoir.compared else None
    yield from advice[:-1]
    if isinstance(years, Figure):
        yield tr(
            "If the dead storage keeps shrinking as was measured, it is full {years} after the later survey.",
            years=years.text,
        )
    yield from _intake_year(study)
    yield from advice[-1:]
    if isinstance(years, Figure):
        yield tr("A full dead storage is not the end of the reservoir: it still holds water above low water.")


def _certainty(study: Study) -> Iterator[str]:
    if study.capacity.gross.margin is not None:
        yield tr(
            "A figure after ±, or a range in brackets, gives the 95% interval. It allows for water that was not "
            "sounded, but for no other doubt below."
        )
    elif study.scope.survey.is_bed:
        yield tr("The soundings are too few to give the capacity an interval.")
    if study.evaluation and (errors := held_out_errors(study)):
        yield errors
    if isinstance(study.tested, str):
        yield tr("The map was not tested against independent check points.")
    else:
        yield tr(
            "Independent check points gave this statement: {text}",
            text=accuracy_statement(study.scope, study.project.standard),
        )
    yield from (each.text for each in on_topic(study.capacity.findings, Topic.SIMULATION))


def _values(study: Study) -> Iterator[str]:
    z = required_bed(study.scope.survey).surface.z
    low = short_number(float(np.nanmin(z)), 2)
    high = short_number(float(np.nanmax(z)), 2)
    yield tr("{name} runs from {low} to {high} on the map.", name=study.scope.survey.quantity, low=low, high=high)


def conclusions(study: Study, _: Progress) -> Iterator[Block]:
    """Yield a paragraph on each subject that there is something to say of, and then the open doubts."""
    subjects = {
        tr("Capacity"): _capacity,
        tr("Against the design"): _against_design,
        tr("Against earlier tables"): _against_tables,
        tr("Between the surveys"): _against_survey,
        tr("Where the silt lies"): _where,
        tr("The intake"): _intake,
    }
    if not study.scope.survey.is_bed:
        subjects = {tr("Map"): _values}
    for subject, sentences in (subjects | {tr("How sure this is"): _certainty}).items():
        if text := " ".join(sentences(study)):
            yield Point(subject, text)
    yield Heading(tr("Open doubts and assumptions"))
    if doubts := findings_table(report_findings(study.scope, study.project.standard)):
        yield tr("A doubt means that a result may be wrong. An assumption was made for lack of information.")
        yield doubts
    else:
        yield tr("The program's checks left none open.")
