/*
 * The other note of a trill, mordent or turn. GUIDO names it as it sounds, in the parameter `note`.
 * Notation formats give it as an accidental over the sign.
 */
#ifndef GMN_SCORE_SIGNS_ORNAMENT_H
#define GMN_SCORE_SIGNS_ORNAMENT_H

#include "score/signs/signs.h"

/* The step of that note: 1 for the one above the main note, or -1 for the one below. */
int gmn_ornament_direction(const gmn_tag *ornament);

/* Names the note, whose accidental is then always printed. Its octave does not count. */
void gmn_ornament_set_other_note(gmn_score *score, gmn_tag *ornament, gmn_pitch sounding);

/* The note as written for an instrument that sounds so transposed; false if the tag names none. */
bool gmn_ornament_other_note(gmn_tag *ornament, gmn_interval sounds, gmn_pitch *written);

/* Whether its accidental is printed, where the key signature alters its step by `key_alter`. */
bool gmn_ornament_shows_accidental(gmn_tag *ornament, gmn_pitch written, float key_alter);

#endif
