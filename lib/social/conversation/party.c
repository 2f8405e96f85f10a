/* Guests who look for company, and move on when they have had enough of it. */
#include "amble/party.h"

#include <inttypes.h>
#include <stdio.h>

#include "amble/relations.h"
#include "social/conversation/state.h"

enum {
    MAX_CANDIDATES = 64,
    MAX_FRIENDS = 64
};

#define PARTY_NAME "party"
/* Seconds in which every guest is considered once. */
#define ROUND_SECONDS 1.0f
/* The chance that an idle guest of full engagement looks for company in a round, and of next to none. */
#define EAGER_CHANCE 0.7f
#define SHY_CHANCE 0.15f
/* What company is worth, where a whole `reach` of walking costs 1. */
#define FRIEND_WORTH 2.5f
/* A pair is more inviting than one who stands alone, and each further member takes this much off. */
#define CROWDING_COST 0.12f
#define COSY_SIZE 3
#define WHIM 0.15f
/* A guest stays this much longer, again, with a best friend. */
#define FRIEND_STAY 3.0f
/* The share of a stay before which nobody leaves. */
#define POLITE_SHARE 0.4f

typedef struct Party {
    AmblePartyDef def;
    bool running;
    AmbleRandom random;
    double turn; /* the place in the crowd's list of whoever is considered next */
    uint64_t started;
} Party;

typedef struct Choice {
    AmbleAgentId guest, company;
    float worth;
} Choice;

static bool is_free(const AmbleCrowd *crowd, AmbleAgentId agent) {
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    return pose->state == AMBLE_IDLE && pose->control == AMBLE_SIMULATED &&
           !amble_agent_director(crowd, agent, NULL) && amble_agent_def(crowd, agent)->engagement > 0;
}

static float friendship(const AmbleCrowd *crowd, AmbleAgentId a, AmbleAgentId b) {
    return amble_social_graph_weight(amble_crowd_social_graph(crowd), amble_agent_name(crowd, a),
                                     amble_agent_name(crowd, b));
}

static bool is_welcoming(const Party *party, const AmbleConversation *talk, AmbleAgentId guest) {
    return talk->open && talk->members.count < talk->options.max_members &&
           talk->members.count < party->def.options.max_members && amble_talk_member_index(talk, guest) < 0;
}

static void weigh(Party *party, const AmbleCrowd *crowd, AmbleAgentId other, Choice *choice) {
    const AmbleConversation *talk = amble_conversation_of(crowd, other);
    bool available = talk ? is_welcoming(party, talk, choice->guest) : is_free(crowd, other);
    AmbleSpot here = amble_agent_pose(crowd, choice->guest)->spot;
    AmbleSpot there = talk ? talk->center : amble_agent_pose(crowd, other)->spot;
    float walk = amble_distance3(here.position, there.position) / party->def.reach;
    if (!available || walk > 1 || amble_same_agent(other, choice->guest)) {
        return;
    }
    float worth = FRIEND_WORTH * friendship(crowd, choice->guest, other) +
                  (talk ? CROWDING_COST * (COSY_SIZE - talk->members.count) : 0) +
                  amble_random_between(&party->random, 0, WHIM) - walk;
    if (worth > choice->worth && amble_talk_check_reach(crowd, choice->guest, there, NULL) &&
        amble_in_line_of_sight(crowd, choice->guest, other)) {
        choice->company = other;
        choice->worth = worth;
    }
}

/* Weighs the guest's friends, and the nearest few of the rest. Gives the zero id if nobody will do. */
static AmbleAgentId choose_company(Party *party, const AmbleCrowd *crowd, AmbleAgentId guest) {
    Choice choice = {.guest = guest, .worth = -INFINITY};
    int count = 0;
    const AmbleTie *ties =
        amble_social_graph_ties(amble_crowd_social_graph(crowd), amble_agent_name(crowd, guest), &count);
    for (int i = 0; i < count && i < MAX_FRIENDS; i++) {
        AmbleAgentId other;
        if (amble_crowd_find_agent(crowd, ties[i].other, &other)) {
            weigh(party, crowd, other, &choice);
        }
    }
    AmbleAgentId near[MAX_CANDIDATES];
    AmbleVec3 here = amble_agent_pose(crowd, guest)->spot.position;
    float reach = party->def.reach;
    while ((count = amble_crowd_agents_near(crowd, here, reach, near, MAX_CANDIDATES)) > MAX_CANDIDATES &&
           reach > 1) {
        reach *= sqrtf(MAX_CANDIDATES / 2.0f / count);
    }
    for (int i = 0; i < count && i < MAX_CANDIDATES; i++) {
        weigh(party, crowd, near[i], &choice);
    }
    return choice.company;
}

static void start_conversation(Party *party, AmbleCrowd *crowd, AmbleAgentId guest, AmbleAgentId other) {
    char name[AMBLE_NAME_SIZE];
    do {
        snprintf(name, sizeof name, PARTY_NAME "-%" PRIu64, ++party->started);
    } while (amble_conversation_find(crowd, name));
    AmbleAgentId pair[] = {guest, other};
    AmbleConversationDef def = amble_default_conversation_def();
    def.members = pair;
    def.member_count = COUNT_OF(pair);
    def.options = party->def.options;
    amble_talk_put(crowd, name, &def, true, NULL);
}

static void join(Party *party, AmbleCrowd *crowd, AmbleAgentId guest, AmbleAgentId company) {
    AmbleConversation *talk = amble_conversation_of(crowd, company);
    if (!talk) {
        start_conversation(party, crowd, guest, company);
    } else if (ARRAY_RESERVE(&talk->members, talk->members.count + 1)) {
        amble_talk_add_member(crowd, talk, guest, REASON_MINGLING)->mingling = true;
    }
}

static bool has_had_enough(Party *party, const AmbleCrowd *crowd, const AmbleConversation *talk,
                           const Member *guest) {
    double stayed = amble_crowd_time(crowd) - guest->joined_at;
    if (!guest->mingling || !guest->present || guest->external || stayed < POLITE_SHARE * party->def.stay ||
        amble_same_agent(guest->agent, talk->speaker)) {
        return false;
    }
    float closest = 0;
    for (int i = 0; i < talk->members.count; i++) {
        closest = amble_max(closest, friendship(crowd, guest->agent, talk->members.items[i].agent));
    }
    float rest_of_stay = party->def.stay * (1 + FRIEND_STAY * closest - POLITE_SHARE);
    return amble_random_between(&party->random, 0, rest_of_stay) < ROUND_SECONDS;
}

static void consider(Party *party, AmbleCrowd *crowd, AmbleAgentId guest) {
    AmbleConversation *talk = amble_conversation_of(crowd, guest);
    int index = talk ? amble_talk_member_index(talk, guest) : -1;
    float chance = SHY_CHANCE + (EAGER_CHANCE - SHY_CHANCE) * amble_agent_def(crowd, guest)->engagement;
    bool looks = talk ? has_had_enough(party, crowd, talk, &talk->members.items[index])
                      : is_free(crowd, guest) && amble_random_between(&party->random, 0, 1) < chance;
    AmbleAgentId company = looks ? choose_company(party, crowd, guest) : (AmbleAgentId){0};
    if (!company.generation) {
        return;
    }
    if (talk) {
        amble_talk_let_go(crowd, talk, index, REASON_MINGLING);
        amble_talk_end_if_deserted(crowd, talk);
    }
    join(party, crowd, guest, company);
}

static void direct(void *self, AmbleCrowd *crowd, float dt) {
    Party *party = self;
    int count;
    const AmbleAgentId *guests = amble_crowd_agents(crowd, &count);
    if (!party->running || count == 0) {
        return;
    }
    double end = party->turn + (double)count * dt / ROUND_SECONDS;
    for (int i = (int)party->turn; i < (int)end; i++) {
        consider(party, crowd, guests[i % count]);
    }
    party->turn = fmod(end, count);
}

static const AmbleDirectorType party_director = {.kind = PARTY_NAME, .direct = direct, .destroy = free};

AmblePartyDef amble_default_party_def(void) {
    AmblePartyDef def = {.reach = 12, .stay = 90, .options = amble_default_conversation_def().options};
    def.options.max_members = 5;
    return def;
}

static Party *find_party(const AmbleCrowd *crowd) {
    return amble_crowd_find_director(crowd, &party_director, PARTY_NAME);
}

bool amble_party_prepare(AmbleCrowd *crowd, const AmblePartyDef *def, AmbleError *error) {
    if (!amble_talk_check_range(def->reach, 1, AMBLE_MAX_PARTY_REACH, "/reach", error) ||
        !amble_talk_check_range(def->stay, AMBLE_MIN_PARTY_STAY, AMBLE_MAX_PARTY_STAY, "/stay", error) ||
        !amble_talk_check_options(&def->options, error)) {
        return false;
    }
    if (find_party(crowd)) {
        return true;
    }
    Party *party = calloc(1, sizeof *party);
    if (!party) {
        return amble_fail_no_memory(error);
    }
    party->random = amble_random(amble_crowd_def(crowd)->seed, amble_hash_text("guests at a party"));
    if (!amble_crowd_add_director(crowd, &party_director, PARTY_NAME, party, error)) {
        free(party);
        return false;
    }
    return true;
}

bool amble_party_start(AmbleCrowd *crowd, const AmblePartyDef *def, AmbleError *error) {
    if (!amble_party_prepare(crowd, def, error)) {
        return false;
    }
    Party *party = find_party(crowd);
    party->def = *def;
    party->running = true;
    return true;
}

void amble_party_stop(AmbleCrowd *crowd) {
    amble_crowd_remove_director(crowd, &party_director, PARTY_NAME);
}

const AmblePartyDef *amble_party_def(const AmbleCrowd *crowd) {
    const Party *party = find_party(crowd);
    return party && party->running ? &party->def : NULL;
}
