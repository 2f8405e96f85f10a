/* The parts of a packed frame: little-endian, each a multiple of four bytes. docs/sessions.md has the layout.
 */
#ifndef SERVICE_SESSIONS_PACKED_H
#define SERVICE_SESSIONS_PACKED_H

#include "fields/axes.h"

void packed_u32(Buffer *out, uint32_t value);

/* Three floats in the client's order of axes. Points stay relative to the origin in the frame's header. */
void packed_vector(Buffer *out, const Axes *axes, AmbleVec3 vector);

/* A byte of length, the id, and zeros up to a multiple of four. */
void packed_id(Buffer *out, const char *id);

#endif
