/* The world that `amble serve --demo` offers. */
#include <string.h>

#include "store/archive.h"

/* The build makes this from the files in demo/. */
extern const char demo_archive[];

bool store_add_demo_world(Store *store, AmbleError *error) {
    WorldEdit *edit = edit_begin(store, "demo", true, error);
    bool succeeded =
        edit && (edit->old_revision != 0 ||
                 (archive_read(edit, demo_archive, strlen(demo_archive), error) && edit_run(edit, error)));
    edit_end(edit);
    return succeeded;
}
