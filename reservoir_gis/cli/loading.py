"""The project that a command's files and options describe."""

from pathlib import Path

from reservoir_gis.cli.options import FLAGS, Reading, Shoreline, numbers
from reservoir_gis.model.project import Project
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, number, tr
from reservoir_gis.workflows.loading import frame_of, with_boundary, with_soundings
from reservoir_gis.workflows.quality import quality_of
from reservoir_gis.workflows.selecting import with_excluded
from reservoir_gis.workflows.sources import load_soundings, read_boundary


def add_files(
    project: Project, files: list[Path], reading: Reading, shoreline: Shoreline, progress: Progress
) -> tuple[Project, list[str]]:
    """The project with the boundary, and with the soundings as its current survey; and warnings."""
    warnings, boundary = [], None
    if shoreline.boundary:
        boundary = read_boundary(shoreline.boundary, shoreline.boundary_layer, progress.part(0, 0.3))
        boundary = boundary.named(shoreline.polygon) if shoreline.polygon else boundary
        project = with_boundary(project, boundary)
        warnings += boundary.account.problems()
    if files:
        frame, step = frame_of(project.reservoir), progress.part(0.3, 0.9)
        reads = [
            load_soundings(file, reading.options(), frame, step.nth(i, len(files))) for i, file in enumerate(files)
        ]
        project = with_soundings(project, reads)
        warnings += [f"{read.account.file}: {problem}" for read in reads for problem in read.account.problems()]
    if boundary and len(boundary.outlines) > 1 and not shoreline.polygon:
        sounded = boundary.holding(project.survey.soundings.xy, project.reservoir.crs)
        if 0 < len(sounded) < len(boundary.outlines):
            project = with_boundary(project, boundary.only(sounded))
            names = listing(boundary.labels()[index] for index in sounded)
            warnings.append(tr("Only the polygons that hold soundings were used: {names}. See --polygon.", names=names))
    if shoreline.shore_level is not None:
        none = shoreline.shore_level.lower() == "none"
        project = project.with_survey(
            shore_level=None if none else numbers(shoreline.shore_level, 1, "--shore-level")[0]
        )
    for kind in filter(None, shoreline.exclude.split(",")):
        if kind not in FLAGS:
            raise ReservoirError(tr("--exclude takes any of: {kinds}.", kinds=listing(FLAGS)))
        flagged = quality_of(project.reservoir, progress.part(0.9, 1)).flags[kind]
        project = with_excluded(project, flagged, True)
        warnings.append(tr("{count} soundings were excluded ({kind}).", count=number(len(flagged)), kind=kind))
    return project, warnings


def load_project(
    files: list[Path], reading: Reading, shoreline: Shoreline, settings: MethodSettings, progress: Progress
) -> tuple[Project, list[str]]:
    return add_files(Project(settings=settings), files, reading, shoreline, progress)
