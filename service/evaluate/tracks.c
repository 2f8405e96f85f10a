#include "evaluate/tracks.h"

#include <stdio.h>
#include <string.h>

#include "base/names.h"

/* Past this, a double no longer tells milliseconds apart. */
static const double LARGEST_VALUE = 1e12;

typedef struct TrackReader {
    const Table *table;
    Columns columns;
    Recording *recording;
    NameIndex names;
    AmbleError *error;
} TrackReader;

static const char *name_of_track(const void *recording, int index) {
    return ((const Recording *)recording)->tracks.items[index].name;
}

static bool read_value(TrackReader *reader, int row, Column column, double *value) {
    if (!table_number(reader->table, row, column.index, column.name, value, reader->error)) {
        return false;
    }
    int line = reader->table->rows.items[row].line;
    *value *= column.unit;
    return fabs(*value) <= LARGEST_VALUE ||
           amble_fail(reader->error, AMBLE_INVALID, "", "line %d: %s is too large", line, column.name);
}

/* 7, 7.0 and 7.000e+00 are one person. */
static bool read_name(const TrackReader *reader, int row, char name[AMBLE_NAME_SIZE]) {
    const char *cell = table_cell(reader->table, row, reader->columns.id.index);
    if (!*cell || strlen(cell) > AMBLE_MAX_NAME) {
        return amble_fail(reader->error, AMBLE_INVALID, "", "line %d: id must have 1 to %d bytes",
                          reader->table->rows.items[row].line, AMBLE_MAX_NAME);
    }
    double number = 0;
    if (strpbrk(cell, ".,+") && table_is_number(reader->table, row, reader->columns.id.index, &number) &&
        number == floor(number) && fabs(number) <= LARGEST_VALUE) {
        snprintf(name, AMBLE_NAME_SIZE, "%.0f", number);
    } else {
        amble_copy_name(name, cell);
    }
    return true;
}

static bool add_sample(TrackReader *reader, const Track *named, Sample sample) {
    Recording *recording = reader->recording;
    if (!amble_names_reserve(&reader->names, recording->tracks.count + 1)) {
        return false;
    }
    int index = amble_names_find(&reader->names, named->name);
    if (index < 0) {
        index = recording->tracks.count;
        if (!ARRAY_PUSH(&recording->tracks, *named)) {
            return false;
        }
        amble_names_insert(&reader->names, named->name, index);
    }
    for (int axis = 0; axis < 2; axis++) {
        recording->low[axis] = fmin(recording->low[axis], sample.ground[axis]);
        recording->high[axis] = fmax(recording->high[axis], sample.ground[axis]);
    }
    return ARRAY_PUSH(&recording->tracks.items[index].samples, sample);
}

static bool read_row(TrackReader *reader, int row) {
    const Columns *columns = &reader->columns;
    const TableRow *cells = &reader->table->rows.items[row];
    if (cells->count > columns->width || (cells->count < columns->width && !columns->has_header)) {
        return amble_fail(reader->error, AMBLE_INVALID, "",
                          "line %d has %d cells, but the table has %d columns", cells->line, cells->count,
                          columns->width);
    }
    Track named = {0};
    Sample sample = {.line = cells->line};
    return read_value(reader, row, columns->time, &sample.time) &&
           read_value(reader, row, columns->ground[0], &sample.ground[0]) &&
           read_value(reader, row, columns->ground[1], &sample.ground[1]) &&
           read_name(reader, row, named.name) &&
           (add_sample(reader, &named, sample) || amble_fail_no_memory(reader->error));
}

static int compare_samples(const void *a, const void *b) {
    const Sample *first = a;
    const Sample *second = b;
    int order = (first->time > second->time) - (first->time < second->time);
    return order ? order : first->line - second->line;
}

static int compare_tracks(const void *a, const void *b) {
    int order = (track_start(a) > track_start(b)) - (track_start(a) < track_start(b));
    return order ? order : strverscmp(((const Track *)a)->name, ((const Track *)b)->name);
}

/* A row that is simply repeated counts once. */
static bool sort_samples(Track *track, AmbleError *error) {
    Sample *samples = track->samples.items;
    qsort(samples, track->samples.count, sizeof *samples, compare_samples);
    int kept = 1;
    for (int i = 1; i < track->samples.count; i++) {
        const Sample *last = &samples[kept - 1];
        if (samples[i].time > last->time) {
            samples[kept++] = samples[i];
        } else if (samples[i].ground[0] != last->ground[0] || samples[i].ground[1] != last->ground[1]) {
            return amble_fail(error, AMBLE_INVALID, "", "lines %d and %d put %s in two places at one time",
                              last->line, samples[i].line, track->name);
        }
    }
    track->samples.count = kept;
    return true;
}

bool recording_read(const Table *table, TrackUnits units, Recording *recording, AmbleError *error) {
    *recording = (Recording){.low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}};
    TrackReader reader = {.table = table,
                          .recording = recording,
                          .names = {.name_of = name_of_track, .owner = recording},
                          .error = error};
    bool read = find_columns(table, units, &reader.columns, error) &&
                table_check_decimal_marks(table, reader.columns.first_row, error);
    for (int row = reader.columns.first_row; read && row < table->rows.count; row++) {
        read = read_row(&reader, row);
    }
    amble_names_free(&reader.names);
    for (int i = 0; read && i < recording->tracks.count; i++) {
        read = sort_samples(&recording->tracks.items[i], error);
    }
    if (!read) {
        return false;
    }
    if (recording->tracks.count == 0) {
        return amble_fail(error, AMBLE_INVALID, "", "there are no rows below the header");
    }
    recording->up = reader.columns.up;
    qsort(recording->tracks.items, recording->tracks.count, sizeof(Track), compare_tracks);
    return true;
}

bool recording_place(Recording *recording, const Axes *axes, AmbleError *error) {
    for (int i = 0; i < recording->tracks.count; i++) {
        Track *track = &recording->tracks.items[i];
        for (int j = 0; j < track->samples.count; j++) {
            const Sample *sample = &track->samples.items[j];
            double client[3] = {sample->ground[0]};
            client[axes->up == UP_Y ? 2 : 1] = sample->ground[1];
            AmbleVec2 point = amble_ground(axes_point_in(axes, client));
            if (!(amble_length2(point) < AMBLE_MAX_COORDINATE)) {
                return amble_fail(error, AMBLE_INVALID, "",
                                  "line %d lies over %g m from the middle of the scene; is --scale right?",
                                  sample->line, AMBLE_MAX_COORDINATE);
            }
            if (!ARRAY_PUSH(&track->path, point)) {
                return amble_fail_no_memory(error);
            }
        }
    }
    return true;
}

void recording_free(Recording *recording) {
    for (int i = 0; i < recording->tracks.count; i++) {
        ARRAY_FREE(&recording->tracks.items[i].samples);
        ARRAY_FREE(&recording->tracks.items[i].path);
    }
    ARRAY_FREE(&recording->tracks);
}

double track_start(const Track *track) {
    return track->samples.items[0].time;
}

double track_end(const Track *track) {
    return track->samples.items[track->samples.count - 1].time;
}

AmbleVec2 track_position(const Track *track, double time) {
    const Sample *samples = track->samples.items;
    int before = 0;
    int after = track->samples.count - 1;
    if (time <= samples[before].time || time >= samples[after].time) {
        return track->path.items[time <= samples[before].time ? before : after];
    }
    while (after - before > 1) {
        int middle = (before + after) / 2;
        if (samples[middle].time <= time) {
            before = middle;
        } else {
            after = middle;
        }
    }
    double share = (time - samples[before].time) / (samples[after].time - samples[before].time);
    return amble_lerp2(track->path.items[before], track->path.items[after], (float)share);
}
