#include "command_line.h"

#include <ctype.h>
#include <string.h>

#include "fields/table.h"
#include "fields/text.h"

#define VARIABLE_PREFIX "AMBLE_"

typedef struct Word {
    char text[2 * AMBLE_NAME_SIZE];
} Word;

static const Schema no_options = {"NoOptions"};

static const Schema *options_of(const Command *command) {
    return command->options ? command->options : &no_options;
}

/* A prefix and the name up to `stop`, with each `from` turned into `to`. */
static Word respell(const char *prefix, const char *name, const char *stop, char from, char to) {
    Word word;
    snprintf(word.text, sizeof word.text, "%s%.*s", prefix, (int)strcspn(name, stop), name);
    for (char *at = word.text + strlen(prefix); *at; at++) {
        *at = *at == from ? to : *at;
    }
    return word;
}

static Word flag_of(const char *field) {
    return respell("--", field, "/", '_', '-');
}

static Word variable_of(const char *field) {
    Word word = respell(VARIABLE_PREFIX, field, "/", '_', '_');
    for (char *at = word.text; *at; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
    return word;
}

int command_fail(const AmbleError *error) {
    fprintf(stderr, "amble: %s\n", error->message);
    return EXIT_FAILURE;
}

static bool fail_unknown_flag(const Members *members, const char *name, AmbleError *error) {
    const char *nearest = nearest_member_name(members, name);
    return amble_fail(error, AMBLE_INVALID, "", "there is no flag %s; the nearest is %s", flag_of(name).text,
                      flag_of(nearest ? nearest : "help").text);
}

/* Reads the flag at words[*index], and moves on if the next word is its value. */
static bool read_flag(const Schema *schema, char *const *words, int count, int *index, cJSON *given,
                      AmbleError *error) {
    const char *word = words[*index];
    Word name = respell("", word + strspn(word, "-"), "=", '-', '_');
    Members members;
    schema_members(schema, &members);
    const Member *member = find_member(&members, name.text);
    if (!member) {
        return fail_unknown_flag(&members, name.text, error);
    }
    const char *value = strchr(word, '=');
    if (value) {
        value++;
    } else if (member->field->kind == FIELD_BOOL) {
        value = "true";
    } else if (*index + 1 < count) {
        value = words[++*index];
    } else {
        return amble_fail(error, AMBLE_INVALID, "", "%s needs a value", flag_of(name.text).text);
    }
    if (member->field->kind != FIELD_LIST) {
        cJSON_DeleteItemFromObjectCaseSensitive(given, name.text);
    }
    return fields_add_text(given, schema, name.text, value) || amble_fail_no_memory(error);
}

static bool read_words(const Command *command, char *const *words, int count, cJSON *given, CommandLine *line,
                       AmbleError *error) {
    bool flags_ended = false;
    for (int i = 0; i < count && !line->wants_help; i++) {
        if (flags_ended || words[i][0] != '-' || !words[i][1]) {
            line->operands[line->operand_count++] = words[i];
        } else if (strcmp(words[i], "--") == 0) {
            flags_ended = true;
        } else if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0) {
            line->wants_help = true;
        } else if (!read_flag(options_of(command), words, count, &i, given, error)) {
            return false;
        }
    }
    return true;
}

static bool read_variables(const Command *command, cJSON *given, AmbleError *error) {
    Members members;
    schema_members(options_of(command), &members);
    for (int i = 0; command->reads_environment && i < members.count; i++) {
        const char *name = members.items[i].field->name;
        const char *value = getenv(variable_of(name).text);
        bool counts = value && *value && !cJSON_GetObjectItemCaseSensitive(given, name);
        if (counts && !fields_add_text(given, command->options, name, value)) {
            return amble_fail_no_memory(error);
        }
    }
    return true;
}

static bool decode_options(const Command *command, const cJSON *given, Arena *arena, void *options,
                           AmbleError *error) {
    AmbleError cause;
    if (fields_decode(&(Decoder){.arena = arena, .error = &cause}, options_of(command), given, options)) {
        return true;
    }
    if (!cause.field[0]) {
        return amble_fail(error, cause.status, "", "%s", cause.message);
    }
    if (!command->reads_environment) {
        return amble_fail(error, cause.status, "", "%s %s", flag_of(cause.field + 1).text, cause.message);
    }
    return amble_fail(error, cause.status, "", "%s (%s) %s", flag_of(cause.field + 1).text,
                      variable_of(cause.field + 1).text, cause.message);
}

static bool check_operands(const Command *command, const CommandLine *line, AmbleError *error) {
    if (line->operand_count < command->min_operands) {
        return amble_fail(error, AMBLE_INVALID, "", "%s needs %s", command->name, command->operands);
    }
    if (line->operand_count > command->max_operands) {
        return amble_fail(error, AMBLE_INVALID, "", "%s does not expect \"%s\"", command->name,
                          line->operands[command->max_operands]);
    }
    return true;
}

bool command_line_read(const Command *command, char *const *words, int count, Arena *arena, CommandLine *line,
                       AmbleError *error) {
    *line = (CommandLine){.options = arena_array(arena, 1, options_of(command)->size),
                          .operands = arena_array(arena, (size_t)count + 1, sizeof(char *))};
    cJSON *given = line->options && line->operands ? cJSON_CreateObject() : NULL;
    if (!given) {
        return amble_fail_no_memory(error);
    }
    bool read = read_words(command, words, count, given, line, error);
    if (read && !line->wants_help) {
        read = read_variables(command, given, error) &&
               decode_options(command, given, arena, line->options, error) &&
               check_operands(command, line, error);
    }
    cJSON_Delete(given);
    return read;
}

static void print_flag(const Field *field, const void *defaults, FILE *out) {
    char value[AMBLE_MAX_TEXT_BYTES] = "VALUE";
    if (field->kind == FIELD_ENUM) {
        join_names(value, sizeof value, field->names);
    }
    const char *more = field->kind == FIELD_LIST ? ",..." : "";
    fprintf(out, "  %s %s%s\n      %s", flag_of(field->name).text, field->kind == FIELD_BOOL ? "" : value,
            more, field->description);
    static const char *const unset[] = {"null", "false", "\"\"", "[]", NULL};
    JsonWriter json = {0};
    field_encode(&json, NULL, field, defaults);
    const char *text = buffer_text(&json.buffer);
    if (text && !(field->flags & FIELD_REQUIRED) && strcmp(nearest_name(unset, text), text) != 0) {
        fprintf(out, " Default: %s.", text);
    }
    fputc('\n', out);
    buffer_free(&json.buffer);
}

void command_print_help(const Command *command, FILE *out) {
    fprintf(out, "Usage: amble %s%s %s\n\n%s\n\n", command->name, command->options ? " [FLAGS]" : "",
            command->operands ? command->operands : "", command->summary ? command->summary : "");
    char *defaults = command->options ? malloc(command->options->size) : NULL;
    if (!defaults) {
        return;
    }
    fields_set_defaults(command->options, defaults);
    Members members;
    schema_members(command->options, &members);
    for (int i = 0; i < members.count; i++) {
        print_flag(members.items[i].field, defaults + members.items[i].base, out);
    }
    if (command->reads_environment) {
        const char *example = members.items[0].field->name;
        fprintf(out, "\nEach flag is also a variable, which the flag overrides: %s is %s.\n",
                flag_of(example).text, variable_of(example).text);
    }
    free(defaults);
}
