-- A database as format 1 left it. Never change this file: every release must open it.
PRAGMA application_id = 1097687660;
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE migrations (
    format  INTEGER PRIMARY KEY,
    release TEXT NOT NULL -- of the program that applied it
) STRICT;
INSERT INTO migrations VALUES(1,'0.1.0');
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
INSERT INTO worlds VALUES(1,'w',2431626210087338629,'z',4032.0,0.0,0.0,'{"agent_radius":0.25,"agent_height":1.8,"max_climb":0.4,"max_slope":0.785,"cell_size":0.25,"chosen_cell_size":null}','{"min":[3990,-18,0],"max":[4018,10,4],"tile_count":4,"polygon_count":46,"walkable_area":345.185}');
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
INSERT INTO meshes VALUES(1,'obj',2.0,'y',1,X'0000000000409f40000000000000000000000000000000000000000000409f40000000000000000000000000000022400000000000649f4000000000000000000000000000000000',X'000000000100000002000000');
CREATE TABLE mesh_files (
    owner INTEGER PRIMARY KEY REFERENCES meshes ON DELETE CASCADE,
    bytes BLOB NOT NULL
) STRICT;
INSERT INTO mesh_files VALUES(1,X'762032303030203020300a762032303030203020390a762032303039203020300a662031203220330a');
CREATE TABLE location_lists (
    key      INTEGER PRIMARY KEY,
    world    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    UNIQUE (world, id)
) STRICT;
INSERT INTO location_lists VALUES(1,1,'l',613033114683099451);
CREATE TABLE social_graphs (
    key      INTEGER PRIMARY KEY,
    world    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    UNIQUE (world, id)
) STRICT;
INSERT INTO social_graphs VALUES(1,1,'g',7231674452884004225);
CREATE TABLE floors (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL, -- its place in the list
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;
INSERT INTO floors VALUES(1,1,'0',4057552010582263725,'{"outline":[[3990,-2],[4010,-2],[4010,10],[3990,10]],"elevation":0.125}');
CREATE TABLE obstacles (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;
INSERT INTO obstacles VALUES(1,1,'wall',4057552010582263725,'{"id":"wall","shape":"box","center":[4006,5,1.5],"size":[2,0.2,3],"yaw":0.5,"salience":1}');
INSERT INTO obstacles VALUES(2,1,'column',4057552010582263725,'{"id":"column","shape":"cylinder","center":[3995,5,2],"radius":0.4,"height":4,"salience":0}');
INSERT INTO obstacles VALUES(3,1,'desk',4057552010582263725,'{"id":"desk","shape":"prism","outline":[[3991,1],[3993,1],[3992,3]],"elevation":0,"height":0.8,"salience":0}');
CREATE TABLE areas (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;
INSERT INTO areas VALUES(1,1,'lawn',4057552010582263725,'{"id":"lawn","outline":[[4004,0],[4008,0],[4008,3]],"cost":5,"elevation":0.125}');
CREATE TABLE links (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES worlds ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;
INSERT INTO links VALUES(1,1,'leap',4057552010582263725,'{"id":"leap","from":[3992,8,0.125],"to":[3998,8,0.125],"two_way":false}');
CREATE TABLE locations (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES location_lists ON DELETE CASCADE,
    id       TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;
INSERT INTO locations VALUES(1,1,'cafe',613033114683099451,'{"id":"cafe","position":[4001.1,2,0],"name":"Café","tags":["food"],"data":{"seats":4}}');
CREATE TABLE relations (
    seq      INTEGER PRIMARY KEY,
    owner    INTEGER NOT NULL REFERENCES social_graphs ON DELETE CASCADE,
    id       TEXT NOT NULL, -- the two ids in byte order, with a slash between
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (owner, id)
) STRICT;
INSERT INTO relations VALUES(1,1,'ann/bo',7231674452884004225,'{"a":"bo","b":"ann","weight":0.3,"learned_by":"bo"}');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('worlds',2);
COMMIT;
