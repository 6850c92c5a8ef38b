"""Where new soundings go when the survey has some already."""

from collections.abc import Callable

from PySide6.QtWidgets import QRadioButton

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import OUTLINED, boxed, column, label, row, year_field
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.loading.request import Destination


class DestinationDialog(Dialog):
    """Hands `then` the destination, and the year of a new survey."""

    def __init__(self, context: Context, year: int | None, then: Callable[[Destination, int | None], object]) -> None:
        super().__init__(context.window, tr("Load soundings"), tr("OK"))
        texts = {
            Destination.NEW: tr("A new survey, of the year"),
            Destination.ADD: tr("More soundings of this survey"),
            Destination.REPLACE: tr("A replacement for its soundings"),
        }
        self.answers = {key: QRadioButton(text) for key, text in texts.items()}
        for each in self.answers.values():
            each.setStyleSheet(OUTLINED)
        self.answers[Destination.NEW].setChecked(True)
        self.answers[Destination.ADD].setEnabled(context.scope.survey.source.book is None)
        self.year = year_field(year).compact()
        new, *others = self.answers.values()
        self.own_year = year_field(None).compact()
        undated = boxed(row(tr("The survey already here is of the year"), self.own_year, None))
        question = label(tr("This survey has soundings already. What are the new ones?"), wrap=False)

        def answer() -> None:
            if self.own_year.value is not None:
                context.edit(tr("Change the year"), context.scope.with_survey(year=self.own_year.value))
            then(next(key for key, each in self.answers.items() if each.isChecked()), self.year.value)

        self.present(column(question, row(new, self.year, None), *others, undated), answer)
        undated.setVisible(context.scope.survey.year is None)
        self.setTabOrder(self.year, self.own_year)
        self.year.setFocus()
