"""What a terrain lets the user do: take the shoreline from it, and remove its offset."""

from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.land.shorelines import empty_lake, shoreline_at
from reservoir_gis.compute.land.water import Water, water_in
from reservoir_gis.model.boundary import Boundary, BoundaryOrigin, Waterline
from reservoir_gis.model.levels import Level
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, finding
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.core.surveys import with_each_survey
from reservoir_gis.workflows.editing.levels import with_level, with_shared_waterline
from reservoir_gis.workflows.terrain.banks import banks_of, pooled, some_soundings, terrain_fit
from reservoir_gis.workflows.terrain.findings import spill_finding

LEVEL_ENOUGH = 1.0  # metres of scatter along a boundary that is a waterline


def _required(reservoir: Reservoir) -> Terrain:
    if reservoir.terrain is None:
        raise ReservoirError(tr("Load a terrain first (--terrain)."))
    return reservoir.terrain


def without_offset(scope: Scope) -> Scope:
    """Return the scope with its terrain raised or lowered to meet the shore level."""
    terrain = _required(scope.reservoir)
    banks = banks_of(scope.reservoir, scope.survey)
    fit = banks.fit() if banks else None
    if fit is None or fit.offset is None:
        raise ReservoirError(
            tr("The terrain's offset cannot be measured. That needs a shore level, and land along the shoreline.")
        )
    findings = (*terrain.findings, finding("terrain-shifted", shift=Amount(-fit.offset, 2)))
    return scope.with_reservoir(terrain=replace(terrain, z=terrain.z - fit.offset, findings=findings))


def _usual_level(survey: Survey, stated: float | None, water: Water | None) -> float:
    """Return the lowest level at which the terrain has land all round the soundings. Above that it knows more."""
    highest = float(np.percentile(survey.used.z, 99.5)) + 0.01
    if stated is not None and (survey.source.from_depths or water is None):
        highest = stated
    return highest if water is None else max(highest, water.level)


def with_terrain_shoreline(scope: Scope, level: float | None = None) -> Scope:
    """Return the scope with the terrain's contour around the soundings as its boundary.

    The contour's `level` becomes the shore level of every survey but those others that have a waterline of their own.
    With no level, it is the lowest that holds the soundings.
    """
    terrain = _required(scope.reservoir)
    if not len(scope.survey.used) or not scope.survey.is_bed:
        raise ReservoirError(tr("Load soundings first."))
    soundings = pooled(some_soundings(scope.reservoir) or (scope.survey.used,))
    surface, water = empty_lake(terrain.surface, soundings.xy)
    water = water or water_in(surface, soundings)
    findings = []
    if scope.survey.level_assumed:
        if water is None:
            raise ReservoirError(tr("These are depths: give their water level (--water-level), to match the terrain."))
        scope = with_level(scope, Level.WATER, round(water.level, 2))
        findings.append(finding("level-from-terrain", level=Amount(water.level, 2)))
    wanted = _usual_level(scope.survey, scope.levels.stated, water) if level is None else level
    if water and level is not None and level < water.level - water.tolerance:
        message = tr(
            "The terrain shows water up to {level} m, and no shore below that. Choose a higher level.",
            level=number(water.level, 2),
        )
        raise ReservoirError(message)
    if water and water.tolerance > 0.05:  # the shore of noisy water is clear only above its noise
        wanted = max(wanted, water.level + water.tolerance)
    if level is None:
        wanted = round(wanted, 2)
    outline, spill = shoreline_at(surface, wanted, water, soundings.xy, scope.reservoir.breaklines.dikes)
    if outline.is_empty or inside(outline, soundings.xy).mean() < 0.1:
        message = tr(
            "At {level} m the terrain has no water where the soundings are. Check that both have the same datum, or "
            "choose a higher level (--shore-level).",
            level=number(wanted, 2),
        )
        raise ReservoirError(message)
    findings.append(finding("shore-from-terrain", level=Amount(wanted, 2)))
    if spill:
        findings.append(spill_finding("shoreline-open", spill))
    scope = scope.with_reservoir(
        boundary=Boundary(outline, BoundaryOrigin.TERRAIN, findings=tuple(findings)),
        breaklines=replace(scope.reservoir.breaklines, walls=None),
    )
    scope = scope.with_survey(waterline=Waterline())
    return with_each_survey(scope, lambda each: each.with_shore_level(wanted) if each.waterline.shape is None else each)


def lacks_shoreline(scope: Scope) -> bool:
    """Return whether a terrain could give the boundary that the soundings lack."""
    reservoir = scope.reservoir
    return bool(
        reservoir.terrain and reservoir.boundary.shape is None and len(scope.survey.used) and scope.survey.is_bed
    )


def with_terrain_shore_level(scope: Scope) -> Scope:
    """Return the scope with the terrain's height along the boundary as the shore level that it lacked.

    Nothing changes unless those heights show the boundary to be a waterline.
    """
    reservoir = scope.reservoir
    survey = scope.survey
    boundary = reservoir.boundary_of(survey)
    if not (reservoir.terrain and boundary.shape and len(survey.used)) or survey.shore_level is not None:
        return scope
    if boundary.only_clips or not survey.is_bed:
        return scope
    # Against a shore level of zero the offset is the height itself.
    fit = terrain_fit(reservoir.terrain, boundary.shape, 0.0, some_soundings(reservoir))
    if fit.offset is None or fit.spread > LEVEL_ENOUGH or np.mean(survey.used.z > fit.offset) > 0.05:
        return scope
    return with_shared_waterline(scope, replace(survey.waterline, level=round(fit.offset, 2), from_terrain=True))
