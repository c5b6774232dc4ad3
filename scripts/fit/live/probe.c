/* Lets the fitting script run single stages of live transcription; library.py mirrors the types. */
#include "transcribe/live/meter.h"
#include <stdlib.h>

void probe_open(gmn_live_work *work);
void probe_close(gmn_live_work *work);
int probe_period(int beat, int bar, int place);

void probe_open(gmn_live_work *work)
{
    work->ctx = calloc(1, sizeof *work->ctx);
    if (!work->ctx)
        abort();
    gmn_arena_init(&work->ctx->arena, work->ctx);
    work->arena = work->ctx->scratch = &work->ctx->arena;
}

void probe_close(gmn_live_work *work)
{
    gmn_arena_clear(work->arena);
    free(work->ctx);
}

int probe_period(int beat, int bar, int place)
{
    gmn_live_meter meter = { beat, bar };

    return gmn_live_period(meter, gmn_live_level_at(meter, place));
}
