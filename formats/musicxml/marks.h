/* Which element is which tag. The reader and the writer share these rows. */
#ifndef GMN_FORMATS_MUSICXML_MARKS_H
#define GMN_FORMATS_MUSICXML_MARKS_H

#include "formats/musicxml/field.h"

/* How many lines or spans of one element their `number` can tell apart. */
enum { MX_MOST_NUMBERS = 16 };

/* The element that a mark lies in. */
typedef enum {
    MX_NOTATIONS,
    MX_ORNAMENTS,
    MX_TECHNICAL,
    MX_ARTICULATIONS,
    MX_DIRECTION_TYPE,
    MX_PERCUSSION,
    MX_MEASURE_STYLE,
    MX_HOMES
} mx_home;

extern const char *const gmn_mx_home_names[MX_HOMES];

enum {
    MX_NO_PLACEMENT = 1, /* the schema gives it none */
    MX_BY_HEAD = 2,      /* is drawn on the side of the heads unless it says otherwise */
    MX_PER_NOTE = 4,     /* is about one note of a chord */
    MX_UNNUMBERED = 8    /* a line that has no `number` */
};

typedef struct {
    const char *name, *value;
} mx_pair;

typedef struct {
    mx_home home;
    const char *element;
    gmn_tag_kind kind;
    unsigned flags;
    const mx_field *fields;
    mx_pair params[2]; /* that tell the tag from others of its kind */
    mx_pair attribute; /* that tells the element from others of its name */
} mx_mark;

/* Where searches start. */
typedef struct {
    const mx_mark *of_home[MX_HOMES], *of_kind[GMN_TAG_KINDS];
} mx_mark_index;

/* The index must be zeros at first. */
void gmn_mx_index_marks(mx_mark_index *index);

/* Each finds the first row that fits, or NULL, and marks what told it as used. */
const mx_mark *gmn_mx_mark_of_element(const mx_mark_index *index, mx_home home,
                                      const gmn_xml *node);
const mx_mark *gmn_mx_mark_of_tag(const mx_mark_index *index, gmn_tag *tag);

/* The tag for an element, with its fields. */
GMN_NEVER_NULL gmn_tag *gmn_mx_read_mark(gmn_score *score, const mx_mark *mark, gmn_xml *node);

extern const char gmn_mx_accidentals[];

#endif
