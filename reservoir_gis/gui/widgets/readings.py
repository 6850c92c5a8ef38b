"""Why a table was read as it was, with a button for each other way that it could be read."""

import html
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QWidget

from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.weighing import Candidate, Verdict
from reservoir_gis.gui.widgets.fields import boxed, button, column
from reservoir_gis.support.text import listing, tr

MOST_OFFERS = 3
_OF_COLUMNS = ("position", "axes", "value")


def _changes(candidate: Candidate, options: ImportOptions) -> dict[str, Any]:
    if "columns" not in candidate.options:
        return candidate.options
    columns = tuple(new or old for new, old in zip(candidate.options["columns"], options.columns or ()))
    return candidate.options | {"columns": columns}


def _in_force(candidate: Candidate, question: str, options: ImportOptions) -> bool:
    changes = _changes(candidate, options)
    if question == "position":  # in either order
        return set(changes["columns"]) == set(options.columns or ())
    name, wanted = next(iter(changes.items()))
    return getattr(options, name) == wanted or (getattr(options, name) is None and wanted in ("local", "none"))


class Readings(QWidget):
    """`change` gets the import options that a runner-up asks for, as keywords."""

    def __init__(self, change: Callable[..., object]) -> None:
        super().__init__()
        self._change = change
        self._verdicts: dict[str, Verdict] = {}
        self._columns: object = None
        self._offered: list[dict[str, Any]] = []
        self.why, self._lead = QLabel(), QLabel(tr("Or read it another way:"))
        self.why.setTextFormat(Qt.TextFormat.PlainText)
        self.why.setWordWrap(True)
        self.offers: list[QPushButton] = [button("", partial(self._take, place)) for place in range(MOST_OFFERS)]
        for offer in self.offers:
            offer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        boxed(column(self.why, self._lead, *self.offers), into=self)
        self.hide()

    def forget(self) -> None:
        self._verdicts = {}

    def _take(self, place: int) -> None:
        self._change(**self._offered[place])

    def show_verdicts(self, verdicts: list[Verdict], options: ImportOptions) -> None:
        """What the user has settled is not weighed again, so earlier verdicts stay: they offer the way back."""
        if options.columns != self._columns:
            self._verdicts = {key: each for key, each in self._verdicts.items() if key in _OF_COLUMNS}
        self._columns = options.columns
        self._verdicts |= {verdict.question: verdict for verdict in verdicts}
        reasons, others = [], []
        for question, verdict in self._verdicts.items():
            for each in verdict.ranked:
                if not _in_force(each, question, options):
                    others.append((verdict.best.score - each.score, each))
                elif each is verdict.best:
                    reasons.append(str(each.explained()))
        offered = [each for _, each in sorted(others, key=lambda other: other[0])[:MOST_OFFERS]]
        self._offered = [_changes(each, options) for each in offered]
        for place, offer in enumerate(self.offers):
            offer.setVisible(place < len(offered))
        for offer, each in zip(self.offers, offered):
            offer.setText(str(each.label).replace("&", "&&"))
            sides = {tr("For: {reasons}.", reasons=listing(map(str, each.reasons))): each.reasons}
            sides[tr("Against: {reasons}.", reasons=listing(map(str, each.objections)))] = each.objections
            offer.setToolTip("<p>" + "<br>".join(html.escape(text) for text, some in sides.items() if some) + "</p>")
        self.why.setText("\n".join(reasons))
        self.why.setVisible(bool(reasons))
        self._lead.setVisible(bool(offered))
        self.setVisible(bool(reasons or offered))
