/* Which notes a tie joins: part of gmn_score_link(). A tie that joins any is marked as used. */
#ifndef GMN_SCORE_TIES_H
#define GMN_SCORE_TIES_H

#include "score/score.h"

/* The indexes of the nodes that open and close it. */
typedef struct {
    size_t first, last;
} gmn_node_span;

/* Joins equal pitches of neighbouring events under each tie. Reorders the ties. */
void gmn_ties_join(gmn_voice *voice, gmn_node_span *ties, size_t count);

/* Joins the note after a Begin in one voice and the note before its End in another. */
void gmn_ties_join_voices(gmn_voice *from, size_t begin, gmn_voice *to, size_t end);

#endif
