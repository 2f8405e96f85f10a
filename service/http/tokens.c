#include "http/tokens.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/unicode.h"
#include "fields/fields.h"

#define BLANKS " \t\r"
#define MAX_FILE_BYTES (1 << 20)

static bool is_secret(const char *text) {
    size_t length = 0;
    while (isgraph((unsigned char)text[length])) {
        length++;
    }
    return !text[length] && length >= MIN_SECRET_BYTES && length <= MAX_SECRET_BYTES;
}

static bool read_worlds(char *rest, Token *token, AmbleError *error) {
    Buffer worlds = {0};
    for (const char *world; (world = strtok_r(NULL, "," BLANKS, &rest));) {
        if (!is_valid_id(world)) {
            buffer_free(&worlds);
            return amble_fail(error, AMBLE_INVALID, "", "what follows read or write must be ids of worlds");
        }
        buffer_printf(&worlds, "%s%s", worlds.size ? "," : "", world);
    }
    token->worlds = worlds.bytes;
    return !worlds.failed || amble_fail_no_memory(error);
}

static bool read_token(Tokens *tokens, char *text, AmbleError *error) {
    char *rest = NULL;
    const char *secret = strtok_r(text, BLANKS, &rest);
    if (!secret) {
        return true;
    }
    if (!is_secret(secret)) {
        return amble_fail(
            error, AMBLE_INVALID, "",
            "a secret must be %d to %d visible ASCII characters; `openssl rand -hex 24` makes one",
            MIN_SECRET_BYTES, MAX_SECRET_BYTES);
    }
    if (tokens_find(tokens, secret)) {
        return amble_fail(error, AMBLE_INVALID, "", "this secret was given before");
    }
    const char *access = strtok_r(NULL, BLANKS, &rest);
    if (access && strcmp(access, "read") != 0 && strcmp(access, "write") != 0) {
        return amble_fail(error, AMBLE_INVALID, "", "the word after the secret must be read or write");
    }
    Token token = {.writes = !access || strcmp(access, "write") == 0};
    memcpy(token.secret, secret, strlen(secret) + 1);
    if (!read_worlds(rest, &token, error) || !(ARRAY_PUSH(tokens, token) || amble_fail_no_memory(error))) {
        free(token.worlds);
        return false;
    }
    return true;
}

static bool read_line(Tokens *tokens, char *line, AmbleError *error) {
    /* A # within a word is part of it: cutting a secret short there would also drop its limits. */
    for (char *at = line; *at; at++) {
        if (*at == '#' && (at == line || strchr(BLANKS, at[-1]))) {
            *at = '\0';
            break;
        }
    }
    bool read = true;
    while (read && line) {
        read = read_token(tokens, strsep(&line, ";"), error);
    }
    return read;
}

bool tokens_parse(Tokens *tokens, const char *bytes, size_t size, const char *source, AmbleError *error) {
    Buffer converted = {0};
    TextSpan span = text_as_utf8(bytes, size, &converted);
    char *text = converted.failed ? NULL : strndup(span.size ? span.bytes : "", span.size);
    buffer_free(&converted);
    if (!text) {
        return amble_fail_no_memory(error);
    }
    int before = tokens->count;
    bool read = strlen(text) == span.size || amble_fail(error, AMBLE_INVALID, "", "%s is not text", source);
    char *rest = text;
    for (int line = 1; read && rest; line++) {
        AmbleError cause;
        read = read_line(tokens, strsep(&rest, "\n"), &cause) ||
               amble_fail(error, cause.status, "", "%s, line %d: %s", source, line, cause.message);
    }
    free(text);
    return read &&
           (tokens->count > before || amble_fail(error, AMBLE_INVALID, "", "%s holds no token", source));
}

bool tokens_read_file(Tokens *tokens, const char *path, AmbleError *error) {
    char *bytes = malloc(MAX_FILE_BYTES + 1);
    FILE *file = bytes ? fopen(path, "rbe") : NULL;
    size_t size = file ? fread(bytes, 1, MAX_FILE_BYTES + 1, file) : 0;
    bool read = false;
    if (!file || ferror(file)) {
        amble_fail(error, AMBLE_INVALID, "", "cannot read the tokens in %s: %s", path, strerror(errno));
    } else if (size > MAX_FILE_BYTES) {
        amble_fail(error, AMBLE_TOO_LARGE, "", "%s is too large for a file of tokens", path);
    } else {
        read = tokens_parse(tokens, bytes, size, path, error);
    }
    if (file) {
        fclose(file);
    }
    free(bytes);
    return read;
}

const Token *tokens_find(const Tokens *tokens, const char *secret) {
    char padded[MAX_SECRET_BYTES + 1] = {0};
    memcpy(padded, secret, strnlen(secret, sizeof padded));
    const Token *found = NULL;
    for (int i = 0; i < tokens->count; i++) {
        /* Volatile, so that the compiler cannot leave at the first byte that differs. */
        volatile unsigned char difference = 0;
        for (size_t k = 0; k < sizeof padded; k++) {
            difference |= (unsigned char)(padded[k] ^ tokens->items[i].secret[k]);
        }
        found = difference ? found : &tokens->items[i];
    }
    return found;
}

bool token_reaches(const Token *token, const char *world) {
    for (const char *at = token->worlds; at && *at; at += strspn(at, ",")) {
        size_t length = strcspn(at, ",");
        if (length == strlen(world) && strncmp(at, world, length) == 0) {
            return true;
        }
        at += length;
    }
    return !token->worlds;
}

void tokens_free(Tokens *tokens) {
    for (int i = 0; i < tokens->count; i++) {
        free(tokens->items[i].worlds);
    }
    ARRAY_FREE(tokens);
}
