"""The map sheet dialog, with a live preview."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPaintEvent
from PySide6.QtWidgets import QDialogButtonBox, QTabWidget, QWidget

from reservoir_gis.cartography.drawing.images import blank_image, painting
from reservoir_gis.cartography.map.scene import title_of
from reservoir_gis.cartography.sheets.map_sheet import Sheet
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.picture import PICTURE_KINDS
from reservoir_gis.gui.dialogs.printing import print_sheet
from reservoir_gis.gui.dialogs.title_block import TitleBlock
from reservoir_gis.gui.widgets.colouring import Colouring
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import (
    Choice,
    NumberField,
    TextField,
    boxed,
    button,
    check_box,
    column,
    form,
    label,
    row,
)
from reservoir_gis.model.display import DisplayChanges
from reservoir_gis.model.layer import SOUNDINGS
from reservoir_gis.model.outputs import PAPERS, SheetOptions
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

PREVIEW_PIXELS = 1500


class _Preview(QWidget):
    image = QImage()

    def paintEvent(self, event: QPaintEvent) -> None:
        with painting(self) as painter:
            painter.fillRect(self.rect(), Qt.GlobalColor.darkGray)
            if not self.image.isNull():
                ratio = self.devicePixelRatioF()
                shown = self.image.scaled(
                    self.size() * 0.97 * ratio,
                    Qt.AspectRatioMode.KeepAspectRatio,
                    Qt.TransformationMode.SmoothTransformation,
                )
                shown.setDevicePixelRatio(ratio)
                painter.drawImage(
                    QPointF((self.width() - shown.width() / ratio) // 2, (self.height() - shown.height() / ratio) // 2),
                    shown,
                )


def _series(project: Project, which: str, progress: Progress) -> dict[str, Project]:
    """The maps to export in one go, by what is added to the file's name."""
    scope = project.shown
    if which == "levels":
        levels = {tr("Low water"): scope.levels.low_water, tr("High water"): scope.levels.high_water}
        return {f" {name}": project.with_display(level=level) for name, level in levels.items()}
    if which == "years":
        scope = bring_up_to_date(scope, Purpose.EVERY_MAP, progress)
        mapped = project.with_scope(scope)
        surveys = scope.reservoir.surveys
        labels = [survey.label for survey in surveys]
        names = [name if labels.count(name) == 1 else f"{name} ({place + 1})" for place, name in enumerate(labels)]
        return {f" {name}": mapped.showing_survey(survey.key) for name, survey in zip(names, surveys) if survey.bed}
    return {"": project}


def paper_choices(
    paper: tuple[float, ...], landscape: bool, run: Callable[[object], object] | None = None
) -> tuple[Choice, Choice]:
    size = Choice({sides: name for name, sides in PAPERS.items()}, run=run)
    turn = Choice({True: tr("Landscape"), False: tr("Portrait")}, run=run)
    size.show_value(paper)
    turn.show_value(landscape)
    return size, turn


def scale_field(value: int | None, run: Callable[[object], object] | None = None) -> NumberField:
    tip = tr("The scale's number, such as 10000")
    return NumberField(tip, run, value=value, empty=tr("automatic"), low=10, high=1e8, whole=True)


def _map_choices(scope: Scope) -> dict[str, str]:
    both_levels = None not in (scope.levels.low_water, scope.levels.high_water)
    choices = {"one": tr("This map")} | ({"levels": tr("Low and high water")} if both_levels else {})
    return choices | ({"years": tr("Every year")} if len(scope.reservoir.surveys) > 1 else {})


class SheetDialog(Dialog):
    """Each change goes into the project at once, and the preview follows the project."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Map sheet"), tr("Save…"))
        self._context = context
        self.sheet: Sheet | None = None
        self.warning, self.preview, self.tabs = label(), _Preview(), QTabWidget()
        self.page = Choice({}, tr("The sheet to look at"), lambda _: self._refresh())
        self.tabs.addTab(self._map_settings(context.project), tr("Map"))
        self.tabs.addTab(self._title_settings(context.project), tr("Title block"))
        settings = boxed(column(self.tabs, self.page, self.warning, stretch=self.tabs))
        settings.setFixedWidth(350)
        self.page.hide()
        self.buttons.addButton(button(tr("&Print…"), self._print), QDialogButtonBox.ButtonRole.ActionRole)
        self.finished.connect(lambda: context.jobs.cancel("sheet"))
        self.resize(1100, 640)
        self.present(row(settings, self.preview, stretch=self.preview), self._save)
        self.paper.setFocus()
        context.document.changed.connect(self._refresh)
        self._refresh()

    def _map_settings(self, project: Project) -> QWidget:
        kept, bed = project.outputs.sheet, project.shown.survey.bed
        x0, y0, x1, y1 = bed.outline.bounds if bed else self._context.document.view.bounds
        landscape = bool(x1 - x0 >= y1 - y0) if kept.landscape is None else kept.landscape
        self.paper, self.landscape = paper_choices(kept.paper, landscape, self._keep)
        self.scale, self.colouring = scale_field(kept.scale, self._keep), Colouring(self._display)
        tip = tr("Dots per inch of pictures, and of the coloured bed")
        self.dpi = Choice({dpi: str(dpi) for dpi in (300, 150, 200, 400, 600)}, tip, self._keep)
        self.dpi.show_value(kept.dpi)
        self.series = Choice(_map_choices(project.shown), tr("One file for each"), self._keep)
        self.series.show_value(kept.maps)
        self.ticks = {
            "smooth": check_box(tr("Smooth contours"), self._keep, tr("Moves a line by about one cell at most")),
            "spots": check_box(tr("Spot depths"), self._keep, tr("Measured values, thinned until they can be read")),
            "inset": check_box(tr("Location inset"), self._keep),
            "split": check_box(tr("Several sheets if the map does not fit"), self._keep),
        }
        for name, box in self.ticks.items():
            box.setChecked(getattr(kept, name))
        soundings = check_box(tr("Soundings"), self._show_soundings)
        soundings.setChecked(any(layer.key == SOUNDINGS and layer.visible for layer in project.layers))
        paper = (tr("Paper"), row(self.paper, self.landscape)), (tr("Scale") + " 1:", self.scale), ("dpi", self.dpi)
        ticks = [("", box) for box in (soundings, *self.ticks.values())]
        return boxed(form(*paper, *self.colouring.rows(), *ticks, (tr("Export"), self.series)), 8)

    def _title_settings(self, project: Project) -> QWidget:
        self.title = TextField(tr("For the title block"), self._keep, title_of(project))
        self.number = TextField(tr("For the title block"), self._keep)
        self.title.show_text(project.outputs.sheet.title)
        self.number.show_text(project.outputs.sheet.number)
        self.block = TitleBlock(self._context, self, self._warn)
        self.facts = self.block.facts
        return boxed(form((tr("Title"), self.title), (tr("Drawing number"), self.number), *self.block.rows()), 8)

    def _options(self) -> SheetOptions:
        paper = self.paper.value, self.landscape.value, self.scale.value, self.dpi.value
        options = SheetOptions(*paper, self.title.text().strip(), self.number.text().strip(), maps=self.series.value)
        ticks: dict[str, Any] = {name: box.isChecked() for name, box in self.ticks.items()}
        return replace(options, **ticks)

    def _keep(self, *_: object) -> None:
        self._context.document.keep(sheet=self._options())

    def _display(self, **changes: Unpack[DisplayChanges]) -> None:
        self._context.document.adjust(self._context.project.with_display(**changes))

    def _show_soundings(self, visible: bool) -> None:
        self._context.document.edit(tr("Map sheet"), self._context.project.with_layer(SOUNDINGS, visible=visible))

    def _warn(self, error: object) -> None:
        self.warning.setText(f"⚠ {error}")

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        project, options, page = self._context.project, self._options(), self.page.value or 0
        self.colouring.show(project)

        def draw(progress: Progress) -> tuple[Sheet, QImage]:
            sheet = Sheet(project, options)
            zoom = PREVIEW_PIXELS / max(sheet.size)
            image = blank_image(sheet.size[0] * zoom, sheet.size[1] * zoom, "#ffffff")
            with painting(image, zoom) as painter:
                sheet.draw(painter, 96 * zoom, progress, page if page < len(sheet.tiles) else 0)
            return sheet, image

        self._context.jobs.run("sheet", tr("Drawing the map"), draw, self._show, self._warn)

    def _show(self, found: tuple[Sheet, QImage]) -> None:
        self.sheet, self.preview.image = found
        self.preview.update()
        self.scale.setPlaceholderText(number(self.sheet.fitting))
        scope = self._context.scope
        count = len(self.sheet.tiles)
        self.page.offer({n: tr("Sheet") + " " + tr("{page} of {pages}", page=n + 1, pages=count) for n in range(count)})
        self.page.setVisible(count > 1)
        unmapped = len(scope.survey.used) and not (scope.survey.bed or scope.reservoir.compared)
        warnings = {
            "⚠ " + tr("At this scale the map does not fit the paper."): self.sheet.cuts_the_map,
            "⚠ " + tr("There is no map yet. Press Make map first."): unmapped,
        }
        self.warning.setText("\n".join(text for text, due in warnings.items() if due))

    def _save(self) -> None:
        self._keep()
        project, options = self._context.project, self._options()

        def write(ready: Project, path: Path, progress: Progress) -> list[Path]:
            mapping, paths = 0.5 * (options.maps == "years"), []
            maps = _series(ready, options.maps, progress.part(0, mapping))
            for index, (ending, each) in enumerate(maps.items()):
                file = path.with_stem(path.stem + ending)
                paths += Sheet(each, options).save(file, progress.part(mapping, 1).nth(index, len(maps)))
            return paths

        kinds = {"PDF": (".pdf",), "SVG": (".svg",), **PICTURE_KINDS}
        self._context.export_map(tr("Map sheet"), kinds, title_of(project) or tr("Map"), project, write)

    def _print(self) -> None:
        self._keep()
        print_sheet(self._context, self, self._context.project, self._options(), self.reject)
