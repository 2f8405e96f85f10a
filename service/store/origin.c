/* Where a level lies, and so where the engine's origin goes. */
#include <string.h>

#include "store/level.h"

/* Metres. A level whose middle is this near the client's origin is not shifted. */
#define NEAR_ORIGIN 512.0
/* Origins are whole multiples of this, so that small changes to a level seldom move them. */
#define ORIGIN_STEP 64.0

typedef struct Extent {
    double min[3], max[3];
    UpAxis up;
} Extent;

/* Exporters pass between the two conventions by a quarter turn about x, so that is what is undone here. */
void level_place_vertex(const WorldDocument *world, const double vertex[3], double placed[3]) {
    double scale = world->mesh.scale;
    bool is_turned = world->mesh.up != world->axes.up;
    double sign = world->axes.up == UP_Y ? 1 : -1;
    placed[0] = scale * vertex[0];
    placed[1] = scale * (is_turned ? sign * vertex[2] : vertex[1]);
    placed[2] = scale * (is_turned ? -sign * vertex[1] : vertex[2]);
}

static void include_point(Extent *extent, const double point[3]) {
    for (int axis = 0; axis < 3; axis++) {
        extent->min[axis] = fmin(extent->min[axis], point[axis]);
        extent->max[axis] = fmax(extent->max[axis], point[axis]);
    }
}

static void include_outline(Extent *extent, StoredOutline outline, double elevation) {
    bool z_up = extent->up == UP_Z;
    for (int i = 0; i < outline.count; i++) {
        const double *pair = outline.points[i];
        include_point(extent, (double[3]){pair[0], z_up ? pair[1] : elevation, z_up ? elevation : pair[1]});
    }
}

static Extent measure(const WorldDocument *world, const MeshFile *mesh) {
    Extent extent = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, world->axes.up};
    for (int i = 0; i < mesh->facts.vertex_count; i++) {
        double placed[3];
        level_place_vertex(world, mesh->vertices[i], placed);
        include_point(&extent, placed);
    }
    const StoredFloor *floors = world->floors.items;
    for (int i = 0; i < world->floors.count; i++) {
        include_outline(&extent, floors[i].outline, floors[i].elevation);
    }
    const StoredObstacle *obstacles = world->obstacles.items;
    for (int i = 0; i < world->obstacles.count; i++) {
        if (obstacles[i].shape == AMBLE_PRISM) {
            include_outline(&extent, obstacles[i].outline, obstacles[i].elevation);
        } else {
            include_point(&extent, obstacles[i].center);
        }
    }
    return extent;
}

static bool is_within_reach(const Extent *extent, const double origin[3], double reach) {
    for (int axis = 0; axis < 3; axis++) {
        if (!(extent->max[axis] - origin[axis] <= reach && origin[axis] - extent->min[axis] <= reach)) {
            return false;
        }
    }
    return true;
}

static bool refuse_size(const WorldDocument *world, const Extent *extent, AmbleError *error) {
    double span = 0;
    for (int axis = 0; axis < 3; axis++) {
        span = fmax(span, extent->max[axis] - extent->min[axis]);
    }
    return amble_fail(error, AMBLE_TOO_LARGE, "", "The level is %.0f m across, and the limit is %.0f m. %s",
                      span, 2 * AMBLE_MAX_COORDINATE - ORIGIN_STEP,
                      world->has_mesh
                          ? "If the file is in centimetres, send it with scale=0.01; in millimetres, 0.001."
                          : "Its scale may be wrong: lengths are in metres.");
}

bool level_choose_origin(WorldDocument *world, const MeshFile *mesh, const Axes *kept, AmbleError *error) {
    Extent extent = measure(world, mesh);
    if (extent.min[0] > extent.max[0]) {
        return amble_fail(error, AMBLE_INVALID, "/floors",
                          "is empty, and a world without a mesh needs at least one floor to walk on");
    }
    double *origin = world->axes.origin;
    if (kept && is_within_reach(&extent, kept->origin, AMBLE_MAX_COORDINATE)) {
        memcpy(origin, kept->origin, sizeof kept->origin);
        return true;
    }
    for (int axis = 0; axis < 3; axis++) {
        double middle = (extent.min[axis] + extent.max[axis]) / 2;
        double farthest = fmax(-extent.min[axis], extent.max[axis]);
        bool is_near = fabs(middle) <= NEAR_ORIGIN && farthest <= AMBLE_MAX_COORDINATE;
        origin[axis] = is_near ? 0 : round(middle / ORIGIN_STEP) * ORIGIN_STEP;
    }
    if (!is_within_reach(&extent, origin, AMBLE_MAX_COORDINATE)) {
        return refuse_size(world, &extent, error);
    }
    return is_within_reach(&extent, (double[3]){0}, AMBLE_MAX_CLIENT_COORDINATE) ||
           amble_fail(error, AMBLE_INVALID, "",
                      "The level lies over %.0f m from the origin. Check its scale.",
                      AMBLE_MAX_CLIENT_COORDINATE);
}
