"""Making the map of one survey."""

import json
import math
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import inside, outside
from reservoir_gis.compute.interpolation.base import Interpolator, fill_grid
from reservoir_gis.compute.storage.smoothing import unsmoothed
from reservoir_gis.compute.unsounded.coverage import Coverage
from reservoir_gis.compute.unsounded.leeway import water_leeway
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
from reservoir_gis.workflows.core.currency import is_from_older_release
from reservoir_gis.workflows.core.inputs import checked_inputs, mapped_outline
from reservoir_gis.workflows.mapping.fitting import bank_points, fitted_method
from reservoir_gis.workflows.mapping.misfits import group_findings, spike_findings, spikes_in_use, waterline_findings
from reservoir_gis.workflows.mapping.unsounded import (
    coverage_in,
    levels_at_nodes,
    pattern_findings,
    widened_if_unbounded,
)

WATER_CELLS = 100_000
MOST_DEFAULT_CELLS = 6_000_000


@dataclass(frozen=True, eq=False)
class Drawn:
    """A surface within an outline, as a fitted `method` drew it, with that method's `findings` on this survey.

    `coverage` is None for values that are no bed. `shore_level` is that of the outline, if it is a waterline.
    """

    surface: Surface
    outline: MultiPolygon
    method: Interpolator
    findings: list[Finding]
    error_of_mean: float | None
    coverage: Coverage | None
    shore_level: float | None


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
    if not empty.any():
        return []
    return [finding("beyond-radius", share=round(100 * empty.mean(), 1)).weighed(empty.mean(), True)]


def _boundary_findings(inputs: Inputs) -> list[Finding]:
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
    inputs = inputs_of(scope.reservoir, scope.survey)
    outline = mapped_outline(inputs)
    grid, water = grid_over(outline, scope.settings)
    surface = fill_grid(method, grid, water, progress.part(0, 0.7, tr("Computing the bed")))
    if np.isnan(surface.z).all():
        raise ReservoirError(tr("No cell has a sounding within the search radius. Use a larger radius."))
    if inputs.is_bed and method.error_of_mean is not None:  # only such a method's errors are fit for it
        surface = unsmoothed(surface)
    coverage = coverage_in(outline, inputs.soundings) if inputs.is_bed else None
    drawn = Drawn(surface, outline, method, method.findings, method.error_of_mean, coverage, inputs.shore_level)
    return described_map(scope, drawn, progress.part(0.7, 1))


def _provenance(reservoir: Reservoir, survey: Survey) -> str:
    inputs = inputs_of(reservoir, survey)
    made_from = {
        "files": survey.source.names,
        "soundings": len(inputs.soundings),
        "excluded": len(survey.cleaning.excluded),
        "boundary": as_data(reservoir.boundary_of(survey).description),
        "shore_level": inputs.shore_level,
        "earlier_bed": inputs.earlier_bed and inputs.earlier_bed.source,
        "version": VERSION,
    }
    return json.dumps(made_from)


def _with_unsounded_water(bed: BedMap, drawn: Drawn, coverage: Coverage, scope: Scope) -> BedMap:
    """Return the map with the water that its soundings did not reach, and how much could lie there."""
    z = levels_at_nodes(drawn.surface, coverage.mesh)
    top = float(z.max()) if drawn.shore_level is None else drawn.shore_level
    leeway = water_leeway(coverage, z, top, drawn.method.shore_model is not None)
    return replace(
        bed,
        unsurveyed=coverage.outline(),
        leeway=widened_if_unbounded(leeway, scope.reservoir, [scope.survey], coverage.mesh),
        findings=(*bed.findings, *pattern_findings(coverage.pattern)),
    )


def described_map(scope: Scope, drawn: Drawn, progress: Progress) -> BedMap:
    """Return a drawn surface as the map of the scope's survey, with its findings and what it was made from."""
    reservoir = scope.reservoir
    survey = scope.survey
    inputs = inputs_of(reservoir, survey)
    findings = [
        *drawn.findings,
        *_boundary_findings(inputs),
        *radius_findings(drawn.surface.z, centres_inside(drawn.surface.grid, drawn.outline)),
        *spike_findings(reservoir, survey, progress),
        *group_findings(reservoir, survey, drawn.outline.area, progress.muted()),
        *waterline_findings(inputs),
    ]
    if banks := bank_points(inputs, scope.settings.method):
        findings.append(finding("banks-guide", count=len(banks)))
    if is_from_older_release(survey):
        findings.append(finding("older-map-remade"))
    bed = BedMap(
        surface=drawn.surface,
        outline=drawn.outline,
        settings=scope.settings,
        fingerprint=inputs.fingerprint(),
        method=drawn.method.description,
        findings=tuple(findings),
        provenance=_provenance(reservoir, survey),
        error_of_mean=drawn.error_of_mean,
        spikes=len(spikes_in_use(reservoir, survey, progress.muted())),
        others_fingerprint=others_fingerprint(reservoir, survey),
        adds_up=True,
    )
    return _with_unsounded_water(bed, drawn, drawn.coverage, scope) if drawn.coverage else bed
