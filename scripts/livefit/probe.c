/* Lets the fitting script run single stages of live transcription; library.py mirrors the types. */
#include "transcribe/live/work.h"
#include <stdlib.h>

void probe_open(gmn_live_work *work);
void probe_close(gmn_live_work *work);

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
