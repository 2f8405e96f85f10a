#include "http/page.h"

#include <string.h>

#define DEFAULT_PAGE_ITEMS 100

typedef struct PageEntry {
    const char *name;
    int index;
} PageEntry;

static void page_defaults(void *page) {
    *(Page *)page = (Page){.limit = DEFAULT_PAGE_ITEMS, .cursor = ""};
}

static const Field page_fields[] = {
    {"limit", FIELD_INT, AT(Page, limit), "The most items to give.", RANGE(1, AMBLE_MAX_PAGE_ITEMS)},
    {"cursor", FIELD_TEXT, AT(Page, cursor), "The `next` of the page before."},
};

const Schema page_schema = {"Page", "Which page to give.", FIELDS(Page, page_fields),
                            .defaults = page_defaults};

bool page_begin(Request *request, Page *page) {
    if (!request_query(request, page)) {
        return false;
    }
    json_begin_object(&request->reply.json);
    json_begin_array(json_key(&request->reply.json, "items"));
    return true;
}

bool page_end(Request *request, const char *next) {
    json_end_array(&request->reply.json);
    json_string(json_key(&request->reply.json, "next"), next);
    json_end_object(&request->reply.json);
    return true;
}

static int compare_entries(const void *a, const void *b) {
    return strcmp(((const PageEntry *)a)->name, ((const PageEntry *)b)->name);
}

/* Keeps the first `wanted` names after the cursor, in order, without sorting all. `entries` has room for
 * twice as many: when full it is sorted and halved, and from then on later names are passed over. */
static int select_first(const char *const *names, int count, const char *cursor, int wanted,
                        PageEntry *entries) {
    int kept = 0;
    const char *last = NULL;
    for (int i = 0; i < count; i++) {
        if (strcmp(names[i], cursor) > 0 && (!last || strcmp(names[i], last) < 0)) {
            entries[kept++] = (PageEntry){names[i], i};
        }
        if (kept == 2 * wanted) {
            qsort(entries, (size_t)kept, sizeof *entries, compare_entries);
            kept = wanted;
            last = entries[kept - 1].name;
        }
    }
    qsort(entries, (size_t)kept, sizeof *entries, compare_entries);
    return kept;
}

bool reply_page(Request *request, const char *const *names, int count, PageItemWriter *write, void *context) {
    Page page;
    if (!page_begin(request, &page)) {
        return false;
    }
    int wanted = page.limit + 1; /* the one beyond tells that there is a next page */
    PageEntry *entries = request_array(request, 2 * (size_t)wanted, sizeof *entries);
    if (!entries) {
        return false;
    }
    int found = select_first(names, count, page.cursor, wanted, entries);
    for (int i = 0; i < found && i < page.limit; i++) {
        if (!write(request, entries[i].name, entries[i].index, context)) {
            return false;
        }
    }
    return page_end(request, found > page.limit ? entries[page.limit - 1].name : NULL);
}
