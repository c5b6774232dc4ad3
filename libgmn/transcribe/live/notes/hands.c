/*
 * Describes each hand by itself to the accent classifier. Three notes against two are uneven when
 * taken together, though each hand is even. The unnamed numbers only limit the features.
 */
#include "transcribe/live/recording.h"

enum { HAND_FEATURES = GMN_LIVE_HAND_FEATURES / 2 };

/* What one hand plays of a chord. */
typedef struct {
    size_t chord;
    double time, held;
    int outer; /* the right hand's highest key, or the left hand's lowest */
    int notes, loudest;
} stroke;

static size_t list_strokes(const gmn_live_recording *recording, int hand, stroke *strokes)
{
    size_t count = 0;

    for (size_t index = 0; index < recording->chord_count; index++) {
        const gmn_live_chord *chord = &recording->chords[index];
        stroke found = { .chord = index, .time = chord->time };

        for (size_t i = chord->first; i < chord->end; i++) {
            const gmn_live_note *note = &recording->notes[i];

            if (note->role != GMN_LIVE_PLAIN || note->staff % 2 != hand)
                continue;
            if (!found.notes++ || (note->pitch < found.outer) == hand)
                found.outer = note->pitch;
            found.held = GMN_MAX(found.held, note->off - note->on);
            found.loudest = GMN_MAX(found.loudest, note->velocity);
        }
        strokes[count] = found;
        count += found.notes > 0;
    }
    return count;
}

/* How far the hand's moves around a stroke go the same ways as those `length` strokes before. */
static float likeness(const stroke *strokes, size_t count, size_t index, size_t length)
{
    enum { REACH = 3 };
    int alike = 0;

    for (size_t i = GMN_MAX(index, length + 1 + REACH) - REACH; i < GMN_MIN(index + REACH, count);
         i++) {
        const stroke *now = &strokes[i], *then = now - length;

        alike += GMN_ORDER(now->outer, now[-1].outer) == GMN_ORDER(then->outer, then[-1].outer);
    }
    return (float)alike / (2 * REACH);
}

static void describe_hand(const stroke *strokes, size_t count, gmn_live_table *table, size_t column)
{
    for (size_t i = 1; i + 1 < count; i++) {
        const stroke *now = &strokes[i], *last = now - 1, *next = now + 1;
        float before = gmn_live_log_time(now->time - last->time);
        float after = gmn_live_log_time(next->time - now->time);

        GMN_LIVE_FILL(gmn_live_row(table, now->chord) + column, HAND_FEATURES, 1,
                      GMN_CLAMP(after - before, -1.5f, 1.5f), GMN_MIN(fabsf(after - before), 0.5f),
                      after + 1.5f, GMN_CLAMP(gmn_live_log_time(now->held) - after, -1.5f, 1.0f),
                      (float)GMN_CLAMP(now->notes - last->notes, -2, 2),
                      (float)GMN_CLAMP(now->outer - last->outer, -7, 7),
                      (float)(2 * now->loudest - last->loudest - next->loudest),
                      likeness(strokes, count, i, 3) - likeness(strokes, count, i, 4));
    }
}

void gmn_live_describe_hands(const gmn_live_recording *recording, gmn_live_table *table,
                             size_t column)
{
    stroke *strokes = GMN_NEW_ARRAY(recording->arena, stroke, recording->chord_count);

    for (int hand = 0; hand < 2; hand++)
        describe_hand(strokes, list_strokes(recording, hand, strokes), table,
                      column + (size_t)hand * HAND_FEATURES);
}
