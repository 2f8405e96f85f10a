/* Debian's DetourCrowd at its highest avoidance quality, as a peer to measure against. */
#ifndef TESTS_BENCH_DETOUR_CROWD_H
#define TESTS_BENCH_DETOUR_CROWD_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct PeerCrowd PeerCrowd;

/* The floor is a square round the origin. It is one polygon, which is the cheapest mesh for the peer. */
PeerCrowd *peer_crowd_create(float half_side, int capacity, float radius);

void peer_crowd_add(PeerCrowd *peer, const float *start, const float *goal, float speed);

void peer_crowd_step(PeerCrowd *peer, float dt);

const float *peer_crowd_position(PeerCrowd *peer, int index);

void peer_crowd_destroy(PeerCrowd *peer);

#ifdef __cplusplus
}
#endif

#endif
