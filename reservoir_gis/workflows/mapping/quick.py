"""Two short cuts for the window, where someone waits: a first look at the bed, and a remake after a small change."""

import math
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid, fit, refitted_quickly
from reservoir_gis.compute.interpolation.idw import IDW
from reservoir_gis.compute.interpolation.sketch import Sketch, sketched
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.rounding import round_up
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import joined
from reservoir_gis.model.survey import BedMap, Survey
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.fitting import Inputs, bank_points, checked_inputs, fitted_method
from reservoir_gis.workflows.mapping.maps import default_cell, grid_over, is_stale, make_map, map_by
from reservoir_gis.workflows.mapping.registry import in_effect

FIRST_LOOK = "first look"  # in place of a digest, so that such a map is always out of date
FIRST_CELLS = 25_000
MOST_CHANGED = 0.02  # of the soundings


def _is_slow(settings: MethodSettings) -> bool:
    return settings.method in ("auto", "shore")


def wants_first_look(project: Project) -> bool:
    return project.survey.bed is None and _is_slow(project.settings)


def first_look(reservoir: Reservoir, settings: MethodSettings, progress: Progress = SILENT) -> BedMap:
    """A rough bed in a fraction of a second. It is marked, and whatever leaves the program remakes it first."""
    inputs = checked_inputs(reservoir)
    xy, z = sketched(inputs.soundings.xy, inputs.soundings.z)
    outline = inputs.boundary or sounded_outline(xy, z if inputs.is_bed else None)
    guided = inputs.boundary is not None and inputs.is_bed and len(z) >= 10
    method = fit(Sketch(inputs.shoreline, xy, z) if guided else IDW(12, search="quadrant"), xy, z, progress)
    cell = max(default_cell(outline), round_up(math.sqrt(outline.area / FIRST_CELLS)))
    grid, water = grid_over(outline, replace(settings, cell=cell))
    return BedMap(fill_grid(method, grid, water, progress), outline, settings, FIRST_LOOK, phrase("first-look"))


class Remaker:
    """Makes maps, and keeps the last method that it fitted in full. It is used by one job at a time."""

    def __init__(self) -> None:
        self._last: tuple[Survey, Inputs, MethodSettings, Interpolator] | None = None

    def forget(self) -> None:
        self._last = None

    def _reused(
        self, survey: Survey, inputs: Inputs, settings: MethodSettings, progress: Progress
    ) -> Interpolator | None:
        if (last := self._last) is None:
            return None
        before, old, old_settings, method = last
        if before.soundings is not survey.soundings or in_effect(old_settings) != in_effect(settings):
            return None
        changed = np.setxor1d(*(np.r_[each.excluded, each.set_aside] for each in (before, survey)))
        if (
            not 0 < len(changed) <= max(MOST_CHANGED * len(survey.soundings), 10)
            or replace(old, soundings=inputs.soundings) != inputs
        ):
            return None
        banks = bank_points(inputs, settings.method)
        soundings = joined([inputs.soundings, banks]) if banks else inputs.soundings
        return refitted_quickly(method, soundings.xy, soundings.z, progress)

    def map_of(self, project: Project, progress: Progress = SILENT) -> BedMap:
        """Asked for a map that is up to date already, it learns afresh: that is the map which a command would make."""
        reservoir, settings, survey = project.reservoir, project.settings, project.survey
        inputs, step = checked_inputs(reservoir), progress.part(0, 0.8, tr("Fitting the soundings"))
        if is_stale(project) and (method := self._reused(survey, inputs, settings, step)):
            bed = map_by(method, reservoir, settings, progress.part(0.8, 1))
            return replace(bed, findings=(*bed.findings, finding("settings-reused")))
        bed = make_map(reservoir, settings, progress)
        self._last = (
            (survey, inputs, settings, fitted_method(inputs, settings, progress.muted()))
            if _is_slow(settings)
            else None
        )
        return bed
