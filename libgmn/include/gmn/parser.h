/*
 * The Parser Kit: GMN text handed to your functions item by item, with no score built.
 *
 * Variables are expanded and carried-over octaves and durations filled in. Tags arrive as written.
 */
#ifndef GMN_PARSER_H
#define GMN_PARSER_H

#include <gmn/gmn.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Later versions may add kinds at the end, so pass over any that you do not know. */
typedef enum {
    /* For the `note` callback. */
    GMN_ITEM_NOTE,
    GMN_ITEM_TAB, /**< a tablature note: `s1:3:` */
    /* For `rest`. */
    GMN_ITEM_REST,
    GMN_ITEM_EMPTY,
    GMN_ITEM_HOLE, /**< `ref<a>` */
    /* For `tag`. */
    GMN_ITEM_TAG,       /**< with no range; `|` is the tag "bar" */
    GMN_ITEM_RANGE,     /**< a tag and the `(` that opens its range */
    GMN_ITEM_RANGE_END, /**< the `)` of the innermost range */
    /* For `bracket`. A member of a segment is always a sequence, even if written without `[ ]`. */
    GMN_ITEM_SEQUENCE,
    GMN_ITEM_SEQUENCE_END,
    GMN_ITEM_SEGMENT,
    GMN_ITEM_SEGMENT_END,
    GMN_ITEM_CHORD,
    GMN_ITEM_CHORD_END,
    GMN_ITEM_COMMA, /**< between the members of a chord or segment */
    /* For `comment`. */
    GMN_ITEM_COMMENT
} gmn_item_kind;

typedef enum { GMN_ARGUMENT_STRING, GMN_ARGUMENT_NUMBER, GMN_ARGUMENT_WORD } gmn_argument_type;

/** One argument of a tag. The library owns it, and may add fields at the end. */
typedef struct gmn_argument {
    const struct gmn_argument *next; /**< NULL after the last */
    const char *name;                /**< NULL if it goes by its position */
    gmn_argument_type type;
    const char *text; /**< a string without quotes or escapes; a number or word as written */
    double number;    /**< 0 unless it is a number */
    const char *unit; /**< such as "hs", or "" */
} gmn_argument;

/**
 * What a callback is given. It and all that it points to are valid until the callback returns.
 * The library owns it, and may add fields at the end. Fields of other kinds of item are zero.
 */
typedef struct {
    gmn_item_kind kind;
    uint32_t line, column; /**< from 1; for what a variable holds, where it is used */
    bool starts_line;

    /** A note's name, a tag's without the backslash, a fret, a hole's name, a whole comment. */
    const char *text;

    /* Notes, and for the duration all five kinds of event. */
    int step;        /**< 0 for c to 6 for b */
    int alter;       /**< semitones from the name and its accidentals: 1 for `cis` and `c#` */
    int accidentals; /**< sharps less flats, as written */
    int octave;      /**< middle C starts octave 1 */
    int string;      /**< of a tablature note */
    gmn_frac value;  /**< the duration as written, without its dots and not reduced */
    int dots;
    bool milliseconds;                     /**< `value` is real time, not whole notes */
    bool octave_written, duration_written; /**< else carried over, or the default */

    /* Tags. */
    uint32_t id;                   /**< the n of `:n`, or 0 */
    const gmn_argument *arguments; /**< the first, or NULL */
} gmn_item;

/** Returns true to go on, or false to end the parse early, which is no error. */
typedef bool (*gmn_item_callback)(void *user, const gmn_item *item);

/** Any callback may be NULL. Later versions may add some at the end, which is why it has a size. */
typedef struct {
    size_t size; /**< sizeof(gmn_parser_callbacks) */
    gmn_item_callback note, rest, tag, bracket, comment;
} gmn_parser_callbacks;

/**
 * Parse the GMN in @p size bytes at @p data, which need not end in NUL, calling back in the order
 * of the text. Text is decoded as for gmn_score_read(), and handed over as UTF-8. Items before a
 * syntax error have been delivered by the time that it is reported to @p ctx.
 *
 * @return GMN_OK, GMN_ERR_SYNTAX, GMN_ERR_LIMIT, GMN_ERR_USAGE or GMN_ERR_NOMEM.
 */
GMN_API gmn_status gmn_parse(gmn_context *ctx, const void *data, size_t size,
                             const gmn_parser_callbacks *callbacks, void *user);

#ifdef __cplusplus
}
#endif

#endif
