/* Reading a subcommand's flags, variables and operands, and its help. */
#ifndef SERVICE_COMMAND_LINE_H
#define SERVICE_COMMAND_LINE_H

#include <stdio.h>

#include "command.h"

typedef struct CommandLine {
    void *options;
    char **operands;
    int operand_count;
    bool wants_help;
} CommandLine;

/* `words` follow the subcommand's name. What `line` points to lies in the arena or in them. */
bool command_line_read(const Command *command, char *const *words, int count, Arena *arena, CommandLine *line,
                       AmbleError *error);

void command_print_help(const Command *command, FILE *out);

#endif
