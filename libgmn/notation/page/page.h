/*
 * What every notation format passes on of the page, without an option: the size of page and staves,
 * the breaks, and the texts that are printed round the music. Exact positions are in
 * score/layout/layout.h.
 *
 * A hidden staff is a \staffOff direction, until a \staffOn. A hidden mark has printed="false".
 */
#ifndef GMN_NOTATION_PAGE_PAGE_H
#define GMN_NOTATION_PAGE_PAGE_H

#include "notation/notation.h"
#include "score/layout/layout.h"

/* size.c */

typedef enum { GMN_LEFT, GMN_TOP, GMN_RIGHT, GMN_BOTTOM, GMN_MARGINS } gmn_margin;

/* In millimetres. A size of zero is not given. */
typedef struct {
    double width, height;
    double margins[GMN_MARGINS];
    bool has_margins;
    double staff_height; /* from the top line to the bottom line of a staff of five */
    /* Set by gmn_notation_page(): */
    bool is_usual;   /* the score gives no size, and A4 with the usual staves holds it */
    gmn_scale scale; /* for reading the score's lengths */
} gmn_page;

/*
 * For a reader, once it has added all parts and their directions. A smaller or larger staff has a
 * \staffFormat direction whose `size` is a bare factor, such as 0.75. Sizes that no page could
 * have are reported and left out.
 */
void gmn_notation_set_page(gmn_notation *notation, const gmn_page *page);
/* For a writer. Every field is set: where the score gives none, so that a system fits the page. */
gmn_page gmn_notation_page(const gmn_notation *notation);
/* Sets the size of "A4", "A3", "A5" or "letter", in any case; false for another name. */
bool gmn_page_set_paper(gmn_page *page, const char *name);
/* The name of its size to a millimetre, upright or on its side; NULL if it has none. */
const char *gmn_page_paper(const gmn_page *page);
/* The factor by which a \staffFormat makes its staff larger than the page's; usually 1. */
double gmn_staff_size_factor(const gmn_page *page, gmn_tag *staff_format);

/* spaces.c. For a writer: turns \space directions into \at marks and \barWidth where it can. */
void gmn_notation_resolve_spaces(gmn_notation *notation, const gmn_scale *scale);

/*
 * gaps.c. For a writer of that score: turns the dy of \staff and \newSystem into a \staffFormat or
 * \systemFormat with a `distance`. It may stand beside one that the measure has already.
 */
void gmn_notation_resolve_gaps(gmn_notation *notation, const gmn_scale *scale, gmn_score *score);

/* breaks.c */

typedef enum { GMN_NO_BREAK, GMN_SYSTEM_BREAK, GMN_PAGE_BREAK } gmn_break;

/* For a reader that has added a part: a new system or page starts with that measure. */
void gmn_notation_add_break(gmn_notation *notation, size_t measure, gmn_break kind);
/*
 * For a writer: the break before each measure, and after the last. A break in any part is one in
 * all. Those inside a measure are left unused.
 */
GMN_NEVER_NULL const gmn_break *gmn_notation_breaks(const gmn_notation *notation);

/* credits.c */

typedef enum {
    GMN_CREDIT_ANYWHERE, /* for a reader: its type tells, or else it is at the left */
    GMN_CREDIT_CENTER,   /* at the top, as a title is */
    GMN_CREDIT_RIGHT,    /* below that, as a composer is */
    GMN_CREDIT_BOTTOM,
    GMN_CREDIT_LEFT
} gmn_credit_place;

/* A text that is printed on the page, outside the music. */
typedef struct {
    const char *text; /* may have several lines */
    /* "title", "subtitle", "movement", "composer", "arranger", "lyricist", "poet", "rights",
     * "words" (verses), any
     * other word, or NULL. */
    const char *type;
    gmn_credit_place place;
    int page;     /* from 1; a reader may leave it 0 */
    gmn_tag *tag; /* for a writer */
} gmn_credit;

typedef GMN_VEC(gmn_credit) gmn_credits;

/*
 * For a reader whose format has printed texts apart from its catalogue fields; add those fields to
 * the header first. Returns the tag that holds the text, which is the title, composer or other
 * field if the text is the same, so that it is stored once.
 */
GMN_NEVER_NULL gmn_tag *gmn_notation_add_credit(gmn_notation *notation, gmn_credit credit);
/* The same for one of several runs that differ in font; all but the first follow another. */
GMN_NEVER_NULL gmn_tag *gmn_notation_add_credit_run(gmn_notation *notation, gmn_credit credit,
                                                    bool follows);
/* Whether a title, name or credit has that text. */
bool gmn_notation_has_text(const gmn_notation *notation, const char *text);
/* After the last credit, if there was one: the fields that no credit shows are not printed. */
void gmn_notation_end_credits(gmn_notation *notation);
/* For a source with no credits: only the fields that programs print unasked are printed. */
void gmn_notation_keep_usual_credits(gmn_notation *notation);

/*
 * For a writer: all that is to be printed, each text once, in the order of the header. It marks
 * their tags as used. Fields that are not in the list belong only in the format's catalogue.
 */
gmn_credits gmn_notation_credits(const gmn_notation *notation);
/* False if the credits are just a title, a composer and an author, as programs print them unasked.
 */
bool gmn_notation_has_own_credits(const gmn_notation *notation);

/*
 * heights.c. The layout of an event is in its marks: \at and \dotFormat, \noteFormat or \restFormat
 * (whose dy counts from the middle line), and a \stemsUp or \stemsDown with the stem's `length`. A
 * \tie among a note's marks has the shape of the tie that starts there.
 */

typedef GMN_VEC(struct gmn_middle_line) gmn_middle_lines;

gmn_middle_lines gmn_find_middle_lines(gmn_arena *arena, const gmn_part *part);
/* The gmn_pitch_degree() of a note that stands on the middle line of that staff at the event. */
int gmn_middle_degree(const gmn_middle_lines *lines, const gmn_event *event, size_t staff);
/* The y of the head at which the stem of a note or chord starts. */
int gmn_stem_foot(const gmn_middle_lines *lines, const gmn_event *event);
GMN_NEVER_NULL gmn_tag *gmn_tag_for_stem(gmn_score *score, gmn_stem stem);
/* NULL if the event has none. */
gmn_tag *gmn_event_stem_mark(const gmn_event *event);

#endif
