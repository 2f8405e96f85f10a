/* The field tables of floors, obstacles, areas and links. */
#include "store/documents.h"

#define MAX_TURN 1e6
#define MAX_SALIENCE 1e6
#define MAX_AREA_COST 1e6

static const Field ground_pair = {.kind = FIELD_CUSTOM,
                                  .size = sizeof(double[2]),
                                  .codec = &exact_pair_codec,
                                  .item = &exact_coordinate,
                                  RANGE(2, 2)};

#define OUTLINE(Type)                                                                                        \
    "outline", FIELD_LIST, AT(Type, outline.points),                                                         \
        "Its corners as ground pairs. It may be concave and wound either way.",                              \
        .flags = FIELD_REQUIRED, LIST(Type, outline.count, &ground_pair), RANGE(3, AMBLE_MAX_OUTLINE_POINTS)
#define REQUIRED_LENGTH .flags = FIELD_REQUIRED | FIELD_ABOVE_MIN, RANGE(0, 2 * AMBLE_MAX_COORDINATE)

static const Field floor_fields[] = {
    {OUTLINE(StoredFloor)},
    {"elevation", FIELD_DOUBLE, AT(StoredFloor, elevation), "Its height, in metres.", COORDINATE_RANGE},
};

const Schema floor_schema = {"Floor", "A flat piece of ground.", FIELDS(StoredFloor, floor_fields)};

static const char *const shape_names[] = {
    [AMBLE_BOX] = "box", [AMBLE_CYLINDER] = "cylinder", [AMBLE_PRISM] = "prism", NULL};

static bool is_box(const void *obstacle) {
    return ((const StoredObstacle *)obstacle)->shape == AMBLE_BOX;
}

static bool is_cylinder(const void *obstacle) {
    return ((const StoredObstacle *)obstacle)->shape == AMBLE_CYLINDER;
}

static bool is_prism(const void *obstacle) {
    return ((const StoredObstacle *)obstacle)->shape == AMBLE_PRISM;
}

static bool has_center(const void *obstacle) {
    return !is_prism(obstacle);
}

static bool has_height(const void *obstacle) {
    return !is_box(obstacle);
}

static const Field obstacle_fields[] = {
    {"id", FIELD_ID, AT(StoredObstacle, id), "Its id.", .flags = FIELD_REQUIRED},
    {"shape", FIELD_ENUM, AT(StoredObstacle, shape), "Which of the fields below describe it.",
     .names = shape_names},
    {"center", FIELD_CUSTOM, AT(StoredObstacle, center), "The middle of a box or cylinder, halfway up.",
     .flags = FIELD_REQUIRED, EXACT_POINT, .applies = has_center},
    {"size", FIELD_CUSTOM, AT(StoredObstacle, size),
     "A box's full size along x, y and z before it is turned, in metres.", .flags = FIELD_REQUIRED,
     EXACT_SIZE, .applies = is_box},
    {"yaw", FIELD_DOUBLE, AT(StoredObstacle, yaw), "Turns a box as it turns an agent, in radians.",
     RANGE(-MAX_TURN, MAX_TURN), .applies = is_box},
    {"radius", FIELD_DOUBLE, AT(StoredObstacle, radius), "Of a cylinder, in metres.", REQUIRED_LENGTH,
     .applies = is_cylinder},
    {OUTLINE(StoredObstacle), .applies = is_prism},
    {"elevation", FIELD_DOUBLE, AT(StoredObstacle, elevation),
     "The height of a prism's underside, in metres.", COORDINATE_RANGE, .applies = is_prism},
    {"height", FIELD_DOUBLE, AT(StoredObstacle, height), "Of a cylinder or prism, in metres.",
     REQUIRED_LENGTH, .applies = has_height},
    {"salience", FIELD_DOUBLE, AT(StoredObstacle, salience),
     "How strongly it draws an autopilot; 0 for not at all.", RANGE(0, MAX_SALIENCE)},
};

const Schema obstacle_schema = {"Obstacle", "A solid that blocks walking and sight.",
                                FIELDS(StoredObstacle, obstacle_fields)};

static void area_defaults(void *area) {
    ((StoredArea *)area)->cost = 1;
}

static const Field area_fields[] = {
    {"id", FIELD_ID, AT(StoredArea, id), "Its id.", .flags = FIELD_REQUIRED},
    {OUTLINE(StoredArea)},
    {"cost", FIELD_DOUBLE, AT(StoredArea, cost), "What a metre here costs, against 1 elsewhere.",
     .flags = FIELD_ABOVE_MIN, RANGE(0, MAX_AREA_COST)},
    {"elevation", FIELD_DOUBLE, AT(StoredArea, elevation),
     "The height of the storey that it marks. Without one it marks all.", COORDINATE_RANGE,
     PRESENT(StoredArea, has_elevation)},
};

const Schema area_schema = {"Area", "Ground that paths avoid or prefer.", FIELDS(StoredArea, area_fields),
                            .defaults = area_defaults};

static void link_defaults(void *link) {
    ((StoredLink *)link)->two_way = true;
}

static const Field link_fields[] = {
    {"id", FIELD_ID, AT(StoredLink, id), "Its id.", .flags = FIELD_REQUIRED},
    {"from", FIELD_CUSTOM, AT(StoredLink, from), "Where it starts.", .flags = FIELD_REQUIRED, EXACT_POINT},
    {"to", FIELD_CUSTOM, AT(StoredLink, to), "Where it ends.", .flags = FIELD_REQUIRED, EXACT_POINT},
    {"two_way", FIELD_BOOL, AT(StoredLink, two_way), "Whether it can also be taken backwards."},
};

const Schema link_schema = {
    "Link", "A way between two places that the ground does not join: a lift, a ladder, a jump.",
    FIELDS(StoredLink, link_fields), .defaults = link_defaults};
