"""Estimating the bed at the points of a file."""

from pathlib import Path

import numpy as np

from reservoir_gis.compute.interpolation.base import estimate
from reservoir_gis.formats.crs.systems import is_geographic, parse_crs
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.reading import read_points
from reservoir_gis.formats.tables.writing import write_table
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.inputs import checked_inputs
from reservoir_gis.workflows.importing.files import point_table
from reservoir_gis.workflows.mapping.fitting import fitted_method
from reservoir_gis.workflows.mapping.misfits import spike_findings


def predict_to_file(
    scope: Scope, at: Path, options: ImportOptions, out: Path, progress: Progress
) -> tuple[int, list[Finding]]:
    """Write the estimates at the points of the file `at` to a table, and return their number and the findings.

    Points whose file names no coordinate system are taken to be in the soundings' projected system.
    """
    reservoir = scope.reservoir
    stated = parse_crs(options.crs)
    unlabelled = stated if stated and not is_geographic(stated) else reservoir.coordinates.input_crs
    frame = Frame(reservoir.crs, unlabelled, scope.survey.used.bounds)
    positions, keep, account = read_points(point_table(at), ImportOptions(decimal=options.decimal), frame)
    method = fitted_method(
        checked_inputs(reservoir, scope.survey), scope.settings, progress.part(0, 0.7, tr("Fitting the soundings"))
    )
    z, variance = estimate(method, positions.xy[keep], progress.part(0.7, 0.9))
    columns = {"x": positions.given[keep, 0], "y": positions.given[keep, 1], "z": z, "variance": variance}
    write_table(out, Table(out.stem, [Column(name, values) for name, values in columns.items() if values is not None]))
    warnings = [*account.findings(), *method.findings, *spike_findings(reservoir, scope.survey, progress.part(0.9, 1))]
    if missing := int(np.isnan(z).sum()):
        warnings.append(finding("beyond-reach", count=missing))
    return len(z), warnings
