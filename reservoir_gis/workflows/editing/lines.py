"""A survey's lines by name, and what is shown beside one when it is cleaned."""

from dataclasses import dataclass

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.lines.survey_lines import SurveyLines
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr

STATIONS = 1000


def line_titles(reservoir: Reservoir, survey: Survey, lines: SurveyLines) -> list[str]:
    """Return a title for each of a survey's lines.

    Lines that have no names are numbered from 1. A name that is a word stands alone.
    """
    soundings = survey.soundings
    if lines.origin == "strips":
        return [tr("Strip {name}", name=place + 1) for place in range(len(lines))]
    if lines.origin == "found" or soundings.line is None:
        return [tr("Line {name}", name=place + 1) for place in range(len(lines))]
    codes = [int(soundings.line[ids[0]]) for ids in lines.ids]
    if survey.source.book is not None and max(codes) < len(reservoir.network.ranges):
        return [tr("Range {name}", name=reservoir.network.ranges[code].name) for code in codes]
    names = map(soundings.line_name, codes)
    return [name if name[:4].isalpha() and len(name) > 3 else tr("Line {name}", name=name) for name in names]


def line_table(titles: list[str], lines: SurveyLines, flagged: np.ndarray) -> Table:
    """Return the table of the lines, with how many of the `flagged` soundings lie on each."""
    counts = np.bincount(lines.line_of[flagged], minlength=len(lines))
    return Table(tr("Survey lines"), [Column(tr("Name"), titles), Column(tr("Flagged"), counts, 0)])


@dataclass(frozen=True, eq=False)
class OtherYear:
    """Another survey, ready to be searched along any line."""

    survey: Survey
    soundings: Soundings
    tree: "scipy.spatial.cKDTree"

    def near(self, along: np.ndarray, stations: np.ndarray, reach: float) -> tuple[np.ndarray, np.ndarray]:
        """Return the distances and levels of the soundings that are nearest to a line's stations, and within reach."""
        apart, ids = self.tree.query(stations, distance_upper_bound=reach)
        closest_first = np.argsort(apart)[: np.isfinite(apart).sum()]
        ids, first = np.unique(ids[closest_first], return_index=True)
        return along[closest_first[first]], self.soundings.z[ids]


@remember(6)
def _tree(xy: np.ndarray) -> "scipy.spatial.cKDTree":
    return scipy.spatial.cKDTree(xy, balanced_tree=False)


def other_years(reservoir: Reservoir, survey: Survey) -> list[OtherYear]:
    """Return the other surveys of the bed, the latest first. Values that are no bed are compared with nothing."""
    if not survey.is_bed:
        return []
    others = [each for each in reservoir.surveys if each is not survey and len(each.used) and each.is_bed]
    others.sort(key=lambda each: -(each.when or 0))
    return [OtherYear(each, each.used, _tree(each.used.xy)) for each in others]


def stations_on(path: shapely.LineString) -> tuple[np.ndarray, np.ndarray]:
    """Return evenly spaced distances along a path, and the positions (n, 2) at those distances."""
    corners = shapely.get_coordinates(path)
    reached = np.r_[0, np.cumsum(np.hypot(*np.diff(corners, axis=0).T))]
    along = np.linspace(0, reached[-1], STATIONS)
    return along, np.column_stack([np.interp(along, reached, axis) for axis in corners.T])
