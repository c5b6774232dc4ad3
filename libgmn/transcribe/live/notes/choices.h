/* The values that notes may have, with what the classifier that picks among them sees. */
#ifndef GMN_TRANSCRIBE_LIVE_NOTES_CHOICES_H
#define GMN_TRANSCRIBE_LIVE_NOTES_CHOICES_H

#include "transcribe/live/recording.h"

enum { GMN_LIVE_CHOICES = 10 }; /* the most for one note */

typedef struct {
    size_t note;
    int64_t value;
} gmn_live_choice;

/* How a note is played, beside those near it in its hand. */
typedef struct {
    float legato; /* how much of the time to their next note those keys are held */
    float accent; /* how much louder it is than they are */
} gmn_live_touch;

/* The choices of one note lie together, from the shortest up. */
typedef struct {
    gmn_live_table features; /* a row for each */
    gmn_live_choice *at;
    const gmn_live_touch *touches; /* one for each note of the recording */
} gmn_live_choices;

/* An empty list with room for `most` choices. */
gmn_live_choices gmn_live_choices_new(gmn_arena *arena, const gmn_live_recording *recording,
                                      size_t most);
/* Adds those of a note in a tracked chord, unless it is an ornament. */
void gmn_live_list_choices(gmn_live_choices *list, const gmn_live_recording *recording,
                           size_t chord, size_t note);

#endif
