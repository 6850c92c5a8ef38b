"""Drawings with styled layers and texts, which GDAL cannot write. They are DXF release 12, which all programs open."""

import colorsys
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from reservoir_gis.formats.crs.prj import replacing_with_prj
from reservoir_gis.formats.libraries import own_ezdxf
from reservoir_gis.model.draft import Draft, Stroke, Text
from reservoir_gis.model.plan import PlannedLine
from reservoir_gis.support.files import replacing

CAP_HEIGHT = 0.68  # of the font's size; CAD programs size text by its capitals
_SHADES = (1, 0.8, 0.6, 0.5, 0.3)  # the brightnesses in which CAD's palette has each hue
_BLACK = 7  # on paper; it is white on a dark screen
_DARK_GREY = 8
_LIGHT_GREY = 9
_LINE_COLOURS = {"cross": 1, "check": 3, "kept": 5}  # red, green and blue


def write_drafts(path: Path, pages: Sequence[Draft], width: float, height: float, unit: float) -> None:
    """Write pages of `width` by `height` side by side. `unit` is the length in the file of one unit of the drafts."""
    with own_ezdxf():
        document = _new_document()
        document.linetypes.add("DASHED", [9 * unit, 6 * unit, -3 * unit], description="DASHED")
        for place, page in enumerate(pages):
            top_left = np.array([place * width, height]) * unit
            for stroke in page.strokes:
                _add_stroke(document, stroke, top_left + stroke.points * (unit, -unit))
            for text in page.texts:
                _add_text(document, text, top_left + np.array([text.x, -text.y]) * unit, unit)
        with replacing(path) as temporary:
            _save(document, temporary)


def write_labelled_dxf(path: Path, lines: Sequence[PlannedLine], crs: str | None) -> None:
    """Write planned lines, with a layer for each kind of line and one for the names."""
    text_height = round(float(np.median([line.length for line in lines])) / 15, 2)
    with own_ezdxf():
        document = _new_document()
        space = document.modelspace()
        for line in lines:
            vertices = line.xy.round(3).tolist()
            look = {"layer": _layer(document, line.kind), "color": _LINE_COLOURS[line.kind]}
            space.add_polyline2d(vertices, dxfattribs=look)
            placing = {"layer": _layer(document, "NAMES"), "insert": vertices[0]}
            space.add_text(_harmless(line.name), height=text_height, dxfattribs=placing)
        with replacing_with_prj(path, crs) as temporary:
            _save(document, temporary)


def _new_document() -> Any:
    from ezdxf.filemanagement import new

    document = new("R12", units=0)  # release 12 cannot name its unit
    document.styles.get("Standard").dxf.font = "arial.ttf"
    return document


def _save(document: Any, path: Path) -> None:
    with path.open("w", encoding=document.output_encoding, newline="\r\n") as stream:
        document.write(stream)


def _add_stroke(document: Any, stroke: Stroke, xy: np.ndarray) -> None:
    space = document.modelspace()
    vertices = xy.round(5).tolist()
    look = {"layer": _layer(document, stroke.layer), "color": _colour_number(stroke.colour)}
    if stroke.style == "dots":
        for vertex in vertices:
            space.add_point(vertex, dxfattribs=look)
    else:
        look["linetype"] = "DASHED" if stroke.style == "dashed" else "CONTINUOUS"
        space.add_polyline2d(vertices, dxfattribs=look)


def _add_text(document: Any, text: Text, xy: np.ndarray, unit: float) -> None:
    from ezdxf.enums import TextEntityAlignment as Align

    entity = document.modelspace().add_text(
        _harmless(text.text),
        height=round(CAP_HEIGHT * text.size * unit, 5),
        rotation=90 if text.upright else 0,
        dxfattribs={"layer": _layer(document, text.layer), "color": _colour_number(text.colour)},
    )
    align = (Align.MIDDLE_LEFT, Align.MIDDLE_CENTER, Align.MIDDLE_RIGHT)[round(2 * text.align)]
    entity.set_placement(xy.round(5).tolist(), align=align)


def _layer(document: Any, name: str) -> str:
    """Return the name as release 12 allows it, and add the layer to the document if it is new."""
    allowed = re.sub(r"[^A-Z0-9-]+", "_", name.upper()).strip("_")[:31] or "0"
    if allowed not in document.layers:
        document.layers.add(allowed)
    return allowed


@cache
def _colour_number(colour: str) -> int:
    """Return the nearest in CAD's palette, which has 24 hues in five shades, each strong and pale."""
    hue, saturation, brightness = colorsys.rgb_to_hsv(*(band / 255 for band in bytes.fromhex(colour[1:7])))
    if saturation < 0.3:
        if brightness < 0.3:
            return _BLACK
        return _DARK_GREY if brightness < 0.7 else _LIGHT_GREY
    shade = min(range(len(_SHADES)), key=lambda index: abs(_SHADES[index] - brightness))
    strong = 10 + round(hue * 24) % 24 * 10 + 2 * shade
    return strong + 1 if saturation < 0.7 else strong


def _harmless(text: str) -> str:
    """Return it on one line, with none of the codes that a CAD program would act on or could not show."""
    text = " ".join(text.split())
    text = re.sub(r"%(?=%)|\\(?=[UuMm]\+)|\^", r"\g<0> ", text)
    text = re.sub(r"[^ -~\xa1-\ud7ff]", "?", text)
    # Programs disagree on the code page beyond Latin-1, where it has its dashes and quotation marks.
    return re.sub(r"[^ -\xff]", lambda letter: f"\\U+{ord(letter[0]):04X}", text)
