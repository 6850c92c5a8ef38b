"""What the user should know of a terrain, and of a volume above the shore."""

from reservoir_gis.model.boundary import BoundaryOrigin
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.terrain import Rise, Spill
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.workflows.terrain.banks import banks_of

WALL_TOLERANCE = 0.02  # metres above the shore that are not worth a word
LARGEST_OFFSET = 0.3  # metres between the terrain and the shore level
LARGEST_SPREAD = 2.0  # metres of scatter in the terrain's heights along the shore


def spill_finding(key: str, spill: Spill) -> Finding:
    """Return a finding that gives a spill's level and marks its place."""
    place = {"x": Amount(spill.x, 0), "y": Amount(spill.y, 0)}
    return finding(key, level=Amount(spill.level, 2), **place).at([(spill.x, spill.y)])


def rise_findings(level: float, shore: float, rise: Rise | None) -> list[Finding]:
    """Return what a reader must know of water at a level above the shore: that the banks are a guess, or it spills."""
    if level <= shore + WALL_TOLERANCE:
        return []
    if rise is None or rise.height_error is None:
        key = "banks-continued" if rise else "vertical-walls"
        return [finding(key, shore=Amount(shore, 2), level=Amount(level, 2))]
    if rise.spill is None or level <= rise.spill.level:
        return []
    return [spill_finding("spills-off-terrain" if rise.spill.off_terrain else "spills-over", rise.spill)]


def level_findings(reservoir: Reservoir, survey: Survey, level: float) -> list[Finding]:
    """Return what a reader must know of a survey's volume at a level, if that lies above the shore."""
    banks = banks_of(reservoir, survey)
    return rise_findings(level, banks.shore, banks.rise()) if banks and level > banks.shore else []


def terrain_findings(reservoir: Reservoir, survey: Survey) -> list[Finding]:
    """Return the findings of the terrain's files, and how it fits a survey's shoreline."""
    if reservoir.terrain is None or not survey.is_bed:
        return []
    findings = list(reservoir.terrain.findings)
    banks = banks_of(reservoir, survey)
    if banks is None or (fit := banks.fit()) is None:
        return [*findings, finding("terrain-unused")]
    if fit.higher:
        return [
            *findings,
            finding("terrain-water-higher", level=Amount(fit.higher.level, 2), shore=Amount(banks.shore, 2)),
        ]
    if fit.offset is None:
        return [*findings, finding("terrain-unchecked")]
    if fit.spread > max(LARGEST_SPREAD, reservoir.terrain.grid.cell / 4):
        findings.append(finding("terrain-uneven", spread=Amount(fit.spread, 1)))
    if abs(fit.offset) > LARGEST_OFFSET:
        findings.append(finding("terrain-high" if fit.offset > 0 else "terrain-low", offset=Amount(abs(fit.offset), 2)))
    elif reservoir.boundary.origin != BoundaryOrigin.TERRAIN:
        findings.append(finding("terrain-fits", offset=Amount(abs(fit.offset), 2)))
    return findings
