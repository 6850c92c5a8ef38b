"""Writing features as a layer or as a table."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.formats.tables.writing import TABLE_FORMATS, write_table
from reservoir_gis.formats.vectors.writing import VECTOR_FORMATS, write_features
from reservoir_gis.model.features import Features
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.workflows.selecting.features import attribute_table


def export_features(path: Path, features: Features, ids: np.ndarray | None = None, progress: Progress = SILENT) -> None:
    """Write features, or those with the `ids`, as a layer or as a table, by the file's ending.

    In a table, a line or polygon is placed by a point on it.
    """
    file_kind(path, VECTOR_FORMATS | TABLE_FORMATS)
    if path.suffix.lower() in TABLE_FORMATS:
        if features.kind != "points":
            features = replace(features, kind="points", shapes=shapely.point_on_surface(features.shapes))
        table = attribute_table(features, path.stem)
        write_table(path, table if ids is None else table.take(ids), progress)
    else:
        write_features(path, features if ids is None else features.take(ids))
