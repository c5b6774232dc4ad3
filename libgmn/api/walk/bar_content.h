/* Turns the events and marks of the notation view into the structures of <gmn/bars.h>. */
#ifndef GMN_API_WALK_BAR_CONTENT_H
#define GMN_API_WALK_BAR_CONTENT_H

#include "api/walk/element.h"
#include "notation/notation.h"

#include <gmn/bars.h>

typedef struct {
    const gmn_notation *notation;
    gmn_arena *arena; /* that holds what is made */
    gmn_tag_map *spans;
    gmn_element place; /* the part, voice and time that new elements get */
} gmn_bar_maker;

/* NULL for no tag. */
const gmn_element *gmn_bar_element(const gmn_bar_maker *maker, gmn_tag *tag, gmn_edge edge);

/* A list that ends with NULL. */
const gmn_element *const *gmn_bar_marks(const gmn_bar_maker *maker, const gmn_mark *marks);

/* What a voice has in one measure; NULL if it has nothing. */
const gmn_bar_voice *gmn_bar_voice_in(gmn_bar_maker maker, const gmn_part *part, size_t voice,
                                      size_t measure);

#endif
