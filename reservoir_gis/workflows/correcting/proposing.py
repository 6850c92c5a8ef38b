"""Corrections that the survey's own lines suggest. Nothing is applied here."""

from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.lines.crossings import find_crossings
from reservoir_gis.compute.lines.delay import Estimate, estimate_delay
from reservoir_gis.compute.lines.offsets import estimate_offsets
from reservoir_gis.compute.lines.timing import find_passes
from reservoir_gis.compute.lines.tracks import find_track, near_points
from reservoir_gis.model.corrections import LevelOffset
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.core.corrected import measured_of, offset_groups, recomputed
from reservoir_gis.workflows.core.quality import false_soundings

VAGUEST_DELAY = 0.4  # seconds of margin


@dataclass(frozen=True)
class Proposals:
    """The delay and the level offsets that a survey's lines suggest. None is one that the data cannot tell.

    They are whole corrections, which include any that the survey has. `offsets` holds, for "day" and for "file", an
    estimate by the name of each; it is empty if there is only one.
    """

    timed: bool
    delay: Estimate | None
    offsets: dict[str, dict[str, Estimate | None]]

    def level_offsets(self, by: str) -> tuple[LevelOffset, ...]:
        """Return the offsets that could be estimated, by "day" or by "file", as corrections."""
        return tuple(LevelOffset(name, offset.value) for name, offset in self.offsets[by].items() if offset)


def trusted(reservoir: Reservoir, survey: Survey, progress: Progress) -> np.ndarray:
    """Return the mask of the soundings that are neither excluded nor flagged as false."""
    mask = np.ones(len(survey.soundings), bool)
    mask[false_soundings(reservoir, survey, progress)] = False
    mask[survey.cleaning.excluded] = False
    return mask


def crossings_of(soundings: Soundings, sound: np.ndarray, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """Return the differences where the lines cross, and a sounding of each pass there (n, 2).

    Only the soundings in the mask `sound` count.
    """
    track = find_track(soundings, near_points(soundings))
    if track is None:
        return np.empty(0), np.empty((0, 2), np.int64)
    crossings, crossed = find_crossings(soundings, track, sound, progress)
    return crossings[:, 2], crossed


def _offsets(survey: Survey, by: str, differences: np.ndarray, crossed: np.ndarray) -> dict[str, Estimate | None]:
    group, names = offset_groups(survey, by)
    if len(names) < 2:
        return {}
    grouped = (group[crossed] >= 0).all(axis=1)
    return dict(zip(names, estimate_offsets(group[crossed[grouped]], differences[grouped], len(names))))


def propose(reservoir: Reservoir, survey: Survey, progress: Progress = SILENT) -> Proposals:
    """Return the delay and the level offsets that would make a survey's lines agree best.

    The offsets are sought once the delay is taken out, since a delay also makes the crossings disagree.
    """
    sound = trusted(reservoir, survey, progress.part(0, 0.4))
    corrections = survey.cleaning.corrections
    measured = measured_of(survey)
    bare = recomputed(survey.with_cleaning(corrections=replace(corrections, delay=0.0)), measured).soundings
    delay = estimate_delay(bare.take(sound)) if bare.time is not None else None
    if delay and not delay.margin <= VAGUEST_DELAY:
        delay = None
    offsets: dict[str, dict[str, Estimate | None]] = {"day": {}, "file": {}}
    if any(len(offset_groups(survey, by)[1]) > 1 for by in offsets):
        timely = replace(corrections, delay=delay.value if delay else corrections.delay, offsets=())
        soundings = recomputed(survey.with_cleaning(corrections=timely), measured).soundings
        differences, crossed = crossings_of(soundings, sound, progress.part(0.6, 1))
        offsets = {by: _offsets(survey, by, differences, crossed) for by in offsets}
    return Proposals(find_passes(bare) is not None, delay, offsets)


def delay_text(proposals: Proposals) -> str:
    """Return a sentence that gives the proposed delay, or says why there is none."""
    if not proposals.timed:
        return tr("The soundings have no times of day, so a delay cannot be found.")
    if proposals.delay is None:
        return tr("The lines cannot tell the delay. That needs close lines in opposite directions over a slope.")
    value = number(proposals.delay.value, 2)
    margin = number(proposals.delay.margin, 2)
    return tr("Lines in opposite directions suggest a delay of {delay} ± {margin} s.", delay=value, margin=margin)


def offset_table(proposals: Proposals, by: str) -> Table:
    """Return the proposed offsets by "day" or by "file". A group that crosses no other has blanks."""
    estimates = [each or Estimate(np.nan, np.nan) for each in proposals.offsets[by].values()]
    columns = [
        Column(tr("Day") if by == "day" else tr("File"), list(proposals.offsets[by])),
        Column(tr("Proposed offset (m)"), np.array([each.value for each in estimates]), 2),
        Column("± (m)", np.array([each.margin for each in estimates]), 2),
    ]
    return Table(tr("Level offsets"), columns)
