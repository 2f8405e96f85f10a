/* Rewrites an OBJ file as bare vertices and faces. Assimp skips indented lines in silence, fails on missing
 * materials and normals, names no line in its errors, and rounds survey coordinates to half a metre. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "amble/limits.h"
#include "import/reader.h"

#define BLANKS " \t"

typedef struct ObjRewrite {
    FILE *out;
    double *offset;
    long line, vertex_count, face_count;
    long highest_index, highest_index_line;
} ObjRewrite;

static bool has_keyword(const char *line, char keyword) {
    return line[0] == keyword && (line[1] == ' ' || line[1] == '\t');
}

bool obj_recognise(const Source *source) {
    for (const char *line = source->bytes; *line; line += strcspn(line, "\n")) {
        line += strspn(line, BLANKS "\n");
        if (has_keyword(line, 'v')) {
            return true;
        }
    }
    /* curl -d takes the line ends out. */
    return !strchr(source->bytes, '\n') && strstr(source->bytes, "v ") && strstr(source->bytes, "f ");
}

/* Exporters that heed the locale write decimal commas. Only spaces part the numbers, so that is no guess. */
static bool parse_coordinate(char *word, double *value) {
    char *comma = strchr(word, ',');
    if (comma && comma[1] && !strchr(word, '.')) {
        *comma = '.';
    }
    char *end = NULL;
    *value = strtod(word, &end);
    return end != word && *end == '\0' && isfinite(*value);
}

static bool rewrite_vertex(ObjRewrite *obj, char *words, AmbleError *error) {
    double point[3];
    char *rest = NULL;
    for (int axis = 0; axis < 3; axis++) {
        char *word = strtok_r(axis == 0 ? words : NULL, BLANKS, &rest);
        if (!word) {
            return REFUSE(error, "Line %ld of the OBJ file is cut off: a vertex needs three numbers. %s",
                          obj->line, CUT_OFF_REMEDY);
        }
        if (!parse_coordinate(word, &point[axis])) {
            return REFUSE(
                error,
                "Line %ld of the OBJ file has \"%.40s\" for a coordinate. Correct it, or export again.",
                obj->line, word);
        }
        if (obj->vertex_count == 0 && fabs(point[axis]) > AMBLE_MAX_COORDINATE) {
            obj->offset[axis] = round(point[axis]);
        }
        point[axis] -= obj->offset[axis];
    }
    obj->vertex_count++;
    fprintf(obj->out, "v %.9g %.9g %.9g\n", point[0], point[1], point[2]);
    return true;
}

static bool rewrite_face(ObjRewrite *obj, char *words, AmbleError *error) {
    int corners = 0;
    char *rest = NULL;
    fputc('f', obj->out);
    for (char *word = strtok_r(words, BLANKS, &rest); word; word = strtok_r(NULL, BLANKS, &rest)) {
        char *end = NULL;
        long index = strtol(word, &end, 10);
        index += index < 0 ? obj->vertex_count + 1 : 0;
        if (index <= 0 || (*end != '\0' && *end != '/')) {
            return REFUSE(error,
                          "Line %ld of the OBJ file has \"%.40s\" for a corner, which names no vertex; they "
                          "count from 1. Correct it, or export again.",
                          obj->line, word);
        }
        if (index > obj->highest_index) {
            obj->highest_index = index;
            obj->highest_index_line = obj->line;
        }
        fprintf(obj->out, " %ld", index);
        corners++;
    }
    fputc('\n', obj->out);
    obj->face_count++;
    return corners >= 3 ||
           REFUSE(error, "Line %ld of the OBJ file is cut off: a face needs three corners. %s", obj->line,
                  CUT_OFF_REMEDY);
}

/* Ends the line at its comment, joins on those that a backslash continues it with, and returns the next. */
static char *cut_line(char *line, long *lines_joined) {
    char *end = line + strcspn(line, "\n");
    bool is_geometry = has_keyword(line, 'v') || has_keyword(line, 'f');
    while (is_geometry && *end && end[-1] == '\\') {
        end[-1] = end[0] = ' ';
        end += strcspn(end, "\n");
        ++*lines_joined;
    }
    char *next = *end ? end + 1 : NULL;
    *end = '\0';
    line[strcspn(line, "#")] = '\0';
    return next;
}

static bool rewrite_lines(ObjRewrite *obj, char *text, AmbleError *error) {
    for (char *next = text; next;) {
        char *line = next + strspn(next, BLANKS);
        obj->line++;
        next = cut_line(line, &obj->line);
        if ((has_keyword(line, 'v') && !rewrite_vertex(obj, line + 1, error)) ||
            (has_keyword(line, 'f') && !rewrite_face(obj, line + 1, error))) {
            return false;
        }
    }
    if (obj->face_count == 0) {
        return REFUSE(error, "The OBJ file has no faces: it is cut off, or holds only points and lines. %s",
                      CUT_OFF_REMEDY);
    }
    if (obj->highest_index > obj->vertex_count) {
        return REFUSE(error, "Line %ld of the OBJ file names vertex %ld, but there are only %ld. %s",
                      obj->highest_index_line, obj->highest_index, obj->vertex_count, CUT_OFF_REMEDY);
    }
    return true;
}

bool obj_prepare(Source *source, AmbleError *error) {
    if (!strchr(source->bytes, '\n')) {
        return REFUSE(
            error, "The OBJ file is all on one line. With curl, use --data-binary, as -d drops line ends.");
    }
    char *text = NULL;
    size_t size = 0;
    ObjRewrite obj = {.out = open_memstream(&text, &size), .offset = source->offset};
    if (!obj.out) {
        return amble_fail_no_memory(error);
    }
    bool rewritten = rewrite_lines(&obj, source->bytes, error);
    bool written = !ferror(obj.out);
    if (fclose(obj.out) != 0 || !written || !text) {
        free(text);
        return amble_fail_no_memory(error);
    }
    source_replace(source, text, size);
    return rewritten;
}
