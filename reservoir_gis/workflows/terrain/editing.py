"""What a terrain lets the user do: take the shoreline from it, and remove its offset."""

from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.land.shorelines import empty_lake, shoreline_at
from reservoir_gis.compute.land.water import Water, water_in
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, finding, phrase
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.terrain.banks import banks_of, pooled, some_soundings, terrain_fit
from reservoir_gis.workflows.terrain.findings import FROM_TERRAIN, spill_finding

LEVEL_ENOUGH = 1.0  # metres of scatter along a boundary that is a waterline


def _required(reservoir: Reservoir) -> Terrain:
    if reservoir.terrain is None:
        raise ReservoirError(tr("Load a terrain first (--terrain)."))
    return reservoir.terrain


def without_offset(project: Project) -> Project:
    """With the terrain raised or lowered to meet the shore level."""
    terrain, banks = _required(project.reservoir), banks_of(project.reservoir)
    if (fit := banks.fit() if banks else None) is None or fit.offset is None:
        raise ReservoirError(
            tr("The terrain's offset cannot be measured. That needs a shore level, and land along the shoreline.")
        )
    found = (*terrain.findings, finding("terrain-shifted", shift=Amount(-fit.offset, 2)))
    z = (terrain.z - fit.offset).astype(np.float32).astype(float)
    return project.with_reservoir(terrain=replace(terrain, z=z, findings=found))


def _usual_level(survey: Survey, water: Water | None) -> float:
    """The lowest at which the terrain has land all round the soundings; above that it knows more than they do."""
    highest = float(np.percentile(survey.used.z, 99.5)) + 0.01
    if survey.from_depths or water is None:
        highest = highest if survey.stated_level is None else survey.stated_level
    return highest if water is None else max(highest, water.level)


def with_terrain_shoreline(project: Project, level: float | None = None) -> Project:
    """With the terrain's contour around the soundings as the boundary, and its level as the shore level."""
    terrain, found = _required(project.reservoir), []
    if not len(project.survey.used) or project.survey.quantity:
        raise ReservoirError(tr("Load soundings first."))
    soundings = pooled(some_soundings(project.reservoir) or (project.survey.used,))
    surface, water = empty_lake(terrain.surface, soundings.xy)
    water = water or water_in(surface, soundings)
    if project.survey.level_assumed:
        if water is None:
            raise ReservoirError(tr("These are depths: give their water level (--water-level), to match the terrain."))
        project = with_level(project, "water_level", round(water.level, 2))
        found.append(finding("level-from-terrain", level=Amount(water.level, 2)))
    wanted = _usual_level(project.survey, water) if level is None else level
    if water and level is not None and level < water.level - water.tolerance:
        message = tr(
            "The terrain shows water up to {level} m, and no shore below that. Choose a higher level.",
            level=number(water.level, 2),
        )
        raise ReservoirError(message)
    if water and water.tolerance > 0.05:  # the shore of noisy water is clear only above its noise
        wanted = max(wanted, water.level + water.tolerance)
    wanted = round(wanted, 2) if level is None else wanted
    outline, spill = shoreline_at(surface, wanted, water, soundings.xy, project.reservoir.dikes)
    if outline.is_empty or inside(outline, soundings.xy).mean() < 0.1:
        message = tr(
            "At {level} m the terrain has no water where the soundings are. Check that both have the same datum, or "
            "choose a higher level (--shore-level).",
            level=number(wanted, 2),
        )
        raise ReservoirError(message)
    found.append(finding("shore-from-terrain", level=Amount(wanted, 2)))
    found += [spill_finding("shoreline-open", spill)] if spill else []
    return project.with_reservoir(
        boundary=outline,
        boundary_source=phrase(FROM_TERRAIN),
        boundary_from_monuments=False,
        boundary_findings=tuple(found),
        walls=None,
        surveys=tuple(replace(each, shore_level=wanted) for each in project.reservoir.surveys),
    )


def lacks_shoreline(project: Project) -> bool:
    """Whether a terrain could give the boundary that the soundings lack."""
    reservoir = project.reservoir
    return bool(
        reservoir.terrain
        and reservoir.boundary is None
        and len(reservoir.survey.used)
        and not reservoir.survey.quantity
    )


def with_terrain_shore_level(project: Project) -> Project:
    """A boundary with no shore level gets the terrain's height along it, if that shows it to be a waterline."""
    reservoir, survey = project.reservoir, project.survey
    if not (reservoir.terrain and reservoir.boundary and len(survey.used)) or survey.shore_level is not None:
        return project
    if reservoir.boundary_only_clips or survey.quantity:
        return project
    # Against a shore level of zero the offset is the height itself.
    fit = terrain_fit(reservoir.terrain, reservoir.boundary, 0.0, some_soundings(reservoir))
    if fit.offset is None or fit.spread > LEVEL_ENOUGH or np.mean(survey.used.z > fit.offset) > 0.05:
        return project
    found = (*reservoir.boundary_findings, finding("shore-level-from-terrain", level=Amount(fit.offset, 2)))
    return with_level(project, "shore_level", round(fit.offset, 2)).with_reservoir(boundary_findings=found)
