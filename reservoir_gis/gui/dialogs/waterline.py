"""Whose a new boundary is, when other surveys rest on the one that is there."""

from collections.abc import Callable

from PySide6.QtWidgets import QRadioButton

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import OUTLINED, NumberField, column, label, row
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.support.text import tr


class WaterlineDialog(Dialog):
    """Hands `then` the level of the survey's own waterline; or None, if the boundary is to be every survey's."""

    def __init__(self, context: Context, file: str, then: Callable[[Waterline | None], object]) -> None:
        super().__init__(context.window, tr("Load a boundary"), tr("OK"))
        survey = context.scope.survey
        self.own = QRadioButton(tr("The waterline of this survey ({year}), at", year=survey.label))
        self.shared = QRadioButton(tr("A new boundary for every survey"))
        for each in (self.own, self.shared):
            each.setStyleSheet(OUTLINED)
        self.own.setChecked(True)
        known = None if survey.level_assumed else survey.water_level
        others = [each.shore_level for each in context.scope.reservoir.surveys if each is not survey]
        if known is None and survey.shore_level not in others:  # one that it shares is that of the present boundary
            known = survey.shore_level
        tip = tr("The level of the boundary if it is a waterline; blank if it only clips")
        self.level = NumberField(tip, None, known, tr("not set"), -500, 9000).compact(80)
        self.own.toggled.connect(self.level.setEnabled)
        question = label(tr("Other surveys use the present boundary. What is {file}?", file=file), wrap=False)
        body = column(question, row(self.own, self.level, "m", None), self.shared)
        self.present(body, lambda: then(Waterline(self.level.value) if self.own.isChecked() else None))
        self.level.setFocus()
