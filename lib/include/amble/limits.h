/* Every limit of the engine and the daemon, with its reason. docs/limits.md lists them for users. */
#ifndef AMBLE_LIMITS_H
#define AMBLE_LIMITS_H

/* Names */

/* Ids are stored inline, with their terminator. */
#define AMBLE_MAX_NAME 64
#define AMBLE_NAME_SIZE (AMBLE_MAX_NAME + 1)

/* Worlds */

/* Metres from the engine's origin. A float still resolves a millimetre here. */
#define AMBLE_MAX_COORDINATE 16384.0f
/* Metres from the client's origin. The daemon shifts levels toward the engine's, in doubles. */
#define AMBLE_MAX_CLIENT_COORDINATE 1e7
/* Ground cells in one bake (extent over cell size, squared), which bounds its time. */
#define AMBLE_MAX_BAKE_CELLS 400000000
/* These bound a world's memory. */
#define AMBLE_MAX_TRIANGLES 5000000
#define AMBLE_MAX_FLOORS 10000
#define AMBLE_MAX_OBSTACLES 100000
#define AMBLE_MAX_LINKS 10000
#define AMBLE_MAX_AREAS 10000

/* Checking and triangulating an outline is quadratic. */
#define AMBLE_MAX_OUTLINE_POINTS 2048
/* These bound the time of one query request. */
#define AMBLE_MAX_PATH_QUERIES 10000
#define AMBLE_MAX_RANDOM_POINTS 100000
/* What the child process that reads a 3D file may spend. */
#define AMBLE_MAX_IMPORT_SECONDS 60
#define AMBLE_MAX_IMPORT_MEGABYTES 4096

/* Crowds */

/* These bound a session's memory and the time of one step. */
#define AMBLE_MAX_AGENTS 250000
#define AMBLE_MAX_DIRECTORS 100000
#define AMBLE_MAX_BEHAVIORS 16
/* Seconds a step. Long steps are divided, so the upper one bounds a step's cost. */
#define AMBLE_MIN_DT 0.001f
#define AMBLE_MAX_DT 2.0f
/* From a mouse to a lorry. The largest body and speed set how far neighbours are looked for. */
#define AMBLE_MIN_RADIUS 0.02f
#define AMBLE_MAX_RADIUS 5.0f
#define AMBLE_MIN_HEIGHT 0.02f
#define AMBLE_MAX_HEIGHT 20.0f
#define AMBLE_MAX_SPEED 50.0f
#define AMBLE_MIN_ACCELERATION 0.1f
#define AMBLE_MAX_ACCELERATION 100.0f
#define AMBLE_MAX_PRIORITY 1000
/* Metres from the mesh within which a position is snapped to it. */
#define AMBLE_SNAP_DISTANCE 2.0f
/* Events kept for reading later: this many, or two for each agent if that is more. */
#define AMBLE_MIN_EVENTS_KEPT 4096

/* Social models. Each bounds the time of one request or step. */

#define AMBLE_MAX_FOLLOWERS 5000
#define AMBLE_MAX_TOUR_STOPS 1000
#define AMBLE_MAX_RELATIONS 500000
#define AMBLE_MAX_LOCATIONS 200000
#define AMBLE_MAX_TAGS 32
#define AMBLE_MAX_FLOCK_SIZE 20000
#define AMBLE_MAX_SESSION_ANIMALS 250000
#define AMBLE_MAX_CONVERSATION_MEMBERS 32
#define AMBLE_MAX_GROUP_MEMBERS 2000
#define AMBLE_MAX_GROUP_DEPTH 8
/* With those of all the groups inside it. */
#define AMBLE_MAX_GROUP_AGENTS 10000
/* Metres. These two bound how far round itself a group looks. */
#define AMBLE_MAX_GROUP_SPACING 50.0f
#define AMBLE_MAX_SLOT_OFFSET 500.0f
#define AMBLE_MAX_LATTICE_SITES 8
/* Of a herd's weights, and of a lattice site's length in spacings. */
#define AMBLE_MAX_GROUP_WEIGHT 10.0f

/* Evaluation. These bound the memory and time of `amble evaluate`. */

#define AMBLE_MAX_TABLE_BYTES (256 << 20)
#define AMBLE_MAX_TRIP_SECONDS 3600
/* Warping is quadratic in the points of a path, and a cost matrix in its paths. */
#define AMBLE_MAX_WARPED_POINTS 10000
#define AMBLE_MAX_COMPARED_PATHS 200

/* The daemon. Those named DEFAULT have a flag. */

#define AMBLE_MAX_THREADS 256
/* A parsed JSON body takes about ten times its size. */
#define AMBLE_MAX_JSON_BYTES (64 << 20)
#define AMBLE_MAX_MESH_BYTES (256 << 20)
/* Parsing recurses. */
#define AMBLE_MAX_JSON_DEPTH 32
/* Bytes of a free text, such as a location's name. */
#define AMBLE_MAX_TEXT_BYTES 1024
#define AMBLE_MAX_PAGE_ITEMS 1000
/* A step call holds its session, so both its steps and its agents times steps are bounded. */
#define AMBLE_MAX_STEPS_PER_CALL 100000
#define AMBLE_MAX_AGENT_STEPS_PER_CALL 200000000
/* Events in the reply to one step call, which bounds its size. */
#define AMBLE_MAX_STEP_EVENTS 500000
/* A real-time session that is later than this drops steps, rather than racing to catch up. */
#define AMBLE_MAX_CLOCK_LAG_SECONDS 1
/* Threads that run requests. They are started as needed; beyond this many, requests queue. */
#define AMBLE_MAX_WORKERS 256
/* Each has a thread and a level in memory, and outlives its request. */
#define AMBLE_MAX_BACKGROUND_BAKES 16
/* cJSON finds a key by searching, so merging two large objects is quadratic. */
#define AMBLE_MAX_PATCH_COMPARISONS 10000000
/* Bytes a second. Once its idle time is spent, a slower client is cut off. */
#define AMBLE_MIN_TRANSFER_RATE 8192
/* Each holds memory or a descriptor for as long as a client likes. */
#define AMBLE_DEFAULT_MAX_SESSIONS 1000
#define AMBLE_DEFAULT_MAX_STREAMS 512
#define AMBLE_DEFAULT_MAX_CONNECTIONS 2048
#define AMBLE_DEFAULT_MAX_QUEUED_REQUESTS 1024
#define AMBLE_DEFAULT_MAX_MEMORY_MEGABYTES 8192
#define AMBLE_DEFAULT_IDLE_SECONDS 60
#define AMBLE_DEFAULT_SESSION_EXPIRY_SECONDS 3600

#endif
