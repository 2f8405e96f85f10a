/* Runs the slots along the track. Where the walls close in, the shape is first shifted and then squeezed, and
 * slots that no longer fit side by side fall in behind each other by rank. Each does so only when it comes
 * there, so a large group pours through a door and forms again beyond it. */
#include "social/group/state.h"

#define CLOSING_RATE 1.0f   /* of a slot on its place: the share of the gap, a second */
#define FOLLOWING_RATE 1.5f /* and on the slot that it follows */
#define SIDESTEP_RATE 2.0f
#define SIDESTEP_PACE 0.5f /* the share of the group's pace at which a slot may move sideways */
#define FORESIGHT 1.0f     /* metres ahead at which a slot judges the room */
#define IN_PLACE 0.3f
#define MOST_RIVALS 96 /* earlier ranks that a slot heeds */

static float squeeze_in(const Journey *journey, Section section) {
    float width = extent_width(journey->spread);
    float room = section.high - section.low;
    return room < width ? room / width : 1;
}

static inline AmbleVec3 position_in(const Journey *journey, Section section, float right) {
    float squeeze = squeeze_in(journey, section);
    float width = extent_width(journey->spread) * squeeze;
    float left = amble_clamp(journey->spread.left, section.low, section.high - width);
    float across = left + (right - journey->spread.left) * squeeze;
    return amble_lift(amble_along2(amble_ground(section.center), amble_right2(section.forward), across),
                      section.center.y);
}

AmbleSpot amble_slot_spot(const Journey *journey, const AmbleWorld *world, const Slot *slot, float ahead) {
    float along = slot->along + ahead;
    AmbleVec3 position = position_in(journey, track_section(&journey->track, along), slot->right);
    return amble_track_spot(&journey->track, world, along, amble_ground(position));
}

/* How far behind an earlier rank a slot must stay. Negative if they can pass each other. */
static float gap_behind(const Member *member, const Member *rival) {
    const Slot *own = &member->slot;
    const Slot *other = &rival->slot;
    float room = member->radius + rival->radius + ELBOW_ROOM;
    float across = fabsf(own->right - other->right) * amble_min(own->squeeze, other->squeeze);
    if (across >= room) {
        return -1;
    }
    /* Slots that the shape itself puts closer than that may stay so. */
    float designed = amble_square(own->right - other->right) + amble_square(own->offset.z - other->offset.z);
    float squared = amble_min(amble_square(room), designed) - amble_square(across);
    return squared > amble_square(ELBOW_ROOM) ? sqrtf(squared) : -1;
}

static int first_rival(const Journey *journey, int rank) {
    int heeded = 3 * journey->longest_row + 4;
    int first = rank - (heeded < MOST_RIVALS ? heeded : MOST_RIVALS);
    return first > 0 ? first : 0;
}

static float speed_allowed(const Journey *journey, int rank, float dt) {
    const Member *member = journey->ranks.items[rank];
    float allowed = INFINITY;
    for (int i = first_rival(journey, rank); i < rank; i++) {
        const Member *rival = journey->ranks.items[i];
        float gap = gap_behind(member, rival);
        if (gap >= 0) {
            float slack = rival->slot.along - rival->slot.speed * dt - gap - member->slot.along;
            allowed = amble_min(allowed, rival->slot.speed + slack * FOLLOWING_RATE);
        }
    }
    return allowed;
}

/* The tighter of here and a little ahead. The room cannot shrink faster than the funnel on both sides. */
static float squeeze_ahead(const Journey *journey, Section here, float along) {
    if (here.high - here.low - 2 * FUNNEL_SLOPE * FORESIGHT >= extent_width(journey->spread)) {
        return 1;
    }
    return amble_min(squeeze_in(journey, here),
                     squeeze_in(journey, track_section(&journey->track, along + FORESIGHT)));
}

static void sidestep(Journey *journey, float dt) {
    float most = SIDESTEP_PACE * journey->pace;
    journey->spread = EMPTY_EXTENT;
    for (int i = 0; i < journey->ranks.count; i++) {
        Slot *slot = &journey->ranks.items[i]->slot;
        float way = slot->offset.x + journey->dodge - slot->right;
        slot->right += amble_clamp(way * SIDESTEP_RATE, -most, most) * dt;
        extent_include(&journey->spread, (AmbleVec2){slot->right, slot->along}, 0);
    }
}

void amble_slots_advance(Journey *journey, float dt) {
    sidestep(journey, dt);
    bool was_packed = journey->packed;
    journey->packed = false;
    journey->slot_lag = 0;
    for (int i = 0; i < journey->ranks.count; i++) {
        Slot *slot = &journey->ranks.items[i]->slot;
        float lag = journey->along + slot->offset.z - slot->along;
        float wanted = amble_min(journey->speed + lag * CLOSING_RATE, journey->top_speed);
        float allowed = was_packed ? speed_allowed(journey, i, dt) : INFINITY;
        if (allowed > journey->top_speed) {
            journey->slot_lag = amble_max(journey->slot_lag, lag);
        }
        slot->speed = amble_max(amble_min(wanted, allowed), 0);
        slot->along += slot->speed * dt;

        Section section = track_section(&journey->track, slot->along);
        AmbleVec3 position = position_in(journey, section, slot->right);
        slot->velocity =
            amble_scale2(amble_sub2(amble_ground(position), amble_ground(slot->position)), 1 / dt);
        slot->position = position;
        slot->forward = section.forward;
        slot->squeeze = squeeze_ahead(journey, section, slot->along);
        journey->packed |= slot->squeeze < 1 || lag > IN_PLACE;
    }
    journey->along += journey->speed * dt;
}

/* Returns the mean distance along. */
static float pack(Journey *journey) {
    float mean = 0;
    for (int rank = 0; rank < journey->ranks.count; rank++) {
        Member *member = journey->ranks.items[rank];
        Slot *slot = &member->slot;
        slot->along = journey->along + slot->offset.z;
        slot->squeeze = squeeze_in(journey, track_section(&journey->track, slot->along));
        for (int i = first_rival(journey, rank); i < rank; i++) {
            const Member *rival = journey->ranks.items[i];
            float gap = gap_behind(member, rival);
            if (gap >= 0 && rival->slot.along - gap < slot->along) {
                slot->along = rival->slot.along - gap;
                slot->squeeze = squeeze_in(journey, track_section(&journey->track, slot->along));
            }
        }
        mean += slot->along / journey->ranks.count;
    }
    return mean;
}

void amble_slots_reset(Journey *journey) {
    journey->spread = journey->extent;
    for (int i = 0; i < journey->ranks.count; i++) {
        Slot *slot = &journey->ranks.items[i]->slot;
        slot->right = slot->offset.x;
    }
    /* The track starts at the agents' barycentre, so that is where the slots' should be. */
    journey->along = 0;
    journey->along = -pack(journey);
    pack(journey);
    for (int i = 0; i < journey->ranks.count; i++) {
        Slot *slot = &journey->ranks.items[i]->slot;
        Section section = track_section(&journey->track, slot->along);
        slot->position = position_in(journey, section, slot->right);
        slot->forward = section.forward;
        slot->velocity = (AmbleVec2){0, 0};
        slot->speed = journey->speed;
    }
    sidestep(journey, 0);
    journey->packed = true;
    journey->slot_lag = 0;
}
