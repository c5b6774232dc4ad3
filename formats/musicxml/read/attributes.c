/* Keys, meters, clefs, staves, transpositions and measure styles. */
#include "formats/musicxml/read/reader.h"

enum { USUAL_LINES = 5, FARTHEST = 120, LARGEST_STAFF_PERCENT = 1000 };

static int small_number(const gmn_xml *node, const char *name, int absent)
{
    int64_t number = gmn_xml_int(gmn_xml_child_text(node, name), absent);
    return (int)GMN_CLAMP(number, -FARTHEST, FARTHEST);
}

static void read_key_signs(const gmn_xml *node, gmn_key *key)
{
    for (gmn_xml *at = node->children; at && key->sign_count < GMN_COUNTOF(key->signs);
         at = at->next)
        if (gmn_xml_is(at, "key-step"))
            key->sign_count += gmn_mx_read_pitch(&(gmn_xml){ .children = at }, "key-step",
                                                 "key-alter", NULL, &key->signs[key->sign_count]);
}

/* The name of each accidental, or "-" where it has the shape that its alteration gives. */
static void read_key_shapes(mx_reader *r, const gmn_xml *node, gmn_tag *tag)
{
    gmn_buf names = { .arena = r->arena };
    bool any = false;
    GMN_XML_EACH(alter, node, "key-alter") {
        gmn_xml *shape = gmn_xml_is(alter->next, "key-accidental") ? alter->next : NULL;
        bool is_known = shape && gmn_mx_is_one_of(gmn_mx_accidentals, gmn_xml_text(shape));
        if (is_known)
            any = shape->used = true;
        gmn_buf_printf(&names, "%s%s", names.size ? " " : "", is_known ? shape->text : "-");
    }
    if (any)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_SIGNS, gmn_buf_string(&names));
    gmn_xml *cancel = r->keeps_layout ? gmn_xml_child(node, "cancel") : NULL;
    if (cancel)
        gmn_tag_set_int(r->score, tag, GMN_PARAM_CANCEL, small_number(node, "cancel", 0));
}

static gmn_tag *read_key(mx_reader *r, gmn_xml *node)
{
    gmn_key key = { .fifths = small_number(node, "fifths", 0),
                    .mode = gmn_xml_child_text(node, "mode") };
    key.mode = key.mode && *key.mode ? key.mode : NULL;
    read_key_signs(node, &key);
    gmn_tag *tag = gmn_tag_for_key(r->score, &key);
    gmn_mx_read_fields(r->score, node, gmn_mx_sign_fields, tag);
    read_key_shapes(r, node, tag);
    return tag;
}

static char *read_signature(const mx_reader *r, const gmn_xml *node)
{
    gmn_buf text = { .arena = r->arena };
    GMN_XML_EACH(beats, node, "beats") {
        const char *type = gmn_xml_text(gmn_xml_seek(beats, "beat-type"));
        gmn_buf_printf(&text, "%s%s/%s", text.size ? "+" : "", gmn_xml_text(beats),
                       type ? type : "");
    }
    return gmn_buf_string(&text);
}

static gmn_tag *read_measured(mx_reader *r, gmn_xml *node)
{
    char *text = read_signature(r, node);
    const char *symbol = gmn_xml_attr(node, "symbol");
    gmn_meter meter;
    if (!gmn_meter_parse(text, &meter)) {
        gmn_mx_skip(r, node, "that is no meter");
        return NULL;
    }
    r->part->meter_length = gmn_meter_length(meter);
    if (gmn_text_equal(symbol, "common") && gmn_text_equal(text, "4/4"))
        return gmn_tag_with_text(r->score, GMN_TAG_METER, "C");
    if (gmn_text_equal(symbol, "cut") && gmn_text_equal(text, "2/2"))
        return gmn_tag_with_text(r->score, GMN_TAG_METER, "C/");
    if (gmn_text_equal(symbol, "single-number") && gmn_text_equal(strchr(text, '/'), "/4"))
        return gmn_tag_with_text(r->score, GMN_TAG_METER,
                                 gmn_arena_text(r->arena, text, strcspn(text, "/")));
    gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_METER, text);
    gmn_mx_read_fields(r->score, node, gmn_mx_time_fields, tag);
    return tag;
}

static gmn_tag *read_time(mx_reader *r, gmn_xml *node)
{
    const char *unmeasured = gmn_xml_child_text(node, "senza-misura");
    r->part->meter_length = GMN_FRAC_ZERO;
    gmn_tag *tag =
        unmeasured ? gmn_tag_with_text(r->score, GMN_TAG_METER, "none") : read_measured(r, node);
    if (!tag)
        return NULL;
    if (gmn_text_equal(gmn_xml_attr(node, "print-object"), "no"))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_HIDDEN, "on");
    if (unmeasured && *unmeasured)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_TEXT, unmeasured);
    const gmn_xml *other = gmn_xml_child(node, "interchangeable");
    if (other)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_ALSO, read_signature(r, other));
    return tag;
}

static gmn_tag *read_clef(mx_reader *r, gmn_xml *node)
{
    static const int usual_lines[GMN_CLEF_NONE + 1] = { 2, 4, 3, 3, 5, 2 };
    const char *name = gmn_xml_child_text(node, "sign");
    gmn_clef_sign sign = GMN_CLEF_G;
    while (sign < GMN_CLEF_NONE &&
           !gmn_text_equal_any_case(name ? name : "", gmn_mx_clef_signs[sign]))
        sign++;
    if (sign == GMN_CLEF_NONE && !gmn_text_equal(name, "none")) {
        gmn_mx_skip(r, node, "with a sign that GUIDO does not have");
        return NULL;
    }
    gmn_clef clef = { sign, small_number(node, "line", usual_lines[sign]),
                      small_number(node, "clef-octave-change", 0) };
    gmn_tag *tag = gmn_tag_for_clef(r->score, clef);
    if (r->keeps_layout)
        gmn_mx_read_fields(r->score, node, gmn_mx_clef_layout_fields, tag);
    gmn_mx_read_fields(r->score, node, gmn_mx_sign_fields, tag);
    return tag;
}

/* From the lowest line up. */
static void read_tuning(mx_reader *r, const gmn_xml *node, gmn_tag *tag)
{
    gmn_buf text = { .arena = r->arena };
    for (int line = 1; line <= MX_MOST_STRINGS; line++) {
        gmn_xml *string = gmn_xml_child(node, "staff-tuning");
        while (string && gmn_xml_int(gmn_xml_attr(string, "line"), 0) != line)
            string = gmn_xml_seek(string->next, "staff-tuning");
        gmn_pitch pitch;
        char name[GMN_PITCH_NAME_SIZE];
        if (!gmn_mx_read_pitch(string, "tuning-step", "tuning-alter", "tuning-octave", &pitch))
            break;
        gmn_buf_printf(&text, "%s%s", text.size ? " " : "", gmn_pitch_name(pitch, true, name));
    }
    if (text.size)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_TUNING, gmn_buf_string(&text));
}

static void read_staff_hiding(mx_reader *r, const gmn_xml *node)
{
    int printed = gmn_word_index("no yes", gmn_xml_attr(node, "print-object"));
    if (printed < 0 || (printed && !r->part->has_hidden_staff))
        return;
    r->part->has_hidden_staff = true;
    gmn_mx_add(r, gmn_tag_new(r->score, printed ? GMN_TAG_STAFF_ON : GMN_TAG_STAFF_OFF),
               r->now.exact, gmn_mx_staff(r, gmn_xml_attr(node, "number"), 0), GMN_EDGE_NONE);
}

static gmn_tag *read_staff_details(mx_reader *r, gmn_xml *node)
{
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_STAFF_FORMAT);
    int lines = small_number(node, "staff-lines", -1);
    if (lines >= 0 && (lines != USUAL_LINES || r->measure))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_STYLE,
                         gmn_arena_printf(r->arena, "%d-line", lines));
    read_tuning(r, node, tag);
    gmn_mx_read_fields(r->score, node, gmn_mx_capo_fields, tag);
    gmn_mx_read_fields(r->score, node, gmn_mx_staff_fields, tag);
    if ((r->measure || r->now.exact.num) &&
        gmn_text_equal(gmn_xml_child_text(node, "staff-type"), "regular"))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_TYPE, "regular");
    double percent = gmn_xml_real(gmn_xml_child_text(node, "staff-size"), 0);
    if (percent > 0 && percent <= LARGEST_STAFF_PERCENT && (percent != 100 || r->measure))
        gmn_tag_set_real(r->score, tag, GMN_PARAM_SIZE, percent / 100);
    read_staff_hiding(r, node);
    return tag->params ? tag : NULL;
}

/* A <transpose> or <part-transpose>. */
static gmn_tag *read_interval(mx_reader *r, gmn_xml *node, gmn_tag_kind kind)
{
    int semitones = small_number(node, "chromatic", 0),
        octaves = small_number(node, "octave-change", 0);
    int usual = gmn_pitch_degree(gmn_pitch_in_key(60 + semitones, -1)) -
                gmn_pitch_degree(gmn_pitch_in_key(60, 0));
    int steps = small_number(node, "diatonic", usual);
    /* Some programs write <diatonic>0</diatonic> whatever the interval. */
    steps =
        steps - usual > 2 || usual - steps > 2 || (!steps && semitones % 2 == 0) ? usual : steps;
    if (semitones <= -12 || semitones >= 12)
        gmn_report(r->ctx, GMN_DIAG_REPAIRED | GMN_DIAG_MINOR | GMN_DIAG_SILENT,
                   gmn_xml_place(node),
                   "a transposition of over an octave was split into octaves and an interval");
    gmn_tag *tag = gmn_tag_new(r->score, kind);
    gmn_tag_set_int(r->score, tag, GMN_PARAM_STEPS, steps + 7 * octaves);
    gmn_tag_set_int(r->score, tag, GMN_PARAM_SEMITONES, semitones + 12 * octaves);
    const gmn_xml *doubled = gmn_xml_child(node, "double");
    if (doubled)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_DOUBLED,
                         gmn_text_equal(gmn_xml_attr(doubled, "above"), "yes") ? "above" : "below");
    return tag;
}

static gmn_tag *read_transpose(mx_reader *r, gmn_xml *node)
{
    gmn_tag *tag = read_interval(r, node, GMN_TAG_TRANSPOSITION);
    gmn_transposition_from_tag(tag, &r->part->transposition);
    return tag;
}

/* How the player's part differs from a concert score. */
static gmn_tag *read_for_part(mx_reader *r, gmn_xml *node)
{
    gmn_tag *tag =
        read_interval(r, gmn_xml_child(node, "part-transpose"), GMN_TAG_PART_TRANSPOSITION);
    gmn_xml *clef_node = gmn_xml_child(node, "part-clef");
    gmn_tag *clef = clef_node ? read_clef(r, clef_node) : NULL;
    if (clef)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_CLEF, gmn_tag_text(clef, GMN_PARAM_TYPE));
    return tag;
}

static gmn_tag *read_measure_style(mx_reader *r, gmn_xml *node)
{
    int staff = gmn_mx_staff(r, gmn_xml_attr(node, "number"), GMN_ALL_STAVES);
    GMN_EACH_LINKED(gmn_xml, style, node->children)
        gmn_mx_read_sign(r, MX_MEASURE_STYLE, style, r->now.exact, staff);
    return NULL;
}

static const struct {
    const char *name;
    gmn_tag *(*read)(mx_reader *r, gmn_xml *node);
    int staff; /* if it names none */
} elements[] = {
    { "clef", read_clef, 0 },
    { "key", read_key, GMN_ALL_STAVES },
    { "time", read_time, GMN_ALL_STAVES },
    { "staff-details", read_staff_details, 0 },
    { "transpose", read_transpose, GMN_ALL_STAVES },
    { "for-part", read_for_part, GMN_ALL_STAVES },
    { "measure-style", read_measure_style, GMN_ALL_STAVES },
};

void gmn_mx_read_attributes(mx_reader *r, gmn_xml *node)
{
    gmn_part *part = r->part->part;
    int64_t staves = gmn_xml_int(gmn_xml_child_text(node, "staves"), 1);
    if (staves > (int64_t)part->staff_count) {
        gmn_check_limit(r->ctx, GMN_LIMIT_STAVES, (uint64_t)staves, gmn_xml_place(node));
        part->staff_count = (size_t)staves;
    }
    for (size_t row = 0; row < GMN_COUNTOF(elements); row++) {
        GMN_XML_EACH(child, node, elements[row].name) {
            gmn_tag *tag = elements[row].read(r, child);
            int staff = gmn_mx_staff(r, gmn_xml_attr(child, "number"), elements[row].staff);
            if (!tag)
                continue;
            gmn_mx_keep_layout(r, child, tag, GMN_FIRST_END);
            gmn_mx_add(r, tag, r->now.exact, staff, GMN_EDGE_NONE);
        }
    }
    GMN_XML_EACH(directive, node, "directive") {
        gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_TEXT, gmn_xml_text(directive));
        gmn_tag_set_side(r->score, tag, GMN_SIDE_ABOVE);
        gmn_mx_add(r, tag, r->now.exact, 0, GMN_EDGE_NONE);
    }
}
