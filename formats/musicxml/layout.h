/*
 * The attributes that say how any element is drawn, to and from the layout of a tag. The schema
 * gives them to elements in groups.
 */
#ifndef GMN_FORMATS_MUSICXML_LAYOUT_H
#define GMN_FORMATS_MUSICXML_LAYOUT_H

#include "formats/musicxml/field.h"
#include "notation/page/page.h"

enum { MX_TENTHS_PER_HALF_SPACE = 5, MX_TENTHS_PER_STAFF = 40 };

enum {
    MX_DEFAULT_XY = 1 << 0,
    MX_RELATIVE_XY = 1 << 1,
    MX_BEZIER = 1 << 2,
    MX_FONT = 1 << 3,       /* family and size */
    MX_FONT_STYLE = 1 << 4, /* style and weight */
    MX_UNDERLINE = 1 << 5,
    MX_COLOR = 1 << 6,
    MX_ALIGN = 1 << 7,
    MX_JUSTIFY = 1 << 8,
    MX_ENCLOSURE = 1 << 9,
    MX_SPREAD = 1 << 10,
    MX_GLYPH = 1 << 11,
    MX_DASHES = 1 << 12,
    MX_HOOK = 1 << 13,

    MX_POSITION = MX_DEFAULT_XY | MX_RELATIVE_XY,
    MX_PRINT_STYLE = MX_POSITION | MX_FONT | MX_FONT_STYLE | MX_COLOR,
    MX_TEXT_FORMAT = MX_PRINT_STYLE | MX_UNDERLINE | MX_ALIGN | MX_JUSTIFY | MX_ENCLOSURE
};

/* The groups that are carried for the element of that name. */
unsigned gmn_mx_layout_groups(const char *element);

/* These take the attributes of the given groups, and leave the others unused. */
void gmn_mx_read_layout(gmn_score *score, gmn_xml *node, gmn_tag *tag, gmn_tag_end end,
                        unsigned groups);
void gmn_mx_write_layout(gmn_xml_out *out, const gmn_scale *scale, gmn_tag *tag, gmn_tag_end end,
                         unsigned groups);
/* Sets font-style and font-weight from the letters of a `fattrib`. */
void gmn_mx_write_font_style(gmn_xml_out *out, const char *letters);

/* On which staves a direction or chord symbol is printed. */
extern const mx_field gmn_mx_scope_fields[];
extern const mx_field gmn_mx_numbering_fields[], gmn_mx_page_number_fields[],
    gmn_mx_clef_layout_fields[], gmn_mx_tie_fields[];

/* Whether the tag has position="auto": its source named no side, so none is to be written. */
bool gmn_mx_side_is_open(gmn_tag *tag);

/* Programs write six digits, so a length that has been converted is rounded to that many. */
double gmn_mx_six_digits(double value);

/* A child whose text is a length in tenths, and the parameter for it. A list ends with zeros. */
typedef struct {
    const char *element, *key;
} mx_length;

extern const mx_length gmn_mx_page_margins[], gmn_mx_system_margins[], gmn_mx_system_distances[],
    gmn_mx_measure_gaps[];

/* The children of <appearance> that have a `type` and a number, in the schema's order. */
typedef struct {
    const char *element, *key;
    gmn_tag_kind kind;
    double scale; /* from the parameter to the element */
} mx_appearance;

enum { MX_APPEARANCES = 3, MX_DEFAULT_FONTS = 3 };
extern const mx_appearance gmn_mx_appearances[MX_APPEARANCES];

/* Each element with the name that a \defaultFont has for it. */
extern const mx_length gmn_mx_default_fonts[MX_DEFAULT_FONTS];

#endif
