/* The routes outside /v1 that operators and tools use. */
#include "http/openapi.h"
#include "http/resource.h"
#include "http/server.h"
#include "sessions/registry.h"
#include "store/registry.h"

#define METRICS_MEDIA "text/plain; version=0.0.4; charset=utf-8"

typedef struct Health {
    const char *status, *version;
} Health;

static const Field health_fields[] = {
    {"status", FIELD_TEXT, AT(Health, status), "Always `ok`."},
    {"version", FIELD_TEXT, AT(Health, version), "The daemon's release."},
};

static const Schema health_schema = {"Health", "A sign of life.", FIELDS(Health, health_fields)};

static bool get_health(Request *request) {
    return reply_object(request, &(Health){"ok", AMBLE_VERSION});
}

static bool get_readiness(Request *request) {
    return request->service->draining ? refuse_stopping(request) : get_health(request);
}

static bool get_openapi(Request *request) {
    return openapi_document(&request->reply.json.buffer, &request->error);
}

static void write_histogram(Buffer *out, const char *name, const char *help, const Histogram *histogram) {
    metrics_write_heading(out, name, "histogram", help);
    metrics_write_histogram(out, name, "", histogram);
}

static void write_session_metrics(Buffer *out, Service *service) {
    SessionTotals totals = sessions_totals(service->sessions);
    const Metrics *metrics = &service->metrics;
    metrics_write_value(out, "amble_sessions", "gauge", "Sessions.", totals.sessions);
    metrics_write_value(out, "amble_sessions_realtime", "gauge", "Sessions on a real-time clock.",
                        totals.realtime);
    metrics_write_value(out, "amble_sessions_behind", "gauge", "Sessions behind their clock.", totals.behind);
    metrics_write_value(out, "amble_agents", "gauge", "Agents in all sessions.", (double)totals.agents);
    write_histogram(out, "amble_step_duration_seconds", "One step of one session.", &metrics->steps);
    metrics_write_value(out, "amble_falls_behind_total", "counter", "Times that a session fell behind.",
                        (double)metrics->falls_behind);
    metrics_write_value(out, "amble_dropped_steps_total", "counter", "Steps that clocks gave up on.",
                        (double)metrics->dropped_steps);
    metrics_write_value(out, "amble_skipped_frames_total", "counter", "Frames that slow readers skipped.",
                        (double)metrics->skipped_frames);
    metrics_write_value(out, "amble_expired_sessions_total", "counter", "Sessions ended for lack of use.",
                        (double)metrics->expired_sessions);
}

static void write_world_metrics(Buffer *out, Service *service) {
    const Metrics *metrics = &service->metrics;
    metrics_write_value(out, "amble_worlds", "gauge", "Stored worlds.", store_world_count(service->store));
    write_histogram(out, "amble_bake_duration_seconds", "One bake, whole or partial.", &metrics->bakes);
    metrics_write_value(out, "amble_failed_bakes_total", "counter", "Bakes that failed.",
                        (double)metrics->failed_bakes);
    metrics_write_value(out, "amble_baked_tiles_total", "counter",
                        "Tiles baked, not counting those that were kept.", (double)metrics->tiles_baked);
}

static bool get_metrics(Request *request) {
    Service *service = request->service;
    Buffer *out = &request->reply.json.buffer;
    request->reply.media = METRICS_MEDIA;
    server_write_metrics(service->server, out);
    write_session_metrics(out, service);
    write_world_metrics(out, service);
    metrics_write_value(out, "process_resident_memory_bytes", "gauge", "Memory that the daemon holds.",
                        (double)memory_measure(&service->memory));
    metrics_write_heading(out, "amble_build_info", "gauge", "The release.");
    buffer_add_text(out, "amble_build_info{version=\"" AMBLE_VERSION "\"} 1\n");
    return true;
}

static const Route routes[] = {
    {"GET", "/healthz", "getHealth", get_health, "Check that the daemon lives",
     .flags = ROUTE_PUBLIC | ROUTE_IMMEDIATE, .reply = &health_schema},
    {"GET", "/readyz", "getReadiness", get_readiness, "Check that it takes work", "503 once it is stopping.",
     .flags = ROUTE_PUBLIC | ROUTE_IMMEDIATE, .reply = &health_schema},
    {"GET", "/metrics", "getMetrics", get_metrics, "Read the metrics, for Prometheus",
     .flags = ROUTE_IMMEDIATE, .reply_media = "text/plain"},
    {"GET", "/openapi.json", "getOpenApi", get_openapi, "Read this document", .flags = ROUTE_PUBLIC,
     .reply_media = "application/json"},
};

const ApiResource operations_resource = {"Operations", "Health, metrics and this document.", ROUTES(routes)};
