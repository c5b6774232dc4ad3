/*
 * Tells which notes were meant to sound together, and which are ornaments. The unnamed numbers in
 * the features only limit, smooth and scale them; the classifier's fitted weights depend on them.
 */
#include "transcribe/live/recording.h"
#include <stdlib.h>

enum { NOTE_FEATURES = 32, LONGEST_ORNAMENT = 256 };
enum { JOINED, ORNAMENT };

/* Below these log odds the tracker, which knows the rhythm, has the last word on a chord. */
static const float surely_joined = 1.5f;
static const float surely_ornament = 0.4f;
static const float never_joined = -30;

/* Times in seconds, chosen by trial on piano performances. */
#define SLOWEST_TURN 0.18       /* from one note of a trill to the next */
#define SLOWEST_GRACE 0.4       /* from a grace note to the note after it */
#define ALWAYS_JOINED 0.005     /* notes this close are one chord */
#define WIDEST_CHORD_GAP 0.6    /* and notes this far apart never are */
#define REPEATED_KEY 0.02       /* nor is a key struck again after this long */
#define FLAM 0.05               /* a drum struck again within this time has a grace note */
#define DRUM_CHORD 0.05         /* two strokes this far apart are as likely together as not, */
#define DRUM_CHORD_SCALE 0.0125 /* and each further time like this takes 1 from the log odds */
/* In a single line, at most one note in so many starts with the last or lies well under it. */
#define LINE_ONE_IN 20
#define LINE_TOGETHER 0.025
#define LINE_OVERLAP 0.03

/* The nearest note in a direction whose pitch is `least` to `most` semitones away, or NULL. */
static const gmn_live_note *neighbour(const gmn_live_recording *recording, size_t index,
                                      int direction, int least, int most)
{
    const gmn_live_note *note = &recording->notes[index], *other = note;
    size_t room = direction < 0 ? index : recording->note_count - 1 - index;

    for (size_t left = GMN_MIN(room, GMN_LIVE_LOOK_LIMIT); left > 0; left--) {
        other += direction;
        int distance = abs(other->pitch - note->pitch);
        if (distance >= least && distance <= most)
            return other;
    }
    return NULL;
}

static float log_apart(const gmn_live_note *note, const gmn_live_note *other)
{
    return gmn_live_log_time(other ? GMN_MIN(fabs(other->on - note->on), 1.5) : 1.5);
}

static float log_held(const gmn_live_note *note)
{
    return gmn_live_log_time(note ? note->off - note->on : 0.2);
}

/* The mean logarithm of the gaps around each note, leaving out those within chords. */
static float *local_pace(const gmn_live_recording *recording, float reach)
{
    float *logs = GMN_NEW_ARRAY(recording->arena, float, recording->note_count);
    float *counted = GMN_NEW_ARRAY(recording->arena, float, recording->note_count);

    for (size_t i = 0; i < recording->note_count; i++) {
        double gap = i ? recording->notes[i].on - recording->notes[i - 1].on : 0.2;

        counted[i] = gap > GMN_CHORD_SPREAD ? 1 : 0.01f;
        logs[i] = counted[i] * gmn_live_log_time(gap);
    }
    logs = gmn_live_smooth(recording->arena, logs, recording->note_count, reach);
    counted = gmn_live_smooth(recording->arena, counted, recording->note_count, reach);
    for (size_t i = 0; i < recording->note_count; i++)
        logs[i] /= counted[i];
    return logs;
}

static float *local_velocity(const gmn_live_recording *recording)
{
    float *velocities = GMN_NEW_ARRAY(recording->arena, float, recording->note_count);

    for (size_t i = 0; i < recording->note_count; i++)
        velocities[i] = (float)recording->notes[i].velocity;
    return gmn_live_smooth(recording->arena, velocities, recording->note_count, 12);
}

/* How often, and how fast, a note's key has alternated with a neighbouring one on one side. */
typedef struct {
    float turns, seconds;
} shake;

static shake *find_shakes(const gmn_live_recording *recording, int direction)
{
    shake *shakes = GMN_NEW_ARRAY(recording->arena, shake, recording->note_count);

    for (size_t k = 0; k < recording->note_count; k++) {
        size_t i = direction < 0 ? k : recording->note_count - 1 - k;
        const gmn_live_note *note = &recording->notes[i],
                            *turn = neighbour(recording, i, direction, 1, 2);
        const gmn_live_note *again = neighbour(recording, i, direction, 0, 0);

        if (!turn || fabs(turn->on - note->on) > SLOWEST_TURN)
            continue;
        shakes[i] = (shake){ 1, (float)fabs(turn->on - note->on) };
        if (again &&
            again == neighbour(recording, (size_t)(turn - recording->notes), direction, 1, 2)) {
            shakes[i].turns += shakes[turn - recording->notes].turns;
            shakes[i].seconds += shakes[turn - recording->notes].seconds;
        }
    }
    return shakes;
}

gmn_live_table gmn_live_note_features(const gmn_live_recording *recording)
{
    const shake *before = find_shakes(recording, -1), *after = find_shakes(recording, 1);
    gmn_live_table table =
        gmn_live_table_new(recording->arena, recording->note_count, NOTE_FEATURES);
    const float *near = local_pace(recording, 6), *far = local_pace(recording, 40);
    const float *whole = local_pace(recording, 600), *velocity = local_velocity(recording);

    for (size_t i = 0; i < recording->note_count; i++) {
        const gmn_live_note *note = &recording->notes[i], *last = i ? note - 1 : note;
        const gmn_live_note *step_from = neighbour(recording, i, -1, 1, 2);
        const gmn_live_note *step_to = neighbour(recording, i, 1, 1, 2);
        float gap = i ? (float)(note->on - last->on) : 1;
        float overlap = (float)(last->off - note->on);
        int leap = note->pitch - last->pitch;
        float turns = before[i].turns + after[i].turns;
        float turning =
            gmn_live_log_time((before[i].seconds + after[i].seconds + 0.002f) / (turns + 0.01f));

        GMN_LIVE_FILL(
            gmn_live_row(&table, i), NOTE_FEATURES, gmn_live_log_time(gap), GMN_MIN(gap, 0.12f),
            GMN_MIN(gap / gmn_live_exp(near[i]), 1.5f),
            log_apart(note, neighbour(recording, i, 1, 0, 127)), near[i], far[i], whole[i],
            log_held(note), GMN_CLAMP(overlap, -0.1f, 0.15f),
            gmn_live_log_time(fabs(last->off - note->off)), (float)GMN_CLAMP(leap, -16, 16),
            (float)GMN_MIN(abs(leap), 24), abs(leap) <= 2, abs(leap) == 12, (float)note->pitch,
            (float)note->velocity - velocity[i],
            gmn_live_pedal_at(recording, note->on).down < note->on, log_apart(note, step_from),
            log_apart(note, step_to), log_held(step_from), log_held(step_to),
            step_to ? (float)(step_to->pitch - note->pitch) : 0,
            step_from ? (float)(step_from->pitch - note->pitch) : 0,
            log_apart(note, neighbour(recording, i, -1, 0, 0)),
            log_apart(note, neighbour(recording, i, 1, 0, 0)),
            log_apart(note, neighbour(recording, i, -1, 3, 9)),
            log_apart(note, neighbour(recording, i, 1, 3, 9)), GMN_MIN(before[i].turns, 4.0f),
            GMN_MIN(after[i].turns, 4.0f), gmn_live_log(1 + turns),
            turns > 2 ? turning - whole[i] : 0, turns > 2 ? turning + 2 : 0);
    }
    return table;
}

static bool holds_pitch(const gmn_live_recording *recording, const gmn_live_chord *chord,
                        const gmn_live_note *note)
{
    for (size_t i = chord->end, left = GMN_LIVE_LOOK_LIMIT; i > chord->first && left > 0; left--) {
        const gmn_live_note *other = &recording->notes[--i];

        if (other->pitch == note->pitch && other->role == GMN_LIVE_PLAIN &&
            gmn_live_same_part(other, note))
            return true;
    }
    return false;
}

static bool is_line(const gmn_live_recording *recording)
{
    size_t overlaps = 0;

    for (const gmn_live_note *next = recording->notes + 1;
         next < recording->notes + recording->note_count; next++)
        overlaps += next->on - next[-1].on < LINE_TOGETHER ||
                    next[-1].off > (next->on + next->off) / 2 + LINE_OVERLAP;
    return overlaps * LINE_ONE_IN <= recording->note_count;
}

/* A kit that plays in half of the chords is a surer guide to the beat than the rest of a band. */
static gmn_live_texture texture_of(const gmn_live_recording *recording)
{
    size_t with_drums = 0;

    for (size_t i = 0; i < recording->chord_count; i++) {
        bool found = false;

        for (size_t n = recording->chords[i].first; n < recording->chords[i].end; n++)
            found |= recording->notes[n].is_drum;
        with_drums += found;
    }
    return 2 * with_drums > recording->chord_count ? GMN_LIVE_DRUMS
           : is_line(recording)                    ? GMN_LIVE_LINE
                                                   : GMN_LIVE_HARMONY;
}

/* Chords are large, so they get no more room than they may need. */
static size_t most_chords(const gmn_live_recording *recording, const float *joined)
{
    size_t count = 1;

    for (size_t i = 1; i < recording->note_count; i++) {
        const gmn_live_note *note = &recording->notes[i];

        count += note[-1].role != GMN_LIVE_PLAIN || joined[i] < surely_joined ||
                 note->on - note[-1].on > REPEATED_KEY;
    }
    return count;
}

void gmn_live_gather_chords(gmn_live_recording *recording, const float *joined)
{
    gmn_live_chord *chord = NULL;
    double members = 0, latest = 0;

    recording->chords =
        GMN_NEW_ARRAY(recording->arena, gmn_live_chord, most_chords(recording, joined));
    recording->chord_count = 0;

    for (size_t i = 0; i < recording->note_count; i++) {
        const gmn_live_note *note = &recording->notes[i];

        if (note->role != GMN_LIVE_PLAIN)
            continue;
        bool apart = !chord || note->on - latest > WIDEST_CHORD_GAP ||
                     (note->on - latest > REPEATED_KEY && holds_pitch(recording, chord, note));
        if (apart || (joined[i] < surely_joined && note->on - latest > ALWAYS_JOINED)) {
            chord = &recording->chords[recording->chord_count++];
            *chord = (gmn_live_chord){ .first = i,
                                       .low = note->pitch,
                                       .high = note->pitch,
                                       .joined = apart ? never_joined : joined[i] };
            members = 0;
        }
        latest = note->on;
        chord->end = i + 1;
        chord->time += (note->on - chord->time) / ++members;
        chord->low = GMN_MIN(chord->low, note->pitch);
        chord->high = GMN_MAX(chord->high, note->pitch);
    }
    recording->texture = texture_of(recording);
}

/* A trill needs a note to bear its sign: the first stroke of its lower key. */
static void keep_trilled_notes(gmn_live_recording *recording)
{
    const shake *after = find_shakes(recording, 1);

    for (size_t i = 0; i < recording->note_count; i++) {
        gmn_live_note *note = &recording->notes[i];

        if (note->is_drum || after[i].turns < GMN_LIVE_TRILL_TURNS ||
            neighbour(recording, i, 1, 1, 2)->pitch < note->pitch)
            continue;
        const gmn_live_note *earlier = neighbour(recording, i, -1, 0, 0);

        if (!earlier || note->on - earlier->on > 2 * SLOWEST_TURN)
            note->role = GMN_LIVE_PLAIN;
    }
}

/* The classifier knows only keyboards. Drums go by the time since the last plain note. */
static void classify_drums(gmn_live_recording *recording, float *joined)
{
    double last = -1;

    for (size_t i = 0; i < recording->note_count; i++) {
        gmn_live_note *note = &recording->notes[i];

        if (note->is_drum) {
            const gmn_live_note *again = neighbour(recording, i, 1, 0, 0);

            note->role = again && again->is_drum && again->on - note->on < FLAM ? GMN_LIVE_GRACE
                                                                                : GMN_LIVE_PLAIN;
        }
        if (note->is_drum || (i && note[-1].is_drum))
            joined[i] =
                GMN_MAX((float)((DRUM_CHORD - (note->on - last)) / DRUM_CHORD_SCALE), never_joined);
        last = note->role == GMN_LIVE_PLAIN ? note->on : last;
    }
}

void gmn_live_find_chords(gmn_live_recording *recording, const gmn_live_classifier *classifier)
{
    gmn_live_table features = gmn_live_note_features(recording);
    gmn_live_table odds = gmn_live_classify(recording->arena, classifier, &features);
    float *joined = GMN_NEW_ARRAY(recording->arena, float, recording->note_count);

    for (size_t i = recording->note_count, run = 0; i-- > 0;) {
        const float *row = gmn_live_row(&odds, i);
        bool leads_on = i + 1 < recording->note_count &&
                        recording->notes[i + 1].on - recording->notes[i].on < SLOWEST_GRACE;

        joined[i] = row[JOINED];
        run = leads_on && row[ORNAMENT] > surely_ornament && run < LONGEST_ORNAMENT ? run + 1 : 0;
        recording->notes[i].role = run ? GMN_LIVE_GRACE : GMN_LIVE_PLAIN;
    }
    keep_trilled_notes(recording);
    classify_drums(recording, joined);
    gmn_live_gather_chords(recording, joined);
}
