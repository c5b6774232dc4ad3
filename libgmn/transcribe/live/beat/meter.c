/*
 * The metrical level of each place in a bar, and the cost of each rhythm under the fitted grammar.
 */
#include "transcribe/live/beat/meter.h"

enum { STEPS = GMN_LIVE_STEPS, LEVELS = GMN_LIVE_OFF_GRID + 1 };

const int gmn_live_steps[STEPS] = { 2,  3,  4,  6,  8,  9,  12, 16,  18,  20,  24,  30,  32,  36,
                                    40, 42, 48, 60, 72, 84, 96, 120, 144, 168, 192, 216, 288, 384 };

size_t gmn_live_step_index(int64_t ticks)
{
    size_t step = 0;

    while (step < STEPS && gmn_live_steps[step] != ticks)
        step++;
    return step;
}

gmn_live_level gmn_live_level_at(gmn_live_meter meter, int64_t place)
{
    int within = (int)(place % meter.bar);

    if (within % 3 != 0 &&
        (within % 4 != 0 || (within % 16 == 0 && meter.beat == GMN_LIVE_QUARTER)))
        return within % 4 == 0 ? GMN_LIVE_TRIPLET_8TH : GMN_LIVE_OFF_GRID;
    if (within % 3 != 0)
        return within % 8 == 0 ? GMN_LIVE_TRIPLET_16TH : GMN_LIVE_TRIPLET_32ND;
    if (within % 24 != 0)
        return within % 12 == 0 ? GMN_LIVE_16TH : within % 6 == 0 ? GMN_LIVE_32ND : GMN_LIVE_64TH;
    if (within % meter.beat != 0)
        return GMN_LIVE_8TH;
    return within == 0                                       ? GMN_LIVE_BAR
           : within * 2 == meter.bar && within != meter.beat ? GMN_LIVE_HALF_BAR
                                                             : GMN_LIVE_BEAT;
}

gmn_live_level gmn_live_level_within(gmn_live_meter meter, int64_t from, int64_t to)
{
    static const gmn_live_level plain[] = { GMN_LIVE_BAR, GMN_LIVE_HALF_BAR, GMN_LIVE_BEAT,
                                            GMN_LIVE_8TH, GMN_LIVE_16TH,     GMN_LIVE_32ND };
    int place = (int)(from % meter.bar);

#pragma GCC unroll 6
    for (size_t i = 0; i < GMN_COUNTOF(plain); i++) {
        int period = gmn_live_period(meter, plain[i]);

        if (place % period + (to - from) > period)
            return plain[i];
    }
    return GMN_LIVE_OFF_GRID;
}

/* Where each kind of rule starts among the weights. */
enum {
    STEP_FROM_LEVEL = 0,
    LEVEL_TO_LEVEL = STEP_FROM_LEVEL + 2 * LEVELS * STEPS,
    LEVEL_PASSED = LEVEL_TO_LEVEL + 2 * LEVELS * LEVELS,
    STEP_AFTER_STEP = LEVEL_PASSED + LEVELS * LEVELS,
    LEVELS_BY_CHANGE = STEP_AFTER_STEP + STEPS * STEPS
};

/* A step is shorter than the one before, the same, or longer. */
enum { CHANGES = 3 };

const size_t gmn_live_grammar_size = LEVELS_BY_CHANGE + CHANGES * LEVELS * LEVELS;

static size_t change_of(size_t before, size_t step)
{
    return (size_t)(step >= before) + (step > before);
}

bool gmn_live_rules(gmn_live_meter meter, int place, size_t before, size_t step,
                    size_t rules[GMN_LIVE_RULES])
{
    size_t compound = meter.beat == GMN_LIVE_DOTTED;
    size_t from = gmn_live_level_at(meter, place);
    size_t to = gmn_live_level_at(meter, place + gmn_live_steps[step]);
    size_t within = gmn_live_level_within(meter, place, place + gmn_live_steps[step]);

    rules[0] = STEP_FROM_LEVEL + (compound * LEVELS + from) * STEPS + step;
    rules[1] = LEVEL_TO_LEVEL + (compound * LEVELS + from) * LEVELS + to;
    rules[2] = LEVEL_PASSED + from * LEVELS + within;
    rules[3] = STEP_AFTER_STEP + before * STEPS + step;
    rules[4] = LEVELS_BY_CHANGE + (change_of(before, step) * LEVELS + from) * LEVELS + to;
    return to != GMN_LIVE_OFF_GRID;
}

/* A row for each place and previous step. */
typedef float **rows;

static rows new_rows(gmn_arena *arena, int places)
{
    return GMN_NEW_ARRAY(arena, float *, (size_t)places *STEPS);
}

gmn_live_grammar *gmn_live_grammar_new(const gmn_live_recording *recording, gmn_live_meter meter)
{
    gmn_live_grammar *grammar = GMN_NEW(recording->arena, gmn_live_grammar);

    *grammar =
        (gmn_live_grammar){ .arena = recording->arena,
                            .weights = recording->style->grammar,
                            .corrections = recording->style->corrections,
                            .habit = recording->style->tracking.habit,
                            .triplet_weight = 1,
                            .meter = meter,
                            .levels = GMN_NEW_ARRAY(recording->arena, uint8_t, (size_t)meter.bar),
                            .scores = GMN_NEW_ARRAY(recording->arena, float *, (size_t)meter.bar),
                            .costs = new_rows(recording->arena, meter.bar) };
    for (int place = 0; place < meter.bar; place++)
        grammar->levels[place] = (uint8_t)gmn_live_level_at(meter, place);
    for (size_t before = 0; before < STEPS; before++)
        for (size_t step = 0; step < STEPS; step++)
            grammar->ratios[before][step] = (uint8_t)gmn_live_ratio_class(
                (float)gmn_live_steps[step] / (float)gmn_live_steps[before]);
    return grammar;
}

static float **row_at(rows table, int64_t place, size_t before)
{
    return &table[(size_t)place * STEPS + before];
}

static void tally(gmn_arena *arena, float **row, size_t step)
{
    if (!*row)
        *row = GMN_NEW_ARRAY(arena, float, STEPS);
    (*row)[step]++;
}

void gmn_live_grammar_adapt(gmn_live_grammar *grammar, const gmn_live_chord *chords, size_t count)
{
    /* So many triplet notes show that the piece has triplets; one may be a careless dotted note. */
    enum { SURE_TRIPLETS = 4 };
    size_t before = STEPS, triplets = 0;

    grammar->costs = new_rows(grammar->arena, grammar->meter.bar);
    grammar->seen_in_bar = new_rows(grammar->arena, grammar->meter.bar);
    grammar->seen_in_beat = new_rows(grammar->arena, grammar->meter.beat);
    for (size_t i = 1; i < count; i++) {
        int64_t from = chords[i - 1].place, ticks = chords[i].tick - chords[i - 1].tick;
        size_t step = gmn_live_step_index(ticks);

        if (ticks == 0)
            continue;
        triplets += chords[i].place % 3 != 0;
        if (before < STEPS && step < STEPS) {
            tally(grammar->arena, row_at(grammar->seen_in_beat, from % grammar->meter.beat, before),
                  step);
            tally(grammar->arena, row_at(grammar->seen_in_bar, from, before), step);
        }
        before = step;
    }
    float sureness = (float)GMN_CLAMP(triplets, 1, SURE_TRIPLETS) / SURE_TRIPLETS;

    grammar->triplet_weight = sureness * sureness;
}

/* A rhythm seen only once is no evidence: it may be the very mistake that is to be mended. */
static void blend(float *restrict shares, const float *restrict seen, float habit)
{
    float total = habit;

    if (!seen)
        return;
    for (size_t step = 0; step < STEPS; step++)
        total += GMN_MAX(seen[step] - 1, 0.0f);
    for (size_t step = 0; step < STEPS; step++)
        shares[step] = (shares[step] * habit + GMN_MAX(seen[step] - 1, 0.0f)) / total;
}

/* The sum of a step's weights but for STEP_AFTER_STEP, given its rules as a shorter step. */
static float sum_of(const int16_t *weights, const size_t rules[GMN_LIVE_RULES], size_t change)
{
    return (float)(weights[rules[0]] + weights[rules[1]] + weights[rules[2]] +
                   weights[rules[4] + change * LEVELS * LEVELS]) /
           GMN_LIVE_WEIGHT_UNIT;
}

/* For each kind of change, a row of those sums from a place; then as many rows of corrections. */
static const float *scores_from(gmn_live_grammar *grammar, int place)
{
    if (grammar->scores[place])
        return grammar->scores[place];
    float *scores = grammar->scores[place] =
        GMN_NEW_ARRAY(grammar->arena, float, (size_t)2 * CHANGES * STEPS);

    for (size_t step = 0; step < STEPS; step++) {
        size_t rules[GMN_LIVE_RULES];
        bool on_grid = gmn_live_rules(grammar->meter, place, STEPS, step, rules);

        for (size_t change = 0; change < CHANGES; change++) {
            scores[change * STEPS + step] =
                on_grid ? sum_of(grammar->weights, rules, change) : -GMN_LIVE_NEVER;
            if (grammar->corrections)
                scores[(CHANGES + change) * STEPS + step] =
                    sum_of(grammar->corrections, rules, change);
        }
    }
    return scores;
}

const float *gmn_live_make_step_costs(gmn_live_grammar *grammar, int place, size_t before)
{
    const float least_share = 1e-6f;
    const float *scores = scores_from(grammar, place);
    const int16_t *after = grammar->weights + STEP_AFTER_STEP + before * STEPS;
    float shares[STEPS], costs[STEPS], total = 0;

    for (size_t step = 0; step < STEPS; step++)
        shares[step] = GMN_MAX(scores[change_of(before, step) * STEPS + step] +
                                   (float)after[step] / GMN_LIVE_WEIGHT_UNIT,
                               -GMN_LIVE_EXP_LIMIT);
    for (size_t step = 0; step < STEPS; step++)
        shares[step] = gmn_live_exp_within_limit(shares[step]);
    for (size_t step = 0; step < STEPS; step++)
        total += shares[step];
    for (size_t step = 0; step < STEPS; step++)
        shares[step] /= total;
    for (size_t step = 0; grammar->triplet_weight < 1 && step < STEPS; step++)
        shares[step] *=
            place % 3 == 0 && gmn_live_steps[step] % 3 != 0 ? grammar->triplet_weight : 1;
    if (grammar->seen_in_bar) {
        blend(shares, *row_at(grammar->seen_in_beat, place % grammar->meter.beat, before),
              grammar->habit);
        blend(shares, *row_at(grammar->seen_in_bar, place, before), grammar->habit);
    }
    for (size_t step = 0; step < STEPS; step++)
        costs[step] = (float)(scores[step] <= -GMN_LIVE_NEVER) * 2 * GMN_LIVE_NEVER -
                      gmn_live_log(shares[step] + least_share);
    for (size_t step = 0; grammar->corrections && step < STEPS; step++)
        costs[step] += scores[(CHANGES + change_of(before, step)) * STEPS + step] +
                       (float)grammar->corrections[STEP_AFTER_STEP + before * STEPS + step] /
                           GMN_LIVE_WEIGHT_UNIT;
    float *row = *row_at(grammar->costs, place, before) =
        GMN_NEW_ARRAY(grammar->arena, float, STEPS);

    return memcpy(row, costs, sizeof costs);
}
