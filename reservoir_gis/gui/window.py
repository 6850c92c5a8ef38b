"""The main window. It only assembles the parts."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QDockWidget, QFrame, QMainWindow, QScrollArea, QSizePolicy, QSplitter, QToolTip, QWidget

from reservoir_gis.gui.actions import Action
from reservoir_gis.gui.appearance import DOCK_STYLE, icon
from reservoir_gis.gui.arrangement import LayoutMemory, focus_next
from reservoir_gis.gui.canvas.canvas import MapCanvas
from reservoir_gis.gui.canvas.gestures import Gestures
from reservoir_gis.gui.commands.importing import Importer
from reservoir_gis.gui.commands.projects import Projects
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.map_menu import show_map_menu
from reservoir_gis.gui.menus import Menus
from reservoir_gis.gui.panels.data import DataPanel
from reservoir_gis.gui.panels.findings import FindingsPanel
from reservoir_gis.gui.panels.layers import LayersPanel
from reservoir_gis.gui.panels.method import MethodPanel
from reservoir_gis.gui.panels.next_step import NextStep
from reservoir_gis.gui.panels.status import StatusBar
from reservoir_gis.gui.panels.water import WaterPanel
from reservoir_gis.gui.panels.welcome import Welcome
from reservoir_gis.gui.tabs.drawer import Drawer
from reservoir_gis.gui.tools.toolbox import Toolbox
from reservoir_gis.gui.widgets.banner import Banner, Buttons
from reservoir_gis.gui.widgets.fields import Folded, boxed, column, row
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.examples import demo_example

LEFT, RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
RESULTS_PERCENT = 36  # of the window's width, until the user drags the divider


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.context = context = Context(self)
        self.projects = Projects(context)
        self.importer = Importer(context, self.projects)
        self._may_close = False
        self.canvas, self.banner, self.drawer, self.status = (
            MapCanvas(context),
            Banner(),
            Drawer(context),
            StatusBar(context),
        )
        gestures = Gestures(self.canvas)
        self.tools = Toolbox(context, gestures)
        self.menus = Menus(self, context, self.canvas, self.importer, self.projects, self.tools)
        self.data, self.method = (
            DataPanel(context, self.importer, self.menus.surveys),
            MethodPanel(context, self.menus.make_map),
        )
        self.layers, self.water = LayersPanel(context), WaterPanel(context)
        self.findings = FindingsPanel(context, self.importer)
        offers: Buttons = {
            tr("Open files…"): self.importer.choose_any,
            tr("Try the demo"): partial(self.projects.open_example, demo_example),
            **{path.name.replace("&", "&&"): partial(self.projects.open, path) for path in self.projects.recent[:3]},
        }
        self.welcome = Welcome(self.canvas, offers)
        self.next_step = NextStep(context, self.importer)
        self._arrange()
        context.document.field_wanted.connect(self._focus_field)
        context.announced.connect(self.banner.announce)
        context.document.replaced.connect(self.banner.hide)
        context.document.stepped.connect(self.banner.hide)
        gestures.pointed.connect(self.status.show_pointer)
        gestures.pointed.connect(context.document.pointed)
        gestures.menu_wanted.connect(partial(show_map_menu, self.canvas))
        gestures.hinted.connect(self.status.hint.setText)
        self.canvas.view_changed.connect(self.status.show_scale)
        self.canvas.scene_changed.connect(self._greet)
        self.drawer.toggled.connect(self._make_room)
        self.projects.changed.connect(self._retitle)
        self._retitle()
        self.setWindowIcon(icon("reservoir-gis"))
        self.setAcceptDrops(True)
        self.layout_memory = LayoutMemory(self, context.settings)
        self.layout_memory.recall()
        self._add_layout_actions()

    def _add_layout_actions(self) -> None:
        parts = (
            self.canvas,
            self.banner,
            self.findings,
            self.data,
            self.method,
            self.layers,
            self.water,
            self.next_step,
            *self.drawer.parts,
        )
        action = partial(Action, self.context)
        self.menus.panels.addSeparator()
        for each in (
            action(tr("Go to the &next panel"), partial(focus_next, parts, 1), keys="F6"),
            action(tr("Go to the &previous panel"), partial(focus_next, parts, -1), keys="Shift+F6"),
            action(tr("&Open or close the analysis tabs"), self.drawer.toggle, keys="F4"),
            action(tr("&Reset the layout"), self._reset_layout),
        ):
            self.menus.panels.addAction(each)

    def _dock(self, name: str, title: str, panel: QWidget, side: Qt.DockWidgetArea) -> QDockWidget:
        dock, scroll = QDockWidget(title, self), QScrollArea()
        scroll.setWidget(panel)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        dock.setObjectName(name)
        dock.setStyleSheet(DOCK_STYLE)
        dock.setWidget(scroll)
        self.addDockWidget(side, dock)
        self.menus.panels.addAction(dock.toggleViewAction())
        return dock

    def _arrange(self) -> None:
        above = column(self.banner, self.canvas, self.findings, stretch=self.canvas)
        above.setSpacing(0)
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(boxed(above))
        self._splitter.addWidget(self.drawer)
        self._splitter.splitterMoved.connect(self._keep_share)
        self.setCentralWidget(self._splitter)
        self.setStatusBar(self.status)
        self._add_job_bar()
        docks = [
            self._dock("data", tr("Data"), self.data, LEFT),
            self._dock("method", tr("Method"), self.method, LEFT),
            self._dock("layers", tr("Layers"), self.layers, RIGHT),
            self._dock("water", tr("Water level"), self.water, RIGHT),
        ]
        self._water_dock, self._no_bed = docks[-1], False
        self.context.document.changed.connect(self._suit_quantity)
        self.resize(self.screen().availableSize().boundedTo(QSize(1366, 740)))
        self.resizeDocks(docks, [244, 244, 206, 206], Qt.Orientation.Horizontal)
        self.resizeDocks(docks, [385, 285, 490, 180], Qt.Orientation.Vertical)

    def _add_job_bar(self) -> None:
        self.addToolBarBreak()
        bar = self.addToolBar(tr("Results"))
        bar.setObjectName("jobs")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setStyleSheet("QToolBar { border: none; padding: 0; }")
        both = boxed(row(self.next_step, None, self.drawer.bar))
        both.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        bar.addWidget(both)

    def _focus_field(self, name: str) -> None:
        field = (self.data.levels | self.method.fields)[name]
        for holder in (*self.findChildren(QDockWidget), *self.findChildren(Folded)):
            if holder.isAncestorOf(field):
                holder.toggle.setChecked(True) if isinstance(holder, Folded) else holder.show()
        field.setFocus()
        field.selectAll()
        QToolTip.showText(field.mapToGlobal(field.rect().bottomLeft()), field.toolTip(), field)

    def _suit_quantity(self) -> None:
        no_bed = not self.context.scope.survey.is_bed
        if self._no_bed != no_bed:
            self._no_bed = no_bed
            self._put_panels_aside()

    def _put_panels_aside(self) -> None:
        """A result takes the place of the panels on the right. Values that are no bed have no water level."""
        docks = self.findChildren(QDockWidget) if self.drawer.is_open else []
        covered = [dock for dock in docks if self.dockWidgetArea(dock) == RIGHT and not dock.isFloating()]
        self.layout_memory.put_aside(covered + [self._water_dock] * self._no_bed)

    def _reset_layout(self) -> None:
        self.context.settings.remove("layout/results")
        if self.drawer.is_open:
            self.drawer.toggle()
        self.layout_memory.reset()
        self._put_panels_aside()

    def _retitle(self) -> None:
        path = self.projects.path
        self.setWindowTitle(f"{path.name}[*] – Reservoir GIS" if path else "Reservoir GIS[*]")
        self.setWindowModified(self.projects.modified)

    def _greet(self) -> None:
        # The first drawing after an installation takes seconds. A project that is open must not look empty meanwhile.
        self.welcome.setVisible(self.canvas.scene.bounds is None and not len(self.context.scope.survey.soundings))

    def _make_room(self, opened: bool) -> None:
        saved = str(self.context.settings.value("layout/results"))
        width = self.width() * (min(max(int(saved), 20), 60) if saved.isdecimal() else RESULTS_PERCENT) // 100
        with self.canvas.held_still():
            self.drawer.hide()  # first, or it and the panels together could force the window wider
            self._put_panels_aside()
            self.drawer.setVisible(opened)
            if layout := self.layout():
                layout.activate()
            self._splitter.setSizes([self._splitter.width() - width - self._splitter.handleWidth(), width])

    def _keep_share(self) -> None:
        if self.drawer.is_open:
            self.context.settings.setValue("layout/results", round(100 * self.drawer.width() / self.width()))

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            QTimer.singleShot(0, self, self.layout_memory.raise_floating)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.context.let_go() if event.key() == Qt.Key.Key_Escape else super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.importer.open_files([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.projects.modified and not self._may_close:
            event.ignore()
            self.projects.when_safe(self._close_anyway)
        else:
            self.layout_memory.keep()
            self.hide()
            self.context.jobs.close()
            self.projects.close()

    def _close_anyway(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)
