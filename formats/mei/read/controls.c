/* Control events: the elements of a measure that point at its notes or beats. */
#include "formats/mei/read/reader.h"

static const char *peek(const gmn_xml *node, const char *name)
{
    for (size_t i = 0; node && i < node->attribute_count; i++)
        if (gmn_xml_same(node->attributes[i].name, name))
            return node->attributes[i].value;
    return NULL;
}

/* How many of the row's conditions there are, or -1 if the element does not meet one. */
static int fit(const mei_mark *row, const gmn_xml *node, const char *artic)
{
    int count = row->type != NULL;
    if (row->type && !gmn_mei_has_word(peek(node, "type"), row->type))
        return -1;
    for (size_t i = 0; i < GMN_COUNTOF(row->attributes) && row->attributes[i].name; i++, count++)
        if (!gmn_text_equal(artic ? artic : peek(node, row->attributes[i].name),
                            row->attributes[i].value))
            return -1;
    return count;
}

static const mei_mark *find_row(const gmn_xml *node, const char *element, const char *artic)
{
    const mei_mark *best = NULL;
    int best_fit = -1;
    for (const mei_mark *row = gmn_mei_marks; row->element; row++) {
        int own = gmn_text_equal(row->element, element) ? fit(row, node, artic) : -1;
        best = own > best_fit ? row : best;
        best_fit = GMN_MAX(best_fit, own);
    }
    return best;
}

static void read_side_at(mei_reader *r, const char *place, gmn_tag *tag, gmn_side usual)
{
    gmn_side side = (gmn_side)(gmn_word_index("above below", place) + 1);
    if (side != usual)
        gmn_tag_set_side(r->score, tag, side);
}

void gmn_mei_read_side(mei_reader *r, const gmn_xml *node, gmn_tag *tag, gmn_side usual)
{
    read_side_at(r, gmn_xml_attr(node, "place"), tag, usual);
}

static gmn_side usual_side(gmn_tag_kind kind)
{
    if (kind == GMN_TAG_PEDAL_ON || kind == GMN_TAG_PEDAL_OFF)
        return GMN_SIDE_BELOW;
    return kind == GMN_TAG_MARK || kind == GMN_TAG_FERMATA ? GMN_SIDE_ABOVE : GMN_SIDE_AUTO;
}

static void read_mark_text(mei_reader *r, gmn_xml *node, const mei_mark *row, gmn_tag *tag)
{
    const char *label = gmn_xml_attr(node, "label"), *text = "";
    if (row->text)
        text = r->is_own_file ? gmn_mei_untrimmed_text(r, node) : gmn_mei_text(r, node);
    if (row->label && (label || row->text))
        gmn_tag_set_text(r->score, tag, row->label, label ? label : *text ? text : row->element);
    if (!row->label && label && gmn_mei_has_type(node, "printed-false"))
        text = label;
    if (*text && !(row->label && (!label || gmn_text_equal(text, label))))
        gmn_tag_set_text(r->score, tag, row->text, text);
}

static void read_fields(mei_reader *r, const gmn_xml *node, const mei_mark *row, gmn_tag *tag)
{
    const char *usual =
        row->kind == GMN_TAG_GLISSANDO && !gmn_mei_has_type(node, "slide-true") ? "wavy" : "solid";
    for (size_t i = 0; i < GMN_COUNTOF(row->fields) && row->fields[i].key; i++) {
        const char *word = peek(node, row->fields[i].attribute);
        const char *value = gmn_mei_meaning_of(row->fields[i].words, word);
        if (value || gmn_word_index("solid false", word) >= 0)
            gmn_xml_attr(node, row->fields[i].attribute);
        if (value && !gmn_text_equal(value, usual) && !gmn_text_equal(value, "regular"))
            gmn_tag_set_text(r->score, tag, row->fields[i].key, value);
    }
}

gmn_tag *gmn_mei_read_mark(mei_reader *r, gmn_xml *node, const char *element, const char *artic)
{
    const mei_mark *row = find_row(node, element, artic);
    if (!row)
        return NULL;
    gmn_tag *tag = gmn_tag_new(r->score, row->kind);
    for (size_t i = 0; i < GMN_COUNTOF(row->params) && row->params[i].name; i++)
        gmn_tag_set_text(r->score, tag, row->params[i].name, row->params[i].value);
    if (!node)
        return tag;
    for (size_t i = 0; i < GMN_COUNTOF(row->attributes) && row->attributes[i].name; i++)
        gmn_xml_attr(node, row->attributes[i].name);
    if (row->text || row->label)
        read_mark_text(r, node, row, tag);
    read_fields(r, node, row, tag);
    if (!row->place || *row->place)
        read_side_at(r, gmn_xml_attr(node, row->place ? row->place : "place"), tag,
                     usual_side(row->kind));
    gmn_mei_read_type(r, node, tag);
    gmn_mei_read_font(r, node, tag);
    if (artic)
        gmn_mei_read_look(r, node, tag);
    return tag;
}

static void add(mei_reader *r, mei_control control, gmn_tag *tag)
{
    control.tag = tag;
    *GMN_PUSH(r->arena, r->controls) = control;
}

static void read_ornament_accidentals(gmn_xml *node, mei_control *control)
{
    control->accidentals[0] = gmn_mei_accidental_named(gmn_xml_attr(node, "accidupper"));
    control->accidentals[1] = gmn_mei_accidental_named(gmn_xml_attr(node, "accidlower"));
    control->transposition = control->staff->in_force[MEI_TRANSPOSITION];
}

static gmn_tag *read_harp_pedals(mei_reader *r, gmn_xml *node)
{
    r->text.size = 0;
    for (const char *pedal = "dcbefga"; *pedal; pedal++) {
        const char *setting = gmn_xml_attr(node, (char[]){ *pedal, '\0' });
        gmn_buf_printf(&r->text, "%s%c%s", r->text.size ? " " : "", *pedal,
                       gmn_text_equal(setting, "s")   ? "#"
                       : gmn_text_equal(setting, "f") ? "&"
                                                      : "");
    }
    return gmn_tag_with_text(r->score, GMN_TAG_HARP_PEDALS, gmn_buf_string(&r->text));
}

static gmn_tag *read_instrument_change(mei_reader *r, gmn_xml *node)
{
    gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_INSTR, gmn_mei_text(r, node));
    int64_t program = gmn_xml_int(gmn_mei_type_value(r, node, "program-"), -1);
    gmn_xml_attr(node, "place");
    if (program >= 0)
        gmn_tag_set_int(r->score, tag, GMN_PARAM_MIDI, program);
    return tag;
}

static gmn_tag *read_octave_line(mei_reader *r, gmn_xml *node, mei_control *control)
{
    enum { WIDEST = 22 };
    int64_t steps = gmn_xml_int(gmn_xml_attr(node, "dis"), 8);
    bool lowers = gmn_text_equal(gmn_xml_attr(node, "dis.place"), "below");
    const char *exact_end = r->is_own_file ? gmn_xml_attr(node, "tstamp2.ges") : NULL;
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_OCT);
    gmn_tag_set_int(r->score, tag, GMN_PARAM_I,
                    GMN_CLAMP(steps, 8, WIDEST) / 7 * (lowers ? -1 : 1));
    control->ends_exactly = exact_end != NULL;
    if (exact_end)
        control->end = gmn_mei_read_point(r, NULL, exact_end);
    return tag;
}

static gmn_tag *read_tag(mei_reader *r, gmn_xml *node, mei_control *control)
{
    gmn_tag *jump = NULL;
    if (gmn_xml_is(node, "dynam"))
        return gmn_mei_read_dynamic(r, node);
    if (gmn_xml_is(node, "tempo"))
        return gmn_mei_read_tempo(r, node);
    if (gmn_xml_is(node, "harm"))
        return gmn_mei_read_harmony(r, node);
    if (gmn_xml_is(node, "octave"))
        return read_octave_line(r, node, control);
    if (gmn_xml_is(node, "harpPedal"))
        return read_harp_pedals(r, node);
    if (gmn_xml_is(node, "dir") && gmn_mei_has_type(node, "instrument"))
        return read_instrument_change(r, node);
    if (gmn_xml_is(node, "repeatMark") || (gmn_xml_is(node, "dir") && gmn_xml_attr(node, "type")))
        jump = gmn_mei_read_jump(r, node);
    if (gmn_xml_is(node, "pedal") && gmn_word_index("soft silent", peek(node, "func")) >= 0)
        return NULL;
    return jump
               ? jump
               : gmn_mei_read_mark(r, node, gmn_xml_is(node, "attacca") ? "dir" : node->name, NULL);
}

/* One element may stand for several tags: a trill and its line, words and their dashes. */
static bool add_tags(mei_reader *r, gmn_xml *node, mei_control control)
{
    gmn_tag *tag = read_tag(r, node, &control);
    if (!tag)
        return gmn_word_index("dynam tempo harm", node->name) >= 0;
    if (tag->kind == GMN_TAG_TEXT && !gmn_tag_peek(tag, GMN_PARAM_TEXT))
        return true;
    gmn_mei_read_look(r, node, tag);
    if (tag->kind == GMN_TAG_PEDAL_ON && gmn_tag_peek(tag, GMN_PARAM_CHANGE)) {
        gmn_tag *release = gmn_tag_copy(r->score, tag);
        release->kind = GMN_TAG_PEDAL_OFF;
        release->name = gmn_tag_usual_name(r->score, GMN_TAG_PEDAL_OFF);
        add(r, control, release);
    }
    if (gmn_role(tag) == GMN_ROLE_NOTE)
        read_ornament_accidentals(node, &control);
    add(r, control, tag);
    bool has_line = control.end.is_given && !gmn_mei_is_false(node, "extender");
    if (tag->kind == GMN_TAG_TRILL && has_line)
        add(r, control, gmn_tag_new(r->score, GMN_TAG_WAVY_LINE));
    else if (gmn_role(tag) == GMN_ROLE_DIRECTION && has_line && gmn_mei_is_true(node, "extender"))
        add(r, control, gmn_tag_new(r->score, GMN_TAG_DASHES));
    return true;
}

/* @dur gives the length of a control event in note values. */
static mei_point read_end(mei_reader *r, gmn_xml *node, const mei_control *control)
{
    const char *values = gmn_xml_attr(node, "dur");
    mei_point end =
        gmn_mei_read_point(r, gmn_xml_attr(node, "endid"), gmn_xml_attr(node, "tstamp2"));
    if (end.is_given || !values || control->start.beat < 0)
        return end;
    end = control->start;
    end.id = NULL;
    for (const char *word; (word = gmn_mei_next_word(r, &values));)
        end.beat += gmn_frac_real(gmn_mei_value_named(word)) * control->staff->meter.unit;
    return end;
}

static mei_staff *first_staff(const mei_reader *r)
{
    GMN_EACH(mei_staff *const, staff, r->staves)
        if ((*staff)->scope == r->scope)
            return *staff;
    return r->staves.at[0];
}

/* An arpeggio or a beam lists its notes. */
static void read_listed(mei_reader *r, gmn_xml *node, mei_control *control)
{
    const char *list = gmn_xml_attr(node, "plist");
    for (const char *id; (id = gmn_mei_next_word(r, &list));) {
        mei_point point = gmn_mei_read_point(r, id, NULL);
        if (gmn_xml_is(node, "arpeg")) {
            control->start = point;
            add_tags(r, node, *control);
            node->used = true;
        } else if (!control->start.is_given) {
            control->start = point;
        } else if (!gmn_xml_attr(node, "endid") && !gmn_xml_attr(node, "tstamp2")) {
            control->end = point;
        }
    }
}

/* A mark for several staves is added for each. One at a moment is added once for each part. */
static void add_for_staves(mei_reader *r, gmn_xml *node, mei_control control, const char *numbers)
{
    node->used = add_tags(r, node, control);
    if (control.start.id)
        return;
    bool is_at_moment = r->controls.count && GMN_LAST(r->controls).tag &&
                        gmn_role(GMN_LAST(r->controls).tag) != GMN_ROLE_NOTE &&
                        !gmn_xml_is(node, "octave");
    for (const char *word; node->used && (word = gmn_mei_next_word(r, &numbers));) {
        mei_staff *staff = gmn_mei_find_staff(r, gmn_xml_int(word, 0));
        if (!staff || staff == control.staff ||
            (is_at_moment && staff->part == control.staff->part))
            continue;
        control.staff = staff;
        gmn_mei_count_steps(r, MEI_STEPS_PER_EVENT, control.place);
        add_tags(r, node, control);
    }
}

void gmn_mei_read_control(mei_reader *r, gmn_xml *node)
{
    const char *numbers = gmn_xml_attr(node, "staff");
    mei_staff *staff = numbers ? gmn_mei_find_staff(r, gmn_xml_int(numbers, 0)) : NULL;
    mei_control control = {
        .start = gmn_mei_read_point(r, gmn_xml_attr(node, "startid"), gmn_xml_attr(node, "tstamp")),
        .staff = staff ? staff : first_staff(r),
        .names_staff = staff != NULL,
        .layer = gmn_xml_int(gmn_xml_attr(node, "layer"), 0),
        .place = gmn_xml_place(node),
    };
    control.end = read_end(r, node, &control);
    read_listed(r, node, &control);
    if (node->used)
        return;
    if (gmn_xml_is(node, "tie") || gmn_xml_is(node, "beamSpan")) {
        control.kind = gmn_xml_is(node, "tie") ? MEI_TIE : MEI_BEAM_SPAN;
        add(r, control, NULL);
        node->used = true;
    } else if (gmn_xml_is(node, "fingGrp")) {
        GMN_EACH_LINKED(gmn_xml, child, node->children)
            if (control.start.is_given)
                child->used = add_tags(r, child, control);
            else
                gmn_mei_read_control(r, child);
        node->used = true;
    } else if (gmn_xml_is(node, "fermata") && gmn_mei_has_type(node, "barLine")) {
        gmn_xml_use_all(node);
        control.staff->bar_fermata_after = r->measure + 1;
    } else {
        add_for_staves(r, node, control, numbers);
    }
}
