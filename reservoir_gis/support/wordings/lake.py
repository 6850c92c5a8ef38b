"""What is found in checking that soundings could be a lake, and in making a shoreline."""

from reservoir_gis.support.declaring import WHOLE, Remedy, declared

NOTES = {
    "rows-of-year": "The {count} rows of {year} were taken.",
    "hatches-left-out": "{count} hatches were left out.",
    "drawing-unit-ignored": "The drawing names {unit} as its unit, which does not suit its size and was ignored.",
    "drawing-heights-in": "The drawing's heights are in {unit}.",
    "bands-joined": "The polygons are bands between contours, and were joined into one boundary.",
}

ASSUMPTIONS = {
    "far-groups-excluded": declared(
        "{count} soundings lie about {distance} away, far from the rest, and were excluded as strays. Look for a "
        "lost digit or another coordinate system.",
        Remedy.REVIEW_QUALITY,
    ),
    "shore-from-zeros": (
        "{count} points of zero depth go round the soundings, and were taken as the shoreline (--boundary)."
    ),
    "shore-put-in-order": "The points were not in order along the shore, and were joined to their neighbours.",
    "drawing-converted": "The drawing says that it is in {unit}, and was converted to metres.",
    "drawing-needs-crs": (
        "The drawing says that it is in feet. Its positions are right only with its coordinate system (--crs)."
    ),
}

DOUBTS = {
    "too-deep-for-its-size": (
        declared(
            "The bed goes down {relief} m in an area only {extent} across. Check the unit of the values (--z-unit).",
            stake=WHOLE,
        )
    ),
    "bed-upside-down": (
        declared(
            "The bed is highest in the middle, so it may be upside down. Check whether the values are depths or "
            "elevations (--z).",
            stake=WHOLE,
        )
    ),
    "drawing-damaged": (
        "The drawing is damaged or cut short, and parts of it may be missing or misplaced. Save or copy it again."
    ),
    "far-groups": (
        "{count} soundings lie about {distance} away, far from the rest. Look for a lost digit or another "
        "coordinate system."
    ),
    "several-years": declared(
        "The rows are of several years: {years}. Do not map them as one survey (--year).", stake=WHOLE
    ),
    "shore-gap": "{share}% of the shoreline has no points, and was closed with a straight line.",
}

PHRASES = {"from-zero-depths": "from the points of zero depth"}
