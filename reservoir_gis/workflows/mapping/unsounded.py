"""The water that a survey did not reach, and what a reader must know of a map that rests on too little."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.coverage import cell_weights, extended
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.unsounded.coverage import Coverage, Pattern, coarse_mesh, coverage_of
from reservoir_gis.compute.unsounded.leeway import with_water_beyond
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.boundary import BoundaryOrigin
from reservoir_gis.model.grid import Surface, sample
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.volume import Z_95, Leeway
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.terrain.banks import pooled

MOST_UNSOUNDED = 0.2  # of the area, beyond which unsounded water is a doubt
MOST_LEEWAY = 0.12  # of the volume, likewise
MOST_BEYOND = 0.25  # of a figure, likewise for water beyond the outline
LEAST_BEYOND = 0.05  # of a figure, below which that is not worth a word
MOST_MARGIN = 0.2  # of the volume, beyond which a map is not to be relied on

mesh_over = remember(3)(coarse_mesh)


@remember(4)
def coverage_in(outline: MultiPolygon, soundings: Soundings) -> Coverage | None:
    """Return what soundings cover of the water in an outline; None if that is too thin to hold a mesh."""
    mesh = mesh_over(outline)
    return coverage_of(mesh, soundings.xy) if mesh else None


def levels_at_nodes(surface: Surface, mesh: Mesh) -> np.ndarray:
    """Return a map's levels (n,) at the nodes of a mesh. Where it has none, it is the nearest that it has."""
    z = sample(surface.grid, surface.z, mesh.xy)
    if np.isnan(z).any():
        z = sample(surface.grid, extended(surface.z, np.isfinite(surface.z)), mesh.xy)
    return np.nan_to_num(z, nan=float(np.nanmax(surface.z)))


def volume_in(bed: BedMap, part: MultiPolygon, level: float) -> float:
    """Return the water below a level in one part of a map, in m³. Cut cells count as in the capacity."""
    depth = np.nan_to_num(np.maximum(level - bed.surface.z, 0))
    return float(np.sum(depth * cell_weights(bed.surface.grid, part))) * bed.surface.grid.cell**2


def pattern_findings(pattern: Pattern) -> list[Finding]:
    """Return a doubt if the soundings show no cross-section."""
    keys = {Pattern.LAP: "one-lap", Pattern.TRACK: "one-track"}
    return [finding(keys[pattern])] if pattern in keys else []


def widened_if_unbounded(leeway: Leeway, reservoir: Reservoir, surveys: Sequence[Survey], mesh: Mesh) -> Leeway:
    """Return a leeway with the water that may run on beyond some surveys, unless a boundary says where it ends."""
    for boundary in map(reservoir.boundary_of, surveys):
        if boundary.shape is not None and boundary.origin != BoundaryOrigin.SOUNDINGS:
            return leeway
    soundings = pooled(tuple(each.used for each in surveys))
    return with_water_beyond(leeway, mesh, soundings.xy, soundings.z)


def beyond_findings(leeway: Leeway, level: float, figure: float) -> list[Finding]:
    """Return what to say of water that runs on beyond the outline, beside a `figure` in m³ that it bears on."""
    beyond = leeway.outside(level)
    stake = beyond / (abs(figure) or 1e-9)
    if stake < LEAST_BEYOND:
        return []
    return [finding("water-runs-on", most=Amount(beyond, "rough-volume")).weighed(stake, stake > MOST_BEYOND)]


def _unsurveyed_finding(bed: BedMap, part: MultiPolygon, leeway: Leeway, level: float, volume: float) -> Finding:
    less, more = leeway.inside(level)
    stake = max(less, more) / volume
    share = part.area / bed.outline.area
    inside = volume_in(bed, part, level)
    found = finding(
        "unsounded-water",
        share=round(100 * share),
        sounded=Amount(volume - inside, "rough-volume"),
        least=Amount(max(inside - less, 0), "rough-volume"),
        most=Amount(inside + more, "rough-volume"),
    )
    return found.at(shapely.get_coordinates(part)).weighed(stake, share > MOST_UNSOUNDED or stake > MOST_LEEWAY)


@remember(8)
def unsounded_findings(bed: BedMap, level: float) -> list[Finding]:
    """Return what a map leaves unknown of the volume below a level."""
    if bed.leeway is None or not (volume := volume_in(bed, bed.outline, level)):
        return []
    findings = beyond_findings(bed.leeway, level, volume)
    if bed.unsurveyed:
        findings.append(_unsurveyed_finding(bed, bed.unsurveyed, bed.leeway, level, volume))
    margin = Z_95 * (bed.error_of_mean or 0) * bed.outline.area / volume
    is_explained = max(bed.leeway.between(bed.leeway.levels[0], level)) > MOST_LEEWAY * volume
    if margin > MOST_MARGIN and not is_explained:
        findings.append(finding("too-few-lines", share=round(100 * margin)).weighed(margin, True))
    return findings
