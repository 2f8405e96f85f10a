#include "amble/corrections.h"

#include <string.h>

#include "social/group/noise.h"

#define NOISE_ANGLE 0.3f      /* radians at weight 1 */
#define MOST_NOISE_ANGLE 1.1f /* short of a right angle, so that the walker always gets on */
#define NOISE_SPEED_SHARE 0.15f
#define MOST_NOISE_SPEED_SHARE 0.7f
#define FADE_DISTANCE 2.0f /* from the goal */
#define PULL 3.0f          /* at weight 1, against 1 for the way that it was going */
#define RIM_SHARE 0.25f    /* of the radius, over which the pull sets in */
#define NEAR_ENOUGH 0.5f
#define ABEAM_COSINE 0.3f /* the pull dies away as the point comes abeam */
#define STUCK_SHARE 0.2f  /* of the speed that it wants */
#define STUCK_TIME 1.5f

/* The attraction's memory, which is cleared outside its radius. */
enum {
    PASSED,  /* it is not drawn again */
    ENTRY_X, /* the way that it was going when it came in */
    ENTRY_Z,
    STUCK, /* seconds */
};

static float fade_near_goal(const AmbleEntity *entity) {
    return amble_clamp(entity->distance_left / FADE_DISTANCE - RIM_SHARE, 0, 1);
}

static void add_noise(AmbleBehavior *behavior, const AmbleEntity *entity, AmbleIntent *intent) {
    float strength = behavior->weight * fade_near_goal(entity);
    /* A swing there and back takes two values. The offset keeps walkers out of step. */
    double phase = 2 * entity->time * behavior->frequency + (double)(entity->seed & UINT8_MAX) / UINT8_MAX;
    float angle = amble_min(strength * NOISE_ANGLE, MOST_NOISE_ANGLE) * smooth_noise(entity->seed, phase);
    float surge =
        amble_min(strength * NOISE_SPEED_SHARE, MOST_NOISE_SPEED_SHARE) * smooth_noise(~entity->seed, phase);
    AmbleVec2 turned = amble_along2(amble_scale2(intent->velocity, cosf(angle)),
                                    amble_right2(intent->velocity), sinf(angle));
    intent->velocity = amble_scale2(turned, 1 + surge);
}

/* How squarely the point lies ahead, as a cosine, or 0 once the walker is done with it. That is judged by the
 * way that it came in, since its own way turns back toward its route the farther it is drawn. */
static float still_ahead(float *memory, const AmbleEntity *entity, AmbleVec2 wanted, AmbleVec2 gap) {
    if (memory[ENTRY_X] == 0 && memory[ENTRY_Z] == 0) {
        memory[ENTRY_X] = amble_unit2(wanted).x;
        memory[ENTRY_Z] = amble_unit2(wanted).z;
    }
    AmbleVec2 entry = {memory[ENTRY_X], memory[ENTRY_Z]};
    bool stuck = amble_length2(entity->velocity) < STUCK_SHARE * amble_length2(wanted);
    memory[STUCK] += stuck ? entity->dt : 0;
    bool turned_back = amble_dot2(entry, amble_unit2(wanted)) < -ABEAM_COSINE;
    float ahead = amble_dot2(entry, amble_unit2(gap));
    if (ahead <= 0 || turned_back || amble_length2(gap) < NEAR_ENOUGH || memory[STUCK] > STUCK_TIME) {
        memory[PASSED] = 1;
    }
    return memory[PASSED] == 0 ? ahead : 0;
}

static void attract(AmbleBehavior *behavior, const AmbleEntity *entity, AmbleIntent *intent) {
    float distance = amble_distance3(behavior->point, entity->position);
    if (distance >= behavior->radius) {
        memset(behavior->memory, 0, sizeof behavior->memory);
        return;
    }
    float speed = amble_length2(intent->velocity);
    if (speed == 0 || behavior->weight <= 0) {
        return;
    }
    AmbleVec2 gap = amble_sub2(amble_ground(behavior->point), amble_ground(entity->position));
    float ahead = still_ahead(behavior->memory, entity, intent->velocity, gap);
    if (ahead == 0) {
        return;
    }
    float inside = amble_min((1 - distance / behavior->radius) / RIM_SHARE, 1);
    float pull =
        PULL * behavior->weight * inside * amble_min(ahead / ABEAM_COSINE, 1) * fade_near_goal(entity);
    AmbleVec2 way = amble_along2(amble_unit2(intent->velocity), amble_unit2(gap), pull);
    intent->velocity = amble_scale2(amble_unit2(way), speed);
    intent->has_gaze = true;
    intent->gaze = amble_yaw_of(gap);
}

const AmbleBehaviorType amble_gait_noise = {"gait_noise", add_noise};
const AmbleBehaviorType amble_attraction = {"attraction", attract};

AmbleBehavior amble_default_gait_noise(void) {
    return (AmbleBehavior){.type = &amble_gait_noise, .enabled = true, .weight = 1, .frequency = 0.4f};
}

AmbleBehavior amble_default_attraction(void) {
    return (AmbleBehavior){.type = &amble_attraction, .enabled = true, .weight = 1, .radius = 6};
}
