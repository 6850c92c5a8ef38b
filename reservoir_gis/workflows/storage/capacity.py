"""How much water a reservoir holds: the one result that the window, the commands, the API and the report format."""

from dataclasses import dataclass

from reservoir_gis.formats.rasters.beds import ReadBed
from reservoir_gis.model.levels import SurveyLevels
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.volume import Volume
from reservoir_gis.support.declaring import Topic
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.storage.curve import CapacityCurve, curve_of
from reservoir_gis.workflows.terrain.findings import rise_findings

WALL_ABOVE = 0.5  # metres above the highest cell, at which the edge of a foreign grid starts to matter


@dataclass(frozen=True, eq=False)
class Capacity:
    """The water at one `level` and in each storage zone, with the 95% intervals and what a reader must know of them.

    A zone is None if a level that bounds it is not stated. With no high water, the gross storage reaches up to the
    survey's own level.
    """

    level: float
    area: float
    volume: Volume
    gross: Volume
    dead: Volume | None
    effective: Volume | None
    flood: Volume | None
    at_flood_level: Volume | None
    levels: SurveyLevels
    curve: CapacityCurve
    findings: tuple[Finding, ...]

    @property
    def mean_depth(self) -> float:
        return self.volume.value / self.area if self.area else 0.0

    @property
    def greatest_depth(self) -> float:
        return max(self.level - self.curve.storage.lowest, 0.0)


def capacity_of(scope: Scope, level: float | None = None, progress: Progress = SILENT) -> Capacity:
    """Return the capacity of a survey's map as it stands, at a level or else at the survey's own."""
    if level is None:
        level = scope.levels.default
    curve = curve_of(scope.reservoir, scope.survey, progress)
    return _capacity(curve, level, scope.levels, map_findings(scope, level))


def capacity_of_grid(bed: ReadBed, level: float | None = None) -> Capacity:
    """Return the capacity of a grid file, at a level or else at the one that the file states."""
    if level is None:
        level = bed.level
    if level is None:
        raise ReservoirError(tr("Give the water level (--level)."))
    curve = CapacityCurve(bed.storage, bed.error_of_mean, bed.leeway)
    return _capacity(curve, level, SurveyLevels(stated=level, default=level), _grid_findings(bed, level))


def _capacity(curve: CapacityCurve, level: float, levels: SurveyLevels, findings: tuple[Finding, ...]) -> Capacity:
    low = levels.low_water
    flood = levels.flood_level
    return Capacity(
        level=level,
        area=curve.area(level),
        volume=curve.below(level),
        gross=curve.below(levels.full),
        dead=None if low is None else curve.below(low),
        effective=None if low is None else curve.between(low, levels.full),
        flood=None if flood is None else curve.between(levels.full, flood),
        at_flood_level=None if flood is None else curve.below(flood),
        levels=levels,
        curve=curve,
        findings=findings,
    )


def _grid_findings(bed: ReadBed, level: float) -> tuple[Finding, ...]:
    """Return the findings that a grid file brings, with those of this level in place of those of its own."""
    restated = {Topic.VERTICAL_BANKS}
    if bed.rise:  # where its cells are simply added up, any land among them keeps the doubts that it was written with
        restated.add(Topic.FLOODED_LAND)
    if level != bed.level:
        restated.add(Topic.DEFAULT_LEVEL)
    findings = [each for each in bed.findings if each.topic not in restated]

    known_top = bed.storage.highest if bed.level is None else max(bed.storage.highest, bed.level)
    if bed.shore_level is not None:
        findings += rise_findings(level, bed.rise.shore if bed.rise else bed.shore_level, bed.rise)
    elif level > known_top + WALL_ABOVE:
        findings.append(finding("grid-edge-as-wall"))
    return tuple(findings)
