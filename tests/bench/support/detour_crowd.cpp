#include "bench/support/detour_crowd.h"

#include <DetourCrowd.h>
#include <DetourNavMeshBuilder.h>
#include <cstdlib>

struct PeerCrowd {
    dtNavMesh mesh;
    dtCrowd crowd;
    float radius;
};

static void build_square(dtNavMesh &mesh, float half_side) {
    const unsigned short cells = 1000;
    const unsigned short no_neighbor = 0xffff;
    const unsigned short corners[] = {0, 0, 0, 0, 0, cells, cells, 0, cells, cells, 0, 0};
    const unsigned short polygon[] = {0, 1, 2, 3, no_neighbor, no_neighbor, no_neighbor, no_neighbor};
    const unsigned short flags = 1;
    const unsigned char area = 0;
    dtNavMeshCreateParams params = {};
    params.verts = corners;
    params.vertCount = params.nvp = 4;
    params.polys = polygon;
    params.polyFlags = &flags;
    params.polyAreas = &area;
    params.polyCount = 1;
    params.bmin[0] = params.bmin[2] = -half_side;
    params.bmax[0] = params.bmax[2] = half_side;
    params.bmax[1] = params.walkableClimb = params.ch = 1;
    params.cs = 2 * half_side / cells;
    unsigned char *data = nullptr;
    int size = 0;
    if (!dtCreateNavMeshData(&params, &data, &size) ||
        dtStatusFailed(mesh.init(data, size, DT_TILE_FREE_DATA))) {
        abort();
    }
}

PeerCrowd *peer_crowd_create(float half_side, int capacity, float radius) {
    auto *peer = new PeerCrowd;
    peer->radius = radius;
    build_square(peer->mesh, half_side - radius);
    if (!peer->crowd.init(capacity, radius, &peer->mesh)) {
        abort();
    }
    // The "high" preset of Recast's own demo.
    dtObstacleAvoidanceParams quality = *peer->crowd.getObstacleAvoidanceParams(0);
    quality.velBias = 0.5f;
    quality.adaptiveDivs = 7;
    quality.adaptiveRings = 3;
    quality.adaptiveDepth = 3;
    peer->crowd.setObstacleAvoidanceParams(0, &quality);
    return peer;
}

void peer_crowd_add(PeerCrowd *peer, const float *start, const float *goal, float speed) {
    dtCrowdAgentParams params = {};
    params.radius = peer->radius;
    params.height = 1.8f;
    params.maxAcceleration = 8;
    params.maxSpeed = speed;
    params.collisionQueryRange = 12 * peer->radius;
    params.pathOptimizationRange = 30 * peer->radius;
    params.updateFlags = DT_CROWD_ANTICIPATE_TURNS | DT_CROWD_OBSTACLE_AVOIDANCE | DT_CROWD_OPTIMIZE_VIS |
                         DT_CROWD_OPTIMIZE_TOPO;
    int index = peer->crowd.addAgent(start, &params);
    dtPolyRef polygon = 0;
    float nearest[3];
    peer->crowd.getNavMeshQuery()->findNearestPoly(goal, peer->crowd.getQueryExtents(),
                                                   peer->crowd.getFilter(0), &polygon, nearest);
    if (!peer->crowd.requestMoveTarget(index, polygon, nearest)) {
        abort();
    }
}

void peer_crowd_step(PeerCrowd *peer, float dt) {
    peer->crowd.update(dt, nullptr);
}

const float *peer_crowd_position(PeerCrowd *peer, int index) {
    return peer->crowd.getAgent(index)->npos;
}

void peer_crowd_destroy(PeerCrowd *peer) {
    delete peer;
}
