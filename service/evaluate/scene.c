#include "evaluate/scene.h"

#include "store/level.h"
#include "json/parse.h"

/* Metres of floor beyond the outermost sample, so that its edge steers nobody. */
static const double FLOOR_MARGIN = 5;
/* Metres from corner to corner. A wider recording is almost surely in other units, and slow to bake. */
static const double WIDEST_FLOOR = 1000;

bool scene_lay_floor(Scene *scene, AmbleError *error) {
    const Recording *recording = &scene->recording;
    double half[3] = {0};
    scene->axes = (Axes){.up = recording->up};
    for (int i = 0; i < 2; i++) {
        int axis = i == 1 && recording->up == UP_Y ? 2 : i;
        scene->axes.origin[axis] = round((recording->low[i] + recording->high[i]) / 2);
        half[axis] = ceil((recording->high[i] - recording->low[i]) / 2 + FLOOR_MARGIN);
    }
    AmbleVec2 corner = amble_ground(axes_direction_in(&scene->axes, half));
    AmbleVec2 corners[] = {corner, {corner.x, -corner.z}, {-corner.x, -corner.z}, {-corner.x, corner.z}};
    AmbleWorldDef def = amble_default_world_def();
    def.floors = &(AmbleFloor){.outline = {corners, COUNT_OF(corners)}};
    def.floor_count = 1;
    if (amble_length2(corner) > WIDEST_FLOOR / 2) {
        return amble_fail(error, AMBLE_TOO_LARGE, "",
                          "the tracks spread over more than %g m; is --scale right?", WIDEST_FLOOR);
    }
    scene->world = amble_world_create(&def, NULL, error);
    return scene->world != NULL;
}

bool scene_read_world(Scene *scene, const char *json, size_t size, AmbleError *error) {
    cJSON *tree = json_parse(size > 0 ? json : "", size, error);
    if (!tree) {
        return false;
    }
    Arena arena = {0};
    const MeshFile no_mesh = {0};
    WorldDocument document;
    AmbleWorldDef def;
    if (fields_decode(&(Decoder){.arena = &arena, .error = error}, &world_schema, tree, &document) &&
        level_choose_origin(&document, &no_mesh, NULL, error) &&
        level_define(&document, &no_mesh, &arena, &def, error)) {
        scene->axes = document.axes;
        scene->world = amble_world_create(&def, NULL, error);
    }
    arena_free(&arena);
    cJSON_Delete(tree);
    return scene->world != NULL;
}

void scene_free(Scene *scene) {
    recording_free(&scene->recording);
    amble_world_release(scene->world);
    scene->world = NULL;
}
