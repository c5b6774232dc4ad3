/*
 * Estimates from the playing around each chord where it lies in the bar, before any beat is known.
 * The unnamed numbers in the describe_ functions only limit, smooth and scale the classifier's
 * features; its fitted weights depend on them.
 */
#include "transcribe/live/recording.h"
#include <stdlib.h>

enum { TIME_FEATURES = 15, WEIGHT_FEATURES = 14, LINE_FEATURES = 20, HARMONY_FEATURES = 6 };

_Static_assert(TIME_FEATURES + WEIGHT_FEATURES == GMN_LIVE_TOUCH_FEATURES, "wrong count");

typedef struct {
    float at[12];
} chroma;

/* What a chord's notes have between them. */
typedef struct {
    float count, loudest, mean_velocity;
    double longest, bass_held, top_held, release, spread;
    chroma classes;
} summary;

static summary summarise(const gmn_live_recording *recording, const gmn_live_chord *chord)
{
    summary sum = { .spread =
                        recording->notes[chord->end - 1].on - recording->notes[chord->first].on };

    for (const gmn_live_note *note = &recording->notes[chord->first];
         note < &recording->notes[chord->end]; note++) {
        double held = note->off - note->on;

        if (note->role != GMN_LIVE_PLAIN)
            continue;
        sum.mean_velocity += ((float)note->velocity - sum.mean_velocity) / ++sum.count;
        sum.loudest = GMN_MAX(sum.loudest, (float)note->velocity);
        sum.longest = GMN_MAX(sum.longest, held);
        sum.release = GMN_MAX(sum.release, note->off);
        sum.bass_held = note->pitch == chord->low ? held : sum.bass_held;
        sum.top_held = note->pitch == chord->high ? held : sum.top_held;
        sum.classes.at[note->pitch % 12] += 0.2f + (float)GMN_CLAMP(held, 0.0, 0.8);
    }
    return sum;
}

static double gap_before(const gmn_live_recording *recording, size_t index)
{
    if (recording->chord_count < 2)
        return 1;
    index = GMN_CLAMP(index, 1, recording->chord_count - 1);
    return recording->chords[index].time - recording->chords[index - 1].time;
}

static void describe_time(const gmn_live_recording *recording, const summary *sums,
                          gmn_live_table *table)
{
    size_t count = recording->chord_count;
    float *logs = GMN_NEW_ARRAY(recording->arena, float, count + 1);

    for (size_t i = 0; i <= count; i++)
        logs[i] = gmn_live_log_time(gap_before(recording, i));
    const float *near = gmn_live_smooth(recording->arena, logs, count, 4);
    const float *far = gmn_live_smooth(recording->arena, logs, count, 24);
    float pulse = gmn_live_log_time(gmn_live_pulse(recording->chords, count));

    for (size_t i = 0; i < count; i++) {
        float ratio = logs[i] - logs[i ? i - 1 : 0], next = logs[i + 1] - logs[i];

        GMN_LIVE_FILL(gmn_live_row(table, i), TIME_FEATURES, logs[i], ratio, next,
                      GMN_CLAMP(ratio, -0.35f, 0.35f), GMN_MIN(fabsf(ratio), 0.8f),
                      logs[i] - near[i], logs[i] - far[i], logs[i] - pulse,
                      GMN_CLAMP(recording->chords[i].joined, -6.0f, 2.0f),
                      gmn_live_log_time(sums[i].spread),
                      i > 0 && recording->chords[i].first > recording->chords[i - 1].end, i == 0,
                      i + 1 == count, 4 / (float)(i + 4), 4 / (float)(count - i + 3));
    }
}

/* How many earlier chords still have a key down just after this one. */
static float held_across(const gmn_live_recording *recording, const summary *sums, size_t index)
{
    double time =
        recording->chords[index].time + GMN_MIN(gap_before(recording, index + 1) / 2, 0.15);
    float held = 0;

    for (size_t i = index - GMN_MIN(index, 16); i < index; i++)
        held += (float)(sums[i].release > time);
    return GMN_MIN(held, 3.0f);
}

static void describe_weight(const gmn_live_recording *recording, const summary *sums,
                            gmn_live_table *table)
{
    size_t count = recording->chord_count;
    float *loud = GMN_NEW_ARRAY(recording->arena, float, count);
    float *size = GMN_NEW_ARRAY(recording->arena, float, count);

    for (size_t i = 0; i < count; i++) {
        loud[i] = sums[i].loudest;
        size[i] = gmn_live_log(sums[i].count);
    }
    const float *near = gmn_live_smooth(recording->arena, loud, count, 6);
    const float *usual_size = gmn_live_smooth(recording->arena, size, count, 12);

    for (size_t i = 0; i < count; i++) {
        const summary *sum = &sums[i], *last = &sums[i ? i - 1 : 0];
        double time = recording->chords[i].time, gap = gap_before(recording, i + 1);
        double lead = GMN_MIN(gap_before(recording, i) / 2, 0.1);
        gmn_draft_pedal pedal = gmn_live_pedal_at(recording, time - lead);
        double pressed =
            pedal.down > time - lead ? pedal.down : gmn_live_pedal_at(recording, pedal.up).down;

        GMN_LIVE_FILL(gmn_live_row(table, i) + TIME_FEATURES, WEIGHT_FEATURES, size[i],
                      size[i] - usual_size[i], loud[i] - near[i], sum->mean_velocity - near[i],
                      loud[i] - last->loudest, gmn_live_log_time(sum->longest),
                      gmn_live_log_time(sum->bass_held), gmn_live_log_time(sum->top_held),
                      (float)GMN_CLAMP(sum->longest / (gap + 0.01), 0.0, 2.0),
                      held_across(recording, sums, i), gmn_live_log_time(time - last->release),
                      pedal.down < time, pedal.up < time + GMN_MIN(gap * 0.7, 0.3),
                      pressed < time + GMN_MIN(gap, 0.5));
    }
}

/* The time to the nearest chord that reaches below `low` or above `high`. */
static float log_until(const gmn_live_recording *recording, size_t index, int direction, int low,
                       int high)
{
    const gmn_live_chord *chord = &recording->chords[index], *other = chord;
    size_t room = direction < 0 ? index : recording->chord_count - 1 - index;

    for (size_t left = GMN_MIN(room, GMN_LIVE_LOOK_LIMIT); left > 0; left--) {
        other += direction;
        if (other->low < low || other->high > high)
            return gmn_live_log_time(GMN_MIN(fabs(other->time - chord->time), 4.0));
    }
    return gmn_live_log_time(4);
}

/* Whether the figure of `length` chords from this one is more like the next than the last is. */
static float echo(const gmn_live_recording *recording, size_t index, size_t length)
{
    float alike[2] = { 0, 0 };

    for (size_t side = 0; side < 2; side++) {
        for (size_t i = index + side * length; i < index + (side + 1) * length; i++) {
            if (i < length || i >= recording->chord_count)
                continue;
            const gmn_live_chord *chord = &recording->chords[i], *earlier = chord - length;

            alike[side] += (float)((chord->low == earlier->low) + (chord->high == earlier->high));
        }
    }
    return (alike[1] - alike[0]) / (float)length;
}

/* Moves each pitch class's share of the chords within the horizon on to the chord at `index`. */
static void slide_shares(const gmn_live_recording *recording, size_t index, float shares[12])
{
    for (size_t i = index ? index + GMN_LIVE_LOOK_LIMIT : 0;
         i <= index + GMN_LIVE_LOOK_LIMIT && i < recording->chord_count; i++) {
        shares[recording->chords[i].low % 12]++;
        shares[recording->chords[i].high % 12]++;
    }
    if (index > GMN_LIVE_LOOK_LIMIT) {
        shares[recording->chords[index - GMN_LIVE_LOOK_LIMIT - 1].low % 12]--;
        shares[recording->chords[index - GMN_LIVE_LOOK_LIMIT - 1].high % 12]--;
    }
}

static void describe_lines(const gmn_live_recording *recording, gmn_live_table *table)
{
    size_t count = recording->chord_count;
    float *lows = GMN_NEW_ARRAY(recording->arena, float, count);
    float *highs = GMN_NEW_ARRAY(recording->arena, float, count), shares[12] = { 0 };

    for (size_t i = 0; i < count; i++) {
        lows[i] = (float)recording->chords[i].low;
        highs[i] = (float)recording->chords[i].high;
    }
    const float *low = gmn_live_smooth(recording->arena, lows, count, 8);
    const float *high = gmn_live_smooth(recording->arena, highs, count, 8);

    for (size_t i = 0; i < count; i++) {
        const gmn_live_chord *chord = &recording->chords[i], *last = i ? chord - 1 : chord;
        int rise = chord->high - last->high, bass_rise = chord->low - last->low;

        slide_shares(recording, i, shares);
        GMN_LIVE_FILL(gmn_live_row(table, i) + TIME_FEATURES + WEIGHT_FEATURES, LINE_FEATURES,
                      lows[i] - low[i], highs[i] - high[i], (float)GMN_CLAMP(rise, -5, 5),
                      (float)GMN_CLAMP(bass_rise, -5, 5), (float)GMN_MIN(abs(rise), 8), rise == 0,
                      abs(rise) == 1, bass_rise == 0,
                      log_until(recording, i, 1, chord->low + 5, 127),
                      log_until(recording, i, -1, chord->low + 1, 127),
                      log_until(recording, i, 1, chord->low, 127),
                      log_until(recording, i, 1, 0, chord->high - 5),
                      log_until(recording, i, -1, 0, chord->high - 1),
                      log_until(recording, i, 1, 0, chord->high), shares[chord->low % 12],
                      shares[chord->high % 12], echo(recording, i, 2), echo(recording, i, 3),
                      echo(recording, i, 4), echo(recording, i, 6));
    }
}

static void fade_and_add(chroma *heard, double gap, float memory, const chroma *added)
{
    float kept = gmn_live_exp((float)-gap / memory);

    for (size_t k = 0; k < 12; k++)
        heard->at[k] = GMN_MAX(heard->at[k] * kept, 1e-6f) + added->at[k];
}

static float likeness(const chroma *a, const chroma *b)
{
    float product = 0, a_size = 1e-6f, b_size = 1e-6f;

    for (size_t k = 0; k < 12; k++) {
        product += a->at[k] * b->at[k];
        a_size += a->at[k] * a->at[k];
        b_size += b->at[k] * b->at[k];
    }
    return product / sqrtf(a_size * b_size);
}

/* How like the harmony before each chord is to that from it on, and the chord to the latter. */
static void describe_harmony(const gmn_live_recording *recording, const summary *sums, float memory,
                             gmn_live_table *table, size_t column)
{
    size_t count = recording->chord_count;
    chroma *past = GMN_NEW_ARRAY(recording->arena, chroma, count + 1), future = { 0 };
    float *alike = GMN_NEW_ARRAY(recording->arena, float, count);

    for (size_t i = 0; i < count; i++) {
        past[i + 1] = past[i];
        fade_and_add(&past[i + 1], gap_before(recording, i), memory, &sums[i].classes);
    }
    for (size_t i = count; i-- > 0;) {
        fade_and_add(&future, gap_before(recording, i + 1), memory, &sums[i].classes);
        alike[i] = likeness(&past[i], &future);
        gmn_live_row(table, i)[column + 1] =
            likeness(&sums[i].classes, &future) - likeness(&sums[i].classes, &past[i]);
    }
    const float *usual = gmn_live_smooth(recording->arena, alike, count, 16);

    for (size_t i = 0; i < count; i++)
        gmn_live_row(table, i)[column] = alike[i] - usual[i];
}

gmn_live_table gmn_live_chord_features(const gmn_live_recording *recording)
{
    static const float memories[HARMONY_FEATURES / 2] = { 0.25f, 0.7f, 2 };
    enum {
        HARMONY = TIME_FEATURES + WEIGHT_FEATURES + LINE_FEATURES,
        TONAL = HARMONY + HARMONY_FEATURES,
        VOICES = TONAL + GMN_LIVE_TONAL_FEATURES,
        HANDS = VOICES + GMN_LIVE_VOICE_FEATURES
    };
    static const size_t columns[GMN_LIVE_TEXTURES] = { HANDS + GMN_LIVE_HAND_FEATURES, VOICES,
                                                       TIME_FEATURES + GMN_LIVE_DRUM_FEATURES };
    bool drums = recording->texture == GMN_LIVE_DRUMS;
    gmn_live_table table =
        gmn_live_table_new(recording->arena, recording->chord_count, columns[recording->texture]);
    summary *sums = GMN_NEW_ARRAY(recording->arena, summary, recording->chord_count);

    for (size_t i = 0; i < recording->chord_count; i++)
        sums[i] = summarise(recording, &recording->chords[i]);
    describe_time(recording, sums, &table);
    if (drums) {
        gmn_live_describe_drums(recording, &table, TIME_FEATURES);
        return table;
    }
    describe_weight(recording, sums, &table);
    describe_lines(recording, &table);
    for (size_t k = 0; k < GMN_COUNTOF(memories); k++)
        describe_harmony(recording, sums, memories[k], &table, HARMONY + 2 * k);
    gmn_live_describe_tonality(recording, &table, TONAL);
    if (recording->texture == GMN_LIVE_HARMONY) {
        gmn_live_describe_voices(recording, &table, VOICES);
        gmn_live_describe_hands(recording, &table, HANDS);
    }
    return table;
}

size_t gmn_live_ratio_class(float ratio)
{
    /* Between 1, 4/3, 3/2, 2, 3, 4, 6 and all that is larger. */
    static const float bounds[GMN_LIVE_RATIOS / 2] = { 1.1f, 1.4f, 1.7f, 2.4f, 3.4f, 4.8f, 6.8f };
    float larger = GMN_MAX(ratio, 1 / ratio);
    size_t away = 0;

    while (away < GMN_COUNTOF(bounds) && larger > bounds[away])
        away++;
    return ratio < 1 ? GMN_LIVE_RATIOS / 2 - away : GMN_LIVE_RATIOS / 2 + away;
}

/* Divides a column of log probabilities by their running mean. */
static void compare_with_usual(gmn_arena *arena, gmn_live_table *odds, size_t column)
{
    float *shares = GMN_NEW_ARRAY(arena, float, odds->rows);

    for (size_t i = 0; i < odds->rows; i++)
        shares[i] = gmn_live_exp(gmn_live_row(odds, i)[column]) + 0.005f;
    const float *usual = gmn_live_smooth(arena, shares, odds->rows, 40);

    for (size_t i = 0; i < odds->rows; i++)
        gmn_live_row(odds, i)[column] = gmn_live_log(shares[i] / usual[i]);
}

void gmn_live_weigh_chords(gmn_live_recording *recording)
{
    enum { PERIOD = GMN_LIVE_RATIOS, DOWNBEAT = PERIOD + GMN_LIVE_PERIODS, KIND = DOWNBEAT + 2 };
    gmn_live_table features = gmn_live_chord_features(recording);
    gmn_live_table odds =
        gmn_live_classify(recording->arena, &recording->style->accents, &features);

    for (size_t i = 0; i < odds.rows; i++) {
        float *row = gmn_live_row(&odds, i);

        gmn_live_normalise(row, GMN_LIVE_RATIOS);
        gmn_live_normalise(row + PERIOD, GMN_LIVE_PERIODS);
        gmn_live_normalise(row + DOWNBEAT, 2);
        gmn_live_normalise(row + KIND, GMN_LIVE_METER_KINDS);
        recording->chords[i].downbeat_share = gmn_live_exp(row[DOWNBEAT + 1]);
    }
    for (size_t column = PERIOD; column < KIND; column++)
        compare_with_usual(recording->arena, &odds, column);
    for (size_t i = 0; i < odds.rows; i++) {
        gmn_live_chord *chord = &recording->chords[i];
        const float *row = gmn_live_row(&odds, i);

        memcpy(chord->ratio, row, sizeof chord->ratio);
        memcpy(chord->period, row + PERIOD, sizeof chord->period);
        memcpy(chord->meter_kind, row + KIND, sizeof chord->meter_kind);
        chord->downbeat = row[DOWNBEAT + 1] - row[DOWNBEAT];
    }
    if (!recording->style->leeway.weights) {
        gmn_live_set_leeway(recording, NULL);
        return;
    }
    features = gmn_live_leeway_features(recording, &features);
    gmn_live_set_leeway(
        recording, gmn_live_classify(recording->arena, &recording->style->leeway, &features).at);
}
