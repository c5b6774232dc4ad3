/* Sorting, which is stable so that output is the same with every C library, and searching. */
#ifndef GMN_CORE_SORT_H
#define GMN_CORE_SORT_H

#include "core/base.h"

typedef int (*gmn_order)(const void *a, const void *b);

/* Takes linear time on items that are in order, or nearly so. */
void gmn_sort(gmn_context *ctx, void *items, size_t count, size_t size, gmn_order order);

#define GMN_SORT(ctx, vec, order) gmn_sort(ctx, (vec).at, (vec).count, sizeof *(vec).at, order)

/*
 * Sets `index` to the first of `count` places where `is_before`, an expression in `index`, is
 * false, or to `count`. It must be false at every later place too.
 */
#define GMN_BISECT(index, count, is_before)                                                        \
    do {                                                                                           \
        size_t low_ = 0, high_ = (count);                                                          \
        while (low_ < high_) {                                                                     \
            (index) = low_ + (high_ - low_) / 2;                                                   \
            if (is_before)                                                                         \
                low_ = (index) + 1;                                                                \
            else                                                                                   \
                high_ = (index);                                                                   \
        }                                                                                          \
        (index) = low_;                                                                            \
    } while (0)

#endif
