"""What a plan costs, how well it will give the volume, and what more lines would bring."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from reservoir_gis.compute.planning.chords import as_shapes, line_length, total_length, wet_parts
from reservoir_gis.compute.planning.layout import by_length
from reservoir_gis.formats.crs.systems import crs_title, unit_metres
from reservoir_gis.model.plan import Plan, PlannedLine
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.rounding import round_up
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.volume import Z_95
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.core.accepting import as_accepted
from reservoir_gis.workflows.planning.lines import ends_by_water, in_running_order, plan_of
from reservoir_gis.workflows.planning.site import Site, old_lines, site_of
from reservoir_gis.workflows.storage.curve import SYSTEMATIC

TURN_HOURS = 1 / 60
OUTLOOK_STEPS = (1.0, 2.0, 3.0, 5.0)
OUTLOOK_REACH = 0.45, 4.0  # times the plan's length
FLOOR = Z_95 * SYSTEMATIC  # what is left of the interval, however many lines are run


@dataclass(frozen=True)
class Effort:
    """What a set of lines costs, in metres to run and to travel, and how well it will give the volume.

    `margin` is half the expected 95% interval of the volume, as a share of it.
    """

    count: int
    length: float
    travel: float
    margin: float

    def hours(self, speed: float) -> float:
        """Return the boat hours at a speed in km/h, with the turns."""
        return (self.length + self.travel) / 1000 / speed + self.count * TURN_HOURS


@dataclass(frozen=True, eq=False)
class Figures:
    """A plan with its effort and its findings.

    `outlook` holds plans of other lengths, laid out afresh. `volume` is that of the earlier map.
    """

    plan: Plan
    crs: str | None
    effort: Effort
    crossings: int
    volume: float | None
    outlook: list[Effort]
    findings: tuple[Finding, ...]


def _travel(site: Site, lines: Sequence[PlannedLine]) -> float:
    """Return the metres from each line to the next: straight over open water, and else by an estimated way round."""
    ends = ends_by_water(site, lines)
    hops = [np.array([a.xy[-1], b.xy[0]]) for a, b in pairwise(lines)]
    direct = np.array(list(map(line_length, hops)))
    wet = np.array(list(map(total_length, wet_parts(site.mesh.outline, hops))))
    around = np.maximum(np.linalg.norm(ends[1:, 0] - ends[:-1, 1], axis=1), direct)
    return float(np.where(direct - wet < 1, direct, around).sum())


def _effort(site: Site, lines: Sequence[PlannedLine], sounded: Sequence[PlannedLine] = ()) -> Effort:
    """Return the effort of some lines. Those that are `sounded` already cost nothing, and narrow the interval."""
    xy = [line.xy for line in lines]
    travel = _travel(site, lines)
    wet = wet_parts(site.mesh.outline, xy + [line.xy for line in sounded])
    error = site.design.relative_error([part for parts in wet for part in parts])
    return Effort(len(lines), total_length(xy), travel, Z_95 * math.hypot(error, SYSTEMATIC))


@remember(24)
def _effort_at(site: Site, kept: tuple[PlannedLine, ...], length: float, progress: Progress) -> Effort | None:
    try:
        layout = by_length(site.design, site.channels, length, [line.xy for line in kept], True, progress)
    except ReservoirError:  # too short or too long for this water
        return None
    return _effort(site, in_running_order(site, layout, kept))


def _outlook(site: Site, plan: Plan, planned: Effort, progress: Progress) -> list[Effort]:
    """Return the efforts of shorter and longer plans, until little is left to gain.

    Their lengths are round, so that moving a line does not lay them all out again.
    """
    kept = tuple(line for line in plan.lines if line.kind == "kept")
    length = round_up(OUTLOOK_REACH[0] * planned.length, OUTLOOK_STEPS)
    efforts = []
    while (done := length / planned.length / OUTLOOK_REACH[1]) <= 1:
        if effort := _effort_at(site, kept, length, progress.part(done, done)):
            efforts.append(effort)
            if effort.margin < 1.05 * FLOOR:
                break
        length = round_up(1.01 * length, OUTLOOK_STEPS)
    return efforts


def _crossings(lines: Sequence[PlannedLine]) -> np.ndarray:
    """Return how many others each line crosses."""
    shapes = as_shapes([line.xy for line in lines])
    return np.bincount(shapely.STRtree(shapes).query(shapes, "crosses")[0], minlength=len(lines))


def _doubts(site: Site, lines: Sequence[PlannedLine], sounded: Sequence[PlannedLine]) -> list[Finding]:
    outline = site.mesh.outline
    xy = [line.xy for line in lines]
    wet = map(total_length, wet_parts(outline, xy))
    dry = [line.name for line, length in zip(lines, wet) if line.length - length > 1]
    findings = [finding("plan-on-land", names=listing(dry))] if dry else []
    pools = shapely.get_parts(outline)
    missed = np.delete(
        pools, shapely.STRtree(as_shapes(xy + [line.xy for line in sounded])).query(pools, "intersects")[0]
    )
    if (share := round(100 * shapely.area(missed).sum() / outline.area, 1)) > 0:
        findings.append(finding("plan-misses-pools", share=share))
    if not sounded and _crossings(lines).max() < 2:
        findings.append(finding("plan-unchecked"))
    return findings


def _grounds(reservoir: Reservoir, site: Site, plan: Plan) -> list[Finding]:
    findings = [finding("plan-usual-bed"), finding("plan-hours", speed=plan.speed)]
    findings.append(finding("plan-by-map") if site.guided else finding("plan-by-shore"))
    if reservoir.boundary.shape is None or reservoir.boundary.only_clips:
        findings.append(finding("plan-outline-as-shore"))
    if unit_metres(reservoir.coordinates.input_crs) != 1:
        findings.append(finding("plan-in-metres", crs=crs_title(reservoir.crs)))
    return [*reservoir.boundary.findings, *findings]


def figures_of(scope: Scope, outlook: bool = True, progress: Progress = SILENT) -> Figures:
    """Return the figures of the reservoir's plan. The `outlook` of other lengths takes most of the time."""
    reservoir = scope.reservoir
    plan = plan_of(scope)
    if not plan.lines:
        raise ReservoirError(tr("Give either a spacing or a total length (--spacing, --length)."))
    site = site_of(scope, progress.part(0, 0.2))
    sounded: tuple[PlannedLine, ...] = ()
    if plan.fills_gap:
        with suppress(ReservoirError):  # scattered soundings have no lines
            sounded = old_lines(scope, "lines", site.mesh)
    effort = _effort(site, plan.lines, sounded)
    crossings = int(_crossings(plan.lines).sum()) // 2
    others = _outlook(site, plan, effort, progress.part(0.2, 1)) if outlook and not plan.fills_gap else []
    findings = as_accepted(reservoir, (*_doubts(site, plan.lines, sounded), *_grounds(reservoir, site, plan)))
    return Figures(plan, reservoir.crs, effort, crossings, site.volume, others, findings)
