#include "http/resource.h"
#include "store/handlers.h"

#define OBJ_MEDIA "model/obj"

typedef struct Polygon {
    const AmbleVec3 *points;
    int count;
    float cost;
} Polygon;

static const Field polygon_fields[] = {
    {"points", FIELD_LIST, AT(Polygon, points), "Its corners, anticlockwise seen from above.",
     .flags = FIELD_ROUNDED, LIST(Polygon, count, ITEMS(FIELD_POINT, .flags = FIELD_ROUNDED))},
    {"cost", FIELD_FLOAT, AT(Polygon, cost), "Of a metre on it."},
};

static const Schema polygon_schema = {"NavmeshPolygon", "A convex piece of walkable ground.",
                                      FIELDS(Polygon, polygon_fields)};

static const Field navmesh_fields[] = {
    {"polygons", FIELD_LIST, AT(Parts, items), "In no set order.",
     LIST(Parts, count, OBJECTS(polygon_schema))},
};

static const Schema navmesh_schema = {"Navmesh", "Where the middle of a walker can be.",
                                      FIELDS(Parts, navmesh_fields)};

typedef struct ObjWriter {
    Request *request;
    int vertex_count;
} ObjWriter;

static void write_json_polygon(void *context, const AmbleVec3 *corners, int count, float cost) {
    Request *request = context;
    fields_encode(&request->reply.json, &request->axes, &polygon_schema, &(Polygon){corners, count, cost});
}

static void write_obj_polygon(void *context, const AmbleVec3 *corners, int count, float cost) {
    (void)cost;
    ObjWriter *writer = context;
    Buffer *out = &writer->request->reply.json.buffer;
    for (int i = 0; i < count; i++) {
        double point[3];
        axes_point_out(&writer->request->axes, corners[i], point);
        buffer_printf(out, "v %.4f %.4f %.4f\n", point[0], point[1], point[2]);
    }
    buffer_add_text(out, "f");
    for (int i = 0; i < count; i++) {
        buffer_printf(out, " %d", ++writer->vertex_count);
    }
    buffer_add_text(out, "\n");
}

static bool get_navmesh(Request *request) {
    AmbleWorld *world = request_world(request);
    if (!world) {
        return false;
    }
    JsonWriter *writer = &request->reply.json;
    if (request_accepts(request, OBJ_MEDIA) || request_accepts(request, "text/plain")) {
        request->reply.media = OBJ_MEDIA;
        buffer_printf(&writer->buffer, "# The navmesh of %s, in metres, with %s up\n",
                      request_parameter(request, "world"), up_axis_names[request->axes.up]);
        amble_world_visit_polygons(world, write_obj_polygon, &(ObjWriter){request});
    } else {
        json_begin_object(writer);
        json_begin_array(json_key(writer, "polygons"));
        amble_world_visit_polygons(world, write_json_polygon, request);
        json_end_array(writer);
        json_end_object(writer);
    }
    amble_world_release(world);
    return reply_header(request, "Vary", "Accept");
}

static const Route routes[] = {
    {"GET", WORLD_PATH "/navmesh", "getNavmesh", get_navmesh, "Export the navmesh",
     "As JSON, or as OBJ by Accept.", .reply = &navmesh_schema, .reply_media = OBJ_MEDIA},
};

const ApiResource navmesh_resource = {"Navmesh", "The walkable surface that was baked.", ROUTES(routes)};
