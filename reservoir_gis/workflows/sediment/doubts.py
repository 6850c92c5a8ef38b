"""What may overturn a figure of sediment: water that was not sounded, and offsets and shifts that imitate silt."""

from dataclasses import dataclass

import numpy as np
import shapely

from reservoir_gis.compute.geometry.coverage import covered_share
from reservoir_gis.model.alignment import Alignment
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.volume import Volume
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.mapping.misfits import shift_words
from reservoir_gis.workflows.mapping.unsounded import beyond_findings
from reservoir_gis.workflows.sediment.levels import sediment_level, sediment_map

# Unsounded water is a doubt if it is more than this share of the area, and could hold this share of the net again.
MOST_UNSOUNDED = 0.1
MOST_LEEWAY = 0.3
LEAST_SHARE = 0.005  # of the area, below which it is not worth a word


@dataclass(frozen=True)
class Parts:
    """The cells of a map of sediment, added up in m³: where both surveys `sounded`, and in the `unsounded` rest.

    `share` is that rest's part of the `area` of the water, in m². Change counts below the `level`.
    """

    sounded: float
    unsounded: Volume
    share: float
    area: float
    level: float

    @property
    def net(self) -> float:
        return self.sounded + self.unsounded.value

    def stake(self, volume: float) -> float:
        """Return a volume as a share of the net."""
        return abs(volume) / (abs(self.net) or 1e-9)


@remember(2)
def _parts(mapped: Comparison, level: float | None) -> Parts:
    cell_area = mapped.grid.cell**2
    water = np.isfinite(mapped.change)
    change = np.nan_to_num(mapped.change)
    unsounded = covered_share(mapped.grid, mapped.unsounded) if mapped.unsounded else np.zeros(change.shape)
    inside = float(np.sum(change * unsounded)) * cell_area
    top = float(np.nanmax(mapped.later_bed)) if level is None else level
    return Parts(
        sounded=float(change.sum()) * cell_area - inside,
        unsounded=Volume(inside, *(mapped.leeway.inside(top) if mapped.leeway else ())),
        share=float(unsounded[water].mean()),
        area=float(water.sum()) * cell_area,
        level=top,
    )


def parts_of(reservoir: Reservoir) -> Parts:
    """Return the measured and the unmeasured part of the sediment of a reservoir that has a comparison."""
    mapped = sediment_map(reservoir)
    assert mapped is not None
    return _parts(mapped, sediment_level(reservoir))


def _unsounded_findings(comparison: Comparison, parts: Parts) -> list[Finding]:
    if comparison.unsounded is None or parts.unsounded.interval is None or parts.share < LEAST_SHARE:
        return []
    most = parts.unsounded.interval[1]
    found = finding(
        "unsounded-sediment",
        sounded=Amount(parts.sounded, "rough-volume"),
        most=Amount(max(most, 0), "rough-volume"),
        share=round(100 * parts.share),
    )
    stake = parts.stake(parts.unsounded.more or 0)
    matters = parts.share > MOST_UNSOUNDED and stake > MOST_LEEWAY
    return [found.at(shapely.get_coordinates(comparison.unsounded)).weighed(stake, matters)]


def _alignment_findings(alignment: Alignment, parts: Parts) -> list[Finding]:
    findings = []
    if alignment.has_offset:
        effect = alignment.offset * parts.area
        found = finding(
            "datum-higher" if alignment.offset > 0 else "datum-lower",
            offset=Amount(abs(alignment.offset), 2),
            margin=Amount(alignment.offset_margin, 2),
            net=Amount(parts.net - effect, "rough-volume"),
        )
        findings.append(found.weighed(parts.stake(effect), True))
    if alignment.shift.is_clear:
        effect = alignment.shift_rise * parts.area
        found = finding(
            "surveys-shifted", net=Amount(parts.net - effect, "rough-volume"), **shift_words(alignment.shift)
        )
        # Its false deposit and scour spoil the map, even where they cancel in the net.
        findings.append(found.weighed(max(parts.stake(effect), MOST_LEEWAY), True))
    return findings


def sediment_doubts(reservoir: Reservoir) -> list[Finding]:
    """Return what a reader must know of the sediment below the level that it is counted to."""
    comparison = reservoir.comparison
    if comparison is None or comparison.leeway is None:
        return []
    parts = parts_of(reservoir)
    findings = _unsounded_findings(comparison, parts)
    findings += beyond_findings(comparison.leeway, parts.level, parts.net)
    if comparison.alignment:
        findings += _alignment_findings(comparison.alignment, parts)
    return findings
