"""The controls for how the bed is coloured, in the Layers panel and in the map sheet dialog."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout, QWidget

from reservoir_gis.cartography.map.themes import ramp_names, theme_names, theme_of
from reservoir_gis.gui.widgets.fields import Choice, NumberField, check_box
from reservoir_gis.model.display import Theme
from reservoir_gis.model.project import Project
from reservoir_gis.support.text import tr


class Colouring:
    """`change` gets the fields of the display that the user has changed."""

    def __init__(self, change: Callable[..., object]) -> None:
        def setter(name: str, value: Any) -> None:
            change(**{name: value})

        self.theme = Choice({}, tr("What the colours of the bed stand for"), partial(setter, "theme")).narrow()
        self.ramp = Choice(
            ramp_names(), tr("Each darkens steadily, so it reads with any colour blindness"), partial(setter, "ramp")
        ).narrow()
        self.interval = NumberField(
            tr("Between contours or bands"), partial(setter, "interval"), empty=tr("automatic"), low=0.001, high=1000
        )
        self.classed = check_box(
            tr("Colours in classes"), partial(setter, "classed"), tr("One flat colour between each two contours")
        )
        self.shading = check_box(
            tr("Hill shading"), partial(setter, "hill_shading"), tr("Light the bed from the north-west")
        )

    def rows(self) -> list[tuple[str, QWidget | QLayout]]:
        return [
            (tr("Colour by"), self.theme),
            (tr("Colours"), self.ramp),
            (tr("Interval (m)"), self.interval),
            ("", self.classed),
            ("", self.shading),
        ]

    def show(self, project: Project) -> None:
        self.theme.offer(theme_names(project))
        self.theme.show_value(theme_of(project))
        self.ramp.show_value(project.display.ramp)
        self.ramp.setEnabled(theme_of(project) in (Theme.DEPTH, Theme.ELEVATION))
        self.interval.show_value(project.display.interval)
        self.classed.setChecked(project.display.classed)
        self.shading.setChecked(project.display.hill_shading)
