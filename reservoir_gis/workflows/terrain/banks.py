"""The land around a survey's map. It comes from the reservoir, not from the map, so every year gets the same."""

import threading

import numpy as np
from shapely import MultiLineString, MultiPolygon

from reservoir_gis.compute.land.joining import land_from
from reservoir_gis.compute.land.slopes import continued_banks
from reservoir_gis.compute.land.water import Fit, fit_along
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.soundings import Soundings, joined
from reservoir_gis.model.survey import NO_SOUNDINGS, Survey, SurveyKind
from reservoir_gis.model.terrain import Land, Rise, Terrain
from reservoir_gis.support.memo import remember
from reservoir_gis.support.sampling import subsample

MOST_SOUNDINGS = 20_000  # of each survey
SLIDER_REACH = 30.0  # metres above the shore


def some_soundings(reservoir: Reservoir) -> tuple[Soundings, ...]:
    """Return the soundings in use of every survey of the bed as it lay."""
    return tuple(survey.used for survey in reservoir.surveys if survey.kind == SurveyKind.BED)


def pooled(surveys: tuple[Soundings, ...]) -> Soundings:
    """Return several surveys' soundings as one set, each thinned to at most `MOST_SOUNDINGS`."""
    return joined([NO_SOUNDINGS, *(each.take(subsample(len(each), MOST_SOUNDINGS)) for each in surveys)])


@remember(4)
def terrain_fit(terrain: Terrain, outline: MultiPolygon, shore: float, surveys: tuple[Soundings, ...]) -> Fit:
    """Return how a terrain's heights along an outline agree with the shore level."""
    return fit_along(terrain.surface, outline, shore, pooled(surveys))


class Banks:
    """The land around an outline whose level is `shore`: a terrain, or else the bed's slopes continued upward.

    The land is worked out when it is first asked for, and only once, however many threads ask.
    """

    def __init__(
        self,
        outline: MultiPolygon,
        shore: float,
        terrain: Terrain | None,
        walls: MultiLineString | None,
        dikes: MultiLineString | None,
        surveys: tuple[Soundings, ...],
    ) -> None:
        self.outline = outline
        self.shore = shore
        self.terrain = terrain
        self._walls = walls
        self._dikes = dikes
        self._surveys = surveys
        self._lock = threading.Lock()
        self._land: Land | None = None
        self._is_made = False

    def fit(self) -> Fit | None:
        """Return how the terrain agrees with the shore level; None if there is no terrain."""
        return terrain_fit(self.terrain, self.outline, self.shore, self._surveys) if self.terrain else None

    def _made(self) -> Land | None:
        if self.terrain and (fit := self.fit()):
            return land_from(self.terrain.surface, self.outline, self.shore, fit, self._walls, self._dikes)
        return continued_banks(self.outline, self.shore, self._walls, pooled(self._surveys))

    def land(self) -> Land | None:
        """Return the land's heights and the levels at which it floods; None if nothing shows its shape."""
        with self._lock:
            if not self._is_made:
                self._land = self._made()
                self._is_made = True
        return self._land

    def rise(self) -> Rise | None:
        """Return what the land holds as the water rises above the shore, and where it spills."""
        land = self.land()
        return land.rise if land else None

    def top(self) -> float:
        """Return how high it is worth raising the water: to just above the spill, if a terrain shows the way."""
        rise = self.rise() if self.terrain else None
        if rise is None:
            return self.shore
        return min(self.shore + SLIDER_REACH, rise.spill.level + 1 if rise.spill else np.inf)


_banks = remember(6)(Banks)


def shore_of(reservoir: Reservoir, survey: Survey) -> float | None:
    """Return the level of a map's edge.

    Surveys that were compared share one. Where their maps do not record it, it is that of the last which states one.
    """
    if survey.bed and survey.bed.shore_level is not None:
        return survey.bed.shore_level
    keys: tuple[str, ...] = (survey.key,)
    comparison = reservoir.comparison
    if survey.bed and survey.bed.series:
        keys = survey.bed.series
    elif survey.bed is None and comparison and survey.key in (comparison.earlier, comparison.later):
        keys = (comparison.earlier, comparison.later)
    for key in reversed(keys):
        if key not in reservoir.keys:
            continue
        level = inputs_of(reservoir, reservoir.survey_of(key)).shore_level
        if level is not None:
            return level
    return None


def banks_of(reservoir: Reservoir, survey: Survey) -> Banks | None:
    """Return the land around a survey's map; None where the boundary is no waterline."""
    shore = shore_of(reservoir, survey)
    outline = reservoir.shape_of(survey)
    if shore is None or outline is None:
        return None
    if survey.bed and not survey.bed.outline.equals_exact(outline, 0):  # the map is out of date
        outline = survey.bed.outline
    lines = reservoir.breaklines
    return _banks(outline, float(shore), reservoir.terrain, lines.walls, lines.dikes, some_soundings(reservoir))
