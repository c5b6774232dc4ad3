/* A measure: its staves, then its length and bar lines, then its control events. */
#include "formats/mei/read/reader.h"

static mei_staff *staff_of(mei_reader *r, const gmn_xml *node, int64_t number)
{
    mei_staff *staff = gmn_mei_find_staff(r, number);
    if (staff)
        return staff;
    gmn_report(r->ctx, GMN_DIAG_REPAIRED, gmn_xml_place(node),
               "added a part for a staff that has no definition");
    staff = gmn_mei_add_staff(r, NULL, number);
    gmn_mei_add_coming_signs(r);
    return staff;
}

static void read_staff(mei_reader *r, gmn_xml *node, int64_t ordinal)
{
    int64_t number = gmn_xml_int(gmn_xml_attr(node, "n"), ordinal);
    int layers = 0;
    GMN_XML_EACH(definition, node, "staffDef") {
        gmn_mei_read_staff_definition(r, definition, number);
        gmn_mei_add_coming_signs(r);
    }
    mei_staff *staff = staff_of(r, node, number);
    GMN_XML_EACH(layer, node, "layer")
        gmn_mei_read_layer(r, staff, layer, ++layers);
}

/* A measure rest lasts as long as the meter says, unless the measure is meant to be shorter. */
static gmn_frac settle_length(mei_reader *r, const gmn_xml *node)
{
    const char *right = gmn_xml_attr(node, "right"), *left = gmn_xml_attr(node, "left");
    bool may_be_short = gmn_mei_is_false(node, "metcon") || r->measure == r->movement_start ||
                        r->has_right_bar || left || (right && !gmn_text_equal(right, "single"));
    may_be_short = may_be_short && !r->is_own_file && !gmn_mei_is_true(node, "metcon");
    gmn_frac length = r->reached;
    GMN_EACH(const mei_measure_rest, rest, r->measure_rests)
        if (rest->staff->meter.beats && (!r->reached.num || !may_be_short))
            length = gmn_frac_max(length, gmn_meter_length(rest->staff->meter));
    if (!length.num && r->measure_rests.count)
        length = GMN_FRAC_ONE;
    GMN_EACH(const mei_measure_rest, rest, r->measure_rests) {
        gmn_frac own = gmn_meter_length(rest->staff->meter);
        if (rest->event)
            rest->event->duration = own.num ? gmn_frac_min(own, length) : length;
    }
    gmn_check_time(r->ctx, length, gmn_xml_place(node));
    gmn_notation_extend_measure(r->notation, r->measure, length);
    return length;
}

static void add_bar_line(mei_reader *r, gmn_tag *tag, size_t measure, gmn_frac offset)
{
    if (tag && (tag->kind != GMN_TAG_BAR || tag->params))
        gmn_mei_add_to_parts(
            r, (gmn_direction){ tag, offset, (uint32_t)measure, GMN_ALL_STAVES, GMN_EDGE_NONE });
}

static void read_left_bar_line(mei_reader *r, gmn_xml *node)
{
    const char *form = gmn_xml_attr(node, "left");
    gmn_tag *tag = gmn_mei_bar_line(r, node, form);
    bool is_implied = gmn_mei_has_type(node, "repeatStart");
    if (tag && tag->kind != GMN_TAG_REPEAT_BEGIN && r->measure == r->movement_start)
        add_bar_line(r, tag, r->measure, GMN_FRAC_ZERO);
    else if (tag && tag->kind != GMN_TAG_REPEAT_BEGIN && !r->has_right_bar)
        add_bar_line(r, tag, r->measure - 1, GMN_MEASURE_END);
    if (!r->starts_repeat && !is_implied && gmn_word_index("rptstart rptboth", form) < 0)
        return;
    tag = gmn_tag_new(r->score, GMN_TAG_REPEAT_BEGIN);
    if (is_implied)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_HIDDEN, "true");
    add_bar_line(r, tag, r->measure, GMN_FRAC_ZERO);
}

/* The measure has one bar line for all parts, but each has a fermata over it or not. */
static void add_bar_line_with_fermatas(mei_reader *r, const gmn_tag *tag)
{
    gmn_mei_count_steps(r, r->staves.count * MEI_STEPS_PER_EVENT, GMN_NOWHERE);
    GMN_EACH(mei_staff *, staff, r->staves) {
        if ((*staff)->index || (*staff)->scope != r->scope)
            continue;
        gmn_tag *own = gmn_tag_copy(r->score, tag);
        if ((*staff)->bar_fermata_after != r->measure + 1)
            gmn_tag_remove(own, GMN_PARAM_FERMATA);
        else
            gmn_tag_set_text(r->score, own, GMN_PARAM_FERMATA, "true");
        if (own->kind != GMN_TAG_BAR || own->params)
            gmn_notation_add_direction(r->notation, (*staff)->part,
                                       (gmn_direction){ own, GMN_MEASURE_END, (uint32_t)r->measure,
                                                        GMN_ALL_STAVES, GMN_EDGE_NONE });
    }
}

static void read_right_bar_line(mei_reader *r, gmn_xml *node)
{
    const char *form = gmn_xml_attr(node, "right");
    gmn_tag *tag = gmn_mei_bar_line(r, node, form);
    r->starts_repeat = gmn_word_index("rptstart rptboth", form) >= 0;
    r->has_right_bar = tag && !gmn_text_equal(form, "single") && tag->kind != GMN_TAG_REPEAT_BEGIN;
    if (!tag || tag->kind == GMN_TAG_REPEAT_BEGIN)
        return;
    gmn_mei_read_type(r, node, tag);
    if (gmn_tag_peek(tag, GMN_PARAM_FERMATA))
        add_bar_line_with_fermatas(r, tag);
    else
        add_bar_line(r, tag, r->measure, GMN_MEASURE_END);
}

static void read_number(mei_reader *r, gmn_xml *node, gmn_frac length)
{
    gmn_measure *measure = gmn_notation_measure(r->notation, r->measure);
    const char *number = gmn_mei_either(node, "n", "label");
    bool is_pickup = r->measure == r->movement_start && r->staves.count && length.num &&
                     gmn_frac_less(length, gmn_meter_length(r->staves.at[0]->meter));
    if (number && !measure->number)
        measure->number = gmn_arena_strdup(r->notation->arena, number);
    measure->implicit = gmn_mei_has_type(node, "implicit") ||
                        (is_pickup && !r->is_own_file && (!number || gmn_text_equal(number, "0")));
}

static void finish_staves(mei_reader *r, gmn_frac length)
{
    GMN_EACH(mei_staff *, staff, r->staves) {
        gmn_mei_imply_accidentals(r, *staff);
        gmn_mei_close_lost_spans(r, *staff);
        (*staff)->first_item = (*staff)->items.count;
    }
    GMN_EACH(const mei_repeated_note, repeated, r->repeated_notes)
        gmn_mei_copy_accidental(repeated->model, repeated->copy);
    r->repeated_notes.count = 0;
    GMN_EACH(mei_tuplet_span *, span, r->tuplet_spans)
        if (!(*span)->has_started)
            gmn_report(r->ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MAJOR, (*span)->place,
                       "skipped a tuplet whose first note is not in its bar");
    gmn_mei_add_inner_signs(r, length);
}

/* A <multiRest> stands for several measures, which are all written out. */
static void add_further_measures(mei_reader *r, gmn_frac length)
{
    for (; r->further_measures; r->further_measures--) {
        gmn_mei_count_steps(r, r->measure_rests.count * MEI_STEPS_PER_EVENT, GMN_NOWHERE);
        gmn_notation_extend_measure(r->notation, ++r->measure, length);
        GMN_EACH(const mei_measure_rest, rest, r->measure_rests) {
            if (!rest->event)
                continue;
            gmn_event *event = gmn_notation_add_event(r->notation, rest->voice, r->measure,
                                                      GMN_FRAC_ZERO, rest->event->duration);
            event->staff = rest->event->staff;
            event->whole_measure = true;
        }
    }
}

void gmn_mei_read_measure(mei_reader *r, gmn_xml *node)
{
    int64_t staves = 0;
    r->reached = GMN_FRAC_ZERO;
    r->measure_rests.count = r->tuplet_spans.count = 0;
    gmn_notation_measure(r->notation, r->measure);
    GMN_XML_EACH(definition, node, "staffDef")
        gmn_mei_read_staff_definition(r, definition, 1);
    gmn_mei_add_coming_signs(r);
    if (r->coming_tempo && r->staves.count)
        gmn_notation_add_direction(r->notation, r->staves.at[0]->part,
                                   (gmn_direction){ r->coming_tempo, GMN_FRAC_ZERO,
                                                    (uint32_t)r->measure, 0, GMN_EDGE_NONE });
    r->coming_tempo = NULL;
    GMN_XML_EACH(span, node, "tupletSpan")
        gmn_mei_read_tuplet_span(r, span);
    GMN_XML_EACH(staff, node, "staff")
        read_staff(r, staff, ++staves);
    gmn_frac length = settle_length(r, node);
    read_number(r, node, length);
    read_left_bar_line(r, node);
    finish_staves(r, length);
    size_t first_control = r->controls.count;
    GMN_EACH_LINKED(gmn_xml, child, node->children)
        if (!child->used && r->staves.count)
            gmn_mei_read_control(r, child);
    gmn_mei_bind_controls(r, first_control);
    add_further_measures(r, length);
    read_right_bar_line(r, node);
    r->measure++;
}
