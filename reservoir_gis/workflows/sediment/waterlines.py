"""Surveys that were made at different pool levels, brought under one waterline: the highest.

A lower waterline is a contour of its survey's bed, and joins its soundings. So does a terrain that shows the ground
between the two waterlines. Without one, that ground is unsounded.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.outline import inside, points_along, polygons_in
from reservoir_gis.compute.land.shorelines import empty_lake, shoreline_at
from reservoir_gis.compute.land.water import fit_along, water_in
from reservoir_gis.compute.unsounded.coverage import Coverage
from reservoir_gis.model.grid import sample
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.sampling import subsample
from reservoir_gis.workflows.mapping.unsounded import coverage_in, mesh_over
from reservoir_gis.workflows.terrain.banks import pooled

SAME_LEVEL = 0.05  # metres
TERRAIN_FITS = 0.5  # metres between a terrain and the level of a waterline
MOST_DRY = 0.02  # of the water, that two waterlines at one level may differ by without a word
LEAST_SHARE = 0.03  # of a survey's soundings, that show which of two levels a boundary has
# Points on a contour and on the banks: so many for each sounding, and the fewest and the most. Banks hold little silt,
# and if their points outnumbered the soundings, the silt on the floor between the lines would be drawn too thin.
CONTOUR_POINTS = 1 / 6, 24, 600
BANK_POINTS = 1 / 2, 60, 2000


@dataclass(frozen=True, eq=False)
class Placed:
    """A survey's `inputs` under the common waterline, and its `own` as it was surveyed.

    `banks_known` is whether the ground between its own waterline and the common one is known.
    """

    own: Inputs
    inputs: Inputs
    banks_known: bool = True

    def coverage(self, outline: MultiPolygon) -> Coverage | None:
        """Return what it covers of the common outline. A contour is no line of soundings, and does not count."""
        shape = self.own.boundary
        if shape is None or shape is self.inputs.boundary:
            return coverage_in(outline, self.own.soundings)
        mesh = mesh_over(outline)
        within = coverage_in(shape, self.own.soundings)
        if within is None or not mesh:
            return None
        unsounded = within.unsounded[within.mesh.tree.query(mesh.xy)[1]]
        return Coverage(mesh, np.where(inside(shape, mesh.xy), unsounded, not self.banks_known), within.pattern)


def _terrain_meets(survey: Inputs, level: float) -> bool:
    """Return whether a survey has a terrain that shows land along its waterline, at that level."""
    if survey.terrain is None or survey.boundary is None:
        return False
    offset = fit_along(survey.terrain.surface, survey.boundary, level, pooled((survey.soundings,))).offset
    return offset is not None and abs(offset) <= TERRAIN_FITS


def _from_terrain(survey: Inputs, lowest: Inputs) -> Inputs | None:
    """Return a survey within the terrain's contour at its own level; None if that does not hold the water."""
    assert lowest.terrain is not None and survey.shore_level is not None
    low = pooled((lowest.soundings,))
    surface, water = empty_lake(lowest.terrain.surface, low.xy)
    shape, spill = shoreline_at(surface, survey.shore_level, water or water_in(surface, low), low.xy, None)
    return None if spill or shape.is_empty else replace(survey, boundary=shape)


def _level_of(survey: Inputs) -> float:
    assert survey.shore_level is not None
    return survey.shore_level


def _level_of_shape(sharing: list[Inputs]) -> float:
    """Return which level a boundary has, of those that surveys give it: the latest, unless the soundings tell."""
    highest = max(sharing, key=_level_of)
    lowest = min(map(_level_of, sharing))
    assert highest.boundary is not None
    some = pooled((highest.soundings,))
    within = inside(highest.boundary, some.xy)
    if np.mean(within & (some.z > lowest + SAME_LEVEL)) > LEAST_SHARE:
        return _level_of(highest)
    return lowest if np.mean(~within) > LEAST_SHARE else _level_of(sharing[-1])


def _agreeing(sharing: list[Inputs]) -> tuple[list[Inputs], list[Finding]]:
    """Return surveys that share a boundary with one level for it, or else with a waterline from the terrain."""
    stated = [each for each in sharing if each.shore_level is not None]
    if not stated:
        return sharing, []
    lowest = min(stated, key=_level_of)
    level = _level_of(lowest)
    higher = [each for each in stated if _level_of(each) > level + TERRAIN_FITS]
    if higher and _terrain_meets(lowest, level):
        raised = {each: found for each in higher if (found := _from_terrain(each, lowest))}
    else:
        raised = {}
        level = _level_of_shape(stated)
    findings = [finding("waterline-from-terrain", level=Amount(_level_of(each), 2)) for each in raised]
    if any(_level_of(each) != level for each in stated if each not in raised):
        findings.append(finding("one-shore-level", level=Amount(level, 2)))
    return [raised.get(each) or replace(each, shore_level=level) for each in sharing], findings


def _with_one_level_a_shape(surveys: tuple[Inputs, ...]) -> tuple[list[Inputs], list[Finding]]:
    """Return the surveys, in order of time, with those that share a boundary agreeing on its level."""
    places_by_shape = defaultdict(list)
    for place, survey in enumerate(surveys):
        places_by_shape[id(survey.boundary)].append(place)
    settled: dict[int, Inputs] = {}
    findings = []
    for places in places_by_shape.values():
        agreeing, found = _agreeing([surveys[place] for place in places])
        settled |= dict(zip(places, agreeing))
        findings += found
    return [settled[place] for place in range(len(surveys))], findings


def _count(survey: Inputs, share: float, fewest: int, most: int) -> int:
    return int(np.clip(share * len(survey.soundings), fewest, most))


def _bank_points(survey: Inputs, common: MultiPolygon, top: float) -> Soundings | None:
    """Return points on the ground between a survey's waterline and the common one; None if that is not known."""
    assert survey.boundary is not None and survey.shore_level is not None
    xy = mesh_over(common).xy
    xy = xy[~inside(survey.boundary, xy)]
    xy = xy[np.sort(subsample(len(xy), _count(survey, *BANK_POINTS), seed=0))]
    if survey.shore_level >= top - SAME_LEVEL:  # it was land at this very level
        return Soundings(xy, np.full(len(xy), top))
    if survey.terrain is None or not _terrain_meets(survey, survey.shore_level):
        return None
    z = sample(survey.terrain.grid, survey.terrain.z, xy)
    known = np.isfinite(z)
    return Soundings(xy[known], np.clip(z[known], survey.shore_level, top)) if known.sum() >= 0.8 * len(z) else None


def _placed(survey: Inputs, common: MultiPolygon | None, top: float | None) -> Placed:
    inputs = replace(survey, boundary=common, shore_level=top)
    if survey.boundary is None or survey.boundary is common or common is None:
        return Placed(survey, inputs)
    if survey.shore_level is None or top is None:  # its outline only clips
        return Placed(survey, inputs, banks_known=False)
    step = survey.boundary.length / _count(survey, *CONTOUR_POINTS)
    contour = points_along(survey.boundary, step)
    contour = contour[inside(common.buffer(-0.1), contour)]
    if survey.walls is not None:
        contour = contour[~inside(survey.walls.buffer(1.0), contour)]
    parts = [survey.soundings, Soundings(contour, np.full(len(contour), survey.shore_level))]
    if (banks := _bank_points(survey, common, top)) is not None:
        parts.append(banks)
    soundings = Soundings(np.concatenate([each.xy for each in parts]), np.concatenate([each.z for each in parts]))
    return Placed(survey, replace(inputs, soundings=soundings), banks is not None)


def _findings_between(survey: Placed) -> list[Finding]:
    """Return what was taken for the ground between a survey's own waterline and the common one."""
    own = survey.own
    common = survey.inputs
    if own.boundary is None or common.boundary is None or own.shore_level is None or common.shore_level is None:
        return []
    if own.shore_level < common.shore_level - SAME_LEVEL:
        key = "banks-from-terrain" if survey.banks_known else "banks-unmeasured"
        return [finding(key, low=Amount(own.shore_level, 2), high=Amount(common.shore_level, 2))]
    share = 1 - own.boundary.area / common.boundary.area
    return [finding("dry-in-one", share=round(100 * share)).weighed(share, True)] if share > MOST_DRY else []


def under_one_waterline(surveys: tuple[Inputs, ...]) -> tuple[list[Placed], list[Finding]]:
    """Return surveys, which are given in order of time, with one boundary and one shore level; and what was chosen."""
    settled, findings = _with_one_level_a_shape(surveys)
    highest = settled
    top = max((each.shore_level for each in settled if each.shore_level is not None), default=None)
    if top is not None:
        highest = [each for each in settled if each.shore_level is not None and each.shore_level >= top - SAME_LEVEL]
    shapes = list({id(each.boundary): each.boundary for each in highest if each.boundary is not None}.values())
    common = polygons_in(shapely.union_all(shapes)) if len(shapes) > 1 else next(iter(shapes), None)
    placed = [_placed(each, common, top) for each in settled]
    return placed, [*findings, *(found for each in placed for found in _findings_between(each))]
