"""`report`: the survey report, and `sheet`: a map sheet."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, TypeVar

from typer import Option

from reservoir_gis.cli.options import ProjectFile
from reservoir_gis.cli.running import Outcome
from reservoir_gis.model.display import Theme
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

if TYPE_CHECKING:
    from reservoir_gis.model.project import Project

Year = Annotated[int | None, Option(help="Which survey; the one on show if not given.")]
Name = Annotated[str | None, Option(help="Which reservoir.")]


def _wrote(paths: list[Path], findings: Sequence[Finding], **data: object) -> Outcome:
    return Outcome(
        {"files": [str(path) for path in paths], **data},
        [tr("Wrote {file}", file=path.resolve()) for path in paths],
        findings,
    )


def report(
    progress: Progress,
    file: ProjectFile,
    out: Annotated[
        Path,
        Option(metavar="REPORT.pdf", help="A PDF, or a Word file (.docx). A workbook of its tables goes beside it."),
    ],
    year: Year = None,
    reservoir: Name = None,
) -> Outcome:
    """Write the survey report."""
    from reservoir_gis.cartography.drawing.headless import ensure_qt
    from reservoir_gis.cartography.report.writing import REPORT_FORMATS, write_report
    from reservoir_gis.cli.choosing import chosen
    from reservoir_gis.project.file import open_project
    from reservoir_gis.workflows.reporting.study import report_findings
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    file_kind(out, REPORT_FORMATS)
    project = chosen(open_project(file), reservoir, year)
    project = project.with_scope(bring_up_to_date(project.shown, Purpose.REPORT, progress.part(0, 0.5)))
    ensure_qt()
    return _wrote(write_report(project, out, progress.part(0.5, 1)), report_findings(project.shown, project.standard))


Given = TypeVar("Given")


def _changed(kept: Given, **given: object) -> Given:
    return replace(kept, **{name: value for name, value in given.items() if value is not None})  # type: ignore[type-var]


def _section_sheets(project: "Project", out: Path, progress: Progress, **given: object) -> Outcome:
    from reservoir_gis.cartography.sheets.section_sheets import SECTION_FORMATS, SectionSheets
    from reservoir_gis.workflows.reporting.section_sheets import section_findings
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    file_kind(out, SECTION_FORMATS)
    project = project.with_scope(bring_up_to_date(project.shown, Purpose.EVERY_MAP, progress.part(0, 0.6)))
    drawn = SectionSheets(project, _changed(project.outputs.sections, **given), progress.part(0.6, 0.8))
    drawn.save(out, progress.part(0.8, 1))
    scales = {"scale": drawn.scale, "vertical_scale": drawn.vertical_scale}
    return _wrote([out], section_findings(project.shown), sheets=len(drawn.pages), **scales)


def sheet(
    progress: Progress,
    file: ProjectFile,
    out: Annotated[Path, Option(help="PDF, SVG, or PNG, JPEG or TIFF with a world file.")],
    paper: Literal["A4", "A3", "A2", "A1", "A0"] | None = None,
    portrait: Annotated[bool | None, Option("--portrait/--landscape")] = None,
    scale: Annotated[
        int | None, Option(min=1, help="The scale's number; the largest round one that fits if not given.")
    ] = None,
    dpi: Annotated[int | None, Option(min=50, max=1200)] = None,
    theme: Literal["depth", "elevation", "error", "change"] = "depth",
    year: Year = None,
    reservoir: Name = None,
    title: Annotated[str | None, Option(help="For the title block")] = None,
    number: Annotated[str | None, Option(help="Drawing number")] = None,
    split: Annotated[bool | None, Option(help="Several sheets if the map does not fit")] = None,
    spot_depths: Annotated[bool | None, Option(help="Measured values, thinned until they can be read")] = None,
    smooth: Annotated[bool | None, Option(help="Smooth contours")] = None,
    inset: Annotated[bool | None, Option(help="Location inset")] = None,
    sections: Annotated[
        Literal["all", "drawn", "range", "survey"] | None,
        Option(help="Draw cross-sections along these lines instead of the map, as PDF or DXF."),
    ] = None,
    vertical_scale: Annotated[int | None, Option(min=1, help="Of the cross-sections.")] = None,
) -> Outcome:
    """Write a map sheet or cross-sections at a true scale. What is not given is as it was last set in the window."""
    from reservoir_gis.cartography.drawing.headless import ensure_qt
    from reservoir_gis.cartography.map.themes import shown_findings
    from reservoir_gis.cartography.sheets.map_sheet import Sheet
    from reservoir_gis.cli.choosing import chosen
    from reservoir_gis.model.outputs import PAPERS
    from reservoir_gis.project.file import open_project
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    project = chosen(open_project(file), reservoir, year)
    project = project.with_scope(bring_up_to_date(project.shown, Purpose.MAP, progress.part(0, 0.4)))
    landscape = None if portrait is None else not portrait
    given = {"paper": PAPERS[paper] if paper else None, "landscape": landscape, "scale": scale, "number": number}
    ensure_qt()
    if sections or vertical_scale:
        return _section_sheets(
            project, out, progress.part(0.4, 1), lines=sections, vertical_scale=vertical_scale, **given
        )
    project = project.with_display(theme=Theme(theme))
    if theme == Theme.CHANGE:
        project = project.with_scope(bring_up_to_date(project.shown, Purpose.COMPARISON, progress.part(0.4, 0.7)))
    if split is None and out.suffix.lower() != ".pdf":  # a script expects the file that it named
        split = False
    given |= {"dpi": dpi, "title": title}
    drawn = Sheet(
        project, _changed(project.outputs.sheet, split=split, spots=spot_depths, smooth=smooth, inset=inset, **given)
    )
    findings = list(shown_findings(project))
    if drawn.cuts_the_map:
        findings.append(finding("map-cut"))
    return _wrote(drawn.save(out, progress.part(0.7, 1)), findings, scale=drawn.scale, sheets=len(drawn.tiles))
