"""What a survey's corrections have done, and what is doubtful about them."""

import numpy as np

from reservoir_gis.compute.lines.timing import find_passes, on_track
from reservoir_gis.model.corrections import Cleaning, Corrections, Measurements, RtkTrack
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import Amount, Finding, finding, phrase
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.core.corrected import antenna_levels, measured_of, track_times
from reservoir_gis.workflows.correcting.setting import hours_ahead

FAR_FROM_TRACK = 15.0  # metres; a plain receiver is seldom farther out
OTHER_LEVEL = 0.5  # metres


def _track_findings(survey: Survey, track: RtkTrack) -> list[Finding]:
    corrections = survey.cleaning.corrections
    fixes, covered = on_track(track, track_times(survey))
    findings = list(track.findings)
    findings.append(finding("rtk-positions", count=covered.sum(), file=track.source, hours=hours_ahead(corrections)))
    if not covered.all():
        findings.append(finding("rtk-gaps", count=(~covered).sum()).at(survey.soundings.xy[~covered]))
    if covered.any():
        apart = np.median(np.hypot(*(fixes - measured_of(survey).xy)[covered].T))
        if apart > FAR_FROM_TRACK:
            findings.append(finding("rtk-far", distance=Amount(float(f"{apart:.2g}"), "length")))
    if corrections.antenna is None:
        if np.isfinite(track.z).any():
            findings.append(finding("rtk-heights-unused"))
        return findings
    surface = float(np.median(antenna_levels(survey))) - corrections.antenna
    level = survey.soundings.highest if survey.water_level is None else survey.water_level
    if abs(surface - level) > OTHER_LEVEL:
        findings.append(finding("rtk-other-level", found=Amount(surface, 2), level=Amount(level, 2)))
    findings.append(finding("rtk-heights", file=track.source, antenna=corrections.antenna))
    return findings


@remember(4)
def _findings(
    soundings: Soundings, measured: Measurements, corrections: Corrections, track: RtkTrack | None, level: float | None
) -> list[Finding]:
    findings = []
    if corrections.draft is not None:
        findings.append(finding("draft-corrected", draft=corrections.draft))
    if corrections.sound_speed is not None and level is None:
        findings.append(finding("sound-speed-unused"))
    elif corrections.sound_speed is not None:
        findings.append(finding("sound-speed", speed=corrections.sound_speed, setting=corrections.sounder_speed))
    if corrections.delay:
        findings.append(finding("delay-corrected", delay=corrections.delay))
        passes = find_passes(soundings)
        timed = len(passes.ids) if passes else 0
        if timed < len(soundings):
            findings.append(finding("delay-untimed", count=len(soundings) - timed))
    offsets = [phrase("offset-of", group=o.group, metres=Amount(o.metres, 2)) for o in corrections.offsets if o.metres]
    if offsets:
        findings.append(finding("level-offsets", offsets=offsets))
    if corrections.is_moved:
        moves = {"east": Amount(corrections.east, 1), "north": Amount(corrections.north, 1)}
        findings.append(finding("survey-moved", up=Amount(corrections.up, 2), **moves))
    if track:
        survey = Survey(soundings=soundings, water_level=level, cleaning=Cleaning(measured, corrections, track))
        findings += _track_findings(survey, track)
    return findings


def correction_findings(survey: Survey) -> list[Finding]:
    """Return a finding for each correction that a survey has, and any doubts about its RTK track."""
    cleaning = survey.cleaning
    if cleaning.measured is None:
        return []
    return _findings(survey.soundings, cleaning.measured, cleaning.corrections, cleaning.rtk, survey.water_level)
