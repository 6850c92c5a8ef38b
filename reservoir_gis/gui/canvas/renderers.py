"""Choosing between OpenGL and the fallback."""

import logging
import os

from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext, QSurfaceFormat
from PySide6.QtWidgets import QWidget

from reservoir_gis.gui.canvas.frame import FrameSource
from reservoir_gis.gui.canvas.software import SoftwareRenderer


def _format() -> QSurfaceFormat:
    wanted = QSurfaceFormat()
    wanted.setVersion(3, 2)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    wanted.setStencilBufferSize(8)
    return wanted


def _has_opengl() -> bool:
    if os.environ.get("RESERVOIR_GIS_RENDERER") == "software" or QGuiApplication.platformName() in (
        "offscreen",
        "minimal",
        "vnc",
    ):
        return False
    context, surface = QOpenGLContext(), QOffscreenSurface()
    context.setFormat(_format())
    surface.setFormat(_format())
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return False
    try:
        from OpenGL import GL

        version = context.format().majorVersion(), context.format().minorVersion()
        return not context.isOpenGLES() and version >= (3, 2) and bool(GL.glGetString(GL.GL_VERSION))
    except Exception:  # PyOpenGL raises all sorts when it finds no library, or not the one that Qt uses
        logging.getLogger(__name__).warning("PyOpenGL is unusable; drawing without it", exc_info=True)
        return False
    finally:
        context.doneCurrent()


def best_renderer(source: FrameSource) -> QWidget:
    if not _has_opengl():
        return SoftwareRenderer(source)
    from reservoir_gis.gui.canvas.opengl import OpenGLRenderer

    renderer = OpenGLRenderer(source)
    renderer.setFormat(_format())
    return renderer
