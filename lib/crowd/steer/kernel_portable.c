/* The compiler maps these four lanes to SSE2 or NEON. */
#include "crowd/steer/kernel.h"

#define LANES 4
#define LANE_NUMBERS ((Masks){0, 1, 2, 3})
#define KERNEL_FUNCTION static inline

typedef float Floats __attribute__((vector_size(16)));
typedef int32_t Masks __attribute__((vector_size(16)));

KERNEL_FUNCTION Floats lanes_sqrt(Floats a) {
    return (Floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
}

KERNEL_FUNCTION Floats lanes_select(Masks mask, Floats chosen, Floats otherwise) {
    return (Floats)((mask & (Masks)chosen) | (~mask & (Masks)otherwise));
}

KERNEL_FUNCTION Floats lanes_min(Floats a, Floats b) {
    return lanes_select(a < b, a, b);
}

KERNEL_FUNCTION Floats lanes_max(Floats a, Floats b) {
    return lanes_select(a > b, a, b);
}

KERNEL_FUNCTION unsigned lanes_bits(Masks mask) {
    Masks bits = mask & (Masks){1, 2, 4, 8};
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
}

#include "crowd/steer/kernel_body.h"

const Kernel amble_portable_kernel = {scan_cells, cheapest_candidate};

const Kernel *amble_choose_kernel(bool portable) {
#if defined(__x86_64__)
    if (!portable && __builtin_cpu_supports("avx2")) {
        return &amble_avx2_kernel;
    }
#endif
    (void)portable;
    return &amble_portable_kernel;
}
