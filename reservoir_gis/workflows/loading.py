"""Bringing a boundary and soundings into a project, in one coordinate system."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.compute.outline import inside, polygons_in, repaired
from reservoir_gis.formats.boundaries import Outline, outlines_in
from reservoir_gis.formats.crs import crs_name, is_geographic, reproject, reproject_shapes, working_crs
from reservoir_gis.formats.import_options import Frame, ImportOptions
from reservoir_gis.formats.layers import open_layer
from reservoir_gis.formats.reading import Account
from reservoir_gis.formats.soundings import ReadSoundings, read_soundings
from reservoir_gis.formats.tables.open import open_table
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.soundings import joined
from reservoir_gis.model.survey import NO_IDS
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import length_text, tr


@dataclass(frozen=True, eq=False)
class ReadBoundary:
    """The polygons of a file, in its own coordinate system."""

    outlines: list[Outline]
    crs: str | None
    account: Account


def frame_of(reservoir: Reservoir) -> Frame:
    return Frame(reservoir.crs, reservoir.input_crs, None if reservoir.boundary is None else reservoir.boundary.bounds)


def read_boundary(path: Path, progress: Progress = SILENT) -> ReadBoundary:
    features, account = open_layer(path, None, progress.part(0, 1, tr("Reading {file}", file=path.name)))
    return ReadBoundary(outlines_in(features, account), features.crs, account)


def load_soundings(path: Path, options: ImportOptions, frame: Frame, progress: Progress = SILENT) -> ReadSoundings:
    progress = progress.part(0, 1, tr("Reading {file}", file=path.name))
    return read_soundings(open_table(path, progress.part(0, 0.4)), options, frame, progress.part(0.4, 1))


def moved_to(reservoir: Reservoir, source: str | None, crs: str | None) -> Reservoir:
    """The reservoir with everything converted from `source` to `crs`. Maps on the old grid are dropped."""
    if source is None or source == crs:
        return replace(reservoir, crs=crs)
    surveys = tuple(
        replace(survey, soundings=survey.soundings.moved(reproject(survey.soundings.xy, source, crs)), bed=None)
        for survey in reservoir.surveys
    )
    boundary = None if reservoir.boundary is None else reproject_shapes(reservoir.boundary, source, crs)
    return replace(reservoir, crs=crs, surveys=surveys, boundary=boundary)


def _projected(crs: str | None) -> str | None:
    return None if is_geographic(crs) else crs


def with_boundary(project: Project, read: ReadBoundary) -> Project:
    """A projected boundary sets the coordinate system, unless the user has chosen one."""
    reservoir = project.reservoir
    shape = polygons_in(shapely.union_all([outline.shape for outline in read.outlines]))
    source = read.crs or reservoir.input_crs or reservoir.crs
    if read.crs and (reservoir.crs is None or (_projected(read.crs) and not reservoir.crs_chosen)):
        crs = working_crs(read.crs, shapely.get_coordinates(shape))
        reservoir = moved_to(replace(reservoir, boundary=None), reservoir.crs or _projected(read.crs), crs)
        reservoir = replace(reservoir, input_crs=_projected(read.crs))
    shape = reproject_shapes(shape, source, reservoir.crs)
    if not np.isfinite(shapely.get_coordinates(shape)).all():
        raise ReservoirError(
            tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(reservoir.crs))
        )
    name = reservoir.name or (read.outlines[0].name if len(read.outlines) == 1 else "")
    return project.with_whole(
        replace(reservoir, name=name, boundary=repaired(shape), boundary_source=read.account.file)
    )


def with_soundings(project: Project, reads: list[ReadSoundings]) -> Project:
    """Replace the current survey's soundings with those of one or more files."""
    reservoir, first = project.reservoir, next((read for read in reads if read.crs), reads[0])
    if reservoir.crs is None and first.crs:
        source = _projected(first.source_crs)
        reservoir = replace(moved_to(reservoir, source, first.crs), input_crs=source)
    soundings = joined([r.soundings.moved(reproject(r.soundings.xy, r.crs, reservoir.crs)) for r in reads])
    level = next((read.water_level for read in reads if read.water_level is not None), None)
    levels = {} if level is None else {"water_level": level}
    if any(read.options.z == "depth" for read in reads):
        levels["shore_level"] = levels["water_level"]
    elif reservoir.survey.from_depths:  # those levels belonged to the soundings that are being replaced
        levels = {"water_level": level, "shore_level": None}  # type: ignore[dict-item]
    reservoir = reservoir.with_survey(
        soundings=soundings,
        excluded=NO_IDS,
        from_depths=any(read.options.z == "depth" for read in reads),
        sources=tuple(read.account.file for read in reads),
        summary=tuple(line for read in reads for line in read.account.summary()),
        **levels,
    )
    return project.with_whole(reservoir).with_display(level=None)


def require_overlap(reservoir: Reservoir) -> None:
    """Refuse soundings that all miss the boundary, and suggest why they do."""
    boundary, xy = reservoir.boundary, reservoir.survey.used.xy
    if boundary is None or not len(xy):
        return
    some = xy[:: max(1, len(xy) // 5000)]
    if inside(boundary, some).any() or inside(boundary, xy).any():
        return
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
    raise ReservoirError(
        tr("No sounding lies inside the boundary; they are {distance} away. {hint}", distance=distance, hint=hint)
    )
