/* Moves each agent by its final velocity, turns its body and head, and lets it fall asleep. */
#include "crowd/agents/agents.h"
#include "crowd/motion/motion.h"
#include "crowd/route/route.h"

/* Below this speed in m/s, one who does not want to move is still. */
static const float CREEP = 0.015f;
static const float BODY_TURN_RATE = 5.0f; /* radians a second */
static const float HEAD_TURN_RATE = 7.0f;
static const float TURN_SECONDS = 0.16f;
static const float LEAST_TURN_RATE = 0.1f;
static const float NECK = 1.4f; /* radians to either side */
/* A step to the side or back is taken without turning; a walk is not. */
static const float WALKING_SPEED = 0.75f;
static const float SLEEP_AFTER_SECONDS = 0.7f;

enum {
    MOVE_GRAIN = 256,
    PREFETCH_AHEAD = 8,
};

/* Within 1e-4 of amble_yaw_of, and several times faster. */
static inline float quick_yaw(AmbleVec2 direction) {
    float across = fabsf(direction.x);
    float along = fabsf(direction.z);
    float ratio = amble_min(across, along) / amble_max(amble_max(across, along), 1e-20f);
    float square = ratio * ratio;
    float angle = ratio * (0.9992150f + square * (-0.3211819f + square * (0.1462766f - 0.0389929f * square)));
    angle = AMBLE_PI / 4 + copysignf(AMBLE_PI / 4 - angle, across - along);
    angle = AMBLE_PI / 2 - copysignf(AMBLE_PI / 2 - angle, direction.z);
    return copysignf(angle, direction.x);
}

static inline float turned(float yaw, float target, float rate, float dt) {
    float turn = amble_wrap_angle(target - yaw);
    float speed = amble_clamp(fabsf(turn) / amble_max(TURN_SECONDS, dt), LEAST_TURN_RATE, rate);
    return amble_wrap_angle(speed * dt >= fabsf(turn) ? target : yaw + copysignf(speed * dt, turn));
}

static float yaw_at_post(const Walker *walker, float yaw) {
    if (walker->post.has_yaw) {
        return walker->post.yaw;
    }
    AmbleVec2 to_focus = amble_sub2(walker->post.focus, amble_ground(walker->foot.position));
    return walker->post.has_focus && amble_dot2(to_focus, to_focus) > 1e-6f ? amble_yaw_of(to_focus) : yaw;
}

static inline float wanted_yaw(const Walker *walker, const Body *shown, AmbleVec2 velocity, float yaw) {
    if (walker->intent.has_facing && isfinite(walker->intent.facing)) {
        return walker->intent.facing;
    }
    bool walks = amble_dot2(velocity, velocity) > amble_square(WALKING_SPEED);
    bool at_post = walker->mode == MODE_STAND || walker->trip.returning;
    bool ends = walker->mode == MODE_TRAVEL && walker->route.count > 0 && walker->left < 0.15f;
    if (!walks && (at_post || ends)) {
        return yaw_at_post(walker, yaw);
    }
    if (!walks && (walker->dodge_side != 0 || walker->waits_turn)) {
        return yaw;
    }
    /* When it is slow or jostled, where it wants to go is steadier than where it goes. */
    float resolve = walker->mode == MODE_TRAVEL ? 0.25f : 0;
    AmbleVec2 facing = amble_along2(velocity, shown->heading, resolve);
    return amble_dot2(facing, facing) > amble_square(0.1f) ? quick_yaw(facing) : yaw;
}

/* Whether the head has stopped turning. */
static bool turn_head(const Walker *walker, AmblePose *pose, float dt) {
    bool steered = walker->intent.has_gaze && isfinite(walker->intent.gaze);
    float before = pose->has_gaze ? pose->gaze : pose->yaw;
    pose->has_gaze = steered || walker->has_ordered_gaze;
    if (!pose->has_gaze) {
        return true;
    }
    float wanted = steered ? walker->intent.gaze : walker->ordered_gaze;
    float target = pose->yaw + amble_clamp(amble_wrap_angle(wanted - pose->yaw), -NECK, NECK);
    pose->gaze = turned(before, target, HEAD_TURN_RATE, dt);
    return pose->gaze == before;
}

static inline void walk(const AmbleCrowd *crowd, Walker *walker, AmblePose *pose) {
    AmbleVec2 velocity = crowd->motions[walker->body].velocity;
    AmbleVec2 wanted = walker->intent.velocity;
    if (amble_dot2(velocity, velocity) < amble_square(CREEP) &&
        amble_dot2(wanted, wanted) < amble_square(CREEP)) {
        walker->velocity = (AmbleVec2){0, 0};
        pose->velocity = (AmbleVec3){0, 0, 0};
        return;
    }
    AmbleVec3 before = walker->foot.position;
    AmbleVec2 target = amble_along2(amble_ground(before), velocity, crowd->dt);
    walker->foot = amble_surface_slide(crowd->def.world, walker->foot, target);
    AmbleVec3 after = walker->foot.position;
    /* Far from the origin a difference of positions is coarse, so it is used only when a wall interfered. */
    if (after.x != target.x || after.z != target.z) {
        velocity = amble_limit2(amble_scale2(amble_ground(amble_sub3(after, before)), 1 / crowd->dt),
                                walker->max_speed);
    }
    walker->velocity = velocity;
    pose->spot = walker->foot;
    pose->velocity = amble_lift(velocity, (after.y - before.y) / crowd->dt);
}

static void advise(const AmbleCrowd *crowd, const Walker *walker, AmblePose *pose) {
    AmbleVec2 velocity = crowd->motions[walker->body].velocity;
    bool goes = velocity.x != 0 || velocity.z != 0;
    float at_rest = walker->intent.has_facing ? walker->intent.facing : yaw_at_post(walker, pose->yaw);
    float yaw = amble_wrap_angle(goes ? amble_yaw_of(velocity) : at_rest);
    pose->advice = (AmbleAdvice){velocity, yaw, amble_wrap_angle(yaw - pose->yaw)};
}

static inline void show(const Walker *walker, AmblePose *pose, Body *shown) {
    bool is_still = walker->velocity.x == 0 && walker->velocity.z == 0;
    shown->position = amble_ground(pose->spot.position);
    shown->y = pose->spot.position.y;
    shown->velocity = walker_shown_velocity(walker);
    shown->pace = amble_max(walker_pace(walker), pose->control == AMBLE_SIMULATED ? 0 : shown->pace);
    shown->flags |= amble_body_flags(walker, pose);
    if (walker->mode == MODE_STAND && walker->dodge_side == 0 && !amble_is_away_from_post(walker) &&
        (is_still || pose->control == AMBLE_SIMULATED)) {
        shown->flags |= BODY_SETTLED;
    }
    pose->stands_fast = is_still && (shown->flags & BODY_FIRM) && walker->mode != MODE_CROSS;
    pose->state = walker->state;
}

static inline bool is_at_rest(const Walker *walker) {
    return walker->mode == MODE_STAND && walker->velocity.x == 0 && walker->velocity.z == 0 &&
           walker->calm > SLEEP_AFTER_SECONDS && !amble_wants_post(walker);
}

static void move_agent(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    AmblePose *pose = &crowd->poses[slot];
    Body *shown = &crowd->shown[slot];
    float yaw_before = pose->yaw;
    if (pose->control == AMBLE_SIMULATED) {
        if (walker->mode == MODE_CROSS) {
            amble_move_along_link(crowd, slot);
        } else {
            walk(crowd, walker, pose);
        }
        pose->yaw = turned(pose->yaw, wanted_yaw(walker, shown, walker->velocity, pose->yaw), BODY_TURN_RATE,
                           crowd->dt);
    } else if (pose->control == AMBLE_ADVISED) {
        advise(crowd, walker, pose);
    }
    bool head_rests = turn_head(walker, pose, crowd->dt);
    show(walker, pose, shown);
    if (head_rests && pose->yaw == yaw_before && is_at_rest(walker)) {
        walker->asleep = true;
        shown->flags |= BODY_ASLEEP;
        crowd->notices[slot] |= NOTICE_FELL_ASLEEP;
    }
}

/* In the grid's order, as the pipeline ran, so that each agent's state stays with one core. */
static void move_range(void *context, int begin, int end, int worker) {
    (void)worker;
    AmbleCrowd *crowd = context;
    for (int index = begin; index < end; index++) {
        if (crowd->bodies[index].flags & BODY_ASLEEP) {
            continue;
        }
        if (index + PREFETCH_AHEAD < end) {
            int later = crowd->sources[index + PREFETCH_AHEAD];
            prefetch_agent(crowd, later);
            __builtin_prefetch(&crowd->poses[later], 1);
        }
        move_agent(crowd, crowd->sources[index]);
    }
}

void amble_move_all(AmbleCrowd *crowd) {
    amble_pool_run(crowd->def.pool, crowd->order.count, MOVE_GRAIN, move_range, crowd);
    crowd->grids_stale = true;
}
