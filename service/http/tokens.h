/* Bearer tokens. No message here ever holds a secret. */
#ifndef SERVICE_HTTP_TOKENS_H
#define SERVICE_HTTP_TOKENS_H

#include "amble/error.h"
#include "base/array.h"

#define MIN_SECRET_BYTES 16
#define MAX_SECRET_BYTES 256
/* A browser's EventSource can set no header, so a GET may carry its token in the query. */
#define TOKEN_PARAMETER "access_token"

typedef struct Token {
    char secret[MAX_SECRET_BYTES + 1]; /* filled up with zeros */
    bool writes;
    char *worlds; /* with commas between them, or NULL for all */
} Token;

typedef ARRAY_OF(Token) Tokens;

/* Adds those of a text, one a line or with ; between them: SECRET [read|write] [WORLD,...]. A # starts a
 * comment. `source` names the text in errors. */
bool tokens_parse(Tokens *tokens, const char *bytes, size_t size, const char *source, AmbleError *error);

bool tokens_read_file(Tokens *tokens, const char *path, AmbleError *error);

/* NULL if there is none. The time that it takes does not depend on the secrets. */
const Token *tokens_find(const Tokens *tokens, const char *secret);

bool token_reaches(const Token *token, const char *world);

void tokens_free(Tokens *tokens);

#endif
