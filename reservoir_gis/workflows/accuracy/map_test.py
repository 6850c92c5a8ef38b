"""Testing a map against independent check points."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.compute.accuracy import standards
from reservoir_gis.compute.accuracy.check_design import (
    Spread,
    least_spacing,
    propose_points,
    required_counts,
    spread_of,
)
from reservoir_gis.compute.accuracy.standards import Limits, class_met, read_limits, root_mean_square
from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.formats.books.check_points import paired_columns, read_check_points
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.readers import open_tables
from reservoir_gis.formats.soundings.reading import read_soundings, with_default_water_level
from reservoir_gis.formats.tables.sheets import choose_sheet
from reservoir_gis.model.checks import CheckPoints
from reservoir_gis.model.features import Features
from reservoir_gis.model.grid import Box, bounds_of, sample
from reservoir_gis.model.project import Project
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import NO_IDS
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, Finding, finding, phrase
from reservoir_gis.support.text import listing, number, tr
from reservoir_gis.workflows.accuracy.statement import prescribed_statement
from reservoir_gis.workflows.geostatistics.evaluating import groups_of
from reservoir_gis.workflows.importing.coordinates import frame_of
from reservoir_gis.workflows.mapping.fitting import inputs_of
from reservoir_gis.workflows.mapping.maps import inputs_digest

CHECK_LINE_EVERY = 5


def as_checks(soundings: Soundings) -> CheckPoints:
    return CheckPoints(
        np.arange(1, len(soundings) + 1).astype(str).astype(object), np.column_stack([soundings.xy, soundings.z])
    )


def with_check_file(
    project: Project, path: Path, options: ImportOptions = ImportOptions()
) -> tuple[Project, list[Finding]]:
    """Map and field coordinates side by side; or else independent soundings, to test against the bed."""
    table = choose_sheet(
        open_tables(path, options.layer), options.sheet, lambda each: sum(map(bool, paired_columns(each)))
    )
    if any(paired_columns(table)) and not options.columns:
        checks, account = read_check_points(table, options)
    else:
        read = with_default_water_level(
            read_soundings(table, options, frame_of(project.reservoir)), project.survey.water_level
        )
        checks, account = as_checks(read.soundings), read.account
    return project.with_survey(checks=checks, set_aside=NO_IDS), account.problems()


def with_check_lines(project: Project, selected: np.ndarray) -> Project:
    """Set aside the lines that hold the selected soundings; with none selected, every fifth line."""
    line, kind = groups_of(project.survey.soundings)
    aside = np.isin(line, line[selected]) if len(selected) else line % CHECK_LINE_EVERY == min(2, line.max())
    if aside.all() or kind == "blocks":
        raise ReservoirError(tr("This needs survey lines, and some must be left for the map."))
    return project.with_survey(checks=None, set_aside=np.flatnonzero(aside))


def has_checks(project: Project) -> bool:
    return project.survey.checks is not None or len(project.survey.set_aside) > 0


@dataclass(frozen=True, eq=False)
class Tested:
    """`errors` (n, 3) are map minus field. Pairs are (horizontal, vertical), with None for untested or unmet."""

    checks: CheckPoints
    errors: np.ndarray
    limits: Limits
    scale: int
    interval: float
    rmse: tuple[float | None, float | None]
    figures: tuple[float | None, float | None]
    classes: tuple[int | None, int | None]
    tvu: dict[str, float]
    box: Box | None
    spread: Spread | None
    problems: list[Finding]
    short: bool  # in number or spread
    elsewhere: bool  # the points lie far from the reservoir, so they test some other map

    @property
    def statement(self) -> str:
        return prescribed_statement(self.figures, self.classes, len(self.limits.horizontal.limits) > 1)

    def times(self, horizontal: float, vertical: float) -> tuple[float | None, float | None]:
        across, up = self.rmse
        return across and horizontal * across, up and vertical * up


def _against_the_bed(project: Project, checks: CheckPoints) -> np.ndarray:
    survey, bed = project.survey, project.survey.bed
    if bed is None or bed.inputs != inputs_digest(inputs_of(project.reservoir)):
        raise ReservoirError(tr("Soundings are tested against the bed. Make an up-to-date map first (--bed)."))
    xy, mapped = checks.field[:, :2], np.full((len(checks), 3), np.nan)
    if (
        len(survey.used)
        and np.isin(xy[:, 0] + 1j * xy[:, 1], survey.used.xy[:, 0] + 1j * survey.used.xy[:, 1]).mean() > 0.5
    ):
        raise ReservoirError(tr("These soundings were used to make the map, so they cannot test it."))
    mapped[:, 2] = np.where(inside(bed.outline, xy), sample(bed.surface.grid, bed.surface.z, xy), np.nan)
    return mapped


def _count_problems(errors: np.ndarray, area: float) -> list[Finding]:
    horizontal, open_ground, vegetated = required_counts(area)
    counts = np.isfinite(errors[:, 0] + errors[:, 1]).sum(), np.isfinite(errors[:, 2]).sum()
    short = (
        finding("few-horizontal-checks", needed=horizontal, count=counts[0]),
        finding("few-vertical-checks", needed=open_ground + vegetated, count=counts[1]),
    )
    problems = [each for each in short if 0 < each["count"] < each["needed"]]
    if vegetated and counts[1]:
        problems.append(finding("checks-under-vegetation", count=vegetated))
    return problems


def _spread_problems(spread: Spread, box: Box) -> list[Finding]:
    names = phrase("north-west"), phrase("north-east"), phrase("south-west"), phrase("south-east")
    problems = [finding("quadrant-short", quadrant=names[q], share=round(100 * spread.shares[q])) for q in spread.short]
    if crowded := int(spread.crowded.sum()):
        problems.append(finding("checks-crowded", count=crowded, distance=Amount(round(least_spacing(box)), "length")))
    return problems


def assess(project: Project) -> Tested:
    survey, standard = project.survey, project.standard
    checks = survey.checks or as_checks(survey.soundings.take(np.setdiff1d(survey.set_aside, survey.excluded)))
    editions = read_limits(standard.limits)
    if standard.kind not in editions:
        raise ReservoirError(tr("The kind of map must be one of: {choices}.", choices=listing(editions)))
    limits, errors = (
        editions[standard.kind],
        (_against_the_bed(project, checks) if checks.mapped is None else checks.mapped) - checks.field,
    )
    rmse = root_mean_square(np.hypot(errors[:, 0], errors[:, 1])), root_mean_square(errors[:, 2])
    if rmse == (None, None):
        raise ReservoirError(tr("No check point lies on the map."))
    figures = rmse[0] and limits.horizontal.factor * rmse[0], rmse[1] and limits.vertical.factor * rmse[1]
    interval = standard.interval or limits.interval(standard.scale)
    classes = (
        class_met(figures[0], limits.horizontal_limits(standard.scale)),
        class_met(figures[1], limits.vertical_limits(standard.scale, interval)),
    )
    depths = (np.nan if survey.stated_level is None else survey.stated_level) - checks.field[:, 2]
    tvu = standards.within_tvu(errors[:, 2], np.where(depths > 0, depths, np.nan))
    counted = np.isfinite(errors).any(axis=1)
    xy, outline = checks.field[counted, :2], project.reservoir.boundary or (survey.bed.outline if survey.bed else None)
    elsewhere = bool(
        outline and np.isfinite(xy).all() and outline.distance(shapely.multipoints(xy)) > outline.area**0.5
    )
    outline = None if elsewhere else outline
    box = (outline.bounds if outline else bounds_of(xy)) if np.isfinite(xy).all() else None
    problems = _count_problems(errors, outline.area if outline else (box[2] - box[0]) * (box[3] - box[1]) if box else 0)
    spread = spread_of(xy, box) if box else None
    problems += _spread_problems(spread, box) if spread and box else []
    short = bool(problems)
    if not counted.all():
        problems.append(finding("checks-off-map", count=(~counted).sum()))
    if elsewhere:
        problems.insert(0, finding("checks-elsewhere"))
    kept = CheckPoints(checks.names[counted], checks.field[counted], (checks.field + errors)[counted])
    return Tested(
        kept,
        errors[counted],
        limits,
        standard.scale,
        interval,
        rmse,
        figures,
        classes,
        tvu,
        box,
        spread,
        problems,
        short,
        elsewhere,
    )


def accuracy_statement(project: Project) -> str:
    """With its edition and scale; blank if the map has not been tested as it stands."""
    try:
        tested = assess(project) if has_checks(project) else None
    except ReservoirError:
        return ""
    if tested is None or tested.elsewhere:
        return ""
    text = f"{tested.statement} ({tested.limits.edition}, {tested.limits.kind} 1:{number(tested.scale)})"
    return f"{text} {tr('The check points fall short of the standard in number or spread.')}" if tested.short else text


def proposed_points(project: Project) -> tuple[Features, list[Finding]]:
    """A set that satisfies the rules as far as the area allows, and what it lacks."""
    outline = project.reservoir.boundary or (project.survey.bed.outline if project.survey.bed else None)
    if outline is None:
        raise ReservoirError(tr("Load a boundary first."))
    needed = max(required_counts(outline.area)[0], sum(required_counts(outline.area)[1:]))
    xy = propose_points(outline, needed)
    problems = []
    if len(xy) < needed:
        problems.append(finding("checks-do-not-fit", count=len(xy), needed=needed))
    if dry := int((~inside(outline, xy)).sum()):
        problems.append(finding("checks-on-land", count=dry))
    names = np.array([f"CP{n + 1:02}" for n in range(len(xy))], object)
    return Features("points", xy, {"name": names}, project.reservoir.crs), problems + _spread_problems(
        spread_of(xy, outline.bounds), outline.bounds
    )
