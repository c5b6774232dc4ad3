/*
 * A bridge between libgmn's scores and libsmf's songs. Link with -lgmn-smf as well; libgmn itself
 * needs neither libsmf nor GLib.
 */
#ifndef GMN_SMF_H
#define GMN_SMF_H

#include <gmn/gmn.h>

/* libsmf includes this inside extern "C", which C++ does not allow. */
#include <glib.h>
#include <smf.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Make a score from @p smf, as gmn_score_read() would from the file that it stands for: the music
 * is transcribed, or kept event for event if @p ctx has the option "exact". The song is not
 * changed, its playing position included, and the score keeps no pointer into it.
 *
 * @param[out] out  The score, to release with gmn_score_free(); NULL on failure.
 * @return What gmn_score_read() does; or GMN_ERR_LIMIT for a song that no file could hold.
 *         A diagnostic in @p ctx names the cause of every failure.
 */
GMN_API gmn_status gmn_score_from_smf(gmn_context *ctx, const smf_t *smf, gmn_score **out);

/**
 * Make a song from @p score, with the events that gmn_score_write() would put in a MIDI file.
 *
 * @param[out] out  The song, to release with smf_delete(); NULL on failure.
 * @return What gmn_score_write() does; GMN_ERR_LIMIT for a time past INT_MAX ticks; or
 *         GMN_ERR_FORMAT for an exact score with something that libsmf cannot hold: format 2, SMPTE
 *         time, a SysEx message in packets or a malformed tempo. A diagnostic in the score's
 *         context names the cause of every failure.
 */
GMN_API gmn_status gmn_score_to_smf(gmn_score *score, smf_t **out);

#ifdef __cplusplus
}
#endif

#endif
