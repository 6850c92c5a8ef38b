"""What is to be loaded into a survey, and the one function that loads it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from pathlib import Path

from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.reading import ReadSoundings
from reservoir_gis.formats.soundings.sheets import read_sounding_sheets
from reservoir_gis.formats.soundings.years import of_year
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.boundary import Breakline, Waterline
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.quality import quality_of
from reservoir_gis.workflows.core.surveys import with_new_survey, with_survey_for
from reservoir_gis.workflows.editing.breaklines import with_breakline_file
from reservoir_gis.workflows.editing.soundings import with_excluded
from reservoir_gis.workflows.importing.coordinates import frame_of
from reservoir_gis.workflows.importing.files import ReadBoundary, load_soundings, read_boundary
from reservoir_gis.workflows.importing.hard_bottom import with_hard_bottom
from reservoir_gis.workflows.importing.into_reservoir import (
    boundary_is_shared,
    sounded_polygons,
    with_boundary,
    with_more_soundings,
    with_own_waterline,
    with_soundings,
)
from reservoir_gis.workflows.mapping.earlier_bed import with_earlier_bed_file
from reservoir_gis.workflows.terrain.editing import (
    lacks_shoreline,
    with_terrain_shore_level,
    with_terrain_shoreline,
    without_offset,
)
from reservoir_gis.workflows.terrain.loading import with_terrain_files


class Destination(Enum):
    """Where soundings go."""

    REPLACE = auto()  # in place of those of the scope's survey
    ADD = auto()  # beside those
    NEW = auto()  # into a new survey of the request's year


@dataclass(frozen=True)
class OpenedSoundings:
    """A file's tables, how to read them, and what that gave with no reservoir to weigh them against."""

    tables: list[SourceTable]
    options: ImportOptions
    read: ReadSoundings


@dataclass(frozen=True)
class LoadRequest:
    """Files for one survey, and the choices that go with them. Whatever is left out stays as the survey has it.

    A boundary or soundings may have been read already, as the window does to ask about them first.
    """

    # The boundary. Of several polygons it takes those that hold soundings, unless some are chosen.
    boundary: Path | ReadBoundary | None = None
    boundary_layer: str | None = None
    polygon: str | None = None
    own_waterline: bool = False  # it is this survey's alone, if others follow the boundary that there is
    # The soundings. `options` say how paths are read, and `year` picks the rows of a table that has several years.
    soundings: Sequence[Path | OpenedSoundings | ReadSoundings] = ()
    options: ImportOptions = ImportOptions()
    year: int | None = None
    destination: Destination = Destination.REPLACE
    exclude: Sequence[str] = ()  # kinds of flagged sounding
    # The shore. A waterline with no level says that the boundary only clips.
    waterline: Waterline | None = None
    terrain: Sequence[Path] = ()
    shoreline_from_terrain: bool = True  # if there is no boundary; the window leaves that to Make map
    remove_offset: bool = False
    # What shapes the bed between the lines
    walls: Path | None = None
    thalweg: Path | None = None
    earlier_bed: Sequence[Path] = ()


@dataclass(frozen=True)
class Loaded:
    """The scope with all that was asked for. `findings` tell what the choices did; the survey has its files'."""

    scope: Scope
    findings: tuple[Finding, ...] = ()
    reads: tuple[ReadSoundings, ...] = ()


def load(scope: Scope, request: LoadRequest, progress: Progress = SILENT) -> Loaded:
    """Load a request's files into a scope. Each step may rest on those before it, so their order is fixed here."""
    boundary = _read_boundary(request, progress.part(0, 0.1))
    is_own = request.own_waterline and boundary_is_shared(scope, request.destination == Destination.NEW)
    if boundary and not is_own:
        scope = with_boundary(scope, boundary)
    reads = _read_soundings(scope, request, progress.part(0.1, 0.6))
    if reads:
        scope = _with_reads(scope, reads, request)
    if boundary and is_own:
        scope = with_own_waterline(scope, boundary if request.polygon else sounded_polygons(scope, boundary))
    elif boundary and not request.polygon and (sounded := sounded_polygons(scope, boundary)) is not boundary:
        scope = with_boundary(scope, sounded)
    if request.waterline:
        scope = scope.replacing(scope.survey.with_shore_level(request.waterline.level))
    scope = _with_land(scope, request, progress.part(0.6, 0.7))
    if request.thalweg:
        scope = with_breakline_file(scope, Breakline.THALWEG, request.thalweg)

    findings = []
    for kind in request.exclude:
        flagged = quality_of(scope.reservoir, scope.survey, progress.part(0.7, 0.8)).flags[kind]
        scope = with_excluded(scope, flagged, True)
        findings.append(finding("excluded", count=len(flagged), kind=kind))
    if request.earlier_bed:
        scope = with_earlier_bed_file(scope, request.earlier_bed, progress.part(0.8, 1))
    return Loaded(with_hard_bottom(scope, reads), tuple(findings), tuple(reads))


def load_each_year(scope: Scope, request: LoadRequest, progress: Progress = SILENT) -> Loaded:
    """Load a survey for each year of the request's files, which must all be tables of several years."""
    reads = _read_soundings(scope, replace(request, year=None), progress.part(0, 0.2))
    if not all(read.by_year for read in reads):
        raise ReservoirError(tr("Give the survey's year (--year)."))
    years = sorted({year for read in reads for year in read.by_year or ()})
    findings: list[Finding] = []
    for place, year in enumerate(years):
        files = [source for source, read in zip(request.soundings, reads) if year in (read.by_year or ())]
        step = progress.part(0.2, 1).nth(place, len(years))
        loaded = load(with_survey_for(scope, year), replace(request, soundings=files, year=year), step)
        scope = loaded.scope
        findings += loaded.findings
    return Loaded(scope, tuple(findings), tuple(reads))


def _read_boundary(request: LoadRequest, progress: Progress) -> ReadBoundary | None:
    boundary = request.boundary
    if isinstance(boundary, Path):
        boundary = read_boundary(boundary, request.boundary_layer, progress)
    if boundary and request.polygon:
        return boundary.named(request.polygon)
    return boundary


def _read_soundings(scope: Scope, request: LoadRequest, progress: Progress) -> list[ReadSoundings]:
    """A boundary can settle a table's system and the order of its axes, so tables are read against the reservoir."""
    frame = frame_of(scope.reservoir)
    reads = []
    for place, source in enumerate(request.soundings):
        step = progress.nth(place, len(request.soundings))
        if isinstance(source, Path):
            reads.append(of_year(load_soundings(source, request.options, frame, step), request.year))
        elif isinstance(source, ReadSoundings):
            reads.append(source)
        elif frame == Frame():
            reads.append(source.read)
        else:
            reads.append(read_sounding_sheets(source.tables, source.options, frame, step))
    return reads


def _with_reads(scope: Scope, reads: list[ReadSoundings], request: LoadRequest) -> Scope:
    match request.destination:
        case Destination.REPLACE:
            scope = with_soundings(scope, reads)
        case Destination.ADD:
            scope = with_more_soundings(scope, reads)
        case Destination.NEW:
            scope = with_soundings(with_new_survey(scope, request.year), reads)
    return scope.with_survey(year=scope.survey.year or request.year)


def _with_land(scope: Scope, request: LoadRequest, progress: Progress) -> Scope:
    """Return the scope with the terrain and the walls, and what the terrain tells of a shore that was not given."""
    if request.terrain:
        scope = with_terrain_files(scope, request.terrain, progress)
    if request.walls:
        scope = with_breakline_file(scope, Breakline.WALL, request.walls)
    only_clips = request.waterline is not None and request.waterline.level is None
    if not only_clips and request.shoreline_from_terrain and lacks_shoreline(scope):
        scope = with_terrain_shoreline(scope, request.waterline.level if request.waterline else None)
    elif not only_clips and request.terrain:
        scope = with_terrain_shore_level(scope)
    return without_offset(scope) if request.remove_offset else scope
