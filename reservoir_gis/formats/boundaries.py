"""The polygons that a layer offers as a boundary."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.outline import polygons_in, repaired
from reservoir_gis.formats.reading import Account
from reservoir_gis.model.features import Features
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr

_NAME_FIELDS = ("name", "nama", "label", "namobj", "title", "lake", "waduk")


@dataclass(frozen=True, eq=False)
class Outline:
    name: str
    shape: MultiPolygon


def name_field(features: Features) -> str | None:
    """The attribute that best names a feature."""
    texts = [name for name, values in features.fields.items() if values.dtype == object and values[:1000].any()]
    named = [name for word in _NAME_FIELDS for name in texts if word in name.lower()]
    exact = [name for name in named if name.lower() in _NAME_FIELDS]
    return next(iter(exact + named + texts), None)


def _nest_features(outlines: list[Outline]) -> list[Outline]:
    """Drawings often hold each island as a feature of its own, inside the lake's."""
    shapes = np.array([outline.shape for outline in outlines])
    outer, inner = shapely.STRtree(shapes).query(shapes, predicate="contains_properly")
    depth = np.bincount(inner, minlength=len(shapes))
    return [
        Outline(outline.name, polygons_in(outline.shape.difference(shapely.union_all(shapes[inner[outer == i]]))))
        if i in outer
        else outline
        for i, outline in enumerate(outlines)
        if depth[i] % 2 == 0
    ]


def outlines_in(features: Features, account: Account) -> list[Outline]:
    """Each polygon, repaired, in the layer's own coordinates."""
    if features.kind != "polygons":
        raise ReservoirError(tr("{file} holds no polygon. A boundary is a closed shoreline.", file=account.file))
    field = name_field(features)
    outlines = []
    for index, shape in enumerate(shapely.force_2d(features.shapes)):
        if shape is not None and not (polygon := repaired(shape)).is_empty:
            outlines.append(Outline(str(features.fields[field][index]) if field else "", polygon))
            if not shape.is_valid:
                account.notes.append(
                    tr("Polygon {number} touched or crossed itself, and was repaired.", number=index + 1)
                )
    if not outlines:
        raise ReservoirError(tr("{file} holds no polygon. A boundary is a closed shoreline.", file=account.file))
    return _nest_features(outlines)
