"""The survey report: its chapters in order, and the particulars that are signed."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from reservoir_gis.formats.crs.systems import crs_name
from reservoir_gis.model.particulars import Signatory
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import facts_table
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.reporting.chapters import conclusions, sections, survey, volumes
from reservoir_gis.workflows.reporting.document import Block, Chapter, Report, printable, printable_block
from reservoir_gis.workflows.reporting.particulars import particular_titles
from reservoir_gis.workflows.reporting.study import Study, study_of


@dataclass(frozen=True)
class Writer:
    """One chapter. One that is `of_a_bed` has nothing to say of other values, such as rainfall."""

    title: str
    write: Callable[[Study, Progress], Iterable[Block]]
    appendix: bool = False
    of_a_bed: bool = False


def optional_chapters() -> dict[str, Writer]:
    """Return the chapters that may be left out, by the keys that a project stores. The conclusions never are."""
    return {
        "method": Writer(tr("Method"), survey.method),
        "data": Writer(tr("Data and its quality"), survey.data),
        "maps": Writer(tr("Maps"), survey.maps),
        "storage": Writer(tr("Storage zones"), volumes.storage, of_a_bed=True),
        "sediment": Writer(tr("Sedimentation"), volumes.sediment, of_a_bed=True),
        "forecast": Writer(tr("Trap efficiency and forecast"), volumes.forecast_chapter, of_a_bed=True),
        "accuracy": Writer(tr("Map accuracy"), survey.accuracy),
        "capacity": Writer(tr("Capacity table"), volumes.capacity_appendix, appendix=True, of_a_bed=True),
        "lookup": Writer(tr("Lookup table for operators"), volumes.lookup_appendix, appendix=True, of_a_bed=True),
        "sections": Writer(tr("Sections"), sections.sections, appendix=True),
        "monuments": Writer(tr("Monuments"), sections.monuments, appendix=True),
        "record": Writer(tr("Repeating this report"), survey.record, appendix=True),
    }


def chapters_of(project: Project, scope: Scope, progress: Progress = SILENT) -> list[Chapter]:
    """Return the chapters that the user chose, without any that has nothing to say."""
    study = study_of(project, scope, progress.part(0, 0.6))
    writers = [Writer(tr("Conclusions"), conclusions.conclusions)]
    for key, writer in optional_chapters().items():
        if key not in scope.reservoir.particulars.left_out and (scope.survey.is_bed or not writer.of_a_bed):
            writers.append(writer)
    chapters = []
    progress = progress.part(0.6, 1)
    for place, writer in enumerate(writers):
        blocks = filter(None, writer.write(study, progress.nth(place, len(writers), writer.title)))  # no empty tables
        chapters.append(Chapter(writer.title, [*map(printable_block, blocks)], writer.appendix))
    return [chapter for chapter in chapters if chapter.blocks]


def _stated(facts: dict[str, str]) -> dict[str, str]:
    return {name: printable(text).strip() or tr("not stated") for name, text in facts.items()}


def report_of(project: Project, scope: Scope, progress: Progress = SILENT) -> Report:
    """Return the report of a survey that is up to date for one. The `project` gives the choices for maps and tables."""
    reservoir = scope.reservoir
    particulars = reservoir.particulars
    titles = particular_titles()
    when = scope.survey.date or str(scope.survey.year or "")
    facts = {
        tr("Reservoir"): reservoir.name,
        tr("Place"): reservoir.place,
        tr("Opened"): str(reservoir.design.opened or ""),
        tr("Survey"): when,
        **{title: getattr(particulars, name) for name, title in titles.items()},
        tr("Vertical datum"): reservoir.coordinates.datum,
        tr("Coordinate system"): crs_name(reservoir.crs),
    }
    on_cover = (tr("Place"), *(titles[name] for name in ("client", "contract", "surveyor", "dates")))
    return Report(
        tr("Survey report"),
        printable(", ".join(filter(None, (reservoir.name, str(scope.survey.year or ""))))),
        _stated({name: facts[name] for name in on_cover} | {tr("Date of report"): datetime.date.today().isoformat()}),
        facts_table(tr("Survey"), _stated(facts)),
        tr("Those who sign below accept this report, together with the doubts and assumptions in its conclusions."),
        tuple(Signatory(*(printable(text) for text in vars(each).values())) for each in particulars.signing),
        particulars.logo_data,
        chapters_of(project, scope, progress),
    )
