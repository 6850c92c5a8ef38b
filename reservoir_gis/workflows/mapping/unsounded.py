"""The water that a survey did not reach, and what a reader must know of a map that rests on too little."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.coverage import covered_share, extended
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.unsounded.coverage import Coverage, Pattern, coarse_mesh, coverage_of
from reservoir_gis.compute.unsounded.leeway import OpenEdge, open_edge
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.boundary import BoundaryOrigin
from reservoir_gis.model.grid import Surface, sample
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.volume import Z_95
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.terrain.banks import pooled

MOST_UNSOUNDED = 0.2  # of the area, beyond which unsounded water is a doubt
MOST_LEEWAY = 0.12  # of the volume, likewise
MOST_BEYOND = 0.25  # of a figure, likewise for water beyond the outline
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
    """Return the water below a level in one part of a map, in m³."""
    depth = np.nan_to_num(np.maximum(level - bed.surface.z, 0))
    return float(np.sum(depth * covered_share(bed.surface.grid, part))) * bed.surface.grid.cell**2


def pattern_findings(pattern: Pattern, stake: float) -> list[Finding]:
    """Return a doubt if the soundings show no cross-section."""
    keys = {Pattern.LAP: "one-lap", Pattern.TRACK: "one-track"}
    return [finding(keys[pattern]).weighed(stake, True)] if pattern in keys else []


def open_edge_of(reservoir: Reservoir, surveys: Sequence[Survey], mesh: Mesh, top: float) -> OpenEdge | None:
    """Return where the water runs on beyond some surveys; None if it does not, or if there is a boundary."""
    for boundary in map(reservoir.boundary_of, surveys):
        if boundary.shape is not None and boundary.origin != BoundaryOrigin.SOUNDINGS:
            return None
    soundings = pooled(tuple(each.used for each in surveys))
    return open_edge(mesh, soundings.xy, soundings.z, top)


def open_edge_finding(edge: OpenEdge, top: float, figure: float) -> Finding:
    """Return what to say of water that runs on beyond the outline, beside a `figure` in m³ that it bears on."""
    beyond = float(edge.water_below(top)[0])
    found = finding("water-runs-on", depth=Amount(top - float(edge.z.min()), 1), most=Amount(beyond, "rough-volume"))
    stake = beyond / (abs(figure) or 1e-9)
    return found.at(edge.xy).weighed(stake, stake > MOST_BEYOND)


def reach_findings(bed: BedMap, pattern: Pattern, top: float) -> list[Finding]:
    """Return what a map leaves unknown of the volume below the level `top`."""
    volume = volume_in(bed, bed.outline, top)
    less, more = bed.leeway.inside(top) if bed.leeway else (0.0, 0.0)
    stake = max(less, more) / volume if volume else 1.0
    findings = pattern_findings(pattern, stake)
    if bed.unsurveyed:
        share = bed.unsurveyed.area / bed.outline.area
        inside = volume_in(bed, bed.unsurveyed, top)
        amounts = {"sounded": volume - inside, "least": max(inside - less, 0), "most": inside + more}
        found = finding(
            "unsounded-water",
            share=round(100 * share, 1 if share < 0.1 else None),
            **{name: Amount(amount, "rough-volume") for name, amount in amounts.items()},
        )
        matters = share > MOST_UNSOUNDED or (stake > MOST_LEEWAY and pattern == Pattern.ACROSS)
        findings.append(found.at(shapely.get_coordinates(bed.unsurveyed)).weighed(stake, matters))

    margin = Z_95 * (bed.error_of_mean or 0) * bed.outline.area / (volume or np.inf)
    if margin > MOST_MARGIN and not any(each.weight == "doubt" for each in findings):
        findings.append(finding("too-few-lines", share=round(100 * margin)).weighed(margin, True))
    return findings
