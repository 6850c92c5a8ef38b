"""What the readers of instruments' logs find, and what is assumed about clocks."""

from reservoir_gis.support.declaring import SLIGHT, declared

NOTES = {
    "log-draft-added": "The log gives a draft of {draft} m, which was added. A draft that you give takes its place.",
    "dates-day-first": "The dates were read with the day first. If the month comes first, say so (--dates mdy).",
    "dates-month-first": "The dates were read with the month first. If the day comes first, say so (--dates dmy).",
    "times-from-numbers": "The times were read from the numbers in {names}. The first is {time}.",
    "attributes-left-out": "To save memory, these columns were not kept with the soundings: {names}.",
    "clocks-matched": "The soundings' times are in {soundings}, and the gauge's in {gauge}.",
}

ASSUMPTIONS = {
    "below-keel": "The depths are below the keel, so they are too small. Give the keel's depth as the draft (--draft).",
    "two-frequencies": "The log has two frequencies, and the shallower was read. The other may be the hard bottom.",
    "tide-as-level": (
        "The log's tide corrections were read as a water level of about {level} m. "
        "If that is wrong, give the water level (--water-level)."
    ),
    "log-projection-unknown": "The log's projection was not recognised. Choose its coordinate system (--crs).",
    "transducer-offset": "The transducer is {distance} m from the boat's origin. The positions were not moved.",
    "model-unit-unknown": (
        "The geometry names no unit, so metres were assumed. For feet, keep the model's project file beside it, "
        "or give the unit and the coordinate system (--z-unit, --crs)."
    ),
    "zone-from-position": (
        "The times in {file} name no zone, and were taken as {zone}, from the position. "
        "If that is wrong, give the time zone (--time-zone)."
    ),
    "same-clock": (
        "The log and the gauge were taken to keep the same clock. If they do not, write the gauge's zone in its "
        "heading, and give the log's time zone (--time-zone)."
    ),
    "zone-unknown": "The times in {file} name no zone, and were taken as UTC. Give the time zone (--time-zone).",
    "zone-unused": "The time zone was not used. It serves where only the soundings or only the gauge name theirs.",
    "day-from-gauge": "The soundings have no date, and were taken to be from the day of the gauge's readings.",
}

DOUBTS = {
    "draft-twice": "The log's depths are below the surface already, so the draft may be counted twice.",
    "log-damaged": declared(
        "The log is damaged or cut short: {bytes} bytes could not be read. Every whole ping was used.", stake=SLIGHT
    ),
    "sections-stretched": declared(
        "These sections are not as long as their cut lines, and were stretched to fit: {names}.", stake=SLIGHT
    ),
}

PHRASES = {
    "damaged-sentence": "a damaged or cut sentence",
    "unmeasured-fix": "no fix: the position was estimated, typed in or simulated",
    "gps-outage": "no position: the GPS was silent",
    "no-bottom": "the sounder found no bottom",
    "interpolated-section": "a section that the model interpolated",
    "no-cut-line": "no position: the section has no cut line",
}
