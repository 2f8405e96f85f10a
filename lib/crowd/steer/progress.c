/* Notices that an agent is getting nowhere, and tries one remedy after another. */
#include "crowd/route/route.h"

static const float CRAWL = 0.3f; /* of the speed that it wants */
static const float MOST_FRUSTRATION = 4.0f;
static const float FRUSTRATION_FADES = 1.5f;
/* Progress is this many seconds' walk. */
static const float PROGRESS_SECONDS = 0.15f;

static const float BYPASS_AFTER_SECONDS = 1.5f;
static const float NEW_PLAN_AFTER_SECONDS = 4.0f;
static const float BLOCKED_AFTER_SECONDS = 12.0f;
static const float GIVE_UP_POST_AFTER_SECONDS = 3.0f;
static const float REMEDY_EVERY_SECONDS = 1.5f;

void amble_track_frustration(Mind *mind) {
    Progress *progress = &mind->walker->progress;
    float achieved = amble_dot2(mind->walker->velocity, mind->heading);
    bool held_up = mind->pace > 0.1f && achieved < CRAWL * mind->pace;
    progress->frustration += held_up ? mind->dt : -FRUSTRATION_FADES * mind->dt;
    progress->frustration = amble_clamp(progress->frustration, 0, MOST_FRUSTRATION);
}

static inline bool is_fixture(const Body *body) {
    return (body->flags & BODY_FIRM) && body->lane == 0;
}

/* Avoidance gets round one who stands fast, but not round several with no room between. */
static bool faces_a_row(const Mind *mind, bool is_stalled) {
    for (int i = 0; i < mind->neighbor_count; i++) {
        const Neighbor *first = &mind->neighbors[i];
        if (!is_fixture(first->body)) {
            continue;
        }
        float ahead = amble_dot2(mind->heading, first->offset);
        bool in_the_way = ahead > 0 && ahead < mind->walker->left - mind->walker->trip.stop_distance &&
                          fabsf(amble_cross2(mind->heading, first->offset)) < first->reach;
        if (is_stalled && first->distance < first->reach + 1) {
            return true;
        }
        for (int j = 0; in_the_way && j < mind->neighbor_count; j++) {
            const Neighbor *second = &mind->neighbors[j];
            float apart = amble_distance2(first->offset, second->offset);
            if (j != i && is_fixture(second->body) && apart < first->reach + second->reach) {
                return true;
            }
        }
    }
    return false;
}

static void seek_remedy(Mind *mind) {
    Progress *progress = &mind->walker->progress;
    bool is_stalled = progress->stalled > BYPASS_AFTER_SECONDS;
    if (progress->barred || ((mind->neighbor_flags & BODY_FIRM) && faces_a_row(mind, is_stalled))) {
        amble_want_route(mind, NEED_BYPASS);
        progress->remedy_in = REMEDY_EVERY_SECONDS;
    } else if (progress->stalled > NEW_PLAN_AFTER_SECONDS) {
        amble_want_route(mind, NEED_ROUTE);
        progress->remedy_in = NEW_PLAN_AFTER_SECONDS;
    }
}

void amble_watch_progress(Mind *mind) {
    Walker *walker = mind->walker;
    Progress *progress = &walker->progress;
    if (walker->route.count == 0) {
        return;
    }
    bool advanced = walker->left < progress->best_left - PROGRESS_SECONDS * walker_pace(walker);
    bool keeps_up = walker->trip.lead_speed > 0.2f && progress->frustration == 0;
    if (advanced || keeps_up || walker->waits_turn) {
        progress->best_left = walker->left;
        progress->stalled = 0;
    } else {
        progress->stalled += mind->dt;
    }
    progress->remedy_in -= mind->dt;
    if (walker->trip.returning) {
        if (progress->stalled > GIVE_UP_POST_AFTER_SECONDS) {
            mind_notice(mind, NOTICE_ENDED);
        }
        return;
    }
    if (progress->remedy_in <= 0) {
        seek_remedy(mind);
    }
    bool blocked = progress->stalled > (progress->barred ? BYPASS_AFTER_SECONDS : BLOCKED_AFTER_SECONDS);
    if (blocked && walker->state != AMBLE_BLOCKED) {
        mind_notice(mind, NOTICE_BLOCKED);
        walker->state = AMBLE_BLOCKED;
    } else if (!blocked &&
               (walker->state != AMBLE_BLOCKED || (progress->stalled == 0 && !progress->barred))) {
        walker->state = walker->waits_turn && mind->pace < 0.1f ? AMBLE_WAITING : AMBLE_MOVING;
    }
}
