"""The points, lines and polygons that one entity of ezdxf draws, in three dimensions."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import nest_rings

ARC_STEP = math.radians(4)  # a circle then loses less than a thousandth of its area
SPLINE_STEPS = 8  # for each control point
TEXT_KINDS = ("TEXT", "ATTRIB", "ATTDEF", "MTEXT", "MULTILEADER", "MLEADER")

Shapes = list[shapely.Geometry]


def shapes_of(entity: Any) -> Shapes:
    """Return what an entity draws. A text is a point; solids, pictures and the objects of add-ons give nothing."""
    draw = _DRAW.get(entity.dxftype())
    return draw(entity) if draw else []


def text_of(entity: Any) -> str:
    """Return the words of one of the `TEXT_KINDS`, without the codes that format them."""
    from ezdxf.tools.text import fast_plain_mtext

    if entity.dxftype() in ("MULTILEADER", "MLEADER"):
        label = entity.context.mtext
        return decoded(str(fast_plain_mtext(label.default_content))) if label else ""
    if entity.dxftype() == "MTEXT":
        return str(fast_plain_mtext(decoded(entity.text)))
    return decoded(entity.plain_text())


def decoded(text: str) -> str:
    """Return a name or a text with its escaped letters, such as \\U+017B, written out."""
    if "\\" not in text:
        return text
    from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

    return decode_mif_to_unicode(decode_dxf_unicode(text))


def _coordinates(vertices: Iterable[Any]) -> np.ndarray:
    return np.array([vertex.xyz for vertex in vertices], float).reshape(-1, 3)


def _point(vertex: Any) -> Shapes:
    return [shapely.Point(vertex.xyz)]


def _line(xyz: np.ndarray, closed: bool = False) -> Shapes:
    if len(xyz) < 2:
        return [shapely.Point(vertex) for vertex in xyz]
    if closed and (xyz[0] != xyz[-1]).any():
        xyz = np.vstack([xyz, xyz[:1]])
    return [shapely.LineString(xyz)]


def _face(xyz: np.ndarray) -> Shapes:
    """A triangle repeats one of its four corners."""
    corners = np.array(list(dict.fromkeys(map(tuple, xyz))))
    return [shapely.Polygon(corners)] if len(corners) > 2 else _line(corners)


def _in_world(entity: Any, xyz: np.ndarray) -> np.ndarray:
    """Return positions that are given in the entity's own plane, which is turned over if it was mirrored."""
    plane = entity.ocs()
    if not plane.transform:
        return xyz
    return xyz @ _coordinates([plane.ux, plane.uy, plane.uz])


def _vertex_count(angle: float) -> int:
    return max(math.ceil(abs(angle) / ARC_STEP), 1) + 1


def _within_bulge(start: np.ndarray, end: np.ndarray, bulge: float) -> np.ndarray:
    """Return the vertices (n, 3) of the arc between two of a polyline's, without those two."""
    from ezdxf.math import bulge_center

    angle = 4 * math.atan(bulge)
    shares = np.linspace(0, 1, _vertex_count(angle))[1:-1]
    if not len(shares) or (start[:2] == end[:2]).all():
        return np.empty((0, 3))
    centre = complex(*bulge_center(start[:2], end[:2], bulge))
    arc = centre + (complex(*start[:2]) - centre) * np.exp(1j * angle * shares)
    return np.column_stack([arc.real, arc.imag, start[2] + shares * (end[2] - start[2])])


def _bulging_line(entity: Any, xyz: np.ndarray, bulges: np.ndarray, closed: bool) -> Shapes:
    if closed and len(xyz) > 1 and (xyz[0] != xyz[-1]).any():
        xyz = np.vstack([xyz, xyz[:1]])
    pieces = []
    done = 0
    for index in np.flatnonzero(bulges[: len(xyz) - 1]).tolist():
        pieces.append(xyz[done : index + 1])
        pieces.append(_within_bulge(xyz[index], xyz[index + 1], bulges[index]))
        done = index + 1
    return _line(_in_world(entity, np.vstack([*pieces, xyz[done:]])))


def _light_polyline(entity: Any) -> Shapes:
    x, y, _, _, bulges = np.reshape(entity.lwpoints.values, (-1, 5)).T
    xyz = np.column_stack([x, y, np.full(len(x), entity.dxf.elevation)])
    return _bulging_line(entity, xyz, bulges, entity.closed)


def _polyline(entity: Any) -> Shapes:
    if entity.is_poly_face_mesh or entity.is_polygon_mesh:
        return [shape for face in entity.virtual_entities() for shape in shapes_of(face)]
    # The frame of a smoothed polyline is not drawn.
    vertices = [each for each in entity.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT]
    xyz = _coordinates(vertex.dxf.location for vertex in vertices)
    if entity.is_3d_polyline:
        return _line(xyz, entity.is_closed)
    if not xyz[:, 2].any():  # many programs give the height with each vertex instead
        xyz[:, 2] = entity.dxf.elevation.z
    return _bulging_line(entity, xyz, np.array([vertex.dxf.bulge for vertex in vertices]), entity.is_closed)


def _circle(entity: Any) -> Shapes:
    angles = np.linspace(0, 360, _vertex_count(math.tau))[:-1]
    return _line(_coordinates(entity.vertices(angles)), closed=True)


def _arc(entity: Any) -> Shapes:
    span = (entity.dxf.end_angle - entity.dxf.start_angle) % 360
    if not span:
        return _circle(entity) if entity.dxf.end_angle != entity.dxf.start_angle else []
    angles = entity.dxf.start_angle + np.linspace(0, span, _vertex_count(math.radians(span)))
    return _line(_coordinates(entity.vertices(angles)))


def _ellipse(entity: Any) -> Shapes:
    span = entity.construction_tool().param_span
    angles = entity.dxf.start_param + np.linspace(0, span, _vertex_count(span))
    if math.isclose(span, math.tau):
        return _line(_coordinates(entity.vertices(angles[:-1])), closed=True)
    return _line(_coordinates(entity.vertices(angles)))


def _spline(entity: Any) -> Shapes:
    curve = entity.construction_tool()
    start = curve.knots()[curve.degree]
    end = curve.knots()[curve.count]
    xyz = _coordinates(curve.points(np.linspace(start, end, SPLINE_STEPS * curve.count)))
    heights = _coordinates(curve.control_points)[:, 2]
    if np.ptp(heights) < 1e-6:  # a contour keeps exactly one height
        xyz[:, 2] = round(heights[0], 9)
    if np.abs(xyz[-1] - xyz[0]).max() < 1e-6:
        xyz[-1] = xyz[0]
    return _line(xyz, entity.closed)


def _hatch(entity: Any) -> Shapes:
    from ezdxf.path import from_hatch

    # ezdxf gives a quarter of a circle as one curve, and a straight edge stays whole.
    rings = [_coordinates(path.flattening(math.inf, segments=12)) for path in from_hatch(entity)]
    area = nest_rings([ring for ring in rings if len(ring) > 2])
    return [] if area is None else [shapely.force_3d(area, entity.dxf.elevation.z)]


def _mesh(entity: Any) -> Shapes:
    xyz = np.array(list(entity.vertices), float)
    return [shape for face in entity.faces for shape in _face(xyz[list(face)])]


def _text_position(entity: Any) -> Shapes:
    return _point(entity.ocs().to_wcs(entity.dxf.insert))


def _leader_label(entity: Any) -> Shapes:
    return _point(entity.context.mtext.insert) if entity.context.mtext else []


_DRAW: dict[str, Callable[[Any], Shapes]] = {
    "LINE": lambda entity: _line(_coordinates([entity.dxf.start, entity.dxf.end])),
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "MLINE": lambda entity: _line(_coordinates(entity.get_locations()), entity.is_closed),
    "LEADER": lambda entity: _line(np.array([(*vertex, 0)[:3] for vertex in entity.vertices], float)),
    "CIRCLE": _circle,
    "ARC": _arc,
    "ELLIPSE": _ellipse,
    "SPLINE": _spline,
    "HELIX": _spline,
    "HATCH": _hatch,
    "3DFACE": lambda entity: _face(_coordinates(entity.wcs_vertices())),
    "SOLID": lambda entity: _face(_coordinates(entity.wcs_vertices())),
    "TRACE": lambda entity: _face(_coordinates(entity.wcs_vertices())),
    "MESH": _mesh,
    "TEXT": _text_position,
    "ATTRIB": _text_position,
    "ATTDEF": _text_position,
    "MTEXT": lambda entity: _point(entity.dxf.insert),
    "MULTILEADER": _leader_label,
    "MLEADER": _leader_label,
}
