"""Corrections that the survey's own lines suggest. Nothing is applied here."""

from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.lines.crossings import find_crossings
from reservoir_gis.compute.lines.delay import Estimate, estimate_delay
from reservoir_gis.compute.lines.offsets import estimate_offsets
from reservoir_gis.compute.lines.timing import find_passes
from reservoir_gis.compute.lines.tracks import find_track, near_points
from reservoir_gis.model.corrections import LevelOffset
from reservoir_gis.model.project import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.accuracy.quality import quality_of
from reservoir_gis.workflows.correcting.applying import groups_of, measured_of, recomputed

VAGUEST_DELAY = 0.4  # seconds of margin


@dataclass(frozen=True)
class Proposals:
    """Whole corrections, which include any that the survey has. None is one that the data cannot tell.

    `offsets` holds, for "day" and for "file", an estimate by the name of each; it is empty if there is only one.
    """

    timed: bool
    delay: Estimate | None
    offsets: dict[str, dict[str, Estimate | None]]

    def level_offsets(self, by: str) -> tuple[LevelOffset, ...]:
        return tuple(LevelOffset(name, found.value) for name, found in self.offsets[by].items() if found)


def trusted(reservoir: Reservoir, progress: Progress) -> np.ndarray:
    """Which soundings are neither excluded nor flagged as false."""
    flags, mask = quality_of(reservoir, progress).flags, np.ones(len(reservoir.survey.soundings), bool)
    mask[np.r_[flags["spikes"], flags["strays"], reservoir.survey.excluded]] = False
    return mask


def crossings_of(soundings: Soundings, sound: np.ndarray, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """The differences where the lines cross, and a sounding of each pass there."""
    if (track := find_track(soundings, near_points(soundings))) is None:
        return np.empty(0), np.empty((0, 2), np.int64)
    crossings, crossed = find_crossings(soundings, track, sound, progress)
    return crossings[:, 2], crossed


def _offsets(survey: Survey, by: str, differences: np.ndarray, crossed: np.ndarray) -> dict[str, Estimate | None]:
    group, names = groups_of(survey, by)
    if len(names) < 2:
        return {}
    known = (group[crossed] >= 0).all(axis=1)
    return dict(zip(names, estimate_offsets(group[crossed[known]], differences[known], len(names))))


def propose(reservoir: Reservoir, progress: Progress = SILENT) -> Proposals:
    """The offsets are sought once the delay is taken out, since a delay also makes the crossings disagree."""
    survey, sound = reservoir.survey, trusted(reservoir, progress.part(0, 0.4))
    given, measured = survey.corrections, measured_of(survey)
    bare = recomputed(replace(survey, corrections=replace(given, delay=0.0)), measured).soundings
    delay = estimate_delay(bare.take(sound)) if bare.time is not None else None
    delay = delay if delay and delay.margin <= VAGUEST_DELAY else None
    offsets: dict[str, dict[str, Estimate | None]] = {"day": {}, "file": {}}
    if any(len(groups_of(survey, by)[1]) > 1 for by in offsets):
        timely = replace(given, delay=delay.value if delay else given.delay, offsets=())
        found = crossings_of(
            recomputed(replace(survey, corrections=timely), measured).soundings, sound, progress.part(0.6, 1)
        )
        offsets = {by: _offsets(survey, by, *found) for by in offsets}
    return Proposals(find_passes(bare) is not None, delay, offsets)


def delay_text(found: Proposals) -> str:
    if not found.timed:
        return tr("The soundings have no times of day, so a delay cannot be found.")
    if found.delay is None:
        return tr("The lines cannot tell the delay. That needs close lines in opposite directions over a slope.")
    value, margin = number(found.delay.value, 2), number(found.delay.margin, 2)
    return tr("Lines in opposite directions suggest a delay of {delay} ± {margin} s.", delay=value, margin=margin)


def offset_table(found: Proposals, by: str) -> Table:
    """A group that crosses no other has blanks."""
    estimates = [each or Estimate(np.nan, np.nan) for each in found.offsets[by].values()]
    columns = [
        Column(tr("Day") if by == "day" else tr("File"), list(found.offsets[by])),
        Column(tr("Proposed offset (m)"), np.array([each.value for each in estimates]), 2),
        Column("± (m)", np.array([each.margin for each in estimates]), 2),
    ]
    return Table(tr("Level offsets"), columns)
