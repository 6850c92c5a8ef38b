"""All that one project file holds."""

from dataclasses import dataclass, field, replace
from typing import Unpack

from reservoir_gis.model.checks import MapStandard
from reservoir_gis.model.display import Display, DisplayChanges
from reservoir_gis.model.layer import Layer, LayerChanges, standard_layers
from reservoir_gis.model.outputs import OutputChanges, Outputs
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings


@dataclass(frozen=True, eq=False)
class Project:
    """Reservoirs, the method that maps them, and the window's state. Layers are listed from the top of the map down.

    Only the doors and the drawing of maps hold a project. A workflow gets a `Scope`.
    """

    reservoirs: tuple[Reservoir, ...] = field(default_factory=lambda: (Reservoir(),))
    settings: MethodSettings = MethodSettings()
    layers: tuple[Layer, ...] = standard_layers()
    display: Display = Display()
    standard: MapStandard = MapStandard()
    outputs: Outputs = Outputs()

    @classmethod
    def of(cls, scope: Scope) -> "Project":
        """Return a project of one reservoir, with the scope's survey on show."""
        return cls((scope.reservoir,), scope.settings, display=Display(surveys=(scope.key,)))

    @property
    def shown(self) -> Scope:
        """The scope of the survey on show."""
        reservoir = self.reservoirs[min(self.display.reservoir, len(self.reservoirs) - 1)]
        chosen = [key for key in reservoir.keys if key in self.display.surveys]
        return Scope(reservoir, (chosen or reservoir.keys)[-1], self.settings)

    @property
    def shown_level(self) -> float:
        """The water level on show: the slider's, or else the survey's own."""
        return self.shown.levels.default if self.display.level is None else self.display.level

    def layer(self, key: str) -> Layer | None:
        """Return the layer that has a key, if there is one."""
        return next((layer for layer in self.layers if layer.key == key), None)

    def showing_reservoir(self, place: int) -> "Project":
        """Return it with another reservoir on show, at its survey's own level."""
        return self.with_display(reservoir=place, level=None)

    def showing_survey(self, key: str) -> "Project":
        """Return it with another survey of the same reservoir on show, at that survey's own level."""
        own = self.shown.reservoir.keys
        elsewhere = [each for each in self.display.surveys if each not in own]
        return self.with_display(surveys=(*elsewhere, key), level=None)

    def with_new_reservoir(self, name: str) -> "Project":
        """Return it with an empty reservoir added, and on show."""
        added = replace(self, reservoirs=(*self.reservoirs, Reservoir(name)))
        return added.showing_reservoir(len(self.reservoirs))

    def with_scope(self, scope: Scope) -> "Project":
        """Return it with what a workflow made of the scope on show.

        The slider goes back to the survey's own level if that survey is another, or has new files or a new level.
        """
        before = self.shown
        reservoirs = tuple(scope.reservoir if each is before.reservoir else each for each in self.reservoirs)
        changed = replace(self, reservoirs=reservoirs, settings=scope.settings)
        if changed.shown.key != scope.key:
            return changed.showing_survey(scope.key)
        old = before.survey
        new = scope.survey
        if (old.key, old.source.files, old.water_level) != (new.key, new.source.files, new.water_level):
            return changed.with_display(level=None)
        return changed

    def with_display(self, **changes: Unpack[DisplayChanges]) -> "Project":
        """Return it with some of the window's state changed."""
        return replace(self, display=replace(self.display, **changes))

    def with_outputs(self, **changes: Unpack[OutputChanges]) -> "Project":
        """Return it with some of the choices for sheets, pictures and exports changed."""
        return replace(self, outputs=replace(self.outputs, **changes))

    def with_layer(self, key: str, /, **changes: Unpack[LayerChanges]) -> "Project":
        """Return it with some fields of one layer changed."""
        layers = tuple(replace(layer, **changes) if layer.key == key else layer for layer in self.layers)
        return replace(self, layers=layers)
