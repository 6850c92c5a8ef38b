"""What is found in reading grids, contours and a hard bottom as surveys."""

from reservoir_gis.support.declaring import WHOLE, declared

NOTES = {
    "grid-read": "The centres of the grid's cells were read as soundings.",
    "grid-thinned": "The centres of {count} of the grid's {cells} cells, evenly spread, were read as soundings.",
    "contours-filled": "The lines are contours. Points added along them, between their vertices: {count}.",
}

ASSUMPTIONS = {
    "grid-zeros": "Cells that hold 0, far below all others, were taken to be empty: {count}.",
    "grid-unit-unknown": "The grid names no known unit for its values. If they are not metres, choose it (--z-unit).",
    "grid-first-band": "The grid has {bands} bands. The first was read.",
    "names-as-depths": "The numbers in the contours' names were read as depths.",
    "names-as-elevations": "The numbers in the contours' names were read as elevations.",
    "hard-bottom-column": (
        'Column "{top}" was read as the top of the silt, and "{bottom}" as the hard bottom in {unit}.'
    ),
    "silt-thickness-column": (
        'Column "{top}" was read as the top of the silt, and "{bottom}" as its thickness in {unit}.'
    ),
    "top-as-depths": 'Column "{column}" was read as depths. Say so if it holds something else (--z).',
    "bottom-of-opening": "The hard bottom was taken to be the bed of {year}, when the reservoir opened.",
}

DOUBTS = {
    "grid-flat": declared(
        "{share}% of the grid's cells hold the same value, {value}. That may be a water surface, and no bed.",
        stake=WHOLE,
    ),
    "grid-in-doubt": "The map in this grid came with a doubt: {text}",
    "contour-bands": (
        "The polygons are bands whose edges touch, so each edge has two levels. The bed may be off by half a band. "
        "Load contour lines if there are any."
    ),
    "bottom-above-top": (
        "The hard bottom lies above the top of the silt in {count} of {rows} rows, first in line {line}. Check the "
        "columns, and whether the second is a thickness (--bottom-is)."
    ),
    "bottom-far-below": (
        declared(
            "The hard bottom lies about {thickness} m below the top of the silt. Check its unit, the water level, and "
            "whether the column is a thickness (--bottom-is).",
            stake=WHOLE,
        )
    ),
}

PHRASES = {"no-thickness": "no thickness"}
