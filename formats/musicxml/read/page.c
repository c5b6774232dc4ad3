/* <defaults> and <print>: the page, the breaks, and the spacing of bars, staves and systems. */
#include "formats/musicxml/read/reader.h"

#include <math.h>

/* For a file that gives its page in tenths and no <scaling>. */
#define USUAL_STAFF_HEIGHT 7.0
#define LONGEST_LENGTH 1e6

/* The length with the fewest decimals that gives these tenths back. */
static double millimetres(const mx_reader *r, double tenths)
{
    enum { MOST_DECIMALS = 6 };
    double height = r->page.staff_height > 0 ? r->page.staff_height : USUAL_STAFF_HEIGHT;
    double tenth = height / MX_TENTHS_PER_STAFF, steps = 1;
    for (int decimals = 0; decimals < MOST_DECIMALS; decimals++, steps *= 10) {
        double rounded = round(tenths * tenth * steps) / steps;
        if (gmn_mx_six_digits(rounded / tenth) == gmn_mx_six_digits(tenths))
            return rounded;
    }
    return tenths * tenth;
}

static double child_millimetres(const mx_reader *r, const gmn_xml *node, const char *name)
{
    return millimetres(r, gmn_xml_real(gmn_xml_child_text(node, name), 0));
}

/* The engine does not scale these with the staves, so they are in millimetres if that is known. */
static void read_length(mx_reader *r, gmn_xml *node, gmn_tag *tag, const char *key)
{
    double tenths = gmn_xml_real(gmn_xml_text(node), LONGEST_LENGTH);
    if (node && fabs(tenths) >= LONGEST_LENGTH)
        gmn_mx_skip(r, node, "that is no length");
    else if (node && r->page.staff_height > 0)
        gmn_tag_set_length(r->score, tag, key, millimetres(r, tenths), "mm");
    else if (node)
        gmn_tag_set_length(r->score, tag, key, tenths / MX_TENTHS_PER_HALF_SPACE, "hs");
}

static void read_lengths(mx_reader *r, const gmn_xml *node, const mx_length *rows, gmn_tag *tag)
{
    for (; rows->element; rows++)
        read_length(r, gmn_xml_child(node, rows->element), tag, rows->key);
}

static void add_to_header(mx_reader *r, gmn_tag *tag)
{
    if (tag->params)
        gmn_notation_add_mark(r->notation, &r->notation->header, tag, GMN_EDGE_NONE);
}

static void read_margins(mx_reader *r, const gmn_xml *node)
{
    r->page.has_margins = true;
    r->page.margins[GMN_LEFT] = child_millimetres(r, node, "left-margin");
    r->page.margins[GMN_TOP] = child_millimetres(r, node, "top-margin");
    r->page.margins[GMN_RIGHT] = child_millimetres(r, node, "right-margin");
    r->page.margins[GMN_BOTTOM] = child_millimetres(r, node, "bottom-margin");
}

/* The score has the margins of its first page, and keeps those of even pages only as layout. */
static void read_page_layout(mx_reader *r, const gmn_xml *node)
{
    r->page.width = child_millimetres(r, node, "page-width");
    r->page.height = child_millimetres(r, node, "page-height");
    r->page_height = gmn_xml_real(gmn_xml_child_text(node, "page-height"), 0);
    GMN_XML_EACH(margins, node, "page-margins") {
        bool is_even = gmn_text_equal(gmn_xml_attr(margins, "type"), "even");
        if (!is_even || !r->page.has_margins)
            read_margins(r, margins);
        if (is_even && r->keeps_layout) {
            gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_EVEN_MARGINS);
            read_lengths(r, margins, gmn_mx_page_margins, tag);
            add_to_header(r, tag);
        } else if (is_even) {
            gmn_xml_use_all(margins);
            gmn_report_layout(r->ctx, gmn_xml_place(margins));
        }
    }
}

static gmn_tag *read_system_layout(mx_reader *r, const gmn_xml *node, gmn_tag_kind kind)
{
    gmn_tag *tag = gmn_tag_new(r->score, kind);
    read_lengths(r, gmn_xml_child(node, "system-margins"), gmn_mx_system_margins, tag);
    read_lengths(r, node, gmn_mx_system_distances, tag);
    return tag;
}

static void read_appearance(mx_reader *r, const gmn_xml *node)
{
    for (const mx_appearance *row = gmn_mx_appearances; row < gmn_mx_appearances + MX_APPEARANCES;
         row++) {
        GMN_XML_EACH(child, node, row->element) {
            const char *type = gmn_xml_attr(child, "type");
            double value = gmn_xml_real(gmn_xml_text(child), -1);
            if (!type || value < 0 || value > LONGEST_LENGTH) {
                gmn_mx_skip(r, child, "that has no type or no length");
                continue;
            }
            gmn_tag *tag = gmn_tag_with_text(r->score, row->kind, type);
            gmn_tag_set_real(r->score, tag, row->key, value / row->scale);
            add_to_header(r, tag);
        }
    }
}

static void read_default_fonts(mx_reader *r, const gmn_xml *defaults)
{
    for (size_t i = 0; i < MX_DEFAULT_FONTS; i++) {
        gmn_xml *font = gmn_xml_child(defaults, gmn_mx_default_fonts[i].element);
        if (!font)
            continue;
        gmn_tag *tag =
            gmn_tag_with_text(r->score, GMN_TAG_DEFAULT_FONT, gmn_mx_default_fonts[i].key);
        gmn_mx_keep_layout(r, font, tag, GMN_FIRST_END);
        add_to_header(r, tag);
    }
}

void gmn_mx_read_defaults(mx_reader *r, gmn_xml *node)
{
    const gmn_xml *scaling = gmn_xml_child(node, "scaling");
    const gmn_xml *page = gmn_xml_child(node, "page-layout");
    double tenths = gmn_xml_real(gmn_xml_child_text(scaling, "tenths"), 0);
    double length = gmn_xml_real(gmn_xml_child_text(scaling, "millimeters"), 0);
    if (tenths > 0)
        r->page.staff_height = length / tenths * MX_TENTHS_PER_STAFF;
    if (page)
        read_page_layout(r, page);
    gmn_xml_child(node, "concert-score"); /* it shows in the <for-part> of the parts */
    if (!r->keeps_layout)
        return;
    gmn_tag *tag =
        read_system_layout(r, gmn_xml_child(node, "system-layout"), GMN_TAG_SYSTEM_DEFAULTS);
    read_length(r, gmn_xml_child(gmn_xml_child(node, "staff-layout"), "staff-distance"), tag,
                GMN_PARAM_STAFF_DISTANCE);
    add_to_header(r, tag);
    read_appearance(r, gmn_xml_child(node, "appearance"));
    read_default_fonts(r, node);
}

/* All parts share the breaks, so the first to have one keeps it. */
static void read_break(mx_reader *r, const gmn_xml *node)
{
    bool page = gmn_text_equal(gmn_xml_attr(node, "new-page"), "yes");
    bool system = gmn_text_equal(gmn_xml_attr(node, "new-system"), "yes");
    if ((!page && !system) || !r->measure || r->has_break.at[r->measure])
        return;
    r->has_break.at[r->measure] = true;
    gmn_mx_add(r, gmn_tag_new(r->score, page ? GMN_TAG_NEW_PAGE : GMN_TAG_NEW_SYSTEM),
               GMN_FRAC_ZERO, 0, GMN_EDGE_NONE);
}

/* The <staves> of a first measure come after its <print>. */
static size_t coming_staves(const mx_reader *r, const gmn_xml *print)
{
    const gmn_xml *attributes = print->next;
    while (attributes && !gmn_xml_is(attributes, "attributes") && !gmn_xml_is(attributes, "note"))
        attributes = attributes->next;
    int64_t staves = gmn_xml_int(gmn_xml_child_text(attributes, "staves"), 1);
    return GMN_MAX((size_t)GMN_CLAMP(staves, 1, UINT16_MAX), r->part->part->staff_count);
}

static void read_staff_layouts(mx_reader *r, const gmn_xml *print)
{
    GMN_XML_EACH(layout, print, "staff-layout") {
        int64_t staff = gmn_xml_int(gmn_xml_attr(layout, "number"), 1);
        gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_STAFF_FORMAT);
        read_length(r, gmn_xml_child(layout, "staff-distance"), tag, GMN_PARAM_DISTANCE);
        if (staff < 1 || (size_t)staff > coming_staves(r, print))
            gmn_report_layout(r->ctx, gmn_xml_place(layout));
        else if (tag->params)
            gmn_mx_add(r, tag, GMN_FRAC_ZERO, (int)staff - 1, GMN_EDGE_NONE);
    }
}

void gmn_mx_read_print(mx_reader *r, gmn_xml *node)
{
    read_break(r, node);
    if (!r->measure && r->page.width == 0 && gmn_xml_child(node, "page-layout"))
        read_page_layout(r, gmn_xml_child(node, "page-layout"));
    if (!r->keeps_layout)
        return;
    gmn_tag *tag =
        read_system_layout(r, gmn_xml_child(node, "system-layout"), GMN_TAG_SYSTEM_FORMAT);
    read_lengths(r, gmn_xml_child(node, "measure-layout"), gmn_mx_measure_gaps, tag);
    gmn_mx_read_fields(r->score, node, gmn_mx_numbering_fields, tag);
    gmn_mx_read_fields(r->score, node, gmn_mx_page_number_fields, tag);
    if (tag->params)
        gmn_mx_add(r, tag, GMN_FRAC_ZERO, 0, GMN_EDGE_NONE);
    read_staff_layouts(r, node);
}

/* A part has the widths of the first, unless it gives others. */
void gmn_mx_read_width(mx_reader *r, const gmn_xml *measure)
{
    double width = gmn_xml_real(gmn_xml_attr(measure, "width"), 0);
    while (r->widths.count <= r->measure)
        *GMN_PUSH(r->arena, r->widths) = 0;
    if (width <= 0 || width > LONGEST_LENGTH || width == r->widths.at[r->measure])
        return;
    if (!r->part->index)
        r->widths.at[r->measure] = width;
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_BAR_WIDTH);
    gmn_tag_set_real(r->score, tag, GMN_PARAM_W, width / MX_TENTHS_PER_HALF_SPACE);
    gmn_mx_add(r, tag, GMN_FRAC_ZERO, 0, GMN_EDGE_NONE);
}
