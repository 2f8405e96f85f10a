/* Numbers as JSON text. Each function writes at most NUMBER_BYTES at `at`, and returns the end. */
#ifndef SERVICE_JSON_NUMBER_H
#define SERVICE_JSON_NUMBER_H

#include <stdint.h>

#define NUMBER_BYTES 32

char *print_int(char *at, int64_t value);

/* Four decimals at most, and never "-0". Here and below, null if it is not finite. */
char *print_fixed(char *at, double value);

char *print_shortest_double(char *at, double value);

char *print_shortest_float(char *at, float value, double origin);

#endif
