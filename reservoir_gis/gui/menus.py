"""The menus and the toolbar."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu

from reservoir_gis.cartography.layers.stack import has_content
from reservoir_gis.gui.actions import Action, needs_heights, needs_map, needs_soundings
from reservoir_gis.gui.appearance import TOOLBAR_STYLE, apply_theme
from reservoir_gis.gui.canvas.canvas import MapCanvas
from reservoir_gis.gui.commands import exporting, mapping
from reservoir_gis.gui.commands.importing import Importer
from reservoir_gis.gui.commands.layers import choose_layers
from reservoir_gis.gui.commands.placing import show_summary
from reservoir_gis.gui.commands.projects import Projects
from reservoir_gis.gui.commands.selecting import selection_actions
from reservoir_gis.gui.commands.surveys import SurveyActions
from reservoir_gis.gui.commands.terrain import terrain_actions
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.background import BackgroundDialog, needs_globe
from reservoir_gis.gui.dialogs.corrections import CorrectionsDialog, needs_bed_soundings
from reservoir_gis.gui.dialogs.export_data import ExportDialog
from reservoir_gis.gui.dialogs.help import show_about, show_first_steps, show_keys
from reservoir_gis.gui.dialogs.perspective import PerspectiveDialog
from reservoir_gis.gui.dialogs.picture import PictureDialog
from reservoir_gis.gui.dialogs.section_sheets import SectionSheetsDialog
from reservoir_gis.gui.dialogs.sheet import SheetDialog
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.drawer import JOBS, tab_titles
from reservoir_gis.gui.tools.toolbox import Toolbox
from reservoir_gis.support.language import LANGUAGES
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.examples import demo_example, wonorejo_example

Entry = QAction | QMenu | None


def _needs_content(context: Context) -> str:
    return "" if has_content(context.project) else tr("Load some data first.")


def _fill(menu: QMenu, entries: Iterable[Entry]) -> QMenu:
    menu.setToolTipsVisible(True)
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        else:
            menu.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)
    return menu


class Menus:
    def __init__(
        self,
        window: QMainWindow,
        context: Context,
        canvas: MapCanvas,
        importer: Importer,
        projects: Projects,
        toolbox: Toolbox,
    ) -> None:
        self._window, self._context, self._canvas, self._importer = window, context, canvas, importer
        self._projects, self._toolbox, tools = projects, toolbox, toolbox.on_toolbar
        self.surveys = SurveyActions(context)
        self._action = action = partial(Action, context)
        self.save = action(tr("&Save"), projects.save, tr("Save the project"), "Ctrl+S", picture="save")
        self._recent = self._menu(tr("Open &recent"), [])
        self._recent.aboutToShow.connect(self._list_recent)
        self.make_map = action(
            tr("&Make map"),
            partial(mapping.start_map, context),
            tr("Compute the bed from the soundings"),
            "F5",
            needs_soundings,
        )
        self.open = action(
            tr("&Open…"),
            importer.choose_any,
            tr("Open a project, a shoreline, soundings or a layer"),
            "Ctrl+O",
            picture="open",
        )
        self.picture = action(
            tr("Export &picture…"),
            partial(PictureDialog, context),
            tr("Save the map as PNG, JPEG or TIFF"),
            "Ctrl+E",
            _needs_content,
            "picture",
        )
        self.sheet = action(
            tr("Map s&heet…"),
            partial(SheetDialog, context),
            tr("A map at a true scale, to save or print"),
            "Ctrl+P",
            _needs_content,
            "sheet",
        )
        self.sections = action(
            tr("&Cross-section sheets…"),
            partial(SectionSheetsDialog, context),
            tr("Every year's bed along the lines, as PDF or DXF"),
            need=needs_heights,
        )
        self.report = action(
            tr("Repor&t…"),
            partial(exporting.export_report, context),
            tr("The survey report as a PDF or a Word file, with a workbook"),
            "Ctrl+R",
            needs_soundings,
            "report",
        )
        self.export_data = action(
            tr("Export &data…"),
            partial(ExportDialog, context),
            tr("Grids, contours and soundings for other programs"),
            "Ctrl+Shift+E",
            needs_soundings,
        )
        self.perspective = action(
            tr("&3D view…"), partial(PerspectiveDialog, context), tr("The bed seen from the side"), "Ctrl+3", needs_map
        )
        context.actions |= {"report": self.report, "sheet": self.sheet, "picture": self.picture}
        context.actions |= {"export data": self.export_data, "3d": self.perspective, "sections": self.sections}
        self.picture.setIconText(tr("Picture"))
        self.fit = action(tr("&Fit"), canvas.fit, tr("Show the whole map"), "Ctrl+0", picture="fit")
        self.panels = self._menu(tr("&Panels"), [])
        menus = {
            tr("&File"): self._file(),
            tr("&Edit"): self._edit(),
            tr("&View"): self._view(tools),
            tr("&Survey"): self._survey(),
            tr("&Analysis"): self._analysis(),
            tr("&Help"): self._help(),
        }
        for title, entries in menus.items():
            _fill(window.menuBar().addMenu(title), entries)
        bar = window.addToolBar(tr("Tools"))
        bar.setObjectName("tools")
        bar.setMovable(False)
        bar.setStyleSheet(TOOLBAR_STYLE)
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in ([self.open, self.save], [*tools, self.fit], [self.picture, self.sheet, self.report]):
            bar.addActions(group)
            bar.addSeparator()

    def _menu(self, title: str, entries: Iterable[Entry]) -> QMenu:
        return _fill(QMenu(title, self._window), entries)

    def _preference(self, title: str, key: str, choices: dict[str, str], apply: Callable[[str], object]) -> QMenu:
        """A menu of alternatives, one of which is remembered."""
        group, settings = QActionGroup(self._window), self._context.settings

        def choose(value: str) -> None:
            settings.setValue(key, value)
            apply(value)

        for value, text in choices.items():
            action = group.addAction(self._action(text, partial(choose, value)))
            action.setCheckable(True)
            action.setChecked(value == settings.value(key, "system"))
        return self._menu(title, group.actions())

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in self._projects.recent:
            self._recent.addAction(str(path).replace("&", "&&"), partial(self._projects.open, path))
        if self._recent.isEmpty():
            self._recent.addAction(tr("None")).setEnabled(False)

    def _file(self) -> list[Entry]:
        action, context = self._action, self._context
        examples = [
            action(tr("&Demo reservoir (simulated)"), partial(self._projects.open_example, demo_example)),
            action(tr("&Wonorejo 2004 (real points)"), partial(self._projects.open_example, wonorejo_example)),
        ]
        return [
            action(tr("&New"), self._projects.new, keys="Ctrl+N"),
            self.open,
            self._recent,
            self._menu(tr("E&xamples"), examples),
            None,
            action(tr("Add a &layer…"), partial(choose_layers, context), keys="Ctrl+Shift+L"),
            action(tr("&Background from a tile server…"), partial(BackgroundDialog, context), need=needs_globe),
            None,
            self.save,
            action(tr("Save &as…"), self._projects.save_as, keys="Ctrl+Shift+S"),
            None,
            self.picture,
            self.sheet,
            self.sections,
            self.report,
            self.export_data,
            None,
            action(tr("&Quit"), self._window.close, keys="Ctrl+Q"),
        ]

    def _edit(self) -> list[Entry]:
        action, context, document = self._action, self._context, self._context.document
        selecting = selection_actions(context)
        context.actions.update(selecting)
        return [
            action(
                tr("&Undo"),
                document.undo,
                keys="Ctrl+Z",
                need=lambda _: "" if document.undo_steps else tr("There is nothing to undo."),
            ),
            action(
                tr("&Redo"),
                document.redo,
                keys="Ctrl+Y|Ctrl+Shift+Z",
                need=lambda _: "" if document.redo_steps else tr("There is nothing to redo."),
            ),
            action(tr("Cancel the &work in hand"), context.jobs.cancel_shown, keys="Ctrl+."),
            None,
            *selecting.values(),
            None,
            action(tr("Copy the &map"), partial(exporting.copy_map, context), keys="Ctrl+Shift+C", need=_needs_content),
        ]

    def _view(self, tools: list[QAction]) -> list[Entry]:
        themes = {"system": tr("As the system"), "light": tr("Light"), "dark": tr("Dark")}
        languages, chosen = {"system": tr("As the system"), **LANGUAGES}, self._context.language_chosen
        return [
            self.fit,
            self._action(tr("Zoom &in"), partial(self._canvas.zoom, 1.5), keys="Ctrl++|Ctrl+="),
            self._action(tr("Zoom &out"), partial(self._canvas.zoom, 1 / 1.5), keys="Ctrl+-"),
            None,
            *tools,
            None,
            self.panels,
            self._preference(tr("&Theme"), "theme", themes, apply_theme),
            # In both languages, so that it can be found by someone who cannot read the one on show.
            self._preference("&Language / Bahasa", "language", languages, lambda _: chosen.emit()),
        ]

    def _survey(self) -> list[Entry]:
        action, importer = self._action, self._importer
        return [
            action(tr("Load a &boundary…"), importer.choose_boundary, keys="Ctrl+B"),
            action(tr("Load &soundings…"), importer.choose_soundings, keys="Ctrl+L"),
            action(
                tr("Load soundings with &options…"),
                partial(importer.choose_soundings, ask=True),
                tr("Set the columns, units, coordinate system, gauge table or draft"),
            ),
            action(
                tr("Load silt top and &hard bottom…"),
                partial(importer.choose_soundings, ask=True),
                tr("Two columns of one file, from a dual-frequency sounder or a probe, give the silt's thickness"),
            ),
            action(tr("Load monuments and a &field book…"), importer.choose_book),
            None,
            action(tr("&Import summary"), partial(show_summary, self._context), need=needs_soundings),
            action(
                tr("Corrections…"),
                partial(CorrectionsDialog, self._context),
                tr("Draft, speed of sound, delay, level offsets and an RTK track"),
                need=needs_bed_soundings,
            ),
            action(tr("Edit the &tables"), partial(self._context.document.tab_wanted.emit, TabKey.TABLES)),
            None,
            self.surveys.add_survey,
            self.surveys.add_reservoir,
            None,
            self._menu(
                tr("Boundar&y"),
                [
                    self._toolbox.action("draw"),
                    self._toolbox.action("adjust"),
                    self.surveys.ring,
                    self.surveys.sounded,
                    None,
                    *map(self._toolbox.action, ("wall", "thalweg")),
                    self.surveys.load_thalweg,
                    self.surveys.clear_guides,
                ],
            ),
            self._menu(tr("Terrai&n"), [*terrain_actions(self._context), None, self._toolbox.action("dike")]),
            self.surveys.earlier_bed,
            self.surveys.crs,
            None,
            self.make_map,
            action(tr("Map &every survey"), partial(mapping.map_every_survey, self._context), need=needs_soundings),
        ]

    def _analysis(self) -> list[Entry]:
        """The results, in the order and the groups of the jobs."""
        wanted, titles = self._context.document.tab_wanted, tab_titles()
        entries: list[Entry] = []
        for tabs in filter(None, JOBS.values()):
            entries += [self._action(titles[k], partial(wanted.emit, k), keys=f"Alt+{cap}") for k, cap in tabs.items()]
            entries.append(None)
        return [*entries, self.perspective]

    def _help(self) -> list[Entry]:
        return [
            self._action(tr("&First steps"), partial(show_first_steps, self._window), keys="F1"),
            self._action(tr("&Keyboard"), partial(show_keys, self._context)),
            self._action(tr("&About"), partial(show_about, self._window)),
        ]
