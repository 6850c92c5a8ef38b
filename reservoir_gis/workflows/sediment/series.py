"""The beds of several surveys, found together so that their differences are the change that was measured.

One survey is the reference. Every other bed is the reference's plus a change, which is interpolated from where both
were measured. Soundings on other lines, less their change, then join the reference's, so they improve every year's bed.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.alignment.surveys import aligned
from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import inside, polygons_in
from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid, findings_on, fitted_like, refitted
from reservoir_gis.compute.storage.smoothing import unsmoothed
from reservoir_gis.model.alignment import Alignment
from reservoir_gis.model.grid import Grid, Surface, cell_centres
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.workflows.core.inputs import mapped_outline
from reservoir_gis.workflows.mapping.fitting import data_for, fitted_method
from reservoir_gis.workflows.mapping.maps import Drawn, grid_over
from reservoir_gis.workflows.mapping.unsounded import mesh_over
from reservoir_gis.workflows.sediment.change import BedChange, ReferenceBed, change_from
from reservoir_gis.workflows.sediment.waterlines import Placed, under_one_waterline

DENSER = 0.7  # an earlier survey becomes the reference if its gaps are under this share of the latest's
MOST_UNPAIRED = 0.1  # the share of a survey's soundings that may lie off the known lines without joining them


@dataclass(frozen=True, eq=False)
class Member:
    """One survey's bed in a series. Its change was measured mostly against the soundings of its `parent`.

    `alignment` is that on the reference survey; None if the soundings cannot tell.
    """

    drawn: Drawn
    alignment: Alignment | None
    changed: BedChange | None = None
    parent: int | None = None


@dataclass(frozen=True, eq=False)
class BedSeries:
    """The beds of several surveys, by their places. One that shares no water with the reference is missing."""

    outline: MultiPolygon
    reference: int  # the place of the survey that the others' beds are made from
    members: dict[int, Member]
    findings: list[Finding]  # on how the surveys were brought under one waterline

    def path(self, first: int, second: int) -> list[BedChange]:
        """Return the changes that lead from one member to another."""
        lines: list[list[int]] = [[first], [second]]
        for line in lines:
            while (parent := self.members[line[-1]].parent) is not None:
                line.append(parent)
        steps = sorted(set(lines[0]) ^ set(lines[1]))
        return [changed for step in steps if (changed := self.members[step].changed)]


def _gaps(surveys: list[Placed], grid: Grid, water: np.ndarray) -> np.ndarray:
    """Return the mean distance (surveys,) from the water to each survey's nearest sounding."""
    cells = cell_centres(grid, *np.argwhere(water)[subsample(int(water.sum()), 5000)].T)
    thin = (each.own.soundings.xy[subsample(len(each.own.soundings), 100_000)] for each in surveys)
    return np.array([scipy.spatial.cKDTree(xy).query(cells)[0].mean() for xy in thin])


def _order(gaps: np.ndarray) -> list[int]:
    """Return the places of the surveys: the reference, and then the others from the densest down."""
    latest = len(gaps) - 1
    first = int(gaps.argmin()) if gaps.min() < DENSER * gaps[latest] else latest
    return [first, *(place for place in np.argsort(gaps, kind="stable").tolist() if place != first)]


def _only_within(changed: BedChange, common: MultiPolygon, grid: Grid) -> BedChange:
    """Return a change that is zero outside `common`. With no boundary, nothing says that the water goes on."""
    around = common.buffer(grid.cell)
    values = np.where(centres_inside(grid, around) | np.isnan(changed.values), changed.values, 0.0)
    return replace(changed, values=values, at_soundings=changed.at_soundings * inside(around, changed.measured.xy))


def _joined(
    reference: ReferenceBed,
    changed: BedChange,
    settings: MethodSettings,
    water: np.ndarray,
    usual_gap: float,
    progress: Progress,
) -> ReferenceBed:
    """Return the reference bed with the other survey's soundings that lie off its own lines."""
    measured = changed.measured
    own = reference.inputs.soundings
    new = ~measured.paired & np.isfinite(changed.at_soundings)
    if measured.same_lines or new.mean() <= MOST_UNPAIRED:
        return reference
    soundings = Soundings(np.r_[own.xy, measured.xy[new]], np.r_[own.z, (measured.z - changed.at_soundings)[new]])
    inputs = replace(reference.inputs, soundings=soundings)
    if new.sum() < 0.5 * len(own) and np.percentile(measured.gap[new], 95) < 3 * usual_gap:
        # A few more soundings among dense ones leave the errors much as they were, and that saves most of the work.
        method = refitted(reference.method, *data_for(inputs, settings), progress.part(0, 0.8))
        surface = fill_grid(method, reference.surface.grid, water, progress.part(0.8, 1))
        return ReferenceBed(inputs, method, replace(surface, variance=reference.surface.variance))
    if inputs.boundary is None:  # the outline has grown
        method = fitted_method(inputs, settings, progress.part(0, 0.8))
    else:
        method = fitted_like(reference.method, *data_for(inputs, settings), progress.part(0, 0.8))
    return ReferenceBed(inputs, method, fill_grid(method, reference.surface.grid, water, progress.part(0.8, 1)))


def _alignment(reference: ReferenceBed, own: Soundings, other: Soundings, outline: MultiPolygon) -> Alignment | None:
    """Return how a survey stands against a reference bed, which was made from its `own` soundings alone."""
    top = reference.inputs.shore_level
    some = other.take(subsample(len(other), 100_000))
    some = some.take(np.flatnonzero(inside(outline, some.xy)))
    mesh = mesh_over(outline)
    if not len(some) or not mesh:
        return None
    return aligned(reference.method.predict, own, some, top, mesh.xy)


class _Step(NamedTuple):
    """How one survey's bed follows from the reference."""

    changed: BedChange
    parent: int
    alignment: Alignment | None
    has_joined: bool


def _own_findings(method: Interpolator, survey: Inputs, settings: MethodSettings) -> list[Finding]:
    """Return a method's findings on another survey; none if that could not be mapped alone, as on another datum."""
    try:
        return findings_on(method, *data_for(survey, settings))
    except ReservoirError:
        return []


def _members(
    placed: list[Placed], outline: MultiPolygon, first: int, reference: ReferenceBed, findings: list[Finding],
    steps: dict[int, _Step], settings: MethodSettings,
) -> dict[int, Member]:  # fmt: skip
    """Return every survey's bed. `findings` are the method's on the reference survey alone."""
    method = reference.method
    base = reference.surface
    error = method.error_of_mean
    if error is not None:
        base = unsmoothed(base)  # only once, or the difference of two corrections would count as silt
        # Soundings that joined are only as good as their change.
        error = math.hypot(error, *(0.5 * step.changed.error_of_mean for step in steps.values() if step.has_joined))
    drawn = Drawn(base, outline, method, findings, error, placed[first].coverage(outline), reference.inputs.shore_level)
    members = {first: Member(drawn, Alignment())}
    for place, (changed, parent, alignment, _) in steps.items():
        variance = None if base.variance is None else base.variance + changed.variance
        own = replace(
            drawn,
            surface=Surface(base.grid, base.z + changed.values, variance),
            findings=_own_findings(method, placed[place].inputs, settings),
            error_of_mean=None if error is None else math.hypot(error, changed.error_of_mean),
            coverage=placed[place].coverage(outline),
        )
        members[place] = Member(own, alignment, changed, parent)
    return members


@remember(1)
def bed_series(surveys: tuple[Inputs, ...], settings: MethodSettings, progress: Progress) -> BedSeries:
    """Return the beds of surveys that are given in order of time, on one grid and under one waterline."""
    placed, findings = under_one_waterline(surveys)
    inputs = [each.inputs for each in placed]
    boundary = inputs[0].boundary
    outlines = [mapped_outline(each) for each in inputs]
    outline = boundary or polygons_in(shapely.union_all(outlines))
    if boundary is None and settings.method == Method.AUTO:  # so that taking the outline as a boundary changes nothing
        inputs = [replace(each, boundary=outline) for each in inputs]
    grid, water = grid_over(outline, settings)
    gaps = _gaps(placed, grid, water)
    first, *others = _order(gaps)
    step = progress.nth(0, len(surveys))
    method = fitted_method(inputs[first], settings, step.part(0, 0.9))
    alone = ReferenceBed(inputs[first], method, fill_grid(method, grid, water, step.part(0.9, 1)))

    reference = alone
    owner = np.full(len(reference.inputs.soundings), first)  # the survey of each of the reference's soundings
    steps = {}
    for count, place in enumerate(others, 1):
        step = progress.nth(count, len(surveys))
        common = polygons_in(outlines[first] & outlines[place])
        if common.is_empty:
            continue
        changed = change_from(reference, inputs[place], settings, gaps[first], step.part(0, 0.6))
        if not boundary:
            changed = _only_within(changed, common, grid)
        nearest = scipy.spatial.cKDTree(reference.inputs.soundings.xy).query(changed.measured.xy)[1]
        # Only on the lines of a survey that joined does the change go by way of that one.
        parent = int(np.bincount(np.where(changed.measured.paired, owner[nearest], first)).argmax())
        alignment = _alignment(alone, surveys[first].soundings, surveys[place].soundings, outline)
        before = reference
        reference = _joined(reference, changed, settings, water, gaps[first], step.part(0.6, 1))
        steps[place] = _Step(changed, parent, alignment, has_joined=reference is not before)
        owner = np.r_[owner, np.full(len(reference.inputs.soundings) - len(owner), place)]
    members = _members(placed, outline, first, reference, method.findings, steps, settings)
    return BedSeries(outline, first, members, findings)
