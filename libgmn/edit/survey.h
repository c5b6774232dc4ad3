/* When and on which staff each node of a score stands, and which signs are in force there. */
#ifndef GMN_EDIT_SURVEY_H
#define GMN_EDIT_SURVEY_H

#include "performance/by_time.h"
#include "score/parts.h"

#define GMN_NO_NODE UINT32_MAX

/* What an edit has decided about a tag, for gmn_splice(). */
typedef enum {
    GMN_FATE_KEEP,
    GMN_FATE_ONCE, /* it speaks of the whole score or part, wherever the music is cut */
    GMN_FATE_DROP,
    GMN_FATE_PLAIN_BAR
} gmn_fate;

typedef struct {
    gmn_frac time;
    uint32_t partner; /* the other end of a range or Begin in this voice, or GMN_NO_NODE */
    uint32_t outer;   /* the latest opening before it that may still be open, or GMN_NO_NODE */
    uint32_t events;  /* before it, a chord being one */
    int staff;
    uint8_t fate;    /* gmn_fate */
    bool looks_back; /* at a cut it goes with the music before */
    bool in_chord;
    bool timeless; /* among grace or cue notes */
} gmn_site;

/* What holds until the next of its kind, in the order in which it is written. */
typedef enum {
    GMN_SLOT_NONE,
    GMN_SLOT_INSTRUMENT,
    GMN_SLOT_SOUND,
    GMN_SLOT_TRANSPOSITION,
    GMN_SLOT_STAFF_FORMAT,
    GMN_SLOT_STAFF_SHOWN,
    GMN_SLOT_CLEF,
    GMN_SLOT_KEY,
    GMN_SLOT_METER,
    GMN_SLOT_TEMPO,
    GMN_SLOT_SWING,
    GMN_SLOT_TUNING,
    GMN_SLOT_STEMS,
    GMN_SLOT_BEAMS,
    GMN_SLOT_NOTE_FORMAT,
    GMN_SLOT_REST_FORMAT,
    GMN_SLOT_COLOR,
    GMN_SLOT_ALTER,
    GMN_SLOT_OCTAVE,
    /* These mean something even when they are said again. */
    GMN_SLOT_DYNAMIC,
    GMN_SLOT_HARMONY,
    GMN_SLOT_PEDAL
} gmn_slot;

static inline bool gmn_slot_is_of_voice(gmn_slot slot)
{
    return slot >= GMN_SLOT_STEMS && slot <= GMN_SLOT_OCTAVE;
}

typedef struct {
    gmn_frac time;
    gmn_tag *tag;
    size_t voice;
    gmn_site *site;
} gmn_sign_change;

/* The changes of one slot in one voice, staff, part or score. */
typedef struct {
    gmn_slot slot;
    GMN_VEC(gmn_sign_change) changes; /* by time */
} gmn_history;

typedef struct {
    gmn_score *score;
    gmn_arena *arena;
    const gmn_parts *parts;
    gmn_site **sites;                 /* by voice and node, and one more for the voice's end */
    GMN_VEC(gmn_history *) histories; /* by slot */
    gmn_map by_owner;
    gmn_frac length;
} gmn_survey;

/* Links the score. Milliseconds are taken at the default tempo. */
GMN_NEVER_NULL gmn_survey *gmn_survey_of(gmn_score *score, gmn_arena *arena);
/* The same, for an edit that needs exact times: it first makes the score plain, and reports so. */
GMN_NEVER_NULL gmn_survey *gmn_survey_plain(gmn_score *score, gmn_arena *arena);

/* The latest change up to and at that time which bears on the staff, or NULL. No voice's slot. */
const gmn_sign_change *gmn_in_force(const gmn_survey *survey, gmn_slot slot, int staff,
                                    gmn_frac time);
gmn_slot gmn_slot_of(gmn_tag *tag);
/* Part of gmn_survey_of(). */
void gmn_survey_find_histories(gmn_survey *survey);

size_t gmn_part_of_voice(const gmn_survey *survey, size_t voice);

/* Whether a node starts or ends a range, or a Begin and its End. */
static inline bool gmn_node_opens(const gmn_node *node)
{
    return node->kind == GMN_NODE_TAG &&
           (node->tag->form == GMN_FORM_RANGE || node->tag->form == GMN_FORM_BEGIN);
}

static inline bool gmn_node_closes(const gmn_node *node)
{
    return node->kind == GMN_NODE_RANGE_END ||
           (node->kind == GMN_NODE_TAG && node->tag->form == GMN_FORM_END);
}

static inline bool gmn_node_is_tag(const gmn_node *node, gmn_tag_kind kind)
{
    return node->kind == GMN_NODE_TAG && node->tag->kind == kind;
}

#endif
