/*
 * Making a score from several. For changes to a single score, such as "stretch", "retrograde" and
 * "invert", see gmn_score_edit().
 *
 * The scores are not changed, and may belong to any contexts. The new one belongs to the context of
 * the first, which gets the diagnostics, and does not depend on them. An exact score is transcribed
 * first. `out` is set to the new score, to release with gmn_score_free(), or to NULL on failure.
 * Each call returns GMN_OK, GMN_ERR_USAGE, GMN_ERR_LIMIT or GMN_ERR_NOMEM.
 */
#ifndef GMN_COMPOSE_H
#define GMN_COMPOSE_H

#include <gmn/gmn.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    GMN_JOIN_AS_MOVEMENTS = 1 /**< each score is a movement, with its own title and repeats */
};

/**
 * Put @p count scores, at least one, one after another. Parts are matched by name, and the
 * rest by order, unless their names are those of different instruments. A part rests where it is
 * absent.
 *
 * @param flags  0, or a sum of the GMN_JOIN_ constants.
 */
GMN_API gmn_status gmn_score_join(const gmn_score *const *scores, size_t count, unsigned flags,
                                  gmn_score **out);

/** Put @p count scores, at least one, under each other. The shorter ones end in rests. */
GMN_API gmn_status gmn_score_stack(const gmn_score *const *scores, size_t count, gmn_score **out);

/** The notes of @p score in the rhythm and meter of @p other, which is repeated as needed. */
GMN_API gmn_status gmn_score_with_rhythm_of(const gmn_score *score, const gmn_score *other,
                                            gmn_score **out);

/** The rhythm of @p score with the pitches of @p other, which are repeated as needed. */
GMN_API gmn_status gmn_score_with_pitches_of(const gmn_score *score, const gmn_score *other,
                                             gmn_score **out);

/** Put @p filling in the place of each ref<@p name> in @p score, which must have one. */
GMN_API gmn_status gmn_score_fill(const gmn_score *score, const char *name,
                                  const gmn_score *filling, gmn_score **out);

#ifdef __cplusplus
}
#endif

#endif
