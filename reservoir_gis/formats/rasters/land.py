"""The tag by which our GeoTIFF of a bed gives the same capacities above the shore as its map."""

import base64
import json
import math

import numpy as np
import shapely

from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.model.terrain import Rise, Spill


def _sum_of(cells: Storage) -> float:
    return float(cells.volume(cells.highest + 1))


def land_tag(rise: Rise, lake: shapely.MultiPolygon, cells: Storage) -> str:
    """Return the text of the tag that holds the land above the shore.

    `cells` is the plain storage of all that is written, by which a file that was changed since is known.
    """
    return json.dumps(
        {
            "shore": rise.shore,
            "layers": base64.b64encode(rise.layers.astype("<f8").tobytes()).decode(),
            "height_error": rise.height_error,
            "spill": rise.spill and vars(rise.spill),
            "lake": lake.wkb_hex,
            "cells": [cells.highest, _sum_of(cells)],
        }
    )


def read_land_tag(tag: str, cells: Storage) -> tuple[Rise, shapely.MultiPolygon] | None:
    """Return the land above the shore, and the shoreline.

    None if there is no such tag, or if it does not belong to these cells.
    """
    try:
        data = json.loads(tag)
        layers = np.frombuffer(base64.b64decode(data["layers"]), "<f8").reshape(3, -1)
        rise = Rise(data["shore"], layers, data["height_error"], data["spill"] and Spill(**data["spill"]))
        highest, total = data["cells"]
        unchanged = abs(highest - cells.highest) < 0.002 and math.isclose(total, _sum_of(cells), rel_tol=2e-4)
        return (rise, shapely.from_wkb(data["lake"])) if unchanged else None
    except (ValueError, KeyError, TypeError, shapely.errors.GEOSException):
        return None
