#include "amble/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool amble_fail(AmbleError *error, AmbleStatus status, const char *field, const char *format, ...) {
    if (!error) {
        return false;
    }
    error->status = status;
    snprintf(error->field, sizeof error->field, "%s", field ? field : "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

bool amble_fail_no_memory(AmbleError *error) {
    return amble_fail(error, AMBLE_NO_MEMORY, "", "there is not enough memory");
}

bool amble_fail_within(AmbleError *error, const char *format, ...) {
    if (!error || error->status == AMBLE_NO_MEMORY) {
        return false;
    }
    char path[sizeof error->field];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path, sizeof path, format, arguments);
    va_end(arguments);
    size_t used = strlen(path);
    size_t kept = strnlen(error->field, sizeof path - used - 1);
    memmove(error->field + used, error->field, kept);
    memcpy(error->field, path, used);
    error->field[used + kept] = '\0';
    return false;
}
