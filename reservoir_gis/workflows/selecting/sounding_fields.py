"""What is known of each sounding, as the attributes of a layer."""

import numpy as np

from reservoir_gis.model.features import Features
from reservoir_gis.model.moments import as_moments
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.lines import lines_of

_RESERVED = ("record", "x", "y", "depth", "elevation", "value", "excluded")


@remember(2)
def logged_fields(soundings: Soundings, sources: tuple[str, ...]) -> dict[str, np.ndarray]:
    """Return each sounding's line, time, file and other logged columns, by name. `sources` are the files' names.

    A column of the file that has the name of one of ours gets "_in_file" after it.
    """
    fields = {}
    if soundings.line is not None:
        fields["line"] = soundings.line + 1
        if any(name != str(number) for number, name in enumerate(soundings.line_names, 1)):
            names = list(map(soundings.line_name, range(soundings.line.max(initial=0) + 1)))
            fields["line_name"] = np.array(names, object)[soundings.line]
    if soundings.time is not None:
        fields["time"] = as_moments(soundings.time)
    if soundings.file is not None and len(sources) > max(soundings.file.max(initial=0), 1):
        fields["file"] = np.array(sources, object)[soundings.file]
    for name, values in soundings.attributes.items():
        while name.casefold() in {*_RESERVED, *map(str.casefold, fields)}:
            name += "_in_file"
        fields[name] = values
    return fields


def on_line_of(survey: Survey, sounding: int) -> np.ndarray:
    """Return the numbers of the soundings on the same line as one, as the line editor shows it."""
    lines = lines_of(survey)
    if lines.origin == "strips":
        raise ReservoirError(tr("These soundings do not lie on lines. Select them with a box or a lasso."))
    return np.flatnonzero(lines.line_of == lines.line_of[sounding])


@remember(3)
def _sounding_features(
    soundings: Soundings, excluded: np.ndarray, level: float | None, name: str, crs: str | None, files: tuple[str, ...]
) -> Features:
    fields = {name: soundings.z, "excluded": np.zeros(len(soundings), np.int32)}
    fields["excluded"][excluded] = 1
    if level is not None:
        fields = {"depth": np.round(level - soundings.z, 6)} | fields
    return Features("points", soundings.xy, fields | logged_fields(soundings, files), crs)


def sounding_features(reservoir: Reservoir, survey: Survey) -> Features:
    """Return all of a survey's soundings as points, with their depth, level, exclusion and logged attributes."""
    return _sounding_features(
        survey.soundings,
        survey.cleaning.excluded,
        reservoir.levels_of(survey).stated,
        "elevation" if survey.is_bed else "value",
        reservoir.crs,
        survey.source.names,
    )
