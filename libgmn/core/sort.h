/* A stable sort, so that output is the same bytes with every C library. */
#ifndef GMN_CORE_SORT_H
#define GMN_CORE_SORT_H

#include "core/base.h"

typedef int (*gmn_order)(const void *a, const void *b);

/* Takes linear time on items that are in order, or nearly so. */
void gmn_sort(gmn_context *ctx, void *items, size_t count, size_t size, gmn_order order);

#define GMN_SORT(ctx, vec, order) gmn_sort(ctx, (vec).at, (vec).count, sizeof *(vec).at, order)

#endif
