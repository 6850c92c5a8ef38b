-- Format version 3. Lengths are metres. An "array" is a row of the table arrays.
-- A message is JSON: its key and values. A finding adds its weight, sources and places.

CREATE TABLE project (
    settings TEXT NOT NULL,     -- JSON: the method and its settings
    display TEXT NOT NULL,      -- JSON: the surveys on show, colours, water level, view, the choices in the window
    standard TEXT NOT NULL,     -- JSON: the kind of map, its scale, and the limits to test it against
    outputs TEXT NOT NULL DEFAULT '{}',  -- JSON: the choices for sheets, pictures, exports and the 3D view
    origin TEXT NOT NULL        -- in a recovery file, the project that it belongs to
) STRICT;

CREATE TABLE arrays (
    id INTEGER PRIMARY KEY,
    type TEXT NOT NULL,         -- a NumPy type such as '<f8'; 'text': JSON; 'wkb': lengths as <i8, then WKB;
                                -- 'coded': places as <i4, then the JSON list of texts that they point into
    packing TEXT NOT NULL,      -- 'zlib', 'planes' or 'steps'; see docs/project-format.md
    shape TEXT NOT NULL,        -- JSON; rows first
    crc32 INTEGER NOT NULL,
    data BLOB NOT NULL
) STRICT;

CREATE TABLE reservoirs (
    id INTEGER PRIMARY KEY,     -- here and below, rows are in the order of their id
    name TEXT NOT NULL,
    place TEXT NOT NULL,
    design TEXT NOT NULL,       -- JSON: opened, gross and effective in m³, intake_level, kind
    catchment TEXT NOT NULL,    -- JSON: area in m², inflow in m³ a year, dry_density in t/m³
    levels TEXT NOT NULL,       -- JSON: low_water, high_water, flood_level
    coordinates TEXT NOT NULL,  -- JSON: crs (null is a local grid), input_crs, chosen, datum
    particulars TEXT NOT NULL,  -- JSON: client, surveyor, logo and signatories, for reports and sheets
    accepted TEXT NOT NULL,     -- the assumptions that the user has confirmed
    "plan" TEXT                 -- JSON: the lines of the next survey, and what was asked for
) STRICT;

CREATE TABLE boundaries (       -- one a reservoir
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES reservoirs,
    shape INTEGER REFERENCES arrays,
    origin TEXT NOT NULL,       -- 'file', 'drawn', 'from-terrain' and so on
    file TEXT NOT NULL,
    findings TEXT NOT NULL
) STRICT;

CREATE TABLE breaklines (       -- one a reservoir
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES reservoirs,
    walls INTEGER REFERENCES arrays,
    thalweg INTEGER REFERENCES arrays,
    dikes INTEGER REFERENCES arrays  -- walls drawn on land
) STRICT;

CREATE TABLE networks (         -- one a reservoir; it owns the monuments and the ranges
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES reservoirs
) STRICT;

CREATE TABLE terrains (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES reservoirs,
    grid TEXT NOT NULL,
    z INTEGER NOT NULL REFERENCES arrays,
    sources TEXT NOT NULL,      -- JSON: file names
    findings TEXT NOT NULL
) STRICT;

CREATE TABLE monuments (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES networks,
    name TEXT NOT NULL,
    x REAL,
    y REAL,
    z REAL
) STRICT;

CREATE TABLE ranges (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES networks,
    name TEXT NOT NULL,
    start TEXT NOT NULL,
    "end" TEXT NOT NULL,
    length REAL
) STRICT;

CREATE TABLE sections (         -- those drawn on the map
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES reservoirs,
    name TEXT NOT NULL,
    line INTEGER NOT NULL REFERENCES arrays
) STRICT;

CREATE TABLE capacity_tables (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES reservoirs,
    year INTEGER NOT NULL,
    level INTEGER NOT NULL REFERENCES arrays,
    volume INTEGER NOT NULL REFERENCES arrays,
    area INTEGER REFERENCES arrays,
    findings TEXT NOT NULL
) STRICT;

CREATE TABLE comparisons (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES reservoirs,
    earlier TEXT NOT NULL,      -- the keys of two surveys
    later TEXT NOT NULL,
    others TEXT NOT NULL,       -- JSON: the keys of further surveys whose beds were found with these
    fingerprint TEXT NOT NULL,  -- of those surveys and the method
    grid TEXT NOT NULL,
    outline INTEGER NOT NULL REFERENCES arrays,
    later_bed INTEGER NOT NULL REFERENCES arrays,
    change INTEGER NOT NULL REFERENCES arrays,
    "limit" INTEGER NOT NULL REFERENCES arrays,
    error_of_mean REAL,
    unsounded INTEGER REFERENCES arrays,  -- the water that one survey, or both, did not reach
    leeway TEXT,                -- JSON: how much less and more sediment may lie there, below each of some levels
    alignment TEXT,             -- JSON: the later survey's offset of datum and shift of position, with their margins
    method TEXT NOT NULL,       -- a message
    findings TEXT NOT NULL
) STRICT;

CREATE TABLE surveys (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES reservoirs,
    "key" TEXT NOT NULL,
    year INTEGER,
    date TEXT NOT NULL,
    kind TEXT NOT NULL,         -- 'bed', 'hard-bottom' or 'values'
    quantity TEXT NOT NULL,     -- the name and unit of values that are no bed
    water_level REAL,
    level_assumed INTEGER NOT NULL,  -- its depths hang from 0, since no water level was given
    own_levels TEXT             -- JSON, as the reservoir's levels; NULL if those hold
) STRICT;

CREATE TABLE sources (          -- one a survey
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES surveys,
    files TEXT NOT NULL,        -- JSON: each file's name, and the draft that it was read with
    from_depths INTEGER NOT NULL,
    findings TEXT NOT NULL      -- the account of the import
) STRICT;

CREATE TABLE waterlines (       -- one a survey
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES surveys,
    level REAL,                 -- the shore level; NULL if the boundary only clips
    shape INTEGER REFERENCES arrays,  -- NULL if it is the reservoir's boundary
    from_terrain INTEGER NOT NULL,
    file TEXT NOT NULL DEFAULT '',  -- that its own shape was read from
    findings TEXT NOT NULL DEFAULT '[]'
) STRICT;

CREATE TABLE cleanings (        -- one a survey
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES surveys,
    corrections TEXT NOT NULL,  -- JSON: draft, speed of sound, delay, level offsets, antenna height, moves
    excluded INTEGER NOT NULL REFERENCES arrays
) STRICT;

CREATE TABLE checks (           -- one a survey
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES surveys,
    set_aside INTEGER NOT NULL REFERENCES arrays  -- the soundings of check lines
) STRICT;

CREATE TABLE soundings (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES surveys,
    xy INTEGER NOT NULL REFERENCES arrays,
    z INTEGER NOT NULL REFERENCES arrays,
    line INTEGER REFERENCES arrays,
    time INTEGER REFERENCES arrays,  -- seconds since 1970, on the clock of the log
    file INTEGER REFERENCES arrays,  -- places among the files of the survey's source
    depth INTEGER REFERENCES arrays,  -- as read, where it did not hang from the survey's one water level
    line_names TEXT NOT NULL DEFAULT '[]',  -- JSON
    attributes TEXT NOT NULL DEFAULT '{}'   -- JSON: an array's id for each other column
) STRICT;

CREATE TABLE measured (         -- the soundings as they were read, once any is corrected or edited
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES cleanings,
    xy INTEGER NOT NULL REFERENCES arrays,
    z INTEGER NOT NULL REFERENCES arrays,
    edited INTEGER NOT NULL REFERENCES arrays,    -- the soundings that were corrected by hand,
    edited_z INTEGER NOT NULL REFERENCES arrays,  -- and their levels before other corrections
    shifted INTEGER NOT NULL REFERENCES arrays,   -- the soundings that were shifted,
    shifts INTEGER NOT NULL REFERENCES arrays     -- and by how much, upwards
) STRICT;

CREATE TABLE rtk_tracks (       -- the fixes of a separate receiver
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES cleanings,
    time INTEGER NOT NULL REFERENCES arrays,
    xy INTEGER NOT NULL REFERENCES arrays,
    z INTEGER NOT NULL REFERENCES arrays,
    source TEXT NOT NULL,
    findings TEXT NOT NULL
) STRICT;

CREATE TABLE field_books (      -- as measured, in the units named here
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES sources,
    kind TEXT NOT NULL,
    distance_unit TEXT NOT NULL,
    value_unit TEXT NOT NULL,
    "range" INTEGER NOT NULL REFERENCES arrays,
    point INTEGER NOT NULL REFERENCES arrays,
    distance INTEGER NOT NULL REFERENCES arrays,
    value INTEGER NOT NULL REFERENCES arrays,
    top INTEGER NOT NULL REFERENCES arrays,
    origin INTEGER NOT NULL REFERENCES arrays,
    alpha INTEGER NOT NULL REFERENCES arrays,
    beta INTEGER NOT NULL REFERENCES arrays,
    baseline INTEGER NOT NULL REFERENCES arrays
) STRICT;

CREATE TABLE check_points (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES checks,
    names INTEGER NOT NULL REFERENCES arrays,
    field INTEGER NOT NULL REFERENCES arrays,
    mapped INTEGER REFERENCES arrays
) STRICT;

CREATE TABLE earlier_beds (     -- the guide of a survey's map
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES surveys,
    grid TEXT NOT NULL,
    z INTEGER NOT NULL REFERENCES arrays,
    source TEXT NOT NULL,
    findings TEXT NOT NULL
) STRICT;

CREATE TABLE maps (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES surveys,
    outline INTEGER NOT NULL REFERENCES arrays,
    settings TEXT NOT NULL,     -- JSON
    fingerprint TEXT NOT NULL,  -- of the soundings and the boundary that it was made from
    provenance TEXT NOT NULL,   -- JSON: the same in words
    method TEXT NOT NULL,
    series TEXT NOT NULL,       -- JSON: the keys of the surveys that it was found together with
    others_fingerprint TEXT NOT NULL,  -- of the reservoir's other surveys
    spikes INTEGER NOT NULL,    -- how many of its soundings are flagged as false
    unsurveyed INTEGER REFERENCES arrays,
    leeway TEXT,                -- JSON: how much less and more water may lie there, below each of some levels
    adds_up INTEGER NOT NULL DEFAULT 0,  -- 0 if its volumes have a correction for smoothing that its cells lack
    shore_level REAL,           -- of its outline, where that is the waterline of a whole series
    error_of_mean REAL,
    findings TEXT NOT NULL
) STRICT;

CREATE TABLE surfaces (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES maps,
    grid TEXT NOT NULL,         -- JSON: west, north, cell, rows, columns
    z INTEGER NOT NULL REFERENCES arrays,
    variance INTEGER REFERENCES arrays
) STRICT;

CREATE TABLE layers (           -- from the top of the map down
    id INTEGER PRIMARY KEY,
    "key" TEXT NOT NULL,
    name TEXT NOT NULL,
    visible INTEGER NOT NULL,
    opacity REAL NOT NULL DEFAULT 1,
    tiles TEXT,                 -- JSON: a tile server's address and credit
    style TEXT NOT NULL         -- JSON
) STRICT;

CREATE TABLE patches (          -- the kept part of each file of an image
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES layers,
    crs TEXT,
    transform TEXT NOT NULL,    -- JSON: a to f in x = a column + b row + c, y = d column + e row + f
    "rows" INTEGER NOT NULL,
    columns INTEGER NOT NULL,
    data INTEGER NOT NULL REFERENCES arrays,  -- JPEG or PNG blocks of 512 pixels, row by row; then of each halving
    ends INTEGER NOT NULL REFERENCES arrays   -- where each block stops in data
) STRICT;

CREATE TABLE reliefs (          -- elevations that are only a layer
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES layers,
    crs TEXT,
    grid TEXT NOT NULL,
    z INTEGER NOT NULL REFERENCES arrays
) STRICT;

CREATE TABLE features (
    id INTEGER PRIMARY KEY,
    owner INTEGER NOT NULL REFERENCES layers,
    kind TEXT NOT NULL,
    crs TEXT,
    declared_crs TEXT,          -- as the file gave it, with any vertical part
    shapes INTEGER NOT NULL REFERENCES arrays,
    fields TEXT NOT NULL        -- JSON: an array's id for each attribute
) STRICT;
