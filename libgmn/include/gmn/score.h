/* Walking through a score, playing it, editing it, and building one. Times are in whole notes. */
#ifndef GMN_SCORE_H
#define GMN_SCORE_H

#include <gmn/gmn.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Walking: the score as written, voice after voice. <gmn/bars.h> walks it bar by bar. */

/** Later versions may add kinds at the end, so pass over any that you do not know. */
typedef enum {
    GMN_ELEMENT_NOTE, /**< each note of a chord comes by itself */
    GMN_ELEMENT_REST,
    GMN_ELEMENT_TAG,      /**< a tag with no range, or a mark on the note or rest just visited */
    GMN_ELEMENT_TAG_OPEN, /**< where a line such as a slur starts */
    GMN_ELEMENT_TAG_CLOSE
} gmn_element_kind;

/**
 * It and its strings are valid until the visitor returns. The library owns it, and may add fields
 * at the end. Fields of other kinds of element are zero.
 */
typedef struct {
    gmn_element_kind kind;
    size_t voice, part; /**< from 0 */
    gmn_frac time;

    /* Notes and rests. */
    gmn_frac duration; /**< a grace note takes none of it */
    int step;          /**< 0 for C to 6 for B */
    int alter;         /**< sharps, or flats if negative */
    int octave;        /**< as GMN counts: middle C starts octave 1 */
    double key;        /**< the sounding pitch: 60 for middle C, 60.5 a quarter tone higher */
    bool grace, cue;
    bool tied_to_next, tied_to_previous;
    const char *syllable; /**< of the first verse, on an event's first note; or NULL */

    /* Tags. */
    const char *name; /**< the usual one, whichever alias was written */
    size_t span;      /**< a number from 1 that a _TAG_OPEN shares with its _TAG_CLOSE alone */
} gmn_element;

/** Returns true to go on, or false to end the walk early, which is no error. */
typedef bool (*gmn_element_visitor)(void *user, const gmn_element *element);

/**
 * Call @p visit for each element of @p score, which it must not build on. Nested sequences become
 * further voices, and milliseconds note values.
 *
 * @return GMN_OK, GMN_ERR_LIMIT or GMN_ERR_NOMEM.
 */
GMN_API gmn_status gmn_score_walk(gmn_score *score, gmn_element_visitor visit, void *user);

/**
 * The text of a tag's parameter, such as the "type" of a clef; NULL if it has none. Valid as long
 * as the element. A format's writer that asks, even with a NULL @p name, is taken to keep that
 * tag and parameter; the tags that it never asks about are reported as lost.
 */
GMN_API const char *gmn_element_parameter(const gmn_element *element, const char *name);

/** Callers provide this structure, so it will never grow. */
typedef struct {
    const char *name; /**< NULL for one that has no name and is not in the tag's definition */
    const char *text; /**< a string without its quotes, or a number as written */
    const char *unit; /**< of a number, such as "hs"; or "" */
    bool is_number;
} gmn_parameter;

/**
 * List a tag's parameters: set @p out to the one at @p index, counted from 0, or return false past
 * the last. Its strings are valid as long as the element. A writer that asks is taken to keep it.
 */
GMN_API bool gmn_element_parameter_at(const gmn_element *element, size_t index, gmn_parameter *out);

/** Say that a format's writer keeps this tag, so that it is not reported. It may be NULL. */
GMN_API void gmn_element_keep(const gmn_element *element);

/* Playing: what sounds, with repeats unfolded and ties merged. */

/** Callers make arrays of these, so it will never grow. */
typedef struct {
    size_t part; /**< from 0 */
    gmn_frac onset, duration;
    double key;   /**< as in gmn_element */
    int velocity; /**< 1 to 127 */
    bool drum;    /**< key is a General MIDI percussion note */
} gmn_timed_note;

/** As gmn_element_visitor; the two times are those of the note's start and end. */
typedef bool (*gmn_timed_note_visitor)(void *user, const gmn_timed_note *note, double start_seconds,
                                       double end_seconds);

/**
 * Call @p visit for each sounding note, part after part and in order of onset. The options
 * "literal" and "play-chords" apply.
 *
 * @return GMN_OK, GMN_ERR_LIMIT or GMN_ERR_NOMEM.
 */
GMN_API gmn_status gmn_score_play(gmn_score *score, gmn_timed_note_visitor visit, void *user);

/** A sounding note in plain numbers, as a table of them needs. It will never grow. */
typedef struct {
    double start, end;      /**< in seconds */
    double onset, duration; /**< in whole notes */
    double key;
    int32_t part;
    int16_t velocity;
    bool drum;
} gmn_played_note;

/**
 * The notes of gmn_score_play() in one array, for callers to whom a callback for each is costly.
 *
 * @param[out] notes  To release with gmn_free(); NULL on failure, and if there are none.
 * @return GMN_OK, GMN_ERR_LIMIT or GMN_ERR_NOMEM.
 */
GMN_API gmn_status gmn_score_played_notes(gmn_score *score, gmn_played_note **notes, size_t *count);

/**
 * Written music that is played at one tempo and without a jump. It is valid until the visitor
 * returns. The library owns it, and may add fields at the end.
 */
typedef struct {
    gmn_frac from, to; /**< in written time, as gmn_score_walk() counts it */
    double start_seconds, end_seconds;
} gmn_passage;

/** As gmn_element_visitor. */
typedef bool (*gmn_passage_visitor)(void *user, const gmn_passage *passage);

/**
 * Call @p visit for each passage in the order of playing, so that a display can follow
 * gmn_score_play() through repeats and jumps. Each starts at the second where the one before ends.
 *
 * @return GMN_OK, GMN_ERR_LIMIT or GMN_ERR_NOMEM.
 */
GMN_API gmn_status gmn_score_play_passages(gmn_score *score, gmn_passage_visitor visit, void *user);

/* Editing. */

/**
 * Make a new score that is @p score with one edit. The edits are the options of the group
 * "Editing", such as "transpose" with the value "M2", or "bars" with "5-12". One that takes no
 * value, such as "unfold", takes NULL or "true". With a NULL @p name, all the edits that are set as
 * options on the context are made, as when a score is read. The new score does not depend on
 * @p score.
 *
 * @param[out] out  The new score, in the same context, to release with gmn_score_free(); NULL on
 *                  failure.
 * @return GMN_OK, GMN_ERR_LIMIT, GMN_ERR_NOMEM, or GMN_ERR_USAGE for an unknown edit, a bad value,
 *         or a part or bar that the score does not have.
 */
GMN_API gmn_status gmn_score_edit(const gmn_score *score, const char *name, const char *value,
                                  gmn_score **out);

/*
 * Building. Strings are UTF-8 and are copied. Each call returns GMN_OK, GMN_ERR_NOMEM,
 * GMN_ERR_LIMIT, or GMN_ERR_USAGE for a bad argument; after a failure the score is still whole.
 */

/** Part of a score, which owns it. */
typedef struct gmn_voice gmn_voice;

/** @param[out] out  An empty score, to release with gmn_score_free(); NULL on failure. */
GMN_API gmn_status gmn_score_new(gmn_context *ctx, gmn_score **out);

/** @param[out] out  A new last voice, on a staff of its own; NULL on failure. */
GMN_API gmn_status gmn_score_add_voice(gmn_score *score, gmn_voice **out);

/** Append a note such as "f#1", or a chord such as "c1 e1 g1". Without a number the octave is 1. */
GMN_API gmn_status gmn_voice_add_note(gmn_voice *voice, const char *pitches, gmn_frac duration);

/** Append a rest. */
GMN_API gmn_status gmn_voice_add_rest(gmn_voice *voice, gmn_frac duration);

/** Append a tag such as "clef", with @p text as its first parameter unless that is NULL. */
GMN_API gmn_status gmn_voice_add_tag(gmn_voice *voice, const char *name, const char *text);

/** As gmn_voice_add_tag(), with a range that takes in what is appended until it is ended. */
GMN_API gmn_status gmn_voice_begin_range(gmn_voice *voice, const char *name, const char *text);

/** End the innermost range. Any that are left open end with the voice. */
GMN_API gmn_status gmn_voice_end_range(gmn_voice *voice);

/** Give the tag appended last a named parameter that is text. */
GMN_API gmn_status gmn_voice_set_tag_text(gmn_voice *voice, const char *parameter,
                                          const char *text);

/** The same for a number, which is kept to six decimal places. */
GMN_API gmn_status gmn_voice_set_tag_number(gmn_voice *voice, const char *parameter, double number);

/**
 * Fill the empty @p score from @p count notes in any order, as if they had come from a MIDI file:
 * they are transcribed, or kept as they are under the option "exact". The score keeps no
 * pointer into @p notes. After a failure the score is empty.
 */
GMN_API gmn_status gmn_score_transcribe(gmn_score *score, const gmn_timed_note *notes, size_t count,
                                        double quarters_per_minute);

#ifdef __cplusplus
}
#endif

#endif
