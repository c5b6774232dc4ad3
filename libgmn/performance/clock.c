#include "performance/clock.h"

/* The time when `passed` tempo changes lie at or before it. */
static double seconds_after(const gmn_clock *clock, size_t passed, gmn_frac time)
{
    if (!passed)
        return gmn_frac_real(time) * 240 / 120;
    const gmn_tempo_change *tempo = &clock->performance->tempos.at[passed - 1];
    double wholes = gmn_frac_real(time) - gmn_frac_real(tempo->time);
    return clock->starts[passed - 1] + wholes * 240 / tempo->quarters_per_minute;
}

gmn_clock gmn_clock_of(const gmn_performance *performance)
{
    double *starts = GMN_NEW_ARRAY(performance->arena, double, performance->tempos.count);
    gmn_clock clock = { performance, starts };
    for (size_t i = 0; i < performance->tempos.count; i++)
        starts[i] = seconds_after(&clock, i, performance->tempos.at[i].time);
    return clock;
}

double gmn_clock_seconds(const gmn_clock *clock, gmn_frac time)
{
    size_t low = 0, high = clock->performance->tempos.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (gmn_frac_less(time, clock->performance->tempos.at[middle].time))
            high = middle;
        else
            low = middle + 1;
    }
    return seconds_after(clock, low, time);
}
