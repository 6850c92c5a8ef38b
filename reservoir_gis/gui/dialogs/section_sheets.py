"""The dialog for sheets of cross-sections."""

from pathlib import Path

from reservoir_gis.cartography.sheets.section_sheets import SECTION_FORMATS, SectionSheets
from reservoir_gis.gui.context import Context, kinds_of
from reservoir_gis.gui.dialogs.sheet import paper_choices, scale_field
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import Choice, TextField, column, form, label, row
from reservoir_gis.model.outputs import SectionOptions
from reservoir_gis.model.project import Project
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.reporting.section_sheets import line_kinds
from reservoir_gis.workflows.updating.update import Purpose


class SectionSheetsDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Cross-section sheets"), tr("Save…"))
        self._context, kept = context, context.project.outputs.sections
        self.lines = Choice(line_kinds(), tr("The lines to draw"))
        self.lines.show_value(kept.lines)
        self.paper, self.landscape = paper_choices(kept.paper, kept.landscape)
        self.scale, self.vertical_scale = scale_field(kept.scale), scale_field(kept.vertical_scale)
        self.number = TextField(tr("For the title block"))
        self.number.show_text(kept.number)
        self.kind = Choice({name: name for name in SECTION_FORMATS.values()}, tr("The file's format"))
        self.kind.show_value(kept.kind)
        fields = form(
            (tr("Lines"), self.lines),
            (tr("Paper"), row(self.paper, self.landscape)),
            (tr("Horizontal scale") + " 1:", self.scale),
            (tr("Vertical scale") + " 1:", self.vertical_scale),
            (tr("Drawing number"), self.number),
            (tr("Format"), self.kind),
        )
        self.finished.connect(lambda: context.document.keep(sections=self._options()))
        note = label(tr("Every year is drawn. The logo and the signatories are those of the map sheet."))
        self.present(column(fields, note), self._save)

    def _options(self) -> SectionOptions:
        scales = self.scale.value, self.vertical_scale.value
        return SectionOptions(
            self.paper.value,
            self.landscape.value,
            *scales,
            self.lines.value,
            self.number.text().strip(),
            self.kind.value,
        )

    def _save(self) -> None:
        project, options, kinds = self._context.project, self._options(), kinds_of(SECTION_FORMATS)

        def write(ready: Project, path: Path, progress: Progress) -> None:
            SectionSheets(ready, options, progress.part(0, 0.6)).save(path, progress.part(0.6, 1))

        stem = f"{tr('Cross-sections')} {project.shown.reservoir.name}"
        kinds = {options.kind: kinds[options.kind], **kinds}
        self._context.export_map(self.windowTitle(), kinds, stem, project, write, purpose=Purpose.EVERY_MAP)
