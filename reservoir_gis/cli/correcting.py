"""The options that correct a survey's soundings."""

from dataclasses import replace
from typing import Any

from reservoir_gis.cli.options import Correcting, Reading, numbers
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.correcting.proposing import delay_text, propose
from reservoir_gis.workflows.correcting.setting import (
    load_track,
    matched_clock,
    speed_at,
    speed_from_bar,
    with_corrections,
)
from reservoir_gis.workflows.mapping.mending import with_soundings_on_waterline


def _speed(options: Correcting, setting: float) -> float | None:
    if sum(each is not None for each in (options.sound_speed, options.temperature, options.bar_check)) > 1:
        raise ReservoirError(tr("Give only one of --sound-speed, --temperature and --bar-check."))
    if options.bar_check is not None:
        true, read = numbers(options.bar_check, 2, "--bar-check")
        return speed_from_bar(true, read, setting)
    return options.sound_speed if options.temperature is None else speed_at(options.temperature)


def _with_proposed(scope: Scope, options: Correcting, progress: Progress) -> Scope:
    proposal = propose(scope.reservoir, scope.survey, progress)
    corrections = scope.survey.cleaning.corrections
    if options.delay == "auto":
        if proposal.delay is None:
            raise ReservoirError(delay_text(proposal))
        corrections = replace(corrections, delay=proposal.delay.value)
    if by := options.level_offsets:
        if not proposal.level_offsets(by):
            raise ReservoirError(tr("No offsets can be found, since no lines of different days or files cross."))
        corrections = replace(corrections, offsets_by=by, offsets=proposal.level_offsets(by))
    return with_corrections(scope, corrections, scope.survey.cleaning.rtk)


def with_correcting(scope: Scope, options: Correcting, reading: Reading, progress: Progress) -> Scope:
    """Return the scope with the options' corrections. Those that it has stay, unless an option replaces them."""
    if options == Correcting():
        return scope
    survey = scope.survey
    track = scope.survey.cleaning.rtk
    if not len(survey.soundings):
        raise ReservoirError(tr("Load soundings first."))
    setting = survey.cleaning.corrections.sounder_speed if options.sounder_speed is None else options.sounder_speed
    changes: dict[str, Any] = {
        "sound_speed": _speed(options, setting),
        "sounder_speed": setting,
        "antenna": options.antenna_height,
    }
    if (
        options.sounder_speed is not None
        and (changes["sound_speed"] or survey.cleaning.corrections.sound_speed) is None
    ):
        raise ReservoirError(tr("--sounder-speed needs --sound-speed, --temperature or --bar-check."))
    if options.delay not in (None, "auto"):
        changes["delay"] = numbers(options.delay or "", 1, "--delay")[0]
    if options.move not in (None, "auto"):
        changes |= zip(("east", "north", "up"), numbers(options.move or "", 3, "--move"))
    if options.rtk_track:
        track = load_track(
            scope.reservoir, options.rtk_track, ImportOptions(dates=reading.dates), progress.part(0, 0.3)
        )
    if track is None and (options.antenna_height, options.track_clock) != (None, None):
        raise ReservoirError(tr("--antenna-height and --track-clock need --rtk-track."))
    if track and (options.rtk_track or options.track_clock is not None):
        changes["track_ahead"] = matched_clock(survey, track, options.track_clock)
    corrections = replace(
        survey.cleaning.corrections, **{name: value for name, value in changes.items() if value is not None}
    )
    scope = with_corrections(scope, corrections, track)
    if options.delay == "auto" or options.level_offsets:
        scope = _with_proposed(scope, options, progress.part(0.3, 1))
    return with_soundings_on_waterline(scope) if options.move == "auto" else scope
