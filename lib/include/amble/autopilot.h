/* The autopilot: an agent picks the obstacle that draws its attention, walks up to it, faces it, dwells and
 * picks again. Obstacles draw attention by their `salience`. It steers simulated and advised agents, and
 * stops when the agent is given a goal or another director claims it. */
#ifndef AMBLE_AUTOPILOT_H
#define AMBLE_AUTOPILOT_H

#include "amble/events.h"

/* The ranges of the settings. */
#define AMBLE_AUTOPILOT_MIN_SECONDS 1.0f /* of `timeout` and `memory` */
#define AMBLE_AUTOPILOT_MAX_SECONDS 86400.0f
#define AMBLE_AUTOPILOT_MIN_REACH 0.25f
#define AMBLE_AUTOPILOT_MAX_REACH 20.0f
#define AMBLE_AUTOPILOT_MAX_VIEW_ANGLE 6.3f /* a full turn, however it is rounded */

typedef struct AmbleAutopilotDef {
    float dwell;         /* seconds before each object */
    float timeout;       /* seconds without progress after which it gives an object up */
    float memory;        /* seconds for which an object counts as visited lately */
    float reach;         /* metres between body and object within which the object counts as reached */
    float view_distance; /* metres */
    float view_angle;    /* radians, from edge to edge */
} AmbleAutopilotDef;

typedef enum AmbleAutopilotState {
    AMBLE_AUTOPILOT_LOOKING, /* nothing draws it at present */
    AMBLE_AUTOPILOT_WALKING,
    AMBLE_AUTOPILOT_TURNING, /* beside the object, and turning to face it */
    AMBLE_AUTOPILOT_DWELLING,
} AmbleAutopilotState;

typedef struct AmbleAutopilotView {
    AmbleAutopilotDef def;
    AmbleAutopilotState state;
    char target[AMBLE_NAME_SIZE]; /* empty while it is looking */
} AmbleAutopilotView;

/* Each choice ends in exactly one `reached` or `gave_up`, unless the autopilot stops first. The reasons to
 * give up are "blocked", "unreachable", "gone" and "distracted". */
extern const AmbleEventType amble_event_autopilot_chose, amble_event_autopilot_reached,
    amble_event_autopilot_gave_up;
/* Something else took the agent over. The reasons are "goal", "claimed" and "external". */
extern const AmbleEventType amble_event_autopilot_stopped;

AmbleAutopilotDef amble_default_autopilot_def(void);

bool amble_autopilot_check(const AmbleAutopilotDef *def, AmbleError *error);

/* Makes room for `count` more autopilots, so that starting them cannot run out of memory. */
bool amble_autopilot_reserve(AmbleCrowd *crowd, int count, AmbleError *error);

/* Takes the agent from its goal or director. If it is on autopilot already, only the settings change. */
bool amble_autopilot_start(AmbleCrowd *crowd, AmbleAgentId agent, const AmbleAutopilotDef *def,
                           AmbleError *error);

/* The agent comes to a stop. Does nothing if it is not on autopilot. */
void amble_autopilot_stop(AmbleCrowd *crowd, AmbleAgentId agent);

/* False if the agent is not on autopilot. */
bool amble_autopilot_view(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleAutopilotView *view);

#endif
