"""Keeping all of a reservoir in one coordinate system."""

from dataclasses import replace

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.formats.crs.systems import crs_name, in_metres, is_geographic, parse_crs, reproject, reproject_shapes
from reservoir_gis.formats.options import Frame
from reservoir_gis.formats.rasters.elevations import moved_surface
from reservoir_gis.model.checks import CheckPoints
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.ranges import Monument
from reservoir_gis.model.survey import EarlierBed
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import length_text, tr


def frame_of(reservoir: Reservoir) -> Frame:
    return Frame(reservoir.crs, reservoir.input_crs, None if reservoir.boundary is None else reservoir.boundary.bounds)


def moved_to(reservoir: Reservoir, source: str | None, crs: str | None) -> Reservoir:
    """The reservoir with everything converted from `source` to `crs`. Maps on the old grid are dropped."""
    if source is None or source == crs:
        return replace(reservoir, crs=crs)
    surveys = tuple(
        replace(
            survey,
            soundings=survey.soundings.moved(reproject(survey.soundings.xy, source, crs)),
            measured=survey.measured and replace(survey.measured, xy=reproject(survey.measured.xy, source, crs)),
            rtk=survey.rtk and replace(survey.rtk, xy=reproject(survey.rtk.xy, source, crs)),
            bed=None,
            earlier_bed=survey.earlier_bed and _moved_guide(survey.earlier_bed, source, crs),
            checks=_moved_checks(survey.checks, source, crs),
        )
        for survey in reservoir.surveys
    )
    shapes = {
        name: reproject_shapes(getattr(reservoir, name), source, crs)
        for name in ("boundary", "walls", "thalweg", "dikes")
    }
    drawn = tuple(replace(each, line=reproject_shapes(each.line, source, crs)) for each in reservoir.sections)
    reservoir = replace(reservoir, sections=drawn)
    if terrain := reservoir.terrain:
        moved = moved_surface(terrain.surface, source, crs)
        reservoir = replace(reservoir, terrain=replace(terrain, grid=moved.grid, z=moved.z))
    if plan := reservoir.plan:
        lines = tuple(line.through(reproject(line.xy, source, crs)) for line in plan.lines)
        reservoir = replace(reservoir, plan=replace(plan, lines=lines))
    monuments = moved_monuments(reservoir.monuments, source, crs)
    return replace(reservoir, crs=crs, surveys=surveys, monuments=monuments, comparison=None, **shapes)


def _moved_guide(guide: EarlierBed, source: str | None, crs: str | None) -> EarlierBed:
    moved = moved_surface(Surface(guide.grid, guide.z), source, crs)
    return replace(guide, grid=moved.grid, z=moved.z.astype(np.float32).astype(float))


def _moved_checks(checks: CheckPoints | None, source: str | None, crs: str | None) -> CheckPoints | None:
    def moved(xyz: np.ndarray) -> np.ndarray:
        return np.column_stack([reproject(xyz[:, :2], source, crs), xyz[:, 2]])

    return checks and CheckPoints(
        checks.names, moved(checks.field), None if checks.mapped is None else moved(checks.mapped)
    )


def moved_monuments(monuments: tuple[Monument, ...], source: str | None, crs: str | None) -> tuple[Monument, ...]:
    xy = reproject(np.array([(m.x, m.y) for m in monuments], float).reshape(-1, 2), source, crs)
    return tuple(replace(m, x=float(x), y=float(y)) if np.isfinite(x + y) else m for m, (x, y) in zip(monuments, xy))


def with_crs(project: Project, code: str | None) -> Project:
    """The user's choice of system. Data on a local grid is taken to be in it already; other data is converted."""
    reservoir, crs = project.reservoir, parse_crs(code)
    if is_geographic(crs):
        raise ReservoirError(
            tr("{crs} is in degrees. Choose a projected system, such as a UTM zone.", crs=crs_name(crs))
        )
    moved = moved_to(reservoir, (reservoir.crs or crs) if crs else None, crs and in_metres(crs))
    if not all(np.isfinite(survey.soundings.xy).all() for survey in moved.surveys):
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    return project.with_whole(replace(moved, input_crs=crs, crs_chosen=crs is not None))


def overlap_problem(boundary: shapely.MultiPolygon | None, xy: np.ndarray) -> str:
    """If the soundings all miss the boundary, a message that suggests why."""
    if boundary is None or not len(xy):
        return ""
    some = xy[:: max(1, len(xy) // 5000)]
    if inside(boundary, some).any() or inside(boundary, xy).any():
        return ""
    middle = np.median(some, axis=0)
    dx, dy = np.abs(middle - shapely.get_coordinates(boundary.centroid)[0])
    if inside(boundary, some[:, ::-1]).any():
        hint = tr("Easting and northing seem to be swapped: choose the columns the other way round (--columns).")
    elif any(inside(boundary, some * factor).any() for factor in (0.3048, 1 / 0.3048)):
        hint = tr("One seems to be in feet and the other in metres: set the soundings' coordinate system (--crs).")
    elif abs(dy - 1e7) < 5e4:
        hint = tr(
            "One seems to be in a northern UTM zone and the other in a southern: set the coordinate system (--crs)."
        )
    elif dy < 5e4 and dx > 2e5:
        hint = tr("They seem to be in different zones: set the soundings' coordinate system (--crs).")
    elif max(dx, dy) < 5e4:
        hint = tr("Check that this is the right boundary, and that both use the same datum.")
    else:
        hint = tr("They are probably in different coordinate systems, or a latitude lacks its sign (--crs, --columns).")
    distance = length_text(float(f"{boundary.distance(shapely.Point(middle)):.3g}"))
    return tr("No sounding lies inside the boundary; they are {distance} away. {hint}", distance=distance, hint=hint)


def require_overlap(reservoir: Reservoir) -> None:
    if problem := overlap_problem(reservoir.boundary, reservoir.survey.used.xy):
        raise ReservoirError(problem)
