/* Errors as RFC 9457 problem replies. */
#ifndef SERVICE_HTTP_PROBLEM_H
#define SERVICE_HTTP_PROBLEM_H

#include "http/request.h"

#define PROBLEM_MEDIA "application/problem+json"

extern const Schema problem_schema;

/* Puts request->error in place of whatever the reply held. */
void reply_problem(Request *request);

#endif
