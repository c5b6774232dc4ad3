/* The tags that Capella's glyphs, articulations and head shapes stand for, for both directions. */
#ifndef GMN_FORMATS_CAPELLA_GLYPHS_H
#define GMN_FORMATS_CAPELLA_GLYPHS_H

#include "score/score.h"

typedef struct {
    const char *name; /* a glyph in UTF-8, or CapXML's word */
    gmn_tag_kind kind;
    const char *key, *value; /* a parameter of the tag, or NULL */
} cap_sign;

/* Each table ends with a row of zeros. */
extern const cap_sign gmn_cap_glyphs[], gmn_cap_articulations[], gmn_cap_jumps[], gmn_cap_shapes[];

#define CAP_QUARTER_NOTE "\u00A2" /* as in a metronome mark */

/* The row whose name the text starts with, or NULL. */
const cap_sign *gmn_cap_sign_at(const cap_sign *table, const char *text);
/* The jump that the words name, whatever their case and punctuation; or NULL. */
const cap_sign *gmn_cap_jump_named(const char *text);
/* The first row that says what the tag says, or NULL. With a row, the tag is marked as used. */
const cap_sign *gmn_cap_sign_for(const cap_sign *table, gmn_tag *tag);
GMN_NEVER_NULL gmn_tag *gmn_cap_tag_for(gmn_score *score, const cap_sign *sign);

/* The bits for an articulation's code in the binary format. */
unsigned gmn_cap_articulations_of(gmn_context *ctx, unsigned code, gmn_place place);

#endif
