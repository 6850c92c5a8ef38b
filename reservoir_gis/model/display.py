"""What the window shows. It is saved with the project, and no workflow reads it."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, TypedDict


class Theme(StrEnum):
    """What the colours of a map stand for."""

    DEPTH = "depth"
    ELEVATION = "elevation"
    ERROR = "error"
    CHANGE = "change"
    VALUE = "value"


class DisplayChanges(TypedDict, total=False):
    """The fields of `Display`."""

    reservoir: int
    surveys: tuple[str, ...]
    level: float | None
    theme: Theme
    hill_shading: bool
    view: tuple[float, ...] | None
    ramp: str
    classed: bool
    interval: float | None
    capacity_step: float | None
    choices: dict[str, Any]


@dataclass(frozen=True)
class Display:
    """Which survey is on show, where the slider stands, and how the map is drawn."""

    reservoir: int = 0  # the place of the one on show
    surveys: tuple[str, ...] = ()  # the keys of those on show, one a reservoir; one that has none here shows its last
    level: float | None = None  # the slider's; None follows the survey
    theme: Theme = Theme.DEPTH
    hill_shading: bool = True
    view: tuple[float, ...] | None = None  # the centre, and the metres a pixel; None fits the data
    ramp: str = "blue"
    classed: bool = False
    interval: float | None = None  # metres between contours; None is automatic
    capacity_step: float | None = None  # metres between the rows of the capacity table; None is automatic
    choices: dict[str, Any] = field(default_factory=dict, hash=False)  # the states of the window's controls, by name
