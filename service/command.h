/* A subcommand is one file, service/commands/NAME.c, that defines `const Command NAME_command`. Its flags
 * are a field table: the field "max_sessions" is the flag --max-sessions. */
#ifndef SERVICE_COMMAND_H
#define SERVICE_COMMAND_H

#include "fields/fields.h"

#define EXIT_USAGE 2

typedef struct Command {
    const char *name;
    const char *summary;  /* one line; NULL hides the command from --help */
    const char *operands; /* for the usage line: "FILE..." */
    int min_operands, max_operands;
    const Schema *options;  /* may be NULL. A list is given with commas, or by repeating the flag. */
    bool reads_environment; /* each flag is also a variable: AMBLE_MAX_SESSIONS */
    /* Returns the exit status. */
    int (*run)(const void *options, char *const *operands, int operand_count);
} Command;

/* Ends in NULL. */
extern const Command *const commands[];

/* Prints "amble: " and the error's message to standard error. Returns EXIT_FAILURE. */
int command_fail(const AmbleError *error);

#endif
