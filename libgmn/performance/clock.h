/* A performance's times in seconds. */
#ifndef GMN_PERFORMANCE_CLOCK_H
#define GMN_PERFORMANCE_CLOCK_H

#include "performance/performance.h"

typedef struct {
    const gmn_performance *performance;
    const double *starts; /* of each tempo */
} gmn_clock;

/* Valid while the performance's tempos stay as they are. */
gmn_clock gmn_clock_of(const gmn_performance *performance);
double gmn_clock_seconds(const gmn_clock *clock, gmn_frac time);

#endif
