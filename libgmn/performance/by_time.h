/* Lists in order of time, whose items each begin with a gmn_frac, and values that change. */
#ifndef GMN_PERFORMANCE_BY_TIME_H
#define GMN_PERFORMANCE_BY_TIME_H

#include "core/arena.h"
#include "core/frac.h"

/* For gmn_sort(). */
int gmn_by_time(const void *a, const void *b);

/* How many items lie before the time; if inclusive, also at it. */
size_t gmn_count_up_to(const void *items, size_t count, size_t size, gmn_frac time, bool inclusive);

#define GMN_COUNT_BEFORE(vec, time)                                                                \
    gmn_count_up_to((vec).at, (vec).count, sizeof *(vec).at, time, false)
#define GMN_COUNT_THROUGH(vec, time)                                                               \
    gmn_count_up_to((vec).at, (vec).count, sizeof *(vec).at, time, true)

/* Moves evenly between two values and then stays. The next ramp cuts it short. */
typedef struct {
    gmn_frac time, end;
    double from, to;
} gmn_ramp;

double gmn_ramp_at(const gmn_ramp *ramp, gmn_frac time);

#endif
