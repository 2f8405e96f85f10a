/* Groups, their members, and the corrections that agents and groups may take. */
#include <string.h>

#include "amble/corrections.h"
#include "base/names.h"
#include "http/resource.h"
#include "models/group_fields.h"
#include "sessions/directors.h"
#include "sessions/hooks.h"

#define MEMBER_PATH SESSION_PATH "/groups/{group}/members/{member}"

static const char *name_of(const void *self) {
    return amble_group_name(self);
}

static void read_slot(const AmbleCrowd *crowd, const AmbleGroup *group, int member, GroupSlotBody *body) {
    AmbleGroupDef def = amble_group_def(group);
    *body = (GroupSlotBody){.slot = amble_group_slot(crowd, group, member)};
    amble_copy_name(body->member, def.members[member]);
    body->is_custom = body->slot.index >= 0;
    if (body->is_custom) {
        amble_copy_name(body->role, def.formation.slots[body->slot.index].role);
    }
}

static bool read_group(Request *request, const void *self, void *object) {
    const AmbleCrowd *crowd = session_crowd(request->session);
    const AmbleGroup *parent = amble_group_parent(self);
    GroupBody *body = object;
    body->def = amble_group_def(self);
    body->status = amble_group_status(crowd, self);
    amble_copy_name(body->parent, parent ? amble_group_name(parent) : NULL);
    GroupSlotBody *slots = request_array(request, body->def.member_count, sizeof *slots);
    for (int i = 0; slots && i < body->def.member_count; i++) {
        read_slot(crowd, self, i, &slots[i]);
    }
    body->slots = slots;
    body->slot_count = body->def.member_count;
    return slots != NULL;
}

static bool was_given(const cJSON *object, const char *field) {
    const cJSON *value = cJSON_GetObjectItemCaseSensitive(object, field);
    return value && !cJSON_IsNull(value);
}

static bool put_group(Request *request, const char *name, void *self, const void *object) {
    (void)self;
    AmbleGroupDef def = ((const GroupBody *)object)->def;
    /* Otherwise a shape or slots that were asked for would be ignored. */
    const cJSON *formation = cJSON_GetObjectItemCaseSensitive(request->json, "formation");
    if (def.kind == AMBLE_GROUP_SOCIAL && !was_given(request->json, "kind") &&
        was_given(request->json, "formation")) {
        def.kind = AMBLE_GROUP_FORMATION;
    }
    if (def.formation.slot_count > 0 && was_given(formation, "slots") && !was_given(formation, "shape")) {
        def.formation.shape = AMBLE_FORMATION_CUSTOM;
    }
    return amble_group_put(session_crowd(request->session), name, &def, &request->error) != NULL;
}

static bool remove_group(Request *request, const char *name, void *self) {
    (void)name;
    amble_group_remove(session_crowd(request->session), self);
    return true;
}

static const DirectorApi group_api = {&amble_group_type, name_of, read_group, put_group,
                                      .remove = remove_group};

static bool reply_slot(Request *request, const AmbleGroup *group, bool created) {
    const char *member = request_parameter(request, "member");
    int index = amble_group_find_member(group, member);
    if (index < 0) {
        return request_not_found(request, "member", member);
    }
    GroupSlotBody body;
    read_slot(session_crowd(request->session), group, index, &body);
    return reply_saved(request, created, &body);
}

static bool put_member(Request *request) {
    AmbleGroup *group = request_director(request, &group_api);
    if (!group) {
        return false;
    }
    const char *member = request_parameter(request, "member");
    bool is_new = amble_group_find_member(group, member) < 0;
    return amble_group_join(session_crowd(request->session), group, member, &request->error) &&
           reply_slot(request, group, is_new);
}

static bool get_member(Request *request) {
    const AmbleGroup *group = request_director(request, &group_api);
    return group && reply_slot(request, group, false);
}

static bool delete_member(Request *request) {
    AmbleGroup *group = request_director(request, &group_api);
    return group && amble_group_leave(session_crowd(request->session), group,
                                      request_parameter(request, "member"), &request->error);
}

static const char *id_holder(Session *session, const char *id) {
    return amble_group_find(session_crowd(session), id) ? amble_group_type.kind : NULL;
}

static const BehaviorKind behaviors[] = {
    {amble_default_gait_noise,
     "Heading and speed wander, `frequency` times a second. A weight of 3 is a stagger."},
    {amble_default_attraction,
     "While `point` lies ahead and within `radius`, looks at it and bends toward it."},
};

static const SessionHooks hooks = {
    .behaviors = behaviors, .behavior_count = COUNT_OF(behaviors), .id_holder = id_holder};

static const Route routes[] = {
    DIRECTOR_ROUTES("group", "Group", group_schema, group_api),
    {"PUT", MEMBER_PATH, "putGroupMember", put_member, "Add an agent or a group to a group",
     .flags = ROUTE_CREATES, .reply = &group_slot_schema},
    {"GET", MEMBER_PATH, "getGroupMember", get_member, "Read a member's slot", .reply = &group_slot_schema},
    {"DELETE", MEMBER_PATH, "deleteGroupMember", delete_member, "Let a member go",
     "It stops where it is. A group whose last member goes is dissolved."},
};

const ApiResource groups_resource = {"Groups", "Friends, formations and flocks that walk as one.",
                                     ROUTES(routes), .hooks = &hooks};
