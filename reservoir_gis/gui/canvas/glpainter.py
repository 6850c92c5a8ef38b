"""Drawing a frame with OpenGL: triangle strips over a coarse mesh, with the full grid in a texture."""

import math
from typing import Any

import numpy as np
from OpenGL import GL
from OpenGL.GL.shaders import compileProgram, compileShader
from PySide6.QtGui import QImage

from reservoir_gis.cartography.drawing.colours import ColourScale
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.raster import Raster
from reservoir_gis.gui.canvas.frame import Frame
from reservoir_gis.model.grid import cell_position
from reservoir_gis.support.resources import RESOURCES

MESH = 8
_SAMPLING = {
    GL.GL_TEXTURE_MIN_FILTER: GL.GL_LINEAR,
    GL.GL_TEXTURE_WRAP_S: GL.GL_CLAMP_TO_EDGE,
    GL.GL_TEXTURE_WRAP_T: GL.GL_CLAMP_TO_EDGE,
}


def _strips() -> np.ndarray:
    """MESH strips across the unit square, each of 2 * (MESH + 1) corners."""
    row, column, side = np.indices((MESH, MESH + 1, 2)).reshape(3, -1)
    return (np.column_stack([column, row + side]) / MESH).astype(np.float32)


def _two_floats(xy: np.ndarray) -> np.ndarray:
    large = xy.astype(np.float32)
    return np.hstack([large, (xy - large).astype(np.float32)])


class _Pass:
    """A program with its vertices."""

    def __init__(self, name: str, preamble: str = "") -> None:
        stages = {"vert": GL.GL_VERTEX_SHADER, "frag": GL.GL_FRAGMENT_SHADER}
        sources = {stage: (RESOURCES / "shaders" / f"{name}.{end}").read_text() for end, stage in stages.items()}
        self._array, self._buffer = GL.glGenVertexArrays(1), GL.glGenBuffers(1)
        self._program = compileProgram(
            *(compileShader(f"#version 140\n{preamble}\n{s}", stage) for stage, s in sources.items()), validate=False
        )
        self.count = 0

    def load(self, corners: np.ndarray) -> None:
        GL.glBindVertexArray(self._array)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffer)
        GL.glBufferData(GL.GL_ARRAY_BUFFER, corners, GL.GL_STATIC_DRAW)
        place = GL.glGetAttribLocation(self._program, "corner")
        GL.glEnableVertexAttribArray(place)
        GL.glVertexAttribPointer(place, corners.shape[1], GL.GL_FLOAT, False, 0, None)
        GL.glBindVertexArray(0)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, 0)
        self.count = len(corners)

    def use(self, **uniforms: tuple[Any, ...]) -> None:
        GL.glUseProgram(self._program)
        GL.glBindVertexArray(self._array)
        for name, values in uniforms.items():
            setter = getattr(GL, f"glUniform{len(values)}{'i' if isinstance(values[0], int) else 'f'}")
            setter(GL.glGetUniformLocation(self._program, name), *values)

    def release(self) -> None:
        GL.glDeleteProgram(self._program)
        GL.glDeleteBuffers(1, [self._buffer])
        GL.glDeleteVertexArrays(1, [self._array])


class FramePainter:
    """Lives as long as one context. The raster stays on the CPU, so a new context just uploads it again."""

    def __init__(self) -> None:
        self._outline, self._bed, self._textures = _Pass("outline"), _Pass("bed"), GL.glGenTextures(4)
        self._under: int | None = None  # the picture that is in its texture
        self._picture = _Pass("picture")
        self._picture.load(np.array([(0, 0), (0, 1), (1, 0), (1, 1)], np.float32))
        self._magnified = _Pass("bed", "#define MAGNIFIED")
        for each in (self._bed, self._magnified):
            each.load(_strips())
        self._raster: Raster | None = None

    def _bind(self, unit: int, data: np.ndarray | None, *formats: Any) -> None:
        GL.glActiveTexture(GL.GL_TEXTURE0 + unit)
        GL.glBindTexture(GL.GL_TEXTURE_2D, self._textures[unit])
        if data is not None:
            for name, value in _SAMPLING.items():
                GL.glTexParameteri(GL.GL_TEXTURE_2D, name, value)
            GL.glTexImage2D(
                GL.GL_TEXTURE_2D, 0, formats[0], data.shape[1], data.shape[0], 0, formats[1], formats[2], data
            )

    def _stencil(self, view: View) -> None:
        GL.glEnable(GL.GL_STENCIL_TEST)
        GL.glStencilMask(0xFF)
        GL.glClear(GL.GL_STENCIL_BUFFER_BIT)
        GL.glStencilFunc(GL.GL_ALWAYS, 1, 0xFF)
        GL.glStencilOp(GL.GL_KEEP, GL.GL_KEEP, GL.GL_REPLACE)
        GL.glColorMask(False, False, False, False)
        stretch = 2 / (view.width * view.scale), 2 / (view.height * view.scale)
        self._outline.use(centre=tuple(_two_floats(np.array([[view.x, view.y]]))[0]), stretch=stretch)
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, self._outline.count)
        GL.glColorMask(True, True, True, True)
        GL.glStencilFunc(GL.GL_EQUAL, 1, 0xFF)
        GL.glStencilOp(GL.GL_KEEP, GL.GL_KEEP, GL.GL_KEEP)

    def draw(self, frame: Frame) -> None:
        scene = frame.scene
        if frame.under is not None:
            (box, image), view = frame.under, frame.view
            shares = box.x() / view.width, box.y() / view.height, box.width() / view.width, box.height() / view.height
            self._draw_picture(3, None if image.cacheKey() == self._under else image, shares)
            self._under = image.cacheKey()
        if scene.raster is not None and scene.colours is not None:
            self._draw_bed(scene.raster, scene.colours, scene.shading, frame.view)
        self._draw_picture(2, frame.over, (0.0, 0.0, 1.0, 1.0))

    def _draw_picture(self, unit: int, image: QImage | None, box: tuple[float, ...]) -> None:
        """With no image, the one that the texture holds already."""
        pixels = None
        if image is not None:
            pixels = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)
        self._bind(unit, pixels, GL.GL_RGBA8, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
        self._picture.use(picture=(unit,), box=box)
        GL.glDrawArrays(GL.GL_TRIANGLE_STRIP, 0, 4)

    def _draw_bed(self, raster: Raster, colours: ColourScale, shading: bool, view: View) -> None:
        x0, y0 = np.maximum(view.bounds[:2], raster.outline.bounds[:2])
        x1, y1 = np.minimum(view.bounds[2:], raster.outline.bounds[2:])
        if x0 >= x1 or y0 >= y1:
            return
        if raster is not self._raster:
            self._outline.load(_two_floats(raster.triangles))
        self._bind(1, colours.lookup, GL.GL_RGBA8, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
        self._bind(0, None if raster is self._raster else raster.texels, GL.GL_RG32F, GL.GL_RG, GL.GL_FLOAT)
        self._raster = raster
        GL.glDisable(GL.GL_BLEND)
        self._stencil(view)
        # All in float64 here; only small differences reach the GPU.
        corners = np.array([(x0, y1), (x1, y0)])
        clip = view.to_pixels(corners) / (view.width / 2, -view.height / 2) + (-1, 1)
        cells = np.column_stack(cell_position(raster.grid, corners)[::-1])
        base = math.floor(cells[0, 0]), math.floor(cells[0, 1])
        (self._magnified if raster.grid.cell > 100 * view.scale else self._bed).use(
            screen=(*clip[0], *(clip[1] - clip[0])),
            cells=(*(cells[0] - base), *(cells[1] - cells[0])),
            base=base,
            last=(raster.grid.columns - 1, raster.grid.rows - 1),
            sides=(*map(float, colours.per_unit), colours.below.count, colours.above.count),
            pivot=(float(colours.pivot - raster.low),),
            shading=(float(shading),),
            texels=(0,),
            lookup=(1,),
        )
        for strip in range(MESH):
            GL.glDrawArrays(GL.GL_TRIANGLE_STRIP, strip * 2 * (MESH + 1), 2 * (MESH + 1))
        GL.glBindVertexArray(0)
        GL.glDisable(GL.GL_STENCIL_TEST)

    def release(self) -> None:
        for each in (self._outline, self._bed, self._magnified, self._picture):
            each.release()
        GL.glDeleteTextures(self._textures)
