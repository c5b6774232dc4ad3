/*
 * A field ties one attribute or child of an element to one parameter of a tag, in both directions.
 * Its type is the schema's, so whatever a tag holds, only valid values are written.
 */
#ifndef GMN_FORMATS_MUSICXML_FIELD_H
#define GMN_FORMATS_MUSICXML_FIELD_H

#include "formats/common/xml_in.h"
#include "formats/common/xml_out.h"
#include "score/score.h"

typedef enum {
    MX_TEXT,
    MX_CAPTION, /* text of a child that says something even when empty */
    MX_NAME,    /* letters and digits */
    MX_WORD,    /* one of `words` */
    MX_YES_NO,  /* "true" or "false" in the tag */
    MX_INTEGER, /* from `low` to `high` */
    MX_DECIMAL, /* likewise */
    MX_PRESENT, /* an empty child is there; "true" in the tag */
    MX_CHOICE   /* which of `words` is there as an empty child; has no `where` */
} mx_type;

/* A list of these is in the schema's order, attributes first, and ends with a row of zeros. */
typedef struct {
    const char *where; /* "@attribute", "child", or "." for the element's own text */
    const char *key;
    mx_type type;
    const char *words; /* separated by '|' */
    const char *usual; /* in MusicXML; the tag then leaves it out */
    bool required;     /* the usual value is written too */
    int low, high;
} mx_field;

/* Whether word, which may be NULL or hold blanks, is among words separated by '|'. */
bool gmn_mx_is_one_of(const char *words, const char *word);

/* These take NULL for no fields. Values that the schema does not allow are reported. */
void gmn_mx_read_fields(gmn_score *score, gmn_xml *node, const mx_field *fields, gmn_tag *tag);
void gmn_mx_write_fields(gmn_xml_out *out, const mx_field *fields, gmn_tag *tag);
/* Whether the tag has a value for each required field that has no usual one. */
bool gmn_mx_can_write_fields(const mx_field *fields, const gmn_tag *tag);

#endif
