/* Where a guide's audience stands: on arcs before the guide, in sight of it, the most engaged in front and
 * friends together. The method extends Kuijk, "A Method for Autonomous Positioning Avatars in a Group".
 * It needs no crowd, and any thread may call it with a pathfinder of its own. */
#ifndef AMBLE_PLACEMENT_H
#define AMBLE_PLACEMENT_H

#include "amble/path.h"
#include "amble/social_graph.h"

/* The ranges of the options. */
#define AMBLE_MIN_AUDIENCE_GAP 0.1f
#define AMBLE_MAX_AUDIENCE_GAP 20.0f
#define AMBLE_MAX_SPAN 6.3f /* a full circle, however it is rounded */
#define AMBLE_MAX_DELAY 600.0f
#define AMBLE_MIN_PACE 0.1f
#define AMBLE_MAX_PARTY 64

/* Distances are between centres, for bodies of up to 0.25 m radius. Larger bodies widen them to match. */
typedef struct AmblePlacementOptions {
    float guide_distance; /* the least between the guide and a follower */
    float spacing;        /* the least between two followers */
    float span;           /* radians of the arcs before the guide, side to side */
    float skip;           /* the chance of leaving a spot of the first row empty; it grows by the row */
    float jitter;         /* the most that a spot is shifted at random */
    float clearance;      /* the least from a wall or an obstacle */
    float eye_height;     /* of the line of sight, at both ends */
    float min_delay;      /* seconds after the guide at which the fully engaged set off, */
    float max_delay;      /* and those who are not engaged at all */
    float min_pace;       /* the speed of the latter, as a share of the guide's */
    int max_party;        /* a larger web of relations is split at its weakest ties */
} AmblePlacementOptions;

typedef struct AmbleGuide {
    char name[AMBLE_NAME_SIZE]; /* may be empty */
    AmbleVec3 position;
    float yaw, speed, radius;
} AmbleGuide;

typedef struct AmbleFollower {
    char name[AMBLE_NAME_SIZE];
    float engagement; /* 0 to 1 */
    float radius;
    bool has_position; /* where it sets off from */
    AmbleVec3 position;
    bool has_spot; /* from an earlier placement, which it keeps as long as the rules allow */
    AmbleVec3 spot;
} AmbleFollower;

/* Someone outside the audience, who is given room. */
typedef struct AmbleBystander {
    AmbleVec3 position;
    float radius;
} AmbleBystander;

typedef struct AmblePlacementRequest {
    AmbleGuide guide;
    const AmbleFollower *followers;
    int follower_count;
    const AmbleRelation *relations; /* between followers */
    int relation_count;
    const AmbleSocialGraph *graph; /* more relations, of anybody; may be NULL */
    const AmbleBystander *bystanders;
    int bystander_count;
    uint64_t seed;
    AmblePlacementOptions options;
} AmblePlacementRequest;

typedef struct AmblePlacement {
    bool placed; /* if not, there is no room or no way there, and only delay and speed are set */
    bool kept;   /* it is the spot that the follower had */
    AmbleVec3 position;
    float yaw;
    int row;       /* from 0 */
    bool in_front; /* within the span */
    float delay;   /* seconds after the guide at which to set off */
    float speed;
} AmblePlacement;

AmblePlacementOptions amble_default_placement_options(void);

AmblePlacementRequest amble_default_placement_request(void);

AmbleFollower amble_default_follower(void);

bool amble_check_placement_options(const AmblePlacementOptions *options, AmbleError *error);

/* Fills one placement for each follower, in their order. */
bool amble_place_audience(AmblePathfinder *finder, const AmbleWorld *world,
                          const AmblePlacementRequest *request, AmblePlacement *placements,
                          AmbleError *error);

#endif
