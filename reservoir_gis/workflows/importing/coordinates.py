"""Keeping all of a reservoir in one coordinate system."""

from dataclasses import replace
from typing import Any

import numpy as np

from reservoir_gis.formats.crs.systems import crs_name, in_metres, is_geographic, parse_crs, reproject, reproject_shapes
from reservoir_gis.formats.options import Frame
from reservoir_gis.formats.rasters.elevations import moved_surface
from reservoir_gis.model.boundary import Breaklines
from reservoir_gis.model.checks import CheckPoints
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.ranges import Monument
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


def frame_of(reservoir: Reservoir) -> Frame:
    """Return what a reader may take from the reservoir, to settle a file's coordinate system and its axes."""
    shape = reservoir.boundary.shape
    return Frame(reservoir.crs, reservoir.coordinates.input_crs, None if shape is None else shape.bounds)


def moved_to(reservoir: Reservoir, source: str | None, crs: str | None) -> Reservoir:
    """Return the reservoir with everything converted from `source` to `crs`. Maps on the old grid are dropped."""
    reservoir = replace(reservoir, coordinates=replace(reservoir.coordinates, crs=crs))
    if source is None or source == crs:
        return reservoir

    def moved(shape: Any) -> Any:
        return reproject_shapes(shape, source, crs)

    terrain = reservoir.terrain
    if terrain:
        surface = moved_surface(terrain.surface, source, crs)
        terrain = replace(terrain, grid=surface.grid, z=surface.z)
    plan = reservoir.plan
    if plan:
        plan = replace(plan, lines=tuple(line.through(reproject(line.xy, source, crs)) for line in plan.lines))
    lines = reservoir.breaklines
    return replace(
        reservoir,
        boundary=replace(reservoir.boundary, shape=moved(reservoir.boundary.shape)),
        breaklines=Breaklines(moved(lines.walls), moved(lines.thalweg), moved(lines.dikes)),
        terrain=terrain,
        network=replace(reservoir.network, monuments=moved_monuments(reservoir.network.monuments, source, crs)),
        sections=tuple(replace(section, line=moved(section.line)) for section in reservoir.sections),
        surveys=tuple(_moved_survey(survey, source, crs) for survey in reservoir.surveys),
        comparison=None,
        plan=plan,
    )


def _moved_survey(survey: Survey, source: str | None, crs: str | None) -> Survey:
    if measured := survey.cleaning.measured:
        survey = survey.with_cleaning(measured=replace(measured, xy=reproject(measured.xy, source, crs)))
    if track := survey.cleaning.rtk:
        survey = survey.with_cleaning(rtk=replace(track, xy=reproject(track.xy, source, crs)))
    if earlier := survey.earlier_bed:
        surface = moved_surface(Surface(earlier.grid, earlier.z), source, crs)
        survey = replace(survey, earlier_bed=replace(earlier, grid=surface.grid, z=surface.z))
    return replace(
        survey,
        soundings=survey.soundings.moved(reproject(survey.soundings.xy, source, crs)),
        waterline=replace(survey.waterline, shape=reproject_shapes(survey.waterline.shape, source, crs)),
        checks=replace(survey.checks, points=_moved_checks(survey.checks.points, source, crs)),
        bed=None,
    )


def with_input_crs(reservoir: Reservoir, crs: str | None) -> Reservoir:
    """Return the reservoir with the system that files which name none are taken to be in."""
    return replace(reservoir, coordinates=replace(reservoir.coordinates, input_crs=crs))


def _moved_checks(checks: CheckPoints | None, source: str | None, crs: str | None) -> CheckPoints | None:
    def moved(xyz: np.ndarray) -> np.ndarray:
        return np.column_stack([reproject(xyz[:, :2], source, crs), xyz[:, 2]])

    if checks is None:
        return None
    return CheckPoints(checks.names, moved(checks.field), None if checks.mapped is None else moved(checks.mapped))


def moved_monuments(monuments: tuple[Monument, ...], source: str | None, crs: str | None) -> tuple[Monument, ...]:
    """Return the monuments converted from `source` to `crs`. One with no position stays as it is."""
    xy = reproject(np.array([(m.x, m.y) for m in monuments], float).reshape(-1, 2), source, crs)
    return tuple(replace(m, x=float(x), y=float(y)) if np.isfinite(x + y) else m for m, (x, y) in zip(monuments, xy))


def with_crs(scope: Scope, code: str | None) -> Scope:
    """Return the scope in the projected system that the user has chosen, or on a local grid if `code` is None.

    Data on a local grid is taken to be in that system already. Other data is converted.
    """
    crs = parse_crs(code)
    if is_geographic(crs):
        raise ReservoirError(
            tr("{crs} is in degrees. Choose a projected system, such as a UTM zone.", crs=crs_name(crs))
        )
    if crs:
        moved = moved_to(scope.reservoir, scope.reservoir.crs or crs, in_metres(crs))
    else:
        moved = moved_to(scope.reservoir, None, None)
    if not all(np.isfinite(survey.soundings.xy).all() for survey in moved.surveys):
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    return scope.within(replace(moved, coordinates=replace(moved.coordinates, input_crs=crs, chosen=crs is not None)))
