#include "amble/corrections.h"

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

enum {
    PASSED /* in the attraction's memory: it has gone by, and is not drawn again until it has left */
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

static void attract(AmbleBehavior *behavior, const AmbleEntity *entity, AmbleIntent *intent) {
    float distance = amble_distance3(behavior->point, entity->position);
    if (distance >= behavior->radius) {
        behavior->memory[PASSED] = 0;
        return;
    }
    float speed = amble_length2(intent->velocity);
    if (speed == 0 || behavior->weight <= 0 || behavior->memory[PASSED] != 0) {
        return;
    }
    AmbleVec2 way = amble_scale2(intent->velocity, 1 / speed);
    AmbleVec2 gap = amble_sub2(amble_ground(behavior->point), amble_ground(entity->position));
    AmbleVec2 toward = amble_unit2(gap);
    float ahead = amble_dot2(way, toward);
    if (ahead <= 0 || amble_length2(gap) < NEAR_ENOUGH) {
        behavior->memory[PASSED] = 1;
        return;
    }
    float inside = amble_min((1 - distance / behavior->radius) / RIM_SHARE, 1);
    float pull =
        PULL * behavior->weight * inside * amble_min(ahead / ABEAM_COSINE, 1) * fade_near_goal(entity);
    intent->velocity = amble_scale2(amble_unit2(amble_along2(way, toward, pull)), speed);
    intent->has_gaze = true;
    intent->gaze = amble_yaw_of(toward);
}

const AmbleBehaviorType amble_gait_noise = {"gait_noise", add_noise};
const AmbleBehaviorType amble_attraction = {"attraction", attract};

AmbleBehavior amble_default_gait_noise(void) {
    return (AmbleBehavior){.type = &amble_gait_noise, .enabled = true, .weight = 1, .frequency = 0.4f};
}

AmbleBehavior amble_default_attraction(void) {
    return (AmbleBehavior){.type = &amble_attraction, .enabled = true, .weight = 1, .radius = 6};
}
