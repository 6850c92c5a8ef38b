"""What a survey's map is made from, and the fingerprints of that."""

from collections.abc import Sequence
from dataclasses import dataclass

from shapely import MultiLineString, MultiPolygon

from reservoir_gis.model.bed import EarlierBed
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.settings import MethodSettings, in_effect
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.fingerprint import fingerprint


@dataclass(frozen=True)
class Inputs:
    """All that a method may use, apart from its settings."""

    soundings: Soundings
    boundary: MultiPolygon | None = None
    shore_level: float | None = None
    walls: MultiLineString | None = None
    thalweg: MultiLineString | None = None
    is_bed: bool = True
    earlier_bed: EarlierBed | None = None
    terrain: Terrain | None = None

    def fingerprint(self) -> str:
        """Return a fingerprint that changes whenever a map of these inputs would."""
        return fingerprint(
            positions=self.soundings.xy,
            levels=self.soundings.z,
            boundary=self.boundary,
            shore_level=self.shore_level,
            walls=self.walls,
            thalweg=self.thalweg,
            earlier_bed=self.earlier_bed and (self.earlier_bed.grid, self.earlier_bed.z),
            terrain=self.terrain and (self.terrain.grid, self.terrain.z),
        )


def inputs_of(reservoir: Reservoir, survey: Survey) -> Inputs:
    """Return what a survey's map is made from. The shore level and the terrain count only with a waterline."""
    boundary = reservoir.shape_of(survey)
    only_clips = reservoir.boundary_of(survey).only_clips
    has_waterline = boundary is not None and survey.shore_level is not None and survey.is_bed and not only_clips
    return Inputs(
        soundings=survey.used,
        boundary=boundary,
        shore_level=survey.shore_level if has_waterline else None,
        walls=reservoir.breaklines.walls,
        thalweg=reservoir.breaklines.thalweg,
        is_bed=survey.is_bed,
        earlier_bed=survey.earlier_bed if survey.is_bed else None,
        terrain=reservoir.terrain if has_waterline else None,
    )


def others_fingerprint(reservoir: Reservoir, survey: Survey) -> str:
    """Return the fingerprint of the other surveys that a survey's bed is found with; blank if there are none."""
    others = [each for each in reservoir.sounded_surveys if each.key != survey.key]
    if not others or not survey.is_bed:
        return ""
    return fingerprint(others=sorted(inputs_of(reservoir, each).fingerprint() for each in others))


def comparison_fingerprint(reservoir: Reservoir, keys: Sequence[str], settings: MethodSettings) -> str:
    """Return the fingerprint of a comparison of the surveys with these keys, in this order."""
    surveys = [inputs_of(reservoir, reservoir.survey_of(key)).fingerprint() for key in keys]
    return fingerprint(surveys=surveys, settings=in_effect(settings))
