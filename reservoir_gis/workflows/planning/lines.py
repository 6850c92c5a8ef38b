"""Laying out a plan's lines, and changing them by hand."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Unpack

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.compute.planning.chords import line_length, on_water, wet_parts
from reservoir_gis.compute.planning.layout import FINE_STEPS, Layout, by_length, by_spacing
from reservoir_gis.compute.planning.order import running_order
from reservoir_gis.compute.unsounded.coverage import Pattern
from reservoir_gis.model.plan import Plan, PlanChanges, PlannedLine
from reservoir_gis.model.rounding import round_down
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.mapping.unsounded import coverage_in
from reservoir_gis.workflows.planning.site import Site, earlier_survey, old_lines, outline_of, site_of
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

USUAL_SPACING = 2.0  # in the water's widths, which is half the width of a channel
SLOWEST, FASTEST = 0.5, 60.0  # km/h
PREFIXES = {"cross": "L", "check": "C"}


def plan_of(scope: Scope) -> Plan:
    """Return the reservoir's plan, or an empty one."""
    return scope.reservoir.plan or Plan()


def with_plan(scope: Scope, **changes: Unpack[PlanChanges]) -> Scope:
    """Return the scope with some fields of its plan changed. Refuses a speed that no boat has."""
    plan = replace(plan_of(scope), **changes)
    if not SLOWEST <= plan.speed <= FASTEST:
        raise ReservoirError(tr("The boat's speed must be from 0.5 to 60 km/h."))
    return scope if plan == plan_of(scope) else scope.with_reservoir(plan=plan)


def _free_names(kind: str, lines: Sequence[PlannedLine], digits: int = 2) -> Iterator[str]:
    taken = {line.name for line in lines}
    names = (f"{PREFIXES[kind]}{number:0{digits}}" for number in count(1))
    return (name for name in names if name not in taken)


def ends_by_water(site: Site, lines: Sequence[PlannedLine]) -> np.ndarray:
    """Return where each line starts and ends (n, 2, d), in coordinates that measure distance by water."""
    return site.design.by_water(np.concatenate([line.xy[[0, -1]] for line in lines])).reshape(len(lines), 2, -1)


def in_running_order(site: Site, layout: Layout, kept: Sequence[PlannedLine]) -> tuple[PlannedLine, ...]:
    """Return the lines from the deep end up, with the check lines on the way back. New ones are numbered so."""
    ordered: list[PlannedLine] = []
    for kind, new, old in (("cross", layout.cross, kept), ("check", layout.checks, ())):
        if lines := [*old, *(PlannedLine("", kind).through(xy) for xy in new)]:
            boat = site.design.by_water(ordered[-1].xy[-1:] if ordered else site.channels.deep_end[None])[0]
            names = _free_names(kind, kept, max(len(str(len(new))), 2))
            for index, backwards in zip(*running_order(ends_by_water(site, lines), boat)):
                line = lines[index].through(lines[index].xy[:: -1 if backwards else 1])
                ordered.append(replace(line, name=line.name or next(names)))
    return tuple(ordered)


def laid_out(
    scope: Scope, spacing: float | None = None, length: float | None = None, keep: str = "",
    progress: Progress = SILENT,
) -> Scope:  # fmt: skip
    """Return the scope with a new plan, at a `spacing` or of a total `length`, in metres.

    With neither, the spacing suits the water. `keep` names old lines to run again: "ranges" or "lines".
    """
    if spacing is not None and length is not None:
        raise ReservoirError(tr("Give either a spacing or a total length (--spacing, --length)."))
    if not all(0 < value < np.inf for value in (spacing, length) if value is not None):
        raise ReservoirError(tr("The spacing or the length must be above zero."))
    if earlier := earlier_survey(scope):
        scope = bring_up_to_date(scope.at(earlier.key), Purpose.PLAN, progress.part(0, 0.4)).at(scope.key)
    site = site_of(scope, progress.part(0.4, 0.55, tr("Laying out the lines")))
    kept = old_lines(scope, keep, site.mesh)
    step = progress.part(0.55, 1, tr("Laying out the lines"))
    old = [line.xy for line in kept]
    if length is None:
        spacing = spacing or round_down(USUAL_SPACING * site.mesh.width, FINE_STEPS)
        layout = by_spacing(site.design, site.channels, spacing, old, step)
    else:
        layout = by_length(site.design, site.channels, length, old, progress=step)
    lines = in_running_order(site, layout, kept)
    if not lines:
        raise ReservoirError(tr("No line fits this water. Use a smaller spacing."))
    return with_plan(scope, lines=lines, spacing=spacing, length=length, keep=keep, fills_gap=False)


def closing_the_gap(scope: Scope, progress: Progress = SILENT) -> Scope:
    """Return the scope with a new plan, of the cross lines that the surveys lack.

    These run through the unsurveyed water of the survey's map and of the comparison. Where the soundings show no
    cross-section, they are all the lines of a usual plan.
    """
    bed = required_bed(scope.survey)
    comparison = scope.reservoir.comparison
    site = site_of(scope, progress.part(0, 0.3, tr("Laying out the lines")))
    spacing = round_down(USUAL_SPACING * site.mesh.width, FINE_STEPS)
    lines = by_spacing(site.design, site.channels, spacing, (), progress.part(0.3, 1, tr("Laying out the lines"))).cross
    coverage = coverage_in(bed.outline, scope.survey.used)
    gap = shapely.union_all([bed.unsurveyed, comparison and comparison.unsounded])
    if coverage and coverage.pattern == Pattern.ACROSS and not gap.is_empty:
        near_gap = polygons_in(gap.buffer(spacing / 2) & site.mesh.outline)
        parts = [part for parts in wet_parts(near_gap, lines) for part in parts]
        lines = [part for part in parts if line_length(part) > spacing / 4]
    if not lines:
        raise ReservoirError(tr("No line fits this water. Use a smaller spacing."))
    return with_plan(
        scope,
        lines=in_running_order(site, Layout(lines, []), ()),
        spacing=spacing,
        length=None,
        keep="",
        fills_gap=True,
    )


def with_drawn_line(scope: Scope, xy: np.ndarray) -> Scope:
    """Return the scope with one more line, cut to the water, and run where and how it adds the least travel."""
    outline = outline_of(scope)
    lines = plan_of(scope).lines
    if outline is None or not (wet := on_water(outline, [xy])):
        raise ReservoirError(tr("That line is not on the water. Draw it inside the boundary."))
    starts, ends = (np.reshape([line.xy[end] for line in lines], (-1, 2)) for end in (0, -1))
    gaps = np.r_[0, np.hypot(*(starts[1:] - ends[:-1]).T), 0][: len(lines) + 1]
    ways = wet[0], wet[0][::-1]
    added = [np.r_[0, np.hypot(*(ends - way[0]).T)] + np.r_[np.hypot(*(starts - way[-1]).T), 0] - gaps for way in ways]
    way, place = divmod(int(np.argmin(added)), len(lines) + 1)
    digits = max((len(line.name) - 1 for line in lines if line.kind == "cross"), default=2)
    line = PlannedLine(next(_free_names("cross", lines, digits)), "cross").through(ways[way])
    return with_plan(scope, lines=(*lines[:place], line, *lines[place:]))


def with_moved_line(scope: Scope, index: int, xy: np.ndarray) -> Scope:
    """Return the scope with one planned line through other points.

    An old line that is moved is an old line no longer. One that is pulled to a point stays as it was.
    """
    lines = list(plan_of(scope).lines)
    lines[index] = replace(lines[index], kind=lines[index].kind.replace("kept", "cross")).through(xy)
    return with_plan(scope, lines=tuple(lines)) if lines[index].length > 0 else scope


def without_lines(scope: Scope, names: Collection[str]) -> Scope:
    """Return the scope without the planned lines that have these names."""
    return with_plan(scope, lines=tuple(line for line in plan_of(scope).lines if line.name not in names))
