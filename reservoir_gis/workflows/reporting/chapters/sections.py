"""The appendices of cross-sections and of monuments."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from reservoir_gis.model.chart import Chart, Series
from reservoir_gis.model.display import Theme
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Column, Table, position_columns
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.reporting.document import Block, Profile, Unprinted
from reservoir_gis.workflows.reporting.study import Study
from reservoir_gis.workflows.sediment.budget import counted_level
from reservoir_gis.workflows.storage.sections import (
    STATIONS,
    SectionLine,
    bed_along,
    long_profiles,
    section,
    section_lines,
)

MOST_SURVEY_LINES = 40  # ten pages
SILT_COLOUR = "#c8701a"


@dataclass(frozen=True, eq=False)
class Silt:
    """The two compared beds along a line, cut off at the level below which change is sediment."""

    along: np.ndarray
    earlier: np.ndarray
    later: np.ndarray

    def area(self, sign: int) -> float:
        """Return the area of deposit (1) or of scour (-1), in m². NaN if the line misses the maps."""
        rise = np.maximum(sign * (self.later - self.earlier), 0)
        return math.nan if np.isnan(rise).all() else float(np.trapezoid(np.nan_to_num(rise), self.along))

    @property
    def net(self) -> float:
        return self.area(1) - self.area(-1)

    def band(self) -> Series:
        top = np.maximum(self.earlier, self.later)
        x = np.r_[self.along, self.along[::-1]]
        y = np.r_[np.where(np.isnan(top), np.nan, self.earlier), top[::-1]]
        return Series(tr("Deposit"), x, y, "band", SILT_COLOUR)


def _stations(line: shapely.LineString) -> tuple[np.ndarray, np.ndarray]:
    along = np.linspace(0, line.length, STATIONS)
    return along, shapely.get_coordinates(shapely.line_interpolate_point(line, along))


def silt_along(scope: Scope, line: shapely.LineString) -> Silt | None:
    """Return the two compared beds along a line; None if there is no comparison."""
    reservoir = scope.reservoir
    if not reservoir.compared or not scope.survey.is_bed:
        return None
    along, xy = _stations(line)
    level = counted_level(reservoir)
    earlier, later = (bed_along(survey, xy) for survey in reservoir.compared)
    assert earlier is not None and later is not None
    return Silt(along, np.minimum(earlier, level), np.minimum(later, level))


def _water_area(scope: Scope, line: shapely.LineString) -> float:
    along, xy = _stations(line)
    bed = bed_along(scope.survey, xy)
    if bed is None or np.isnan(bed).all():
        return math.nan
    return float(np.trapezoid(np.nan_to_num(np.maximum(scope.levels.full - bed, 0)), along))


def _decimals(area: float) -> int:
    return 0 if area >= 100 else 1


def _section_table(scope: Scope, lines: list[SectionLine], silts: list[Silt | None], decimals: int) -> Table:
    columns = [
        Column(tr("Section"), [each.title for each in lines]),
        Column(tr("Length (m)"), [each.line.length for each in lines], 0),
    ]
    if scope.survey.is_bed:
        name = tr("Water below {level} m (m²)", level=number(scope.levels.full, 2))
        columns.append(Column(name, [_water_area(scope, each.line) for each in lines], decimals))
    if compared := [silt for silt in silts if silt]:
        columns += [
            Column(tr("Deposit (m²)"), [silt.area(1) for silt in compared], decimals),
            Column(tr("Scour (m²)"), [silt.area(-1) for silt in compared], decimals),
            Column(tr("Net (m²)"), [silt.net for silt in compared], decimals),
        ]
    return Table(tr("Cross-sections"), columns)


def _without_far_levels(chart: Chart) -> Chart:
    """Return a section without the levels far below it, which would squeeze its bed into a flat line."""
    z = np.concatenate([[], *(each.y for each in chart.series if not each.tags)])
    if not np.isfinite(z).any():
        return chart
    least = np.nanmin(z) - 0.2 * (np.nanmax(z) - np.nanmin(z))
    return replace(chart, series=[each for each in chart.series if not each.tags or each.y[0] >= least])


def _profile(scope: Scope, line: shapely.LineString, title: str, silt: Silt | None, decimals: int | None) -> Profile:
    """Return the profile along a line. With no `decimals`, the area of silt is shaded but not quoted."""
    chart = _without_far_levels(section(scope, line, title)[1])
    if silt is None or math.isnan(silt.net):
        return Profile(title, chart)
    if decimals is not None:
        values = {"name": title, "area": number(abs(silt.net), decimals)}
        if round(silt.net, decimals) < 0:
            title = tr("{name}: net area of scour {area} m²", **values)
        else:
            title = tr("{name}: net area of silt {area} m²", **values)
    return Profile(title, replace(chart, series=[*chart.series, silt.band()]))


def printed_lines(lines: list[SectionLine]) -> list[SectionLine]:
    """Return every drawn section and range; and of very many survey lines, an even sample of the longer ones."""
    run = [each for each in lines if each.kind == "survey"]
    if len(run) > MOST_SURVEY_LINES:
        least = np.percentile([each.line.length for each in run], 90) / 4
        run = [each for each in run if each.line.length >= least]
        run = [run[place] for place in np.unique(np.linspace(0, len(run) - 1, MOST_SURVEY_LINES).round().astype(int))]
    return [each for each in lines if each.kind != "survey"] + run


def _cross_sections(scope: Scope, lines: list[SectionLine], progress: Progress) -> Iterator[Block]:
    shown = printed_lines(lines)
    silts = {each: silt_along(scope, each.line) for each in lines}
    decimals = _decimals(max(np.nan_to_num(_water_area(scope, each.line)) for each in shown) / 10)
    table = _section_table(scope, lines, list(silts.values()), decimals)
    if len(shown) < len(lines):
        yield tr(
            "Of {count} sections, {shown} are printed: all ranges and drawn sections, and an even sample of the longer "
            "survey lines. The workbook lists them all.",
            count=number(len(lines)),
            shown=number(len(shown)),
        )
        yield Unprinted(replace(table, title=tr("All cross-sections")))
        table = table.take(np.array([lines.index(each) for each in shown]))
    if any(silts.values()):
        yield tr(
            "The areas of silt lie between the mapped beds of {years}, below {level} m. They have no interval of "
            "their own, and are less sure than the total volume.",
            years=" – ".join(survey.label for survey in scope.reservoir.compared or ()),
            level=number(counted_level(scope.reservoir), 2),
        )
    yield table
    for place, each in enumerate(shown):
        progress.report(place / len(shown))
        yield _profile(scope, each.line, each.title, silts[each], decimals)


def sections(study: Study, progress: Progress) -> Iterator[Block]:
    """Yield the key map, the long profile and the cross-sections."""
    scope = study.scope
    lines = section_lines(scope.reservoir, scope.survey, progress.part(0, 0.3))
    arms = long_profiles(scope.reservoir, scope.survey) if scope.survey.is_bed else []
    if lines or len(arms) > 1:
        yield study.map_figure(tr("Key map of the sections"), Theme.DEPTH, (*printed_lines(lines), *arms))
    if lines or scope.survey.is_bed:
        yield tr(
            "Lines show the mapped bed, and dots the soundings near the section. Heights are stretched, and each "
            "section has its own scales."
        )
    if scope.survey.is_bed:
        yield tr("A long profile follows the thalweg, from the deepest point up to the head of an arm.")
        for arm in arms:
            yield _profile(scope, arm.line, arm.title, silt_along(scope, arm.line), None)
    if lines:
        yield from _cross_sections(scope, lines, progress.part(0.3, 1))
    elif scope.survey.is_bed:
        yield tr("There are no cross-sections: the survey has no lines or ranges, and none were drawn.")


def monuments(study: Study, _: Progress) -> Iterator[Block]:
    """Yield the tables of monuments and of ranges."""
    posts = study.scope.reservoir.network.monuments
    ranges = study.scope.reservoir.network.ranges
    xyz = np.array([(each.x, each.y, each.z) for each in posts], float).reshape(-1, 3)
    if posts:
        yield tr("A monument is a fixed marker on the bank. A range is the survey line between two monuments.")
    names = Column(tr("Monument"), [each.name for each in posts])
    yield Table(tr("Monuments"), [names, *position_columns(xyz), Column(tr("Elevation (m)"), xyz[:, 2], 3)])
    ends = {tr("Name"): "name", tr("From"): "start", tr("To"): "end"}
    yield Table(tr("Ranges"), [Column(name, [getattr(each, end) for each in ranges]) for name, end in ends.items()])
