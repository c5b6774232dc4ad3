/*
 * Note values. How long a key is held says little: the pedal may hold the note and touch may
 * shorten it. So each note is offered several values, and a classifier picks one.
 */
#include "transcribe/live/notes/choices.h"

enum { BATCH = 256 }; /* rows, which stay in the processor's cache */

/* Gives each listed note its likeliest value, and empties the list. */
static void choose_values(gmn_live_recording *recording, const gmn_live_evaluator *evaluator,
                          gmn_live_choices *list)
{
    float odds[BATCH];

    gmn_live_evaluate(evaluator, &list->features, odds);
    for (size_t row = 0, best = 0; row < list->features.rows; row++) {
        if (list->at[row].note != list->at[best].note || odds[row] > odds[best])
            best = row;
        recording->notes[list->at[best].note].value = list->at[best].value;
    }
    list->features.rows = 0;
}

void gmn_live_find_values(gmn_live_recording *recording, const gmn_live_classifier *classifier)
{
    gmn_arena *scratch = gmn_arena_child(recording->arena);
    gmn_live_evaluator evaluator = gmn_live_evaluator_new(scratch, classifier, BATCH);
    gmn_live_choices list = gmn_live_choices_new(scratch, recording, BATCH);

    for (size_t index = 0; index < recording->chord_count; index++)
        for (size_t i = recording->chords[index].first; i < recording->chords[index].end; i++) {
            if (list.features.rows + GMN_LIVE_CHOICES > BATCH)
                choose_values(recording, &evaluator, &list);
            gmn_live_list_choices(&list, recording, index, i);
            recording->notes[i].onset = recording->chords[index].tick;
        }
    choose_values(recording, &evaluator, &list);
    gmn_arena_clear(scratch);
}
