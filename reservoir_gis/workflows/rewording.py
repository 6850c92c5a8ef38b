"""A project's stored notes, in the user's language, so that a report never mixes two."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.project.file import open_project
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.rewording import reworded
from reservoir_gis.support.text import tr

Part = TypeVar("Part")


def _with(part: Part, **fields: Any) -> Part:
    """The very same part if nothing differs, since the document tells a change by identity."""
    changed = any(getattr(part, name) != value for name, value in fields.items())
    return replace(part, **fields) if changed else part  # type: ignore[type-var]


def _label(text: str) -> str:
    """Names are the user's, except for the few that the program gives."""
    given = tr("simulated"), tr("drawn"), tr("from the monuments"), tr("Tirta Sari Reservoir (simulated)")
    return new if (new := reworded(text)) in (*given, tr("mean sea level")) else text


def _survey(survey: Survey) -> Survey:
    bed = survey.bed and _with(
        survey.bed, method=reworded(survey.bed.method), notes=tuple(map(reworded, survey.bed.notes))
    )
    lines = (line.partition(": ") for line in survey.summary)
    summary = tuple(file + colon + reworded(message) for file, colon, message in lines)
    return _with(survey, bed=bed, summary=summary, sources=tuple(map(_label, survey.sources)))


def _reservoir(reservoir: Reservoir) -> Reservoir:
    found = reservoir.comparison
    return _with(
        reservoir,
        **{name: _label(getattr(reservoir, name)) for name in ("name", "datum", "boundary_source")},
        surveys=tuple(map(_survey, reservoir.surveys)),
        comparison=found and _with(found, method=reworded(found.method), warnings=tuple(map(reworded, found.warnings))),
    )


def in_users_language(project: Project) -> Project:
    return _with(project, reservoirs=tuple(map(_reservoir, project.reservoirs)))


def open_reworded(path: Path, progress: Progress = SILENT) -> Project:
    return in_users_language(open_project(path, progress))
