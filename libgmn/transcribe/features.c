#include "transcribe/features.h"

#include <math.h>
#include <stdlib.h>

/* Attacks closer than this, in seconds, are heard as one chord. */
#define CHORD_SPREAD 0.04

enum { REACH = 40 }; /* notes looked at on either side */

/* How a neighbour stands to a note in time. */
enum { TWIN, CHORD, HELD, JUST_BEFORE, JUST_AFTER, BEFORE, AFTER, RELATIONS };

typedef struct {
    const gmn_passage *passage;
    const gmn_draft_note *note;
    int direction, steps;
    size_t index;
    double last_attack;
    float closeness; /* halves with each chord passed */
    const gmn_draft_note *other;
    float weights[RELATIONS];
} walk;

static walk walk_from(const gmn_passage *passage, size_t index, int direction)
{
    const gmn_draft_note *note = &passage->notes[index];
    return (walk){ passage, note, direction, 0, index, note->attack, 2, NULL, { 0 } };
}

static void weigh_neighbour(walk *w)
{
    const gmn_draft_note *note = w->note, *other = w->other;
    double apart = fabs(other->attack - note->attack);
    memset(w->weights, 0, sizeof w->weights);
    if (apart < CHORD_SPREAD) {
        double slack = 0.02 + 0.15 * (note->release - note->attack);
        w->weights[fabs(other->release - note->release) < slack ? TWIN : CHORD] = 1;
        return;
    }
    if (fabs(other->attack - w->last_attack) >= CHORD_SPREAD) {
        w->last_attack = other->attack;
        w->closeness = w->closeness > 0.1F ? w->closeness / 2 : 0;
    }
    double overlap = GMN_MIN(note->release, other->release) - GMN_MAX(note->attack, other->attack);
    bool before = w->direction < 0;
    if (overlap > 0.08)
        w->weights[HELD] = before ? 1 : 0.5F;
    else
        w->weights[before ? JUST_BEFORE : JUST_AFTER] = w->closeness;
    w->weights[before ? BEFORE : AFTER] =
        (float)(0.4 / (1 + apart)) * (float)(REACH + 1 - w->steps) / REACH;
}

static bool walk_on(walk *w)
{
    if (w->steps == REACH || w->index == (w->direction < 0 ? 0 : w->passage->count - 1))
        return false;
    w->steps++;
    w->index = w->direction < 0 ? w->index - 1 : w->index + 1;
    w->other = &w->passage->notes[w->index];
    weigh_neighbour(w);
    return true;
}

static void squash_all(float *features, size_t count)
{
    for (size_t i = 0; i < count; i++)
        features[i] = 2 * gmn_squash(features[i]);
}

enum { BANDS = 9, BAND_CELLS = RELATIONS * BANDS };

/* Steps, a hand's easy reach, its full stretch and beyond, below and above. */
static int band_of(int interval)
{
    static const uint8_t widths[] = { 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3 };
    size_t size = (size_t)abs(interval);
    int band = size < GMN_COUNTOF(widths) ? widths[size] : 4;
    return BANDS / 2 + (interval < 0 ? -band : band);
}

void gmn_staff_features(const gmn_passage *passage, size_t index, float *features)
{
    const gmn_draft_note *note = &passage->notes[index];
    float *crowds = features, *leanings = crowds + BAND_CELLS, *own = leanings + BAND_CELLS;
    float total = 0.01F, above = 0, louder = 0;
    memset(features, 0, GMN_STAFF_FEATURES * sizeof *features);
    for (int direction = -1; direction <= 1; direction += 2) {
        for (walk w = walk_from(passage, index, direction); walk_on(&w);) {
            int band = band_of(w.other->key - note->key);
            for (int relation = 0; relation < RELATIONS; relation++) {
                crowds[relation * BANDS + band] += w.weights[relation];
                leanings[relation * BANDS + band] +=
                    w.weights[relation] * passage->leanings[w.index];
            }
            float weight = w.weights[BEFORE] + w.weights[AFTER];
            total += weight;
            above += weight * (float)(note->key - w.other->key);
            louder += weight * (float)(note->velocity - w.other->velocity);
        }
    }
    squash_all(features, 2 * (size_t)BAND_CELLS);
    own[0] = 1;
    own[1] = 2 * passage->leanings[index];
    own[2] = (float)(note->key - 62) / 12;
    own[3] = 2 * gmn_squash((float)(note->key - 54) / 4);
    own[4] = 2 * gmn_squash((float)(note->key - 60) / 4);
    own[5] = 2 * gmn_squash((float)(note->key - 67) / 4);
    own[6] = above / total / 10;
    own[7] = 2 * gmn_squash(above / total / 3);
    own[8] = gmn_squash(louder / total / 15);
    own[9] = 2 * gmn_squash(3 * (float)(note->release - note->attack)) - 1;
}

/* Where each group of spelling features starts. */
enum {
    SOUNDING = 0, /* pitch classes counted from the note's own, 12 a group */
    CLOSE_BEFORE = 12,
    CLOSE_AFTER = 24,
    FAR_BEFORE = 36,
    FAR_AFTER = 48,
    DEGREE = 60, /* the note's place in the key */
    PULL = 72,   /* which way neighbours of each pitch class pull */
    MELODY = 84, /* the nearest note within a tone, 5 before and 5 after */
    DRIFT = 94,  /* which way the neighbours of each relation pull */
    BASS = 101,  /* the pitch class of the lowest sounding note */
    OWN = BASS + 12
};

/* From -1 to 1, as a neighbour is spelled nearer to the note's flat or its sharp spelling. */
static float pull_of(const walk *w, int flat)
{
    float fifths = (float)gmn_flat_spelling(w->other->key, w->passage->signatures[w->index]) +
                   6 * (1 + w->passage->leanings[w->index]);
    return GMN_CLAMP((fifths - (float)flat - 6) / 6, -1.5F, 1.5F);
}

static void add_spelling_neighbour(const walk *w, int flat, float *features)
{
    const float *weights = w->weights;
    int class = gmn_floor_mod(w->other->key - w->note->key, 12);
    float sounding = weights[TWIN] + weights[CHORD] + weights[HELD], pull = pull_of(w, flat);
    features[SOUNDING + class] += sounding;
    features[CLOSE_BEFORE + class] += weights[JUST_BEFORE];
    features[CLOSE_AFTER + class] += weights[JUST_AFTER];
    features[FAR_BEFORE + class] += weights[BEFORE];
    features[FAR_AFTER + class] += weights[AFTER];
    features[PULL + class] += pull * (sounding + weights[BEFORE] + weights[AFTER]);
    for (int relation = 0; relation < RELATIONS; relation++)
        features[DRIFT + relation] += pull * weights[relation] / 2;
}

void gmn_spelling_features(const gmn_passage *passage, size_t index, float *features)
{
    const gmn_draft_note *note = &passage->notes[index];
    int signature = (int)passage->signatures[index], bass = note->key;
    int flat = gmn_flat_spelling(note->key, signature);
    memset(features, 0, GMN_SPELLING_FEATURES * sizeof *features);
    for (int direction = -1; direction <= 1; direction += 2) {
        bool found_step = false;
        for (walk w = walk_from(passage, index, direction); walk_on(&w);) {
            int interval = w.other->key - note->key;
            add_spelling_neighbour(&w, flat, features);
            if (w.weights[TWIN] + w.weights[CHORD] + w.weights[HELD] >= 1) {
                bass = GMN_MIN(bass, w.other->key);
            } else if (!found_step && interval != 0 && abs(interval) <= 2) {
                features[MELODY + (direction < 0 ? 2 : 7) + interval] = 0.3F + w.closeness;
                found_step = true;
            }
        }
    }
    squash_all(features, BASS);
    features[DEGREE + flat - signature + 9] = 2;
    features[BASS + gmn_floor_mod(bass - note->key, 12)] = 0.5F;
    features[OWN] = 1;
    features[OWN + 1] = passage->leanings[index];
    features[OWN + 2] = (float)(flat + 4) / 4;
}
