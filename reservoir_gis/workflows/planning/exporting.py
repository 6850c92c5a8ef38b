"""Writing a plan for the boat and for the office."""

from pathlib import Path

from reservoir_gis.formats.tables.writing import TABLE_FORMATS, write_table
from reservoir_gis.formats.vectors.drafts import write_labelled_dxf
from reservoir_gis.formats.vectors.routes import write_gpx_routes, write_lnw
from reservoir_gis.formats.vectors.writing import VECTOR_FORMATS, write_features
from reservoir_gis.support.files import file_kind
from reservoir_gis.workflows.planning.figures import Figures
from reservoir_gis.workflows.planning.views import legs_table, line_features

PLAN_FORMATS = {".gpx": "GPX", ".lnw": "HYPACK", **VECTOR_FORMATS, **TABLE_FORMATS}
_OWN_WRITERS = {"GPX": write_gpx_routes, "HYPACK": write_lnw, "DXF": write_labelled_dxf}


def export_plan(path: Path, figures: Figures) -> None:
    """Write a plan's lines in the format that the file's ending asks for."""
    kind = file_kind(path, PLAN_FORMATS)
    if kind in _OWN_WRITERS:
        _OWN_WRITERS[kind](path, figures.plan.lines, figures.crs)
    elif kind in TABLE_FORMATS.values():
        write_table(path, legs_table(figures))
    else:
        write_features(path, line_features(figures.plan.lines, figures.crs))
