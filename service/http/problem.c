#include "http/problem.h"

#include <microhttpd.h>
#include <string.h>

#define RETRY_AFTER_SECONDS "1"
#define MAX_DETAIL_BYTES 4096

typedef struct Problem {
    int status;
    bool has_pointer;
    const char *title, *detail, *code, *pointer;
} Problem;

static const Field problem_fields[] = {
    {"status", FIELD_INT, AT(Problem, status), "The HTTP status."},
    {"title", FIELD_TEXT, AT(Problem, title), "The status in words."},
    {"detail", FIELD_TEXT, AT(Problem, detail), "What is wrong, for people.", .max = MAX_DETAIL_BYTES},
    {"code", FIELD_TEXT, AT(Problem, code), "The kind of fault, for programs. It stays the same."},
    {"pointer", FIELD_TEXT, AT(Problem, pointer), "The field or query parameter at fault, as a JSON pointer.",
     PRESENT(Problem, has_pointer)},
};

const Schema problem_schema = {"Problem", "Why a request failed. It changed nothing.",
                               FIELDS(Problem, problem_fields)};

static const Problem by_status[] = {
    [AMBLE_OK] = {HTTP_INTERNAL_ERROR, .code = "internal_error"},
    [AMBLE_INVALID] = {HTTP_UNPROCESSABLE, .code = "invalid_value"},
    [AMBLE_NOT_FOUND] = {HTTP_NOT_FOUND, .code = "not_found"},
    [AMBLE_CONFLICT] = {HTTP_CONFLICT, .code = "conflict"},
    [AMBLE_TOO_LARGE] = {HTTP_TOO_LARGE, .code = "too_large"},
    [AMBLE_NO_MEMORY] = {HTTP_UNAVAILABLE, .code = "out_of_memory"},
    [AMBLE_DISK_FULL] = {HTTP_INSUFFICIENT_STORAGE, .code = "disk_full"},
    [AMBLE_STORAGE_FAILED] = {HTTP_UNAVAILABLE, .code = "storage_failed"},
};

/* "/agents/3/radius" as "agents[3].radius". */
static void add_field_name(Buffer *out, const char *pointer) {
    while (*pointer == '/') {
        pointer++;
        int length = (int)strcspn(pointer, "/");
        if (length && (int)strspn(pointer, "0123456789") == length) {
            buffer_printf(out, "[%.*s]", length, pointer);
        } else {
            buffer_printf(out, "%s%.*s", out->size ? "." : "", length, pointer);
        }
        pointer += length;
    }
}

static void add_detail(Buffer *out, const AmbleError *error) {
    if (error->field[0]) {
        add_field_name(out, error->field);
        buffer_add_text(out, ": ");
    } else if (strncmp(error->message, "must ", strlen("must ")) == 0) {
        buffer_add_text(out, "the body ");
    }
    buffer_add_text(out, error->message[0] ? error->message : "the request failed");
}

void reply_problem(Request *request) {
    Reply *reply = &request->reply;
    const AmbleError *error = &request->error;
    Problem problem = by_status[(int)error->status < COUNT_OF(by_status) ? error->status : AMBLE_OK];
    problem.status = reply->status >= HTTP_BAD_REQUEST ? reply->status : problem.status;
    problem.code = reply->problem_code ? reply->problem_code : problem.code;
    problem.title = MHD_get_reason_phrase_for((unsigned)problem.status);
    problem.pointer = error->field;
    problem.has_pointer = error->field[0];
    Buffer detail = {0};
    add_detail(&detail, error);
    problem.detail = buffer_text(&detail) ? detail.bytes : error->message;

    buffer_free(&reply->json.buffer);
    reply->json = (JsonWriter){0};
    fields_encode(&reply->json, NULL, &problem_schema, &problem);
    buffer_free(&detail);
    reply->status = problem.status;
    reply->problem_code = problem.code;
    reply->media = PROBLEM_MEDIA;
    if (problem.status == HTTP_TOO_MANY_REQUESTS || problem.status == HTTP_UNAVAILABLE) {
        reply_header(request, "Retry-After", RETRY_AFTER_SECONDS);
    }
}
