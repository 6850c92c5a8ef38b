"""What was changed in a survey after it was read."""

from reservoir_gis.support.declaring import SLIGHT, WHOLE, declared

NOTES = {
    "edits": (
        "Soundings corrected by hand: {edited}; shifted: {shifted}; excluded: {excluded}. The measured values are kept."
    ),
    "draft-corrected": "The draft was set to {draft} m after the import, in place of any earlier one.",
    "sound-speed": "Depths were corrected to a speed of sound of {speed} m/s, from the sounder's {setting} m/s.",
    "delay-corrected": "Positions were corrected for a delay of {delay} s.",
    "level-offsets": "These offsets were added to the bed levels: {offsets}.",
    "survey-moved": "The whole survey was moved {east} m east, {north} m north and {up} m up.",
    "waterline-moved": "The waterline was moved {east} m east and {north} m north, to meet the soundings.",
    "rtk-positions": "{count} soundings take their positions from the track {file}, whose clock is {hours} h ahead.",
    "rtk-heights": "Depths hang from the heights of the track {file}, with the antenna {antenna} m above the water.",
    "rtk-heights-unused": "The track's heights are not used, since the antenna's height was not given.",
}

DOUBTS = {
    "rtk-gaps": (
        declared(
            "The track has no fix at the time of {count} soundings. They keep their own positions; any heights there "
            "come from the nearest fixes.",
            stake=SLIGHT,
        )
    ),
    "rtk-far": "The track lies about {distance} from the soundings' own positions. Check its clock and its system.",
    "rtk-other-level": (
        declared(
            "The track puts the water at {found} m, but the water level is {level} m. Check the antenna's height, and "
            "that the track's heights are on the reservoir's datum and not above the ellipsoid.",
            stake=WHOLE,
        )
    ),
    "delay-untimed": declared(
        "{count} soundings have no usable time, so the delay was not applied to them.", stake=SLIGHT
    ),
    "sound-speed-unused": "The speed of sound is not applied, since there is no water level (--water-level).",
}

PHRASES = {"offset-of": "{group} {metres} m"}
