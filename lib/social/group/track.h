/* A smooth centre line along a path, with the free room on either side. A place on it is given by metres
 * `along` it and metres to its `right`. It is surveyed only as far ahead as it is needed. */
#ifndef AMBLE_GROUP_TRACK_H
#define AMBLE_GROUP_TRACK_H

#include "amble/path.h"
#include "base/array.h"

#define STATION_STEP 0.5f
/* Metres that the room may shrink or grow in a metre, so that a group funnels in and fans out. */
#define FUNNEL_SLOPE 0.6f

typedef struct Station {
    AmbleSpot spot;
    AmbleVec2 forward;
    float low, high; /* the mesh is free from `low`, at most 0, to `high` on the right */
    bool porous;     /* but for small obstacles, which the group is too wide to pass on one side */
} Station;

typedef struct TrackGauge {
    float width;  /* between the outermost centres */
    float margin; /* to keep from the mesh's edge where there is room */
    float reach;  /* how far to each side it looks */
    float behind; /* how far the track runs back from its start */
} TrackGauge;

typedef struct Track {
    ARRAY_OF(Station) stations;
    float first; /* how far along the first station is */
    bool finished;
    float length; /* of the corners' line, which the track shortens a little */
    TrackGauge gauge;
    ARRAY_OF(AmbleVec3) corners;
    AmbleVec3 aim; /* the point on that line for which the last station heads */
    int next_corner;
} Track;

/* The track at one place. */
typedef struct Section {
    AmbleVec3 center;
    AmbleVec2 forward;
    float low, high; /* less the margin */
} Section;

/* Begins at the first of at least two points, which is 0 along. False when memory runs out. */
bool amble_track_lay(Track *track, const AmbleWorld *world, const AmbleWaypoint *points, int count,
                     TrackGauge gauge);

/* Surveys up to `along`, or the end. False when memory runs out. */
bool amble_track_extend(Track *track, const AmbleWorld *world, float along);

void amble_track_forget_before(Track *track, float along);

/* Whether anything within `region` could matter to it. */
bool amble_track_touches(const Track *track, AmbleBounds region);

/* Finds its stations again in a version of the world that does not differ near it. */
bool amble_track_rebase(Track *track, const AmbleWorld *world);

/* The point of the mesh for a position that was worked out from the section at `along`. */
AmbleSpot amble_track_spot(const Track *track, const AmbleWorld *world, float along, AmbleVec2 position);

void amble_track_free(Track *track);

/* How far along the survey has come. */
static inline float track_last(const Track *track) {
    return track->first + (float)(track->stations.count - 1) * STATION_STEP;
}

static inline float track_index(const Track *track, float along) {
    return amble_clamp((along - track->first) / STATION_STEP, 0, (float)(track->stations.count - 1));
}

static inline const Station *track_station(const Track *track, float along) {
    return &track->stations.items[(int)(track_index(track, along) + 0.5f)];
}

static inline Section track_section(const Track *track, float along) {
    float index = track_index(track, along);
    int whole = (int)index;
    float share = index - (float)whole;
    const Station *from = &track->stations.items[whole];
    const Station *to = from + (share > 0);
    float low = from->low + (to->low - from->low) * share;
    float high = from->high + (to->high - from->high) * share;
    float margin = amble_min(track->gauge.margin, (high - low) / 2);
    return (Section){amble_lerp3(from->spot.position, to->spot.position, share),
                     amble_lerp2(from->forward, to->forward, share), low + margin, high - margin};
}

/* Whether a straight walk leads there, and not to the storey above or below. */
bool amble_in_plain_reach(const AmbleWorld *world, AmbleSpot from, AmbleVec3 to);

#endif
