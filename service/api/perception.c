/* Whom an agent notices. */
#include "amble/perception.h"
#include "base/names.h"
#include "http/resource.h"
#include "sessions/session.h"

typedef struct ZoneBody {
    char (*ids)[AMBLE_NAME_SIZE];
    int count;
} ZoneBody;

typedef struct PerceptionBody {
    ZoneBody zones[AMBLE_UNNOTICED];
} PerceptionBody;

#define ZONE(name, zone, description)                                                                        \
    {                                                                                                        \
        name, FIELD_LIST, AT(PerceptionBody, zones[zone].ids), description,                                  \
            LIST(PerceptionBody, zones[zone].count, ITEMS(FIELD_ID))                                         \
    }

static const Field perception_fields[] = {
    ZONE("intimate", AMBLE_INTIMATE, "Within 0.45 m."),
    ZONE("personal", AMBLE_PERSONAL, "From there to 1.2 m."),
    ZONE("social", AMBLE_SOCIAL, "From there to 3.6 m, but for a cone of 90 degrees behind."),
    ZONE("public", AMBLE_PUBLIC, "From there to 7.6 m, but for a cone of 150 degrees behind."),
};

static const Schema perception_schema = {"Perception",
                                         "The agents that one notices, by zone and nearest first.",
                                         FIELDS(PerceptionBody, perception_fields)};

static bool get_perception(Request *request) {
    AmbleCrowd *crowd = session_crowd(request->session);
    AmbleAgentId agent;
    AmblePerception perception;
    amble_crowd_refresh_index(crowd);
    if (!request_agent(request, "agent", &agent) ||
        !amble_perceive(crowd, agent, &perception, &request->error)) {
        return false;
    }
    char(*names)[AMBLE_NAME_SIZE] = request_array(request, perception.count + 1, AMBLE_NAME_SIZE);
    PerceptionBody body = {0};
    /* Nearest first, so each zone is one run of the names. */
    for (int i = 0; names && i < perception.count; i++) {
        ZoneBody *zone = &body.zones[perception.percepts[i].zone];
        if (zone->count++ == 0) {
            zone->ids = &names[i];
        }
        amble_copy_name(names[i], amble_agent_name(crowd, perception.percepts[i].agent));
    }
    amble_perception_free(&perception);
    return names && reply_object(request, &body);
}

static const Route routes[] = {
    {"GET", SESSION_PATH "/agents/{agent}/perception", "getPerception", get_perception,
     "List whom an agent notices", "Nobody is noticed through a wall or a floor.",
     .reply = &perception_schema},
};

const ApiResource perception_resource = {"Perception", "Whom an agent notices.", ROUTES(routes)};
