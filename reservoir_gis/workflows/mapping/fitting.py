"""From a survey and the method settings to a fitted interpolator."""

from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.outline import inside, points_along
from reservoir_gis.compute.interpolation.base import Interpolator, fit
from reservoir_gis.compute.interpolation.guided import Guided
from reservoir_gis.compute.land.mirroring import mirrored_banks
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.settings import Method, MethodSettings, in_effect
from reservoir_gis.model.soundings import Soundings, joined
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.interpolators import interpolator_for

SHORE_POINTS = 2000


def data_for(inputs: Inputs, settings: MethodSettings) -> tuple[np.ndarray, np.ndarray]:
    """Return the positions and levels to fit: the soundings, then points on the waterline if the method takes those."""
    xy = inputs.soundings.xy
    z = inputs.soundings.z
    asked = in_effect(settings).shore_points
    if not (asked or settings.method == Method.TIN):
        return xy, z
    if inputs.boundary is None or inputs.shore_level is None:
        if asked:
            raise ReservoirError(tr("Using the waterline as data needs a boundary and a shore level (--shore-level)."))
        return xy, z
    shore = points_along(inputs.boundary, inputs.boundary.length / SHORE_POINTS)
    if inputs.walls is not None:
        shore = shore[~inside(inputs.walls.buffer(inputs.boundary.length / SHORE_POINTS / 2), shore)]
    return np.concatenate([xy, shore]), np.r_[z, np.full(len(shore), inputs.shore_level)]


@remember(2)
def bank_points(inputs: Inputs, method: Method) -> Soundings | None:
    """Return the points that a terrain's banks add to the soundings, for the methods that follow the shore.

    There are none if the survey has an earlier bed, which knows better.
    """
    terrain = inputs.terrain
    boundary = inputs.boundary
    shore = inputs.shore_level
    if not method.follows_shore or inputs.earlier_bed or terrain is None or boundary is None or shore is None:
        return None
    return mirrored_banks(terrain.surface, boundary, shore, inputs.walls, inputs.soundings)


@remember(2)
def _fitted(inputs: Inputs, settings: MethodSettings, progress: Progress) -> Interpolator:
    if banks := bank_points(inputs, settings.method):
        inputs = replace(inputs, soundings=joined([inputs.soundings, banks]))
    method = interpolator_for(inputs, settings, progress)
    if earlier := inputs.earlier_bed:
        soundings = inputs.soundings
        method = Guided(method, Surface(earlier.grid, earlier.z), soundings.line, len(soundings), soundings.time)
    return fit(method, *data_for(inputs, settings), progress)


def fitted_method(inputs: Inputs, settings: MethodSettings, progress: Progress = SILENT) -> Interpolator:
    """Return the settings' interpolator, fitted to the inputs. The fit is remembered, whatever the cell size."""
    return _fitted(inputs, replace(in_effect(settings), cell=None), progress)
