/* Words, dynamics, rehearsal marks and other signs at a moment. */
#include "formats/musescore/reader.h"
#include "score/signs/dynamics.h"

#include <math.h>

enum { LOUDEST = 127, WHOLE_PERCENT = 100 };

/* From 4.4 on, those of a singer go above the staff, out of the way of the lyrics. */
gmn_side gmn_ms_side_of_dynamics(const ms_reader *r)
{
    return r->staff->part->is_sung && r->places_dynamics ? GMN_SIDE_ABOVE : GMN_SIDE_BELOW;
}

/* The <subtype> names a standard dynamic. A <text> is there if the user has changed its words. */
static void read_dynamic(ms_reader *r, gmn_xml *node)
{
    const char *name = gmn_xml_child_text(node, "subtype"), *text = gmn_ms_text_of(r, node);
    if (!*text && name && !gmn_text_equal(name, "other-dynamics"))
        text = name;
    int64_t velocity = gmn_ms_int(node, "velocity", 0);
    /* One that is hidden is there to set the loudness, unless it is an accent such as sf. */
    bool is_only_level = velocity > 0 && !gmn_ms_flag(node, "visible", true) &&
                         !strpbrk(text, "srz") && !strstr(text, "fp");
    gmn_tag *tag = gmn_tag_for_dynamic(r->score, is_only_level ? "" : text);
    if (velocity > 0)
        gmn_tag_set_real(r->score, tag, GMN_PARAM_LEVEL,
                         round(1000.0 * (double)GMN_MIN(velocity, LOUDEST) / LOUDEST) / 1000);
    gmn_xml_child(node, "eid");
    if (!is_only_level)
        gmn_ms_place(r, node, tag, gmn_ms_side_of_dynamics(r));
    gmn_ms_add(r, tag);
}

static void read_enclosure(ms_reader *r, const gmn_xml *node, gmn_tag *tag)
{
    enum { NO_FRAME, RECTANGLE, CIRCLE };
    int64_t frame = gmn_ms_int(node, "frameType", gmn_ms_int(node, "frame", NO_FRAME));
    if (frame == RECTANGLE || frame == CIRCLE)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_ENCLOSURE,
                         frame == CIRCLE || gmn_ms_flag(node, "circle", false) ? "circle"
                                                                               : "rectangle");
}

gmn_tag *gmn_ms_tag_for_words(ms_reader *r, gmn_xml *node, const char *words, gmn_side usual)
{
    gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_TEXT, words);
    const char *style = gmn_xml_child_text(node, "style");
    bool is_italic = gmn_xml_is(node, "Expression") || gmn_xml_is(node, "HairPin") ||
                     (style && gmn_text_equal_any_case(style, "expression"));
    gmn_ms_place(r, node, tag, usual);
    gmn_ms_read_emphasis(r, node, is_italic, tag);
    read_enclosure(r, node, tag);
    return tag;
}

gmn_tag *gmn_ms_tag_for_swing(ms_reader *r, const char *unit, int64_t percent)
{
    gmn_frac value = gmn_value_named(unit), ratio = GMN_FRAC_ONE;
    if (value.num && percent > 0 && percent < WHOLE_PERCENT)
        ratio = gmn_frac_make(percent, WHOLE_PERCENT - percent);
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_SWING);
    gmn_tag_set_int(r->score, tag, GMN_PARAM_FIRST, ratio.num);
    gmn_tag_set_int(r->score, tag, GMN_PARAM_SECOND, ratio.den);
    if (value.den == 16)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_VALUE, "16th");
    return tag;
}

static void read_swing(ms_reader *r, const gmn_xml *node, bool is_for_system)
{
    const gmn_xml *swing = gmn_xml_child(node, "swing");
    if (!swing)
        return;
    gmn_tag *tag = gmn_ms_tag_for_swing(r, gmn_xml_attr(swing, "unit"),
                                        gmn_xml_int(gmn_xml_attr(swing, "ratio"), 0));
    if (is_for_system)
        gmn_ms_add_to_all_parts(r, tag, gmn_ms_now(r), GMN_EDGE_NONE);
    else
        gmn_ms_add(r, tag);
}

static void read_words(ms_reader *r, gmn_xml *node)
{
    const char *words = gmn_ms_text_of(r, node), *style = gmn_xml_child_text(node, "style");
    gmn_side usual =
        gmn_xml_is(node, "Expression") ? gmn_ms_side_of_dynamics(r)
        : gmn_xml_is(node, "Sticking") ||
                (r->version > 2 && style && gmn_text_equal_any_case(style, "expression"))
            ? GMN_SIDE_BELOW
            : GMN_SIDE_ABOVE;
    if (*words)
        gmn_ms_add(r, gmn_ms_tag_for_words(r, node, words, usual));
    read_swing(r, node, gmn_xml_is(node, "SystemText") || gmn_text_equal(style, "System"));
}

static void read_rehearsal_mark(ms_reader *r, gmn_xml *node)
{
    gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_MARK, gmn_ms_text_of(r, node));
    read_enclosure(r, node, tag);
    gmn_ms_place(r, node, tag, GMN_SIDE_ABOVE);
    gmn_ms_add(r, tag);
}

/* A symbol that was put on the page by itself. It is only drawn, so even a pedal sign is silent. */
static void read_symbol(ms_reader *r, gmn_xml *node)
{
    const char *name = gmn_xml_child_text(node, "name");
    if (!name || !gmn_is_letter(*name)) {
        gmn_ms_skip(r, node, "without a name");
        return;
    }
    gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_SIGN, "symbol");
    gmn_tag_set_text(r->score, tag, GMN_PARAM_VALUE, name);
    gmn_ms_place(r, node, tag,
                 gmn_text_after(name, "keyboardPedal") ? GMN_SIDE_BELOW : GMN_SIDE_ABOVE);
    gmn_ms_add(r, tag);
}

/* The strings are in the order of the pedals, each flat, natural or sharp. */
static void read_harp_pedals(ms_reader *r, gmn_xml *node)
{
    static const char *const signs[] = { "&", "", "#" };
    static const char steps[] = "dcbefga";
    gmn_buf text = { .arena = r->arena };
    size_t count = 0;
    GMN_XML_EACH(string, gmn_xml_child(node, "pedalState"), "string") {
        int64_t position = gmn_xml_int(gmn_xml_text(string), 1);
        if (steps[count])
            gmn_buf_printf(&text, "%s%c%s", count ? " " : "", steps[count],
                           signs[GMN_CLAMP(position, 0, 2)]);
        count += steps[count] != '\0';
    }
    gmn_xml_use_all(node);
    gmn_ms_add(r, gmn_tag_with_text(r->score, GMN_TAG_HARP_PEDALS, gmn_buf_string(&text)));
}

bool gmn_ms_read_direction(ms_reader *r, gmn_xml *node)
{
    static const ms_element elements[] = { { "Dynamic", read_dynamic },
                                           { "StaffText", read_words },
                                           { "Expression", read_words },
                                           { "Tempo", gmn_ms_read_tempo },
                                           { "Harmony", gmn_ms_read_harmony },
                                           { "SystemText", read_words },
                                           { "PlayTechAnnotation", read_words },
                                           { "Sticking", read_words },
                                           { "Text", read_words },
                                           { "TripletFeel", read_words },
                                           { "Capo", read_words },
                                           { "StringTunings", read_words },
                                           { "PlayCountText", read_words },
                                           { "RehearsalMark", read_rehearsal_mark },
                                           { "FretDiagram", gmn_ms_read_fret_diagram },
                                           { "FiguredBass", gmn_ms_read_figures },
                                           { "InstrumentChange", gmn_ms_read_instrument_change },
                                           { "HarpPedalDiagram", read_harp_pedals },
                                           { "Symbol", read_symbol },
                                           { 0 } };
    if (!gmn_ms_is_copy(r, node))
        return gmn_ms_dispatch(r, elements, node);
    gmn_ms_skip_copy(r, node);
    return true;
}
