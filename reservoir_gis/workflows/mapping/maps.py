"""Making the map of one survey."""

import json
import math

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import inside, outside
from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid
from reservoir_gis.model.arrays import NO_IDS
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.grid import Grid, Surface
from reservoir_gis.model.inputs import Inputs, inputs_of, others_fingerprint
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.rounding import round_down, round_up
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, as_data, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import short_number, tr
from reservoir_gis.support.version import VERSION
from reservoir_gis.workflows.core.inputs import checked_inputs, mapped_outline
from reservoir_gis.workflows.core.quality import false_soundings
from reservoir_gis.workflows.mapping.fitting import bank_points, fitted_method

WATER_CELLS = 100_000
MOST_DEFAULT_CELLS = 6_000_000


def default_cell(outline: MultiPolygon) -> float:
    """Return a round cell size that puts at least 100,000 cells on the water, unless the grid would be very large."""
    x0, y0, x1, y1 = outline.bounds
    return max(
        round_down(math.sqrt(outline.area / WATER_CELLS)),
        round_up(math.sqrt((x1 - x0) * (y1 - y0) / MOST_DEFAULT_CELLS)),
    )


def radius_findings(z: np.ndarray, water: np.ndarray) -> list[Finding]:
    """Return a finding if any cells in the mask `water` have no level, being beyond the search radius."""
    empty = np.isnan(z[water])
    return [finding("beyond-radius", share=round(100 * empty.mean(), 1))] if empty.any() else []


def _coverage_findings(inputs: Inputs) -> list[Finding]:
    boundary = inputs.boundary
    if boundary is None:
        return [finding("no-boundary")]
    findings = []
    xy = inputs.soundings.xy
    beyond = outside(boundary, xy)
    if beyond.any():
        findings.append(finding("outside-boundary", count=beyond.sum()).at(xy[beyond]))
    some = xy[subsample(len(xy), 100_000)]
    if len(boundary.geoms) > 1 and (empty := [part for part in boundary.geoms if not inside(part, some).any()]):
        findings.append(finding("unsounded-parts", count=len(empty)).at(shapely.get_coordinates(empty)))
    return findings


def _spikes_in_use(reservoir: Reservoir, survey: Survey, progress: Progress) -> np.ndarray:
    if not survey.is_bed:  # a cloudburst is no spike
        return NO_IDS
    left_out = np.r_[survey.cleaning.excluded, survey.checks.set_aside]
    return np.setdiff1d(false_soundings(reservoir, survey, progress), left_out)


def spike_findings(reservoir: Reservoir, survey: Survey, progress: Progress) -> list[Finding]:
    """Return a doubt if soundings that look false are in use."""
    spikes = _spikes_in_use(reservoir, survey, progress)
    return [finding("spikes", count=len(spikes)).at(survey.soundings.xy[spikes])] if len(spikes) else []


@remember(2)
def grid_over(outline: MultiPolygon, settings: MethodSettings) -> tuple[Grid, np.ndarray]:
    """Return the grid that covers an outline, and the mask of its cells on the water."""
    grid = Grid.covering(outline.bounds, default_cell(outline) if settings.cell is None else settings.cell)
    water = centres_inside(grid, outline)
    if not water.any():
        message = tr(
            "Cells of {cell} m are too large for this boundary. Use smaller ones.", cell=short_number(grid.cell)
        )
        raise ReservoirError(message)
    return grid, water


def make_map(scope: Scope, progress: Progress = SILENT) -> BedMap:
    """Return a new map of the scope's survey, from its own soundings alone.

    Doors call `workflows.updating.bring_up_to_date`, which knows when to, and when other surveys must have a part.
    """
    progress = progress.part(0, 1, tr("Preparing the grid"))
    inputs = checked_inputs(scope.reservoir, scope.survey)
    grid_over(mapped_outline(inputs), scope.settings)  # cells that cannot be are refused before the long work
    method = fitted_method(inputs, scope.settings, progress.part(0.03, 0.85, tr("Fitting the soundings")))
    return map_by(method, scope, progress.part(0.85, 1))


def map_by(method: Interpolator, scope: Scope, progress: Progress) -> BedMap:
    """Return the map of the scope's survey, by a method that is fitted to it."""
    outline = mapped_outline(inputs_of(scope.reservoir, scope.survey))
    grid, water = grid_over(outline, scope.settings)
    surface = fill_grid(method, grid, water, progress.part(0, 0.7, tr("Computing the bed")))
    if np.isnan(surface.z).all():
        raise ReservoirError(tr("No cell has a sounding within the search radius. Use a larger radius."))
    return described_map(scope, method, surface, outline, progress.part(0.7, 1))


def described_map(
    scope: Scope, method: Interpolator, surface: Surface, outline: MultiPolygon, progress: Progress
) -> BedMap:
    """Return a surface as the map of the scope's survey, with its findings and what it was made from."""
    reservoir = scope.reservoir
    survey = scope.survey
    inputs = inputs_of(reservoir, survey)
    findings = [
        *method.findings,
        *_coverage_findings(inputs),
        *radius_findings(surface.z, centres_inside(surface.grid, outline)),
        *spike_findings(reservoir, survey, progress),
    ]
    if banks := bank_points(inputs, scope.settings.method):
        findings.append(finding("banks-guide", count=len(banks)))
    unsurveyed = method.unsurveyed
    if unsurveyed is not None:
        share = round(100 * unsurveyed.area / outline.area, 1)
        findings.append(finding("unsurveyed", share=share).at(shapely.get_coordinates(unsurveyed)))
    made_from = {
        "files": survey.source.names,
        "soundings": len(inputs.soundings),
        "excluded": len(survey.cleaning.excluded),
        "boundary": as_data(reservoir.boundary.description),
        "shore_level": inputs.shore_level,
        "earlier_bed": inputs.earlier_bed and inputs.earlier_bed.source,
        "version": VERSION,
    }
    return BedMap(
        surface=surface,
        outline=outline,
        settings=scope.settings,
        fingerprint=inputs.fingerprint(),
        method=method.description,
        findings=tuple(findings),
        provenance=json.dumps(made_from),
        unsurveyed=unsurveyed,
        error_of_mean=method.error_of_mean,
        spikes=len(_spikes_in_use(reservoir, survey, progress.muted())),
        others_fingerprint=others_fingerprint(reservoir, survey),
    )
