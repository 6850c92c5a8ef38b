"""One reservoir, with its surveys."""

from dataclasses import dataclass, field, replace
from typing import TypedDict

from shapely import MultiPolygon

from reservoir_gis.model.boundary import Boundary, BoundaryOrigin, Breaklines
from reservoir_gis.model.levels import OperatingLevels, SurveyLevels
from reservoir_gis.model.particulars import Particulars
from reservoir_gis.model.plan import Plan
from reservoir_gis.model.ranges import DrawnSection, RangeNetwork
from reservoir_gis.model.sediment import CapacityTable, Comparison
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.text import tr


@dataclass(frozen=True)
class Design:
    """The reservoir as it was built. Capacities are in m³, and None is what is not stated."""

    opened: int | None = None
    gross: float | None = None
    effective: float | None = None
    intake_level: float | None = None
    kind: str = ""  # Borland and Miller's type, "I" to "IV"; blank takes it from the earliest curve

    @property
    def dead(self) -> float | None:
        return self.gross - self.effective if self.gross and self.effective else None


@dataclass(frozen=True)
class Catchment:
    """What flows into the reservoir, as far as a forecast needs it."""

    area: float | None = None  # m²
    inflow: float | None = None  # m³ of water in a mean year
    dry_density: float | None = None  # of the silt, in t/m³


@dataclass(frozen=True)
class Coordinates:
    """What a reservoir's positions and levels refer to.

    `crs` is an authority code or WKT, projected and in metres; None is a local grid. `input_crs` is the system that
    files with none are taken to be in, which differs from `crs` where that was in feet.
    """

    crs: str | None = None
    input_crs: str | None = None
    chosen: bool = False  # by the user, so that no file changes it
    datum: str = ""  # the name of the vertical datum


class ReservoirChanges(TypedDict, total=False):
    """The fields of a `Reservoir`."""

    name: str
    place: str
    design: Design
    catchment: Catchment
    levels: OperatingLevels
    coordinates: Coordinates
    boundary: Boundary
    breaklines: Breaklines
    terrain: Terrain | None
    network: RangeNetwork
    sections: tuple[DrawnSection, ...]
    surveys: tuple[Survey, ...]
    capacity_tables: tuple[CapacityTable, ...]
    comparison: Comparison | None
    plan: Plan | None
    particulars: Particulars
    accepted: tuple[Finding, ...]


@dataclass(frozen=True, eq=False)
class Reservoir:
    """All that is known of one reservoir. It always has a survey, which may be blank."""

    name: str = ""
    place: str = ""
    design: Design = Design()
    catchment: Catchment = Catchment()
    levels: OperatingLevels = OperatingLevels()
    coordinates: Coordinates = Coordinates()
    # Its shape
    boundary: Boundary = Boundary()
    breaklines: Breaklines = Breaklines()
    terrain: Terrain | None = None
    network: RangeNetwork = RangeNetwork()
    sections: tuple[DrawnSection, ...] = ()
    # Its record
    surveys: tuple[Survey, ...] = field(default_factory=lambda: (Survey(),))
    capacity_tables: tuple[CapacityTable, ...] = ()
    comparison: Comparison | None = None
    plan: Plan | None = None  # of the next survey
    # Its paperwork
    particulars: Particulars = Particulars()
    accepted: tuple[Finding, ...] = ()  # assumptions that the user has confirmed

    @property
    def crs(self) -> str | None:
        """The coordinate system of all its positions."""
        return self.coordinates.crs

    @property
    def keys(self) -> list[str]:
        """The keys of its surveys, in order."""
        return [survey.key for survey in self.surveys]

    @property
    def sounded_surveys(self) -> list[Survey]:
        """Its surveys that have soundings of a bed, in order of time."""
        sounded = [survey for survey in self.surveys if len(survey.used) and survey.is_bed]
        return sorted(sounded, key=lambda survey: survey.when or 0)

    @property
    def compared(self) -> tuple[Survey, Survey] | None:
        """The earlier and the later survey of the comparison, if there is one and both still exist."""
        if self.comparison is None or not {self.comparison.earlier, self.comparison.later} <= {*self.keys}:
            return None
        return self.survey_of(self.comparison.earlier), self.survey_of(self.comparison.later)

    @property
    def compared_years(self) -> str:
        """The time that the comparison spans, such as "2009 to 2024"; blank if neither survey has a year."""
        pair = self.compared
        if not pair or not any(survey.when for survey in pair):
            return ""
        return tr("{low} to {high}", low=pair[0].label, high=pair[1].label)

    def survey_of(self, key: str) -> Survey:
        """Return the survey that has a key. Raises ValueError if there is none."""
        return self.surveys[self.keys.index(key)]

    def levels_of(self, survey: Survey) -> SurveyLevels:
        """Return the levels that hold for one of its surveys."""
        operating = survey.own_levels or self.levels
        candidates = (survey.water_level, survey.shore_level, operating.high_water) if survey.is_bed else ()
        stated = next((level for level in candidates if level is not None), None)
        default = survey.used.highest if stated is None else stated
        return SurveyLevels(
            operating.low_water, operating.high_water, operating.flood_level, stated=stated, default=default
        )

    def boundary_of(self, survey: Survey) -> Boundary:
        """Return what a survey's map is clipped to: its own waterline if it has one, and else the boundary."""
        own = survey.waterline
        if own.shape is None:
            return self.boundary
        return Boundary(own.shape, BoundaryOrigin.FILE if own.file else BoundaryOrigin.DRAWN, own.file, own.findings)

    def shape_of(self, survey: Survey) -> MultiPolygon | None:
        """Return the shape of `boundary_of`."""
        return self.boundary_of(survey).shape

    def with_survey(self, survey: Survey) -> "Reservoir":
        """Return a copy with this survey in place of the one that has its key."""
        return replace(self, surveys=tuple(survey if each.key == survey.key else each for each in self.surveys))
