"""What is selected, and the indexes through which features are picked."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from PySide6.QtCore import QObject, Signal

from reservoir_gis.cartography.layers.stack import features_of
from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.gui.document import Document
from reservoir_gis.gui.jobs import Jobs
from reservoir_gis.index.features import FeatureIndex, Region
from reservoir_gis.model.arrays import NO_IDS
from reservoir_gis.model.features import Features
from reservoir_gis.model.layer import BOUNDARY, SOUNDINGS, Layer, Style
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.selecting.features import index_of

Mode = Literal["replace", "add", "remove", "intersect"]
HIGHLIGHT = "#ffb000"


def mode_names() -> dict[Mode, str]:
    return {
        "replace": tr("A new selection"),
        "add": tr("Add to the selection"),
        "remove": tr("Remove from the selection"),
        "intersect": tr("Select within the selection"),
    }


@dataclass(frozen=True)
class Indexed:
    features: Features
    index: FeatureIndex


class Selection(QObject):
    """`ids` are features of the one active layer. `region` is the last one searched, for the index inspector."""

    changed = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self.layers: dict[str, Indexed] = {}
        self.key, self.ids = SOUNDINGS, NO_IDS
        self.region: Region | None = None
        self.method: tuple[bool, float | None] = False, None
        document.changed.connect(self._reindex)
        document.replaced.connect(self._start_afresh)

    @property
    def active(self) -> Indexed | None:
        return self.layers.get(self.key)

    @property
    def sounding_ids(self) -> np.ndarray:
        """The selected soundings, unless the survey has changed and its index is still being built."""
        current = self.active and self.active.features.shapes is self._document.project.shown.survey.soundings.xy
        return self.ids if self.key == SOUNDINGS and current else NO_IDS

    def _start_afresh(self) -> None:
        self.layers, self.key, self.region = {}, SOUNDINGS, None
        self.set_ids(NO_IDS)

    def index_by(self, by_segment: bool, reinsert: float | None) -> None:
        if self.method != (by_segment, reinsert):
            self.method = by_segment, reinsert
            self._reindex(tr("Building the index"))

    def _reindex(self, text: str = "") -> None:
        project, method = self._document.project, self.method

        def build(progress: Progress) -> dict[str, Indexed]:
            found = {layer.key: features_of(project, layer.key) for layer in project.layers}
            return {key: Indexed(each, index_of(each.shapes, *method, progress)) for key, each in found.items() if each}

        self._jobs.run("index", text, build, self._adopt)

    def _adopt(self, layers: dict[str, Indexed]) -> None:
        before = self.active
        if layers == self.layers:
            return
        more, self.layers = bool(self.layers and layers.keys() - self.layers.keys()), layers
        if self.key not in layers or (self.key == BOUNDARY and more and not len(self.ids)):
            self.key = SOUNDINGS if SOUNDINGS in layers else next(iter(layers), SOUNDINGS)
        kept = before and self.active and before.features.shapes is self.active.features.shapes
        self.set_ids(self.ids if kept else NO_IDS)

    def activate(self, key: str) -> None:
        if key != self.key:
            self._jobs.cancel("select")
            self.key, self.region = key, None
            self.set_ids(NO_IDS)

    def set_ids(self, ids: np.ndarray) -> None:
        self.ids, marks = ids, []
        if self.active and len(ids):
            kind, shapes = self.active.features.kind, self.active.features.shapes
            size = (7 if len(ids) < 300 else 4) if kind == "points" else 2.5
            marks.append(FeatureDrawing(Features(kind, shapes.take(ids, axis=0)), Style(HIGHLIGHT, size, 0.4)))
        self._document.mark("selected", *marks)
        self.changed.emit()

    def clear(self) -> None:
        self._jobs.cancel("select")
        if len(self.ids):
            self.set_ids(NO_IDS)

    def _combine(self, ids: np.ndarray, mode: Mode) -> None:
        if mode != "replace" and self.active:
            mask = np.zeros(len(self.active.features), bool)
            mask[self.ids] = True
            if mode == "intersect":
                ids = ids[mask[ids]]
            else:
                mask[ids] = mode == "add"
                ids = np.flatnonzero(mask)
        self.set_ids(ids)

    def select(self, region: Region, mode: Mode = "replace") -> None:
        if active := self.active:
            self.region = region
            self.select_found(active, lambda: active.index.select(region), mode)

    def select_found(self, layer: Indexed, find: Callable[[], np.ndarray], mode: Mode = "replace") -> None:
        """`find` runs in the background. What it finds is dropped if `layer` is no longer the active one."""

        def done(ids: np.ndarray) -> None:
            if self.active and self.active.index is layer.index:
                self._combine(ids, mode)

        self._jobs.run("select", tr("Selecting"), lambda _: find(), done)

    def all_under(self, xy: tuple[float, float], reach: float) -> Iterator[tuple[Layer, int]]:
        """Each visible layer's feature at a place: the active layer's first, and then from the top down."""
        shown = [a for a in self._document.project.layers if a.visible and a.key in self.layers]
        for layer in sorted(shown, key=lambda layer: layer.key != self.key):
            if layer.key != BOUNDARY or self.key == BOUNDARY:
                found = self.layers[layer.key].index.pick(xy, reach)
                if found is not None:
                    yield layer, found

    def under(self, xy: tuple[float, float], reach: float) -> tuple[Layer, int] | None:
        return next(self.all_under(xy, reach), None)

    def pick(self, xy: tuple[float, float], reach: float, mode: Mode) -> None:
        found = self.under(xy, reach)
        if found and mode == "replace":
            self.activate(found[0].key)
        self.region = Region.box(xy[0] - reach, xy[1] - reach, xy[0] + reach, xy[1] + reach)
        self._combine(np.array([found[1]]) if found and found[0].key == self.key else NO_IDS, mode)
