#include "crowd/steer/kernel.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define LANES 8
#define LANE_NUMBERS ((Masks){0, 1, 2, 3, 4, 5, 6, 7})
#define KERNEL_FUNCTION __attribute__((target("avx2"))) static inline

typedef float Floats __attribute__((vector_size(32)));
typedef int32_t Masks __attribute__((vector_size(32)));

KERNEL_FUNCTION Floats lanes_sqrt(Floats a) {
    return _mm256_sqrt_ps(a);
}

KERNEL_FUNCTION Floats lanes_min(Floats a, Floats b) {
    return _mm256_min_ps(a, b);
}

KERNEL_FUNCTION Floats lanes_max(Floats a, Floats b) {
    return _mm256_max_ps(a, b);
}

KERNEL_FUNCTION unsigned lanes_bits(Masks mask) {
    return (unsigned)_mm256_movemask_ps((Floats)mask);
}

#include "crowd/steer/kernel_body.h"

const Kernel amble_avx2_kernel = {scan_cells, cheapest_candidate};

#endif
