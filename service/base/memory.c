#include "base/memory.h"

#include <fcntl.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/metrics.h"

/* Threads free each other's memory, and the allocator keeps the holes that this leaves until it is asked. */
#define TRIM_SECONDS 10
#define TRIM_SECONDS_WHEN_SHORT 1

size_t memory_measure(MemoryBudget *budget) {
    char pages[128] = "";
    int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        const char *second_column = read(file, pages, sizeof pages - 1) > 0 ? strchr(pages, ' ') : NULL;
        close(file);
        if (second_column) {
            budget->resident = strtoull(second_column, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
        }
    }
    return budget->resident;
}

void memory_tidy(MemoryBudget *budget) {
    size_t resident = memory_measure(budget);
    double now = steady_seconds();
    bool is_short = budget->limit && resident > budget->limit / 2;
    if (now - budget->trimmed_at >= (is_short ? TRIM_SECONDS_WHEN_SHORT : TRIM_SECONDS)) {
        malloc_trim(0);
        memory_measure(budget);
        budget->trimmed_at = now;
    }
}

bool memory_reserve(MemoryBudget *budget, size_t bytes) {
    size_t reserved = atomic_fetch_add(&budget->reserved, bytes) + bytes;
    /* For small amounts the last measure will do. */
    size_t resident = bytes >= MEGABYTE ? memory_measure(budget) : budget->resident;
    if (budget->limit && resident + reserved > budget->limit) {
        memory_release(budget, bytes);
        return false;
    }
    return true;
}

void memory_release(MemoryBudget *budget, size_t bytes) {
    atomic_fetch_sub(&budget->reserved, bytes);
}
