"""The water that a survey is planned for, and what earlier surveys tell of it."""

from dataclasses import dataclass

import numpy as np
import shapely

from reservoir_gis.compute.geometry.ranges import range_ends
from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.compute.planning.channels import Channels
from reservoir_gis.compute.planning.chords import line_length, wet_parts
from reservoir_gis.compute.planning.design import Design
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.model.bed import BedMap, EarlierBed
from reservoir_gis.model.grid import Surface, sample
from reservoir_gis.model.plan import PlannedLine
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import comparison_is_current

LEAST_NODES = 200


@dataclass(frozen=True, eq=False)
class Site:
    """The water to plan for. It is `guided` if an earlier map covers most of it; `volume` is that under the map."""

    design: Design
    channels: Channels
    guided: bool
    volume: float | None

    @property
    def mesh(self) -> Mesh:
        return self.design.mesh


def earlier_survey(scope: Scope) -> Survey | None:
    """Return the survey that a plan learns from: the scope's if it has soundings of the bed, or else the latest."""
    surveys = (scope.survey, *reversed(scope.reservoir.surveys))
    return next((each for each in surveys if len(each.used) and each.is_bed), None)


def _depths(mesh: Mesh, bed: BedMap | EarlierBed, level: float | None) -> np.ndarray | None:
    surface = bed.surface if isinstance(bed, BedMap) else Surface(bed.grid, bed.z)
    z = sample(surface.grid, surface.z, mesh.xy)
    if np.isfinite(z).mean() < 0.5:
        return None
    depth = np.maximum((np.nanpercentile(z, 99) if level is None else level) - z, 0)
    return np.nan_to_num(depth, nan=np.nanmedian(depth)) if np.nanmedian(depth) > 0 else None


@remember(2)
def _site(
    outline: shapely.MultiPolygon, walls: shapely.Geometry | None, bed: BedMap | EarlierBed | None,
    level: float | None, progress: Progress,
) -> Site:  # fmt: skip
    mesh = Mesh(outline, walls)
    if np.bincount(mesh.pool.astype(int)).max(initial=0) < LEAST_NODES:
        raise ReservoirError(tr("The boundary's parts are too small or too far apart. Plan one of them at a time."))
    depth = None if bed is None else _depths(mesh, bed, level)
    design = Design(mesh, depth, progress)
    volume = None if depth is None or level is None else float(depth.mean() * outline.area)
    return Site(design, Channels(mesh, design.depth), depth is not None, volume)


def outline_of(scope: Scope) -> shapely.MultiPolygon | None:
    """Return the water to plan for: the boundary, or failing that the outline of the earlier map."""
    survey = earlier_survey(scope)
    if survey and survey.bed and survey.bed.shore_level is not None:  # the highest waterline of a series
        return survey.bed.outline if comparison_is_current(scope) else scope.reservoir.shape_of(survey)
    return scope.reservoir.shape_of(survey or scope.survey) or (survey.bed.outline if survey and survey.bed else None)


def site_of(scope: Scope, progress: Progress = SILENT) -> Site:
    """Return the water to plan for, with its depths if an earlier map shows them."""
    outline = outline_of(scope)
    if outline is None:
        raise ReservoirError(tr("A plan needs a shoreline. Load a boundary first (--boundary)."))
    survey = earlier_survey(scope) or scope.survey
    bed = (survey.bed or survey.earlier_bed) if survey.is_bed else None
    level = scope.reservoir.levels_of(survey).stated if survey.shore_level is None else survey.shore_level
    return _site(outline, scope.reservoir.breaklines.walls, bed, level, progress)


def _track(xy: np.ndarray, tolerance: float) -> np.ndarray:
    """Return soundings as a line: in the order of the file, or along their main axis, whichever is shorter."""
    xy = xy[np.union1d(subsample(len(xy), 5000), [len(xy) - 1])]
    centred = xy - xy.mean(axis=0)
    along = xy[np.argsort(centred @ np.linalg.eigh(centred.T @ centred)[1][:, 1])]
    return shapely.get_coordinates(shapely.LineString(min(xy, along, key=line_length)).simplify(tolerance))


@remember(2)
def _sounded_lines(soundings: Soundings, tolerance: float) -> list[tuple[str, np.ndarray]]:
    groups, how = held_out_groups(soundings)
    if how == "blocks":
        raise ReservoirError(tr("The earlier soundings do not lie on lines, so there are none to keep."))
    members = np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])
    tracks = [_track(soundings.xy[ids], tolerance) for ids in members if len(ids) > 1]
    return [(f"S{place:02}", track) for place, track in enumerate(tracks, 1)]


def old_lines(scope: Scope, keep: str, mesh: Mesh) -> tuple[PlannedLine, ...]:
    """Return the "ranges", or the "lines" of the earlier survey, cut to the water. An island parts one in two."""
    if not keep:
        return ()
    if keep == "ranges":
        ends = range_ends(scope.reservoir.network.monuments, scope.reservoir.network.ranges)
        named = [(line.name, xy) for line, xy in zip(scope.reservoir.network.ranges, ends) if np.isfinite(xy).all()]
    else:
        survey = earlier_survey(scope)
        named = _sounded_lines(survey.used, mesh.width / 8) if survey else []
    lines = []
    for (name, _), parts in zip(named, wet_parts(mesh.outline, [xy for _, xy in named])):
        long = [part for part in parts if line_length(part) > mesh.cell]
        for place, part in enumerate(long, 1):
            lines.append(PlannedLine(f"{name}.{place}" if len(long) > 1 else name, "kept").through(part))
    if not lines and keep == "ranges":
        raise ReservoirError(tr("No range crosses the water. Load the monuments and ranges, or do not keep them."))
    if not lines:
        raise ReservoirError(tr("No earlier line lies on the water. Load an earlier survey, or do not keep its lines."))
    return tuple(lines)
