/* How the public walks show a tag: as a gmn_element that leads back to it. */
#ifndef GMN_API_WALK_ELEMENT_H
#define GMN_API_WALK_ELEMENT_H

#include "score/score.h"
#include "score/tag_map.h"

#include <gmn/score.h>

typedef struct {
    gmn_element element; /* first, so that the tag can be found from it */
    gmn_tag *tag;        /* NULL for a note or rest */
} gmn_tagged_element;

/* Sets the element's name and span from its kind and tag. `spans` numbers those of one walk. */
void gmn_element_describe_tag(gmn_tagged_element *tagged, gmn_score *score, gmn_tag_map *spans);

#endif
