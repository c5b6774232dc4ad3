/* Bar lines, repeats and endings. */
#include "formats/musicxml/read/reader.h"

enum { MOST_PASSES = 64 };

static gmn_tag *read_repeat(mx_reader *r, gmn_xml *node)
{
    bool forward = gmn_text_equal(gmn_xml_attr(node, "direction"), "forward");
    gmn_tag *tag = gmn_tag_new(r->score, forward ? GMN_TAG_REPEAT_BEGIN : GMN_TAG_REPEAT_END);
    int64_t times = gmn_xml_int(gmn_xml_attr(node, "times"), 2);
    if (times != 2 && times >= 0)
        gmn_tag_set_int(r->score, tag, GMN_PARAM_TIMES, times);
    gmn_mx_read_fields(r->score, node, gmn_mx_repeat_fields, tag);
    return tag;
}

/* NULL for a plain bar line. */
static gmn_tag *tag_for_style(mx_reader *r, const char *style)
{
    static const gmn_tag_kind kinds[] = { GMN_TAG_DOUBLE_BAR, GMN_TAG_END_BAR };
    if (!style || gmn_text_equal(style, "regular"))
        return NULL;
    for (size_t i = 0; i < GMN_COUNTOF(kinds); i++)
        if (gmn_text_equal(style, gmn_mx_bar_style_of(kinds[i])))
            return gmn_tag_new(r->score, kinds[i]);
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_BAR);
    if (gmn_text_equal(style, "none"))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_HIDDEN, "true");
    else
        gmn_tag_set_text(r->score, tag, GMN_PARAM_STYLE, style);
    return tag;
}

static uint64_t read_passes(const char *text)
{
    uint64_t passes = 0;
    int64_t pass = 0;
    while (text && (text += strcspn(text, "0123456789"), gmn_scan_int(&text, &pass)))
        if (pass >= 1 && pass <= MOST_PASSES)
            passes |= (uint64_t)1 << (pass - 1);
    return passes;
}

static void read_ending(mx_reader *r, gmn_xml *node)
{
    const char *type = gmn_xml_attr(node, "type"), *text = gmn_xml_text(node);
    uint64_t passes = read_passes(gmn_xml_attr(node, "number"));
    bool starts = gmn_text_equal(type, "start");
    gmn_tag *tag = starts ? NULL : r->part->volta;
    if (!tag)
        tag = gmn_tag_for_volta(r->score, passes, *text ? text : NULL, true);
    if (gmn_text_equal(type, "discontinue"))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_FORMAT, "|-");
    gmn_mx_read_fields(r->score, node, gmn_mx_sign_fields, tag);
    gmn_mx_keep_layout(r, node, tag, starts ? GMN_FIRST_END : GMN_SECOND_END);
    if (starts && !*text && r->keeps_layout)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_SHOWN, "auto");
    r->part->volta = starts ? tag : NULL;
    gmn_mx_add(r, tag, starts ? GMN_FRAC_ZERO : GMN_MEASURE_END, GMN_ALL_STAVES,
               starts ? GMN_EDGE_START : GMN_EDGE_STOP);
}

static gmn_tag *read_line(mx_reader *r, const gmn_xml *node, bool inside, bool opens_score)
{
    gmn_xml *repeat = gmn_xml_child(node, "repeat"), *style_node = gmn_xml_child(node, "bar-style");
    const char *style = gmn_xml_text(style_node);
    if (style && !gmn_mx_is_one_of(gmn_mx_bar_styles, style)) {
        gmn_mx_skip(r, style_node, "of an unknown kind");
        style = NULL;
    }
    gmn_tag *tag = repeat ? read_repeat(r, repeat) : tag_for_style(r, style);
    bool is_unusual = repeat && style && !gmn_text_equal(style, gmn_mx_bar_style_of(tag->kind));
    if (is_unusual && r->keeps_layout)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_STYLE, style);
    else if (is_unusual)
        gmn_report_layout(r->ctx, gmn_xml_place(style_node));
    gmn_xml *fermata = gmn_xml_child(node, "fermata");
    if (fermata &&
        (gmn_text_equal(gmn_xml_attr(fermata, "type"), "inverted") || *gmn_xml_text(fermata)))
        gmn_report_layout(r->ctx, gmn_xml_place(fermata));
    if (!tag && fermata && opens_score) /* where no bar line is drawn to carry it */
        return gmn_tag_new(r->score, GMN_TAG_FERMATA);
    if (!tag && (fermata || inside))
        tag = gmn_tag_new(r->score, GMN_TAG_BAR);
    if (fermata)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_FERMATA, "true");
    if (inside)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_INSIDE, "true");
    return tag;
}

void gmn_mx_read_barline(mx_reader *r, gmn_xml *node)
{
    const char *location = gmn_xml_attr(node, "location");
    bool inside = gmn_text_equal(location, "middle") && r->now.exact.num;
    gmn_frac offset = inside                                           ? r->now.exact
                      : !location || gmn_text_equal(location, "right") ? GMN_MEASURE_END
                                                                       : GMN_FRAC_ZERO;
    gmn_xml *ending = gmn_xml_child(node, "ending");
    bool starts = gmn_text_equal(gmn_xml_attr(ending, "type"), "start");
    if (ending && !starts)
        read_ending(r, ending);
    gmn_tag *tag = read_line(r, node, inside, !r->measure && !offset.num);
    if (tag && tag->kind == GMN_TAG_REPEAT_BEGIN && !offset.num)
        gmn_mx_start_repeat(r, tag);
    else if (tag)
        gmn_mx_add(r, tag, offset, GMN_ALL_STAVES, GMN_EDGE_NONE);
    if (starts)
        read_ending(r, ending);
    /* Its `segno` and `coda` attributes say what those of a <sound> do. */
    mx_signs signs = { .segno = gmn_xml_child(node, "segno"),
                       .coda = gmn_xml_child(node, "coda"),
                       .offset = offset };
    gmn_mx_read_playback(r, node, &signs);
}
