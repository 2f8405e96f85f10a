-- Worlds, their meshes, location lists and social graphs.
--
-- Values are as the client gave them, in its own axes. A `body` is the JSON of one item as the API shows it,
-- so a new optional field needs no migration. `seq` keeps the client's order. A `revision` is a random number
-- that changes with its row or any row that belongs to it, and is the ETag.

CREATE TABLE migrations (
    format  INTEGER PRIMARY KEY,
    release TEXT NOT NULL -- of the program that applied it
) STRICT;

CREATE TABLE worlds (
    key      INTEGER PRIMARY KEY AUTOINCREMENT,
    id       TEXT NOT NULL UNIQUE,
    revision INTEGER NOT NULL,
    up       TEXT NOT NULL CHECK (up IN ('y', 'z')),
    origin_x REAL NOT NULL, -- where the engine's origin lies
    origin_y REAL NOT NULL,
    origin_z REAL NOT NULL,
    bake     TEXT NOT NULL, -- JSON: the settings
    navmesh  TEXT NOT NULL  -- JSON: a summary, so that listing worlds loads none
) STRICT;

CREATE TABLE meshes (
    owner          INTEGER PRIMARY KEY REFERENCES worlds ON DELETE CASCADE,
    format         TEXT NOT NULL,
    scale          REAL NOT NULL,
    up             TEXT NOT NULL CHECK (up IN ('y', 'z')),
    triangle_count INTEGER NOT NULL,
    -- What was read from the file, unscaled and in its own axes, so that another release of the importer
    -- cannot change a stored world. Both are little-endian.
    vertices       BLOB NOT NULL, -- three doubles each
    indices        BLOB NOT NULL  -- three 32-bit numbers a triangle
) STRICT;

CREATE TABLE mesh_files (
    owner INTEGER PRIMARY KEY REFERENCES meshes ON DELETE CASCADE,
    bytes BLOB NOT NULL
) STRICT;

CREATE TABLE location_lists (
    key      INTEGER PRIMARY KEY,
    world    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    UNIQUE (world, id)
) STRICT;

CREATE TABLE social_graphs (
    key      INTEGER PRIMARY KEY,
    world    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    UNIQUE (world, id)
) STRICT;

CREATE TABLE floors (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL, -- its place in the list
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;

CREATE TABLE obstacles (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;

CREATE TABLE areas (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;

CREATE TABLE links (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;

CREATE TABLE locations (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES location_lists ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;

CREATE TABLE relations (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES social_graphs ON DELETE CASCADE,
    id       TEXT NOT NULL, -- the two ids in byte order, with a slash between
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;
