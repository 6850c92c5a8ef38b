"""The features of each layer, in the map's coordinate system."""

import numpy as np
from shapely import MultiPolygon

from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.layer import BOUNDARY, SOUNDINGS
from reservoir_gis.model.project import Project
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.memo import remember


def map_crs(project: Project) -> str | None:
    return project.reservoir.crs


@remember(3)
def _sounding_features(soundings: Soundings, crs: str | None) -> Features:
    fields: dict[str, np.ndarray] = {"elevation": soundings.z}
    return Features("points", soundings.xy, fields, crs)


@remember(3)
def _boundary_features(boundary: MultiPolygon, crs: str | None) -> Features:
    return Features("polygons", geometry_array([boundary]), {}, crs)


def features_of(project: Project, key: str) -> Features | None:
    reservoir = project.reservoir
    if key == SOUNDINGS:
        return _sounding_features(reservoir.survey.soundings, reservoir.crs)
    if key == BOUNDARY and reservoir.boundary is not None:
        return _boundary_features(reservoir.boundary, reservoir.crs)
    return None
