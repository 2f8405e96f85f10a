#include "fields/axes.h"

const char *const up_axis_names[] = {"y", "z", NULL};

bool axes_equal(const Axes *a, const Axes *b) {
    return a->up == b->up && a->origin[0] == b->origin[0] && a->origin[1] == b->origin[1] &&
           a->origin[2] == b->origin[2];
}

AmbleVec3 axes_direction_in(const Axes *axes, const double client[3]) {
    if (axes->up == UP_Z) {
        return (AmbleVec3){(float)client[1], (float)client[2], (float)client[0]};
    }
    return (AmbleVec3){(float)client[0], (float)client[1], (float)client[2]};
}

void axes_direction_out(const Axes *axes, AmbleVec3 direction, double client[3]) {
    bool z_up = axes->up == UP_Z;
    client[0] = z_up ? direction.z : direction.x;
    client[1] = z_up ? direction.x : direction.y;
    client[2] = z_up ? direction.y : direction.z;
}

AmbleVec3 axes_point_in(const Axes *axes, const double client[3]) {
    const double *origin = axes->origin;
    double shifted[3] = {client[0] - origin[0], client[1] - origin[1], client[2] - origin[2]};
    return axes_direction_in(axes, shifted);
}

void axes_point_out(const Axes *axes, AmbleVec3 point, double client[3]) {
    axes_direction_out(axes, point, client);
    for (int axis = 0; axis < 3; axis++) {
        client[axis] += axes->origin[axis];
    }
}

double axes_origin_height(const Axes *axes) {
    return axes->origin[axes->up == UP_Z ? 2 : 1];
}

char *print_fixed_triple(char *at, const double triple[3]) {
    for (int axis = 0; axis < 3; axis++) {
        *at++ = axis ? ',' : '[';
        at = print_fixed(at, triple[axis]);
    }
    *at++ = ']';
    return at;
}

static void write_triple(JsonWriter *writer, const double triple[3]) {
    char *at = json_begin_value(writer, TRIPLE_BYTES);
    if (at) {
        json_end_value(writer, print_fixed_triple(at, triple));
    }
}

void json_fixed_point(JsonWriter *writer, const Axes *axes, AmbleVec3 point) {
    double client[3];
    axes_point_out(axes, point, client);
    write_triple(writer, client);
}

void json_fixed_direction(JsonWriter *writer, const Axes *axes, AmbleVec3 direction) {
    double client[3];
    axes_direction_out(axes, direction, client);
    write_triple(writer, client);
}
