/* The viewer's page and files. They hold no data, so they need no token; the page's calls to the API do. */
#include <string.h>

#include "http/resource.h"
#include "viewer/files.h"

#define CONTENT_SECURITY_POLICY                                                                              \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "          \
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

static const char *media_of(const char *name) {
    static const NamedText media[] = {{".html", "text/html; charset=utf-8"},
                                      {".js", "text/javascript; charset=utf-8"},
                                      {".css", "text/css; charset=utf-8"},
                                      {".svg", "image/svg+xml"}};
    const char *extension = strrchr(name, '.');
    for (int i = 0; extension && i < COUNT_OF(media); i++) {
        if (strcmp(extension, media[i].name) == 0) {
            return media[i].value;
        }
    }
    return "application/octet-stream";
}

static bool reply_file(Request *request, const char *name) {
    const ViewerFile *file = viewer_files;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    if (!file->name) {
        return request_not_found(request, "file", name);
    }
    if (!reply_header(request, "ETag", file->etag) ||
        !reply_header(request, "Content-Security-Policy", CONTENT_SECURITY_POLICY) ||
        !reply_header(request, "Referrer-Policy", "no-referrer")) {
        return false;
    }
    const char *held = request_header(request, "If-None-Match");
    if (held && strstr(held, file->etag)) {
        request->reply.status = HTTP_NOT_MODIFIED;
        return true;
    }
    return reply_bytes(request, media_of(name), file->bytes, file->size);
}

static bool get_page(Request *request) {
    return reply_file(request, "index.html");
}

static bool get_file(Request *request) {
    return reply_file(request, request_parameter(request, "file"));
}

static const Route routes[] = {
    {"GET", "/", "getViewer", get_page, "Open the viewer",
     .flags = ROUTE_PUBLIC | ROUTE_IMMEDIATE | ROUTE_UNDOCUMENTED, .reply_media = "text/html"},
    {"GET", "/viewer/{file*}", "getViewerFile", get_file, "Read one of the viewer's files",
     .flags = ROUTE_PUBLIC | ROUTE_IMMEDIATE | ROUTE_UNDOCUMENTED, .reply_media = "application/octet-stream"},
};

const ApiResource viewer_resource = {"Viewer", "The page that shows worlds and sessions.", ROUTES(routes)};
