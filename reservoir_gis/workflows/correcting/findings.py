"""What a survey's corrections have done, and what is doubtful about them."""

import numpy as np

from reservoir_gis.compute.lines.timing import find_passes, on_track
from reservoir_gis.model.corrections import Corrections, Measurements, RtkTrack
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import Amount, Finding, finding, phrase
from reservoir_gis.support.memo import remember
from reservoir_gis.workflows.correcting.applying import antenna_levels, measured_of, track_times
from reservoir_gis.workflows.correcting.setting import hours_ahead

FAR_FROM_TRACK = 15.0  # metres; a plain receiver is seldom farther out
OTHER_LEVEL = 0.5  # metres


def _track_findings(survey: Survey, track: RtkTrack) -> list[Finding]:
    given, own = survey.corrections, measured_of(survey).xy
    fixes, covered = on_track(track, track_times(survey))
    found = [
        *track.findings,
        finding("rtk-positions", count=covered.sum(), file=track.source, hours=hours_ahead(given)),
    ]
    if not covered.all():
        found.append(finding("rtk-gaps", count=(~covered).sum()).at(survey.soundings.xy[~covered]))
    if covered.any() and (apart := np.median(np.hypot(*(fixes - own)[covered].T))) > FAR_FROM_TRACK:
        found.append(finding("rtk-far", distance=Amount(float(f"{apart:.2g}"), "length")))
    if given.antenna is None:
        return [*found, finding("rtk-heights-unused")] if np.isfinite(track.z).any() else found
    surface = float(np.median(antenna_levels(survey))) - given.antenna
    if abs(surface - survey.level) > OTHER_LEVEL:
        found.append(finding("rtk-other-level", found=Amount(surface, 2), level=Amount(survey.level, 2)))
    return [*found, finding("rtk-heights", file=track.source, antenna=given.antenna)]


@remember(4)
def _findings(
    soundings: Soundings, measured: Measurements, given: Corrections, track: RtkTrack | None, level: float | None
) -> list[Finding]:
    found = [] if given.draft is None else [finding("draft-corrected", draft=given.draft)]
    if given.sound_speed is not None and level is None:
        found.append(finding("sound-speed-unused"))
    elif given.sound_speed is not None:
        found.append(finding("sound-speed", speed=given.sound_speed, setting=given.sounder_speed))
    if given.delay:
        found.append(finding("delay-corrected", delay=given.delay))
        passes = find_passes(soundings)
        if untimed := len(soundings) - (len(passes.ids) if passes else 0):
            found.append(finding("delay-untimed", count=untimed))
    if offsets := [phrase("offset-of", group=o.group, metres=Amount(o.metres, 2)) for o in given.offsets if o.metres]:
        found.append(finding("level-offsets", offsets=offsets))
    survey = Survey(soundings=soundings, measured=measured, corrections=given, rtk=track, water_level=level)
    return found + (_track_findings(survey, track) if track else [])


def correction_findings(survey: Survey) -> list[Finding]:
    if survey.measured is None:
        return []
    return _findings(survey.soundings, survey.measured, survey.corrections, survey.rtk, survey.water_level)
