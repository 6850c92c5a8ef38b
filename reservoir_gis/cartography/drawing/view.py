"""The part of the world that a picture shows."""

from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.model.grid import Box

FINEST, COARSEST = 1e-4, 2e5  # metres a pixel


@dataclass(frozen=True)
class View:
    """Centred on (x, y), at `scale` metres a pixel. Pixels are logical ones, 96 to the inch, y down."""

    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0
    width: float = 800.0
    height: float = 600.0

    @property
    def bounds(self) -> Box:
        dx, dy = self.width / 2 * self.scale, self.height / 2 * self.scale
        return self.x - dx, self.y - dy, self.x + dx, self.y + dy

    @property
    def scale_number(self) -> float:
        """The n of the scale 1 : n."""
        return self.scale * 96 / 0.0254

    def to_pixels(self, xy: np.ndarray) -> np.ndarray:
        """Return the columns and rows (n, 2) of positions (n, 2) in metres."""
        pixels = np.empty((len(xy), 2))
        pixels[:, 0] = (xy[:, 0] - self.x) / self.scale + self.width / 2
        pixels[:, 1] = (self.y - xy[:, 1]) / self.scale + self.height / 2
        return pixels

    def to_world(self, column: float, row: float) -> tuple[float, float]:
        """Return the position in metres under a pixel."""
        return self.x + (column - self.width / 2) * self.scale, self.y - (row - self.height / 2) * self.scale

    def panned(self, right: float, down: float) -> "View":
        """Return the view after its map has been dragged by some pixels."""
        return replace(self, x=self.x - right * self.scale, y=self.y + down * self.scale)

    def zoomed(self, factor: float, column: float, row: float) -> "View":
        """Return the view magnified, with the place under one pixel staying there."""
        x, y = self.to_world(column, row)
        scale = min(max(self.scale / factor, FINEST), COARSEST)
        return replace(
            self, x=x - (column - self.width / 2) * scale, y=y + (row - self.height / 2) * scale, scale=scale
        )

    def grown(self, margin: float) -> "View":
        """Return the view with `margin` more pixels on every side."""
        return replace(self, width=self.width + 2 * margin, height=self.height + 2 * margin)

    def fitted(self, box: Box, margins: Box = (20, 20, 20, 20)) -> "View":
        """Return the view that shows a box, with (left, top, right, bottom) pixels kept clear."""
        left, top, right, bottom = margins
        across = max(self.width - left - right, self.width / 3)
        down = max(self.height - top - bottom, self.height / 3)
        scale = min(max((box[2] - box[0]) / across, (box[3] - box[1]) / down) or 0.1, COARSEST)
        centred = replace(self, x=(box[0] + box[2]) / 2, y=(box[1] + box[3]) / 2, scale=max(scale, FINEST))
        return centred.panned((left - right) / 2, (top - bottom) / 2)
