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
from reservoir_gis.model.checks import CheckPoints, Checks, MapStandard
from reservoir_gis.model.features import Features
from reservoir_gis.model.grid import Box, bounds_of, sample
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, Finding, finding, phrase
from reservoir_gis.support.text import listing, number, tr
from reservoir_gis.workflows.accuracy.statement import prescribed_statement
from reservoir_gis.workflows.core.currency import fits_its_inputs
from reservoir_gis.workflows.core.lines import groups_of
from reservoir_gis.workflows.importing.coordinates import frame_of

CHECK_LINE_EVERY = 5


def as_checks(soundings: Soundings) -> CheckPoints:
    """Return soundings as check points, numbered from 1."""
    return CheckPoints(
        np.arange(1, len(soundings) + 1).astype(str).astype(object), np.column_stack([soundings.xy, soundings.z])
    )


def with_check_file(scope: Scope, path: Path, options: ImportOptions = ImportOptions()) -> tuple[Scope, list[Finding]]:
    """Return the scope with a file's check points, and the problems of reading it.

    The file has map and field coordinates side by side; or else independent soundings, to test against the bed.
    """
    tables = open_tables(path, options.layer)
    table = choose_sheet(tables, options.sheet, lambda each: sum(map(bool, paired_columns(each))))
    if any(paired_columns(table)) and not options.columns:
        checks, account = read_check_points(table, options)
    else:
        read = read_soundings(table, options, frame_of(scope.reservoir))
        read = with_default_water_level(read, scope.survey.water_level)
        checks = as_checks(read.soundings)
        account = read.account
    return scope.with_survey(checks=Checks(checks)), account.problems()


def with_check_lines(scope: Scope, selected: np.ndarray) -> Scope:
    """Set aside the lines that hold the selected soundings; with none selected, every fifth line."""
    line, kind = groups_of(scope.survey.soundings)
    aside = np.isin(line, line[selected]) if len(selected) else line % CHECK_LINE_EVERY == min(2, line.max())
    if aside.all() or kind == "blocks":
        raise ReservoirError(tr("This needs survey lines, and some must be left for the map."))
    return scope.with_survey(checks=Checks(set_aside=np.flatnonzero(aside)))


def has_checks(scope: Scope) -> bool:
    """Return whether the survey has check points, or lines set aside as such."""
    return scope.survey.checks.points is not None or len(scope.survey.checks.set_aside) > 0


@dataclass(frozen=True, eq=False)
class Tested:
    """A map's test under a standard.

    `errors` (n, 3) are map minus field. Pairs are (horizontal, vertical), with None for untested or unmet.
    """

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
    def has_classes(self) -> bool:
        """Whether this kind of map has several classes, and not just one limit."""
        return len(self.limits.horizontal.limits) > 1

    @property
    def statement(self) -> str:
        return prescribed_statement(self.figures, self.classes, self.has_classes)

    def times(self, horizontal: float, vertical: float) -> tuple[float | None, float | None]:
        """Return the two RMSEs, each times its factor."""
        across, up = self.rmse
        return across and horizontal * across, up and vertical * up


def _against_the_bed(scope: Scope, checks: CheckPoints) -> np.ndarray:
    """Return the map's coordinates (n, 3) of check soundings. Only the level of those on the map is not NaN."""
    bed = scope.survey.bed
    if bed is None or not fits_its_inputs(scope.reservoir, scope.survey):
        raise ReservoirError(tr("Soundings are tested against the bed. Make an up-to-date map first (--bed)."))
    xy = checks.field[:, :2]
    used = scope.survey.used.xy
    if len(used) and np.isin(xy[:, 0] + 1j * xy[:, 1], used[:, 0] + 1j * used[:, 1]).mean() > 0.5:
        raise ReservoirError(tr("These soundings were used to make the map, so they cannot test it."))
    mapped = np.full((len(checks), 3), np.nan)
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


def _outline_of(scope: Scope) -> shapely.MultiPolygon | None:
    bed = scope.survey.bed
    return scope.reservoir.shape_of(scope.survey) or (bed.outline if bed else None)


def _tested_area(outline: shapely.MultiPolygon | None, xy: np.ndarray) -> tuple[Box | None, float]:
    """Return the box that check points must spread over, if they have positions, and the area that sets their count."""
    placed = np.isfinite(xy).all()
    if outline:
        return (outline.bounds if placed else None), outline.area
    if not placed:
        return None, 0
    box = bounds_of(xy)
    return box, (box[2] - box[0]) * (box[3] - box[1])


def assess(scope: Scope, standard: MapStandard) -> Tested:
    """Return the test of a survey's map against its check points, or else against the lines that were set aside."""
    survey = scope.survey
    checks = survey.checks.points
    if not checks:
        checks = as_checks(survey.soundings.take(np.setdiff1d(survey.checks.set_aside, survey.cleaning.excluded)))
    editions = read_limits(standard.limits)
    if standard.kind not in editions:
        raise ReservoirError(tr("The kind of map must be one of: {choices}.", choices=listing(editions)))
    limits = editions[standard.kind]

    mapped = _against_the_bed(scope, checks) if checks.mapped is None else checks.mapped
    errors = mapped - checks.field
    rmse = root_mean_square(np.hypot(errors[:, 0], errors[:, 1])), root_mean_square(errors[:, 2])
    if rmse == (None, None):
        raise ReservoirError(tr("No check point lies on the map."))
    figures = rmse[0] and limits.horizontal.factor * rmse[0], rmse[1] and limits.vertical.factor * rmse[1]
    interval = standard.interval or limits.interval(standard.scale)
    classes = (
        class_met(figures[0], limits.horizontal_limits(standard.scale)),
        class_met(figures[1], limits.vertical_limits(standard.scale, interval)),
    )
    depths = (np.nan if scope.levels.stated is None else scope.levels.stated) - checks.field[:, 2]
    tvu = standards.within_tvu(errors[:, 2], np.where(depths > 0, depths, np.nan))

    counted = np.isfinite(errors).any(axis=1)
    xy = checks.field[counted, :2]
    outline = _outline_of(scope)
    elsewhere = bool(
        outline and np.isfinite(xy).all() and outline.distance(shapely.multipoints(xy)) > outline.area**0.5
    )
    box, area = _tested_area(None if elsewhere else outline, xy)
    problems = _count_problems(errors, area)
    spread = None
    if box:
        spread = spread_of(xy, box)
        problems += _spread_problems(spread, box)
    short = bool(problems)
    if not counted.all():
        problems.append(finding("checks-off-map", count=(~counted).sum()))
    if elsewhere:
        problems.insert(0, finding("checks-elsewhere"))
    return Tested(
        checks=CheckPoints(checks.names[counted], checks.field[counted], (checks.field + errors)[counted]),
        errors=errors[counted],
        limits=limits,
        scale=standard.scale,
        interval=interval,
        rmse=rmse,
        figures=figures,
        classes=classes,
        tvu=tvu,
        box=box,
        spread=spread,
        problems=problems,
        short=short,
        elsewhere=elsewhere,
    )


def accuracy_statement(scope: Scope, standard: MapStandard) -> str:
    """Return the statement of accuracy, with its edition and scale; blank if the map as it stands is untested."""
    try:
        tested = assess(scope, standard) if has_checks(scope) else None
    except ReservoirError:
        return ""
    if tested is None or tested.elsewhere:
        return ""
    text = f"{tested.statement} ({tested.limits.edition}, {tested.limits.kind} 1:{number(tested.scale)})"
    return f"{text} {tr('The check points fall short of the standard in number or spread.')}" if tested.short else text


def proposed_points(scope: Scope) -> tuple[Features, list[Finding]]:
    """Return check points that satisfy the standard's rules as far as the area allows, and what they lack."""
    outline = _outline_of(scope)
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
    problems += _spread_problems(spread_of(xy, outline.bounds), outline.bounds)
    return Features("points", xy, {"name": names}, scope.reservoir.crs), problems
