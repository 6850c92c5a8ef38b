"""The reference points behind one spot of the map."""

import math
from dataclasses import dataclass

import numpy as np

from reservoir_gis.compute.interpolation.base import estimate, references
from reservoir_gis.model.grid import sample
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.core.currency import fits_its_inputs
from reservoir_gis.workflows.mapping.fitting import fitted_method


@dataclass(frozen=True, eq=False)
class Identified:
    """The reference points behind the map at one spot, the weightiest first."""

    spot: tuple[float, float]
    xy: np.ndarray
    table: Table
    summary: str


def identify(scope: Scope, xy: tuple[float, float], progress: Progress = SILENT) -> Identified:
    """Return the map's value at one spot, with the points that it was estimated from and their weights."""
    bed = scope.survey.bed
    if bed is None or not fits_its_inputs(scope.reservoir, scope.survey):
        raise ReservoirError(tr("The soundings or the boundary have changed. Press Make map first."))
    method = fitted_method(inputs_of(scope.reservoir, scope.survey), bed.settings, progress)
    points = references(method, xy)
    value, variance = estimate(method, xy)
    if bed.series or (bed.adds_up and bed.error_of_mean):  # other years, or the correction for smoothing, have a part
        surface = bed.surface
        spot = np.array([xy])
        value = sample(surface.grid, surface.z, spot)
        variance = None if surface.variance is None else sample(surface.grid, surface.variance, spot)
    error = "" if variance is None else f" ± {number(math.sqrt(variance[0]), 2)}"
    distance = np.hypot(*(points.xy - xy).T)
    order = np.lexsort((distance, -np.abs(points.weights)))
    columns = [
        Column(tr("Distance (m)"), distance, 1),
        Column(tr("Weight (%)"), 100 * points.weights, 1),
        Column(scope.survey.value_name, points.z, 2),
        *position_columns(points.xy),
    ]
    table = Table(tr("Reference points"), columns).take(order)
    table = Table(table.title, [Column(tr("No."), np.arange(len(order)) + 1), *table.columns])
    summary = tr(
        "At {x} E, {y} N: {name} = {value} ({method}).",
        name=scope.survey.quantity or tr("Bed elevation"),
        x=number(xy[0], 1),
        y=number(xy[1], 1),
        value=number(value[0], 2) + error + (" m" if scope.survey.is_bed else ""),
        method=bed.method,
    )
    return Identified(xy, points.xy[order], table, summary)
