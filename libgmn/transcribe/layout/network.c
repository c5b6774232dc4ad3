/* Runs a fitted network over all the notes of a passage. */
#include "transcribe/layout/features.h"

#include "transcribe/vectors.h"

#include <math.h>

enum { MOST_FEATURES = GMN_MAX(GMN_STAFF_FEATURES, GMN_SPELLING_FEATURES) };

/* Rows of weights are padded to this, so that each fills whole vector registers. */
enum { ROW = 32 };

/* Most features are zero, so the others are listed first. */
GMN_ALWAYS_INLINE static inline void run_network_inline(const gmn_network *network,
                                                        const float *weights, const float *features,
                                                        float *odds)
{
    float hidden[ROW] = { 0 }, sum = 0;
    uint8_t used[MOST_FEATURES];
    size_t count = 0;
    for (size_t i = 0; i < network->inputs; i++) {
        used[count] = (uint8_t)i;
        count += features[i] != 0;
    }
    for (size_t k = 0; k < count; k++) {
        const float *row = weights + (size_t)used[k] * ROW;
#pragma GCC unroll 32
        for (size_t unit = 0; unit < ROW; unit++)
            hidden[unit] += features[used[k]] * row[unit];
    }
    for (size_t unit = 0; unit < GMN_HIDDEN_UNITS; unit++)
        sum += (hidden[unit] + fabsf(hidden[unit])) / 2 * network->output[unit];
    *odds = sum * network->scale;
}

GMN_VECTORIZED(run_network, run_network_inline,
               (const gmn_network *network, const float *weights, const float *features,
                float *odds),
               (network, weights, features, odds))

void gmn_refine_beliefs(gmn_arena *arena, gmn_passage *passage, gmn_feature_finder find,
                        const gmn_network *network)
{
    _Alignas(GMN_VECTOR_BYTES) float weights[MOST_FEATURES * ROW] = { 0 };
    float features[MOST_FEATURES], odds = 0;
    float *refined = GMN_NEW_ARRAY(arena, float, passage->count);
    for (size_t i = 0; i < network->inputs * GMN_HIDDEN_UNITS; i++)
        weights[i / GMN_HIDDEN_UNITS * ROW + i % GMN_HIDDEN_UNITS] = network->weights[i];
    for (size_t i = 0; i < passage->count; i++) {
        refined[i] = passage->beliefs[i];
        if (fabsf(refined[i]) > GMN_SURE && fabsf(refined[i]) < 1)
            continue;
        gmn_check_cancel(arena->ctx);
        find(passage, i, features);
        run_network(network, weights, features, &odds);
        refined[i] = gmn_squash(odds);
    }
    passage->beliefs = refined;
}
