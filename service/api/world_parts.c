#include "http/resource.h"
#include "store/handlers.h"

static const PartRoutes obstacles = {&obstacle_parts}, areas = {&area_parts}, links = {&link_parts};

static const Route routes[] = {
    PART_ROUTES(WORLD_PATH "/obstacles", "/{obstacle}", "Obstacle", "obstacle", obstacles, obstacle_schema,
                obstacle_schema, WORLD_CHANGE),
    PART_ROUTES(WORLD_PATH "/areas", "/{area}", "Area", "area", areas, area_schema, area_schema,
                WORLD_CHANGE),
    PART_ROUTES(WORLD_PATH "/links", "/{link}", "Link", "link", links, link_schema, link_schema,
                WORLD_CHANGE),
};

const ApiResource world_parts_resource = {"Obstacles, areas and links",
                                          "Changes to one part of a world. Only the tiles that it touches "
                                          "are baked again, and sessions take it up between steps.",
                                          ROUTES(routes)};
