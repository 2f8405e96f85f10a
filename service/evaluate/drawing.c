#include "evaluate/drawing.h"

#include <string.h>

#include "base/unicode.h"

/* Sizes are in pixels. */
enum {
    PAGE_WIDTH = 960,
    LEGEND_HEIGHT = 32,
    LEGEND_ENTRY_WIDTH = 150,
    LEGEND_STROKE = 24,
    CAPTION_HEIGHT = 20,
    PADDING = 8,
    MOST_PANELS = 12,
    PANELS_ACROSS = 4,
};

/* Metres shown round the tracks. */
static const float MARGIN = 1;
/* Points nearer than this many pixels to the last are not drawn. */
static const float LEAST_STROKE = 2;

static const char STYLE[] = "<style>text{font:12px sans-serif;fill:#222}"
                            "polyline,line{fill:none;stroke-linejoin:round;stroke-linecap:round}"
                            ".person{stroke:#222;stroke-width:1.5}.amble{stroke:#0b6fd6;stroke-width:2.5}"
                            ".straight{stroke:#d9730d;stroke-dasharray:4 4}.others{stroke:#c9c9c9}</style>\n";

/* All panels show the same part of the ground. */
typedef struct Page {
    Buffer *out;
    const Scene *scene;
    AmbleVec2 corner; /* the top left, in metres */
    float scale;      /* pixels a metre */
    float width, height;
    int across;
} Page;

/* The file's x runs to the right. */
static AmbleVec2 from_above(const Scene *scene, AmbleVec2 point) {
    return scene->axes.up == UP_Y ? point : (AmbleVec2){point.z, -point.x};
}

static AmbleVec2 to_pixels(const Page *page, AmbleVec2 point) {
    return amble_scale2(amble_sub2(from_above(page->scene, point), page->corner), page->scale);
}

static Page lay_out(Buffer *out, const Scene *scene, int across) {
    AmbleVec2 low = {INFINITY, INFINITY};
    AmbleVec2 high = {-INFINITY, -INFINITY};
    for (int i = 0; i < scene->recording.tracks.count; i++) {
        const Curve *path = &scene->recording.tracks.items[i].path;
        for (int j = 0; j < path->count; j++) {
            AmbleVec2 point = from_above(scene, path->items[j]);
            low = (AmbleVec2){amble_min(low.x, point.x - MARGIN), amble_min(low.z, point.z - MARGIN)};
            high = (AmbleVec2){amble_max(high.x, point.x + MARGIN), amble_max(high.z, point.z + MARGIN)};
        }
    }
    AmbleVec2 size = amble_sub2(high, low);
    float scale = ((float)(PAGE_WIDTH - PADDING) / across - PADDING) / amble_max(size.x, size.z);
    return (Page){out, scene, low, scale, size.x * scale, size.z * scale, across};
}

static void draw_ground(void *context, const AmbleVec3 *corners, int count,
                        __attribute__((unused)) float cost) {
    const Page *page = context;
    for (int i = 0; i < count; i++) {
        AmbleVec2 pixel = to_pixels(page, amble_ground(corners[i]));
        buffer_printf(page->out, "%c%.1f %.1f", i == 0 ? 'M' : 'L', pixel.x, pixel.z);
    }
    buffer_add_text(page->out, "Z");
}

static void begin_page(Page *page, int panels) {
    static const char *const legend[][2] = {{"person", "recorded"},
                                            {"amble", "Amble"},
                                            {"straight", "straight line"},
                                            {"others", "others about"}};
    int rows = (panels + page->across - 1) / page->across;
    buffer_printf(page->out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %.0f\" width=\"%d\">\n%s"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
                  "<defs><path id=\"ground\" fill=\"#f7f7f4\" d=\"",
                  PAGE_WIDTH, LEGEND_HEIGHT + rows * (page->height + CAPTION_HEIGHT + PADDING), PAGE_WIDTH,
                  STYLE);
    amble_world_visit_polygons(page->scene->world, draw_ground, page);
    buffer_add_text(page->out, "\"/></defs>\n");
    for (int i = 0; i < COUNT_OF(legend) - (page->across == 1); i++) {
        buffer_printf(page->out,
                      "<g transform=\"translate(%d %d)\"><line class=\"%s\" x2=\"%d\"/>"
                      "<text x=\"%d\" y=\"4\">%s</text></g>\n",
                      PADDING + i * LEGEND_ENTRY_WIDTH, LEGEND_HEIGHT / 2, legend[i][0], LEGEND_STROKE,
                      LEGEND_STROKE + PADDING, legend[i][1]);
    }
    buffer_printf(page->out,
                  "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%.1f m across; a dot marks the start</text>\n",
                  PAGE_WIDTH - PADDING, LEGEND_HEIGHT / 2 + 4, page->width / page->scale);
}

/* A name may be in an old code page, whose bytes would make the file unreadable. */
static void write_escaped(Buffer *out, const char *text) {
    for (const char *at = text; *at;) {
        size_t length = (unsigned char)*at < ' ' ? 0 : utf8_length(at, strlen(at));
        if (length == 0 || strchr("<>&", *at)) {
            buffer_printf(out, "&#%d;", length == 0 ? '?' : *at);
            at++;
        } else {
            buffer_add(out, at, length);
            at += length;
        }
    }
}

static void begin_panel(const Page *page, int index, const char *name, double amble_cost,
                        double straight_cost) {
    int row = index / page->across;
    float x = PADDING + (index % page->across) * (float)(PAGE_WIDTH - PADDING) / page->across;
    float y = LEGEND_HEIGHT + CAPTION_HEIGHT + row * (page->height + CAPTION_HEIGHT + PADDING);
    buffer_printf(page->out, "<text x=\"%.0f\" y=\"%.0f\">", x, y - PADDING / 2.0);
    write_escaped(page->out, name);
    buffer_printf(page->out,
                  ": Amble %.1f, line %.1f</text>\n<svg x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\">"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"#8d939c\"/><use href=\"#ground\"/>\n",
                  amble_cost, straight_cost, x, y, page->width, page->height);
}

static void draw_curve(const Page *page, const Curve *curve, const char *kind) {
    buffer_printf(page->out, "<polyline class=\"%s\" points=\"", kind);
    AmbleVec2 last = {INFINITY, INFINITY};
    for (int i = 0; i < curve->count; i++) {
        AmbleVec2 pixel = to_pixels(page, curve->items[i]);
        if (amble_distance2(pixel, last) >= LEAST_STROKE || i == curve->count - 1) {
            buffer_printf(page->out, "%.1f,%.1f ", pixel.x, pixel.z);
            last = pixel;
        }
    }
    buffer_add_text(page->out, "\"/>\n");
}

static void end_panel(const Page *page, Trip trip, const Walk *walk) {
    draw_curve(page, &(Curve){(AmbleVec2[]){trip.from, trip.to}, 2, 2}, "straight");
    draw_curve(page, &walk->path, "amble");
    AmbleVec2 start = to_pixels(page, trip.from);
    buffer_printf(page->out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\"/></svg>\n", start.x, start.z);
}

static void draw_trip(const Page *page, int panel, const TripResult *result) {
    const Track *walker = result->track;
    begin_panel(page, panel, walker->name, result->amble.cost, result->straight.cost);
    for (int i = 0; i < page->scene->recording.tracks.count; i++) {
        const Track *track = &page->scene->recording.tracks.items[i];
        if (track != walker && track_start(track) < track_end(walker) &&
            track_end(track) > track_start(walker)) {
            draw_curve(page, &track->path, "others");
        }
    }
    draw_curve(page, &walker->path, "person");
    end_panel(page, trip_of(walker), &result->walk);
}

static int compare_costs(const void *a, const void *b) {
    const TripResult *first = a;
    const TripResult *second = b;
    int order = (first->amble.cost > second->amble.cost) - (first->amble.cost < second->amble.cost);
    return order ? order : strcmp(first->track->name, second->track->name);
}

void draw_trips(Buffer *out, const Scene *scene, const TripResults *results) {
    int count = results->trips.count;
    TripResult *ranked = malloc(count * sizeof *ranked);
    if (!ranked) {
        out->failed = true;
        return;
    }
    memcpy(ranked, results->trips.items, count * sizeof *ranked);
    qsort(ranked, count, sizeof *ranked, compare_costs);
    int panels = count < MOST_PANELS ? count : MOST_PANELS;
    Page page = lay_out(out, scene, PANELS_ACROSS);
    begin_page(&page, panels);
    for (int panel = 0; panel < panels; panel++) {
        draw_trip(&page, panel, &ranked[panel == 0 ? 0 : panel * (count - 1) / (panels - 1)]);
    }
    buffer_add_text(out, "</svg>\n");
    free(ranked);
}

void draw_same_trip(Buffer *out, const Scene *scene, const SameTrip *result) {
    Page page = lay_out(out, scene, 1);
    begin_page(&page, 1);
    begin_panel(&page, 0, "Mean cost", result->amble_cost, result->straight_cost);
    for (int i = 0; i < scene->recording.tracks.count; i++) {
        draw_curve(&page, &scene->recording.tracks.items[i].path, "person");
    }
    end_panel(&page, result->trip, &result->walk);
    buffer_add_text(out, "</svg>\n");
}
