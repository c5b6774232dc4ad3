/* Evaluates a fitted classifier, a small convolutional network, from its integer weights. */
#include "transcribe/live/classifier.h"

#include "transcribe/vectors.h"

/* Rows are classified a block at a time, so that the work stays in the processor's cache. */
enum { WIDTH = 32, BLOCK_ROWS = 1024, FEW_OUTPUTS = 2 };

typedef struct {
    float at[WIDTH];
} sums;

gmn_live_table gmn_live_table_new(gmn_arena *arena, size_t rows, size_t columns)
{
    return (gmn_live_table){ gmn_arena_alloc(arena, rows, columns * sizeof(float)), rows, columns };
}

/* Rows that start on a cache line are loaded twice as fast. */
static sums *new_rows(gmn_arena *arena, size_t count)
{
    char *memory = gmn_arena_alloc(arena, count + 1, sizeof(sums));

    return (sums *)(void *)(memory + -(uintptr_t)memory % GMN_VECTOR_BYTES);
}

static size_t layer_inputs(const gmn_live_classifier *classifier, size_t layer)
{
    return classifier->reaches[layer] ? 3 * WIDTH : WIDTH;
}

/* All the weights, with each row of the last stage padded to the full width. */
static const sums *read_weights(gmn_arena *arena, const gmn_live_classifier *classifier)
{
    size_t full = classifier->inputs + 1;
    const int16_t *weight = classifier->weights;

    for (size_t layer = 0; layer < classifier->layers; layer++)
        full += layer_inputs(classifier, layer) + 1;
    sums *rows = new_rows(arena, full + WIDTH + 1);

    for (size_t i = 0; i < full; i++, weight += WIDTH)
        for (size_t j = 0; j < WIDTH; j++)
            rows[i].at[j] = (float)weight[j] / GMN_LIVE_WEIGHT_UNIT;
    for (size_t i = full; i < full + WIDTH + 1; i++)
        for (size_t j = 0; j < classifier->outputs; j++)
            rows[i].at[j] = (float)*weight++ / GMN_LIVE_WEIGHT_UNIT;
    return rows;
}

/* Adds the products of two rows of inputs with the same weights, which are then loaded once. */
GMN_ALWAYS_INLINE static inline void add_products(sums totals[2], const float *first,
                                                  const float *second, size_t count,
                                                  const sums *weights)
{
    sums a = totals[0], b = totals[1];

    for (size_t i = 0; i < count; i++) {
        /* Unrolled, the sums stay in vector registers. */
#pragma GCC unroll 32
        for (size_t j = 0; j < WIDTH; j++)
            a.at[j] += first[i] * weights[i].at[j];
#pragma GCC unroll 32
        for (size_t j = 0; j < WIDTH; j++)
            b.at[j] += second[i] * weights[i].at[j];
    }
    totals[0] = a;
    totals[1] = b;
}

/* totals += inputs * weights, for rows of `count` inputs. `totals` has room for one more row. */
GMN_ALWAYS_INLINE static inline void multiply_rows(sums *totals, const float *inputs, size_t rows,
                                                   size_t count, const sums *weights)
{
    sums beyond = totals[rows];

    for (size_t i = 0; i < rows; i += 2)
        add_products(&totals[i], inputs + i * count, inputs + GMN_MIN(i + 1, rows - 1) * count,
                     count, weights);
    totals[rows] = beyond;
}

GMN_VECTORIZED(multiply, multiply_rows,
               (sums * totals, const float *inputs, size_t rows, size_t count, const sums *weights),
               (totals, inputs, rows, count, weights))

/* Keeps the positive part of the state in `active`, and adds the next stage's bias to the state. */
GMN_ALWAYS_INLINE static inline void rectify_rows(sums *restrict active, sums *restrict state,
                                                  size_t rows, const sums *restrict bias)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < WIDTH; j++) {
            active[i].at[j] = state[i].at[j] > 0 ? state[i].at[j] : 0;
            state[i].at[j] += bias->at[j];
        }
}

GMN_VECTORIZED(rectify, rectify_rows,
               (sums *restrict active, sums *restrict state, size_t rows,
                const sums *restrict bias),
               (active, state, rows, bias))

/* The last stage of a classifier with few outputs, which would waste most of a full row's work. */
static void find_few_outputs(sums *restrict state, const sums *restrict active, size_t rows,
                             size_t outputs, const sums *stage)
{
    enum { LANES = 8 };

    for (size_t output = 0; output < outputs; output++) {
        float weights[WIDTH];

        for (size_t j = 0; j < WIDTH; j++)
            weights[j] = stage[1 + j].at[output];
        for (size_t i = 0; i < rows; i++) {
            const float *row = active[i].at;
            float lanes[LANES], sum = stage->at[output];

            for (size_t j = 0; j < LANES; j++)
                lanes[j] = row[j] * weights[j] + row[j + LANES] * weights[j + LANES] +
                           row[j + 2 * LANES] * weights[j + 2 * LANES] +
                           row[j + 3 * LANES] * weights[j + 3 * LANES];
#pragma GCC unroll 8
            for (size_t j = 0; j < LANES; j++)
                sum += lanes[j];
            state[i].at[output] = sum;
        }
    }
}

/* Leaves the outputs of some rows in `state`. */
static void classify_block(const gmn_live_classifier *classifier, const sums *stage,
                           const float *features, size_t rows, sums *state, sums *active)
{
    for (size_t i = 0; i < rows; i++)
        state[i] = *stage;
    multiply(state, features, rows, classifier->inputs, stage + 1);
    stage += classifier->inputs + 1;
    for (size_t layer = 0; layer < classifier->layers; layer++) {
        size_t reach = (size_t)classifier->reaches[layer];

        rectify(active, state, rows, stage);
        multiply(state, active->at, rows, WIDTH, stage + 1);
        if (reach && reach < rows) {
            multiply(state + reach, active->at, rows - reach, WIDTH, stage + 1 + WIDTH);
            multiply(state, active[reach].at, rows - reach, WIDTH, stage + 1 + 2 * WIDTH);
        }
        stage += layer_inputs(classifier, layer) + 1;
    }
    rectify(active, state, rows, stage);
    if (classifier->outputs <= FEW_OUTPUTS) {
        find_few_outputs(state, active, rows, classifier->outputs, stage);
        return;
    }
    for (size_t i = 0; i < rows; i++)
        state[i] = *stage;
    multiply(state, active->at, rows, WIDTH, stage + 1);
}

gmn_live_evaluator gmn_live_evaluator_new(gmn_arena *arena, const gmn_live_classifier *classifier,
                                          size_t most_rows)
{
    gmn_live_evaluator evaluator = { .classifier = classifier,
                                     .weights = read_weights(arena, classifier) };

    for (size_t layer = 0; layer < classifier->layers; layer++)
        evaluator.margin += (size_t)classifier->reaches[layer];
    size_t rows = GMN_MIN(most_rows, BLOCK_ROWS + 2 * evaluator.margin) + 1;

    evaluator.state = new_rows(arena, rows);
    evaluator.active = new_rows(arena, rows);
    return evaluator;
}

void gmn_live_evaluate(const gmn_live_evaluator *evaluator, const gmn_live_table *features,
                       float *odds)
{
    size_t outputs = evaluator->classifier->outputs;
    sums *state = evaluator->state;

    for (size_t first = 0; first < features->rows; first += BLOCK_ROWS) {
        size_t end = GMN_MIN(first + BLOCK_ROWS, features->rows);
        size_t from = first - GMN_MIN(first, evaluator->margin),
               to = GMN_MIN(end + evaluator->margin, features->rows);

        classify_block(evaluator->classifier, evaluator->weights, gmn_live_row(features, from),
                       to - from, state, evaluator->active);
        for (size_t i = first; i < end; i++)
            if (outputs == 1)
                odds[i] = state[i - from].at[0];
            else
                memcpy(odds + i * outputs, state[i - from].at, outputs * sizeof *odds);
    }
}

gmn_live_table gmn_live_classify(gmn_arena *arena, const gmn_live_classifier *classifier,
                                 const gmn_live_table *features)
{
    gmn_live_table odds = gmn_live_table_new(arena, features->rows, classifier->outputs);
    gmn_arena *scratch = gmn_arena_child(arena);
    gmn_live_evaluator evaluator = gmn_live_evaluator_new(scratch, classifier, features->rows);

    gmn_live_evaluate(&evaluator, features, odds.at);
    gmn_arena_clear(scratch);
    return odds;
}
