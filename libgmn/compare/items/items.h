/*
 * A score as a flat list of items for comparing. An item is one note, mark, syllable, clef change
 * or the like, with its part and time. Voices, rests, the splitting of tied notes and the page are
 * left out, so equal music gives equal items.
 */
#ifndef GMN_COMPARE_ITEMS_ITEMS_H
#define GMN_COMPARE_ITEMS_ITEMS_H

#include "compare/items/loss_index.h"
#include "notation/notation.h"

typedef enum {
    GMN_ITEM_HEADER,
    GMN_ITEM_PART,
    GMN_ITEM_BAR,
    GMN_ITEM_REPEAT,
    /* Settings, which hold until the next of their name: */
    GMN_ITEM_CLEF,
    GMN_ITEM_KEY,
    GMN_ITEM_MODE,
    GMN_ITEM_METER,
    GMN_ITEM_TEMPO,
    GMN_ITEM_PROGRAM,
    /* The rest: */
    GMN_ITEM_CONTROL,
    GMN_ITEM_NOTE,
    GMN_ITEM_TIE,
    GMN_ITEM_MARK,
    GMN_ITEM_LYRIC,
    GMN_ITEM_TOPICS
} gmn_topic;

typedef struct gmn_item {
    const struct gmn_item *duplicate; /* an equal item that was merged into this one, or NULL */
    gmn_frac time, length;
    gmn_frac written_at; /* later than `time` for a mark on a note that continues a tie */
    gmn_frac offset;     /* from the start of the bars that are being compared */
    const char *name;    /* such as "note" or "staccato"; only items of one name are paired */
    const char *value;   /* or NULL */
    const gmn_tag *tag;  /* that it comes from, or NULL */
    gmn_pitch pitch;     /* of a note, as it sounds */
    float amount;        /* a velocity or a played tempo; 0 is equal to any */
    uint32_t part;       /* from 1, or 0 for all */
    uint32_t bar;        /* from 1, or 0 for a header */
    int rank;            /* a verse, or how far a grace note stands before its main note */
    unsigned losses;     /* the GMN_LOSS_ kinds that a writer reported for it */
    uint16_t staff;      /* of a clef, key or meter */
    uint8_t topic;       /* gmn_topic */
    bool is_header;      /* it has no time and no bar */
    bool ends_bar;       /* on a bar line it belongs to the bar before */
    bool keeps_time;     /* it was not rounded, so the comparison's tolerance does not apply */
    bool has_sliver;     /* a note, or one that is tied into it, is below GMN_SLIVER_LENGTH */
    bool is_in_chord;
    bool matched;
} gmn_item;

typedef struct {
    gmn_frac start, length;
    gmn_frac upbeat; /* what an upbeat lacks of its meter */
    gmn_meter meter;
    const char *number;
    bool keeps_length; /* as keeps_time of an item */
} gmn_bar;

typedef struct {
    const char *name;   /* or NULL */
    size_t pair_number; /* from 1, shared with the part that it is compared with; 0 if none is */
    bool is_merged; /* it shares that number with other parts of its own score, or of the other */
                    /* What a writer reported: */
    size_t respelled_from; /* a bar, or 0 */
    bool gains_staff;
} gmn_compared_part;

typedef GMN_VEC(gmn_bar) gmn_bars;

typedef struct {
    gmn_context *ctx;
    gmn_arena *arena;
    const gmn_loss_index *losses; /* of the write that is being verified, or NULL */
    const float *key_alters;      /* by step, where the mark that is being added stands; or NULL */
    GMN_VEC(gmn_item) all;        /* by bar, after gmn_items_assign_bars() */
    GMN_VEC(gmn_compared_part) parts;
    gmn_bars bars;
    GMN_VEC(gmn_frac) covered_double_bars; /* the times of those that another sign stands for */
    size_t *first_of_bar; /* an index into items for each bar from 0, and one for the end */
    bool has_own_bars;    /* false if bars of 4/4 were assumed, as there is no meter */
} gmn_items;

#define GMN_TEMPO_WORDS "tempo marking"
#define GMN_DOUBLE_BAR "double bar"
#define GMN_REPEAT_START "repeat start"

/* Rounding may leave a note that is shorter than this no time at all. */
#define GMN_SLIVER_LENGTH ((gmn_frac){ 1, 128 })

static inline bool gmn_item_is_double_bar(const gmn_item *item)
{
    return item->tag && !item->part &&
           (item->tag->kind == GMN_TAG_DOUBLE_BAR || item->tag->kind == GMN_TAG_END_BAR);
}

static inline bool gmn_item_is_setting(const gmn_item *item)
{
    return item->topic >= GMN_ITEM_CLEF && item->topic <= GMN_ITEM_PROGRAM;
}

/* items.c. Items live in the scratch arena. Adding one makes earlier pointers invalid. */
GMN_NEVER_NULL gmn_items *gmn_items_new(gmn_context *ctx);
GMN_NEVER_NULL gmn_item *gmn_items_add(gmn_items *items, gmn_topic topic, const char *name,
                                       size_t part, gmn_frac time);
/* Returns its number, from 1. */
size_t gmn_items_add_part(gmn_items *items, const char *name);
/* With each run of white space made one blank and none at the ends; NULL if nothing is left. */
const char *gmn_items_tidy_text(gmn_items *items, const char *text);
/* The bar at that time, from 1. On a bar line it is the earlier one if `ends_bar` is set. */
uint32_t gmn_items_bar_at(const gmn_items *items, gmn_frac time, bool ends_bar);
/* Gives each item its bar. What is up to `tolerance` early for a bar lies in it. */
void gmn_items_assign_bars(gmn_items *items, gmn_frac tolerance);
/* The note's nearest MIDI key. A quarter tone goes up, even if it was stored a little flat. */
int gmn_item_key(const gmn_item *note);

/* notation.c */
void gmn_items_of_notation(gmn_items *items, gmn_score *score);
GMN_NEVER_NULL gmn_bar *gmn_bars_of_notation(gmn_arena *arena, const gmn_notation *notation);

/* marks.c: adds the items that a tag stands for. */
void gmn_items_add_mark(gmn_items *items, gmn_tag *tag, gmn_edge edge, size_t part, gmn_frac time);

/* header.c */
void gmn_items_add_header(gmn_items *items, const gmn_mark *header);
void gmn_items_add_part_name(gmn_items *items, const gmn_tag *instr, size_t part);

/* repeats.c: adds the repeat starts that are implied, and drops double bars that are implied. */
void gmn_items_normalize_repeats(gmn_items *items);

/* settings.c: the clefs, keys and meters of a part, where they change. */
void gmn_items_add_settings(gmn_items *items, const gmn_notation *notation, size_t part);

/* sound.c. Two scores are played together, since they must agree on tuning and bars. */
void gmn_items_of_sound(gmn_items *items[2], gmn_score *scores[2]);

/* played_bars.c: the score's bars in the order played, or else those that its meters make. */
void gmn_bars_as_played(gmn_items *items, gmn_score *score);
/* Adds or takes away bars at the end, so that the last one holds the last note. */
void gmn_bars_fit(gmn_items *items);

#endif
