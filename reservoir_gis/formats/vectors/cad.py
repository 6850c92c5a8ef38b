"""CAD drawings, which hold the shoreline, the soundings, their labels and a frame, each on a layer of its own."""

import re
from dataclasses import replace

import numpy as np
import shapely

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.vectors.boundaries import closed_lines
from reservoir_gis.formats.vectors.ogr import kind_of
from reservoir_gis.model.features import Features
from reservoir_gis.support.errors import SeveralLayersError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.text import listing, tr

CAD_LAYER = "Layer"
CAD_TEXT = "Text"
MOST_PIECES = 5000
_SHORE = re.compile(
    r"shore|waterline|lake|reservoir|pantai|tepi|genangan|waduk|danau|muka.?air|^boundary$|^batas$", re.I
)
_ISLAND = re.compile(r"island|pulau", re.I)


def layer_names(features: Features) -> list[str]:
    """Return the names of a drawing's layers, in the order in which they are first used."""
    return list(dict.fromkeys(map(str, features.fields.get(CAD_LAYER, ()))))


def several_layers(file: str, names: list[str]) -> SeveralLayersError:
    """Return the error that asks the user to choose among a file's layers."""
    message = tr(
        "{file} holds these layers: {names}. Choose one (--layer, or --boundary-layer).",
        file=file,
        names=listing(names, 30),
    )
    return SeveralLayersError(message, names)


def _taken(features: Features, mask: np.ndarray) -> Features:
    taken = features.take(mask)
    return replace(taken, kind=kind_of(taken.shapes))


def _on(features: Features, names: list[str]) -> Features:
    return _taken(features, np.isin(features.fields[CAD_LAYER].astype(str), names))


def on_layers(features: Features, wanted: str, file: str) -> Features:
    """Return the features on some layers of a drawing.

    `wanted` is a layer's name, or several parted by commas, in any case.
    """
    known = {name.casefold(): name for name in layer_names(features)}
    asked = [name.strip().casefold() for name in wanted.split(",")]
    if not set(asked) <= set(known):
        raise several_layers(file, list(known.values()))
    return _on(features, [known[name] for name in asked])


def closed_layers(features: Features) -> dict[str, shapely.Geometry]:
    """Return the area that each layer encloses, for those that enclose any."""
    areas = {}
    for name in layer_names(features)[:200]:
        shapes = _on(features, [name]).shapes
        if len(shapes) <= MOST_PIECES:
            filled = shapely.make_valid(shapely.force_2d(shapes[shapely.get_dimensions(shapes) == 2]))
            areas[name] = shapely.union_all([closed_lines(shapes)[0], *filled])
    return {name: area for name, area in areas.items() if area.area > 0}


def _is_rectangle(area: shapely.Geometry) -> bool:
    return bool(area.convex_hull.area > 0.999 * area.oriented_envelope.area)


def _could_be_shore(name: str, areas: dict[str, shapely.Geometry]) -> bool:
    """A rectangle is more likely the frame, and a speck inside another outline a building."""
    return not _is_rectangle(areas[name]) and areas[name].area > 0.01 * max(area.area for area in areas.values())


def shoreline_layers(features: Features, account: Account) -> Features:
    """Return the one layer that can be the shoreline, with those named as islands. Raises if that is in doubt."""
    if len(layer_names(features)) < 2 or not (areas := closed_layers(features)):
        return features
    drawn = layer_names(features.take(shapely.get_dimensions(features.shapes) > 0))
    islands = [name for name in areas if _ISLAND.search(name)]
    named = [name for name in drawn if _SHORE.search(name) and name not in islands]
    if named and not set(named) & set(areas):
        return _on(features, named)  # which will be found not to close
    names = [name for name in named if name in areas] or [
        name for name in areas if name not in islands and (len(drawn) == 1 or _could_be_shore(name, areas))
    ]
    if len(names) != 1:
        raise several_layers(account.file, list(areas))
    taken = finding("shoreline-layer", names=names + islands)
    account.add(replace(taken, weight="note") if named or len(names + islands) == len(drawn) else taken)
    return _on(features, names + islands)


def without_labels(features: Features, account: Account) -> Features:
    """Return a drawing without its texts, which are points too; unless they are all that marks the soundings."""
    if CAD_TEXT not in features.fields:
        return features
    shapes = features.geometries()
    labels = features.fields[CAD_TEXT] != ""
    xyz, owner = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    raised = np.bincount(owner, np.nan_to_num(xyz[:, 2]) != 0, len(shapes)) > 0
    marked = (raised & ~labels & (shapely.get_dimensions(shapes) == 0)).any()
    dropped = labels & (marked | (~raised & raised.any()))
    if not dropped.any():
        return features
    account.add(finding("labels-left-out", count=dropped.sum()))
    return _taken(features, ~dropped)
