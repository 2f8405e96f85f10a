/* What a host may ask of a tour that exists. */
#include "social/tour/tour_state.h"

#include <string.h>

#include "base/names.h"

void amble_tour_emit(const AmbleTour *tour, AmbleCrowd *crowd, const AmbleEventType *type) {
    amble_crowd_emit(crowd, (AmbleEventDef){.type = type, .subject = tour->name, .number = tour->now.stop});
}

void amble_tour_finish(AmbleTour *tour, AmbleCrowd *crowd, AmbleAgentId gone, const char *reason) {
    tour->now.state = AMBLE_TOUR_FINISHED;
    if (!amble_same_agent(tour->guide, gone)) {
        amble_crowd_release(crowd, tour->guide);
    }
    for (int i = 0; i < tour->member_count; i++) {
        amble_crowd_release(crowd, tour->members[i].agent);
    }
    amble_crowd_emit(crowd, (AmbleEventDef){.type = &amble_event_tour_finished,
                                            .subject = tour->name,
                                            .number = tour->now.stop,
                                            .reason = reason});
}

void amble_tour_drop_member(AmbleTour *tour, AmbleCrowd *crowd, int member, const char *reason) {
    amble_crowd_emit(crowd, (AmbleEventDef){.type = &amble_event_tour_left,
                                            .subject = tour->name,
                                            .object = tour->follower_names[member],
                                            .reason = reason});
    size_t after = (size_t)(--tour->member_count - member);
    memmove(&tour->members[member], &tour->members[member + 1], after * sizeof *tour->members);
    memmove(&tour->follower_names[member], &tour->follower_names[member + 1], after * AMBLE_NAME_SIZE);
    /* Its spot may serve someone who had none. */
    for (int i = 0; i < tour->member_count; i++) {
        tour->now.needs_review |= !tour->members[i].placement.placed;
    }
}

static bool check_running(const AmbleTour *tour, AmbleError *error) {
    return tour->now.state != AMBLE_TOUR_FINISHED ||
           amble_fail(error, AMBLE_CONFLICT, "", "the tour '%s' has finished; put it again to start anew",
                      tour->name);
}

bool amble_tour_go_to(AmbleCrowd *crowd, AmbleTour *tour, int stop, AmbleError *error) {
    if (!check_running(tour, error)) {
        return false;
    }
    if (stop < 0 || stop >= tour->stop_count) {
        return amble_fail(error, AMBLE_INVALID, "/stop",
                          "there is no stop %d: the tour has %d, counted from 0", stop, tour->stop_count);
    }
    if (amble_agent_pose(crowd, tour->guide)->control != AMBLE_EXTERNAL) {
        return amble_tour_set_off(tour, crowd, stop, error);
    }
    /* A live guide goes there in its own time, and the audience stays with it. */
    tour->now.stop = stop;
    tour->now.is_at_stop = false;
    if (tour->now.state == AMBLE_TOUR_PRESENTING) {
        tour->now.seconds = 0;
    }
    return true;
}

bool amble_tour_advance(AmbleCrowd *crowd, AmbleTour *tour, AmbleError *error) {
    if (!check_running(tour, error)) {
        return false;
    }
    if (tour->stop_count > 0 && (tour->loop || tour->now.stop + 1 < tour->stop_count)) {
        return amble_tour_go_to(crowd, tour, (tour->now.stop + 1) % tour->stop_count, error);
    }
    amble_tour_finish(tour, crowd, (AmbleAgentId){0, 0}, "completed");
    return true;
}

bool amble_tour_join(AmbleCrowd *crowd, AmbleTour *tour, const char *follower, AmbleError *error) {
    if (!check_running(tour, error)) {
        return false;
    }
    if (amble_tour_find_follower(tour, follower) >= 0) {
        return true;
    }
    char(*names)[AMBLE_NAME_SIZE] = calloc((size_t)tour->member_count + 1, sizeof *names);
    if (!names) {
        return amble_fail_no_memory(error);
    }
    memcpy(names, tour->follower_names, (size_t)tour->member_count * sizeof *names);
    amble_copy_name(names[tour->member_count], follower);
    AmbleTourDef def = amble_tour_def(tour);
    def.followers = names;
    def.follower_count++;
    bool joined = amble_tour_put(crowd, tour->name, &def, error) != NULL;
    free(names);
    if (!joined && error) {
        error->field[0] = '\0';
    }
    return joined;
}

bool amble_tour_leave(AmbleCrowd *crowd, AmbleTour *tour, const char *follower, AmbleError *error) {
    int member = amble_tour_find_follower(tour, follower);
    if (member < 0) {
        return amble_fail(error, AMBLE_NOT_FOUND, "", "'%s' does not follow the tour '%s'", follower,
                          tour->name);
    }
    if (!check_running(tour, error)) {
        return false;
    }
    amble_crowd_release(crowd, tour->members[member].agent);
    amble_tour_drop_member(tour, crowd, member, "released");
    return true;
}

const char *amble_tour_name(const AmbleTour *tour) {
    return tour->name;
}

AmbleTourDef amble_tour_def(const AmbleTour *tour) {
    AmbleTourDef def = {.followers = tour->follower_names,
                        .follower_count = tour->member_count,
                        .stops = tour->stops,
                        .stop_count = tour->stop_count,
                        .loop = tour->loop,
                        .options = tour->options};
    amble_copy_name(def.guide, tour->guide_name);
    return def;
}

AmbleTourState amble_tour_state(const AmbleTour *tour) {
    return tour->now.state;
}

int amble_tour_stop(const AmbleTour *tour) {
    return tour->now.stop;
}

int amble_tour_find_follower(const AmbleTour *tour, const char *follower) {
    for (int i = 0; i < tour->member_count; i++) {
        if (strcmp(tour->follower_names[i], follower) == 0) {
            return i;
        }
    }
    return -1;
}

const AmblePlacement *amble_tour_placement(const AmbleTour *tour, int follower) {
    bool is_gathering = tour->now.state != AMBLE_TOUR_FINISHED && !tour->now.is_trailing;
    return is_gathering ? &tour->members[follower].placement : NULL;
}
