/* CapXML's words for clefs, meters and other choices. */
#ifndef GMN_FORMATS_CAPELLA_XML_NAMES_H
#define GMN_FORMATS_CAPELLA_XML_NAMES_H

#include "formats/capella/page.h"

/* Each in the order of its enumeration. */
#define CAP_STEP_LETTERS "CDEFGAB"
#define CAP_STEM_NAMES "auto up down none"
#define CAP_ALIGNMENT_NAMES "left center right"
#define CAP_ACCIDENTAL_NAMES "auto force suppress"
#define CAP_BEAM_NAMES "auto force split divide" /* the last two mean the same */
#define CAP_BAR_NAMES "single double end repEnd repBegin repEndBegin dashed"
#define CAP_OBJECT_NAMES "rest chord clefSign keySign timeSign barline"

#define CAP_OWN_SOFTWARE "libgmn"

/* These are false, with *out as it was, for NULL, "unchanged" and anything unknown. */
bool gmn_cap_clef_named(const char *name, gmn_clef *out);
bool gmn_cap_meter_named(gmn_arena *arena, const char *name, gmn_meter *out);

const char *gmn_cap_clef_name(gmn_arena *arena, gmn_clef clef);
const char *gmn_cap_meter_name(gmn_arena *arena, gmn_meter meter);
/* The word at that place in a list such as those above. */
const char *gmn_cap_word(gmn_arena *arena, const char *words, int index);

#endif
