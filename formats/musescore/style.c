/* The style of a score: its page and staff size, its swing, and whether it is at concert pitch. */
#include "formats/musescore/reader.h"

#define MM_PER_INCH 25.4
/* Version 2 measures the page in halves of a point. */
#define MM_PER_OLD_UNIT (MM_PER_INCH / 144)

/* In millimetres: what MuseScore takes where the style gives only some of the sizes. */
#define USUAL_WIDTH 210.0
#define USUAL_HEIGHT 297.0
#define USUAL_MARGIN 10.0
#define USUAL_BOTTOM_MARGIN 20.0

enum { SPACES_IN_STAFF = 4, USUAL_SWING_PERCENT = 60, LONGEST_STYLE_NAME = 64 };

static double length_in(const gmn_xml *node, const char *child, double unit, double absent)
{
    return gmn_ms_real(node, child, absent / unit) * unit;
}

static void read_old_page(gmn_page *page, const gmn_xml *layout)
{
    static const char *const names[GMN_MARGINS] = { "left-margin", "top-margin", "right-margin",
                                                    "bottom-margin" };
    page->width = length_in(layout, "page-width", MM_PER_OLD_UNIT, USUAL_WIDTH);
    page->height = length_in(layout, "page-height", MM_PER_OLD_UNIT, USUAL_HEIGHT);
    GMN_XML_EACH(margins, layout, "page-margins") {
        if (gmn_text_equal(gmn_xml_attr(margins, "type"), "even"))
            continue;
        page->has_margins = true;
        for (gmn_margin side = GMN_LEFT; side < GMN_MARGINS; side++)
            page->margins[side] = length_in(margins, names[side], MM_PER_OLD_UNIT, USUAL_MARGIN);
    }
}

static void read_page(gmn_page *page, const gmn_xml *style)
{
    double *margins = page->margins;
    page->width = length_in(style, "pageWidth", MM_PER_INCH, USUAL_WIDTH);
    page->height = length_in(style, "pageHeight", MM_PER_INCH, USUAL_HEIGHT);
    page->has_margins = true;
    margins[GMN_LEFT] = length_in(style, "pageOddLeftMargin", MM_PER_INCH, USUAL_MARGIN);
    margins[GMN_TOP] = length_in(style, "pageOddTopMargin", MM_PER_INCH, USUAL_MARGIN);
    margins[GMN_BOTTOM] = length_in(style, "pageOddBottomMargin", MM_PER_INCH, USUAL_BOTTOM_MARGIN);
    double rest = page->width - margins[GMN_LEFT];
    margins[GMN_RIGHT] =
        rest - length_in(style, "pagePrintableWidth", MM_PER_INCH, rest - USUAL_MARGIN);
}

/* One text style goes by "User-1", "user_1" and "user1", so only letters and digits count. */
static size_t fold_name(const char *name, size_t length, char key[LONGEST_STYLE_NAME])
{
    size_t size = 0;
    for (size_t i = 0; i < length && size < LONGEST_STYLE_NAME; i++)
        if (gmn_is_letter(name[i]) || gmn_is_digit(name[i]))
            key[size++] = gmn_lower(name[i]);
    return size;
}

static void keep_alignment(ms_reader *r, const char *name, size_t length, const char *alignment)
{
    char key[LONGEST_STYLE_NAME];
    gmn_map_put(&r->alignments, key, fold_name(name, length, key))->value =
        gmn_arena_strdup(r->arena, alignment);
}

/* Version 2 has an element for each text style, and later ones settings such as <user1Align>. */
static void read_alignments(ms_reader *r, const gmn_xml *style)
{
    GMN_EACH_LINKED(gmn_xml, node, style->children) {
        const char *suffix = strstr(node->name, "Align"), *name = gmn_xml_child_text(node, "name"),
                   *alignment = gmn_xml_child_text(node, "halign");
        if (gmn_text_equal(suffix, "Align"))
            keep_alignment(r, node->name, (size_t)(suffix - node->name), gmn_xml_text(node));
        else if (name && alignment)
            keep_alignment(r, name, strlen(name), alignment);
    }
}

const char *gmn_ms_alignment_of_style(const ms_reader *r, const char *style)
{
    char key[LONGEST_STYLE_NAME];
    return style ? gmn_map_get(&r->alignments, key, fold_name(style, strlen(style), key)) : NULL;
}

/* A style has up to a thousand other settings for the engraver, which count as one detail. */
static void skip_other_settings(const ms_reader *r, gmn_xml *style)
{
    const gmn_xml *other = style->children;
    while (other && other->used)
        other = other->next;
    if (other)
        gmn_report_layout(r->ctx, gmn_xml_place(other));
    gmn_xml_use_all(style);
}

void gmn_ms_read_style(ms_reader *r, gmn_xml *style)
{
    const gmn_xml *old_page = gmn_xml_child(style, "page-layout");
    if (old_page)
        read_old_page(&r->page, old_page);
    else if (gmn_xml_child(style, "pageWidth") || gmn_xml_child(style, "pageHeight"))
        read_page(&r->page, style);
    double space = gmn_ms_real(style, "Spatium", gmn_ms_real(style, "spatium", 0));
    if (space > 0)
        r->page.staff_height = SPACES_IN_STAFF * space;
    r->is_concert_pitch = gmn_ms_flag(style, "concertPitch", r->is_concert_pitch);
    r->tuplet_number_type = gmn_ms_int(style, "tupletNumberType", r->tuplet_number_type);
    r->tuplet_bracket_type = gmn_ms_int(style, "tupletBracketType", r->tuplet_bracket_type);
    const char *swing_unit = gmn_xml_child_text(style, "swingUnit");
    if (swing_unit && gmn_value_named(swing_unit).num)
        r->swing = gmn_ms_tag_for_swing(r, swing_unit,
                                        gmn_ms_int(style, "swingRatio", USUAL_SWING_PERCENT));
    read_alignments(r, style);
    skip_other_settings(r, style);
}

void gmn_ms_finish_style(ms_reader *r)
{
    if (r->swing)
        gmn_ms_add_to_all_parts(r, r->swing, MS_START, GMN_EDGE_NONE);
    gmn_notation_set_page(r->notation, &r->page);
}
