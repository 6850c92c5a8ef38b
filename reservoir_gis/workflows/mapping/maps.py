"""Making the map of a survey, and reading values from it."""

import hashlib
import json
import math
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry, MultiPolygon

from reservoir_gis import __version__
from reservoir_gis.compute.geometry.coverage import cell_weights, centres_inside
from reservoir_gis.compute.geometry.outline import inside, outside
from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid
from reservoir_gis.compute.storage.curve import Storage, expected_storage
from reservoir_gis.model.grid import Grid, Surface
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.rounding import round_down, round_up
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.survey import BedMap
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, as_data, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import short_number, tr
from reservoir_gis.workflows.accuracy.quality import quality_of
from reservoir_gis.workflows.mapping.fitting import Inputs, bank_points, checked_inputs, fitted_method, inputs_of
from reservoir_gis.workflows.mapping.registry import in_effect

WATER_CELLS = 100_000
MOST_DEFAULT_CELLS = 6_000_000


def default_cell(outline: MultiPolygon) -> float:
    """A round size that puts at least 100,000 cells on the water, unless the grid would then be very large."""
    x0, y0, x1, y1 = outline.bounds
    return max(
        round_down(math.sqrt(outline.area / WATER_CELLS)),
        round_up(math.sqrt((x1 - x0) * (y1 - y0) / MOST_DEFAULT_CELLS)),
    )


@remember(8)
def _digest(data: np.ndarray | Geometry) -> str:
    return hashlib.sha256(np.ascontiguousarray(data).data if isinstance(data, np.ndarray) else data.wkb).hexdigest()


def inputs_digest(inputs: Inputs) -> str:
    parts = (inputs.soundings.xy, inputs.soundings.z, inputs.boundary, inputs.walls, inputs.thalweg)
    digests = [None if part is None else _digest(part) for part in parts]
    level = None if inputs.shore_level is None else float(inputs.shore_level)
    guide = [_digest(inputs.earlier_bed.z), repr(inputs.earlier_bed.grid)] if inputs.earlier_bed else []
    guide += [_digest(inputs.terrain.z), repr(inputs.terrain.grid)] if inputs.terrain else []
    return hashlib.sha256(repr([*digests, level, *guide]).encode()).hexdigest()


def series_digest(reservoir: Reservoir, keys: tuple[str, ...]) -> str:
    known = [survey.key for survey in reservoir.surveys]
    parts = [key in known and inputs_digest(inputs_of(reservoir.showing(key))) for key in keys]
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def is_stale(project: Project) -> bool:
    bed = project.survey.bed
    return bed is not None and (
        in_effect(bed.settings) != in_effect(project.settings)
        or bed.inputs != inputs_digest(inputs_of(project.reservoir))
        or (bool(bed.series) and bed.series_inputs != series_digest(project.reservoir, bed.series))
    )


def radius_findings(z: np.ndarray, water: np.ndarray) -> list[Finding]:
    empty = np.isnan(z[water])
    return [finding("beyond-radius", share=round(100 * empty.mean(), 1))] if empty.any() else []


def _coverage_findings(reservoir: Reservoir) -> list[Finding]:
    boundary, xy = reservoir.boundary, reservoir.survey.used.xy
    if boundary is None:
        return [finding("no-boundary")]
    beyond, some = outside(boundary, xy), xy[:: len(xy) // 100_000 + 1]
    found = [finding("outside-boundary", count=beyond.sum()).at(xy[beyond])] if beyond.any() else []
    if len(boundary.geoms) > 1 and (empty := [part for part in boundary.geoms if not inside(part, some).any()]):
        found.append(finding("unsounded-parts", count=len(empty)).at(shapely.get_coordinates(empty)))
    return found


def spike_findings(reservoir: Reservoir, progress: Progress) -> list[Finding]:
    survey = reservoir.survey
    if survey.quantity:  # a cloudburst is no spike
        return []
    flags = quality_of(reservoir, progress).flags
    used = np.setdiff1d(np.union1d(flags["spikes"], flags["strays"]), np.r_[survey.excluded, survey.set_aside])
    return [finding("spikes", count=len(used)).at(survey.soundings.xy[used])] if len(used) else []


@remember(2)
def grid_over(outline: MultiPolygon, settings: MethodSettings) -> tuple[Grid, np.ndarray]:
    """With the mask of its cells on the water."""
    grid = Grid.covering(outline.bounds, default_cell(outline) if settings.cell is None else settings.cell)
    water = centres_inside(grid, outline)
    if not water.any():
        message = tr(
            "Cells of {cell} m are too large for this boundary. Use smaller ones.", cell=short_number(grid.cell)
        )
        raise ReservoirError(message)
    return grid, water


def make_map(reservoir: Reservoir, settings: MethodSettings, progress: Progress = SILENT) -> BedMap:
    progress = progress.part(0, 1, tr("Preparing the grid"))
    inputs = checked_inputs(reservoir)
    grid_over(inputs.outline(), settings)  # cells that cannot be are refused before the long work
    method = fitted_method(inputs, settings, progress.part(0.03, 0.85, tr("Fitting the soundings")))
    return map_by(method, reservoir, settings, progress.part(0.85, 1))


def map_by(method: Interpolator, reservoir: Reservoir, settings: MethodSettings, progress: Progress) -> BedMap:
    """The current survey's map, by a method that is fitted to it."""
    outline = inputs_of(reservoir).outline()
    surface = fill_grid(method, *grid_over(outline, settings), progress.part(0, 0.7, tr("Computing the bed")))
    if np.isnan(surface.z).all():
        raise ReservoirError(tr("No cell has a sounding within the search radius. Use a larger radius."))
    return described_map(reservoir, settings, method, surface, outline, progress.part(0.7, 1))


def described_map(
    reservoir: Reservoir, settings: MethodSettings, method: Interpolator, surface: Surface, outline: MultiPolygon,
    progress: Progress,
) -> BedMap:  # fmt: skip
    """A surface as the current survey's map, with its findings and what it was made from."""
    inputs, water = inputs_of(reservoir), centres_inside(surface.grid, outline)
    found = [*method.findings, *_coverage_findings(reservoir), *radius_findings(surface.z, water)]
    found += spike_findings(reservoir, progress)
    if banks := bank_points(inputs, settings.method):
        found.append(finding("banks-guide", count=len(banks)))
    if (unsurveyed := method.unsurveyed) is not None:
        share = round(100 * unsurveyed.area / outline.area, 1)
        found.append(finding("unsurveyed", share=share).at(shapely.get_coordinates(unsurveyed)))
    made_from = {
        "files": reservoir.survey.sources,
        "soundings": len(inputs.soundings),
        "excluded": len(reservoir.survey.excluded),
        "boundary": as_data(reservoir.boundary_source),
        "shore_level": inputs.shore_level,
        "earlier_bed": inputs.earlier_bed and inputs.earlier_bed.source,
        "version": __version__,
    }
    provenance = json.dumps(made_from)
    return BedMap(
        surface,
        outline,
        settings,
        inputs_digest(inputs),
        method.description,
        tuple(found),
        provenance,
        unsurveyed,
        method.error_of_mean,
    )


def with_map(project: Project, progress: Progress = SILENT) -> Project:
    """The project with an up-to-date map of its current survey."""
    bed = project.survey.bed
    if bed is None or is_stale(project):
        return project.with_survey(bed=make_map(project.reservoir, project.settings, progress))
    if (unchecked := finding("spikes-unchecked")) not in bed.findings:
        return project
    found = (*(each for each in bed.findings if each != unchecked), *spike_findings(project.reservoir, progress))
    return project.with_survey(bed=replace(bed, findings=found))


def with_every_map(project: Project, progress: Progress = SILENT) -> Project:
    current, surveys = project.reservoir.current, project.reservoir.surveys
    for place, survey in enumerate(surveys):
        if len(survey.used):
            project = with_map(project.with_reservoir(current=place), progress.nth(place, len(surveys)))
    return project.with_reservoir(current=current)


@remember(8)
def storage_of(bed: BedMap) -> Storage:
    """Only a method that can state the error of its volume has standard errors that are fit to correct it."""
    surface = bed.surface
    weights = cell_weights(surface.grid, bed.outline)
    if bed.error_of_mean is None or surface.variance is None:
        return Storage(surface.z, weights, surface.grid.cell)
    return expected_storage(surface.z, surface.variance, weights, surface.grid.cell)


def required_bed(project: Project) -> BedMap:
    if project.survey.bed is None:
        raise ReservoirError(tr("There is no map yet. Press Make map first."))
    return project.survey.bed
