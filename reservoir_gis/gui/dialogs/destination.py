"""Where new soundings go when the survey has some already."""

from collections.abc import Callable

from PySide6.QtWidgets import QRadioButton

from reservoir_gis.gui.commands.surveys import year_field
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import OUTLINED, boxed, column, label, row
from reservoir_gis.support.text import tr


class DestinationDialog(Dialog):
    """Hands `then` "new", "add" or "replace", and the year of a new survey."""

    def __init__(self, context: Context, year: int | None, then: Callable[[str, int | None], object]) -> None:
        super().__init__(context.window, tr("Load soundings"), tr("OK"))
        texts = {
            "new": tr("A new survey, of the year"),
            "add": tr("More soundings of this survey"),
            "replace": tr("A replacement for its soundings"),
        }
        self.answers = {key: QRadioButton(text) for key, text in texts.items()}
        for each in self.answers.values():
            each.setStyleSheet(OUTLINED)
        self.answers["new"].setChecked(True)
        self.answers["add"].setEnabled(context.project.survey.book is None)
        self.year = year_field(year).compact()
        new, *others = self.answers.values()
        self.own_year = year_field(None).compact()
        undated = boxed(row(tr("The survey already here is of the year"), self.own_year, None))
        question = label(tr("This survey has soundings already. What are the new ones?"), wrap=False)

        def answer() -> None:
            if self.own_year.value is not None:
                context.document.edit(tr("Change the year"), context.project.with_survey(year=self.own_year.value))
            then(next(key for key, each in self.answers.items() if each.isChecked()), self.year.value)

        self.present(column(question, row(new, self.year, None), *others, undated), answer)
        undated.setVisible(context.project.survey.year is None)
        self.setTabOrder(self.year, self.own_year)
        self.year.setFocus()
