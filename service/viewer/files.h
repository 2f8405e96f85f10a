/* The files of the viewer's page, which the build compiles in. */
#ifndef SERVICE_VIEWER_FILES_H
#define SERVICE_VIEWER_FILES_H

#include <stddef.h>

typedef struct ViewerFile {
    const char *name; /* its path under /viewer/ */
    const char *etag; /* with its quotes */
    size_t size;
    const char *bytes;
} ViewerFile;

/* Ends in one without a name. */
extern const ViewerFile viewer_files[];

#endif
