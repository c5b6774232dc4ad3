/*
 * A score as a list of facts, each saying that something stands at a time in a part. Voices, rests,
 * the splitting of tied notes and the page are left out, so equal music gives equal facts.
 */
#ifndef GMN_COMPARE_FACTS_H
#define GMN_COMPARE_FACTS_H

#include "notation/notation.h"

typedef enum {
    GMN_FACT_HEADER,
    GMN_FACT_PART,
    GMN_FACT_BAR,
    GMN_FACT_REPEAT,
    /* Settings, which hold until the next of their name: */
    GMN_FACT_CLEF,
    GMN_FACT_KEY,
    GMN_FACT_MODE,
    GMN_FACT_METER,
    GMN_FACT_TEMPO,
    GMN_FACT_PROGRAM,
    /* The rest: */
    GMN_FACT_CONTROL,
    GMN_FACT_NOTE,
    GMN_FACT_TIE,
    GMN_FACT_MARK,
    GMN_FACT_LYRIC,
    GMN_FACT_TOPICS
} gmn_topic;

typedef struct gmn_fact {
    const struct gmn_fact *twin; /* an equal one, which this one stands for too */
    gmn_frac time, length;
    gmn_frac offset;    /* from the start of the bars that are being compared */
    const char *name;   /* such as "note" or "staccato"; a fact only turns into one of its name */
    const char *value;  /* or NULL */
    const gmn_tag *tag; /* that it comes from, or NULL */
    gmn_pitch pitch;    /* of a note, as it sounds */
    float amount;       /* a velocity or a played tempo; 0 is equal to any */
    uint32_t part;      /* from 1, or 0 for all */
    uint32_t bar;       /* from 1, or 0 for a header */
    int rank;           /* a verse, or how far a grace note stands before its main note */
    uint8_t topic;      /* gmn_topic */
    bool timeless;      /* a header */
    bool closes;        /* on a bar line it belongs to the bar before */
    bool follows;       /* a note that starts just as another of its key ends */
    bool leads;         /* that other note */
    bool overlaps;      /* a note that sounds together with another of its key */
    bool matched;
} gmn_fact;

typedef struct {
    gmn_frac start, length;
    gmn_frac upbeat; /* what an upbeat lacks of its meter */
    gmn_meter meter;
    const char *number;
} gmn_bar;

typedef struct {
    const char *name; /* or NULL */
    size_t lane;      /* from 1, shared with the part that it is compared with; 0 if none is */
} gmn_part_facts;

typedef GMN_VEC(gmn_bar) gmn_bars;

typedef struct {
    gmn_context *ctx;
    gmn_arena *arena;
    /* Tags and parameters, by address, that a writer has reported as dropped; or NULL. */
    const gmn_map *dropped;
    const float *key_alters; /* by step, where the mark that is being added stands; or NULL */
    GMN_VEC(gmn_fact) facts; /* by bar, after gmn_facts_place() */
    GMN_VEC(gmn_part_facts) parts;
    gmn_bars bars;
    size_t *first_of_bar; /* an index into facts for each bar from 0, and one for the end */
    bool has_own_bars;    /* not just bars of 4/4 for want of a meter */
} gmn_facts;

#define GMN_TEMPO_WORDS "tempo marking"
#define GMN_REPEAT_START "repeat start"

static inline bool gmn_facts_is_dropped(const gmn_facts *facts, const void *tag_or_parameter)
{
    return facts->dropped &&
           gmn_map_get(facts->dropped, (const void *)&tag_or_parameter, sizeof(void *));
}

static inline bool gmn_fact_is_setting(const gmn_fact *fact)
{
    return fact->topic >= GMN_FACT_CLEF && fact->topic <= GMN_FACT_PROGRAM;
}

/* facts.c. They live in the scratch arena. The fact returned moves when the next is added. */
GMN_NEVER_NULL gmn_facts *gmn_facts_new(gmn_context *ctx);
GMN_NEVER_NULL gmn_fact *gmn_facts_add(gmn_facts *facts, gmn_topic topic, const char *name,
                                       size_t part, gmn_frac time);
/* Returns its number, from 1. */
size_t gmn_facts_add_part(gmn_facts *facts, const char *name);
/* With each run of white space made one blank and none at the ends; NULL if nothing is left. */
const char *gmn_facts_words(gmn_facts *facts, const char *text);
/* Sets `follows`, `leads` and `overlaps` in one part's notes, which are those from that index. */
void gmn_facts_find_touching(gmn_facts *facts, size_t first);
/* Gives each fact its bar. What is up to `slack` early for a bar lies in it. */
void gmn_facts_place(gmn_facts *facts, gmn_frac slack);
/* The nearest key; a quarter tone goes up, however it was rounded. */
int gmn_fact_key(const gmn_fact *note);

/* written.c */
void gmn_facts_of_notation(gmn_facts *facts, gmn_score *score);
GMN_NEVER_NULL gmn_bar *gmn_bars_of_notation(gmn_arena *arena, const gmn_notation *notation);

/* marks.c: the facts that tags stand for. */
void gmn_facts_add_mark(gmn_facts *facts, gmn_tag *tag, gmn_edge edge, size_t part, gmn_frac time);

/* header.c */
void gmn_facts_add_header(gmn_facts *facts, const gmn_mark *header);
void gmn_facts_add_part_name(gmn_facts *facts, const gmn_tag *instr, size_t part);

/* form.c: adds the repeat starts that are implied, and drops the bar lines that say nothing. */
void gmn_facts_settle_form(gmn_facts *facts);

/* settings.c: the clefs, keys and meters of a part, where they change. */
void gmn_facts_add_settings(gmn_facts *facts, const gmn_notation *notation, size_t part);

/* sounded.c. Two scores are played together, since how each is taken depends on the other. */
void gmn_facts_of_sound(gmn_facts *facts[2], gmn_score *scores[2]);

/* played_bars.c: the score's bars in the order played, or else those that its meters make. */
void gmn_bars_as_played(gmn_facts *facts, gmn_score *score);
/* Adds or takes away bars at the end, so that the last one holds the last note. */
void gmn_bars_fit(gmn_facts *facts);

#endif
