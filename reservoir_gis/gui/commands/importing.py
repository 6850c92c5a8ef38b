"""Loading files that are chosen or dropped."""

from pathlib import Path

from reservoir_gis.formats.import_options import ImportOptions
from reservoir_gis.formats.layers import LAYER_SUFFIXES, is_layer_file
from reservoir_gis.formats.shapefiles import SIDE_FILES
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import show_text
from reservoir_gis.model.project import Project
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows import loading


class Importer:
    def __init__(self, context: Context) -> None:
        self._context = context

    def choose_any(self) -> None:
        self._context.choose_files(tr("Open files"), {}, self.open_files, many=True)

    def choose_boundary(self) -> None:
        self._context.choose_files(tr("Load a boundary"), {tr("Boundaries"): LAYER_SUFFIXES}, self.open_files)

    def choose_soundings(self) -> None:
        kinds = {tr("Soundings"): (".csv", ".txt", ".xyz")}
        self._context.choose_files(tr("Load soundings"), kinds, self.open_files, many=True)

    def open_files(self, paths: list[Path]) -> None:
        paths = [path for path in paths if path.suffix.lower() not in SIDE_FILES]

        def load(project: Project, progress: Progress) -> Project:
            for path in filter(is_layer_file, paths):
                project = loading.with_boundary(project, loading.read_boundary(path, progress))
            frame = loading.frame_of(project.reservoir)
            reads = [loading.load_soundings(p, ImportOptions(), frame, progress) for p in paths if not is_layer_file(p)]
            return loading.with_soundings(project, reads) if reads else project

        self._context.change(tr("Load files"), load, self._report)

    def _report(self) -> None:
        if summary := self._context.project.survey.summary:
            self._context.say(summary[0], {tr("Details"): self.show_summary})

    def show_summary(self) -> None:
        show_text(self._context.window, tr("Import summary"), "\n".join(self._context.project.survey.summary))
