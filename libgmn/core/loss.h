/*
 * What a write has said that it changed. The option "verify" lets a difference pass only if a
 * diagnostic announced one of its kind. Tags that a writer leaves unused need none of this.
 */
#ifndef GMN_CORE_LOSS_H
#define GMN_CORE_LOSS_H

#include "core/arena.h"
#include "core/diagnostic.h"

enum {
    GMN_LOSS_ROUNDING = 1 << 0, /* times and lengths, by a 64th note at most */
    GMN_LOSS_OVERLAPS = 1 << 1, /* the lengths of notes that overlap on one key */
    GMN_LOSS_TIES = 1 << 2,
    GMN_LOSS_SPELLING = 1 << 3,
    GMN_LOSS_TUNING = 1 << 4, /* pitches, by a semitone at most, where they are microtones */
    GMN_LOSS_OCTAVES = 1 << 5,
    GMN_LOSS_PITCHES = 1 << 6, /* any pitch at all */
    GMN_LOSS_KEYS = 1 << 7,
    GMN_LOSS_MODES = 1 << 8,
    GMN_LOSS_METERS = 1 << 9,
    GMN_LOSS_TEMPOS = 1 << 10,
    GMN_LOSS_LYRICS = 1 << 11,
    GMN_LOSS_REPEATS = 1 << 12,
    GMN_LOSS_PARTS = 1 << 13, /* which part holds a voice */
    GMN_LOSS_CONTROLS = 1 << 14,
    GMN_LOSS_PROGRAMS = 1 << 15,
    GMN_LOSS_CHARACTERS = 1 << 16, /* of texts that hold more than printable ASCII */
    GMN_LOSS_BARS = 1 << 17        /* where the bar lines fall */
};

struct gmn_tag;

typedef struct {
    gmn_arena *arena; /* NULL unless the latest write is to be verified */
    unsigned kinds;
    GMN_VEC(const struct gmn_tag *) tags;
} gmn_losses;

/* As gmn_report(), for a writer that changes the music in those kinds of way. */
void gmn_report_loss(gmn_context *ctx, unsigned kinds, gmn_diag_code code, gmn_place place,
                     const char *format, ...) GMN_PRINTF(5, 6);

/* The same for one tag that is approximated: changed, moved, cut in two or turned into words. */
void gmn_report_altered(gmn_context *ctx, const struct gmn_tag *tag, gmn_place place,
                        const char *format, ...) GMN_PRINTF(4, 5);

#endif
