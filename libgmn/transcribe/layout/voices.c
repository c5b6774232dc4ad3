/*
 * Separates each staff's chords into voices by a beam search, after Kilian and Hoos: leaps, rests,
 * crossings and extra voices cost something, and so does cutting a note short to free its voice.
 */
#include "core/sort.h"
#include "score/names/percussion.h"
#include "transcribe/stages.h"

#include <math.h>
#include <stdlib.h>

enum { BEAM = 8, NEAR = 48 }; /* the readings kept, and the chords looked at on either side */
enum { FREE_VOICES = 2 };     /* on a staff of free playing, unless more are asked for */

/* Costs, chosen by trial on piano music. */
#define BEAM_MARGIN 6.0F /* a reading this far behind the best is dropped */
#define MAIN_CROSSING_COST 5.0F
#define INNER_CROSSING_COST 2.0F
#define LONE_CHORD_COST 2.5F /* of a chord outside the first voice while nothing else sounds */
#define OPENING_COST 1.5F    /* of starting a further voice */
#define REST_COST 0.8F
#define LEAP_COST (1.0F / 16) /* for each half semitone by which a chord's middle moves */
#define WIDEST_LEAP 30
/* Of cutting a note short: in notes entered on the grid, played freely, and played to a click. */
#define EXACT_CUT_COST 60.0F
#define FREE_CUT_COST 8.0F
#define CLICK_CUT_COST 4.0F

/* The widest leap, in semitones, to a note taken out of a chord of two notes, or of more. */
enum { LEAP_FROM_PAIR = 12, LEAP_FROM_CHORD = 4 };

/* Notes of one staff that start and end together. */
typedef struct {
    gmn_draft_note **notes;
    size_t count;
    gmn_tick onset, end;
    int low, high;
    bool alone; /* nothing else on the staff sounds with it */
} chord;

typedef struct {
    const chord *last[GMN_MOST_VOICES];
    float cost;
    uint8_t parent, voice;
} reading;

typedef struct {
    reading at[BEAM];
    size_t count;
} beam;

typedef struct {
    uint8_t parent, voice;
} step;

typedef struct {
    gmn_draft *draft;
    const gmn_draft_part *part;
    GMN_VEC(chord) chords;
    int voices;
    float cut_cost;
} separator;

static int chord_order(const void *a, const void *b)
{
    const gmn_draft_note *x = *(gmn_draft_note *const *)a, *y = *(gmn_draft_note *const *)b;
    if (x->onset != y->onset)
        return GMN_ORDER(x->onset, y->onset);
    return x->length != y->length ? GMN_ORDER(x->length, y->length) : x->key - y->key;
}

static int top_down(const void *a, const void *b)
{
    const chord *x = a, *y = b;
    return x->onset != y->onset ? GMN_ORDER(x->onset, y->onset) : y->high - x->high;
}

static void gather_chords(separator *s, gmn_arena *arena, int staff)
{
    gmn_draft_note **notes =
        (gmn_draft_note **)gmn_arena_alloc(arena, s->part->notes.count, sizeof(gmn_draft_note *));
    size_t count = 0;
    GMN_EACH(gmn_draft_note, note, s->part->notes)
        if (note->staff == staff && note->role == GMN_DRAFT_NOTE)
            notes[count++] = note;
    gmn_sort(s->draft->ctx, (void *)notes, count, sizeof(gmn_draft_note *), chord_order);
    for (size_t first = 0, end = 1; first < count; first = end++) {
        const gmn_draft_note *note = notes[first];
        while (end < count && notes[end]->onset == note->onset &&
               notes[end]->length == note->length && notes[end]->key != notes[end - 1]->key)
            end++;
        *GMN_PUSH(arena, s->chords) =
            (chord){ notes + first, end - first,         note->onset, note->onset + note->length,
                     note->key,     notes[end - 1]->key, false };
    }
    GMN_SORT(s->draft->ctx, s->chords, top_down);
    gmn_tick sounding_until = 0;
    GMN_EACH(chord, c, s->chords) {
        c->alone =
            sounding_until <= c->onset && (c == &GMN_LAST(s->chords) || c[1].onset >= c->end);
        sounding_until = GMN_MAX(sounding_until, c->end);
    }
}

/* Voices 0 and 2 have their stems up and lie above 1 and 3; the outer ones are 0 and 1. */
static float crossing_cost(const separator *s, const reading *r, const chord *c, int voice)
{
    static const int heights[GMN_MOST_VOICES] = { 3, 0, 2, 1 };
    float cost = 0;
    for (int other = 0; other < s->voices; other++) {
        const chord *held = r->last[other];
        if (other == voice || !held || held->end <= c->onset)
            continue;
        int above = c->high + c->low - held->high - held->low;
        if (heights[voice] > heights[other] ? above < 0 : above > 0)
            cost += voice < 2 && other < 2 ? MAIN_CROSSING_COST : INNER_CROSSING_COST;
    }
    return cost;
}

static float joining_cost(const separator *s, const chord *last, const chord *c, int voice)
{
    static const float voice_costs[GMN_MOST_VOICES] = { 0, 0.5F, 3, 5 };
    float cost = voice_costs[voice] + (voice > 0 && c->alone ? LONE_CHORD_COST : 0);
    float opening = voice == 0 ? 0 : OPENING_COST;
    if (!last || c->onset - last->end > GMN_WHOLE)
        return cost + opening + 1;
    int leap = abs(c->high + c->low - last->high - last->low);
    cost += (float)GMN_MIN(leap, WIDEST_LEAP) * LEAP_COST;
    if (last->end <= c->onset)
        return cost + (last->end < c->onset ? REST_COST : 0);
    gmn_tick shorter = GMN_MIN(last->end, c->end), longer = GMN_MAX(last->end, c->end);
    float lost = (float)(last->onset == c->onset ? longer - shorter : last->end - c->onset) /
                 (float)((last->onset == c->onset ? longer : last->end) - last->onset);
    return cost + s->cut_cost * (0.5F + lost);
}

/* Keeps the cheapest readings in order, and of two that are alike from here on, the cheaper. */
static void offer(beam *b, const reading *r)
{
    if (b->count && (r->cost > b->at[0].cost + BEAM_MARGIN ||
                     (b->count == BEAM && r->cost >= b->at[BEAM - 1].cost)))
        return;
    size_t at = GMN_MIN(b->count, (size_t)BEAM - 1);
    for (size_t i = 0; i < b->count; i++)
        if (memcmp((const void *)b->at[i].last, (const void *)r->last, sizeof r->last) == 0)
            at = i;
    if (at == b->count)
        b->count++;
    else if (b->at[at].cost <= r->cost)
        return;
    for (; at > 0 && b->at[at - 1].cost > r->cost; at--)
        b->at[at] = b->at[at - 1];
    b->at[at] = *r;
}

static bool is_free(const chord *last, const chord *c)
{
    return !last || last->end <= c->onset;
}

/* A third or fourth voice is opened only while the one before it is busy. */
static beam advance(const separator *s, const beam *before, const chord *c)
{
    beam after = { .count = 0 };
    for (size_t parent = 0; parent < before->count; parent++) {
        reading from = before->at[parent];
        for (int voice = 0; voice < s->voices; voice++)
            if (from.last[voice] && c->onset - from.last[voice]->end > GMN_WHOLE)
                from.last[voice] = NULL;
        for (int voice = 0; voice < s->voices; voice++) {
            if (voice > 1 && !from.last[voice] && is_free(from.last[voice - 1], c))
                continue;
            reading r = from;
            r.cost += joining_cost(s, r.last[voice], c, voice) + crossing_cost(s, &r, c, voice) -
                      before->at[0].cost;
            r.last[voice] = c;
            r.parent = (uint8_t)parent;
            r.voice = (uint8_t)voice;
            offer(&after, &r);
        }
    }
    return after;
}

static void search(const separator *s, gmn_arena *arena)
{
    step(*steps)[BEAM] = gmn_arena_alloc(arena, s->chords.count, sizeof *steps);
    beam b = { .count = 1 };
    for (size_t i = 0; i < s->chords.count; i++) {
        b = advance(s, &b, &s->chords.at[i]);
        for (size_t k = 0; k < b.count; k++)
            steps[i][k] = (step){ b.at[k].parent, b.at[k].voice };
    }
    for (size_t i = s->chords.count, k = 0; i-- > 0; k = steps[i][k].parent)
        for (size_t n = 0; n < s->chords.at[i].count; n++)
            s->chords.at[i].notes[n]->voice = steps[i][k].voice;
}

static int voice_of(const chord *c, bool top)
{
    return c->notes[top ? c->count - 1 : 0]->voice;
}

/* Whether a voice is silent throughout a chord, judging by the chords around it. */
static bool is_free_during(const separator *s, size_t index, int voice)
{
    const chord *c = &s->chords.at[index];
    for (size_t i = index; i-- > 0;) {
        const chord *before = &s->chords.at[i];
        if (voice_of(before, true) == voice || voice_of(before, false) == voice) {
            if (before->end > c->onset)
                return false;
            break;
        }
        if (index - i > NEAR)
            break;
    }
    for (size_t i = index + 1; i < s->chords.count && s->chords.at[i].onset < c->end; i++)
        if (i - index > NEAR || voice_of(&s->chords.at[i], voice == 0) == voice)
            return false;
    return true;
}

/* The chord of a voice that ends as this one starts, or starts as it ends; or NULL. */
static const chord *touching(const separator *s, size_t index, int direction, int voice)
{
    const chord *c = &s->chords.at[index];
    for (size_t far = 1; far <= NEAR; far++) {
        size_t i = direction < 0 ? index - far : index + far;
        if (i >= s->chords.count)
            break;
        const chord *other = &s->chords.at[i];
        if (voice_of(other, voice == 0) == voice)
            return (direction < 0 ? other->end == c->onset : other->onset == c->end) ? other : NULL;
    }
    return NULL;
}

/*
 * Two lines that move together for a moment were taken for a chord. It gives a note back to the
 * voice that would otherwise break off in the middle of the bar.
 */
static void share_chord(const separator *s, size_t index, int direction)
{
    const chord *c = &s->chords.at[index];
    int voice = 1 - voice_of(c, true);
    if (c->count < 2 || voice < 0 || voice_of(c, false) != voice_of(c, true))
        return;
    const chord *line = touching(s, index, direction, voice);
    gmn_tick joint = direction < 0 ? c->onset : c->end;
    if (!line || s->draft->bars.at[gmn_bar_at(s->draft, joint)].start == joint)
        return;
    gmn_draft_note *note = c->notes[voice == 0 ? c->count - 1 : 0];
    int leap = abs(note->key - (voice == 0 ? line->high : line->low));
    if (leap <= (c->count == 2 ? LEAP_FROM_PAIR : LEAP_FROM_CHORD) &&
        !(note->signs & GMN_SIGN_ARPEGGIO) && is_free_during(s, index, voice))
        note->voice = (uint8_t)voice;
}

/* Gives the notes that a voice strikes together one length, which ends by the voice's next. */
static void cut_overlaps(gmn_draft *draft, gmn_draft_part *part)
{
    gmn_tick next[GMN_MOST_STAVES][GMN_MOST_VOICES] = { 0 };
    gmn_draft_note *notes = part->notes.at;
    for (size_t end = part->notes.count, first = end; end > 0; end = first) {
        gmn_tick onset = notes[end - 1].onset, lengths[GMN_MOST_STAVES][GMN_MOST_VOICES] = { 0 };
        for (; first > 0 && notes[first - 1].onset == onset; first--) {
            gmn_tick *length = &lengths[notes[first - 1].staff][notes[first - 1].voice];
            *length = GMN_MAX(*length, notes[first - 1].length);
        }
        for (gmn_draft_note *note = notes + first; note < notes + end; note++) {
            if (note->role == GMN_DRAFT_GRACE)
                continue;
            gmn_tick *length = &lengths[note->staff][note->voice];
            gmn_tick *limit = &next[note->staff][note->voice];
            if (*limit > onset)
                *length = GMN_MIN(*length, *limit - onset);
            if (*length != note->length && part->exact && !part->drums)
                gmn_report(draft->ctx, GMN_DIAG_APPROXIMATED | GMN_DIAG_MINOR,
                           GMN_AT_BAR(part - draft->parts.at, gmn_bar_at(draft, onset)),
                           "a note's length is changed, since no voice is free to hold it");
            note->length = *length;
            *limit = onset;
        }
    }
}

static bool is_by_foot(const gmn_draft_note *note)
{
    const gmn_drum *drum = gmn_drum_of_key(note->key);
    return drum && drum->by_foot;
}

/* Hands have their stems up and feet down. A stroke has no length, so it fills its beat. */
static void separate_drums(const gmn_draft *draft, gmn_draft_part *part)
{
    bool hands = false;
    GMN_EACH(const gmn_draft_note, note, part->notes)
        hands |= !is_by_foot(note);
    GMN_EACH(gmn_draft_note, note, part->notes) {
        gmn_span beat = gmn_beat_at(draft, note->onset);
        note->voice = hands && draft->settings.max_voices != 1 && is_by_foot(note);
        note->signs &= (uint16_t) ~(GMN_SIGN_STACCATO | GMN_SIGN_LEGATO);
        if (note->role == GMN_DRAFT_NOTE)
            note->length = beat.start + beat.length - note->onset;
    }
}

static void separate_staff(gmn_draft *draft, const gmn_draft_part *part, int staff)
{
    gmn_arena *arena = gmn_arena_child(draft->arena);
    int asked = draft->settings.max_voices;
    /* A player's fingers linger, so there a shorter note is better than a third voice. */
    int usual = draft->free_timing ? FREE_VOICES : GMN_MOST_VOICES;
    separator s = { .draft = draft,
                    .part = part,
                    .voices = asked ? GMN_MIN(asked, GMN_MOST_VOICES) : usual,
                    .cut_cost = part->exact          ? EXACT_CUT_COST
                                : draft->free_timing ? FREE_CUT_COST
                                                     : CLICK_CUT_COST };
    gather_chords(&s, arena, staff);
    search(&s, arena);
    for (size_t i = 0; i < s.chords.count; i++)
        share_chord(&s, i, -1);
    for (size_t i = s.chords.count; i-- > 0;)
        share_chord(&s, i, 1);
    gmn_arena_clear(arena);
}

void gmn_separate_voices(gmn_draft *draft)
{
    GMN_EACH(gmn_draft_part, part, draft->parts) {
        if (part->drums)
            separate_drums(draft, part);
        for (int staff = 0; !part->drums && staff < part->staves; staff++)
            separate_staff(draft, part, staff);
        GMN_EACH(gmn_draft_note, note, part->notes) {
            const gmn_draft_note *main =
                note->role == GMN_DRAFT_GRACE ? gmn_main_note(part, note) : NULL;
            if (main) {
                note->staff = main->staff;
                note->voice = main->voice;
            }
        }
        cut_overlaps(draft, part);
    }
    gmn_fit_bars(draft);
}
