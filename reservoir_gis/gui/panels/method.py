"""The Method panel, with the Make map button."""

from functools import partial
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QWidget

from reservoir_gis.gui.appearance import ACCENT
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.views.stale import StaleSign
from reservoir_gis.gui.widgets.fields import Choice, Folded, NumberField, boxed, button, check_box, column, form, label
from reservoir_gis.model.settings import SETTINGS_USED, Method, drift_names, method_names
from reservoir_gis.support.findings import notes_in
from reservoir_gis.support.text import short_number, tr
from reservoir_gis.workflows.mapping.findings import findings_of_drawing
from reservoir_gis.workflows.mapping.interpolators import IDW_NEIGHBOURS

_BUTTON_STYLE = f"""
QPushButton {{ padding: 7px; font-weight: bold; }}
QPushButton:enabled {{ background: {ACCENT}; color: white; border: 2px solid {ACCENT}; border-radius: 4px; }}
QPushButton:enabled:hover, QPushButton:enabled:focus {{ border-color: #8fc3f0; }}
"""


class MethodPanel(QWidget):
    def __init__(self, context: Context, make_map: QAction) -> None:
        super().__init__()
        self._context, self._make_map = context, make_map
        self.fields: dict[str, Any] = {}
        automatic = tr("automatic")
        searches = {"nearest": tr("Nearest"), "quadrant": tr("By quadrant"), "octant": tr("By octant")}
        self._forms = (
            form(
                ("", self._choice("method", method_names(), tr("How the bed is estimated between the soundings"))),
                (
                    tr("Reference points"),
                    self._number(
                        "neighbours",
                        tr("How many soundings each cell is estimated from; for kriging, 0 is all"),
                        empty=automatic,
                        low=0,
                        high=1000,
                        whole=True,
                    ),
                ),
                (
                    tr("Cell size (m)"),
                    self._number(
                        "cell", tr("The side of one cell of the map"), empty=automatic, low=0.001, high=100_000
                    ),
                ),
            ),
            form(
                (
                    tr("Drift"),
                    self._choice("drift", drift_names(), tr("A trend in position, under the local variation")),
                ),
                (
                    tr("Tension"),
                    self._number("tension", tr("0 is a smooth plate, 1 a taut sheet"), empty=automatic, low=0, high=1),
                ),
                (tr("Power"), self._number("power", tr("Higher powers favour the nearest soundings"), low=0, high=100)),
                (
                    tr("Search"),
                    self._choice(
                        "search", searches, tr("Sectors take reference points from all sides, not from one line")
                    ),
                ),
                (
                    tr("Radius (m)"),
                    self._number(
                        "radius",
                        tr("Soundings farther than this are not used"),
                        empty=tr("no limit"),
                        low=0.001,
                        high=1e7,
                    ),
                ),
                (
                    tr("Ellipse ratio"),
                    self._number(
                        "ellipse_ratio",
                        tr("How many times farther to search along the bearing than across"),
                        low=1,
                        high=1000,
                    ),
                ),
                (
                    tr("Bearing (°)"),
                    self._number(
                        "ellipse_angle", tr("The ellipse's long axis, clockwise from north"), low=-360, high=360
                    ),
                ),
                (
                    "",
                    self._check(
                        "shore_points",
                        tr("Use the waterline as data"),
                        tr("On sparse lines this makes the volume too small"),
                    ),
                ),
            ),
        )
        self._advanced = Folded(tr("Advanced"), self._forms[1])
        context.choices.keep("method.advanced", self._advanced.toggle)
        self.make = button(tr("Make map"), make_map.trigger)
        self.make.setStyleSheet(_BUTTON_STYLE)
        self.stale = StaleSign(context, "method")
        self.notes = label()
        boxed(column(self._forms[0], self._advanced, self.make, self.stale, self.notes, None), 8, self)
        context.document.changed.connect(self._refresh)
        self._refresh()

    def _number(self, name: str, tip: str, **limits: Any) -> QWidget:
        return self.fields.setdefault(name, NumberField(tip, partial(self._set, name), **limits))

    def _choice(self, name: str, choices: dict[Any, str], tip: str) -> QWidget:
        return self.fields.setdefault(name, Choice(choices, tip, partial(self._set, name)).narrow())

    def _check(self, name: str, text: str, tip: str) -> QWidget:
        return self.fields.setdefault(name, check_box(text, partial(self._set, name), tip))

    def _set(self, name: str, value: Any) -> None:
        self._context.document.set_method(**{name: value})

    def _refresh(self) -> None:
        settings = self._context.scope.settings
        bed = self._context.scope.survey.bed
        used = {"method", "cell", *SETTINGS_USED[settings.method]}
        for name, field in self.fields.items():
            (field.setChecked if isinstance(field, QCheckBox) else field.show_value)(getattr(settings, name))
            layout = next(layout for layout in self._forms if layout.indexOf(field) >= 0)
            layout.setRowVisible(field, name in used)
        self._advanced.setVisible(bool(SETTINGS_USED[settings.method]))
        self.fields["neighbours"].setPlaceholderText(
            str(IDW_NEIGHBOURS) if settings.method == Method.IDW else tr("automatic")
        )
        self.make.setEnabled(self._make_map.isEnabled())
        self.make.setToolTip(self._make_map.toolTip())
        lines = (
            []
            if bed is None
            else [
                tr("{method}; cells of {cell} m.", method=bed.method, cell=short_number(bed.surface.grid.cell)),
                *map(str, notes_in(findings_of_drawing(self._context.scope))),
            ]
        )
        self.notes.setText("\n".join(lines))
        self.stale.refresh()
