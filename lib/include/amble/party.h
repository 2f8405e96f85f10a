/* A party: idle agents start, join and leave conversations by their relations in the crowd's social graph.
 * Agents that the host moves, and those with a goal, a director or an engagement of 0, are left alone. */
#ifndef AMBLE_PARTY_H
#define AMBLE_PARTY_H

#include "amble/conversation.h"

#define AMBLE_MAX_PARTY_REACH 50.0f
#define AMBLE_MIN_PARTY_STAY 1.0f
#define AMBLE_MAX_PARTY_STAY 86400.0f

typedef struct AmblePartyDef {
    float reach; /* metres within which a guest looks for company */
    float stay;  /* mean seconds that a guest stays with strangers; with friends, up to four times that */
    AmbleConversationOptions options; /* of the conversations that guests start, named "party-1" and so on */
} AmblePartyDef;

AmblePartyDef amble_default_party_def(void);

/* Does all that may fail, and nothing that shows: amble_party_start then succeeds with the same definition.
 */
bool amble_party_prepare(AmbleCrowd *crowd, const AmblePartyDef *def, AmbleError *error);

/* Starts the party or changes its settings. */
bool amble_party_start(AmbleCrowd *crowd, const AmblePartyDef *def, AmbleError *error);

/* Its conversations go on as they are. */
void amble_party_stop(AmbleCrowd *crowd);

/* NULL if there is no party. */
const AmblePartyDef *amble_party_def(const AmbleCrowd *crowd);

#endif
