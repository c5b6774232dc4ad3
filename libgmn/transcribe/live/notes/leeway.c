/*
 * Estimates how far the tracker's rules hold at each chord: a run is even, a phrase slows at its
 * end, and a wide chord is spread. The unnamed numbers only limit and scale the classifier's
 * features; its fitted weights depend on them.
 */
#include "transcribe/live/recording.h"

enum { ODDS_FEATURES = 14 };

/* The logarithm of a factor is kept within this. */
static const float most_leeway = 2;

gmn_live_table gmn_live_leeway_features(const gmn_live_recording *recording,
                                        const gmn_live_table *chord_features)
{
    enum { SAME = GMN_LIVE_RATIOS / 2 };
    gmn_live_table table = gmn_live_table_new(recording->arena, recording->chord_count,
                                              ODDS_FEATURES + GMN_LIVE_TOUCH_FEATURES);

    for (size_t i = 0; i < table.rows; i++) {
        const gmn_live_chord *chord = &recording->chords[i];
        const float *ratio = chord->ratio + SAME, *period = chord->period;
        float *row = gmn_live_row(&table, i);

        GMN_LIVE_FILL(row, ODDS_FEATURES, gmn_live_exp(ratio[0]), GMN_MAX(ratio[0], -6.0f),
                      gmn_live_exp(ratio[-1]) + gmn_live_exp(ratio[-2]), gmn_live_exp(ratio[-3]),
                      gmn_live_exp(ratio[1]) + gmn_live_exp(ratio[2]), gmn_live_exp(ratio[3]),
                      period[0], period[1], period[2], period[3], period[4], chord->downbeat,
                      chord->downbeat_share, GMN_CLAMP(chord->joined, -12.0f, 2.0f));
        memcpy(row + ODDS_FEATURES, gmn_live_row(chord_features, i),
               GMN_LIVE_TOUCH_FEATURES * sizeof *row);
    }
    return table;
}

void gmn_live_set_leeway(gmn_live_recording *recording, const float *outputs)
{
    static const float none[GMN_LEEWAYS + GMN_LIVE_RATIOS] = { 0 };

    for (size_t i = 0; i < recording->chord_count; i++) {
        gmn_live_chord *chord = &recording->chords[i];
        const float *row = outputs ? outputs + i * GMN_COUNTOF(none) : none;

        for (size_t k = 0; k < GMN_LEEWAYS; k++)
            chord->leeway[k] =
                gmn_live_exp_within_limit(GMN_CLAMP(row[k], -most_leeway, most_leeway));
        memcpy(chord->ratio_costs, row + GMN_LEEWAYS, sizeof chord->ratio_costs);
    }
}
