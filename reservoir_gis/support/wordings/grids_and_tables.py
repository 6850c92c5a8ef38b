"""What is found when storage is read from a grid or from a capacity table."""

from reservoir_gis.support.declaring import WHOLE, declared

NOTES = {
    "capacity-lookup": "The table was read as a lookup table: each column adds a little to the level of its row.",
}

ASSUMPTIONS = {
    "grid-in-degrees": (
        "The grid names no coordinate system, and its cells look like degrees. WGS 84 was taken (--crs)."
    ),
    "grid-level-in-metres": "The grid's values are in {unit}, but the level was taken as metres (--z-unit).",
    "grid-depths-from-level": "The grid's depths were taken to hang from the level of {level} m (--water-level).",
    "grid-all-polygons": "All {count} polygons of the boundary were counted (--polygon).",
    "capacity-by-depth": "The table goes by depth. Its full level was taken as {level} m (--water-level).",
    "capacity-levels-in-feet": "The table's levels have no unit. They were taken as feet, to go with acres (--z-unit).",
    "capacity-unit-judged": (
        "The table's volumes have no unit. By their size, 1 was taken to mean {volume} (--volume-unit)."
    ),
    "capacity-area-unit-judged": "The table's areas have no unit. To fit the volumes, 1 was taken to mean {area}.",
}

DOUBTS = {
    "grid-like-depths": (
        declared(
            "The grid's values are highest in the middle, as depths are. They were read as elevations (--z depth).",
            stake=WHOLE,
        )
    ),
    "grid-beyond-earth": (
        "Cells that lie over 9,000 m from sea level were left out: {count}. The unit may be wrong (--z-unit)."
    ),
    "grid-short-of-boundary": "The grid has no values in {share}% of the boundary. No water is counted there.",
    "capacity-against-areas": "The table's volumes do not fit its areas and levels. One of the units may be wrong.",
}
