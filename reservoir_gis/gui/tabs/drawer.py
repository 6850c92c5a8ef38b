"""The results beside the map, grouped by the job that they serve."""

from importlib import import_module

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedWidget, QTabBar, QToolButton, QWidget

from reservoir_gis.gui.appearance import JOBS_STYLE, TABS_STYLE
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.widgets.fields import column, row
from reservoir_gis.support.text import tr

MAP = "map"
# The tabs of each job, with the key that opens each together with Alt. The map's job has the panels instead.
JOBS: dict[str, dict[TabKey, str]] = {
    "check": {TabKey.QUALITY: "4", TabKey.LINES: "L", TabKey.SELECTION: "1", TabKey.IDENTIFY: "2", TabKey.TABLES: "3"},
    MAP: {},
    "storage": {TabKey.CAPACITY: "7", TabKey.SECTION: "9"},
    "sediment": {TabKey.SEDIMENT: "8"},
    "report": {TabKey.DOCUMENTS: "D", TabKey.ACCURACY: "0"},
    "more": {TabKey.VARIOGRAM: "5", TabKey.EVALUATION: "6", TabKey.PLAN: "P", TabKey.INDEX: "I"},
}


def tab_titles() -> dict[TabKey, str]:
    """By key. The tab "identify" is the class IdentifyTab in this package's module of that name."""
    return {
        TabKey.SELECTION: tr("Selection"),
        TabKey.IDENTIFY: tr("Identify"),
        TabKey.TABLES: tr("Tables"),
        TabKey.QUALITY: tr("Quality"),
        TabKey.LINES: tr("Lines"),
        TabKey.VARIOGRAM: tr("Variogram"),
        TabKey.EVALUATION: tr("Evaluation"),
        TabKey.CAPACITY: tr("Capacity"),
        TabKey.SEDIMENT: tr("Sediment"),
        TabKey.DOCUMENTS: tr("Documents"),
        TabKey.SECTION: tr("Section"),
        TabKey.ACCURACY: tr("Accuracy"),
        TabKey.INDEX: tr("Index"),
        TabKey.PLAN: tr("Plan"),
    }


def job_titles() -> dict[str, str]:
    return dict(zip(JOBS, (tr("Check"), tr("Map"), tr("Storage"), tr("Sediment"), tr("Report"), tr("More"))))


def _tab_bar(titles: list[str]) -> QTabBar:
    bar = QTabBar(expanding=False, drawBase=False)
    for title in titles:
        bar.addTab(title)
    return bar


class Drawer(QWidget):
    """`bar` lists the jobs, and stays in sight. The drawer itself is shown and hidden by whoever hears `toggled`."""

    toggled = Signal(bool)

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self.key, self.is_open = context, TabKey.CAPACITY, False
        self._pages: dict[str, QScrollArea] = {}
        self._latest: dict[str, str] = {job: next(iter(keys), "") for job, keys in JOBS.items()}
        titles = tab_titles()
        self.bar, self.tabs = _tab_bar(list(job_titles().values())), _tab_bar([titles[key] for key in self._keys])
        self.bar.setStyleSheet(JOBS_STYLE)
        self.tabs.setStyleSheet(TABS_STYLE)
        self.bar.setUsesScrollButtons(False)
        for place, keys in enumerate(JOBS.values()):
            names = [titles[key] for key in keys] or [tr("Layers"), tr("Water level")]
            self.bar.setTabToolTip(place, ", ".join(names))
        self._stack, close = QStackedWidget(), QToolButton(autoRaise=True)
        close.setText("×")
        close.setToolTip(tr("Close") + "  (F4)")
        close.clicked.connect(self.toggle)
        layout = column(row(self.tabs, close, stretch=self.tabs), self._stack, stretch=self._stack)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.setMinimumWidth(300)
        self.hide()
        self._mark_bars()
        self.bar.currentChanged.connect(lambda place: self._show(self._latest[list(JOBS)[place]]))
        self.tabs.currentChanged.connect(lambda place: self.open_tab(self._keys[place]))
        context.document.tab_wanted.connect(self.open_tab)
        context.document.tab_offered.connect(self._offer)
        context.document.line_wanted.connect(self._open_line)
        context.choices.track("result", lambda: self.key if self.is_open else "", self._show)

    @property
    def _keys(self) -> list[TabKey]:
        return [key for keys in JOBS.values() for key in keys]

    @property
    def job(self) -> str:
        return next(job for job, keys in JOBS.items() if self.key in keys) if self.is_open else MAP

    @property
    def parts(self) -> tuple[QWidget, ...]:
        return self.bar, self.tabs, self._stack

    def _offer(self, key: str) -> None:
        if not self.is_open or self.key == TabKey.IDENTIFY:
            self.open_tab(key)

    def _open_line(self, sounding: int) -> None:
        self.open_tab(TabKey.LINES).show_sounding(sounding)  # type: ignore[attr-defined]

    def _show(self, key: str) -> None:
        """That tab, or the panels if there is no such tab."""
        self.open_tab(key) if key in self._keys else self._set_open(False)

    def toggle(self) -> None:
        self._show("" if self.is_open else self.key)

    def _mark_bars(self) -> None:
        with QSignalBlocker(self.bar), QSignalBlocker(self.tabs):
            self.bar.setCurrentIndex(list(JOBS).index(self.job))
            if self.is_open:
                for place, key in enumerate(self._keys):
                    if self.tabs.isTabVisible(place) != (key in JOBS[self.job]):
                        self.tabs.setTabVisible(place, key in JOBS[self.job])
                self.tabs.setCurrentIndex(self._keys.index(self.key))

    def _set_open(self, opened: bool) -> None:
        before, self.is_open = self.is_open, opened
        self._mark_bars()
        if opened != before:
            self.toggled.emit(opened)

    def open_tab(self, key: str) -> Tab:
        if key not in self._pages:
            page = self._pages[key] = QScrollArea()  # a large tab scrolls, and never forces the window larger
            page.setWidgetResizable(True)
            page.setFrameShape(QFrame.Shape.NoFrame)
            page.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            page.setWidget(getattr(import_module(f"{__package__}.{key}"), f"{key.title()}Tab")(self._context))
            self._stack.addWidget(page)
        self.key = TabKey(key)
        self._stack.setCurrentWidget(self._pages[key])
        self._set_open(True)
        self._latest[self.job] = key
        return self._pages[key].widget()  # type: ignore[return-value]
