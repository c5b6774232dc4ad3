/* <defaults> and <print>: the page, the breaks, and the spacing of bars, staves and systems. */
#include "formats/musicxml/write/writer.h"

double gmn_mx_tenths(const mx_writer *w, double millimetres)
{
    return gmn_mx_six_digits(millimetres * MX_TENTHS_PER_STAFF / w->page.staff_height);
}

/* Those that the tag lacks are left out or, if the schema needs them, zero. */
static void put_lengths(mx_writer *w, const mx_length *rows, gmn_tag *tag, bool needed)
{
    for (; rows->element; rows++) {
        double half_spaces = 0;
        if (gmn_tag_length(&w->page.scale, tag, rows->key, &half_spaces) || needed)
            gmn_xml_put_real(w->out, rows->element,
                             gmn_mx_six_digits(half_spaces * MX_TENTHS_PER_HALF_SPACE));
    }
    gmn_tag_use(tag);
}

static void write_page_layout(mx_writer *w)
{
    const gmn_page *page = &w->page;
    gmn_tag *even = gmn_marks_find(w->notation->header, GMN_TAG_EVEN_MARGINS);
    gmn_xml_open(w->out, "page-layout");
    gmn_xml_put_real(w->out, "page-height", gmn_mx_tenths(w, page->height));
    gmn_xml_put_real(w->out, "page-width", gmn_mx_tenths(w, page->width));
    if (even) {
        gmn_xml_open(w->out, "page-margins");
        gmn_xml_set(w->out, "type", "even");
        put_lengths(w, gmn_mx_page_margins, even, true);
        gmn_xml_close(w->out);
    }
    if (page->has_margins || !gmn_marks_find(w->notation->header, GMN_TAG_PAGE_FORMAT)) {
        gmn_xml_open(w->out, "page-margins");
        gmn_xml_set(w->out, "type", even ? "odd" : NULL);
        gmn_xml_put_real(w->out, "left-margin", gmn_mx_tenths(w, page->margins[GMN_LEFT]));
        gmn_xml_put_real(w->out, "right-margin", gmn_mx_tenths(w, page->margins[GMN_RIGHT]));
        gmn_xml_put_real(w->out, "top-margin", gmn_mx_tenths(w, page->margins[GMN_TOP]));
        gmn_xml_put_real(w->out, "bottom-margin", gmn_mx_tenths(w, page->margins[GMN_BOTTOM]));
        gmn_xml_close(w->out);
    }
    gmn_xml_close(w->out);
}

/* The margins come from one tag and the distances from another, which may be the same. */
static void write_system_layout(mx_writer *w, gmn_tag *tag, gmn_tag *distances)
{
    gmn_xml_open(w->out, "system-layout");
    if (gmn_tag_peek(tag, GMN_PARAM_DX) || gmn_tag_peek(tag, GMN_PARAM_RM)) {
        gmn_xml_open(w->out, "system-margins");
        put_lengths(w, gmn_mx_system_margins, tag, true);
        gmn_xml_close(w->out);
    }
    put_lengths(w, gmn_mx_system_distances, distances, false);
    gmn_xml_close_if_filled(w->out);
}

static void write_staff_layout(mx_writer *w, gmn_tag *tag, const char *key, int staff)
{
    if (!gmn_tag_peek(tag, key))
        return;
    gmn_xml_open(w->out, "staff-layout");
    if (staff != GMN_ALL_STAVES)
        gmn_xml_set_int(w->out, "number", staff + 1);
    put_lengths(w, (const mx_length[]){ { "staff-distance", key }, { 0 } }, tag, false);
    gmn_xml_close(w->out);
}

static void write_appearance_row(mx_writer *w, const mx_appearance *row, gmn_tag *tag)
{
    const char *type = gmn_tag_text(tag, GMN_PARAM_NAME);
    double value = -1;
    if (row->kind != GMN_TAG_NOTE_SIZE)
        gmn_tag_length(&w->page.scale, tag, row->key, &value);
    else if (gmn_mx_is_one_of("cue|grace|grace-cue|large", type))
        value = gmn_tag_real(tag, row->key, -1);
    if (!type || value < 0)
        return;
    gmn_buf text = { .arena = w->arena };
    gmn_buf_real(&text, value * row->scale, 6);
    gmn_tag_use(tag);
    gmn_xml_open(w->out, row->element);
    gmn_xml_set(w->out, "type", type);
    gmn_xml_put_text(w->out, gmn_buf_string(&text));
    gmn_xml_close(w->out);
}

static void write_appearance(mx_writer *w)
{
    gmn_xml_open(w->out, "appearance");
    for (size_t row = 0; row < MX_APPEARANCES; row++)
        GMN_EACH_LINKED(const gmn_mark, mark, w->notation->header)
            if (mark->tag->kind == gmn_mx_appearances[row].kind)
                write_appearance_row(w, &gmn_mx_appearances[row], mark->tag);
    gmn_xml_close_if_filled(w->out);
}

static void write_default_font(mx_writer *w, const mx_length *row)
{
    GMN_EACH_LINKED(const gmn_mark, mark, w->notation->header) {
        if (mark->tag->kind != GMN_TAG_DEFAULT_FONT ||
            !gmn_text_equal(gmn_tag_text(mark->tag, GMN_PARAM_NAME), row->key))
            continue;
        gmn_tag_use(mark->tag);
        gmn_xml_open(w->out, row->element);
        gmn_mx_put_layout(w, mark->tag, GMN_FIRST_END);
        gmn_xml_close(w->out);
        return;
    }
}

static bool is_concert_score(const gmn_notation *notation)
{
    GMN_EACH(gmn_part *const, part, notation->parts)
        GMN_EACH(const gmn_direction, direction, (*part)->directions)
            if (direction->tag->kind == GMN_TAG_PART_TRANSPOSITION)
                return true;
    return false;
}

void gmn_mx_write_defaults(mx_writer *w, bool has_credits)
{
    bool has_page = !w->page.is_usual || has_credits;
    gmn_xml_open(w->out, "defaults");
    if (has_page) {
        gmn_xml_open(w->out, "scaling");
        gmn_xml_put_real(w->out, "millimeters", w->page.staff_height);
        gmn_xml_put_int(w->out, "tenths", MX_TENTHS_PER_STAFF);
        gmn_xml_close(w->out);
    }
    if (is_concert_score(w->notation))
        gmn_xml_put_empty(w->out, "concert-score");
    if (has_page)
        write_page_layout(w);
    gmn_tag *spacing = gmn_marks_find(w->notation->header, GMN_TAG_SYSTEM_DEFAULTS);
    if (spacing) {
        write_system_layout(w, spacing, spacing);
        write_staff_layout(w, spacing, GMN_PARAM_STAFF_DISTANCE, GMN_ALL_STAVES);
    }
    write_appearance(w);
    for (size_t i = 0; i < MX_DEFAULT_FONTS; i++)
        write_default_font(w, &gmn_mx_default_fonts[i]);
    gmn_xml_close_if_filled(w->out);
}

static gmn_tag *find_opening(mx_run run, gmn_tag_kind kind)
{
    for (size_t i = 0; i < run.count; i++)
        if (run.at[i]->tag->kind == kind && !run.at[i]->offset.num)
            return run.at[i]->tag;
    return NULL;
}

static gmn_tag *find_system_distance(mx_run run, gmn_tag *absent)
{
    for (size_t i = 0; i < run.count; i++)
        if (run.at[i]->tag->kind == GMN_TAG_SYSTEM_FORMAT &&
            gmn_tag_peek(run.at[i]->tag, GMN_PARAM_DISTANCE))
            return run.at[i]->tag;
    return absent;
}

/* A part has the widths of the first, unless it gives others. */
void gmn_mx_set_width(mx_writer *w, mx_run run)
{
    bool is_shared = !w->part->own_measures.count;
    gmn_tag *tag = find_opening(run, GMN_TAG_BAR_WIDTH);
    double width = w->widths && is_shared ? w->widths[w->measure] : 0;
    if (tag && gmn_tag_length(&w->page.scale, tag, GMN_PARAM_W, &width))
        gmn_tag_use(tag);
    if (width <= 0)
        return;
    gmn_xml_set_real(w->out, "width", width * MX_TENTHS_PER_HALF_SPACE);
    if (w->part_index || !is_shared)
        return;
    if (!w->widths)
        w->widths = GMN_NEW_ARRAY(w->arena, double, w->measures->count);
    w->widths[w->measure] = width;
}

void gmn_mx_write_print(mx_writer *w, mx_run run)
{
    gmn_break kind = w->part->own_measures.count ? GMN_NO_BREAK : w->breaks[w->measure];
    if (!kind && !run.count)
        return;
    gmn_xml_open(w->out, "print");
    if (kind)
        gmn_xml_set(w->out, kind == GMN_PAGE_BREAK ? "new-page" : "new-system", "yes");
    gmn_tag *system = find_opening(run, GMN_TAG_SYSTEM_FORMAT);
    if (system) {
        gmn_mx_write_fields(w->out, gmn_mx_page_number_fields, system);
        write_system_layout(w, system, find_system_distance(run, system));
    }
    for (size_t i = 0; i < run.count; i++)
        if (run.at[i]->tag->kind == GMN_TAG_STAFF_FORMAT && !run.at[i]->offset.num)
            write_staff_layout(w, run.at[i]->tag, GMN_PARAM_DISTANCE, run.at[i]->staff);
    if (system) {
        gmn_xml_open(w->out, "measure-layout");
        put_lengths(w, gmn_mx_measure_gaps, system, false);
        gmn_xml_close_if_filled(w->out);
        gmn_mx_write_fields(w->out, gmn_mx_numbering_fields, system);
    }
    gmn_xml_close_if_filled(w->out);
}
