/* Custom slots and their roles. A slot with a role goes to a member of that role if there is one, and
 * otherwise, only when no other slot is left, to a member without any. A slot without a role takes anyone. */
#include <string.h>

#include "amble/random.h"
#include "social/group/state.h"

const char *amble_member_role(const AmbleCrowd *crowd, const Member *member) {
    return member->child ? member->child->def.role : amble_agent_def(crowd, member->agent)->role;
}

uint64_t amble_role_key(const char *role) {
    return amble_hash_text(role) | 1;
}

static int slots_for(const AmbleFormationDef *formation, const char *role) {
    int count = 0;
    for (int i = 0; i < formation->slot_count; i++) {
        count += strcmp(formation->slots[i].role, role) == 0;
    }
    return count;
}

bool amble_check_roles(const AmbleCrowd *crowd, const AmbleGroupDef *def, const Member *members,
                       AmbleError *error) {
    int open = slots_for(&def->formation, "");
    for (int i = 0; i < def->member_count; i++) {
        const char *role = amble_member_role(crowd, &members[i]);
        if (!*role) {
            continue;
        }
        int left = slots_for(&def->formation, role);
        for (int earlier = 0; earlier < i && left > 0; earlier++) {
            left -= strcmp(amble_member_role(crowd, &members[earlier]), role) == 0;
        }
        if (left == 0 && open-- == 0) {
            amble_fail(error, AMBLE_INVALID, "",
                       "\"%s\" has the role \"%s\", and no slot is left that takes it", def->members[i],
                       role);
            return amble_fail_within(error, "/members/%d", i);
        }
    }
    return true;
}

static Place custom_place(const AmbleFormationDef *formation, int index, uint64_t takes) {
    const AmbleSlotDef *slot = &formation->slots[index];
    return (Place){.offset = slot->offset, .yaw = slot->yaw, .custom = index, .takes = takes};
}

/* Marks the first member of that role who has no slot yet. */
static bool seat_one(const MatchPoint *members, int count, uint64_t role, bool *seated) {
    for (int i = 0; i < count; i++) {
        if (!seated[i] && members[i].role == role) {
            seated[i] = true;
            return true;
        }
    }
    return false;
}

bool amble_pick_custom_places(const AmbleGroup *group, const MatchPoint *members, Place *places) {
    const AmbleFormationDef *formation = &group->def.formation;
    int count = group->roster.count;
    bool *seated = calloc(count + formation->slot_count, sizeof *seated);
    if (!seated) {
        return false;
    }
    bool *used = seated + count;
    int picked = 0;
    for (int i = 0; i < formation->slot_count; i++) {
        uint64_t role = amble_role_key(formation->slots[i].role);
        if (*formation->slots[i].role && seat_one(members, count, role, seated)) {
            used[i] = true;
            places[picked++] = custom_place(formation, i, role);
        }
    }
    for (int i = 0; i < formation->slot_count && picked < count; i++) {
        if (!*formation->slots[i].role) {
            used[i] = true;
            places[picked++] = custom_place(formation, i, ANY_ROLE);
        }
    }
    for (int i = 0; i < formation->slot_count && picked < count; i++) {
        if (!used[i]) {
            places[picked++] = custom_place(formation, i, amble_role_key(""));
        }
    }
    free(seated);
    return true;
}
