/* The three forces from which a ring emerges, after Pedica and Vilhjálmsson's equations 1 to 8. Each gives a
 * velocity. */
#include "social/conversation/state.h"

enum {
    MAX_STRANGERS = 32,
    MAX_WALLS = 4
};

/* Per metre and second, and per second. The second caps the first, which would overshoot on long steps. */
#define REPULSION_GAIN 15.0f
#define REPULSION_RATE 2.5f
/* Personal space reaches a little past the neighbours, so that a ring evens out its gaps. */
#define REPULSION_OVERREACH 0.05f
/* Metres of air that a member likes between itself and a standing stranger. */
#define STRANGER_AIR 0.35f
#define LARGEST_STRANGER 1.0f
/* Per second. */
#define EQUALITY_GAIN 3.0f
#define SIDESTEP_GAIN 1.6f
#define COHESION_GAIN 2.5f
/* Metres beyond the ring within which cohesion is silent, or its priority would mask the other two. */
#define COHESION_SLACK 0.35f
/* Metres of intrusion at which a member no longer presses inward. */
#define CROWDED 0.2f
#define SOCIAL_REACH 3.6f
/* Seconds in which a member would reach a wall, at the fastest. */
#define WALL_HORIZON 0.4f
#define WALL_REACH 0.5f

static AmbleVec2 push_from(AmbleVec2 away, float intrusion) {
    float speed = intrusion * amble_min(REPULSION_GAIN * intrusion, REPULSION_RATE);
    return amble_scale2(amble_unit2(away), speed);
}

/* Only those who stand count: walkers avoid a ring by themselves. */
static AmbleVec2 repulsion_of_strangers(const AmbleCrowd *crowd, const AmbleConversation *talk,
                                        const AmblePose *pose) {
    AmbleAgentId near[MAX_STRANGERS];
    int count = amble_crowd_agents_near(crowd, pose->spot.position,
                                        pose->radius + STRANGER_AIR + LARGEST_STRANGER, near, MAX_STRANGERS);
    AmbleVec2 sum = {0, 0};
    for (int i = 0; i < count && i < MAX_STRANGERS; i++) {
        const AmblePose *other = amble_agent_pose(crowd, near[i]);
        AmbleVec2 away = amble_ground(amble_sub3(pose->spot.position, other->spot.position));
        float intrusion = pose->radius + other->radius + STRANGER_AIR - amble_length2(away);
        if (intrusion > 0 && speed_of(other) < STANDING_SPEED && amble_talk_member_index(talk, near[i]) < 0) {
            sum = amble_add2(sum, push_from(away, intrusion));
        }
    }
    return sum;
}

/* Equation 1 for each intruder. One push along their summed offsets would lean away from the farther of two
 * neighbours, and so into the nearer. */
static Urge repulsion(const AmbleCrowd *crowd, const AmbleConversation *talk, int index) {
    const Member *self = &talk->members.items[index];
    const AmblePose *pose = amble_agent_pose(crowd, self->agent);
    AmbleVec2 sum = repulsion_of_strangers(crowd, talk, pose);
    for (int i = 0; i < talk->members.count; i++) {
        const Member *other = &talk->members.items[i];
        AmbleVec2 away = amble_sub2(amble_ground(pose->spot.position), ground_of(crowd, other->agent));
        float intrusion = self->spacing[i] + REPULSION_OVERREACH - amble_length2(away);
        if (i != index && other->present && intrusion > 0) {
            sum = amble_add2(sum, push_from(away, intrusion));
        }
    }
    return (Urge){.moves = sum.x != 0 || sum.z != 0, .velocity = sum};
}

/* From 1 with all the room that it likes to 0 when crowded. It lets a ring that walls squeeze grow long. */
static float ease(const AmbleCrowd *crowd, const AmbleConversation *talk, int index) {
    const Member *self = &talk->members.items[index];
    AmbleVec2 here = ground_of(crowd, self->agent);
    float deepest = 0;
    for (int i = 0; i < talk->members.count; i++) {
        const Member *other = &talk->members.items[i];
        if (i != index && other->present) {
            deepest =
                amble_max(deepest, self->spacing[i] - amble_distance2(here, ground_of(crowd, other->agent)));
        }
    }
    return amble_max(1 - deepest / CROWDED, 0);
}

/* Metres more of the ring than it likes between a member and the next one toward greater yaw, less those on
 * its other side. Repulsion alone leaves a horseshoe open, and someone who stands behind another shut out. */
static float uneven_room(const AmbleCrowd *crowd, const AmbleConversation *talk, int index) {
    const Member *self = &talk->members.items[index];
    AmbleVec2 own = amble_sub2(ground_of(crowd, self->agent), talk->shape.centroid);
    float angles[2] = {INFINITY, INFINITY};
    float spare[2] = {0, 0};
    for (int i = 0; i < talk->members.count; i++) {
        if (i == index || !talk->members.items[i].present) {
            continue;
        }
        AmbleVec2 other = amble_sub2(ground_of(crowd, talk->members.items[i].agent), talk->shape.centroid);
        float angle = atan2f(amble_cross2(other, own), amble_dot2(other, own));
        if (angle < 0 || (angle == 0 && i < index)) {
            angle += 2 * AMBLE_PI;
        }
        float radius = (amble_length2(own) + amble_length2(other)) / 2;
        for (int side = 0; side < 2; side++) {
            float apart = side == 0 ? angle : 2 * AMBLE_PI - angle;
            if (apart < angles[side]) {
                angles[side] = apart;
                spare[side] = apart * radius - self->spacing[i];
            }
        }
    }
    return spare[0] - spare[1];
}

/* Equations 2 to 5, with equation 3 as a mean. Half of the distance aimed at is the o-space's own radius,
 * which keeps its size constant. */
static Urge equality(const AmbleCrowd *crowd, const AmbleConversation *talk, int index) {
    const Member *self = &talk->members.items[index];
    const AmblePose *pose = amble_agent_pose(crowd, self->agent);
    AmbleVec2 inward = amble_sub2(talk->shape.centroid, amble_ground(pose->spot.position));
    float distance = amble_length2(inward);
    float yaw = distance > 0 ? amble_yaw_of(inward) : pose->yaw;
    float wanted = (talk->shape.mean_radius + talk->ideal_radius) / 2;
    if (!amble_talk_habit(crowd, self->agent, COHESION)->enabled) {
        wanted = amble_max(wanted, talk->shape.mean_radius);
    }
    float speed = EQUALITY_GAIN * (distance - wanted);
    if (speed > 0) {
        speed *= ease(crowd, talk, index);
    }
    AmbleVec2 heading = amble_heading(yaw);
    AmbleVec2 sidestep = amble_scale2(amble_right2(heading), SIDESTEP_GAIN * uneven_room(crowd, talk, index));
    return (Urge){
        .moves = true,
        .velocity = amble_add2(talk->shape.drift, amble_along2(sidestep, heading, speed)),
        .turns = true,
        .yaw = yaw + self->stance,
    };
}

/* Equations 6 to 8. It is strongest for one who has nobody near. */
static Urge cohesion(const AmbleCrowd *crowd, const AmbleConversation *talk, int index) {
    AmbleVec2 here = ground_of(crowd, talk->members.items[index].agent);
    AmbleVec2 inward = amble_sub2(talk->shape.centroid, here);
    float outside = amble_length2(inward) - talk->ideal_radius;
    if (outside < COHESION_SLACK || ease(crowd, talk, index) < 1) {
        return (Urge){0};
    }
    int near = 0;
    for (int i = 0; i < talk->members.count; i++) {
        const Member *other = &talk->members.items[i];
        near += i != index && other->present &&
                amble_distance2(here, ground_of(crowd, other->agent)) < SOCIAL_REACH;
    }
    float isolation = (float)(talk->members.count - 1) / (near + 1);
    return (Urge){
        .moves = true,
        .velocity = amble_along2(talk->shape.drift, amble_unit2(inward), COHESION_GAIN * isolation * outside),
        .turns = true,
        .yaw = amble_yaw_of(inward),
    };
}

Urge amble_talk_force(const AmbleCrowd *crowd, const AmbleConversation *talk, int index, Habit habit) {
    switch (habit) {
    case PERSONAL_DISTANCE:
        return repulsion(crowd, talk, index);
    case EQUALITY:
        return equality(crowd, talk, index);
    default:
        return cohesion(crowd, talk, index);
    }
}

AmbleVec2 amble_talk_along_walls(const AmbleCrowd *crowd, const AmblePose *pose, AmbleVec2 velocity) {
    const AmbleWorld *world = world_of(crowd);
    float overhang = amble_max(pose->radius - amble_world_def(world)->bake.agent_radius, 0);
    AmbleWall walls[MAX_WALLS];
    int count = pose->spot.polygon
                    ? amble_surface_walls(world, pose->spot, overhang + WALL_REACH, walls, MAX_WALLS)
                    : 0;
    AmbleVec2 here = amble_ground(pose->spot.position);
    for (int i = 0; i < count; i++) {
        const float touching = 1e-3f;
        AmbleVec2 away = amble_sub2(here, amble_nearest_on_segment2(here, walls[i].a, walls[i].b));
        float distance = amble_length2(away);
        AmbleVec2 normal =
            amble_unit2(distance > touching ? away : amble_right2(amble_sub2(walls[i].b, walls[i].a)));
        float excess = -amble_dot2(velocity, normal) - amble_max(distance - overhang, 0) / WALL_HORIZON;
        if (excess > 0) {
            velocity = amble_along2(velocity, normal, excess);
        }
    }
    return velocity;
}
