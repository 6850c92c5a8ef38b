"""What the cross-section sheets show."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reservoir_gis.model.chart import Series
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, warnings_in
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.storage.sections import SectionLine, section, section_lines
from reservoir_gis.workflows.terrain.reliefs import NamedRelief


@dataclass(frozen=True)
class Profile:
    """What one section shows. `beds` have names, `soundings` their bed's colour, and `levels` are heights by name."""

    line: SectionLine
    beds: list[Series]
    soundings: list[Series]
    levels: dict[str, float]

    @property
    def heights(self) -> tuple[float, float]:
        """The lowest and the highest of all that is drawn."""
        z = np.concatenate([*(each.y for each in self.beds + self.soundings), [*self.levels.values()]])
        return float(np.nanmin(z)), float(np.nanmax(z))


def line_kinds() -> dict[str, str]:
    """Return the title of each choice of lines for the section sheets."""
    return {"all": tr("All lines"), "drawn": tr("Drawn sections"), "range": tr("Ranges"), "survey": tr("Survey lines")}


def _profile(scope: Scope, line: SectionLine, reliefs: Sequence[NamedRelief]) -> Profile:
    series = [
        each for each in section(scope, line.line, line.title, reliefs=reliefs)[1].series if np.isfinite(each.y).any()
    ]
    levels = {each.tags[1]: float(each.y[0]) for each in series if len(each.tags) > 1}
    measured = [each for each in series if not each.tags and each.style != "band"]
    return Profile(line, [each for each in measured if each.name], [each for each in measured if not each.name], levels)


def profiles_of(
    scope: Scope, kind: str, reliefs: Sequence[NamedRelief] = (), progress: Progress = SILENT
) -> list[Profile]:
    """Return the profiles along the lines of one kind, or of "all". Those that cross no bed are left out."""
    lines = [
        each
        for each in section_lines(scope.reservoir, scope.survey, progress.part(0, 0.3))
        if kind in ("all", each.kind)
    ]
    profiles = []
    for index, line in enumerate(lines):
        progress.report(0.3 + 0.7 * index / len(lines))
        profile = _profile(scope, line, reliefs) if line.line.length > 0 else None
        if profile and profile.beds:
            profiles.append(profile)
    if not profiles:
        raise ReservoirError(tr("No such line crosses the bed. Choose other lines, or draw one in the Section tab."))
    return profiles


def heights_at(bed: Series, distances: np.ndarray) -> np.ndarray:
    """Return a bed's heights at distances along its line: NaN off the map, and where it is only loose soundings."""
    if bed.style == "points":
        return np.full(len(distances), np.nan)
    return np.interp(distances, bed.x, bed.y, left=np.nan, right=np.nan)


def section_findings(scope: Scope) -> list[Finding]:
    """Return the doubts and assumptions of every year's map, each said once, with the years that it is about."""
    mapped = [survey for survey in scope.reservoir.surveys if survey.bed]
    return warnings_in(
        each.about(survey.name if len(mapped) > 1 else "")
        for survey in mapped
        for each in map_findings(scope.at(survey.key))
    )
