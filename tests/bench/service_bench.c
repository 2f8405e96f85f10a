/* What the daemon adds to the engine: writing frames, a request's round trip, and many real-time sessions.
 * The daemon runs in this process, with its default settings and its log sent to /dev/null. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <limits.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "amble/random.h"
#include "bench/support/measure.h"
#include "http/dispatch.h"
#include "http/router.h"
#include "http/server.h"
#include "sessions/frame.h"
#include "settings.h"
#include "support/level.h"

#define WORLD "/v1/worlds/plaza"
#define SQUARE_METRES_EACH 2
#define FRAME_AGENTS 10000
#define FRAME_SAMPLES 200
#define SMALL_AGENTS 100
#define LATENCY_SAMPLES 5000
#define STEPS_BETWEEN_GOALS 100
#define LIVE_SESSIONS 200
#define LIVE_RATE 20
#define LIVE_SECONDS 15
#define READ_BYTES (1 << 20)

static char received[READ_BYTES];

static void must(bool holds, const char *what) {
    if (!holds) {
        printf("the benchmark failed at: %s\n", what);
        exit(EXIT_FAILURE);
    }
}

static int connect_to(const Service *service) {
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)server_address(service->server).port),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int link = socket(AF_INET, SOCK_STREAM, 0);
    must(connect(link, (struct sockaddr *)&address, sizeof address) == 0, "connect");
    setsockopt(link, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return link;
}

static void send_request(int link, const char *method, const char *path, const char *body) {
    Buffer text = {0};
    buffer_printf(&text, "%s %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %zu\r\n\r\n%s", method, path,
                  strlen(body), body);
    must(write(link, text.bytes, text.size) == (ssize_t)text.size, "write");
    buffer_free(&text);
}

static void call(int link, const char *method, const char *path, const char *body) {
    send_request(link, method, path, body);
    ssize_t size = read(link, received, READ_BYTES - 1);
    must(size > 0, "read");
    received[size] = '\0';
    const char *head_end = strstr(received, "\r\n\r\n");
    const char *length = strstr(received, "Content-Length:");
    must(head_end && strncmp(received, "HTTP/1.1 2", strlen("HTTP/1.1 2")) == 0, received);
    long left = length ? strtol(length + strlen("Content-Length:"), NULL, 10) : 0;
    for (left -= received + size - (head_end + strlen("\r\n\r\n")); left > 0; left -= size) {
        size = read(link, received, READ_BYTES);
        must(size > 0, "read");
    }
}

/* The members of a body: agents on a grid, or patches for them, each bound for a random point of the grid. */
static void add_agents(Buffer *out, int count, bool with_positions, AmbleRandom *random) {
    int columns = (int)ceil(sqrt(count));
    double gap = sqrt(SQUARE_METRES_EACH);
    buffer_add_text(out, "\"agents\":[");
    for (int i = 0; i < count; i++) {
        int row = i / columns;
        buffer_printf(out, "%s{\"id\":\"agent%d\",", i ? "," : "", i);
        if (with_positions) {
            buffer_printf(out, "\"position\":[%.2f,0,%.2f],", i % columns * gap, row * gap);
        }
        double x = amble_random_between(random, 0, columns * gap);
        double z = amble_random_between(random, 0, columns * gap);
        buffer_printf(out, "\"goal\":{\"position\":[%.2f,0,%.2f]}}", x, z);
    }
    buffer_add_text(out, "]");
}

static void call_with_agents(int link, const char *method, const char *path, const char *members, int count) {
    static AmbleRandom random = {1};
    Buffer body = {0};
    buffer_printf(&body, "{%s,", members);
    add_agents(&body, count, strcmp(method, "PUT") == 0, &random);
    buffer_add_text(&body, "}");
    must(buffer_text(&body), "memory");
    call(link, method, path, body.bytes);
    buffer_free(&body);
}

/* From the route to the finished bytes, and freeing them: all but the socket. */
static double time_frame(Service *service, const char *accept) {
    Request request = {.service = service, .method = "GET", .path = WORLD "/sessions/large/positions"};
    int index;
    double started = now_ms();
    must(ARRAY_PUSH(&request.headers, (NamedText){"Accept", accept}) && router_find(&request, &index),
         "route");
    dispatch(&request);
    must(request.reply.json.buffer.size > FRAME_AGENTS, "frame");
    request_free(&request);
    return now_ms() - started;
}

static void measure_frames(Service *service, int link) {
    call_with_agents(link, "PUT", WORLD "/sessions/large", "\"dt\":0.1", FRAME_AGENTS);
    call(link, "POST", WORLD "/sessions/large/step", "{\"steps\":20}");
    double json[FRAME_SAMPLES];
    double packed[FRAME_SAMPLES];
    for (int i = 0; i < FRAME_SAMPLES; i++) {
        json[i] = time_frame(service, "application/json");
        packed[i] = time_frame(service, PACKED_MEDIA);
    }
    report_against("A frame of 10,000 agents as JSON", median(json, FRAME_SAMPLES), "ms", AT_MOST, 3);
    report_against("A frame of 10,000 agents packed", median(packed, FRAME_SAMPLES), "ms", AT_MOST, 0.3);
    call(link, "DELETE", WORLD "/sessions/large", "");
}

/* The agents get new goals before they come to rest, in calls that are not timed. */
static void measure_latency(int link) {
    static double samples[LATENCY_SAMPLES];
    const char *path = WORLD "/sessions/small/step";
    call_with_agents(link, "PUT", WORLD "/sessions/small", "\"dt\":0.05", SMALL_AGENTS);
    for (int i = 0; i < LATENCY_SAMPLES; i++) {
        if (i % STEPS_BETWEEN_GOALS == 0) {
            call_with_agents(link, "POST", path, "\"steps\":0", SMALL_AGENTS);
        }
        double started = now_ms();
        call(link, "POST", path, "{}");
        samples[i] = now_ms() - started;
    }
    report_figure("A step of 100 agents over HTTP, median", median(samples, LATENCY_SAMPLES), "ms");
    report_against("A step of 100 agents over HTTP, 99th percentile",
                   percentile(samples, LATENCY_SAMPLES, 0.99), "ms", AT_MOST, 1);
}

typedef struct LivePath {
    char text[2 * AMBLE_NAME_SIZE];
} LivePath;

static LivePath live_path(int index, const char *rest) {
    LivePath path;
    snprintf(path.text, sizeof path.text, WORLD "/sessions/live%d%s", index, rest);
    return path;
}

/* Counts the frames that have come. JSON has no line breaks, so "\nd" can only begin a line of data. */
static long read_frames(struct pollfd *streams, char *last_bytes) {
    long frames = 0;
    poll(streams, LIVE_SESSIONS, 1);
    for (int i = 0; i < LIVE_SESSIONS; i++) {
        ssize_t size = streams[i].revents ? read(streams[i].fd, received + 1, READ_BYTES - 1) : 0;
        if (size > 0) {
            received[0] = last_bytes[i];
            last_bytes[i] = received[size];
            for (char *at = received; (at = memchr(at, '\n', (size_t)(received + size - at))); at++) {
                frames += at[1] == 'd';
            }
        }
    }
    return frames;
}

/* Reads the streams, and gives each session new goals in turn. Returns the frames a second of one stream. */
static double follow_streams(int link, struct pollfd *streams) {
    char last_bytes[LIVE_SESSIONS] = {0};
    double ms_between_goals = 1000.0 * STEPS_BETWEEN_GOALS / LIVE_RATE / LIVE_SESSIONS;
    read_frames(streams, last_bytes);
    long frames = 0;
    double started = now_ms();
    for (int turn = 0; now_ms() - started < LIVE_SECONDS * 1000.0;) {
        frames += read_frames(streams, last_bytes);
        if (now_ms() - started > turn * ms_between_goals) {
            call_with_agents(link, "POST", live_path(turn++ % LIVE_SESSIONS, "/step").text,
                             "\"steps\":0,\"positions\":false", SMALL_AGENTS);
        }
    }
    return (double)frames / LIVE_SESSIONS / LIVE_SECONDS;
}

static void measure_live_sessions(const Service *service, int link) {
    struct pollfd streams[LIVE_SESSIONS];
    for (int i = 0; i < LIVE_SESSIONS; i++) {
        call_with_agents(link, "PUT", live_path(i, "").text, "\"dt\":0.05,\"clock\":\"realtime\"",
                         SMALL_AGENTS);
    }
    for (int i = 0; i < LIVE_SESSIONS; i++) {
        streams[i] = (struct pollfd){.fd = connect_to(service), .events = POLLIN};
        send_request(streams[i].fd, "GET", live_path(i, "/stream").text, "");
    }
    clock_t processor_time = clock();
    double rate = follow_streams(link, streams);
    double cores = (double)(clock() - processor_time) / CLOCKS_PER_SEC / LIVE_SECONDS;
    report_against("200 real-time sessions of 100 agents: times that one fell behind",
                   (double)service->metrics.falls_behind, "", AT_MOST, 0);
    report_figure("  frames a second on each stream, of 20", rate, "");
    report_figure("  cores busy, the reader included", cores, "");
    for (int i = 0; i < LIVE_SESSIONS; i++) {
        close(streams[i].fd);
    }
}

static void remove_database(const char *folder) {
    static const char *const names[] = {"db", "db-wal", "db-shm", ""};
    for (int i = 0; i < COUNT_OF(names); i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s", folder, names[i]);
        remove(path);
    }
}

int main(void) {
    char folder[] = "/tmp/amble-bench-XXXXXX";
    char database[PATH_MAX];
    must(mkdtemp(folder), "a temporary folder");
    snprintf(database, sizeof database, "%s/db", folder);
    Settings settings;
    fields_set_defaults(&settings_schema, &settings);
    settings.listen = "127.0.0.1:0";
    settings.db = database;
    Service service = {.settings = &settings};
    AmbleError error;
    must_succeed(service_start(&service, &error), &error);
    must(freopen("/dev/null", "w", stderr), "the log");
    log_start_writer();

    int link = connect_to(&service);
    call(link, "PUT", WORLD, "{\"floors\":[{\"outline\":[[-5,-5],[150,-5],[150,150],[-5,150]]}]}");
    measure_frames(&service, link);
    measure_latency(link);
    measure_live_sessions(&service, link);
    close(link);

    service_stop(&service);
    log_stop_writer();
    remove_database(folder);
    return EXIT_SUCCESS;
}
