"""Writing the survey report, as a PDF or a Word file, with a workbook of its tables."""

from pathlib import Path

from reservoir_gis.cartography.report.pdf import write_pdf
from reservoir_gis.cartography.report.word import write_word
from reservoir_gis.formats.tables.writing import write_companion
from reservoir_gis.model.project import Project
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.reporting.report import report_of

REPORT_FORMATS = {".pdf": "PDF", ".docx": "Word"}


def write_report(project: Project, path: Path, progress: Progress = SILENT) -> list[Path]:
    """The project must be ready to report. Returns the document and its workbook."""
    write = write_pdf if file_kind(path, REPORT_FORMATS) == "PDF" else write_word
    report = report_of(project, project.shown, progress.part(0, 0.7))
    write(report, path, progress.part(0.7, 1, tr("Writing {file}", file=path.name)))
    return [path, write_companion(path, report.workbook)]
