"""The ways to read a table, and the reasons for and against each."""

from reservoir_gis.support.declaring import WHOLE, declared

NOTES = {"read-because": "{reading}: {reasons}."}

ASSUMPTIONS = {
    "flat-as-surface": (
        'Column "{column}" is nearly flat, so it was taken as the water surface, and the depths hang from it. '
        "Say so if it is not (--surface)."
    ),
    "unit-guessed": "The values have no unit, and were read in {unit}: {reason}. They may be in {other} (--z-unit).",
    "column-as-depths": 'Column "{column}" was read as depths. Say so if it holds something else (--z).',
    "latitude-first": "Latitude was taken to come first. Choose the columns (--columns) if not.",
    "system-guessed": "{reading}. This is a guess: choose the coordinate system (--crs) if it is wrong.",
    "pair-guessed": "{reading}, though others could be meant. Choose the columns (--columns) to change that.",
}

DOUBTS = {
    "unit-too-large": (
        declared(
            "The values are too large for metres, and were read in {unit}. They may be in {other}: set the "
            "unit (--z-unit).",
            stake=WHOLE,
        )
    ),
    "all-rejected": declared('Column "{column}" marks every row as bad. They were read all the same.', stake=WHOLE),
    "columns-do-not-add-up": (
        '"{surface}" less "{depth}" differs from "{bed}" by about {gap} m. Check the draft, the units and the columns '
        "(--columns)."
    ),
    "axes-seem-swapped": (
        "The positions lie where {crs} is used only if easting and northing are swapped. Check the columns (--columns)."
    ),
    "outside-area-of-use": "The positions lie far from where {crs} is used. Check the coordinate system (--crs).",
}

PHRASES = {
    "rejected-in-column": 'marked as bad in "{column}"',
    "positions-from": 'Positions from "{x}" and "{y}"',
    "east-and-north": 'East is "{x}" and north is "{y}"',
    "positions-in": "Positions in {crs}",
    "lowrance-mercator": "Lowrance's Mercator",
    "values-from": 'Values from "{column}"',
    "values-in": "Values in {unit}",
    "as-depths": "Values as depths",
    "as-elevations": "Values as bed elevations",
    "surface-from": 'Water surface from "{column}"',
    "no-surface-column": "No column is the water surface",
    "nothing-likelier": "nothing else is likelier",
    "heading-says-so": "the heading says so",
    "heading-says-more": "the heading has other words too",
    "heading-says-bed": "the heading names the bed",
    "title-says-so": "the title says so",
    "is-a-length": "its unit is a length",
    "heading-unknown": "its heading is not known",
    "in-metres": "it is in metres",
    "viewer-headings": "the headings are those of Lowrance's viewer",
    "deeper-layout": "the columns are those of a Deeper sonar",
    "measures-something-else": "it measures something else",
    "sounder-distance": "it is a sounder's distance to the bed",
    "never-varies": "it never varies",
    "nearly-flat": "it is nearly flat",
    "mirrors-depth": 'it falls as "{column}" grows',
    "ignores-depth": 'it does not follow "{column}"',
    "follows-position": "it stands after the position",
    "varies-smoothly": "it varies smoothly along the track",
    "like-noise": "it jumps from row to row",
    "like-a-flag": "it has only two values",
    "only-rises": "it only rises, like a clock",
    "top-of-silt": "it is the top of the silt",
    "under-the-silt": "it lies under the silt",
    "may-be-antenna": "it may be the antenna's height",
    "usual-unit": "metres are usual",
    "usual-kind": "a bare value is usually an elevation",
    "usual-order": "east usually comes first",
    "vertical-system": "the vertical coordinate system says so",
    "positions-in-feet": "the positions are in feet",
    "too-large-for-metres": "the values are too large for metres",
    "small-and-positive": "the values are small and positive",
    "like-a-log": "the file is like a sounder's log",
    "on-the-boundary": "the positions then lie at the boundary",
    "whole-metres": "the positions are whole metres",
    "no-such-latitude": "no latitude is over 90°",
    "near-a-pole": "the lake would lie near a pole",
    "like-utm": "the numbers are like those of UTM",
    "in-area-of-use": "the positions then lie where the system is used",
    "far-from-area-of-use": "the positions would lie far from where the system is used",
    "degrees-need-no-system": "degrees need no coordinate system",
    "fits-stated-system": "they suit the given coordinate system",
    "like-coordinates": "the numbers are like coordinates",
    "first-of-its-kind": "they are the first of their kind",
    "fewer-places": "they tell fewer places apart",
}
