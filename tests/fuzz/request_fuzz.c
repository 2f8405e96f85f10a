/* Whole requests: the path, the query, the headers and the body, through the guards to the real handlers,
 * the reader of archives among them. An input is "METHOD TARGET", header lines, an empty line and a body. */
#include "fuzz/fuzz.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include "http/dispatch.h"
#include "http/guard.h"
#include "http/problem.h"
#include "http/router.h"
#include "http/stream.h"
#include "import/mesh_file.h"
#include "support/local_service.h"

#define SECRET "a-secret-for-fuzzing"
#define PATIENCE_MICROSECONDS 200000

static Service *service;
static Guard open_guard, token_guard;

static void give_up(int signal_number) {
    (void)signal_number;
    service->stopping = true;
}

static void stop(void) {
    guard_close(&open_guard);
    guard_close(&token_guard);
    local_service_stop(service);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer sets the signature */
int LLVMFuzzerInitialize(int *count, char ***words) {
    /* The importer starts this program again as its reader, but Assimp is not under test. */
    if (*count > 1 && strcmp((*words)[1], MESH_READER_COMMAND) == 0) {
        _exit(EXIT_FAILURE);
    }
    static Settings guarded;
    static const char *const origins[] = {"https://app.example"};
    service = local_service_start();
    guarded = *service->settings;
    guarded.tokens = SECRET " read yard";
    guarded.origins = (TextList){origins, COUNT_OF(origins)};
    AmbleError error;
    promise(guard_open(&open_guard, service->settings, &error) && guard_open(&token_guard, &guarded, &error));
    signal(SIGVTALRM, give_up);
    local_reset_world(service);
    local_reset_session(service);
    return atexit(stop);
}

static const char *decoded(Request *request, const char *text) {
    return text ? url_decode(&request->arena, text, strlen(text)) : "";
}

/* It only splits, as libmicrohttpd does for the daemon. */
static void read_head(Request *request, char *head) {
    char *line = strsep(&head, "\n");
    request->method = strsep(&line, " ");
    request->path = line ? strsep(&line, "?") : "";
    while (line) {
        char *value = strsep(&line, "&");
        const char *name = strsep(&value, "=");
        promise(
            ARRAY_PUSH(&request->arguments, (NamedText){decoded(request, name), decoded(request, value)}));
    }
    while (head) {
        char *value = strsep(&head, "\n");
        const char *name = strsep(&value, ":");
        promise(ARRAY_PUSH(&request->headers, (NamedText){name, value ? value + strspn(value, " ") : ""}));
    }
}

static bool admit(Request *request) {
    bool has_token = request_header(request, "Authorization");
    const Guard *guard = has_token ? &token_guard : &open_guard;
    int index;
    return guard_check_site(guard, request, -1) && router_find(request, &index) &&
           guard_check_token(guard, request) && router_check_ids(request);
}

/* A request may ask for minutes of work. That is cut short as when the daemon stops. */
static void dispatch_briefly(Request *request) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = PATIENCE_MICROSECONDS}, NULL);
    dispatch(request);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){0}, NULL);
    service->stopping = false;
}

static void check_reply(const Request *request) {
    const Reply *reply = &request->reply;
    promise(reply->status != HTTP_INTERNAL_ERROR && request->error.status != AMBLE_NO_MEMORY);
    if (!reply->media || strcmp(reply->media, PROBLEM_MEDIA) == 0) {
        promise_json(&reply->json.buffer);
    }
}

static void run_briefly(Call call) {
    Request request = local_request(service, call);
    dispatch_briefly(&request);
    check_reply(&request);
    request_free(&request);
}

/* What was accepted must also run. Then all is put back, so that an input fails on its own. */
static void live_with_change(const Request *request) {
    run_briefly((Call){"POST", LOCAL_SESSION "/step", "{'steps':3}"});
    const char *world = request_parameter(request, "world");
    const char *session = request_parameter(request, "session");
    char path[3 * AMBLE_NAME_SIZE];
    snprintf(path, sizeof path, "/v1/worlds/%s%s%s", world, session ? "/sessions/" : "",
             session ? session : "");
    run_briefly((Call){.method = "DELETE", .path = path});
    if (!session) {
        local_reset_world(service);
    }
    local_reset_session(service);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *gap = memmem(data, size, "\n\n", 2);
    char *head = terminated_copy(data, gap ? (size_t)(gap - data) : size);
    Request request = {.service = service, .id = "fuzz"};
    read_head(&request, head);
    if (gap) {
        buffer_add(&request.body, gap + 2, size - (size_t)(gap + 2 - data));
    }
    if (admit(&request)) {
        dispatch_briefly(&request);
    } else {
        reply_problem(&request);
    }
    check_reply(&request);
    stream_detach(request.reply.stream);
    bool may_change =
        request.route && strcmp(request.route->method, "GET") != 0 && !(request.route->flags & ROUTE_READS);
    if (request.reply.stream || (may_change && !was_refused(&request))) {
        live_with_change(&request);
    }
    request_free(&request);
    free(head);
    return 0;
}
