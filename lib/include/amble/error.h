/* How calls fail. A call that fails changes nothing. */
#ifndef AMBLE_ERROR_H
#define AMBLE_ERROR_H

#include <stdbool.h>

typedef enum AmbleStatus {
    AMBLE_OK,
    AMBLE_INVALID,   /* a wrong value */
    AMBLE_NOT_FOUND, /* the thing acted on does not exist */
    AMBLE_CONFLICT,  /* it is in use, or its state forbids this */
    AMBLE_TOO_LARGE, /* past a limit of limits.h */
    AMBLE_NO_MEMORY,
    AMBLE_DISK_FULL, /* these two are for a host's storage: the engine never gives them */
    AMBLE_STORAGE_FAILED,
} AmbleStatus;

typedef struct AmbleError {
    AmbleStatus status;
    char field[128];   /* where in the definition, as a JSON pointer: "/followers/3". May be empty. */
    char message[384]; /* the cause, in words for the user */
} AmbleError;

/* Fills `error`, which may be NULL, and returns false. */
bool amble_fail(AmbleError *error, AmbleStatus status, const char *field, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

bool amble_fail_no_memory(AmbleError *error);

/* Puts a path before the error's field, for a failure inside a list or a part. Returns false. */
bool amble_fail_within(AmbleError *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
