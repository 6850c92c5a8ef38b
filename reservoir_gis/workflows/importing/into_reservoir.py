"""Bringing a boundary and soundings into a reservoir, in one coordinate system."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import polygons_in, repaired
from reservoir_gis.formats.crs.systems import (
    crs_name,
    is_geographic,
    reproject,
    reproject_shapes,
    working_crs,
)
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.soundings.reading import ReadSoundings, with_shared_water_level
from reservoir_gis.formats.soundings.sheets import read_sounding_sheets
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.boundary import Boundary, BoundaryOrigin
from reservoir_gis.model.checks import Checks
from reservoir_gis.model.corrections import Cleaning
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import joined
from reservoir_gis.model.survey import Source, SourceFile, Survey, SurveyKind
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import finding, once_each
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.corrected import recomputed
from reservoir_gis.workflows.core.overlap import overlap_problem
from reservoir_gis.workflows.importing.coordinates import frame_of, moved_to, with_input_crs
from reservoir_gis.workflows.importing.files import ReadBoundary, load_soundings
from reservoir_gis.workflows.importing.settling import with_far_groups_excluded, with_shore_of_zeros, without_own_shore


def with_outline(scope: Scope, shape: shapely.Geometry, crs: str | None = None) -> Scope:
    """Return the scope with a boundary that the user has drawn, or its survey's own waterline if it has one.

    `crs` is that of the map that it was drawn on, for a reservoir that has no system yet.
    """
    outline = repaired(shape)
    if outline.is_empty:
        raise ReservoirError(tr("That outline encloses no area."))
    if scope.survey.waterline.shape is not None:
        return _with_own_shape(scope, Boundary(outline))
    coordinates = replace(scope.reservoir.coordinates, crs=scope.reservoir.crs or crs)
    return scope.with_reservoir(coordinates=coordinates, boundary=Boundary(outline, BoundaryOrigin.DRAWN))


def _with_own_shape(scope: Scope, own: Boundary) -> Scope:
    """Return the scope with its survey's waterline in this shape; with none, it follows the reservoir's boundary."""
    for survey in scope.reservoir.surveys:
        if survey.shares_soundings_with(scope.survey) and survey.waterline.shape is not own.shape:
            waterline = replace(survey.waterline, shape=own.shape, file=own.file, findings=own.findings)
            scope = scope.replacing(replace(survey, waterline=waterline))
    return scope


def _projected(crs: str | None) -> str | None:
    return None if is_geographic(crs) else crs


def with_boundary(scope: Scope, read: ReadBoundary) -> Scope:
    """Return the scope with a file's polygons as its boundary.

    A projected boundary sets the coordinate system, unless the user has chosen one or built on it.
    """
    reservoir = scope.reservoir
    shape = polygons_in(shapely.union_all([outline.shape for outline in read.outlines]))
    source = read.crs or reservoir.coordinates.input_crs or reservoir.crs
    settled = reservoir.coordinates.chosen or len(reservoir.surveys) > 1 or reservoir.network.monuments
    if read.crs and (reservoir.crs is None or (_projected(read.crs) and not settled)):
        crs = working_crs(read.crs, shapely.get_coordinates(shape))
        reservoir = moved_to(replace(reservoir, boundary=Boundary()), reservoir.crs or _projected(read.crs), crs)
        reservoir = with_input_crs(reservoir, _projected(read.crs))
    shape = reproject_shapes(shape, source, reservoir.crs)
    if not np.isfinite(shapely.get_coordinates(shape)).all():
        raise ReservoirError(
            tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(reservoir.crs))
        )
    if not reservoir.name and len(read.outlines) == 1:
        reservoir = replace(reservoir, name=read.outlines[0].name)
    boundary = Boundary(repaired(shape), BoundaryOrigin.FILE, read.account.file, read.account.findings())
    return _with_own_shape(scope.within(replace(reservoir, boundary=boundary)), Boundary())


def boundary_is_shared(scope: Scope, with_new_survey: bool = False) -> bool:
    """Return whether another survey's soundings rest on the boundary, so that a new one must not replace it unasked.

    With a new survey to come, the scope's own counts as another.
    """
    others = [
        each for each in scope.reservoir.surveys if with_new_survey or not each.shares_soundings_with(scope.survey)
    ]
    following = [each for each in others if not each.is_blank and each.waterline.shape is None]
    return scope.reservoir.boundary.shape is not None and bool(following)


def _beside_boundary(scope: Scope, read: ReadBoundary) -> tuple[Scope, Boundary]:
    """Return a file's polygons in the reservoir's system, and the scope, which takes theirs only if it has none."""
    old = scope.reservoir
    placed = with_boundary(scope.with_reservoir(coordinates=replace(old.coordinates, chosen=True)), read).reservoir
    coordinates = replace(placed.coordinates, chosen=old.coordinates.chosen)
    return scope.with_reservoir(coordinates=coordinates), placed.boundary


def overlap_with_boundary(scope: Scope, read: ReadBoundary) -> float:
    """Return the area that a file's polygons share with the present boundary, over the area of both together."""
    old = scope.reservoir.boundary.shape
    if old is None:
        return 0.0
    try:
        new = _beside_boundary(scope, read)[1].shape
    except ReservoirError:  # it lies outside the reservoir's system
        return 0.0
    return float(shapely.intersection(old, new).area / shapely.union(old, new).area)


def with_own_waterline(scope: Scope, read: ReadBoundary) -> Scope:
    """Return the scope with a file's polygons as the waterline of its survey alone."""
    scope, boundary = _beside_boundary(scope, read)
    if shapely.equals_exact(boundary.shape, scope.reservoir.boundary.shape, 1e-3):
        boundary = Boundary()  # the very same needs no copy
    return _with_own_shape(scope, boundary)


def _with_levels_as_read(scope: Scope, level: float | None, from_depths: bool) -> Survey:
    """Return the survey with the water level that its new soundings bring. Depths are zero on the waterline."""
    survey = scope.survey
    if survey.source.from_depths and not from_depths:  # its levels belonged to the soundings that are being replaced
        return replace(survey, water_level=level).with_shore_level(None)
    if level is not None:
        survey = replace(survey, water_level=level)
    if from_depths and scope.reservoir.boundary_of(survey).may_be_waterline:
        return survey.with_shore_level(level)
    return survey


def with_soundings(scope: Scope, reads: list[ReadSoundings]) -> Scope:
    """Return the scope with the soundings of one or more files in place of its survey's."""
    scope = without_own_shore(scope)
    first = next((read for read in reads if read.crs), reads[0])
    if scope.reservoir.crs is None and first.crs:
        given_in = _projected(first.source_crs)
        scope = scope.within(with_input_crs(moved_to(scope.reservoir, given_in, first.crs), given_in))

    reads = with_shared_water_level(reads, scope.survey.water_level)
    level = next((read.water_level for read in reads if read.water_level is not None), None)
    parts = []
    for place, read in enumerate(reads):
        part = read.soundings.moved(reproject(read.soundings.xy, read.crs, scope.reservoir.crs))
        parts.append(part.joining(read.water_level, level).from_file(place))
    source = Source(
        files=tuple(SourceFile(read.account.file, read.draft) for read in reads),
        from_depths=any(read.options.z == "depth" for read in reads),
        findings=once_each(each for read in reads for each in read.account.findings()),
    )
    quantity = first.options.quantity or ""
    survey = replace(
        _with_levels_as_read(scope, level, source.from_depths),
        kind=SurveyKind.VALUES if quantity else SurveyKind.BED,
        quantity=quantity,
        source=source,
        soundings=joined(parts),
        level_assumed=all(read.level_assumed for read in reads),
        cleaning=Cleaning(),
        checks=Checks(scope.survey.checks.points),
    )
    scope = with_far_groups_excluded(scope.replacing(survey), reads)
    return with_shore_of_zeros(scope, first.options.draft or 0.0)


def with_more_soundings(scope: Scope, reads: list[ReadSoundings]) -> Scope:
    """Return the scope with more soundings added to its survey, which keeps its levels and its cleaning."""
    old = scope.survey
    old_boundary = scope.reservoir.boundary
    loaded = with_soundings(scope, reads)
    new = loaded.survey
    if old_boundary.origin == BoundaryOrigin.ZERO_DEPTHS:
        shape = reproject_shapes(old_boundary.shape, scope.reservoir.crs, loaded.reservoir.crs)
        loaded = loaded.with_reservoir(boundary=replace(old_boundary, shape=shape))

    assert new.soundings.file is not None
    kept = old.soundings.from_file(0) if len(old.source.files) == 1 else old.soundings
    added = replace(new.soundings, file=new.soundings.file + len(old.source.files))
    shore_is_new = old_boundary.shape is None and loaded.reservoir.boundary.shape is not None
    findings = once_each(old.source.findings + new.source.findings)
    survey = replace(
        old,
        source=replace(old.source, files=old.source.files + new.source.files, findings=findings),
        soundings=joined([kept, added.joining(new.water_level, old.water_level)]),
        waterline=new.waterline if shore_is_new else old.waterline,
    )
    survey = survey.with_cleaning(excluded=np.r_[old.cleaning.excluded, new.cleaning.excluded + len(old.soundings)])
    if measured := old.cleaning.measured:
        xy = np.vstack([measured.xy, new.soundings.xy])
        survey = recomputed(survey, replace(measured, xy=xy, z=np.r_[measured.z, new.soundings.z]))
    return loaded.replacing(survey)


def clean_reading(
    tables: list[SourceTable], options: ImportOptions, reservoir: Reservoir, trusted: bool, progress: Progress
) -> ReadSoundings | None:
    """Return the soundings, or None if the user should be asked first. With `trusted` options, a guess is no reason."""
    try:
        read = read_sounding_sheets(tables, options, frame_of(reservoir), progress)
    except UnclearInputError:
        return None
    doubtful = read.has_guesses or read.account.skipped_count > len(read.soundings)
    if (doubtful and not trusted) or overlap_problem(reservoir.boundary.shape, read.soundings.xy):
        return None
    return read


def likely_polygons(read: ReadBoundary, reservoir: Reservoir, survey: Survey, soundings: Path | None) -> list[int]:
    """Return the places in `read.outlines` of the polygons that hold soundings, or else that of the largest.

    The soundings are the survey's, or those of a file that is about to be loaded.
    """
    xy = survey.soundings.xy
    crs = reservoir.crs
    if soundings and len(read.outlines) > 1:
        with suppress(ReservoirError):  # the file's own turn will come, with its message
            coming = load_soundings(soundings)
            xy = coming.soundings.xy
            crs = coming.crs
    return read.holding(xy, crs) or [int(np.argmax([outline.shape.area for outline in read.outlines]))]


def sounded_polygons(scope: Scope, boundary: ReadBoundary) -> ReadBoundary:
    """Return only those of a boundary's several polygons that hold the survey's soundings; else the same boundary."""
    if len(boundary.outlines) < 2:
        return boundary
    sounded = boundary.holding(scope.survey.soundings.xy, scope.reservoir.crs)
    if not 0 < len(sounded) < len(boundary.outlines):
        return boundary
    choice = finding("polygons-with-soundings", names=[boundary.outlines[at].name or str(at + 1) for at in sounded])
    account = replace(boundary.account, found=[*boundary.account.found, choice])
    return replace(boundary.only(sounded), account=account)
