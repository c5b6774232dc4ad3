/*
 * Finds trills, grace notes, arpeggios, staccato, legato and fermatas in the way notes are played.
 */
#include "transcribe/live/recording.h"

#include <stdlib.h>

enum { MOST_TURNS = 4096, FEWEST_ROLLED = 3, TEMPO_SPAN = 8 /* chords on each side of a pause */ };

/* Times in seconds, chosen by trial on piano performances. */
#define SLOWEST_TURN 0.2
#define GRACE_STEP 0.1    /* a grace note leads to its note within this time */
#define GRACE_HELD 0.2    /* and is held no longer than this */
#define GRACE_STRETCH 2.5 /* a factor */
#define ROLL_STEP 0.022
#define FERMATA_EXTRA 0.55 /* a fermata adds this much, */
#define FERMATA_FACTOR 1.7 /* and lengthens its note by this factor at least */
#define LEGATO_GAP 0.015
#define PEDAL_CATCH 0.05       /* a pedal lifted this soon after a key does not hold its note */
#define SHORTEST_STACCATO 0.17 /* the written lengths that may take a staccato dot */
#define LONGEST_STACCATO 0.9
#define STACCATO_HELD 0.18  /* a staccato note is held less than this, */
#define STACCATO_SHARE 0.42 /* and less than this share of its value */
/* When a grace note's main note is chosen: the cost of an earlier note, and of each semitone. */
#define EARLIER_COST 0.1
#define EARLIER_FACTOR 8
#define SEMITONE_COST 0.02

/* The next ornament note that alternates with `main`, or NULL. */
static gmn_live_note *next_turn(const gmn_live_recording *recording, const gmn_live_note *main,
                                gmn_live_note *last)
{
    const gmn_live_note *end = recording->notes + recording->note_count;

    for (gmn_live_note *note = last + 1;
         note < end && note - last < GMN_LIVE_LOOK_LIMIT && note->on - last->on < SLOWEST_TURN;
         note++) {
        int away = abs(note->pitch - main->pitch);

        if (away <= 2 && (away == 0) != (last->pitch == main->pitch))
            return note->role == GMN_LIVE_GRACE && gmn_live_same_part(note, main) ? note : NULL;
    }
    return NULL;
}

/* Lets a note last through the shake that it starts, and makes a long one a trill. */
static void gather_shake(const gmn_live_recording *recording, gmn_live_note *main)
{
    gmn_live_note *last = main, *turn = NULL;
    int turns = 0, rise = 0;

    for (turn = main; turns < MOST_TURNS && (turn = next_turn(recording, main, turn)) != NULL;
         turns++) {
        last = turn->pitch == main->pitch ? turn : last;
        rise += turn->pitch - main->pitch;
    }
    bool trill = turns >= GMN_LIVE_TRILL_TURNS && rise > 0;

    main->off = GMN_MAX(main->off, last->off);
    main->signs |= trill ? GMN_SIGN_TRILL : 0;
    for (turn = main; turn != last;) {
        turn = next_turn(recording, main, turn);
        turn->role = trill ? GMN_LIVE_ABSORBED : GMN_LIVE_SHAKEN;
        turn->staff = main->staff;
        turn->leader = (size_t)(main - recording->notes);
    }
}

void gmn_live_find_shakes(gmn_live_recording *recording)
{
    for (size_t i = 0; i < recording->note_count; i++)
        if (recording->notes[i].role == GMN_LIVE_PLAIN && !recording->notes[i].is_drum)
            gather_shake(recording, &recording->notes[i]);
}

/* A lone note, tracked as the tiniest of upbeats between two far longer steps. */
static bool is_grace_by_rhythm(const gmn_live_chord *before, const gmn_live_chord *chord)
{
    const gmn_live_chord *next = chord + 1;
    int64_t step = next->tick - chord->tick;

    double gap = next->time - chord->time;
    /* A step that was written far longer than it was played only fills the bar. */
    bool fills = (double)step * (chord->time - before->time) >
                 GRACE_STRETCH * gap * (double)(chord->tick - before->tick);

    return chord->end == chord->first + 1 && step > 0 && (step <= GMN_LIVE_QUARTER / 12 || fills) &&
           gap < GRACE_STEP && chord->tick - before->tick >= 4 * step &&
           next[1].tick - next->tick >= 3 * step;
}

void gmn_live_find_late_graces(gmn_live_recording *recording)
{
    size_t kept = 0;

    for (size_t i = 0; i < recording->chord_count; i++) {
        const gmn_live_chord *chord = &recording->chords[i];
        gmn_live_note *note = &recording->notes[chord->first];

        if (kept && i + 2 < recording->chord_count && note->off - note->on < GRACE_HELD &&
            !note->signs && !note->is_drum &&
            is_grace_by_rhythm(&recording->chords[kept - 1], chord))
            note->role = GMN_LIVE_GRACE;
        else
            recording->chords[kept++] = *chord;
    }
    recording->chord_count = kept;
}

/* Whether a chord alone divides a quarter-note beat, so many ticks after its start. */
static bool divides_beat(const gmn_live_chord *chord, int ticks)
{
    return chord->meter.beat == GMN_LIVE_QUARTER && chord->place % GMN_LIVE_QUARTER == ticks &&
           chord->tick - chord[-1].tick == ticks &&
           chord[1].tick - chord->tick == GMN_LIVE_QUARTER - ticks;
}

void gmn_live_sharpen_dots(gmn_live_recording *recording)
{
    enum { LAZY = GMN_LIVE_QUARTER * 2 / 3, DOTTED = GMN_LIVE_QUARTER * 3 / 4, DOTTED_TO_ONE = 2 };
    gmn_live_chord *chords = recording->chords;
    size_t lazy = 0, dotted = 0, triplets = 0;

    for (size_t i = 1; i + 1 < recording->chord_count; i++) {
        lazy += divides_beat(&chords[i], LAZY);
        dotted += divides_beat(&chords[i], DOTTED);
        triplets += chords[i].place % 3 != 0;
    }
    if (triplets > lazy || dotted < DOTTED_TO_ONE * lazy)
        return;
    for (size_t i = 1; i + 1 < recording->chord_count; i++)
        if (divides_beat(&chords[i], LAZY)) {
            chords[i].tick += DOTTED - LAZY;
            chords[i].place += DOTTED - LAZY;
        }
}

/* The plain note nearest to a grace note in time and pitch, and rather one that follows it. */
static const gmn_live_note *main_note(const gmn_live_recording *recording, size_t index)
{
    const gmn_live_note *grace = &recording->notes[index], *best = NULL;
    double least = 0;

    for (size_t i = index - GMN_MIN(index, 4); i < recording->note_count; i++) {
        const gmn_live_note *note = &recording->notes[i];
        double wait = note->on - grace->on;
        double cost = (wait < 0 ? EARLIER_COST - EARLIER_FACTOR * wait : wait) +
                      SEMITONE_COST * abs(note->pitch - grace->pitch) +
                      !gmn_live_same_part(note, grace);

        if (best && i > index + GMN_LIVE_LOOK_LIMIT)
            break;
        if (note->role == GMN_LIVE_PLAIN && (!best || cost < least)) {
            best = note;
            least = cost;
        }
    }
    return best;
}

void gmn_live_place_ornaments(gmn_live_recording *recording)
{
    for (size_t i = 0; i < recording->note_count; i++)
        if (recording->notes[i].role == GMN_LIVE_GRACE)
            recording->notes[i].onset = main_note(recording, i)->onset;
    /* Grace notes come before their note, so the last note of a short shake takes over. */
    for (size_t i = recording->note_count; i-- > 0;) {
        gmn_live_note *note = &recording->notes[i], *leader = &recording->notes[note->leader];

        if (note->role != GMN_LIVE_SHAKEN)
            continue;
        note->role = leader->role;
        note->onset = leader->onset;
        note->value = leader->value;
        leader->role = GMN_LIVE_GRACE;
        leader->signs = 0;
    }
}

/* Three notes or more of one part, struck audibly one after another from the bottom up. */
static void mark_arpeggio(const gmn_live_recording *recording, const gmn_live_chord *chord)
{
    gmn_live_note *first = &recording->notes[chord->first], *end = &recording->notes[chord->end];
    const gmn_live_note *last[2] = { NULL, NULL };
    int rolled[2] = { 0, 0 };

    for (const gmn_live_note *note = first; note < end; note++) {
        int hand = note->staff % 2;

        if (note->role != GMN_LIVE_PLAIN || note->is_drum || !gmn_live_same_part(note, first))
            continue;
        bool follows = !last[hand] ||
                       (note->pitch > last[hand]->pitch && note->on - last[hand]->on > ROLL_STEP);
        rolled[hand] += follows ? 1 : -GMN_LIVE_LOOK_LIMIT;
        last[hand] = note;
    }
    for (gmn_live_note *note = first; note < end; note++)
        if (note->role == GMN_LIVE_PLAIN && rolled[note->staff % 2] >= FEWEST_ROLLED &&
            gmn_live_same_part(note, first))
            note->signs |= GMN_SIGN_ARPEGGIO;
}

/* Whether the time after a chord is far longer than its step takes on either side. */
static bool pauses(const gmn_live_recording *recording, size_t index)
{
    const gmn_live_chord *chord = &recording->chords[index], *next = chord + 1;
    const gmn_live_chord *from = chord - GMN_MIN(index, TEMPO_SPAN);

    if (index + 1 == recording->chord_count || next->tick == chord->tick)
        return false;
    const gmn_live_chord *to = next + GMN_MIN(recording->chord_count - index - 2, TEMPO_SPAN);
    int64_t ticks = chord->tick - from->tick + to->tick - next->tick;
    double gap = next->time - chord->time, seconds = to->time - from->time - gap;
    double due = ticks ? seconds * (double)(next->tick - chord->tick) / (double)ticks : gap;

    return gap > FERMATA_FACTOR * due && gap > due + FERMATA_EXTRA;
}

static unsigned articulation(const gmn_live_recording *recording, size_t index,
                             const gmn_live_note *note)
{
    double due = gmn_live_time_of(recording, index, note->onset + note->value) - note->on;
    double held = note->off - note->on;
    bool pedalled = gmn_live_pedal_at(recording, note->off + PEDAL_CATCH).down < note->off;

    if (held > due - LEGATO_GAP)
        return GMN_SIGN_LEGATO;
    return !pedalled && due > SHORTEST_STACCATO && due < LONGEST_STACCATO &&
                   held < GMN_MIN(STACCATO_SHARE * due, STACCATO_HELD)
               ? GMN_SIGN_STACCATO
               : 0;
}

void gmn_live_mark_touch(gmn_live_recording *recording)
{
    for (size_t index = 0; index < recording->chord_count; index++) {
        const gmn_live_chord *chord = &recording->chords[index];
        unsigned fermata = pauses(recording, index) ? GMN_SIGN_FERMATA : 0;

        mark_arpeggio(recording, chord);
        for (gmn_live_note *note = &recording->notes[chord->first];
             note < &recording->notes[chord->end]; note++)
            if (note->role == GMN_LIVE_PLAIN)
                note->signs |= fermata ? fermata : articulation(recording, index, note);
    }
}
