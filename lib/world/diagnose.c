/* Why a level gave no walkable surface. */
#include "world/version.h"

/* A level narrower than this many agent radii was probably saved in other units. */
static const float FEWEST_RADII = 8;
/* Square metres of ground that one expects, as a share of the level's whole surface. */
static const double LEAST_GROUND_SHARE = 0.02;

typedef struct Survey {
    double total;
    double gentle;           /* within the slope limit */
    double gentle_if_tipped; /* the same, were another axis up */
} Survey;

static Survey survey(const AmbleMesh *mesh, float max_slope) {
    Survey areas = {0};
    for (int i = 0; i < mesh->triangle_count; i++) {
        AmbleVec3 corners[3];
        mesh_triangle(mesh, i, corners);
        AmbleVec3 normal = triangle_normal(corners);
        float area = amble_length3(normal);
        const float level = 0.95f; /* the cosine of a slope that looks meant for walking */
        areas.total += area;
        areas.gentle += fabsf(normal.y) >= area * cosf(max_slope) ? area : 0;
        areas.gentle_if_tipped += amble_max(fabsf(normal.x), fabsf(normal.z)) >= area * level ? area : 0;
    }
    return areas;
}

bool amble_fail_no_surface(const AmbleWorld *world, AmbleError *error) {
    const AmbleBakeSettings *bake = &world->def.bake;
    const char *field = world->def.mesh.triangle_count > 0 ? "/mesh" : "/floors";
    AmbleVec3 size = amble_sub3(world->summary.bounds.max, world->summary.bounds.min);
    Survey areas = survey(&world->scenery->triangles, bake->max_slope);
    if (amble_max(amble_max(size.x, size.z), size.y) < FEWEST_RADII * bake->agent_radius) {
        return amble_fail(
            error, AMBLE_INVALID, field,
            "the level has no walkable surface: it is only %.3g by %.3g m, too small for an agent "
            "of radius %g m; check its scale",
            size.x, size.z, bake->agent_radius);
    }
    bool lacks_ground = areas.gentle < areas.total * LEAST_GROUND_SHARE;
    if (areas.gentle_if_tipped > areas.total / 2 && (lacks_ground || size.y > amble_min(size.x, size.z))) {
        return amble_fail(
            error, AMBLE_INVALID, field,
            "the level has no walkable surface: its large faces stand upright; check its up axis");
    }
    if (lacks_ground) {
        return amble_fail(
            error, AMBLE_INVALID, field,
            "the level has no walkable surface: its faces are steeper than max_slope, %g radians; "
            "raise the slope limit, or check the up axis",
            bake->max_slope);
    }
    return amble_fail(
        error, AMBLE_INVALID, field,
        "the level has no walkable surface: no ground is %g m wide with %g m of headroom outside "
        "solids, in cells of %g m; check its scale, its up axis and the bake settings (either "
        "winding is accepted)",
        2 * bake->agent_radius, bake->agent_height, bake->cell_size);
}
