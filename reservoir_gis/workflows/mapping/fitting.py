"""From a survey and the method settings to a fitted interpolator."""

from dataclasses import dataclass, replace

import numpy as np
from shapely import MultiLineString, MultiPolygon

from reservoir_gis.compute.geometry.outline import inside, points_along
from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.compute.interpolation.base import Interpolator, fit
from reservoir_gis.compute.interpolation.guided import Guided
from reservoir_gis.compute.land.mirroring import mirrored_banks
from reservoir_gis.compute.shore.shoreline import Shoreline
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.project import Reservoir
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings, joined
from reservoir_gis.model.survey import EarlierBed
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.coordinates import require_overlap
from reservoir_gis.workflows.mapping.registry import METHODS, in_effect

SHORE_POINTS = 2000


@dataclass(frozen=True)
class Inputs:
    """All that a method may use, apart from its settings."""

    soundings: Soundings
    boundary: MultiPolygon | None = None
    shore_level: float | None = None
    walls: MultiLineString | None = None
    thalweg: MultiLineString | None = None
    is_bed: bool = True
    earlier_bed: EarlierBed | None = None
    terrain: Terrain | None = None

    @property
    def shoreline(self) -> Shoreline:
        return Shoreline(self.boundary, self.shore_level, self.walls, self.thalweg, self.is_bed)

    def outline(self) -> MultiPolygon:
        """The boundary; failing that, the outline that the soundings show."""
        return self.boundary or _outline_of(self.soundings, self.is_bed)


@remember(2)
def _outline_of(soundings: Soundings, is_bed: bool) -> MultiPolygon:
    return sounded_outline(soundings.xy, soundings.z if is_bed else None)


def inputs_of(reservoir: Reservoir) -> Inputs:
    survey = reservoir.survey
    only_clips = reservoir.boundary is None or reservoir.boundary_only_clips or survey.quantity
    return Inputs(
        survey.used,
        reservoir.boundary,
        None if only_clips else survey.shore_level,
        reservoir.walls,
        reservoir.thalweg,
        not survey.quantity,
        None if survey.quantity else survey.earlier_bed,
        None if only_clips or survey.shore_level is None else reservoir.terrain,
    )


def checked_inputs(reservoir: Reservoir) -> Inputs:
    if not len(reservoir.survey.used):
        raise ReservoirError(tr("There are no soundings to interpolate."))
    require_overlap(reservoir)
    return inputs_of(reservoir)


def data_for(inputs: Inputs, settings: MethodSettings) -> tuple[np.ndarray, np.ndarray]:
    """The soundings, followed by points on the waterline if the method takes those."""
    xy, z, asked = inputs.soundings.xy, inputs.soundings.z, in_effect(settings).shore_points
    if not (asked or METHODS[settings.method].takes_waterline):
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
def bank_points(inputs: Inputs, method: str) -> Soundings | None:
    """What a terrain adds to the soundings, for the methods that follow the shore. An earlier bed knows better."""
    terrain, boundary, shore = inputs.terrain, inputs.boundary, inputs.shore_level
    if method not in ("auto", "shore") or inputs.earlier_bed or terrain is None or boundary is None or shore is None:
        return None
    return mirrored_banks(terrain.surface, boundary, shore, inputs.walls, inputs.soundings)


@remember(2)
def _fitted(inputs: Inputs, settings: MethodSettings, progress: Progress) -> Interpolator:
    if banks := bank_points(inputs, settings.method):
        inputs = replace(inputs, soundings=joined([inputs.soundings, banks]))
    method = METHODS[settings.method].build(inputs, settings, progress)
    if guide := inputs.earlier_bed:
        soundings = inputs.soundings
        method = Guided(method, Surface(guide.grid, guide.z), soundings.line, len(soundings), soundings.time)
    return fit(method, *data_for(inputs, settings), progress)


def fitted_method(inputs: Inputs, settings: MethodSettings, progress: Progress = SILENT) -> Interpolator:
    return _fitted(inputs, replace(in_effect(settings), cell=None), progress)
