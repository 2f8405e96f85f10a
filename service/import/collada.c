/* Reads the unit and the up axis of a COLLADA file, and takes out what Assimp would stumble on. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "import/reader.h"

/* Takes the unit out of the file, so that Assimp leaves the numbers as they are. */
static bool take_collada_unit(Source *source, size_t asset_size, AmbleError *error) {
    char *unit = memmem(source->bytes, asset_size, "<unit", strlen("<unit"));
    char *meter = unit ? memmem(unit, strcspn(unit, ">"), "meter=", strlen("meter=")) : NULL;
    if (!meter) {
        return true;
    }
    meter[0] = '_';
    char *number = meter + strlen("meter=\"");
    char *after_digits = number + strspn(number, "0123456789");
    if (*after_digits == ',') {
        *after_digits = '.';
    }
    source->facts.unit = strtod(number, NULL);
    return (isfinite(source->facts.unit) && source->facts.unit > 0) ||
           REFUSE(error, "The COLLADA file's <unit> is not a positive number of metres. Correct it.");
}

/* Assimp cannot read a number that has white space before it. */
static void trim_after_tags(Source *source) {
    char *out = source->bytes;
    for (const char *in = source->bytes; *in; in++) {
        if (out == source->bytes || out[-1] != '>' || !isspace((unsigned char)*in)) {
            *out++ = *in;
        }
    }
    *out = '\0';
    source->size = out - source->bytes;
}

/* The unit and up axis of the first <asset> are the document's. */
bool collada_prepare(Source *source, AmbleError *error) {
    if (!strstr(source->bytes, "</COLLADA>")) {
        return REFUSE(error, "The COLLADA file is cut off: it lacks its closing tag. " CUT_OFF_REMEDY);
    }
    trim_after_tags(source);
    const char *asset_end = strstr(source->bytes, "</asset>");
    size_t asset_size = asset_end ? (size_t)(asset_end - source->bytes) : 0;
    source->facts.z_up = memmem(source->bytes, asset_size, ">Z_UP", strlen(">Z_UP")) != NULL;
    return take_collada_unit(source, asset_size, error);
}
