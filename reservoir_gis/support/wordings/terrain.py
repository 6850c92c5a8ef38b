"""What is found of a terrain, and of the water above the shore."""

from reservoir_gis.support.declaring import Remedy, Topic, declared

NOTES = {
    "terrain-fits": "Along the shoreline the terrain is within {offset} m of the shore level.",
    "banks-guide": "The terrain's banks guide the bed at {count} places just inside the shoreline.",
    "terrain-shifted": "The terrain's heights were changed by {shift} m, to meet the shore level.",
}

ASSUMPTIONS = {
    "shore-from-terrain": declared(
        "The shoreline is the terrain's contour at {level} m. The terrain and the soundings are taken to have the same"
        " datum.",
        Remedy.RETAKE_SHORELINE,
    ),
    "shore-level-from-terrain": declared(
        "No shore level was given (--shore-level), so the terrain's {level} m stands for it.", Remedy.SET_SHORE_LEVEL
    ),
    "level-from-terrain": declared(
        "No water level was given (--water-level), so depths hang from the terrain's, {level} m.",
        Remedy.SET_WATER_LEVEL,
    ),
    "terrain-water-higher": declared(
        "The terrain shows water at {level} m, above the shore level of {shore} m. The banks between are taken to "
        "slope evenly, and the terrain's datum could not be checked.",
        Remedy.LOAD_TERRAIN,
    ),
    "terrain-unchecked": declared(
        "The terrain does not reach the shoreline. The banks between are taken to slope evenly, and the terrain's "
        "datum could not be checked.",
        Remedy.LOAD_TERRAIN,
    ),
}

DOUBTS = {
    "banks-continued": declared(
        "Above the shore level of {shore} m the banks are taken to keep their slope, so the area and the volume at "
        "{level} m are rough. Load a terrain (--terrain).",
        Remedy.LOAD_TERRAIN,
        Remedy.MEET_THE_SHORE,
        topic=Topic.FLOODED_LAND,
    ),
    "terrain-high": declared(
        "Along the shoreline the terrain stands {offset} m above the shore level. If its datum differs, remove the "
        "offset (--remove-offset).",
        Remedy.REMOVE_OFFSET,
    ),
    "terrain-low": declared(
        "Along the shoreline the terrain lies {offset} m below the shore level. If its datum differs, remove the "
        "offset (--remove-offset).",
        Remedy.REMOVE_OFFSET,
    ),
    "terrain-uneven": declared(
        "Along the shoreline the terrain's height varies by about {spread} m. It may show treetops, or be misplaced.",
        Remedy.LOAD_TERRAIN,
    ),
    "terrain-unused": declared(
        "The terrain adds no storage, since there is no boundary with a shore level (--shore-level) to join it to.",
        Remedy.SET_SHORE_LEVEL,
    ),
    "spills-over": declared(
        "At {level} m the water spills past the dam or over a saddle, at {x} E, {y} N. Storage above that counts as if"
        " a wall stood there. If one does, draw it (--walls).",
        Remedy.DRAW_DIKE,
        topic=Topic.FLOODED_LAND,
    ),
    "spills-off-terrain": declared(
        "At {level} m the water runs off the terrain, at {x} E, {y} N, so storage above that may be too small. Load a "
        "wider terrain, or draw a wall (--walls).",
        Remedy.DRAW_DIKE,
        Remedy.LOAD_TERRAIN,
        topic=Topic.FLOODED_LAND,
    ),
    "shoreline-open": declared(
        "The terrain does not hold the water above {level} m, so the shoreline was cut at {x} E, {y} N. Draw the dam "
        "as a wall (--walls), and take the shoreline again.",
        Remedy.DRAW_DIKE,
        Remedy.RETAKE_SHORELINE,
    ),
}

PHRASES = {"from-terrain": "From the terrain"}
