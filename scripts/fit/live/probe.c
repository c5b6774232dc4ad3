/* Lets the fitting script run single stages of live transcription; library.py mirrors the types. */
#include "transcribe/layout/features.h"
#include "transcribe/live/beat/meter.h"
#include "transcribe/live/notes/choices.h"
#include <stdlib.h>

void probe_open(gmn_live_recording *recording);
void probe_close(gmn_live_recording *recording);
int probe_period(int beat, int bar, int place);
void probe_staves(gmn_live_recording *recording);
gmn_live_choices probe_choices(const gmn_live_recording *recording);

void probe_open(gmn_live_recording *recording)
{
    recording->ctx = gmn_context_new();
    if (!recording->ctx)
        abort();

    recording->arena = recording->ctx->scratch = gmn_arena_child(&recording->ctx->arena);
}

void probe_close(gmn_live_recording *recording)
{
    gmn_context_free(recording->ctx);
}

int probe_period(int beat, int bar, int place)
{
    gmn_live_meter meter = { beat, bar };

    return gmn_live_period(meter, gmn_live_level_at(meter, place));
}

void probe_staves(gmn_live_recording *recording)
{
    size_t count = recording->note_count;
    gmn_draft_note *notes = GMN_NEW_ARRAY(recording->arena, gmn_draft_note, count);
    gmn_passage passage = { notes, count, GMN_NEW_ARRAY(recording->arena, float, count), NULL };

    for (size_t i = 0; i < count; i++) {
        const gmn_live_note *note = &recording->notes[i];

        notes[i] = (gmn_draft_note){ .attack = note->on,
                                     .release = note->off,
                                     .key = (uint8_t)note->pitch,
                                     .velocity = (uint8_t)note->velocity };
    }
    for (size_t pass = 0; pass < GMN_COUNTOF(gmn_staff_networks); pass++)
        gmn_refine_beliefs(recording->arena, &passage, gmn_staff_features,
                           &gmn_staff_networks[pass]);
    for (size_t i = 0; i < count; i++)
        recording->notes[i].staff = passage.beliefs[i] <= 0;
}

gmn_live_choices probe_choices(const gmn_live_recording *recording)
{
    gmn_live_choices list =
        gmn_live_choices_new(recording->arena, recording, recording->note_count * GMN_LIVE_CHOICES);

    for (size_t index = 0; index < recording->chord_count; index++)
        for (size_t i = recording->chords[index].first; i < recording->chords[index].end; i++)
            gmn_live_list_choices(&list, recording, index, i);
    return list;
}
