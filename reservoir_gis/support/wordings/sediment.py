"""What is found in comparing surveys."""

from reservoir_gis.support.declaring import Remedy, Topic, declared

NOTES = {
    "bed-of-a-series": (
        "This bed was found together with the other surveys ({surveys}), so that the capacities differ by the "
        "measured sediment."
    ),
}

ASSUMPTIONS = {
    "earlier-bed-unused": declared(
        "This survey's earlier bed was not used, because its map is made from that of {survey}.",
        Remedy.REMOVE_EARLIER_BED,
    ),
    "same-water-level": declared(
        "A survey has depths but no water level; the water was taken to stand equally high both times.",
        Remedy.SET_MISSING_WATER_LEVEL,
    ),
    "shore-levels-differ": declared(
        "The surveys give the boundary different shore levels. The later one's was used for both.",
        Remedy.SET_SHORE_LEVEL,
    ),
    "compared-without-boundary": declared(
        "There is no boundary, so only the area that both surveys cover was compared.",
        Remedy.LOAD_BOUNDARY,
        Remedy.OUTLINE_SOUNDINGS,
    ),
    "no-high-water": declared(
        "No high water level was given (--high-water), so all change counts as sediment, up to the highest sounding.",
        Remedy.SET_HIGH_WATER,
    ),
}

DOUBTS = {
    "lines-too-far-apart": declared(
        "The lines of the two surveys lie too far apart to tell sediment from relief: only {share}% of the soundings "
        "can be set against the other survey. Sound the old lines again for a figure that can be relied on.",
        topic=Topic.COMPARABILITY,
    ),
    "datum-shift": declared(
        "The whole bed has moved by about {shift} m. Check that both surveys use the same datum.",
        Remedy.SET_WATER_LEVEL,
        topic=Topic.COMPARABILITY,
    ),
    "coverage-differs": declared(
        "The surveys differ in coverage: {share}% of the area was sounded in only one.",
        Remedy.REVIEW_SEDIMENT,
        topic=Topic.COMPARABILITY,
    ),
    "stale-comparison": declared(
        "The comparison is out of date: its surveys or settings have changed.",
        Remedy.COMPARE_AGAIN,
        topic=Topic.OUT_OF_DATE,
    ),
    "two-capacities": declared(
        "A survey's own map gives another capacity than the comparison does. Compare again to make them agree.",
        Remedy.COMPARE_AGAIN,
    ),
    "older-comparison": declared(
        "An earlier version made this comparison by subtracting two maps, which can turn their errors into sediment. "
        "Compare again.",
        Remedy.COMPARE_AGAIN,
    ),
}

PHRASES = {
    "change-interpolated": "The change measured along the lines was interpolated.",
    "read-along-lines": "One bed was read along the lines of the other, and that change was interpolated.",
    "beds-subtracted": "Two beds were subtracted ({method}).",
}
