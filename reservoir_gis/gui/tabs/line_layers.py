"""What the profile of one line shows."""

from html import escape

import numpy as np
import shapely

from reservoir_gis.compute.lines.survey_lines import SurveyLines, crossings_of
from reservoir_gis.gui.tabs.quality import STYLES
from reservoir_gis.gui.views.profile import Dots
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.year_colours import year_colour
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.editing.lines import OtherYear, stations_on
from reservoir_gis.workflows.editing.quality import flag_names
from reservoir_gis.workflows.editing.soundings import measured_levels
from reservoir_gis.workflows.storage.sections import bed_along, reach_of

LEFT_OUT, MEASURED, CROSSING = "#9aa0a6", "#b07d48", "#00b3a4"


def shows_depths(survey: Survey) -> bool:
    return survey.source.from_depths and survey.is_bed


def as_shown(survey: Survey, z: np.ndarray) -> np.ndarray:
    """Levels as depths if the survey was measured in depths. The same sum turns them back."""
    return (survey.water_level or 0.0) - z if shows_depths(survey) else z


def _other_years(reservoir: Reservoir, survey: Survey, others: list[OtherYear], path: shapely.LineString) -> list[Dots]:
    along, stations = stations_on(path)
    layers = []
    for other in others:
        ink = year_colour(reservoir, other.survey)
        at, z = other.near(along, stations, reach_of(path))
        layers.append(Dots(other.survey.label, np.column_stack([at, as_shown(survey, z)]), ink, 3))
        if (bed := bed_along(other.survey, stations)) is not None and np.isfinite(bed).any():
            points = np.column_stack([along, as_shown(survey, bed)])
            layers.append(Dots("" if len(at) else other.survey.label, points, ink, joined=True))
    return layers


def profile_layers(
    reservoir: Reservoir,
    survey: Survey,
    lines: SurveyLines,
    place: int,
    flags: dict[str, np.ndarray],
    others: list[OtherYear],
) -> tuple[np.ndarray, list[Dots]]:
    """The line's points, and the layers to draw. `flags` holds a mask of all the soundings for each kind."""
    ids = lines.ids[place]
    along = lines.along[place]
    z, used = survey.soundings.z, np.ones(len(survey.soundings), bool)
    used[survey.cleaning.excluded] = False
    points, kept = np.column_stack([along, as_shown(survey, z[ids])]), used[ids]
    measured = measured_levels(survey)[ids]
    changed = np.abs(measured - z[ids]) > 1e-6
    crossings = crossings_of(lines, place, z, used)
    own = year_colour(reservoir, survey)
    layers = [
        *_other_years(reservoir, survey, others, lines.paths[place]),
        Dots(tr("Measured"), np.column_stack([along, as_shown(survey, measured)])[changed], MEASURED),
        Dots(tr("Excluded"), points[~kept], LEFT_OUT, 5),
        Dots("", points[kept], own, joined=True),
        Dots(survey.label if survey.when else tr("Soundings"), points[kept], own, 4 if len(ids) < 400 else 3),
        *(
            Dots(flag_names()[kind], points[mask[ids] & kept], STYLES[kind].colour, STYLES[kind].size)
            for kind, mask in reversed(flags.items())
        ),
        Dots(tr("Crossing lines"), np.column_stack([crossings[:, 0], as_shown(survey, crossings[:, 1])]), CROSSING, 8),
    ]
    return points, [dots for dots in layers if len(dots.points)]


def legend_of(layers: list[Dots]) -> str:
    keys = [
        f'<span style="color:{d.colour}">{"━" if d.joined else "●"}</span> {escape(d.name)}' for d in layers if d.name
    ]
    return " &nbsp; ".join(keys)
