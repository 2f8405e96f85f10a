/* The working state of one placement, and its stages in order: parties, seats, seating, untangling.
 * A seat is a spot where somebody could stand. A stage returns false when memory runs out. */
#ifndef AMBLE_TOUR_LAYOUT_H
#define AMBLE_TOUR_LAYOUT_H

#include "amble/placement.h"
#include "base/names.h"
#include "social/tour/placement/point_grid.h"

/* The body that the options' distances are meant for. */
#define USUAL_RADIUS 0.25f

enum {
    NOBODY = -1,
    NO_SEAT = -1,
    MOST_NEAR_SEATS = 32,
};

typedef struct Seat {
    AmbleSpot spot;
    float distance; /* from the guide, on the ground */
    float walk;     /* the same on foot, or somewhat more */
    int row;
    bool in_front;
    float drawback; /* orders a row: seats from the middle, and more for a hidden view */
    bool skipped;   /* left empty for the look of it */
    bool spare;     /* not among the best that the audience needs, so only for keeping a party together */
    int owner;
} Seat;

/* What is known of a follower, by its index in the request. */
typedef struct Guest {
    bool can_come; /* it has a way to the guide */
    bool kept;
    int seat;
    int companion; /* the one that it is to stand beside, who comes earlier in its party */
} Guest;

typedef struct Party {
    int *members;
    int size;
    float engagement; /* the mean */
} Party;

typedef struct Layout {
    const AmbleWorld *world;
    AmblePathfinder *finder;
    const AmblePlacementRequest *request;
    AmblePlacementOptions options; /* widened for the bodies at hand */
    AmbleSpot guide;
    float first_radius, pitch; /* of the rows, before jitter */
    float neighborhood;        /* seats nearer than this are next to each other */
    NameIndex names;
    Guest *guests;
    int *members;            /* of all parties, one party after another */
    ARRAY_OF(Party) parties; /* the most engaged first; someone alone is a party of one */
    bool has_company;        /* some party has two or more */
    ARRAY_OF(Seat) seats;
    PointGrid grid; /* of the seats */
    int *ranking;   /* all seats, the best first */
    bool out_of_memory;
} Layout;

/* site.c: what the level allows */

/* Finds the floor at a point, and tells whether someone could walk there and stand in sight of the guide. */
bool amble_layout_find_footing(Layout *layout, AmbleVec2 point, Seat *seat);

bool amble_layout_is_on_guides_floor(const Layout *layout, const Seat *seat);

bool amble_layout_sees_guide(const Layout *layout, AmbleVec3 position);

bool amble_layout_is_clear(const Layout *layout, AmbleSpot spot);

/* Whether a place keeps its distance from the guide, the seats so far and the bystanders. */
bool amble_layout_is_vacant(const Layout *layout, AmbleVec3 position);

/* A seat there, with its row and drawback by where it lies. */
Seat amble_layout_seat_at(const Layout *layout, AmbleSpot spot, float walk);

/* Whether a follower can stay on the spot that it has, which is then put in `spot`. */
bool amble_layout_spot_holds(const Layout *layout, const AmbleFollower *follower, AmbleSpot *spot);

bool amble_layout_add_seat(Layout *layout, Seat seat);

/* parties.c */
bool amble_layout_form_parties(Layout *layout);

/* seats.c: keeps the spots that still hold, adds seats for all others and ranks them. */
bool amble_layout_find_seats(Layout *layout);

/* floor_fill.c: adds up to `wanted` seats wherever there is still room, the nearest first. */
bool amble_layout_fill_floor(Layout *layout, int wanted);

/* seating.c */
void amble_layout_seat_parties(Layout *layout);

/* untangle.c */
bool amble_layout_untangle(Layout *layout);

#endif
