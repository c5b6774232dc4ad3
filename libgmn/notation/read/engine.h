/* What the GUIDO engine has to be told, beyond the music, to draw a score well. */
#ifndef GMN_NOTATION_READ_ENGINE_H
#define GMN_NOTATION_READ_ENGINE_H

#include "notation/read/emit.h"

/*
 * Turns automatic bar lines off where the engine would cut a measure that is longer than its meter.
 * Returns whether there is such a measure.
 */
bool gmn_engine_allow_long_measures(gmn_notation *notation);
/*
 * With --keep-layout, turns the engine's own system breaks off if the source gives all of them. It
 * spaces notes more widely than engravers do, and would halve their systems. Returns whether it
 * did.
 */
bool gmn_engine_keep_systems(gmn_notation *notation);
/*
 * Turns system breaks off in the later part of long measures with chords. This adds directions to
 * the first part, which the caller must sort again.
 */
void gmn_engine_prevent_breaks_in_chords(gmn_notation *notation);
/*
 * Whether the engine is sure to draw an octave line in that voice. It may hang if a system ends
 * after fewer than two notes or rests of the line, or if the last system has no note of it.
 */
bool gmn_engine_can_draw_octave(const gmn_part_voice *voice, const gmn_direction *start,
                                const gmn_direction *stop);
/*
 * Sets transp= on the part's \instr, with which the engine draws written pitch, up to the octave.
 */
void gmn_engine_name_transposition(gmn_notation *notation, const gmn_part *part);
/*
 * An \auto tag that keeps the engine from drawing the voice's chord symbols, or the instrument's
 * name, across the staff; NULL if none is needed. `header` may be NULL.
 */
gmn_tag *gmn_engine_placements(gmn_notation *notation, const gmn_mark *header,
                               const gmn_voice_directions *assigned);

#endif
