"""The bed, its capacity, and the sediment between two surveys."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import ArrayLike

from reservoir_gis.api.reading import File, FileBoundary, FileSoundings, empty_scope, finite_level, request_for
from reservoir_gis.model.grid import Grid
from reservoir_gis.model.levels import Level
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.findings import Finding, once_each
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.core.surveys import with_later_survey
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.exporting.products import ExportRequest, export_product
from reservoir_gis.workflows.loading.request import load
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.sediment.comparing import comparison_findings
from reservoir_gis.workflows.storage.capacity import capacity_of
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

Interval = tuple[float, float]


def _told(findings: Iterable[Finding], known: Iterable[Finding] = ()) -> tuple[Finding, ...]:
    """A script may never look at the findings, so each new doubt is a Python warning too."""
    found = once_each(findings)
    for each in found:
        if each.weight == "doubt" and each not in known:
            warnings.warn(str(each), stacklevel=3)
    return found


@dataclass(frozen=True)
class Capacity:
    """At a `level` in metres. `interval_m3` is the 95% interval of the volume, or None if it cannot be had."""

    level: float
    area_m2: float
    volume_m3: float
    interval_m3: Interval | None
    findings: tuple[Finding, ...] = field(repr=False)


class Bed:
    """Elevations `z` (rows, columns) on a `grid` in the system `crs`, with row 0 north and NaN off the water.

    `error` is their standard error in metres, or None if the method gives none.
    """

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        surface = required_bed(scope.survey).surface
        self.grid: Grid = surface.grid
        self.crs: str | None = scope.reservoir.crs
        self.z: np.ndarray = surface.z.copy()
        self.error: np.ndarray | None = None if surface.variance is None else np.sqrt(surface.variance)
        self.findings: tuple[Finding, ...] = map_findings(scope)

    def capacity(self, level: float | None = None) -> Capacity:
        """Return the area and the volume below a level; by default, that of the survey."""
        result = capacity_of(self._scope, None if level is None else finite_level(level))
        findings = _told(result.findings, self.findings)
        return Capacity(result.level, result.area, result.volume.value, result.volume.interval, findings)

    def save(self, path: File) -> None:
        """Write GeoTIFF, ESRI ASCII or XYZ, by the ending. Only GeoTIFF keeps the findings and the volume's error."""
        export_product(self._scope, ExportRequest("bed"), Path(path))

    def __repr__(self) -> str:
        return f"<bed of {self.grid.rows} x {self.grid.columns} cells of {self.grid.cell:g} m>"


@dataclass(frozen=True)
class SedimentVolumes:
    """Below `level`. The net is deposit less scour, and also the `earlier` bed's capacity less the `later` one's."""

    level: float
    deposit_m3: float
    scour_m3: float
    net_m3: float
    interval_m3: Interval | None
    earlier: Bed
    later: Bed
    findings: tuple[Finding, ...] = field(repr=False)


def make_bed(
    soundings: FileSoundings | ArrayLike, boundary: FileBoundary | shapely.Geometry | None = None, *,
    shore_level: float | None = None, method: str = "auto", cell: float | None = None,
    terrain: File | None = None, earlier_bed: File | None = None,
) -> Bed:  # fmt: skip
    """Map the bed, from what the readers return; or from an array (n, 3) of x, y and elevation, and a Shapely polygon.

    With a `shore_level` the boundary is a waterline, and the map is much more accurate. Depths bring their water level
    as that. `method` is "auto", "shore", "spline", "idw", "kriging" or "tin", and `cell` is in metres. `terrain` and
    `earlier_bed` are files, as on the command line. The result has `z`, `error`, `grid`, `crs` and `findings`, and the
    methods `capacity(level)` and `save(path)`.

    A round lake 20 m deep, shaped as a paraboloid, holds half its area times its depth, or 7.85 million m³:

    >>> import numpy as np, shapely
    >>> x, y = np.mgrid[-450:500:100, -490:500:20].reshape(2, -1)
    >>> xyz = np.column_stack([x, y, 163 + 20 * (x**2 + y**2) / 500**2])
    >>> bed = make_bed(xyz[xyz[:, 2] < 183], shapely.Point(0, 0).buffer(500), shore_level=183, cell=10)
    >>> full = bed.capacity(183)
    >>> abs(full.volume_m3 / 7.85e6 - 1) < 0.01, full.interval_m3[0] < 7.85e6 < full.interval_m3[1]
    (True, True)
    """
    request = replace(
        request_for(soundings, boundary, shore_level),
        terrain=[] if terrain is None else [Path(terrain)],
        earlier_bed=[] if earlier_bed is None else [Path(earlier_bed)],
    )
    scope = load(empty_scope(boundary, method, cell), request).scope
    bed = Bed(bring_up_to_date(scope, Purpose.MAP))
    _told(bed.findings)
    return bed


def sediment(
    earlier: FileSoundings | ArrayLike, later: FileSoundings | ArrayLike,
    boundary: FileBoundary | shapely.Geometry | None = None, *, shore_level: float | None = None,
    high_water: float | None = None, method: str = "auto", cell: float | None = None,
) -> SedimentVolumes:  # fmt: skip
    """The sediment between two surveys, on any lines. Only what lies below `high_water` counts.

    The other arguments are those of `make_bed`. The result has `net_m3` with its 95% `interval_m3`, `deposit_m3`,
    `scour_m3`, `findings`, and the two beds `earlier` and `later`.

    The lake of `make_bed` loses a tenth of its depth, and so 0.785 million m³:

    >>> import numpy as np, shapely
    >>> x, y = np.mgrid[-450:500:100, -490:500:20].reshape(2, -1)
    >>> depth = 20 * (1 - (x**2 + y**2) / 500**2)
    >>> old, new = (np.column_stack([x, y, 183 - share * depth])[depth > 0] for share in (1, 0.9))
    >>> found = sediment(old, new, shapely.Point(0, 0).buffer(500), shore_level=183, cell=10)
    >>> round(found.net_m3 / 1e6, 1)
    0.8
    """
    first = load(empty_scope(boundary, method, cell), request_for(earlier, boundary, shore_level)).scope
    scope = load(with_later_survey(first), request_for(later, None, shore_level)).scope
    if high_water is not None:
        scope = with_level(scope, Level.HIGH_WATER, finite_level(high_water))
    scope = bring_up_to_date(scope, Purpose.COMPARISON)
    result = sediment_of(scope.reservoir)
    return SedimentVolumes(
        level=result.level,
        deposit_m3=result.deposit,
        scour_m3=result.scour,
        net_m3=result.net.value,
        interval_m3=result.net.interval,
        earlier=Bed(scope.at(first.key)),
        later=Bed(scope),
        findings=_told(comparison_findings(scope)),
    )
