"""What a renderer is asked to show."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtGui import QImage

from reservoir_gis.cartography.scene import Scene
from reservoir_gis.cartography.view import View


@dataclass(frozen=True)
class Frame:
    """The scene's raster goes between two pictures that the canvas has composed."""

    scene: Scene
    view: View
    under: QImage | None
    over: QImage


FrameSource = Callable[[], Frame]
