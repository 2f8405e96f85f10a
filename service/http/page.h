/* Paged lists, for routes with ROUTE_PAGED. Items come in the byte order of their ids and the cursor is the
 * last id given, so paging neither skips nor repeats while items come and go. */
#ifndef SERVICE_HTTP_PAGE_H
#define SERVICE_HTTP_PAGE_H

#include "http/request.h"

typedef struct Page {
    int limit;
    const char *cursor; /* the items after this; "" for the first page */
} Page;

/* The query parameters of every paged route. */
extern const Schema page_schema;

/* Writes the item of that name, with reply_object. `index` is its place in the names given. */
typedef bool PageItemWriter(Request *request, const char *name, int index, void *context);

/* Answers with one page of the names, which may be in any order. */
bool reply_page(Request *request, const char *const *names, int count, PageItemWriter *write, void *context);

/* For a source that pages by itself: call page_begin, then reply_object for each item, then page_end. */
bool page_begin(Request *request, Page *page);

/* `next` is NULL on the last page. Returns true. */
bool page_end(Request *request, const char *next);

#endif
