/* Fails each allocation of a request in turn, those of cJSON, SQLite and Recast too. The request is either
 * refused and has changed nothing, or has its whole effect. The sanitizers' build finds the leaks. */
#include "support/check.h"

#include <sqlite3.h>
#include <string.h>

#include "http/dispatch.h"
#include "support/failing_allocator.h"
#include "support/local_service.h"

#define STEP LOCAL_SESSION "/step"
#define PAIR LOCAL_SESSION "/groups/p"

static const Call CHANGES_OF_WORLD[] = {
    {"PUT", "/v1/worlds/new", "{'bake':{'cell_size':0.25},'floors':[{'outline':[[1,1],[4,1],[4,4]]}]}"},
    {"PUT", LOCAL_WORLD,
     "{'bake':{'cell_size':0.25},'floors':[{'outline':[[1,1],[11,1],[11,11],[1,11]]}],"
     "'obstacles':[{'id':'step','shape':'box','center':[6,0,6],'size':[2,0.4,2]}]}"},
    {"PUT", LOCAL_WORLD "/obstacles/post", "{'shape':'cylinder','center':[4,1,9],'radius':0.4,'height':2}"},
    {"DELETE", LOCAL_WORLD "/obstacles/box"},
    {"PUT", LOCAL_WORLD "/location-lists/sights",
     "{'locations':[{'id':'oak','position':[9,1,3],'tags':['old'],'data':{'n':12345678901234567890}}]}"},
    {"PATCH", LOCAL_WORLD "/location-lists/sights/locations/well", "{'name':'The well'}"},
    {"PUT", LOCAL_WORLD "/social-graphs/friends", "{'relations':[{'a':'g','b':'h','weight':0.5}]}"},
    {"PUT", LOCAL_WORLD "/social-graphs/friends/relations/c/d", "{'weight':0.5}"},
    {"DELETE", LOCAL_WORLD},
};

static const Call CHANGES_OF_SESSION[] = {
    {"PUT", LOCAL_SESSION, "{'seed':2,'social_graph':'friends','agents':[{'id':'x','position':[2,0,5]}]}"},
    {"PATCH", LOCAL_SESSION, "{'dt':0.2,'party':{'reach':5}}"},
    {"POST", LOCAL_SESSION "/agents",
     "{'agents':[{'id':'x','position':[2,0,5],'goal':{'position':[10,0,6]},"
     "'behaviors':[{'type':'gait_noise'}]},{'id':'y','position':[7,0,10],'autopilot':{}}]}"},
    {"PATCH", LOCAL_SESSION "/agents/g", "{'speed':1,'autopilot':{},'behaviors':[{'type':'gait_noise'}]}"},
    {"POST", STEP,
     "{'steps':0,'agents':[{'id':'g','autopilot':{}},{'id':'h','behaviors':[{'type':'gait_noise'}]}]}"},

    {"PUT", LOCAL_SESSION "/tours/u", "{'guide':'g','followers':['h'],'stops':[{'position':[4,0,9]}]}"},
    {"PATCH", LOCAL_SESSION "/tours/t", "{'followers':['b','g']}"},
    {"PUT", LOCAL_SESSION "/flocks/u", "{'user':'g','location_list':'sights','size':5}"},
    {"PATCH", LOCAL_SESSION "/flocks/f", "{'size':40,'visited':['well']}"},
    {"PUT", LOCAL_SESSION "/conversations/u", "{'members':['g','h']}"},
    {"PUT", LOCAL_SESSION "/conversations/c/members/g"},
};

static const Call QUERIES[] = {
    {"POST", LOCAL_WORLD "/queries/path", "{'from':[2,0,2],'to':[10,0,10]}"},
    {"POST", LOCAL_WORLD "/queries/paths", "{'queries':[{'from':[6,0,2],'to':[6,0,10],'radius':0.6}]}"},
    {"POST", LOCAL_WORLD "/queries/random-points", "{'count':3,'seed':1,'near':[3,0,3],'radius':2}"},
    {"POST", LOCAL_WORLD "/placements", "{'guide':{'position':[4,0,4]},'followers':[{'id':'a'},{'id':'b'}]}"},
    {"POST", LOCAL_WORLD "/location-lists/sights/suggest", "{'position':[2,0,2]}"},
    {"GET", LOCAL_WORLD "/archive"},
    {"GET", LOCAL_SESSION "/positions"},
};

/* Between them they show what is stored, what is baked and what is in the session. */
static const char *const VIEWS[] = {
    "/v1/worlds",           LOCAL_WORLD "/archive",  LOCAL_WORLD "/navmesh",         LOCAL_SESSION,
    LOCAL_SESSION "/tours", LOCAL_SESSION "/flocks", LOCAL_SESSION "/conversations", LOCAL_SESSION "/groups",
};

static Service *service;
static sqlite3_mem_methods sqlite_allocator;

/* Recast's rcAllocSetCustom, which has no name in C. */
void set_recast_allocator(void *(*allocate)(size_t, int),
                          void (*release)(void *)) __asm__("_Z16rcAllocSetCustomPFPvm11rcAllocHintEPFvS_E");

static void *recast_malloc(size_t size, int hint) {
    (void)hint;
    return failing_malloc(size);
}

static void *sqlite_malloc(int size) {
    return fails_now() ? NULL : sqlite_allocator.xMalloc(size);
}

static void *sqlite_realloc(void *block, int size) {
    return fails_now() ? NULL : sqlite_allocator.xRealloc(block, size);
}

static int start(UNUSED_STATE) {
    cJSON_InitHooks(&(cJSON_Hooks){failing_malloc, free});
    set_recast_allocator(recast_malloc, free);
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &sqlite_allocator);
    sqlite3_mem_methods failing = sqlite_allocator;
    failing.xMalloc = sqlite_malloc;
    failing.xRealloc = sqlite_realloc;
    int code = sqlite3_config(SQLITE_CONFIG_MALLOC, &failing);
    service = local_service_start();
    return code;
}

static int stop(UNUSED_STATE) {
    local_service_stop(service);
    return 0;
}

typedef struct Outcome {
    bool met_failure;
    int status;
    Buffer reply;
} Outcome;

/* A negative `failing` fails no allocation. The caller frees the reply. */
static Outcome attempt(Call call, int failing) {
    Request request = local_request(service, call);
    allocations_left = failing;
    dispatch(&request);
    Outcome outcome = {allocations_left < 0, request.reply.status, request.reply.json.buffer};
    allocations_left = -1;
    request.reply.json.buffer = (Buffer){0};
    request_free(&request);
    require(buffer_text(&outcome.reply));
    return outcome;
}

static void add_reply(Buffer *out, Call call) {
    Outcome outcome = attempt(call, -1);
    buffer_printf(out, "%s\n", outcome.reply.bytes);
    buffer_free(&outcome.reply);
}

static Buffer snapshot(void) {
    Buffer views = {0};
    for (int i = 0; i < COUNT_OF(VIEWS); i++) {
        add_reply(&views, (Call){"GET", VIEWS[i]});
    }
    return views;
}

static void check_same(const Buffer *found, const Buffer *expected, Call call, int failing,
                       const char *fault) {
    size_t same = 0;
    while (found->bytes[same] && found->bytes[same] == expected->bytes[same]) {
        same++;
    }
    if (found->bytes[same] != expected->bytes[same]) {
        fail_msg("%s %s, allocation %d: %s: \"%.100s\" for \"%.100s\"", call.method, call.path, failing,
                 fault, found->bytes + same, expected->bytes + same);
    }
}

static void check_state(const Buffer *expected, Call call, int failing, const char *fault) {
    Buffer found = snapshot();
    check_same(&found, expected, call, failing, fault);
    buffer_free(&found);
}

static bool check_refusal(const Outcome *outcome, Call call, int failing) {
    bool refused = outcome->status >= HTTP_BAD_REQUEST;
    if (refused && !(outcome->met_failure && strstr(outcome->reply.bytes, "out_of_memory"))) {
        fail_msg("%s %s, allocation %d: %s", call.method, call.path, failing, outcome->reply.bytes);
    }
    return refused;
}

static void reset_all(void) {
    Outcome outcome = attempt((Call){"DELETE", "/v1/worlds/new"}, -1);
    buffer_free(&outcome.reply);
    local_reset_world(service);
    local_reset_session(service);
}

static void reset_session(void) {
    local_reset_session(service);
}

static void check_change(Call call, void (*reset)(void)) {
    reset();
    local_call(service, call);
    Buffer after = snapshot();
    reset();
    Buffer before = snapshot();
    assert_string_not_equal(before.bytes, after.bytes);
    int failing = 0;
    for (bool goes_on = true; goes_on; failing++) {
        Outcome outcome = attempt(call, failing);
        if (check_refusal(&outcome, call, failing)) {
            check_state(&before, call, failing, "it was refused, but changed");
        } else {
            check_state(&after, call, failing, "it was accepted, but gave");
            add_reply(&outcome.reply, (Call){"POST", STEP});
            reset();
        }
        goes_on = outcome.met_failure;
        buffer_free(&outcome.reply);
    }
    assert_at_least(failing, 2);
    buffer_free(&before);
    buffer_free(&after);
}

static void a_change_of_a_world_is_whole_or_not_at_all(UNUSED_STATE) {
    for (int i = 0; i < COUNT_OF(CHANGES_OF_WORLD); i++) {
        check_change(CHANGES_OF_WORLD[i], reset_all);
    }
}

static void a_change_of_a_session_is_whole_or_not_at_all(UNUSED_STATE) {
    reset_all();
    for (int i = 0; i < COUNT_OF(CHANGES_OF_SESSION); i++) {
        check_change(CHANGES_OF_SESSION[i], reset_session);
    }
}

static void a_query_is_right_or_refused(UNUSED_STATE) {
    reset_all();
    for (int i = 0; i < COUNT_OF(QUERIES); i++) {
        Outcome expected = attempt(QUERIES[i], -1);
        assert_true(expected.status < HTTP_BAD_REQUEST);
        bool goes_on = true;
        for (int failing = 0; goes_on; failing++) {
            Outcome outcome = attempt(QUERIES[i], failing);
            if (!check_refusal(&outcome, QUERIES[i], failing)) {
                check_same(&outcome.reply, &expected.reply, QUERIES[i], failing, "it answered");
            }
            goes_on = outcome.met_failure;
            buffer_free(&outcome.reply);
        }
        buffer_free(&expected.reply);
    }
}

static void check_shows(const char *path, const char *text) {
    Outcome outcome = attempt((Call){"GET", path}, -1);
    if (!strstr(outcome.reply.bytes, text)) {
        fail_msg("%s lacks %s: %s", path, text, outcome.reply.bytes);
    }
    buffer_free(&outcome.reply);
}

/* Planning that lacks memory is put off, so the walks may differ. They must still come to their ends. */
static void check_walks(Call call, const char *group, const char *view, const char *effect) {
    bool goes_on = true;
    for (int failing = 0; goes_on; failing++) {
        reset_session();
        Buffer before = snapshot();
        Outcome outcome = attempt(call, failing);
        if (check_refusal(&outcome, call, failing)) {
            check_state(&before, call, failing, "it was refused, but changed");
        } else {
            check_shows(view, effect);
            local_call(service, (Call){"POST", STEP, "{'steps':200}"});
            check_shows(LOCAL_SESSION "/agents/h", "\"arrived\"");
            check_shows(group, "\"arrived\"");
        }
        goes_on = outcome.met_failure;
        buffer_free(&outcome.reply);
        buffer_free(&before);
    }
}

static void steps_are_all_taken_or_none_and_the_walkers_arrive(UNUSED_STATE) {
    reset_all();
    check_walks((Call){"POST", STEP, "{'steps':3}"}, PAIR, LOCAL_SESSION, "\"step\":3,");
}

static void a_change_of_a_group_is_refused_whole_or_the_group_arrives(UNUSED_STATE) {
    reset_all();
    check_walks(
        (Call){"PUT", PAIR, "{'kind':'formation','members':['e','f','g'],'goal':{'position':[8,0,9]}}"}, PAIR,
        PAIR, "\"kind\":\"formation\"");
    check_walks((Call){"PUT", PAIR "/members/g"}, PAIR, PAIR, "[\"e\",\"f\",\"g\"]");
    const char *fresh = LOCAL_SESSION "/groups/u";
    check_walks((Call){"PUT", fresh, "{'members':['g'],'goal':{'position':[4,0,9]}}"}, fresh, fresh,
                "[\"g\"]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_of_a_world_is_whole_or_not_at_all),
        cmocka_unit_test(a_change_of_a_session_is_whole_or_not_at_all),
        cmocka_unit_test(a_query_is_right_or_refused),
        cmocka_unit_test(steps_are_all_taken_or_none_and_the_walkers_arrive),
        cmocka_unit_test(a_change_of_a_group_is_refused_whole_or_the_group_arrives),
    };
    return cmocka_run_group_tests(tests, start, stop);
}
