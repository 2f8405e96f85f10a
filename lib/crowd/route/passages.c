/* Whose turn it is at each narrow place. Agents who have found the same place share one passage. */
#include "crowd/route/route.h"

static const float SAME_MOUTH = 0.9f;
/* Metres before the mouth within which one wants a turn, and within which one no longer stops. */
static const float NEAR = 4.0f;
static const float COMMITTED = 0.9f;
/* Each change of direction leaves the passage empty for a while, so a turn lasts for at least this long, and
 * longer in a long passage. */
static const float TURN_SECONDS = 12.0f;
static const float TURN_SECONDS_PER_METRE = 1.5f;
/* Those still inside this long after their turn ended are stuck, and lose it. */
static const float CLEARING_SECONDS = 8.0f;

static bool same_mouth(const Mouth *a, const Mouth *b) {
    return amble_distance3(a->center, b->center) < SAME_MOUTH && amble_dot2(a->outward, b->outward) > 0.3f;
}

/* One end is enough: an agent that starts or stops inside knows only the other. */
static bool join_passage(AmbleCrowd *crowd, Narrows *narrows) {
    float length = narrows->entry_left - narrows->exit_left;
    for (int i = 0; i < crowd->passages.count; i++) {
        Passage *passage = &crowd->passages.items[i];
        for (int side = 0; passage->in_use && side < 2; side++) {
            if (!same_mouth(&passage->mouths[side], &narrows->entry) &&
                !same_mouth(&passage->mouths[1 - side], &narrows->exit)) {
                continue;
            }
            if (length > passage->length + SAME_MOUTH) {
                passage->length = length;
                passage->mouths[side] = narrows->entry;
                passage->mouths[1 - side] = narrows->exit;
            }
            narrows->passage = i;
            narrows->direction = side;
            return true;
        }
    }
    return false;
}

static void open_passage(AmbleCrowd *crowd, Narrows *narrows) {
    Passage passage = {
        .mouths = {narrows->entry, narrows->exit},
        .approaches = {{.nearest = INFINITY}, {.nearest = INFINITY}},
        .length = narrows->entry_left - narrows->exit_left,
        .direction = -1,
        .in_use = true,
    };
    int place = 0;
    while (place < crowd->passages.count && crowd->passages.items[place].in_use) {
        place++;
    }
    if (place < crowd->passages.count || ARRAY_PUSH(&crowd->passages, passage)) {
        crowd->passages.items[place] = passage;
        narrows->passage = place;
        narrows->direction = 0;
    }
}

void amble_clear_approaches(AmbleCrowd *crowd) {
    for (int i = 0; i < crowd->passages.count; i++) {
        Approach *approaches = crowd->passages.items[i].approaches;
        approaches[0] = approaches[1] = (Approach){.nearest = INFINITY};
    }
}

void amble_count_approach(AmbleCrowd *crowd, int slot) {
    const Walker *walker = &crowd->walkers[slot];
    Narrows *narrows = &crowd->narrows[slot];
    if (narrows->passage == NO_PASSAGE && !join_passage(crowd, narrows)) {
        open_passage(crowd, narrows);
    }
    if (narrows->passage == NO_PASSAGE) {
        return;
    }
    Approach *approach = &crowd->passages.items[narrows->passage].approaches[narrows->direction];
    float distance = walker->left - narrows->entry_left;
    approach->users++;
    if (distance < NEAR && !walker->progress.barred) {
        bool first = approach->near++ == 0;
        approach->priority =
            first || walker->priority > approach->priority ? walker->priority : approach->priority;
        approach->committed += distance < COMMITTED;
        approach->nearest = amble_min(approach->nearest, distance);
    }
}

static int first_turn(const Passage *passage) {
    const Approach *sides = passage->approaches;
    if (sides[0].near == 0 || sides[1].near == 0) {
        return sides[0].near > 0 ? 0 : (sides[1].near > 0 ? 1 : -1);
    }
    if (sides[0].priority != sides[1].priority) {
        return sides[1].priority > sides[0].priority;
    }
    return sides[1].nearest < sides[0].nearest;
}

static void give_turn(Passage *passage, int direction) {
    passage->direction = direction;
    passage->contested = passage->closing = 0;
}

static void decide_turn(Passage *passage, float dt) {
    if (passage->direction < 0 || passage->approaches[passage->direction].near == 0) {
        give_turn(passage, first_turn(passage));
        return;
    }
    const Approach *going = &passage->approaches[passage->direction];
    const Approach *waiting = &passage->approaches[1 - passage->direction];
    if (waiting->near == 0) {
        give_turn(passage, passage->direction);
        return;
    }
    passage->contested += dt;
    float turn = TURN_SECONDS + TURN_SECONDS_PER_METRE * passage->length;
    turn *= going->priority > waiting->priority ? 3 : 1;
    /* Nobody waits for one who is still far off, or backs out for one who is not yet in. */
    bool is_beaten = going->committed == 0 && waiting->nearest < 0;
    if (passage->contested > turn || waiting->priority > going->priority || is_beaten) {
        passage->closing += dt;
    }
    float clearing = CLEARING_SECONDS + 2 * TURN_SECONDS_PER_METRE * passage->length;
    if (passage->closing > 0 && (going->committed == 0 || passage->closing > clearing)) {
        give_turn(passage, 1 - passage->direction);
    }
}

void amble_decide_turns(AmbleCrowd *crowd) {
    for (int i = 0; i < crowd->passages.count; i++) {
        Passage *passage = &crowd->passages.items[i];
        passage->in_use = passage->approaches[0].users + passage->approaches[1].users > 0;
        decide_turn(passage, crowd->dt);
    }
    while (crowd->passages.count > 0 && !crowd->passages.items[crowd->passages.count - 1].in_use) {
        crowd->passages.count--;
    }
}

bool amble_may_enter(const Passage *passage, int direction, float distance) {
    if (passage->direction != direction) {
        return passage->direction < 0;
    }
    return passage->closing == 0 || distance < COMMITTED;
}
