/* Sets the attributes that say where and how the element just opened is drawn. */
#include "formats/musicxml/write/writer.h"

#include <math.h>

enum { DEGREES_IN_OCTAVE = 7, HIGHEST_DEGREE = 10 * DEGREES_IN_OCTAVE - 1 };

void gmn_mx_put_layout_groups(mx_writer *w, gmn_tag *tag, gmn_tag_end end, unsigned groups)
{
    if (tag && tag->params && gmn_tag_has_layout(tag))
        gmn_mx_write_layout(w->out, &w->page.scale, tag, end, groups);
}

void gmn_mx_put_layout(mx_writer *w, gmn_tag *tag, gmn_tag_end end)
{
    if (!tag || !tag->params || !gmn_tag_has_layout(tag))
        return;
    const struct gmn_xml_level *open = &w->out->levels[w->out->depth - 1];
    char element[GMN_XML_NAME_SIZE] = "";
    memcpy(element, open->name, open->length);
    gmn_mx_write_layout(w->out, &w->page.scale, tag, end, gmn_mx_layout_groups(element));
}

/*
 * MusicXML has two attributes for the side of a curve, and programs read one or the other. `curve`
 * alone is the usual one, and a `position` beside it is the placement, which may be "auto".
 */
void gmn_mx_put_curve_side(mx_writer *w, gmn_tag *tag)
{
    gmn_side side = gmn_tag_side(tag);
    const char *position = gmn_tag_text(tag, GMN_PARAM_POSITION);
    bool is_slur = tag->kind == GMN_TAG_SLUR;
    if (side && (position || !is_slur))
        gmn_xml_set_word(w->out, "orientation", side == GMN_SIDE_ABOVE ? "over" : "under");
    if (gmn_mx_is_one_of("above|below", position))
        gmn_xml_set(w->out, "placement", position);
    else if (is_slur && !position)
        gmn_xml_set_word(w->out, "placement", gmn_mx_placement(side));
}

static const gmn_middle_lines *middle_lines(mx_writer *w)
{
    if (w->middle_lines_of != w->part) {
        w->middle_lines = gmn_find_middle_lines(w->arena, w->part);
        w->middle_lines_of = w->part;
    }
    return &w->middle_lines;
}

void gmn_mx_put_note_layout(mx_writer *w, const gmn_mark *marks, bool is_rest)
{
    gmn_tag *at = gmn_marks_find(marks, GMN_TAG_AT);
    if (at)
        gmn_tag_use(at);
    gmn_mx_put_layout_groups(w, at, GMN_FIRST_END, MX_DEFAULT_XY);
    gmn_tag *format = gmn_marks_find(marks, is_rest ? GMN_TAG_REST_FORMAT : GMN_TAG_NOTE_FORMAT);
    gmn_mx_put_layout_groups(w, format, GMN_FIRST_END, MX_COLOR | (is_rest ? 0 : MX_RELATIVE_XY));
    double shift = 0;
    if (format && is_rest && gmn_tag_length(&w->page.scale, format, GMN_PARAM_DX, &shift))
        gmn_xml_set_real(w->out, "relative-x", shift * MX_TENTHS_PER_HALF_SPACE);
}

void gmn_mx_put_rest_height(mx_writer *w, const gmn_event *event)
{
    gmn_tag *format = gmn_marks_find(event->marks, GMN_TAG_REST_FORMAT);
    double height = 0;
    if (!format || !gmn_tag_length(&w->page.scale, format, GMN_PARAM_DY, &height))
        return;
    double degree = round(height) + gmn_middle_degree(middle_lines(w), event, event->staff) -
                    gmn_pitch_degree((gmn_pitch){ 0 });
    int shown = (int)GMN_CLAMP(degree, 0, HIGHEST_DEGREE);
    gmn_xml_put_word(w->out, "display-step", gmn_mx_step_name(shown % DEGREES_IN_OCTAVE));
    gmn_xml_put_int(w->out, "display-octave", shown / DEGREES_IN_OCTAVE);
}

void gmn_mx_write_marked_stem(mx_writer *w, const gmn_event *event, gmn_tag *tag)
{
    double length = 0;
    gmn_xml_open(w->out, "stem");
    if (event->stem != GMN_STEM_NONE &&
        gmn_tag_length(&w->page.scale, tag, GMN_PARAM_LENGTH, &length)) {
        length = gmn_round_half_spaces(length);
        double tip =
            gmn_stem_foot(middle_lines(w), event) + (event->stem == GMN_STEM_UP ? length : -length);
        gmn_xml_set_real(w->out, "default-y", tip * MX_TENTHS_PER_HALF_SPACE);
    }
    gmn_mx_put_layout_groups(w, tag, GMN_FIRST_END, MX_COLOR);
    gmn_xml_put_text(w->out, gmn_mx_stems[event->stem]);
    gmn_xml_close(w->out);
}

void gmn_mx_write_dot(mx_writer *w, const gmn_mark *marks)
{
    gmn_tag *format = gmn_marks_find(marks, GMN_TAG_DOT_FORMAT);
    gmn_tag *at = gmn_marks_find(marks, GMN_TAG_AT);
    gmn_xml_open(w->out, "dot");
    if (at) {
        gmn_mx_put_layout_groups(w, at, GMN_SECOND_END, MX_DEFAULT_XY);
        gmn_xml_set_word(w->out, "placement", gmn_mx_placement(gmn_tag_side(at)));
    }
    if (format) {
        gmn_tag_use(format);
        gmn_mx_put_layout_groups(w, format, GMN_FIRST_END, MX_RELATIVE_XY | MX_COLOR);
    }
    gmn_xml_close(w->out);
}

const gmn_event *gmn_mx_centre_rest(mx_writer *w, const gmn_event *rest)
{
    gmn_tag *format = gmn_marks_find(rest->marks, GMN_TAG_REST_FORMAT);
    if (!format ||
        gmn_tag_bool(format, GMN_PARAM_CENTERED, rest->whole_measure) == rest->whole_measure ||
        !gmn_frac_equal(rest->duration, w->measures->at[w->measure].length))
        return rest;
    gmn_event *copy = GMN_NEW(w->arena, gmn_event);
    *copy = *rest;
    copy->whole_measure = !rest->whole_measure;
    return copy->whole_measure || gmn_value_of(rest->duration, &copy->value, &copy->dots) ? copy
                                                                                          : rest;
}

bool gmn_mx_rest_shows_value(const gmn_event *rest)
{
    gmn_tag *format = gmn_marks_find(rest->marks, GMN_TAG_REST_FORMAT);
    return format && gmn_text_equal(gmn_tag_text(format, GMN_PARAM_SHOWN), "value");
}

size_t gmn_mx_override_beams(const gmn_event *event, gmn_beam beams[GMN_MOST_BEAMS], size_t count)
{
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks) {
        if (mark->tag->kind != GMN_TAG_BEAM_LEVEL)
            continue;
        int64_t level = gmn_tag_int(mark->tag, GMN_PARAM_N, 0);
        const char *type = gmn_tag_text(mark->tag, GMN_PARAM_TYPE);
        gmn_beam beam = GMN_BEAM_HOOK_BACK;
        while (beam && !gmn_text_equal(type, gmn_mx_beams[beam]))
            beam--;
        if (!beam || level < 1 || level > GMN_MOST_BEAMS || (size_t)level > count + 1)
            continue;
        gmn_tag_use(mark->tag);
        beams[level - 1] = beam;
        count = GMN_MAX(count, (size_t)level);
    }
    return count;
}
