"""Saying how a file is read."""

from pathlib import Path
from typing import Any

import numpy as np

from reservoir_gis.formats.crs import crs_name
from reservoir_gis.formats.import_options import Frame, ImportOptions
from reservoir_gis.formats.layers import is_layer_file
from reservoir_gis.formats.reading import Account
from reservoir_gis.model.project import Project
from reservoir_gis.support.progress import Progress
from reservoir_gis.workflows.loading import load_soundings, read_boundary, with_boundary


def _description(kind: str, count: int, crs: str | None, bounds: Any, account: Account, **more: Any) -> dict[str, Any]:
    return {
        "kind": kind,
        "count": count,
        "skipped": account.skipped_count,
        "crs": crs,
        "crs_name": crs_name(crs),
        "bounds": None if bounds is None else list(bounds),
        "z_range": None,
        "area_m2": None,
        "notes": account.notes,
        "warnings": account.problems(),
    } | more


def inspect_file(path: Path, options: ImportOptions, progress: Progress) -> dict[str, Any]:
    """Coordinates are reported as the program would hold them: projected, in metres."""
    if is_layer_file(path):
        found = read_boundary(path, progress)
        reservoir = with_boundary(Project(), found).reservoir
        assert reservoir.boundary is not None
        bounds, area = reservoir.boundary.bounds, reservoir.boundary.area
        return _description("polygons", len(found.outlines), reservoir.crs, bounds, found.account, area_m2=area)
    read = load_soundings(path, options, Frame(), progress)
    points = read.soundings
    return _description(
        "points", len(points), read.crs, points.bounds, read.account, z_range=[points.z.min(), np.max(points.z)]
    )
