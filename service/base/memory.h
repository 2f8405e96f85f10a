/* The daemon's memory budget: what it holds, and what requests in flight have said that they will take. */
#ifndef SERVICE_BASE_MEMORY_H
#define SERVICE_BASE_MEMORY_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#define MEGABYTE ((size_t)1 << 20)

typedef struct MemoryBudget {
    size_t limit; /* 0 for none */
    atomic_size_t resident, reserved;
    double trimmed_at;
} MemoryBudget;

/* Reads again how much the process holds, and returns it. */
size_t memory_measure(MemoryBudget *budget);

/* Measures, and now and then gives freed memory back to the system. For one thread to call often. */
void memory_tidy(MemoryBudget *budget);

bool memory_reserve(MemoryBudget *budget, size_t bytes);

void memory_release(MemoryBudget *budget, size_t bytes);

#endif
