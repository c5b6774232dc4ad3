/*
 * Finds quintuplets, septuplets and their like in playing that has been tracked. The tracker's grid
 * has no places for them, so it has written such a run as a mixture of longer and shorter notes.
 */
#include "transcribe/live/section.h"

#include "core/sort.h"

#include <math.h>

enum { FEWEST_NOTES = 5, MOST_NOTES = 13 };
enum { HELD_NOTES = 16 }; /* earlier notes that may end within a run */

/* These values were chosen by trial on piano performances. */
#define MOST_UNEVEN 0.17 /* the root mean square error of a run's steps, as a share of one */
#define BETTER_FIT 0.65  /* and as a share of their error from the tracked rhythm */
#define PLAINLY_EVEN 0.1 /* the error below which a tuplet is not in doubt */
#define STEADY 0.15      /* the share by which the beat after a run may differ from it in length */

/* The notes of one staff by onset. */
typedef struct {
    gmn_draft_note **at;
    size_t count;
    const gmn_draft *draft;
    bool *explained; /* for each bar: it has a plain tuplet, which is why it was tracked badly */
} note_list;

/* The onsets of one staff within a span, and the one that ends it. */
typedef struct {
    size_t firsts[MOST_NOTES + 1]; /* the index of each onset's first note */
    size_t count;
} run;

static int onset_order(const void *a, const void *b)
{
    return GMN_ORDER((*(gmn_draft_note *const *)a)->onset, (*(gmn_draft_note *const *)b)->onset);
}

/* The run from the note at `first`; its count is 0 unless a note falls on the span's end. */
static run run_in(const note_list *notes, size_t first, gmn_span span)
{
    run found = { { first }, 0 };

    for (size_t i = first + 1; i < notes->count && found.count < MOST_NOTES; i++) {
        gmn_tick onset = notes->at[i]->onset;

        if (onset == notes->at[i - 1]->onset)
            continue;
        found.firsts[++found.count] = i;
        if (onset == span.start + span.length)
            return found;
    }
    return (run){ .count = 0 };
}

/* The root mean square error of a run's steps, as a share of one. With a span, as it was tracked.
 */
static double error_of(const note_list *notes, const run *r, const gmn_span *span)
{
    double seconds = notes->at[r->firsts[r->count]]->attack - notes->at[r->firsts[0]]->attack;
    double sum = 0, step = GMN_MAX(seconds, 1e-6) / (double)r->count;

    for (size_t i = 0; i < r->count; i++) {
        const gmn_draft_note *from = notes->at[r->firsts[i]], *to = notes->at[r->firsts[i + 1]];
        double due =
            span ? seconds * (double)(to->onset - from->onset) / (double)span->length : step;
        double off = to->attack - from->attack - due;

        sum += off * off;
    }
    return sqrt(sum / (double)r->count) / step;
}

static bool is_even(const note_list *notes, const run *r, gmn_span span)
{
    return error_of(notes, r, NULL) < GMN_MIN(MOST_UNEVEN, BETTER_FIT * error_of(notes, r, &span));
}

/* The new time of what the tracker put at `time`, which moves only if it lies inside the run. */
static gmn_tick evened(const gmn_tick *old, size_t count, gmn_span span, gmn_tick time)
{
    size_t index = 0;

    if (time <= span.start || time >= old[count])
        return time;
    while (index < count && old[index] < time)
        index++;
    return span.start + span.length / (gmn_tick)GMN_MAX(count, 1) * (gmn_tick)index;
}

static void even_out(const note_list *notes, const run *r, gmn_span span)
{
    gmn_tick old[MOST_NOTES + 1] = { 0 };

    notes->explained[gmn_bar_at(notes->draft, span.start)] |=
        error_of(notes, r, NULL) < PLAINLY_EVEN;
    for (size_t i = 0; i <= r->count; i++)
        old[i] = notes->at[r->firsts[i]]->onset;
    for (size_t i = r->firsts[0] - GMN_MIN(r->firsts[0], HELD_NOTES); i < r->firsts[r->count];
         i++) {
        gmn_draft_note *note = notes->at[i];
        gmn_tick end = evened(old, r->count, span, note->onset + note->length);

        note->onset = evened(old, r->count, span, note->onset);
        note->length = end - note->onset;
    }
}

/* Makes what starts or ends at one time do so at another, for the part's notes played near `near`.
 */
static void move_time(const gmn_draft_part *part, gmn_draft_note *near, gmn_tick from, gmn_tick to)
{
    size_t index = (size_t)(near - part->notes.at);

    for (size_t i = index - GMN_MIN(index, 2 * HELD_NOTES);
         i < GMN_MIN(index + HELD_NOTES, part->notes.count); i++) {
        gmn_draft_note *note = &part->notes.at[i];
        gmn_tick end = note->onset + note->length;

        note->onset = note->onset == from ? to : note->onset;
        end = end == from && to > note->onset ? to : end;
        note->length = end - note->onset;
    }
}

/*
 * The tracker may also write five notes as five sixteenths, and shorten the note after them to get
 * back to the beat. That shows as a run that is too quick for that note. This takes such a run.
 */
static bool try_overflow(const gmn_draft_part *part, const note_list *notes, size_t first,
                         gmn_span span, gmn_tick step)
{
    run r = run_in(notes, first, (gmn_span){ span.start, span.length + step });
    size_t landing = r.firsts[r.count], next = landing;

    if ((gmn_tick)r.count * step != span.length + step)
        return false;
    while (next + 1 < notes->count && notes->at[next]->onset == notes->at[landing]->onset)
        next++;
    gmn_draft_note *last = notes->at[landing];
    gmn_tick end = span.start + span.length, after = notes->at[next]->onset - end;
    double seconds = last->attack - notes->at[first]->attack;
    double due = seconds * (double)after / (double)span.length;

    if (after != span.length || fabs(notes->at[next]->attack - last->attack - due) > STEADY * due ||
        error_of(notes, &r, NULL) > MOST_UNEVEN)
        return false;
    gmn_tick late = last->onset;

    even_out(notes, &r, span);
    move_time(part, last, late, end);
    return true;
}

static bool try_span(const gmn_draft *draft, const note_list *notes, size_t first, gmn_span span)
{
    run r = run_in(notes, first, span);
    gmn_tick count = (gmn_tick)r.count;

    /* The tracker's own grid divides by 2 and 3, though not twice by 3. */
    if (count < FEWEST_NOTES || count == 6 || count == 8 || count == 12 ||
        span.length / count < draft->settings.grid || (gmn_is_dotted(span.length) && count == 9))
        return false;
    for (size_t i = first; i < r.firsts[r.count]; i++)
        if (notes->at[i]->role == GMN_DRAFT_GRACE && notes->at[i]->onset != span.start)
            return false;
    if (span.length / count > GMN_EIGHTH || !is_even(notes, &r, span))
        return false;
    even_out(notes, &r, span);
    return true;
}

static void find_in_staff(gmn_draft *draft, const gmn_draft_part *part, int staff, bool *explained)
{
    gmn_arena *arena = gmn_arena_child(draft->arena);
    note_list notes = { (gmn_draft_note **)gmn_arena_alloc(arena, part->notes.count,
                                                           sizeof(gmn_draft_note *)),
                        0, draft, explained };

    GMN_EACH(gmn_draft_note, note, part->notes)
        if (note->staff == staff && note->role != GMN_DRAFT_ABSORBED)
            notes.at[notes.count++] = note;
    gmn_sort(draft->ctx, (void *)notes.at, notes.count, sizeof(gmn_draft_note *), onset_order);
    for (size_t i = 0; i < notes.count; i++) {
        gmn_tick onset = notes.at[i]->onset;

        if ((i && onset == notes.at[i - 1]->onset) || onset % GMN_SIXTEENTH != 0)
            continue;
        gmn_span beat = gmn_beat_at(draft, onset);
        gmn_tick part_of_beat = beat.length / (gmn_is_dotted(beat.length) ? 3 : 2);

        const gmn_draft_bar *bar = &draft->bars.at[gmn_bar_at(draft, onset)];
        gmn_tick left = bar->start + bar->length - onset;
        bool starts_pair =
            bar->beats % 2 == 0 && !gmn_is_dotted(beat.length) && left % (2 * beat.length) == 0;

        if (starts_pair && try_span(draft, &notes, i, (gmn_span){ onset, 2 * beat.length }))
            continue;
        if (onset == beat.start && try_span(draft, &notes, i, beat))
            continue;
        if (onset == beat.start && !gmn_is_dotted(beat.length) &&
            beat.length / FEWEST_NOTES >= draft->settings.grid &&
            try_overflow(part, &notes, i, beat, beat.length / 4))
            continue;
        if ((onset - beat.start) % part_of_beat == 0)
            try_span(draft, &notes, i, (gmn_span){ onset, part_of_beat });
    }
    gmn_arena_clear(arena);
}

void gmn_live_find_tuplets(gmn_draft *draft, gmn_live_bar_list *doubtful)
{
    bool *explained = GMN_NEW_ARRAY(draft->arena, bool, draft->bars.count);
    size_t kept = 0;

    GMN_EACH(const gmn_draft_part, part, draft->parts)
        for (int staff = 0; !draft->settings.no_tuplets && !part->drums && staff < part->staves;
             staff++)
            find_in_staff(draft, part, staff, explained);
    GMN_EACH(const size_t, bar, *doubtful)
        if (!explained[*bar])
            doubtful->at[kept++] = *bar;
    doubtful->count = kept;
}
