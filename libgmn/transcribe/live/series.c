/* Summaries of a recording over time: running means, the pedal, and the commonest step. */
#include "core/sort.h"
#include "transcribe/live/recording.h"

float *gmn_live_smooth(gmn_arena *arena, const float *values, size_t count, float reach)
{
    float *means = GMN_NEW_ARRAY(arena, float, count);
    float *weights = GMN_NEW_ARRAY(arena, float, count);
    float kept = 1 - 1 / reach, sum = 0, weight = 0;

    for (size_t i = 0; i < count; i++) {
        means[i] = sum = sum * kept + values[i];
        weights[i] = weight = weight * kept + 1;
    }
    sum = weight = 0;
    for (size_t i = count; i-- > 0;) {
        means[i] = (means[i] + sum) / (weights[i] + weight);
        sum = (sum + values[i]) * kept;
        weight = (weight + 1) * kept;
    }
    return means;
}

gmn_draft_pedal gmn_live_pedal_at(const gmn_live_recording *recording, double time)
{
    size_t lifted = 0;

    GMN_BISECT(lifted, recording->pedal_count, recording->pedals[lifted].up <= time);
    return lifted < recording->pedal_count ? recording->pedals[lifted]
                                           : (gmn_draft_pedal){ time + 60, time + 60 };
}

float gmn_live_timing_error(const gmn_live_chord *chords, size_t count, size_t index)
{
    enum { SPAN = 4 };          /* steps on each side */
    const double jitter = 0.08; /* seconds added to both gaps, since short ones are less exact */
    const gmn_live_chord *chord = &chords[index], *from = chord - GMN_MIN(index, SPAN + 1);
    const gmn_live_chord *to = &chords[GMN_MIN(index + SPAN, count - 1)];
    double due = (to->time - from->time) * (double)(chord->tick - chord[-1].tick) /
                 (double)GMN_MAX(to->tick - from->tick, 1);

    return gmn_live_log((float)((chord->time - chord[-1].time + jitter) / (due + jitter)));
}

float gmn_live_pulse(const gmn_live_chord *chords, size_t count)
{
    enum { BINS = 128, BLUR = 6 };
    const float shortest = 0.05f, longest = 2.5f, full_vote = 0.2f; /* seconds */
    const float bins_per_nat = 32;
    float votes[BINS] = { 0 };
    int best = BINS / 2;

    for (size_t i = 1; i < count; i++) {
        float gap = GMN_CLAMP((float)(chords[i].time - chords[i - 1].time), shortest, longest);
        int bin = (int)(gmn_live_log(gap / shortest) * bins_per_nat + 0.5f);

        /* Short gaps count for less: they are many even where they fill little time. */
        for (int k = GMN_MAX(bin - BLUR, 0); k <= GMN_MIN(bin + BLUR, BINS - 1); k++)
            votes[k] += (float)(BLUR + 1 - GMN_MAX(k - bin, bin - k)) * GMN_MIN(gap, full_vote);
    }
    for (int k = 0; k < BINS; k++)
        if (votes[k] > votes[best])
            best = k;
    return shortest * gmn_live_exp((float)best / bins_per_nat);
}

double gmn_live_time_of(const gmn_live_recording *recording, size_t index, int64_t tick)
{
    const gmn_live_chord *chords = recording->chords;
    size_t last = GMN_MIN(recording->chord_count - 1, index + (size_t)4 * GMN_LIVE_LOOK_LIMIT);

    while (index < last && chords[index + 1].tick <= tick)
        index++;
    const gmn_live_chord *from = &chords[index < last ? index : index - GMN_MIN(index, 6)];
    const gmn_live_chord *to = &chords[index < last ? index + 1 : index];
    double pace = to->tick > from->tick ? (to->time - from->time) / (double)(to->tick - from->tick)
                                        : 0.5 / GMN_LIVE_QUARTER;

    return chords[index].time + pace * (double)(tick - chords[index].tick);
}
