"""What is found in comparing surveys."""

from reservoir_gis.support.declaring import OVERRIDING, Remedy, Topic, declared

NOTES = {
    "bed-of-a-series": (
        "This bed was found together with the other surveys ({surveys}), so that the capacities differ by the "
        "measured sediment."
    ),
    "waterline-from-terrain": "The waterline at {level} m was taken from the terrain.",
    "banks-from-terrain": declared(
        "One survey was made with the water at {low} m. From there up to {high} m, its bed is the terrain.",
        topic=Topic.COMPARABILITY,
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
    "one-shore-level": declared(
        "The surveys give the boundary different shore levels, and {level} m was used for all. A survey at another "
        "pool level needs a waterline of its own (--later-boundary).",
        Remedy.SET_SHORE_LEVEL,
        Remedy.LOAD_WATERLINE,
    ),
    "own-waterline": "{file} is the waterline of this survey alone. The other surveys keep the boundary that they had.",
    "dry-in-one": declared(
        "The waterlines have the same level, but one leaves out {share}% of the water. That was taken to be dry land "
        "then, and so it counts as deposit or scour.",
        Remedy.SET_SHORE_LEVEL,
        Remedy.LOAD_WATERLINE,
    ),
    "banks-unmeasured": declared(
        "One survey was made with the water at {low} m, so the ground from there up to {high} m counts as unsurveyed "
        "(--terrain).",
        Remedy.LOAD_TERRAIN,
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
    "unsounded-sediment": declared(
        "There is a gap in the coverage. The net deposit is {sounded} where both surveys sounded; up to {most} more "
        "may lie in the {share}% that is hatched as unsurveyed.",
        Remedy.PLAN_THE_GAP,
        topic=Topic.COMPARABILITY,
    ),
    "datum-higher": declared(
        "The later survey stands {offset} ± {margin} m higher even on the shallow banks, which suggests an offset of "
        "the datum. Without it, the net deposit would be about {net} (--align).",
        Remedy.REMOVE_DATUM_OFFSET,
        topic=Topic.COMPARABILITY,
    ),
    "datum-lower": declared(
        "The later survey lies {offset} ± {margin} m lower even on the shallow banks, which suggests an offset of the "
        "datum. Without it, the net deposit would be about {net} (--align).",
        Remedy.REMOVE_DATUM_OFFSET,
        topic=Topic.COMPARABILITY,
    ),
    "surveys-shifted": declared(
        "The later survey is shifted {length} ± {margin} m {bearing} of the earlier, so slopes show as deposit and "
        "scour. Without the shift, the net deposit would be about {net} (--align).",
        Remedy.REMOVE_SHIFT,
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
        stake=OVERRIDING,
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
