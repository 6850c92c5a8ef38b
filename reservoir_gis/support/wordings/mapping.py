"""What is found in making a map, and in taking its volume."""

from reservoir_gis.support.declaring import OVERRIDING, WHOLE, Remedy, Topic, declared

NOTES = {
    "chosen-untested": "Chose {choice}; there are too few lines to test that.",
    "tested-on-blocks": declared(
        "A test on {count} blocks chose {choice}. Its RMS error was {error}; single errors can be far larger.",
        topic=Topic.CHOICE_OF_METHOD,
    ),
    "tested-on-lines": declared(
        "A test on {count} lines chose {choice}. Its RMS error was {error}; single errors can be far larger.",
        topic=Topic.CHOICE_OF_METHOD,
    ),
    "tested-alone": declared(
        "With each part of the survey held out in turn, the RMS error was {error}; single errors can be far larger.",
        topic=Topic.CHOICE_OF_METHOD,
    ),
    "deep-at-shore": "Where soundings show deep water at the shoreline, the bed does not rise to it.",
    "constant-values": "The values do not vary, so the estimate is their mean and its error is zero.",
    "gaussian-nugget": ("A Gaussian model with no nugget is unstable, so a millionth of the sill was added as one."),
    "repeats-averaged": "{count} soundings repeat a position; each such position has their mean.",
    "too-many-points": "So many points at once would not fit in memory; each estimate uses {search}.",
    "drift-left-out": (
        "Where the reference points lie on one line, the drift across it cannot be known, and was left out."
    ),
    "outside-boundary": "{count} soundings lie outside the boundary.",
    "variogram": "{model}: nugget {nugget}, partial sill {sill}, range {range} m.",
    "settings-reused": (
        "Only a few soundings changed, so what was learnt for the last map was kept. Make the map once more to learn "
        "it afresh."
    ),
    "guide-helped": (
        "The earlier bed cut the error on held-out lines by {gain}%. Its relief counts {weight}%, and its offset of "
        "{offset} m was removed."
    ),
    "unsounded-parts": "{count} parts of the boundary hold no sounding, so their bed is a guess.",
    "older-map-remade": (
        "This map replaces one by an earlier version. Its figures differ a little, because the correction for "
        "smoothing is now in its cells, and its intervals allow for water that was not sounded."
    ),
    "spikes-unchecked": "The version that made this map did not look for spikes in it.",
}

ASSUMPTIONS = {
    "variogram-sampled": "The variogram uses a seeded sample of {count} points.",
    "test-sampled": "Q1 and Q2 use a seeded sample of {count} points.",
    "older-map": declared(
        "This map keeps the figures of the earlier version that made it. Its cells may not add up to them, and its "
        "intervals leave out water that was not sounded. Making it again mends both, and so changes the figures.",
        Remedy.REMAKE_MAP,
    ),
    "guide-useless": declared(
        "The earlier bed did not help to predict held-out lines, so it was not used.", Remedy.REMOVE_EARLIER_BED
    ),
    "guide-elsewhere": declared(
        "The earlier bed covers too few of the soundings, so it was not used.", Remedy.REMOVE_EARLIER_BED
    ),
    "no-shore-level": declared(
        "There is no shore level, so the boundary guides the bed but does not pin it.", Remedy.SET_SHORE_LEVEL
    ),
    "no-boundary": declared(
        "There is no boundary, so the map's outline follows the soundings.",
        Remedy.LOAD_BOUNDARY,
        Remedy.OUTLINE_SOUNDINGS,
    ),
    "boundary-from-soundings": "The boundary follows the soundings, not the shore, so area and volume are approximate.",
    "level-from-soundings": declared(
        "No water level was given (--water-level), so the highest sounding stands for it.",
        Remedy.SET_WATER_LEVEL,
        topic=Topic.DEFAULT_LEVEL,
    ),
    "level-not-stated": declared(
        "No water level was given (--water-level), so levels are heights above the water of the survey, which is "
        "taken as 0 m.",
        Remedy.SET_WATER_LEVEL,
    ),
}

DOUBTS = {
    "map-cut": (
        "At this scale the sheet shows only part of the map. Choose a smaller scale, or several sheets (--split)."
    ),
    "poor-prediction": declared(
        "The soundings predict each other poorly, so do not rely on this map. Check their datum and units, and "
        "look for spikes in the quality check.",
        Remedy.REVIEW_QUALITY,
        topic=Topic.FALSE_SOUNDINGS,
        stake=WHOLE,
    ),
    "level-far-above": declared(
        "{name} {level} m is {height} m above the highest sounding. Check it.", Remedy.CORRECT_LEVEL, stake=WHOLE
    ),
    "level-below-soundings": declared(
        "{name} {level} m is below nearly all soundings. Check it.", Remedy.CORRECT_LEVEL, stake=WHOLE
    ),
    "beyond-radius": declared(
        "{share}% of the area is beyond the search radius, and adds nothing to the volume.", Remedy.SET_RADIUS
    ),
    "unsurveyed": "{share}% of the area is far from any sounding, and is hatched as unsurveyed.",
    "unsounded-water": declared(
        "{share}% of the area is far from any sounding, and is hatched as unsurveyed. The rest holds {sounded}; "
        "from {least} to {most} more may lie there.",
        Remedy.PLAN_THE_GAP,
    ),
    "one-track": declared(
        "The soundings follow one track along the water, and measure no cross-section. The interval is wide for that.",
        Remedy.PLAN_THE_GAP,
        topic=Topic.COMPARABILITY,
        stake=WHOLE / 2,
    ),
    "one-lap": declared(
        "The soundings follow the shore, and measure no cross-section. The interval is wide for that.",
        Remedy.PLAN_THE_GAP,
        topic=Topic.COMPARABILITY,
        stake=WHOLE / 2,
    ),
    "water-runs-on": declared(
        "The water is still deep where the soundings end, so it runs on unsurveyed. The interval allows for {most} "
        "there. A boundary would show where it ends (--boundary).",
        Remedy.LOAD_BOUNDARY,
        topic=Topic.COMPARABILITY,
    ),
    "too-few-lines": declared(
        "The lines are too few for a bed this uneven, so do not rely on this map. Its volume may be off by {share}%.",
        Remedy.PLAN_THE_GAP,
    ),
    "beyond-shore": declared(
        "{count} soundings lie too far beyond the shore to be used. The survey may need a waterline of its own.",
        Remedy.LOAD_WATERLINE,
        Remedy.SET_SHORE_LEVEL,
        topic=Topic.FALSE_SOUNDINGS,
    ),
    "off-the-waterline": declared(
        "The soundings are shifted {length} ± {margin} m {bearing} of the waterline. Removing the shift would change "
        "the volume by about {effect} (--move).",
        Remedy.MOVE_WATERLINE,
        Remedy.MOVE_SOUNDINGS,
        topic=Topic.FALSE_SOUNDINGS,
    ),
    "groups-disagree": declared(
        "Where the lines cross, some files or days are offset from the rest: {offsets}. Removing the offsets would "
        "change the volume by about {effect} (--level-offsets).",
        Remedy.LEVEL_THE_GROUPS,
        topic=Topic.FALSE_SOUNDINGS,
    ),
    "beyond-reach": "{count} points have no sounding within reach; their z is blank.",
    "spikes": declared(
        "{count} soundings look like spikes or stray fixes, and are in the map. Check them, and exclude those that"
        " are false (--exclude spikes,strays).",
        Remedy.EXCLUDE_SPIKES,
        topic=Topic.FALSE_SOUNDINGS,
    ),
    "vertical-walls": declared(
        "Above the shore level of {shore} m the banks are taken as vertical walls, so the area and the volume at "
        "{level} m are too small.",
        Remedy.LOAD_TERRAIN,
        Remedy.MEET_THE_SHORE,
        topic=Topic.VERTICAL_BANKS,
    ),
    "grid-edge-as-wall": "The level is above all of the bed, so the edge of the grid was taken as a wall.",
    "rough-map": declared(
        "This is only a rough first look at the bed. Its figures are not final until the map is made.",
        Remedy.REMAKE_MAP,
        stake=OVERRIDING,
    ),
    "stale-map": declared(
        "The map is out of date: its soundings, boundary or settings have changed.",
        Remedy.REMAKE_MAP,
        topic=Topic.OUT_OF_DATE,
        stake=OVERRIDING,
    ),
}

PHRASES = {
    "automatic": "Automatic: {method}",
    "with-earlier-bed": "{method}, with an earlier bed",
    "first-look": "First look",
    "blended": "{method}, blended",
    "spline": "Spline, tension {tension}",
    "tin": "TIN, linear on triangles",
    "idw": "IDW, {search}, power {power}",
    "nearest-points": "{count} reference points",
    "quadrant-points": "{count} reference points by quadrant",
    "octant-points": "{count} reference points by octant",
    "all-points": "all points",
    "shore-guided": "Shore-guided",
    "ordinary-kriging": "Ordinary kriging, {search}",
    "universal-kriging": "Universal kriging, {search}",
    "share": "{method} ({share}%)",
    "plus": "{first} + {rest}",
    "metres": "{length} m",
    "water-level": "Water level",
    "shore-level": "Shore level",
    "north": "north",
    "north-east": "north-east",
    "east": "east",
    "south-east": "south-east",
    "south": "south",
    "south-west": "south-west",
    "west": "west",
    "north-west": "north-west",
    "spherical": "Spherical",
    "pentaspherical": "Pentaspherical",
    "exponential": "Exponential",
    "gaussian": "Gaussian",
}
