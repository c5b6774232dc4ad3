/*
 * The stages of a comparison: parts are paired, bars are lined up in blocks, and the facts of each
 * block are matched. Whatever is left over or unequal is a change. Sides 0 and 1 are the two
 * scores.
 */
#ifndef GMN_COMPARE_COMPARING_H
#define GMN_COMPARE_COMPARING_H

#include "compare/facts.h"

#include <gmn/compare.h>

/* In what way two facts differ. */
typedef enum {
    GMN_ASPECT_PRESENCE, /* one side lacks it */
    GMN_ASPECT_TIME,
    GMN_ASPECT_VALUE, /* of a note, its key */
    GMN_ASPECT_TUNING,
    GMN_ASPECT_SPELLING,
    GMN_ASPECT_LENGTH,
    GMN_ASPECT_AMOUNT,
    GMN_ASPECTS
} gmn_aspect;

typedef struct {
    const gmn_fact *facts[2]; /* one is NULL for GMN_ASPECT_PRESENCE */
    gmn_aspect aspect;
    size_t home; /* its bar in the first score, even if that lacks the fact; or 0 */
} gmn_change;

/* The bars from `first` to before `end`, counted from 1. One side may have none. */
typedef struct {
    size_t first[2], end[2];
} gmn_block;

typedef struct {
    gmn_context *ctx;
    gmn_facts *sides[2];
    bool by_sound;
    bool by_time;     /* nothing is realigned, and parts that differ in number are taken as one */
    gmn_frac slack;   /* times and lengths that differ by no more are equal */
    unsigned ignored; /* a bit for each gmn_topic */
    bool pooled;      /* all parts were taken as one */
    GMN_VEC(gmn_block) blocks;
    GMN_VEC(gmn_change) changes; /* in the order of the music */
} gmn_comparing;

/* How far a timed format may move a note without a word: well under a tick of most MIDI files. */
#define GMN_SOUND_SLACK ((gmn_frac){ 1, 8000 })

static inline size_t gmn_fact_lane(const gmn_facts *facts, const gmn_fact *fact)
{
    return fact->part ? facts->parts.at[fact->part - 1].lane : 0;
}

static inline const gmn_fact *gmn_change_fact(const gmn_change *change)
{
    return change->facts[0] ? change->facts[0] : change->facts[1];
}

/* line_up.c: gives the parts their lanes, then fills the blocks. */
void gmn_line_up(gmn_comparing *c);

/* match.c: as gmn_frac_compare(), but 0 for times that are within the slack. */
int gmn_order_times(gmn_frac a, gmn_frac b, gmn_frac slack);
/* Fills the changes, given the sides and how to compare them. */
void gmn_find_changes(gmn_comparing *c);

/* describe.c: all of it is made in the arena. */
gmn_difference gmn_describe(const gmn_comparing *c, const gmn_change *change, gmn_arena *arena);

/*
 * aside.c: runs task in the present scratch arena with these options in place of the context's own,
 * and forgets what it reports. After a failure *error is its message.
 */
gmn_status gmn_try_aside(gmn_context *ctx, const gmn_setting *overrides, size_t count,
                         gmn_task task, void *argument, const char **error);
/* The same, but a failure ends the operation. */
void gmn_do_aside(gmn_context *ctx, const gmn_setting *overrides, size_t count, gmn_task task,
                  void *argument);

#endif
