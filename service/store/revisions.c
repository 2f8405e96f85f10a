/* ETags and conditional requests (RFC 9110, section 13). */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "store/handlers.h"

enum {
    ETAG_SIZE = 20
};

static void write_etag(int64_t revision, char etag[ETAG_SIZE]) {
    snprintf(etag, ETAG_SIZE, "\"%016" PRIx64 "\"", (uint64_t)revision);
}

/* Only the digits are compared: shells eat the quotes, and proxies that compress a reply weaken its tag. */
static bool names_revision(const char *tags, int64_t revision) {
    char etag[ETAG_SIZE];
    write_etag(revision, etag);
    bool is_any = tags[strspn(tags, " \t")] == '*';
    return revision != 0 && (is_any || memmem(tags, strlen(tags), etag + 1, strlen(etag) - 2));
}

bool request_check_revision(Request *request, int64_t revision) {
    const char *match = request_header(request, "If-Match");
    const char *cause = NULL;
    if (match && !names_revision(match, revision)) {
        cause =
            revision
                ? "It has changed since the ETag in If-Match was given. Read it again, and redo the change."
                : "It does not exist, so If-Match does not hold.";
    } else if (request_knows_revision(request, revision)) {
        cause = "It exists, so If-None-Match does not hold.";
    }
    return !cause || request_refuse(request, HTTP_PRECONDITION_FAILED, "precondition_failed", "%s", cause);
}

bool request_knows_revision(const Request *request, int64_t revision) {
    const char *known = request_header(request, "If-None-Match");
    return known && names_revision(known, revision);
}

void reply_etag(Request *request, int64_t revision) {
    char etag[ETAG_SIZE];
    write_etag(revision, etag);
    reply_header(request, "ETag", etag);
}

bool reply_revision(Request *request, int64_t revision) {
    reply_etag(request, revision);
    if (request_knows_revision(request, revision)) {
        request->reply.status = HTTP_NOT_MODIFIED;
        return false;
    }
    return true;
}
