/* Disjoint sets of numbers. `parents[i]` starts as i, and a set's root is its lowest member. */
#ifndef AMBLE_WORLD_SETS_H
#define AMBLE_WORLD_SETS_H

static inline int sets_root(int *parents, int member) {
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return member;
}

static inline void sets_join(int *parents, int a, int b) {
    a = sets_root(parents, a);
    b = sets_root(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

#endif
