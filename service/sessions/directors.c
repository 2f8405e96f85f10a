#include "sessions/directors.h"

#include "base/names.h"
#include "fields/table.h"
#include "http/page.h"

static const char *name_in_path(const Request *request, const DirectorApi *api) {
    return request_parameter(request, api->type->kind);
}

static void *find(const Request *request, const DirectorApi *api, const char *name) {
    return amble_crowd_find_director(session_crowd(request->session), api->type, name);
}

static void set_id(const Schema *schema, char *body, const char *name) {
    Members members;
    schema_members(schema, &members);
    const Member *id = find_member(&members, "id");
    if (id) {
        amble_copy_name(body + id->base + id->field->offset, name);
    }
}

/* NULL on failure. */
static void *read_body(Request *request, const DirectorApi *api, const Schema *schema, const void *self) {
    void *body = request_array(request, 1, schema->size);
    if (!body) {
        return NULL;
    }
    fields_set_defaults(schema, body);
    set_id(schema, body, api->name_of(self));
    return api->read(request, self, body) ? body : NULL;
}

void *request_director(Request *request, const DirectorApi *api) {
    void *self = find(request, api, name_in_path(request, api));
    if (!self) {
        request_not_found(request, api->type->kind, name_in_path(request, api));
    }
    return self;
}

bool reply_director(Request *request, const DirectorApi *api, const void *self) {
    const void *body = read_body(request, api, request->route->reply, self);
    if (!body && request->error.status == AMBLE_NO_MEMORY) {
        /* A change may have been made by now, so it is only the reply that fails. */
        request->reply.json.buffer.failed = true;
        return true;
    }
    return body && reply_object(request, body);
}

static bool write_listed(Request *request, const char *name, int index, void *context) {
    (void)index;
    (void)context;
    const DirectorApi *api = request->route->context;
    return reply_director(request, api, find(request, api, name));
}

bool director_list(Request *request) {
    const DirectorApi *api = request->route->context;
    const AmbleCrowd *crowd = session_crowd(request->session);
    int count = 0;
    for (int cursor = 0; amble_crowd_next_director(crowd, api->type, &cursor);) {
        count++;
    }
    const char **names = request_array(request, (size_t)count, sizeof *names);
    for (int i = 0, cursor = 0; names && i < count; i++) {
        names[i] = api->name_of(amble_crowd_next_director(crowd, api->type, &cursor));
    }
    return names && reply_page(request, names, count, write_listed, NULL);
}

bool director_get(Request *request) {
    const DirectorApi *api = request->route->context;
    const void *self = request_director(request, api);
    return self && reply_director(request, api, self);
}

bool director_put(Request *request) {
    const DirectorApi *api = request->route->context;
    const char *name = name_in_path(request, api);
    void *self = find(request, api, name);
    void *body = request_array(request, 1, request->route->body->size);
    if (!body || !request_decode(request, body)) {
        return false;
    }
    set_id(request->route->body, body, name);
    request->reply.status = self ? HTTP_OK : HTTP_CREATED;
    return api->put(request, name, self, body) && director_get(request);
}

bool director_patch(Request *request) {
    const DirectorApi *api = request->route->context;
    void *self = request_director(request, api);
    void *body = self ? read_body(request, api, request->route->body, self) : NULL;
    return body && request_patch(request, body) &&
           (api->patch ? api->patch : api->put)(request, name_in_path(request, api), self, body) &&
           director_get(request);
}

bool director_delete(Request *request) {
    const DirectorApi *api = request->route->context;
    void *self = request_director(request, api);
    if (self && api->remove) {
        return api->remove(request, name_in_path(request, api), self);
    }
    if (self) {
        amble_crowd_remove_director(session_crowd(request->session), api->type, name_in_path(request, api));
    }
    return self;
}
