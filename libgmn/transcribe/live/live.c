/* Takes the draft's notes through the stages of live transcription, one section at a time. */
#include "transcribe/live/live.h"

#include "core/sort.h"
#include "transcribe/live/beat/reading.h"
#include "transcribe/live/hints.h"
#include "transcribe/live/section.h"

/* These values were chosen by trial. */
enum { SHORTEST_SECTION = 300 /* notes */, MOST_OFFERED = 4 /* readings */ };

/* A beat of fewer seconds than this is too quick to count. */
static const float quickest_beat = 0.36f;
/* Seconds after which a note that only the pedal holds has died away. */
static const double longest_ring = 3;

/* Tempos that differ by less than this share are offered as one. */
static const float same_tempo = 0.1f;
/* Seconds of silence that part two movements. */
static const double movement_break = 2.5;
/* Readings whose log odds are this far below the best are not offered. */
static const float unlikely = 6;

typedef struct {
    gmn_draft_note *note;
    int staff;
    bool is_drum;
} source;

typedef struct {
    gmn_draft *draft;
    gmn_live_hints hints;
    gmn_live_known known;
    gmn_live_signature signature; /* the user's, or zeros */
    GMN_VEC(source) sources;
    bool has_drums;
    const gmn_draft_part *pedalling; /* the part that pedals most */
} transcriber;

static int played_order(const void *a, const void *b)
{
    return gmn_attack_order(((const source *)a)->note, ((const source *)b)->note);
}

/* All parts keep time together; the one that pedals most lends its pedal to the rest. */
static void gather(transcriber *t)
{
    gmn_draft *draft = t->draft;

    GMN_EACH(gmn_draft_part, part, draft->parts) {
        int first_staff = (int)(part - draft->parts.at) * GMN_LIVE_PART;

        GMN_EACH(gmn_draft_note, note, part->notes)
            *GMN_PUSH(draft->arena, t->sources) =
                (source){ note, first_staff + note->staff, part->drums };
        t->has_drums |= part->drums;
        if (part->pedals.count > t->pedalling->pedals.count)
            t->pedalling = part;
    }
    GMN_SORT(draft->ctx, t->sources, played_order);
}

/* The mean seconds to a tapped beat. */
static double tapped_beat(const gmn_anchors *taps)
{
    return (GMN_LAST(*taps).seconds - taps->at->seconds) / (double)(taps->count - 1);
}

/* Puts what the user said into the tracker's terms, in which 2/4 and 2/2 have four beats. */
static void take_hints(transcriber *t)
{
    const gmn_transcribe_settings *settings = &t->draft->settings;
    const gmn_live_hints *hints = &t->hints;
    bool compound = settings->beats % 3 == 0 && settings->beats > 3, tapped = hints->taps.count > 0;
    int split = settings->beats == 2 && !tapped ? 2 : 1;
    int unit = compound ? GMN_LIVE_DOTTED / 3 : split * GMN_LIVE_QUARTER;
    int whole = settings->beats ? unit * settings->unit : 4 * GMN_LIVE_QUARTER;

    t->known = (gmn_live_known){ .pickup = -1, .tapped = tapped };
    if (settings->beats) {
        t->signature = (gmn_live_signature){ settings->beats, settings->unit, whole };
        t->known.meter = (gmn_live_meter){ compound ? GMN_LIVE_DOTTED : GMN_LIVE_QUARTER,
                                           unit * settings->beats };
    }
    if (hints->pickup >= 0)
        t->known.pickup = (int)(hints->pickup * whole / GMN_WHOLE);
    if (tapped)
        t->known.beat_seconds = (float)tapped_beat(&hints->taps);
    else if (hints->per_minute > 0)
        t->known.beat_seconds = (float)(60 / hints->per_minute / split);
}

/* A beat too quick to count is written as an eighth, unless a hint or a drummer fixes the values.
 */
static gmn_live_signature signature_for(const transcriber *t, const gmn_live_reading *reading)
{
    gmn_live_meter meter = reading->meter;
    bool fixed = t->known.beat_seconds > 0 || t->known.pickup > 0;
    bool quick =
        reading->heard_tempo * (float)meter.beat < quickest_beat && !fixed && !t->has_drums;
    int beats = meter.bar / meter.beat, whole = 4 * GMN_LIVE_QUARTER;

    if (t->signature.beats)
        return t->signature;
    if (meter.beat == GMN_LIVE_DOTTED)
        return (gmn_live_signature){ 3 * beats, 8, whole };
    if (beats == 4 && quick)
        return (gmn_live_signature){ 2, 4, 2 * whole };
    return (gmn_live_signature){ beats, 4, whole };
}

static const char *describe(const transcriber *t, const gmn_live_reading *reading)
{
    gmn_live_signature signature = signature_for(t, reading);
    bool compound = reading->meter.beat == GMN_LIVE_DOTTED;
    double beat = compound ? GMN_LIVE_DOTTED : (double)signature.whole / signature.unit;

    return gmn_arena_printf(t->draft->arena, "%d/%d at %ld beats a minute", signature.beats,
                            signature.unit, lround(60 / (beat * reading->heard_tempo)));
}

/* Two readings that start from different tempos may settle on the same one. */
static void drop_duplicates(gmn_live_readings *readings)
{
    size_t kept = 0;

    GMN_EACH(const gmn_live_reading, reading, *readings) {
        bool is_new = true;

        for (const gmn_live_reading *other = readings->at; other < readings->at + kept; other++)
            is_new &= other->meter.bar != reading->meter.bar ||
                      other->meter.beat != reading->meter.beat ||
                      fabsf(other->heard_tempo / reading->heard_tempo - 1) > same_tempo;
        if (is_new)
            readings->at[kept++] = *reading;
    }
    readings->count = kept;
}

static gmn_live_reading choose(const transcriber *t, gmn_live_readings readings)
{
    gmn_context *ctx = t->draft->ctx;
    const char *choices[MOST_OFFERED] = { NULL };
    size_t count = 0;

    drop_duplicates(&readings);
    for (; count < GMN_MIN(readings.count, MOST_OFFERED) &&
           readings.at[count].score >= readings.at->score - unlikely;
         count++)
        choices[count] = describe(t, &readings.at[count]);
    if (count > 1 && ctx->chooser && !t->draft->is_trial) {
        size_t bars = t->draft->bars.count;
        const char *question =
            bars ? gmn_arena_printf(t->draft->arena, "Which meter and tempo after %zu bars?", bars)
                 : "Which meter and tempo?";

        return readings.at[gmn_ask(ctx, question, choices, count)];
    }
    if (!t->known.meter.bar || t->known.beat_seconds <= 0)
        gmn_report(ctx, GMN_DIAG_GUESSED, GMN_AT_BAR(0, t->draft->bars.count),
                   "played with no click; read as %s%s%s (see --meter and --tempo)", choices[0],
                   count > 1 ? ", though it may be " : "", count > 1 ? choices[1] : "");
    return readings.at[0];
}

/* With tapped beats, the chords are tracked on a clock that the taps keep steady. */
static void find_beat(transcriber *t, gmn_live_section *section)
{
    gmn_live_recording *recording = &section->recording;
    double *played = GMN_NEW_ARRAY(recording->arena, double, recording->chord_count);

    for (size_t i = 0; i < recording->chord_count; i++) {
        played[i] = recording->chords[i].time;
        if (t->known.tapped)
            recording->chords[i].time =
                gmn_live_beats_at(&t->hints.taps, played[i]) * t->known.beat_seconds;
    }
    gmn_live_reading reading = choose(t, gmn_live_rank_readings(recording, &t->known));

    gmn_live_track_reading(recording, &t->known, &reading);
    t->known.before = reading;
    section->signature = signature_for(t, &reading);
    for (size_t i = 0; i < recording->chord_count; i++)
        recording->chords[i].time = played[i];
}

static gmn_live_section section_of(const transcriber *t, gmn_arena *arena, size_t first, size_t end)
{
    gmn_live_section section = {
        .recording = { .ctx = t->draft->ctx,
                       .arena = arena,

                       .notes = GMN_NEW_ARRAY(arena, gmn_live_note, end - first),
                       .note_count = end - first,
                       .pedals = t->pedalling->pedals.at,
                       .pedal_count = t->pedalling->pedals.count },
        .written = GMN_NEW_ARRAY(arena, gmn_draft_note *, end - first),
        .pickup_given = t->known.pickup > 0,
        .silent_until = end < t->sources.count ? t->sources.at[end].note->attack : HUGE_VAL
    };

    for (size_t i = first; i < end; i++) {
        gmn_draft_note *note = section.written[i - first] = t->sources.at[i].note;

        section.recording.notes[i - first] = (gmn_live_note){ .on = note->attack,
                                                              .off = note->release,
                                                              .pitch = note->key,
                                                              .velocity = note->velocity,
                                                              .staff = t->sources.at[i].staff,
                                                              .is_drum = t->sources.at[i].is_drum };
    }
    return section;
}

/* A long silence between two long stretches of music starts a new movement. */
static size_t section_end(const transcriber *t, size_t first)
{
    double sounding = 0;

    for (size_t i = first; !t->known.tapped && i + SHORTEST_SECTION < t->sources.count; i++) {
        const gmn_draft_note *note = t->sources.at[i].note;

        if (i >= first + SHORTEST_SECTION && note->attack > sounding + movement_break)
            return i;
        sounding = GMN_MAX(sounding, GMN_MIN(note->damped, note->release + longest_ring));
    }
    return t->sources.count;
}

void gmn_live_find_rhythm(gmn_draft *draft)
{
    static const gmn_live_style *const styles[GMN_LIVE_TEXTURES] = { &gmn_fitted_harmony,
                                                                     &gmn_fitted_line,
                                                                     &gmn_fitted_drums };
    transcriber t = { .draft = draft,
                      .hints = gmn_live_read_hints(draft),
                      .pedalling = draft->parts.at };
    gmn_arena *arena = gmn_arena_child(draft->arena);
    gmn_live_bar_list doubtful = { 0 };

    gather(&t);
    take_hints(&t);
    for (size_t first = 0, end = 0; first < t.sources.count; first = end) {
        end = section_end(&t, first);
        gmn_live_section section = section_of(&t, arena, first, end);

        gmn_live_find_chords(&section.recording, &gmn_fitted_notes);
        section.recording.style = styles[section.recording.texture];
        gmn_live_find_shakes(&section.recording);
        gmn_live_weigh_chords(&section.recording);
        find_beat(&t, &section);
        gmn_live_find_late_graces(&section.recording);
        gmn_live_sharpen_dots(&section.recording);
        gmn_live_find_values(&section.recording, &gmn_fitted_values);
        gmn_live_mark_touch(&section.recording);
        gmn_live_place_ornaments(&section.recording);
        gmn_live_write_section(draft, &section, &doubtful);
        gmn_arena_clear(arena);
        t.known.pickup = -1;
    }
    gmn_live_find_tuplets(draft, &doubtful);
    gmn_live_report_doubts(draft, &doubtful);
}
