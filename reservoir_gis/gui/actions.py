"""Menu and toolbar actions that say what they need when they are disabled."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence

from reservoir_gis.cartography.layers.rasters import relief_of
from reservoir_gis.cartography.layers.stack import listed_layers
from reservoir_gis.gui.appearance import icon
from reservoir_gis.gui.context import Context
from reservoir_gis.support.text import tr

Need = Callable[[Context], str]


def needs_soundings(context: Context) -> str:
    return "" if len(context.scope.survey.used) else tr("Load soundings first.")


def needs_heights(context: Context) -> str:
    project = context.project
    shown = any(layer.visible and relief_of(project, layer) for layer in listed_layers(project))
    return "" if shown else needs_soundings(context)


def needs_map(context: Context) -> str:
    return "" if context.scope.survey.bed else tr("Make a map first.")


def needs_bed(context: Context) -> str:
    return needs_map(context) if context.scope.survey.is_bed else tr("These values are not a bed.")


def needs_boundary(context: Context) -> str:
    return "" if context.scope.reservoir.boundary.shape else tr("Load a boundary first.")


def needs_features(context: Context) -> str:
    return "" if context.selection.active else tr("Load soundings or add a layer first.")


def needs_selection(context: Context) -> str:
    return "" if len(context.selection.ids) else tr("Select some features first.")


def needs_selected_soundings(context: Context) -> str:
    return "" if len(context.selection.sounding_ids) else tr("Select some soundings first.")


class Action(QAction):
    """`need` returns what is missing, or nothing."""

    def __init__(
        self, context: Context, text: str, run: Callable[[], object], tip: str = "",
        keys: str = "", need: Need | None = None, picture: str = "",
    ) -> None:  # fmt: skip
        super().__init__(text, context.window)
        self._context, self._need = context, need
        self._tip = (tip or text.replace("&", "").rstrip("…")) + (f"  ({keys.split('|')[0]})" if keys else "")
        self.setShortcuts([QKeySequence(key) for key in keys.split("|") if key])
        if picture:
            self.setIcon(icon(picture))
        self.triggered.connect(lambda: run())
        context.document.changed.connect(self.refresh)
        context.selection.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        missing = self._need(self._context) if self._need else ""
        self.setEnabled(not missing)
        self.setToolTip(missing or self._tip)
