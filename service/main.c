#include <string.h>

#include "command_line.h"

static void print_usage(FILE *out) {
    fputs("Amble gives a virtual world characters who move like people, over HTTP.\n\n"
          "Usage: amble COMMAND [FLAGS]\n\n",
          out);
    for (const Command *const *command = commands; *command; command++) {
        if ((*command)->summary) {
            fprintf(out, "  %-10s %s\n", (*command)->name, (*command)->summary);
        }
    }
    fputs("\n`amble COMMAND --help` lists a command's flags, and `amble --version` gives the version.\n",
          out);
}

static int run_command(const Command *command, char *const *words, int count) {
    Arena arena = {0};
    CommandLine line;
    AmbleError error;
    int status = EXIT_SUCCESS;
    if (!command_line_read(command, words, count, &arena, &line, &error)) {
        fprintf(stderr, "amble: %s\nSee `amble %s --help`.\n", error.message, command->name);
        status = EXIT_USAGE;
    } else if (line.wants_help) {
        command_print_help(command, stdout);
    } else {
        status = command->run(line.options, line.operands, line.operand_count);
    }
    arena_free(&arena);
    return status;
}

int main(int argc, char **argv) {
    const char *name = argc > 1 ? argv[1] : "";
    if (strcmp(name, "--version") == 0) {
        puts("amble " AMBLE_VERSION);
        return EXIT_SUCCESS;
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    for (const Command *const *command = commands; *command; command++) {
        if (strcmp(name, (*command)->name) == 0) {
            return run_command(*command, argv + 2, argc - 2);
        }
    }
    if (*name) {
        fprintf(stderr, "amble: there is no command \"%s\"\n\n", name);
    }
    print_usage(stderr);
    return EXIT_USAGE;
}
