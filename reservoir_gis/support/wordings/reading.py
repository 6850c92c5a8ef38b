"""What the readers of files find."""

from reservoir_gis.support.declaring import SLIGHT, WHOLE, Remedy, Topic, declared

NOTES = {
    "simulated-survey": declared("These soundings are simulated.", topic=Topic.SIMULATION),
    "sheet": 'Sheet "{sheet}".',
    "soundings-read": 'Read {count} soundings from columns "{x}", "{y}" and "{z}".',
    "own-water-levels": "Each depth hangs from its own water level, from {low} to {high} m.",
    "draft-added": "A draft of {draft} m was added.",
    "values-are-depths": "Values are depths in {unit}, below a water level of {level} m.",
    "values-are-other": "Values are {quantity}, and no bed.",
    "values-are-elevations": "Values are bed elevations in {unit}.",
    "level-in-file": "The file gives a water level of {level} m.",
    "positions-crs": "Positions: {crs}.",
    "survey-level-used": "The survey's water level of {level} m was used.",
    "pieces-joined": "The line pieces were joined into a shoreline.",
    "polygon-repaired": "Polygon {number} touched or crossed itself, and was repaired.",
    "other-kinds-left-out": "{count} features of other kinds were left out.",
    "book-read": "Read {count} rows on {ranges} ranges.",
    "monuments-read": "Read {count} monuments.",
    "sheet-empty": 'Sheet "{sheet}" holds no soundings.',
    "tables-read": "Read {count} soundings from {tables} tables.",
    "log-gives-draft": (
        "Depths are below the transducer. The log gives its draft as {draft} m; set the draft to add that."
    ),
    "labels-left-out": "{count} text labels were left out.",
    "unrecognised": "{text}",
}

ASSUMPTIONS = {
    "level-from-column": ('The water level was taken from column "{column}", although the file also states {level} m.'),
    "columns-passed-over": ('Column "{column}" was read, not {others}. Choose the columns (--columns) to change that.'),
    "sheets-passed-over": 'Sheet "{sheet}" was read, not {others}. Choose the sheet (--sheet) to change that.',
    "wgs84-assumed": "The positions look like longitude and latitude; WGS 84 was assumed.",
    "column-as-elevation": ('Column "{column}" was read as bed elevations. Say so if it holds something else (--z).'),
    "log-as-depths": "This looks like a sounder's log, so the values were read as depths.",
    "unit-from-title": "The values were read in {unit}, as the title says.",
    "gauge-unused": "The gauge table and the draft apply to depths, and were not used.",
    "widest-contour": "The lines are contours. The widest, at {level} m, was taken as the boundary.",
    "contours-as-islands": "Higher contours inside it were taken as islands: {count}.",
    "gaps-closed": "{count} gaps between line pieces were closed.",
    "book-levels-differ": "The book states different water levels. Its depths were reduced to {level} m.",
    "book-rows-without-level": "Some rows have no water level, and take {level} m.",
    "sheet-no-book": 'Sheet "{sheet}" is no field book, and was passed over.',
    "sheet-passed-over": 'Sheet "{sheet}" seems to hold something else, and was passed over.',
    "tables-side-by-side": (
        "{count} tables stand side by side, and only the first was read. To take them all, choose all sheets "
        "(--sheet all)."
    ),
    "no-time-of-day": "The soundings have no time of day, so each takes the level at its day's start.",
    "beyond-gauge": "{count} soundings lie before or after the gauge's readings, and take the nearest.",
    "shoreline-layer": "The shoreline was taken from layer {names} (--boundary-layer).",
    "values-guessed": ('The values were taken from "{column}". Choose the columns (--columns) to change that.'),
    "positions-guessed": 'The positions were taken from "{x}" and "{y}".',
    "unreadable-attributes": "These attributes cannot be read: {names}.",
    "skipped": "Skipped {count} ({reason}): line {lines}.",
    "datums-not-years": (
        '1929 and 1988 were taken for vertical datums, and not for surveys. Only "{column}" was read.'
    ),
    "stepwise-distances": '"{column}" was read as the distance from point to point.',
    "untested-horizontally": "Not tested horizontally: line {lines}.",
    "untested-vertically": "Not tested vertically: line {lines}.",
    "longitude-first": "Longitude was taken to come first. Choose the columns (--columns) if not.",
    "degrees-swapped": "Longitude and latitude were the wrong way round, and were swapped.",
    "northing-first": "The northing seems to come first, and was read so.",
    "layer-without-crs": ("The layer or the map has no coordinate system, so the coordinates were used as they are."),
    "polygons-with-soundings": "Only the polygons that hold soundings were used: {names}. See --polygon.",
    "excluded": "{count} soundings were excluded ({kind}).",
    "year-from-title": "The year {year} was taken from the title (--year).",
    "options-unused": "{options}: not used with this kind of file.",
    "depths-rehung": "The project's depths now hang from {new} m, and no longer from {old} m.",
    "misclosure": (
        declared(
            "Range {range}: misclosure {gap} m (measured {measured} m; the monuments are {apart} m apart).",
            Remedy.EDIT_TABLES,
        )
    ),
}

DOUBTS = {
    "both-decimal-marks": ("{column}: both decimal points and decimal commas occur; each was read as a decimal mark."),
    "unreadable-prj": "Its .prj file cannot be read, so its coordinate system is unknown.",
    "not-degrees": "Its coordinates are not degrees, so its coordinate system is unknown.",
    "elevations-like-depths": (
        declared(
            "The values were read as elevations, but they look like depths. If so, choose depth (--z depth).",
            stake=WHOLE,
        )
    ),
    "file-cut-short": declared('Line {line} ends the file with "{text}", which may have been cut short.', stake=SLIGHT),
    "outline-crosses": "The outline crosses itself. Check the order of its points.",
    "no-datum-shift": ("No datum shift is known for {crs} here. Data in other systems may lie hundreds of metres off."),
    "whole-degrees": declared("The positions are whole degrees. Check the columns.", stake=WHOLE),
    "features-off-map": declared("{count} features lie too far away to be shown in {crs}.", stake=SLIGHT),
    "monuments-far": (
        declared(
            "These monuments lie {distance} from this reservoir. Check their coordinate system; if they belong to "
            "another reservoir, add that first.",
            stake=WHOLE,
        )
    ),
    "range-without-ends": declared("Range {range} needs a start and an end monument.", Remedy.EDIT_TABLES),
    "unknown-monument": declared("Range {range}: unknown monument {names}.", Remedy.EDIT_TABLES),
    "range-of-no-length": declared("Range {range} starts and ends in the same place.", Remedy.EDIT_TABLES),
    "undefined-ranges": declared("The field book has ranges that are not defined: {names}.", Remedy.EDIT_TABLES),
    "ranges-on-two-datums": declared(
        "Ranges {first} and {second} are neighbours, but {step} m apart in level. Check that all ranges share one "
        "datum.",
        Remedy.EDIT_TABLES,
        stake=WHOLE,
    ),
    "rows-unplaced": declared(
        "{count} rows of the field book cannot be placed yet; they are kept.", Remedy.EDIT_TABLES
    ),
    "no-values": declared("{text}", stake=WHOLE),
}

PHRASES = {
    "column-number": "column {number}",
    "a-total": "a total",
    "a-comment": "a comment",
    "ragged-row": "a different number of columns",
    "no-time-or-level": "no time or level",
    "no-value": "no depth or elevation",
    "no-data-code": "a no-data code",
    "no-name": "no name",
    "table-number": "table {number}",
    "wild-reading": "far from the other readings",
    "no-distance": "no distance",
    "no-level-or-volume": "no level or volume",
    "no-pair": "no pair of values",
    "no-position": "no position",
    "no-fix": "no fix",
    "outside-crs": "outside the coordinate system",
    "text": "{text}",
    "labelled": "{label}: {text}",
    "local-grid": "Local grid",
    "quoted": '"{text}"',
    "simulated": "simulated",
    "drawn": "drawn",
    "from-monuments": "from the monuments",
    "from-soundings": "from the soundings",
    "adjusted-from-soundings": "from the soundings, adjusted",
}
