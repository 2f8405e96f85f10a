/* Recorded tracks of people. */
#ifndef EVALUATE_TRACKS_H
#define EVALUATE_TRACKS_H

#include "amble/limits.h"
#include "evaluate/columns.h"
#include "evaluate/curve.h"

/* One line of the file, in seconds and metres. */
typedef struct Sample {
    double time, ground[2];
    int line;
} Sample;

typedef struct Track {
    char name[AMBLE_NAME_SIZE];
    ARRAY_OF(Sample) samples; /* at least one, in order of time */
    Curve path;               /* the same points in the engine's frame, once placed */
} Track;

/* A zeroed recording is empty. */
typedef struct Recording {
    ARRAY_OF(Track) tracks; /* in the order in which they start */
    UpAxis up;
    double low[2], high[2]; /* a box round all samples */
} Recording;

/* The caller frees the recording, also after a failure. */
bool recording_read(const Table *table, TrackUnits units, Recording *recording, AmbleError *error);

/* Fills each track's path, taking the file's two coordinates as a ground pair of `axes`. */
bool recording_place(Recording *recording, const Axes *axes, AmbleError *error);

void recording_free(Recording *recording);

double track_start(const Track *track);

double track_end(const Track *track);

/* Between two samples it is interpolated; before the first and after the last it is theirs. */
AmbleVec2 track_position(const Track *track, double time);

#endif
