/* Random points, uniform by area. Each polygon's box is drawn by its area, and points that miss are redrawn.
 */
#include "amble/path.h"
#include "amble/random.h"
#include "world/version.h"

/* After this many misses in a row, there is nothing to hit. */
enum {
    MAX_MISSES = 200000
};

typedef struct Patch {
    uint32_t polygon;
    AmbleVec2 low, high;
    double area_so_far;
} Patch;

typedef struct Sampler {
    const NavMesh *mesh;
    AmbleVec3 centre;
    float radius;
    int island; /* that all must be reachable from, or -1 */
    ARRAY_OF(Patch) patches;
    double area;
} Sampler;

static bool list_patches(Sampler *sampler) {
    const NavMesh *mesh = sampler->mesh;
    AmbleBounds ball = bounds_grown((AmbleBounds){sampler->centre, sampler->centre}, sampler->radius);
    for (int i = 1; i < mesh->polygons.count; i++) {
        const Polygon *polygon = &mesh->polygons.items[i];
        const AmbleBounds *box = &polygon->bounds;
        if (bounds_squared_distance(box, sampler->centre) > amble_square(sampler->radius) ||
            (sampler->island >= 0 && !amble_navmesh_reaches(mesh, sampler->island, polygon->island))) {
            continue;
        }
        AmbleVec2 low = {amble_max(box->min.x, ball.min.x), amble_max(box->min.z, ball.min.z)};
        AmbleVec2 high = {amble_min(box->max.x, ball.max.x), amble_min(box->max.z, ball.max.z)};
        sampler->area += (double)(high.x - low.x) * (high.z - low.z);
        if (!ARRAY_PUSH(&sampler->patches, (Patch){i, low, high, sampler->area})) {
            return false;
        }
    }
    return true;
}

static const Patch *draw_patch(const Sampler *sampler, AmbleRandom *random) {
    double drawn = sampler->area * ldexp((double)amble_random_bits(random), -64);
    int first = 0;
    int last = sampler->patches.count - 1;
    while (first < last) {
        int middle = (first + last) / 2;
        if (sampler->patches.items[middle].area_so_far > drawn) {
            last = middle;
        } else {
            first = middle + 1;
        }
    }
    return &sampler->patches.items[first];
}

static bool draw_point(const Sampler *sampler, AmbleRandom *random, AmbleVec3 *point) {
    for (int misses = 0; misses < MAX_MISSES && sampler->patches.count > 0; misses++) {
        const Patch *patch = draw_patch(sampler, random);
        AmbleVec2 ground;
        ground.x = amble_random_between(random, patch->low.x, patch->high.x);
        ground.z = amble_random_between(random, patch->low.z, patch->high.z);
        *point = spot_in(sampler->mesh, patch->polygon, ground).position;
        if (polygon_excess(sampler->mesh, &sampler->mesh->polygons.items[patch->polygon], ground) <= 0 &&
            amble_distance3(*point, sampler->centre) <= sampler->radius) {
            return true;
        }
    }
    return false;
}

static bool fail_nothing_near(const Sampler *sampler, AmbleError *error) {
    return amble_fail(error, AMBLE_INVALID, "/near", "has no walkable surface within %g m", sampler->radius);
}

bool amble_random_points(const AmbleWorld *world, const AmbleRandomPointsRequest *request, AmbleVec3 *points,
                         AmbleError *error) {
    if (request->count < 0 || request->count > AMBLE_MAX_RANDOM_POINTS) {
        return amble_fail(error, AMBLE_INVALID, "/count", "must be from 0 to %d", AMBLE_MAX_RANDOM_POINTS);
    }
    Sampler sampler = {.mesh = &world->mesh, .radius = INFINITY, .island = -1};
    if (request->has_near) {
        AmbleSpot start;
        sampler.centre = request->near;
        sampler.radius = request->radius;
        if (!(request->radius > 0)) {
            return amble_fail(error, AMBLE_INVALID, "/radius", "must be above 0");
        }
        if (!amble_surface_nearest(world, request->near, request->radius, &start)) {
            return fail_nothing_near(&sampler, error);
        }
        sampler.island = world->mesh.polygons.items[start.polygon].island;
    }
    AmbleRandom random = amble_random(request->seed, 0);
    bool drawn = list_patches(&sampler) || amble_fail_no_memory(error);
    for (int i = 0; drawn && i < request->count; i++) {
        drawn = draw_point(&sampler, &random, &points[i]) || fail_nothing_near(&sampler, error);
    }
    ARRAY_FREE(&sampler.patches);
    return drawn;
}
