"""The land around a survey's map. It comes from the reservoir, not from the map, so every year gets the same."""

import threading

import numpy as np
from shapely import MultiLineString, MultiPolygon

from reservoir_gis.compute.land.joining import land_from
from reservoir_gis.compute.land.slopes import continued_banks
from reservoir_gis.compute.land.storage import WithLand
from reservoir_gis.compute.land.water import Fit, fit_along
from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.soundings import Soundings, joined
from reservoir_gis.model.survey import NO_SOUNDINGS, Survey
from reservoir_gis.model.terrain import Land, Rise, Terrain
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.mapping.fitting import inputs_of
from reservoir_gis.workflows.mapping.maps import required_bed, storage_of

MOST_SOUNDINGS = 20_000  # of each survey
SLIDER_REACH = 30.0  # metres above the shore


def some_soundings(reservoir: Reservoir) -> tuple[Soundings, ...]:
    """Those of every survey of the bed as it lay."""
    return tuple(each.used for each in reservoir.surveys if not (each.quantity or each.hard_bottom))


def pooled(surveys: tuple[Soundings, ...]) -> Soundings:
    return joined(
        [NO_SOUNDINGS, *(each.take(np.arange(0, len(each), len(each) // MOST_SOUNDINGS + 1)) for each in surveys)]
    )


@remember(4)
def terrain_fit(terrain: Terrain, outline: MultiPolygon, shore: float, surveys: tuple[Soundings, ...]) -> Fit:
    return fit_along(terrain.surface, outline, shore, pooled(surveys))


class Banks:
    """The land is worked out when it is first asked for, and only once, however many threads ask."""

    def __init__(
        self, outline: MultiPolygon, shore: float, terrain: Terrain | None, walls: MultiLineString | None,
        dikes: MultiLineString | None, surveys: tuple[Soundings, ...],
    ) -> None:  # fmt: skip
        self.outline, self.shore, self.terrain = outline, shore, terrain
        self._walls, self._dikes, self._surveys = walls, dikes, surveys
        self._lock, self._found = threading.Lock(), list[Land | None]()

    def fit(self) -> Fit | None:
        return terrain_fit(self.terrain, self.outline, self.shore, self._surveys) if self.terrain else None

    def _made(self) -> Land | None:
        if self.terrain and (fit := self.fit()):
            return land_from(self.terrain.surface, self.outline, self.shore, fit, self._walls, self._dikes)
        return continued_banks(self.outline, self.shore, self._walls, pooled(self._surveys))

    def land(self) -> Land | None:
        with self._lock:
            self._found = self._found or [self._made()]
        return self._found[0]

    def rise(self) -> Rise | None:
        land = self.land()
        return land.rise if land else None

    def top(self) -> float:
        """How high it is worth raising the water: to just above the spill, if a terrain shows the way."""
        if not (self.terrain and (rise := self.rise())):
            return self.shore
        return min(self.shore + SLIDER_REACH, rise.spill.level + 1 if rise.spill else np.inf)


_banks = remember(6)(Banks)


def shore_of(reservoir: Reservoir, survey: Survey) -> float | None:
    """The level of its map's edge. Surveys that were compared have that of the last of them which states one."""
    compared = reservoir.comparison
    keys = survey.bed.series if survey.bed else ()
    if survey.bed is None and compared and survey.key in (compared.earlier, compared.later):
        keys = compared.earlier, compared.later
    known = {each.key for each in reservoir.surveys}
    levels = (inputs_of(reservoir.showing(key)).shore_level for key in reversed(keys or (survey.key,)) if key in known)
    return next((level for level in levels if level is not None), None)


def banks_of(reservoir: Reservoir, survey: Survey | None = None) -> Banks | None:
    """Of the current survey, unless another is given. None where the boundary is no waterline."""
    survey = survey or reservoir.survey
    if (shore := shore_of(reservoir, survey)) is None or (outline := reservoir.boundary) is None:
        return None
    if survey.bed and not survey.bed.outline.equals_exact(outline, 0):  # the map is out of date
        outline = survey.bed.outline
    return _banks(outline, float(shore), reservoir.terrain, reservoir.walls, reservoir.dikes, some_soundings(reservoir))


def with_land(storage: Storage, banks: Banks | None) -> Storage:
    return storage if banks is None else WithLand(storage, banks.shore, banks.rise)


def whole_storage(project: Project) -> Storage:
    """That of the current map and of the land above its shore."""
    return with_land(storage_of(required_bed(project)), banks_of(project.reservoir))
