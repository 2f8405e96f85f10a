/* Text that people write: tokens, addresses, and the tables of `amble evaluate`. */
#include "fuzz/fuzz.h"

#include "evaluate/matrix.h"
#include "evaluate/tracks.h"
#include "http/address.h"
#include "http/tokens.h"

static void read_tokens(const char *bytes, size_t size) {
    Tokens tokens = {0};
    AmbleError error = {0};
    bool parsed = tokens_parse(&tokens, bytes, size, "tokens", &error);
    promise_explained(parsed, &error);
    for (int i = 0; parsed && i < tokens.count; i++) {
        const Token *token = &tokens.items[i];
        promise(strlen(token->secret) >= MIN_SECRET_BYTES);
        promise(tokens_find(&tokens, token->secret) == token);
        promise(token_reaches(token, "yard") || token->worlds);
    }
    tokens_free(&tokens);
}

static void read_address(const char *bytes, size_t size) {
    char *text = terminated_copy(bytes, size);
    Address address;
    if (address_parse(text, &address)) {
        promise(address.port >= -1 && address.port <= UINT16_MAX && strstr(text, address.host));
        host_is_loopback(address.host);
    }
    free(text);
}

static void check_track(const Track *track) {
    promise(track->samples.count > 0);
    for (int i = 0; i < track->samples.count; i++) {
        const Sample *sample = &track->samples.items[i];
        promise(isfinite(sample->time) && isfinite(sample->ground[0]) && isfinite(sample->ground[1]));
        promise(i == 0 || sample[-1].time <= sample->time);
    }
}

static void read_recording(const Table *table) {
    Recording recording = {0};
    AmbleError error = {0};
    bool read = recording_read(table, (TrackUnits){.frame_rate = 25, .scale = 1}, &recording, &error) &&
                recording_place(&recording, &(Axes){.up = recording.up}, &error);
    promise_explained(read, &error);
    for (int i = 0; read && i < recording.tracks.count; i++) {
        check_track(&recording.tracks.items[i]);
    }
    recording_free(&recording);
}

static void read_matrix(const Table *table) {
    CostMatrix matrix = {0};
    AmbleError error = {0};
    bool read = cost_matrix_read(table, &matrix, &error);
    promise_explained(read, &error);
    for (int i = 0; read && i < matrix.count * matrix.count; i++) {
        promise(isfinite(matrix.costs[i]));
    }
    cost_matrix_free(&matrix);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_tokens((const char *)data, size);
    read_address((const char *)data, size);
    Table table;
    AmbleError error = {0};
    bool parsed = table_parse(data, size, &table, &error);
    promise_explained(parsed, &error);
    if (parsed) {
        read_recording(&table);
        read_matrix(&table);
    }
    table_free(&table);
    return 0;
}
