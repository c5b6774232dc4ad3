/*
 * The context, and how an operation fails.
 *
 * Every public call does its work inside gmn_run(). Code below it does not pass errors up:
 * gmn_fail() jumps straight back, and since arenas own all memory and handles, nothing leaks.
 */
#ifndef GMN_CORE_CONTEXT_H
#define GMN_CORE_CONTEXT_H

#include "core/arena.h"
#include "core/diagnostic.h"
#include "core/limits.h"
#include "core/loss.h"
#include "core/map.h"
#include "core/option.h"

struct gmn_diagnostic {
    const char *code, *message, *excerpt;
    gmn_severity severity;
    size_t count;
    gmn_place place;
    unsigned traits; /* GMN_DIAGNOSTIC_ */
};

typedef struct {
    gmn_arena arena;
    GMN_VEC(gmn_diagnostic *) all;
    gmn_map by_message;
    gmn_diagnostic *layout;
    unsigned layout_kinds; /* what its message has to name; see diagnostic.c */
    bool out_of_memory;
} gmn_diagnostics;

struct gmn_context {
    gmn_arena *scratch; /* lives until the running operation ends */
    gmn_arena arena;    /* lives as long as the context */
    struct gmn_block *spare_blocks;
    size_t spare_count;
    const struct gmn_tag_words **tag_words; /* by kind; see score/tag.c */
    struct gmn_catcher *catcher;
    gmn_diagnostics diagnostics;
    bool muted; /* only errors are reported, until the innermost gmn_try() returns */
    const gmn_format *destination; /* what is being written, or NULL; restored like `muted` */
    /* While the scores of one input are joined into one output: which this is, from 1. Else 0. */
    size_t book_position;
    gmn_losses losses;
    GMN_VEC(gmn_setting) settings;
    gmn_map option_texts;
    uint64_t limits[GMN_LIMIT_COUNT];
    GMN_VEC(const gmn_format *) added_formats;
    GMN_VEC(struct gmn_file_id) included_files; /* by the latest input; see core/files/file.h */
    gmn_chooser chooser;
    void *chooser_user;
};

typedef void (*gmn_task)(gmn_context *ctx, void *argument);

/* Runs task with a scratch arena of its own and returns how it ended. */
gmn_status gmn_run(gmn_context *ctx, gmn_task task, void *argument);

/*
 * As gmn_run(), with the present scratch arena. A callback from another library wraps its work in
 * this, since a failure must not jump across that library, and passes it on later.
 */
gmn_status gmn_try(gmn_context *ctx, gmn_task task, void *argument);

/* For a public call with a wrong argument: reports it, and returns GMN_ERR_USAGE. */
gmn_status gmn_refuse(gmn_context *ctx, const char *message);

/* Ends the operation for a failure that has been reported already. */
_Noreturn void gmn_unwind(gmn_context *ctx, gmn_status status);
/* The same, unless status is GMN_OK. */
void gmn_pass_on(gmn_context *ctx, gmn_status status);

/*
 * Fails with GMN_ERR_CANCELLED after gmn_context_cancel(). It is cheap. Arenas call it for each new
 * block and gmn_check_limit() each time, so only a long loop that does neither needs to.
 */
void gmn_check_cancel(gmn_context *ctx);

/* A quick test that passes nearly every time. If it is false, gmn_check_time() has to decide. */
static inline bool gmn_time_is_surely_allowed(const gmn_context *ctx, gmn_frac time)
{
    return (uint64_t)time.num < ctx->limits[GMN_LIMIT_LENGTH] &&
           (uint64_t)time.den <= ctx->limits[GMN_LIMIT_FRACTION];
}

/* gmn_check_time() for loops over every note. */
static inline void gmn_check_running_time(gmn_context *ctx, gmn_frac time)
{
    if (!gmn_time_is_surely_allowed(ctx, time))
        gmn_check_time(ctx, time, GMN_NOWHERE);
}

/* Lets the user pick among readings, best first; 0 if no chooser is set. */
size_t gmn_ask(gmn_context *ctx, const char *question, const char *const *choices, size_t count);

#endif
