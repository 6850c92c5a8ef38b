"""Soundings that do not fit: spikes, a survey that lies off its waterline, and files or days that disagree."""

import numpy as np
import scipy

from reservoir_gis.compute.alignment.waterline import shift_from_waterline
from reservoir_gis.compute.geometry.outline import outside
from reservoir_gis.compute.lines.offsets import estimate_offsets
from reservoir_gis.model.alignment import CLEAR, LEAST_OFFSET, Shift
from reservoir_gis.model.arrays import NO_IDS
from reservoir_gis.model.corrections import LevelOffset
from reservoir_gis.model.inputs import Inputs
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import Amount, Finding, Message, finding, phrase
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.workflows.core.corrected import offset_groups
from reservoir_gis.workflows.core.quality import false_soundings, quality_of
from reservoir_gis.workflows.mapping.interpolators import shoreline_of

# Spikes are a doubt if they move the volume by the first share, or if one stands out by the second share of the relief.
SPIKES_MATTER = 0.005, 0.3
GROUPS_MATTER = 0.005  # of the volume
MOST_SOUNDINGS = 100_000
BEARINGS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def spikes_in_use(reservoir: Reservoir, survey: Survey, progress: Progress) -> np.ndarray:
    """Return the numbers of the soundings that are flagged as false, and are in the map all the same."""
    if not survey.is_bed:  # a cloudburst is no spike
        return NO_IDS
    left_out = np.r_[survey.cleaning.excluded, survey.checks.set_aside]
    return np.setdiff1d(false_soundings(reservoir, survey, progress), left_out)


def _mean_depth(survey: Survey, z: np.ndarray) -> float:
    top = survey.shore_level if survey.shore_level is not None else survey.water_level
    return max(float((np.percentile(z, 99) if top is None else top) - z.mean()), float(z.std()), 0.01)


def spike_findings(reservoir: Reservoir, survey: Survey, progress: Progress) -> list[Finding]:
    """Return a finding if soundings that look false are in use. It is a doubt if they could change a figure."""
    spikes = spikes_in_use(reservoir, survey, progress)
    if not len(spikes):
        return []
    soundings = survey.soundings
    found = finding("spikes", count=len(spikes)).at(soundings.xy[spikes])
    sound = np.delete(np.arange(len(soundings)), false_soundings(reservoir, survey, progress))
    strays = np.intersect1d(spikes, quality_of(reservoir, survey, progress).flags["strays"])
    if len(sound) < 4 or (len(strays) and reservoir.shape_of(survey) is None):  # a stray then stretches the outline
        return [found]

    sound = sound[subsample(len(sound), MOST_SOUNDINGS)]
    z = soundings.z[sound]
    near = scipy.spatial.cKDTree(soundings.xy[sound]).query(soundings.xy[spikes], 4)[1]
    heights = np.abs(soundings.z[spikes] - np.median(z[near], axis=1))
    stake = heights.sum() / len(soundings) / _mean_depth(survey, z)
    stands_out = heights.max() > SPIKES_MATTER[1] * np.ptp(np.percentile(z, [1, 99]))
    return [found.weighed(stake, stake > SPIKES_MATTER[0] or stands_out)]


def shift_words(shift: Shift) -> dict[str, Amount | Message]:
    """Return the values by which a finding tells a shift: its length, its margin and its bearing."""
    bearing = BEARINGS[round(np.degrees(np.arctan2(shift.east, shift.north)) / 45) % len(BEARINGS)]
    return {"length": Amount(shift.length, 1), "margin": Amount(shift.margin, 1), "bearing": phrase(bearing)}


@remember(4)
def waterline_shift(inputs: Inputs) -> Shift | None:
    """Return how far a survey's soundings lie from its waterline; None if they fit it, or it has none."""
    if inputs.boundary is None or inputs.shore_level is None:
        return None
    soundings = inputs.soundings
    return shift_from_waterline(inputs.boundary, inputs.walls, soundings.xy, inputs.shore_level - soundings.z)


def _sketched_depth(inputs: Inputs, shift: Shift) -> float:
    """Return the mean depth of a rough map, with the soundings moved back by a shift."""
    from reservoir_gis.compute.interpolation.sketch import mean_depth_of_sketch

    return mean_depth_of_sketch(
        shoreline_of(inputs), inputs.soundings.xy - np.array([shift.east, shift.north]), inputs.soundings.z
    )


def waterline_findings(inputs: Inputs) -> list[Finding]:
    """Return a doubt if a survey lies off its waterline, with what removing that would do to the volume."""
    shift = waterline_shift(inputs)
    if shift is None or inputs.boundary is None:
        return []
    before = _sketched_depth(inputs, Shift())
    gain = _sketched_depth(inputs, shift) - before
    effect = Amount(gain * inputs.boundary.area, "signed-volume")
    found = finding("off-the-waterline", effect=effect, **shift_words(shift))
    ashore = inputs.soundings.xy[outside(inputs.boundary, inputs.soundings.xy)]
    misplaced = shift.length * inputs.boundary.length / np.pi / inputs.boundary.area  # of the water
    return [found.at(ashore).weighed(max(abs(gain) / (before or 1), misplaced), True)]


def disagreeing_groups(
    reservoir: Reservoir, survey: Survey, progress: Progress = SILENT
) -> tuple[str, tuple[LevelOffset, ...]] | None:
    """Return "file" or "day", and what to add to each that clearly disagrees where it crosses the others; or None."""
    for by in ("file", "day"):
        group, names = offset_groups(survey, by)
        if len(names) < 2:
            continue
        quality = quality_of(reservoir, survey, progress)
        pairs = group[quality.crossed]
        counted = (pairs >= 0).all(axis=1) & ~np.isin(quality.crossed, survey.cleaning.excluded).any(axis=1)
        estimates = estimate_offsets(pairs[counted], quality.crossings[counted, 2], len(names))
        offsets = tuple(
            LevelOffset(name, each.value)
            for name, each in zip(names, estimates)
            if each and abs(each.value) > max(CLEAR * each.margin, LEAST_OFFSET)
        )
        if offsets:
            return by, offsets
    return None


def group_findings(reservoir: Reservoir, survey: Survey, area: float, progress: Progress) -> list[Finding]:
    """Return a finding if files or days disagree, with what levelling them would do to the volume of an area."""
    found = disagreeing_groups(reservoir, survey, progress) if survey.is_bed else None
    if found is None:
        return []
    by, offsets = found
    group, names = offset_groups(survey, by)
    rises = np.array([each.metres * np.mean(group == names.index(each.group)) for each in offsets])
    stake = np.abs(rises).sum() / _mean_depth(survey, survey.used.z)
    words = [phrase("offset-of", group=each.group, metres=Amount(-each.metres, 2)) for each in offsets]
    effect = Amount(-float(rises.sum()) * area, "signed-volume")
    return [finding("groups-disagree", offsets=words, effect=effect).weighed(stake, stake > GROUPS_MATTER)]
