#include "support/local_service.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "http/dispatch.h"
#include "http/router.h"
#include "settings.h"

static const Call WORLD_CALLS[] = {
    {"PUT", LOCAL_WORLD,
     "{'bake':{'cell_size':0.25},'floors':[{'outline':[[1,1],[11,1],[11,11],[1,11]]}],"
     "'obstacles':[{'id':'box','shape':'box','center':[6,1,6],'size':[1,2,1],'salience':1}],"
     "'areas':[{'id':'lawn','outline':[[8,8],[10,8],[10,10]],'cost':2}],"
     "'links':[{'id':'jump','from':[5,0,6],'to':[7,0,6]}]}"},
    {"PUT", LOCAL_WORLD "/location-lists/sights",
     "{'locations':[{'id':'well','position':[10,1,10],'tags':['old']},{'id':'gate','position':[2,1,10]}]}"},
    {"PUT", LOCAL_WORLD "/social-graphs/friends", "{'relations':[{'a':'a','b':'b','weight':1}]}"},
};

static const Call SESSION_CALLS[] = {
    {"PUT", LOCAL_SESSION,
     "{'dt':0.1,'seed':1,'social_graph':'friends','agents':[{'id':'a','position':[2,0,2]},"
     "{'id':'b','position':[3,0,2]},{'id':'c','position':[8,0,2]},{'id':'d','position':[9,0,2]},"
     "{'id':'e','position':[2,0,8]},{'id':'f','position':[3,0,8]},{'id':'g','position':[4,0,5]},"
     "{'id':'h','position':[9,0,5],'goal':{'position':[3,0,6]}}]}"},
    {"PUT", LOCAL_SESSION "/tours/t",
     "{'guide':'a','followers':['b'],'stops':[{'position':[4,0,3]},{'position':[9,0,9]}]}"},
    {"PUT", LOCAL_SESSION "/flocks/f", "{'user':'h','location_list':'sights','size':3}"},
    {"PUT", LOCAL_SESSION "/conversations/c", "{'members':['c','d']}"},
    {"PUT", LOCAL_SESSION "/groups/p", "{'members':['e','f'],'goal':{'position':[9,0,8]}}"},
};

static char folder[AMBLE_NAME_SIZE];

static void must(bool holds, const char *what, const char *cause) {
    if (!holds) {
        fprintf(stderr, "%s failed: %s\n", what, cause);
        abort();
    }
}

Service *local_service_start(void) {
    static char database[PATH_MAX];
    static Settings settings;
    static Service service;
    /* In memory, thousands of commits wait for no disk. */
    snprintf(folder, sizeof folder, "%s/amble-XXXXXX", access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
    must(mkdtemp(folder), folder, "it cannot be made");
    snprintf(database, sizeof database, "%s/db", folder);
    fields_set_defaults(&settings_schema, &settings);
    settings.listen = "127.0.0.1:0";
    settings.db = database;
    settings.threads = 1;
    service = (Service){.settings = &settings};
    log_set_level(LOG_LEVEL_ERROR);
    AmbleError error;
    must(service_start(&service, &error), "The start", error.message);
    return &service;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

void local_service_stop(Service *service) {
    service_stop(service);
    nftw(folder, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
}

Request local_request(Service *service, Call call) {
    Request request = {.service = service, .id = "local", .method = call.method, .path = call.path};
    int index;
    must(router_find(&request, &index), call.path, request.error.message);
    for (const char *letter = call.body; letter && *letter; letter++) {
        buffer_add(&request.body, *letter == '\'' ? "\"" : letter, 1);
    }
    return request;
}

bool was_refused(const Request *request) {
    return request->reply.status >= HTTP_BAD_REQUEST;
}

void local_call(Service *service, Call call) {
    Request request = local_request(service, call);
    dispatch(&request);
    must(!was_refused(&request), call.path,
         was_refused(&request) ? buffer_text(&request.reply.json.buffer) : "");
    request_free(&request);
}

static void make_afresh(Service *service, const Call *calls, int count) {
    Request request = local_request(service, (Call){.method = "DELETE", .path = calls[0].path});
    dispatch(&request);
    request_free(&request);
    for (int i = 0; i < count; i++) {
        local_call(service, calls[i]);
    }
}

void local_reset_world(Service *service) {
    make_afresh(service, WORLD_CALLS, COUNT_OF(WORLD_CALLS));
}

void local_reset_session(Service *service) {
    make_afresh(service, SESSION_CALLS, COUNT_OF(SESSION_CALLS));
}
