"""The features at a spot, and the reference points behind the map there."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely

from reservoir_gis.cartography.map.drawings import Drawing, FeatureDrawing
from reservoir_gis.gui.actions import needs_features
from reservoir_gis.gui.canvas.tool import PICK_PIXELS
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.tables import TableView
from reservoir_gis.gui.widgets.fields import boxed, button, column, label, row, stacked
from reservoir_gis.model.features import Features
from reservoir_gis.model.layer import Layer, Style
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.mapping.identifying import Identified, identify
from reservoir_gis.workflows.selecting.features import identified_table

COLOUR = "#d6246e"
MOST_MARKED = 60
Spot = tuple[float, float]
Picked = list[tuple[Layer, Features, int]]


@dataclass(frozen=True, eq=False)
class Found:
    spot: Spot
    picked: Picked
    summary: str
    references: Identified | None = None


def _find(scope: Scope, spot: Spot, picked: Picked, progress: Progress) -> Found:
    place = tr("At {x} E, {y} N.", x=number(spot[0], 1), y=number(spot[1], 1))
    if scope.survey.bed is None:
        return Found(spot, picked, place if picked else f"{place} " + tr("There is no feature here."))
    try:
        references = identify(scope, spot, progress)
    except ReservoirError as error:  # the features can still be shown
        return Found(spot, picked, f"{place} {error}")
    return Found(spot, picked, references.summary, references)


def _marks(found: Found) -> list[Drawing]:
    spot = np.array([found.spot])
    marks: list[Drawing] = [
        FeatureDrawing(
            Features(each.kind, each.shapes[[index]]), Style(COLOUR, 10 if each.kind == "points" else 2.5, 0.1)
        )
        for _, each, index in found.picked
    ]
    if found.references:
        xy = found.references.xy[:MOST_MARKED]
        rays = shapely.linestrings(np.stack([np.broadcast_to(spot, xy.shape), xy], axis=1))
        marks += [
            FeatureDrawing(Features("lines", rays), Style(COLOUR, 1)),
            FeatureDrawing(Features("points", xy, {"n": np.arange(len(xy)) + 1}), Style(COLOUR, 6, label="n")),
        ]
    return [*marks, FeatureDrawing(Features("points", spot), Style("#111111", 7))]


class IdentifyTab(Tab):
    key = TabKey.IDENTIFY

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._spot: Spot | None = None
        self._reach = 0.0
        self.summary, self.attributes, self.table = label(), TableView(context), TableView(context)
        self.attributes.horizontalHeader().setStretchLastSection(True)
        self._save = button(tr("Export table…"), self._export)
        tables = stacked((self.attributes, 2), (self.table, 3))
        self.arrange(None, boxed(column(row(self.summary, self._save, stretch=self.summary), tables, stretch=tables)))
        context.selection.changed.connect(self.follow)

    def refresh(self) -> None:
        spot = self.document.sketches.get("identify")
        if needs_features(self.context) or spot is None:
            self.explain(needs_features(self.context) or tr("Choose the Identify tool, and click the map."))
            return
        self._identify(spot)

    def _identify(self, spot: Spot) -> None:
        if spot is not self._spot:  # a later zoom must not change what the click has hit
            self._spot, self._reach = spot, PICK_PIXELS * self.document.view.scale
        scope = self.context.scope
        selection = self.context.selection
        picked = [(a, selection.layers[a.key].features, index) for a, index in selection.all_under(spot, self._reach)]
        text = tr("Finding the reference points") if scope.survey.bed else ""
        self.compute((spot, scope.survey, picked), text, partial(_find, scope, spot, picked), self._show)

    def _show(self, found: Found) -> None:
        self.summary.setText(found.summary)
        self.attributes.show_table(identified_table(found.picked))
        self.attributes.setVisible(bool(found.picked))
        self.table.setVisible(found.references is not None)
        self._save.setEnabled(bool(found.picked or found.references))
        if found.references:
            self.table.show_table(found.references.table)
        self.document.mark(self.key, *_marks(found))

    def _export(self) -> None:
        (self.attributes if self.table.isHidden() else self.table).export()
