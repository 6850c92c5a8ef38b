"""The Evaluation tab: how well each method predicts soundings that it has not seen."""

from dataclasses import replace
from functools import partial

import numpy as np

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.formats.vectors.writing import VECTOR_FORMATS, write_features
from reservoir_gis.gui.actions import needs_soundings
from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.gui.context import Context, kinds_of
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import Choice, boxed, button, column, label, row, stacked
from reservoir_gis.model.features import Features
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.layer import Style
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.geostatistics import evaluating
from reservoir_gis.workflows.geostatistics.evaluating import Evaluation

# Residuals in units of their RMSE: from, to, and how they are drawn.
_CLASSES = (
    (-1, 1, "#f4f4f4", 2.5),
    (-2, -1, "#b07ccc", 4),
    (1, 2, "#f5a142", 4),
    (-np.inf, -2, "#5e1f8a", 6),
    (2, np.inf, "#c2410c", 6),
)


class EvaluationTab(Tab):
    key = TabKey.EVALUATION
    kept = ("mode", "scheme")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.results: list[Evaluation] = []
        self._chosen: Evaluation | None = None
        modes = {"one": tr("This method"), "all": tr("All methods"), "study": tr("Reference-count study")}
        self.mode = Choice(modes, tr("What to evaluate"), lambda _: self.refresh())
        self.scheme = Choice(
            evaluating.scheme_names(), tr("What is held out, and then predicted"), lambda _: self.refresh()
        )
        self.apply = button(tr("Apply the best"), self._apply, tr("Make the map with the settings of least RMSE"))
        self.tables, self.plot, self.notes = TablePicker(context), Plot(context), label()
        self.tables.view.clicked.connect(self._row_clicked)
        self.tables.view.activated.connect(self._row_clicked)
        export = button(tr("Export residuals…"), self._export)
        bar = Bar(self.mode, row(tr("Hold out"), self.scheme), self.apply, export)
        self.arrange(bar, stacked((boxed(column(self.tables, self.notes, stretch=self.tables)), 4), (self.plot, 3)))

    def refresh(self) -> None:
        if needs_soundings(self.context):
            self.explain(needs_soundings(self.context))
            return
        scope = self.context.scope
        settings = replace(scope.settings, cell=None)
        inputs = inputs_of(scope.reservoir, scope.survey)
        candidates = {
            "one": [settings],
            "all": evaluating.every_method(settings),
            "study": evaluating.reference_counts(settings),
        }[self.mode.value]
        self.apply.setVisible(len(candidates) > 1)
        work = partial(evaluating.evaluate_each, inputs, candidates, self.scheme.value, 0)
        self.compute((inputs, candidates, self.scheme.value), tr("Evaluating"), work, self._show)

    def _show(self, results: list[Evaluation]) -> None:
        self.results = results
        self._choose(evaluating.best_of(results))

    def _row_clicked(self) -> None:
        if self.tables.choice.value == 0:
            self._choose(self.results[self.tables.view.currentIndex().row()])

    def _choose(self, result: Evaluation) -> None:
        self._chosen = result
        self.tables.show_tables([evaluating.score_table(self.results), evaluating.point_table(result)])
        if self.tables.choice.value == 0 and len(self.results) > 1:
            self.tables.view.selectRow(self.results.index(result))
        study = evaluating.study_charts(self.results) if self.mode.value == "study" else []
        self.plot.show_charts(study + evaluating.residual_charts(result))
        key = tr("On the map, orange points were predicted too high, and purple too low.")
        self.notes.setText(" ".join([evaluating.scores_note(), *result.notes, evaluating.flattery_note(), key]))
        scaled = result.residuals / (result.scores.rmse or 1)
        marks = [
            FeatureDrawing(Features("points", result.held.xy[(scaled > low) & (scaled <= high)]), Style(colour, size))
            for low, high, colour, size in _CLASSES
        ]
        self.document.mark(self.key, *marks)

    def _apply(self) -> None:
        if self.results and not needs_soundings(self.context):
            self.document.set_method(
                **vars(evaluating.best_of(self.results).settings) | {"cell": self.context.project.settings.cell}
            )
            start_map(self.context)

    def _export(self) -> None:
        if result := self._chosen:
            fields = {"measured": result.held.z, "predicted": result.predicted, "residual": result.residuals}
            points = Features("points", result.held.xy, fields, self.context.scope.reservoir.crs)
            self.context.export(
                tr("Export residuals…"),
                kinds_of(VECTOR_FORMATS),
                tr("Residual"),
                lambda path, _: write_features(path, points),
            )
