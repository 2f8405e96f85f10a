#include "http/resource.h"
#include "store/handlers.h"

#define GRAPHS_PATH WORLD_PATH "/social-graphs"

static const PartRoutes graphs = {&relation_parts, &social_graphs, "graph"};

static const Route routes[] = {
    COLLECTION_ROUTES(GRAPHS_PATH, "/{graph}", "SocialGraph", "social graph", graphs, social_graph_schema,
                      social_graph_summary_schema),
    PART_ROUTES(GRAPHS_PATH "/{graph}/relations", "/{a}/{b}", "Relation", "relation", graphs,
                relation_strength_schema, stored_relation_schema, ROUTE_VERSIONED),
};

const ApiResource social_graphs_resource = {"Social graphs", "Who knows whom. They are stored.",
                                            ROUTES(routes)};
