"""Selecting by depth, line, time or any other attribute."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from PySide6.QtWidgets import QComboBox, QWidget

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.selection import mode_names
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import Choice, boxed, button, column, form, label, row
from reservoir_gis.model.moments import is_moments
from reservoir_gis.model.table import Column
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import editable_number, number, tr, typed_numbers
from reservoir_gis.workflows.selecting.conditions import Condition, comparison_names, matching
from reservoir_gis.workflows.selecting.features import field_titles, named_columns

MOST_CONDITIONS = 6
SAMPLE = 20_000  # rows from which values are offered


def _offered(values: np.ndarray) -> list[str]:
    """Values to pick from: the texts, the days, or the numbers if they are few."""
    some = values[subsample(len(values), SAMPLE)]
    if values.dtype == object:
        return [text for text in dict.fromkeys(map(Column("", some).text, range(len(some)))) if text][:300]
    some = some[~np.isnan(some)]
    if is_moments(values):
        return list(map(str, np.unique(some.astype("datetime64[D]"))[:300])) if values.dtype.kind == "M" else []
    distinct = np.unique(some)
    return [editable_number(float(each)) for each in distinct] if len(distinct) <= 60 else []


class ConditionRow(QWidget):
    def __init__(self, changed: Callable[[], object]) -> None:
        super().__init__()
        self._columns: dict[str, np.ndarray] = {}
        self.field = Choice({}, tr("The attribute to test"), lambda _: self._suit()).narrow()
        self.test = Choice(comparison_names(), tr("How it is compared"))
        self.value = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.value.setCompleter(None)  # type: ignore[arg-type]  # it would turn a typed L1 into L10
        self.value.setToolTip(
            tr("A number, a text, or a time such as 2024-03-15 08:30. Leave it empty for blank cells.")
        )
        for box in (self.field, self.value):
            box.setFixedWidth(170)
        boxed(row(self.field, self.test, self.value, stretch=self.test), 0, self)
        for signal in (self.field.chosen, self.test.chosen, self.value.editTextChanged):
            signal.connect(lambda _: changed())

    def offer(self, columns: dict[str, np.ndarray], titles: dict[str, str]) -> None:
        self._columns = columns
        self.field.offer({name: titles.get(name, name) for name in columns})
        self._suit()

    def _suit(self) -> None:
        values = self._columns[self.field.value]
        worded, offered = values.dtype == object, _offered(values)
        self.test.offer({key: name for key, name in comparison_names().items() if worded or key != "~"})
        self.test.show_value("=" if worded or offered else ">=")
        self.value.clear()
        self.value.addItems(offered)
        self.value.setEditText("")

    @property
    def condition(self) -> Condition:
        text = self.value.currentText()
        if self._columns[self.field.value].dtype.kind in "fiu":
            with suppress(ValueError):  # the count's own message will say so
                text = repr(typed_numbers(text)[0])
        return Condition(self.field.value, self.test.value, text)


class ConditionsDialog(Dialog):
    """It counts the matches while the conditions are typed, and can be accepted only once they make sense."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Select by attribute"), tr("Select"))
        self._context, self._layers = context, context.selection.layers
        self._own = {a.key for a in context.project.layers if not a.features}
        titles = {a.key: a.title for a in context.project.layers if a.key in self._layers}
        self.layer = Choice(titles, tr("The layer to select from"), lambda _: self._offer())
        self.layer.show_value(context.selection.key)
        self.every = Choice({True: tr("All of the conditions"), False: tr("Any of the conditions")})
        self.every.chosen.connect(self._count)
        self.mode, self.count = Choice(mode_names()), label()
        self.count.setMinimumHeight(2 * self.fontMetrics().height())
        self.rows: list[ConditionRow] = []
        self._list = column()
        self._more, self._fewer = button(tr("Add a condition"), self._add), button(tr("Remove the last"), self._remove)
        self._offer()
        self._add()
        self.finished.connect(lambda: context.jobs.cancel("count matches"))
        lower = form((tr("Match"), self.every), (tr("Result"), self.mode))
        upper = form((tr("Layer"), self.layer))
        self.present(column(upper, self._list, row(self._more, self._fewer, None), lower, self.count), self._select)
        self.rows[0].value.setFocus()

    def _offer(self) -> None:
        self._columns = named_columns(self._layers[self.layer.value].features)
        self._titles = field_titles(self.layer.value in self._own, self._columns)
        for each in self.rows:
            each.offer(self._columns, self._titles)
        self._count()

    def _add(self) -> None:
        added = ConditionRow(self._count)
        added.offer(self._columns, self._titles)
        self.rows.append(added)
        self._list.addWidget(added)
        added.value.setFocus()
        self._count()

    def _remove(self) -> None:
        last = self.rows.pop()
        last.hide()
        last.deleteLater()
        self.adjustSize()
        self._count()

    def _search(self) -> Callable[[], np.ndarray]:
        columns, conditions, every = self._columns, [each.condition for each in self.rows], self.every.value
        return lambda: matching(columns, conditions, every)

    def _count(self) -> None:
        self._more.setEnabled(len(self.rows) < MOST_CONDITIONS)
        self._fewer.setEnabled(len(self.rows) > 1)
        if not self.rows:
            return
        search, total = self._search(), len(self._layers[self.layer.value].features)

        def count(_: object) -> tuple[str, bool]:
            try:
                return tr("Matches: {count} of {total}", count=number(len(search())), total=number(total)), True
            except ReservoirError as error:
                return str(error), False

        self.ok.setEnabled(True)  # Enter may come before the count
        self._context.jobs.run("count matches", "", count, self._show_count)

    def _show_count(self, found: tuple[str, bool]) -> None:
        self.count.setText(found[0])
        self.ok.setEnabled(found[1])

    def _select(self) -> None:
        selection, key = self._context.selection, self.layer.value
        selection.activate(key)
        selection.select_found(self._layers[key], self._search(), self.mode.value)
        self._context.document.tab_offered.emit(TabKey.SELECTION)
