/* Bounds on what an input may demand. Each is an option, and well above any real score. */
#ifndef GMN_CORE_LIMITS_H
#define GMN_CORE_LIMITS_H

#include "core/option.h"

typedef enum {
    GMN_LIMIT_INPUT,     /* bytes of one input */
    GMN_LIMIT_UNZIPPED,  /* bytes unpacked from one input */
    GMN_LIMIT_OUTPUT,    /* bytes of one output */
    GMN_LIMIT_NESTING,   /* brackets, ranges, elements, macros and includes inside each other */
    GMN_LIMIT_EXPANSION, /* bytes made by variables, macros, entities and loops */
    GMN_LIMIT_EVENTS,    /* events made by unfolding repeats and ornaments, or by barring */
    GMN_LIMIT_LENGTH,    /* whole notes in a score or performance */
    GMN_LIMIT_FRACTION,  /* the denominator of a time */
    GMN_LIMIT_STAVES,    /* staves, voices in a part, marks on a note */
    GMN_LIMIT_COUNT
} gmn_limit;

extern const gmn_option_spec gmn_limit_options[];

/* Fills ctx->limits from the options. */
void gmn_limits_load(gmn_context *ctx);

/*
 * Some limits grow with the input, so that a tiny file gets little and a large one enough. This
 * raises them, unless an option sets them, to suit `size` bytes or a score of `size` nodes. The
 * greatest size counts, until the operation ends.
 */
void gmn_limits_allow(gmn_context *ctx, uint64_t size);

/* Fails with GMN_ERR_LIMIT, naming the option to raise, if amount is past the limit. */
void gmn_check_limit(gmn_context *ctx, gmn_limit limit, uint64_t amount, gmn_place place);

/* The same for what has been unpacked from `packed` bytes. */
void gmn_check_unzipped(gmn_context *ctx, uint64_t unpacked, uint64_t packed);

/* The same for a time or duration, which may be too long, too fine or GMN_FRAC_HUGE. */
void gmn_check_time(gmn_context *ctx, gmn_frac time, gmn_place place);

#endif
