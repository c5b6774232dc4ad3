/*
 * Offers each note the values that end on a later chord or are plain in themselves, and describes
 * each. The unnamed numbers only limit and scale the features; the fitted weights depend on them.
 */
#include "transcribe/live/notes/choices.h"
#include "transcribe/live/beat/meter.h"
#include <stdlib.h>

enum { FEATURES = 58, FAR = 24 /* semitones */ };

/*
 * Which values are offered. These limits were chosen by trial, to keep the list short while it
 * nearly always holds the printed value. Shares are of the time for which the key was held.
 */
enum { MOST_CHORDS_AHEAD = 64, NEAR_SEMITONES = 6, LONGEST_PLAIN = 384 };
#define SHORTEST_SHARE 0.45
#define SHORTEST_SHARE_BEFORE_REST 0.75
#define SHORTEST_SECONDS_BEFORE_REST 0.07
#define NEAR_RELEASE_SECONDS 0.15
#define NEAR_RELEASE_SHARE 0.1
#define LONGEST_SHARE 2
#define LONGEST_EXTRA_SECONDS 2.5
#define SILENT_SECONDS 0.2 /* a value may outlast the sound by this, and by half the time held */

/* What has been struck since a note began, in semitones from it. */
typedef struct {
    int nearest, nearest_in_staff;
    int chords, chords_in_staff;
    int notes_in_staff;
    bool lower, higher;            /* in its staff */
    const gmn_live_note *follower; /* the nearest there, or NULL */
} passed;

/* The way from a note to the next chord of its staff on one side, or zeros. */
typedef struct {
    int ticks, semitones; /* the second to the nearest note */
} stride;

/* A note whose value is sought. */
typedef struct {
    const gmn_live_recording *recording;
    const gmn_live_note *note;
    size_t chord;
    gmn_live_touch touch;
    bool top, bottom, bass; /* its place among the notes of its staff, and of the whole chord */
    stride before, after;
    double mates_off; /* the mean release of the notes of its staff in the chord */
    int mates;
    const gmn_live_note *under; /* the last earlier note of its staff that is still down, or NULL */
    gmn_draft_pedal pedal;      /* the one that holds or follows its release */
    float start_weight;         /* the logarithm of the slowest pulse that the note falls on */
    float held;                 /* the logarithm of that time */
} subject;

static passed nothing_passed(void)
{
    return (passed){ .nearest = FAR, .nearest_in_staff = FAR };
}

static inline void pass_chord(passed *seen, const subject *s, const gmn_live_chord *chord)
{
    bool in_staff = false;

    for (size_t i = chord->first; i < GMN_MIN(chord->end, chord->first + GMN_LIVE_LOOK_LIMIT);
         i++) {
        const gmn_live_note *other = &s->recording->notes[i];
        int distance = abs(other->pitch - s->note->pitch);

        if (other->role != GMN_LIVE_PLAIN)
            continue;
        seen->nearest = GMN_MIN(seen->nearest, distance);
        if (other->staff != s->note->staff)
            continue;
        in_staff = true;
        seen->notes_in_staff++;
        seen->follower = distance < seen->nearest_in_staff ? other : seen->follower;
        seen->nearest_in_staff = GMN_MIN(seen->nearest_in_staff, distance);
        seen->lower |= other->pitch <= s->note->pitch;
        seen->higher |= other->pitch >= s->note->pitch;
    }
    seen->chords++;
    seen->chords_in_staff += in_staff;
}

/* 2 for a value of one plain note head, 1 for a dotted one or a triplet, else 0. */
static int plainness(int64_t value)
{
    int64_t odd = value >> __builtin_ctzll((uint64_t)value);

    return odd == 3 ? 2 : odd == 9 || odd == 1;
}

static float log_count(int count)
{
    return gmn_live_log(1 + (float)count);
}

static inline float signed_log(double seconds)
{
    return copysignf(gmn_live_log(1 + (float)GMN_MIN(fabs(seconds), 4.0) / 0.04f), (float)seconds);
}

static void describe(float *row, const subject *s, int64_t value, double end, const passed *within,
                     const passed *at_end)
{
    const gmn_live_chord *chord = &s->recording->chords[s->chord];
    const gmn_live_note *note = s->note;
    gmn_live_meter meter = chord->meter;
    int64_t place = chord->place;
    float start_weight = s->start_weight, log_value = log_count((int)value);
    float end_weight = log_count(gmn_live_period(meter, gmn_live_level_at(meter, place + value)));
    float crossed =
        log_count(gmn_live_period(meter, gmn_live_level_within(meter, place, place + value)));
    float length = gmn_live_log_time(end - note->on), held = s->held;
    bool pedalled = s->pedal.down < note->off;
    const gmn_live_note *follower = at_end->follower, *inner = within->follower;

    GMN_LIVE_FILL(
        row, FEATURES, length, held, held - length, GMN_MIN(fabsf(held - length), 0.7f),
        signed_log(note->off - end), signed_log(s->mates_off - end), pedalled,
        pedalled ? signed_log(s->pedal.up - end) : 0, s->touch.legato, log_value,
        plainness(value) == 2, plainness(value) == 0, meter.beat == GMN_LIVE_DOTTED,
        start_weight - log_value, end_weight - log_value, crossed - start_weight,
        crossed > end_weight, place + value > meter.bar, (place + value) % meter.beat == 0,
        place == 0, at_end->chords > 0, at_end->chords_in_staff > 0, log_count(at_end->nearest),
        log_count(at_end->nearest_in_staff), at_end->lower, at_end->higher,
        log_count(within->chords), log_count(within->chords_in_staff), within->chords_in_staff > 0,
        log_count(within->nearest), log_count(within->nearest_in_staff), within->nearest == 0,
        within->lower, within->higher, s->top, s->bottom, s->bass, log_count(s->mates),
        (float)(note->staff % 2), s->touch.accent, log_count(abs(s->before.semitones)),
        s->before.ticks == value, log_count(s->after.ticks) - log_value,
        (float)GMN_CLAMP(s->before.semitones, -6, 6), (float)GMN_CLAMP(s->after.semitones, -6, 6),
        follower ? gmn_live_log_time(follower->off - follower->on) - held : 0,
        follower ? (float)GMN_MIN(abs(follower->velocity - note->velocity), 25) : 0,
        follower ? signed_log(note->off - follower->on) : 0,
        follower && at_end->nearest_in_staff < within->nearest_in_staff,
        at_end->notes_in_staff == s->mates + 1, log_count(at_end->notes_in_staff),
        inner ? signed_log(note->off - inner->off) : 0,
        inner ? (float)(note->velocity - inner->velocity) : 0, s->under != NULL,
        s->under ? signed_log(s->under->off - end) : 0,
        s->under ? (float)GMN_ORDER(s->under->pitch, note->pitch) : 0, value < meter.beat / 2,
        value == meter.beat);
}

/* The nearest in pitch to a note of the plain ones of its staff in a chord, or NULL. */
static const gmn_live_note *nearest_in(const gmn_live_recording *recording,
                                       const gmn_live_chord *chord, const gmn_live_note *note)
{
    subject s = { .recording = recording, .note = note };
    passed seen = { .nearest_in_staff = GMN_KEYS };

    pass_chord(&seen, &s, chord);
    return seen.follower;
}

static stride stride_to(const subject *s, int direction)
{
    const gmn_live_chord *chord = &s->recording->chords[s->chord], *other = chord;
    size_t room = direction < 0 ? s->chord : s->recording->chord_count - 1 - s->chord;

    for (size_t left = GMN_MIN(room, GMN_LIVE_LOOK_LIMIT); left > 0; left--) {
        other += direction;
        const gmn_live_note *found = nearest_in(s->recording, other, s->note);

        if (found && other->tick != chord->tick)
            return (stride){ (int)GMN_MIN(llabs(other->tick - chord->tick), LONGEST_PLAIN),
                             found->pitch - s->note->pitch };
    }
    return (stride){ 0, 0 };
}

static const gmn_live_note *held_under(const subject *s)
{
    enum { HELD_NOTES = 8 };
    const double legato = 0.1; /* seconds of overlap that do not count */
    size_t first = s->recording->chords[s->chord].first;

    for (size_t i = first; i > first - GMN_MIN(first, HELD_NOTES); i--) {
        const gmn_live_note *other = &s->recording->notes[i - 1];

        if (other->off > s->note->on + legato && other->staff == s->note->staff)
            return other;
    }
    return NULL;
}

static subject study(const gmn_live_recording *recording, size_t index, const gmn_live_note *note,
                     gmn_live_touch touch)
{
    const gmn_live_chord *chord = &recording->chords[index];
    gmn_live_level level = gmn_live_level_at(chord->meter, chord->place);
    subject s = { recording,
                  note,
                  index,
                  touch,
                  .top = true,
                  .bottom = true,
                  .bass = note->pitch == chord->low,
                  .mates_off = note->off,
                  .pedal = gmn_live_pedal_at(recording, note->off),
                  .start_weight = log_count(gmn_live_period(chord->meter, level)),
                  .held = gmn_live_log_time(note->off - note->on) };

    for (size_t i = chord->first; i < GMN_MIN(chord->end, chord->first + GMN_LIVE_LOOK_LIMIT);
         i++) {
        const gmn_live_note *mate = &recording->notes[i];

        if (mate == note || mate->role != GMN_LIVE_PLAIN || mate->staff != note->staff)
            continue;
        s.top &= mate->pitch < note->pitch;
        s.bottom &= mate->pitch > note->pitch;
        s.mates_off += (mate->off - s.mates_off) / ++s.mates;
    }
    s.before = stride_to(&s, -1);
    s.after = stride_to(&s, 1);
    s.under = held_under(&s);
    return s;
}

/* From running means over each note's side of the keyboard. */
static const gmn_live_touch *find_touches(const gmn_live_recording *recording, gmn_arena *arena)
{
    gmn_live_touch *found = GMN_NEW_ARRAY(arena, gmn_live_touch, recording->note_count);
    const float usual_touch = 0.8f, most_touch = 1.3f, usual_velocity = 64, gain = 0.12f;
    float *touches = GMN_NEW_ARRAY(arena, float, recording->note_count);
    double next[2] = { 0 }, later[2] = { 0 };

    for (size_t i = recording->note_count; i-- > 0;) {
        const gmn_live_note *note = &recording->notes[i];
        int hand = note->staff % 2;

        next[hand] = later[hand] - note->on > GMN_CHORD_SPREAD ? later[hand] : next[hand];
        later[hand] = note->on;
        touches[i] =
            next[hand] > note->on
                ? GMN_MIN((float)((note->off - note->on) / (next[hand] - note->on)), most_touch)
                : usual_touch;
    }
    for (int backwards = 0; backwards < 2; backwards++) {
        float touch[2] = { usual_touch, usual_touch }, loud[2] = { usual_velocity, usual_velocity };

        for (size_t k = 0; k < recording->note_count; k++) {
            size_t i = backwards ? recording->note_count - 1 - k : k;
            int hand = recording->notes[i].staff % 2;
            float velocity = (float)recording->notes[i].velocity;

            touch[hand] += gain * (touches[i] - touch[hand]);
            loud[hand] += gain * (velocity - loud[hand]);
            found[i].legato += touch[hand] / 2;
            found[i].accent += (velocity - loud[hand]) / 2;
        }
    }
    return found;
}

gmn_live_choices gmn_live_choices_new(gmn_arena *arena, const gmn_live_recording *recording,
                                      size_t most)
{
    gmn_live_choices list = { gmn_live_table_new(arena, most, FEATURES),
                              GMN_NEW_ARRAY(arena, gmn_live_choice, most),
                              find_touches(recording, arena) };

    list.features.rows = 0;
    return list;
}

static const int plain_values[] = { 3, 6, 12, 24, 36, 48, 72, 96, 144, 192, 288, 384 };

/* Adds a row for each value that the note could well have, from the shortest up. */
static void list_for(gmn_live_choices *list, const subject *s)
{
    const gmn_live_recording *recording = s->recording;
    const gmn_live_chord *chord = &recording->chords[s->chord], *next = chord + 1;
    const gmn_live_chord *limit =
        recording->chords + GMN_MIN(recording->chord_count, s->chord + MOST_CHORDS_AHEAD);
    double held = s->note->off - s->note->on;
    passed within = nothing_passed();
    size_t plain = 0, rows = 0;

    while (next < limit && next->tick == chord->tick)
        next++;
    while (rows < GMN_LIVE_CHOICES && (plain < GMN_COUNTOF(plain_values) || next < limit)) {
        int64_t value = plain < GMN_COUNTOF(plain_values) ? plain_values[plain] : INT64_MAX;
        passed at_end = nothing_passed(), before = within;

        value = next < limit ? GMN_MIN(value, next->tick - chord->tick) : value;
        plain += plain < GMN_COUNTOF(plain_values) && plain_values[plain] == value;
        double end = gmn_live_time_of(recording, (size_t)(next - 1 - recording->chords),
                                      chord->tick + value);

        for (; next < limit && next->tick == chord->tick + value; next++) {
            pass_chord(&at_end, s, next);
            pass_chord(&within, s, next);
        }
        double length = end - s->note->on;
        bool first_in_staff = at_end.chords_in_staff && !before.chords_in_staff;
        bool near_release =
            fabs(end - s->note->off) < NEAR_RELEASE_SECONDS + NEAR_RELEASE_SHARE * held;
        bool wanted = at_end.chords ? plainness(value) || near_release ||
                                          at_end.nearest < GMN_MIN(before.nearest, NEAR_SEMITONES)
                                    : length > SHORTEST_SHARE_BEFORE_REST * held &&
                                          length > SHORTEST_SECONDS_BEFORE_REST;

        if (first_in_staff || (wanted && length > SHORTEST_SHARE * held) ||
            (!rows && value >= LONGEST_PLAIN)) {
            size_t row = list->features.rows++;

            list->at[row] = (gmn_live_choice){ (size_t)(s->note - recording->notes), value };
            describe(gmn_live_row(&list->features, row), s, value, end, &before, &at_end);
            rows++;
        }
        double sounding = s->pedal.down < s->note->off ? s->pedal.up : s->note->off;
        if (rows && (length > LONGEST_SHARE * held + LONGEST_EXTRA_SECONDS ||
                     (end > s->note->off && within.nearest == 0) ||
                     (end > sounding + SILENT_SECONDS + held / 2 && within.chords_in_staff > 1)))
            break;
    }
}

void gmn_live_list_choices(gmn_live_choices *list, const gmn_live_recording *recording,
                           size_t chord, size_t note)
{
    if (recording->notes[note].role != GMN_LIVE_PLAIN)
        return;
    subject s = study(recording, chord, &recording->notes[note], list->touches[note]);

    list_for(list, &s);
}
