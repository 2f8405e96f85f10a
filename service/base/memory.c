#include "base/memory.h"

#include <fcntl.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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
    if (memory_measure(budget) > budget->limit / 2 && budget->limit) {
        malloc_trim(0);
        memory_measure(budget);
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
