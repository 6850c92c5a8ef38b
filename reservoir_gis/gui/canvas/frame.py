"""What a renderer is asked to show."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage

from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.scene import Scene


@dataclass(frozen=True)
class Frame:
    """The scene's raster goes between two pictures. `under` comes with its place, so that it can slide unchanged."""

    scene: Scene
    view: View
    under: tuple[QRectF, QImage] | None
    over: QImage
    ground: str


FrameSource = Callable[[], Frame]
