"""The beds of several surveys, found together so that their differences are the change that was measured.

One survey is the reference. Every other bed is the reference's plus a change, which is interpolated from where both
were measured. Soundings on other lines, less their change, then join the reference's, so they improve every year's bed.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import inside, polygons_in
from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid, fitted_like, refitted
from reservoir_gis.model.grid import Grid, Surface, cell_centres
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import Progress
from reservoir_gis.workflows.mapping.fitting import Inputs, data_for, fitted_method
from reservoir_gis.workflows.mapping.maps import grid_over
from reservoir_gis.workflows.sediment.change import Changed, Known, change_from

DENSER = 0.7  # an earlier survey becomes the reference if its gaps are under this share of the latest's
MOST_UNPAIRED = 0.1  # the share of a survey's soundings that may lie off the known lines without joining them


@dataclass(frozen=True, eq=False)
class Member:
    """One survey's bed in a series. Its change was measured mostly against the soundings of its `parent`."""

    surface: Surface
    error_of_mean: float | None
    changed: Changed | None = None
    parent: int | None = None


@dataclass(frozen=True, eq=False)
class BedSeries:
    """`members` are by the surveys' places; one that shares no water with the reference is missing."""

    outline: MultiPolygon
    method: Interpolator
    members: dict[int, Member]
    gaps: np.ndarray  # (surveys, some cells): the distance to each survey's nearest sounding

    def path(self, first: int, second: int) -> list[Changed]:
        """The changes that lead from one member to another."""
        lines: list[list[int]] = [[first], [second]]
        for line in lines:
            while (parent := self.members[line[-1]].parent) is not None:
                line.append(parent)
        steps = sorted(set(lines[0]) ^ set(lines[1]))
        return [changed for step in steps if (changed := self.members[step].changed)]


def _gaps(surveys: tuple[Inputs, ...], grid: Grid, water: np.ndarray) -> np.ndarray:
    cells = cell_centres(grid, *np.argwhere(water)[:: water.sum() // 5000 + 1].T)
    thin = (each.soundings.xy[:: len(each.soundings) // 100_000 + 1] for each in surveys)
    return np.array([scipy.spatial.cKDTree(xy).query(cells)[0] for xy in thin])


def _order(gaps: np.ndarray) -> list[int]:
    """The reference, and then the others from the densest down."""
    usual, latest = gaps.mean(axis=1), len(gaps) - 1
    first = int(usual.argmin()) if usual.min() < DENSER * usual[latest] else latest
    return [first, *(place for place in np.argsort(usual, kind="stable").tolist() if place != first)]


def _only_within(changed: Changed, common: MultiPolygon, grid: Grid) -> Changed:
    """With no boundary, nothing says that the reservoir goes on beyond a survey, so no change is assumed there."""
    around = common.buffer(grid.cell)
    values = np.where(centres_inside(grid, around) | np.isnan(changed.values), changed.values, 0.0)
    return replace(changed, values=values, at_soundings=changed.at_soundings * inside(around, changed.measured.xy))


def _joined(
    known: Known, changed: Changed, settings: MethodSettings, water: np.ndarray, usual_gap: float, progress: Progress
) -> Known:
    """The known bed, with the other survey's soundings that lie off its own lines."""
    measured, own = changed.measured, known.inputs.soundings
    new = ~measured.paired & np.isfinite(changed.at_soundings)
    if measured.same_lines or new.mean() <= MOST_UNPAIRED:
        return known
    soundings = Soundings(np.r_[own.xy, measured.xy[new]], np.r_[own.z, (measured.z - changed.at_soundings)[new]])
    inputs = replace(known.inputs, soundings=soundings)
    if new.sum() < 0.5 * len(own) and np.percentile(measured.gap[new], 95) < 3 * usual_gap:
        # A few more soundings among dense ones leave the errors much as they were, and that saves most of the work.
        method = refitted(known.method, *data_for(inputs, settings), progress.part(0, 0.8))
        surface = fill_grid(method, known.surface.grid, water, progress.part(0.8, 1))
        return Known(inputs, method, replace(surface, variance=known.surface.variance))
    if inputs.boundary is None:  # the outline has grown
        method = fitted_method(inputs, settings, progress.part(0, 0.8))
    else:
        method = fitted_like(known.method, *data_for(inputs, settings), progress.part(0, 0.8))
    return Known(inputs, method, fill_grid(method, known.surface.grid, water, progress.part(0.8, 1)))


def _members(
    known: Known, first: int, changes: dict[int, tuple[Changed, int]], joined: list[Changed]
) -> dict[int, Member]:
    base, error = known.surface, known.method.error_of_mean
    if error is not None:  # soundings that joined are only as good as their change
        error = math.hypot(error, *(0.5 * each.error_of_mean for each in joined))
    members = {first: Member(base, error)}
    for place, (changed, parent) in changes.items():
        variance = None if base.variance is None else base.variance + changed.variance
        own = None if error is None else math.hypot(error, changed.error_of_mean)
        members[place] = Member(Surface(base.grid, base.z + changed.values, variance), own, changed, parent)
    return members


@remember(1)
def bed_series(surveys: tuple[Inputs, ...], settings: MethodSettings, progress: Progress) -> BedSeries:
    """Of surveys in order of time, which share their boundary and shore level."""
    boundary = surveys[0].boundary
    outlines = [each.outline() for each in surveys]
    outline = boundary or polygons_in(shapely.union_all(outlines))
    grid, water = grid_over(outline, settings)
    gaps = _gaps(surveys, grid, water)
    first, *others = _order(gaps)
    step = progress.nth(0, len(surveys))
    method = fitted_method(surveys[first], settings, step.part(0, 0.9))
    known = Known(surveys[first], method, fill_grid(method, grid, water, step.part(0.9, 1)))
    owner, changes, joined = np.full(len(known.inputs.soundings), first), {}, []
    for count, place in enumerate(others, 1):
        step, common = progress.nth(count, len(surveys)), polygons_in(outlines[first] & outlines[place])
        if common.is_empty:
            continue
        changed = change_from(known, surveys[place], settings, gaps[first].mean(), step.part(0, 0.6))
        changed = changed if boundary else _only_within(changed, common, grid)
        nearest = scipy.spatial.cKDTree(known.inputs.soundings.xy).query(changed.measured.xy)[1]
        # Only on the lines of a survey that joined does the change go by way of that one.
        parent = int(np.bincount(np.where(changed.measured.paired, owner[nearest], first)).argmax())
        changes[place] = changed, parent
        before, known = known, _joined(known, changed, settings, water, gaps[first].mean(), step.part(0.6, 1))
        joined += [changed] * (known is not before)
        owner = np.r_[owner, np.full(len(known.inputs.soundings) - len(owner), place)]
    return BedSeries(outline, known.method, _members(known, first, changes, joined), gaps)
