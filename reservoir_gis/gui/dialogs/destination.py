"""Where new soundings go when the survey has some already."""

from collections.abc import Callable

from PySide6.QtWidgets import QRadioButton

from reservoir_gis.gui.commands.surveys import year_field
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import column, label, row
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
        self.answers["new"].setChecked(True)
        self.answers["add"].setEnabled(context.project.survey.book is None)
        self.year = year_field(year).compact()
        new, *others = self.answers.values()
        body = column(
            label(tr("This survey has soundings already. What are the new ones?")), row(new, self.year, None), *others
        )
        self.present(
            body, lambda: then(next(key for key, each in self.answers.items() if each.isChecked()), self.year.value)
        )
        self.year.setFocus()
