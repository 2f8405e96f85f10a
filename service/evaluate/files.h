/* Whole files in and out. Errors give the cause; the caller adds the path. */
#ifndef EVALUATE_FILES_H
#define EVALUATE_FILES_H

#include "amble/error.h"
#include "base/buffer.h"

/* "-" is standard input. The caller frees `bytes`, also after a failure. */
bool read_input_file(const char *path, Buffer *bytes, AmbleError *error);

/* "-" is standard output. */
bool write_output_file(const char *path, const Buffer *bytes, AmbleError *error);

#endif
