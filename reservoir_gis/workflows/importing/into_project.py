"""Bringing a boundary and soundings into a project, in one coordinate system."""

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
from reservoir_gis.model.corrections import Corrections
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.soundings import joined
from reservoir_gis.model.survey import NO_IDS
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import finding, once_each, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.correcting.applying import recomputed
from reservoir_gis.workflows.importing.coordinates import frame_of, moved_to, overlap_problem
from reservoir_gis.workflows.importing.files import ReadBoundary, load_soundings
from reservoir_gis.workflows.importing.settling import (
    FROM_ZEROS,
    with_shore_of_zeros,
    without_far_groups,
    without_own_shore,
)
from reservoir_gis.workflows.selecting.layers import map_crs


def with_outline(project: Project, shape: shapely.Geometry) -> Project:
    """A boundary that the user has drawn or adjusted."""
    if (boundary := repaired(shape)).is_empty:
        raise ReservoirError(tr("That outline encloses no area."))
    return project.with_reservoir(
        crs=map_crs(project),  # it may have been traced on a layer, with nothing else loaded
        boundary=boundary,
        boundary_source=phrase("drawn"),
        boundary_from_monuments=False,
        boundary_findings=(),
    )


def _projected(crs: str | None) -> str | None:
    return None if is_geographic(crs) else crs


def with_boundary(project: Project, read: ReadBoundary) -> Project:
    """A projected boundary sets the coordinate system, unless the user has chosen one or built on it."""
    reservoir = project.reservoir
    shape = polygons_in(shapely.union_all([outline.shape for outline in read.outlines]))
    source = read.crs or reservoir.input_crs or reservoir.crs
    settled = reservoir.crs_chosen or len(reservoir.surveys) > 1 or reservoir.monuments
    if read.crs and (reservoir.crs is None or (_projected(read.crs) and not settled)):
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
        replace(
            reservoir,
            name=name,
            boundary=repaired(shape),
            boundary_source=phrase("text", text=read.account.file),
            boundary_findings=read.account.findings(),
            boundary_from_monuments=False,
        )
    )


def with_soundings(project: Project, reads: list[ReadSoundings]) -> Project:
    """Replace the current survey's soundings with those of one or more files."""
    reservoir, first = without_own_shore(project.reservoir), next((read for read in reads if read.crs), reads[0])
    if reservoir.crs is None and first.crs:
        source = _projected(first.source_crs)
        reservoir = replace(moved_to(reservoir, source, first.crs), input_crs=source)
    reads = with_shared_water_level(reads, reservoir.survey.water_level)
    parts = [r.soundings.moved(reproject(r.soundings.xy, r.crs, reservoir.crs)) for r in reads]
    level = next((read.water_level for read in reads if read.water_level is not None), None)
    parts = [part.rehoused(read.water_level, level) for part, read in zip(parts, reads)]
    soundings = joined([part.from_file(place) for place, part in enumerate(parts)])
    levels = {} if level is None else {"water_level": level}
    if any(read.options.z == "depth" for read in reads):
        if reservoir.boundary_may_be_waterline:
            levels["shore_level"] = levels["water_level"]
    elif reservoir.survey.from_depths:  # those levels belonged to the soundings that are being replaced
        levels = {"water_level": level, "shore_level": None}  # type: ignore[dict-item]
    reservoir = reservoir.with_survey(
        soundings=soundings,
        measured=None,
        corrections=Corrections(),
        rtk=None,
        book=None,
        hard_bottom=False,
        quantity=first.options.quantity or "",
        excluded=NO_IDS,
        set_aside=NO_IDS,
        from_depths=any(read.options.z == "depth" for read in reads),
        sources=tuple(read.account.file for read in reads),
        findings=once_each(each for read in reads for each in read.account.findings()),
        level_assumed=all(read.level_assumed for read in reads),
        **levels,
    )
    reservoir = with_shore_of_zeros(without_far_groups(reservoir), first.options.draft or 0.0)
    return project.with_whole(reservoir).with_display(level=None)


def with_more_soundings(project: Project, reads: list[ReadSoundings]) -> Project:
    """Add to the current survey, which keeps its levels and its exclusions."""
    old, loaded = project.survey, with_soundings(project, reads)
    new, first = loaded.survey, old.soundings.from_file(0) if len(old.sources) == 1 else old.soundings
    assert new.soundings.file is not None
    added = replace(new.soundings, file=new.soundings.file + len(old.sources))
    soundings = joined([first, added.rehoused(new.water_level, old.water_level)])
    if (had := project.reservoir).boundary_origin == FROM_ZEROS:
        kept = {name: getattr(had, name) for name in ("boundary_source", "boundary_findings")}
        loaded = loaded.with_reservoir(boundary=reproject_shapes(had.boundary, had.crs, loaded.reservoir.crs), **kept)
    shore_is_new = had.boundary is None and loaded.reservoir.boundary is not None
    loaded = loaded.with_keyed_survey(
        old.key,
        **vars(old)
        | {
            "soundings": soundings,
            "excluded": np.r_[old.excluded, new.excluded + len(old.soundings)],
            "shore_level": new.shore_level if shore_is_new else old.shore_level,
            "sources": old.sources + new.sources,
            "findings": once_each(old.findings + new.findings),
        },
    )
    if (kept_values := old.measured) is None:
        return loaded
    xy, z = np.vstack([kept_values.xy, new.soundings.xy]), np.r_[kept_values.z, new.soundings.z]
    return loaded.with_survey(**vars(recomputed(loaded.survey, replace(kept_values, xy=xy, z=z))))


def clean_reading(
    tables: list[SourceTable], options: ImportOptions, reservoir: Reservoir, trusted: bool, progress: Progress
) -> ReadSoundings | None:
    """The soundings, unless there is something to ask the user. With `trusted` options, guesses are no reason to."""
    try:
        read = read_sounding_sheets(tables, options, frame_of(reservoir), progress)
    except UnclearInputError:
        return None
    asked_later = ("several-years",)
    doubtful = any(each.key not in asked_later for each in read.account.warnings) or read.account.skipped_count > len(
        read.soundings
    )
    return None if (doubtful and not trusted) or overlap_problem(reservoir.boundary, read.soundings.xy) else read


def likely_polygons(read: ReadBoundary, reservoir: Reservoir, soundings: Path | None) -> list[int]:
    """Those that hold the soundings, loaded or about to be; else the largest."""
    xy, crs = reservoir.survey.soundings.xy, reservoir.crs
    if soundings and len(read.outlines) > 1:
        with suppress(ReservoirError):  # the file's own turn will come, with its message
            found = load_soundings(soundings)
            xy, crs = found.soundings.xy, found.crs
    return read.holding(xy, crs) or [int(np.argmax([outline.shape.area for outline in read.outlines]))]


def with_sounded_polygons(project: Project, boundary: ReadBoundary) -> Project:
    """Of a boundary's several polygons, only those that hold the current survey's soundings."""
    sounded = boundary.holding(project.survey.soundings.xy, project.reservoir.crs) if len(boundary.outlines) > 1 else []
    if not 0 < len(sounded) < len(boundary.outlines):
        return project
    said = finding("polygons-with-soundings", names=[boundary.outlines[at].name or str(at + 1) for at in sounded])
    account = replace(boundary.account, found=[*boundary.account.found, said])
    return with_boundary(project, replace(boundary.only(sounded), account=account))
