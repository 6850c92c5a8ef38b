"""Two short cuts for the window, where someone waits: a first look at the bed, and a remake after a small change."""

import math
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid, fit, refitted_quickly
from reservoir_gis.compute.interpolation.idw import IDW
from reservoir_gis.compute.interpolation.sketch import Sketch, sketched
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.rounding import round_up
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings, in_effect
from reservoir_gis.model.soundings import joined
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import FIRST_LOOK, is_stale
from reservoir_gis.workflows.core.inputs import checked_inputs
from reservoir_gis.workflows.mapping.fitting import bank_points, fitted_method
from reservoir_gis.workflows.mapping.interpolators import shoreline_of
from reservoir_gis.workflows.mapping.maps import default_cell, grid_over, make_map, map_by

FIRST_CELLS = 25_000
MOST_CHANGED = 0.02  # of the soundings


def wants_first_look(scope: Scope) -> bool:
    """Return whether there is no map yet, and the method is slow enough for a rough one to be worth showing."""
    return scope.survey.bed is None and scope.settings.method.follows_shore


def first_look(scope: Scope, progress: Progress = SILENT) -> BedMap:
    """Return a rough bed in a fraction of a second. It is marked, and whatever leaves the program remakes it first."""
    inputs = checked_inputs(scope.reservoir, scope.survey)
    xy, z = sketched(inputs.soundings.xy, inputs.soundings.z)
    outline = inputs.boundary or sounded_outline(xy, z if inputs.is_bed else None)
    if inputs.boundary is not None and inputs.is_bed and len(z) >= 10:
        method: Interpolator = Sketch(shoreline_of(inputs), xy, z)
    else:
        method = IDW(12, search="quadrant")
    method = fit(method, xy, z, progress)
    cell = max(default_cell(outline), round_up(math.sqrt(outline.area / FIRST_CELLS)))
    grid, water = grid_over(outline, replace(scope.settings, cell=cell))
    return BedMap(fill_grid(method, grid, water, progress), outline, scope.settings, FIRST_LOOK, phrase("first-look"))


class Remaker:
    """Makes maps, and keeps the last method that it fitted in full. It is used by one job at a time."""

    def __init__(self) -> None:
        self._last: tuple[Survey, Inputs, MethodSettings, Interpolator] | None = None

    def forget(self) -> None:
        """Let go of the last fit, so that the next map is learnt afresh."""
        self._last = None

    def _reused(
        self, survey: Survey, inputs: Inputs, settings: MethodSettings, progress: Progress
    ) -> Interpolator | None:
        if self._last is None:
            return None
        before, old_inputs, old_settings, method = self._last
        if before.soundings is not survey.soundings or in_effect(old_settings) != in_effect(settings):
            return None
        changed = np.setxor1d(*(np.r_[each.cleaning.excluded, each.checks.set_aside] for each in (before, survey)))
        few_changed = 0 < len(changed) <= max(MOST_CHANGED * len(survey.soundings), 10)
        if not few_changed or replace(old_inputs, soundings=inputs.soundings) != inputs:
            return None
        banks = bank_points(inputs, settings.method)
        soundings = joined([inputs.soundings, banks]) if banks else inputs.soundings
        return refitted_quickly(method, soundings.xy, soundings.z, progress)

    def map_of(self, scope: Scope, progress: Progress = SILENT) -> BedMap:
        """Return a new map of the scope's survey, with what was learnt for the last if only a few soundings differ.

        Asked for a map that is up to date already, it learns afresh. That is the map which a command would make.
        """
        inputs = checked_inputs(scope.reservoir, scope.survey)
        step = progress.part(0, 0.8, tr("Fitting the soundings"))
        if is_stale(scope) and (method := self._reused(scope.survey, inputs, scope.settings, step)):
            bed = map_by(method, scope, progress.part(0.8, 1))
            return replace(bed, findings=(*bed.findings, finding("settings-reused")))
        bed = make_map(scope, progress)
        self.forget()
        if scope.settings.method.follows_shore:
            self._last = scope.survey, inputs, scope.settings, fitted_method(inputs, scope.settings, progress.muted())
        return bed
