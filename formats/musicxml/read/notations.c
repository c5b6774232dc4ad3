/* The <notations> of a note: ties, slurs, tuplets, articulations, ornaments, technical marks. */
#include "formats/musicxml/read/reader.h"
#include "score/signs/ornament.h"

typedef struct {
    mx_reader *r;
    gmn_note *note;    /* NULL for a rest */
    gmn_tag *ornament; /* the last, while an accidental may still be for it */
    bool is_hidden;
} notations;

static void hide_if_asked(const notations *n, gmn_tag *tag)
{
    if (n->is_hidden)
        gmn_tag_set_text(n->r->score, tag, GMN_PARAM_PRINTED, "false");
}

/* What the first note of a chord has is the chord's, unless it is about one note. */
static void add_mark(const notations *n, gmn_tag *tag, bool per_note)
{
    gmn_event *event = n->r->event;
    hide_if_asked(n, tag);
    bool of_note = n->note && (per_note || n->note != event->notes);
    gmn_notation_add_mark(n->r->notation, of_note ? &n->note->marks : &event->marks, tag,
                          GMN_EDGE_NONE);
}

/* GMN opens the longest slur first, but programs stack slurs from one note as the file has them. */
static void keep_slur_order(const mx_reader *r, const gmn_mark *marks, gmn_tag *slur)
{
    enum { MOST_LOOKED_AT = 64 };
    gmn_tag *last = NULL;
    for (size_t seen = 0; marks && seen < MOST_LOOKED_AT; marks = marks->next, seen++)
        if (marks->edge == GMN_EDGE_START && marks->tag->kind == GMN_TAG_SLUR)
            last = marks->tag;
    if (last)
        gmn_tag_set_int(r->score, slur, GMN_PARAM_ORDER, gmn_tag_int(last, GMN_PARAM_ORDER, 1) + 1);
}

static void add_edge(const notations *n, gmn_xml *node, gmn_edge edge, gmn_tag *tag)
{
    gmn_event *event = n->r->event;
    if (edge == GMN_EDGE_START && tag->kind != GMN_TAG_TUPLET)
        hide_if_asked(n, tag);
    gmn_tag *shared = gmn_mx_pair(n->r, node, edge, tag, event);
    gmn_mx_keep_layout(n->r, node, shared, edge == GMN_EDGE_STOP ? GMN_SECOND_END : GMN_FIRST_END);
    if (n->r->keeps_layout && edge == GMN_EDGE_START && shared->kind == GMN_TAG_SLUR)
        keep_slur_order(n->r, event->marks, shared);
    gmn_notation_add_mark(n->r->notation, &event->marks, shared, edge);
}

/* See gmn_mx_put_curve_side(). */
static void read_curve_side(const mx_reader *r, const gmn_xml *node, gmn_tag *tag)
{
    const char *orientation = gmn_xml_attr(node, "orientation");
    gmn_side placed = gmn_mx_side(node);
    gmn_side turned = (gmn_side)(gmn_word_index("over under", orientation) + 1);
    bool is_slur = tag->kind == GMN_TAG_SLUR;
    gmn_tag_set_side(r->score, tag, turned || !is_slur ? turned : placed);
    if (r->keeps_layout && (is_slur ? turned : placed))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_POSITION,
                         placed ? gmn_xml_attr(node, "placement") : "auto");
}

static void read_tie_shape(const notations *n, gmn_xml *node)
{
    gmn_tag *tag = gmn_tag_new(n->r->score, GMN_TAG_TIE);
    if (n->r->keeps_layout)
        read_curve_side(n->r, node, tag);
    gmn_mx_read_fields(n->r->score, node, gmn_mx_tie_fields, tag);
    gmn_mx_keep_layout(n->r, node, tag, GMN_FIRST_END);
    if (tag->params || n->is_hidden)
        add_mark(n, tag, true);
}

static void read_tied(notations *n, gmn_xml *node)
{
    gmn_xml_attr(node, "number");
    if (!n->note) {
        gmn_mx_skip(n->r, node, "on a rest");
        return;
    }
    gmn_mx_read_tie(n->r, node, n->note);
    if (gmn_mx_edge_of(node) != GMN_EDGE_START)
        return;
    n->r->last_drawn_tie = n->note;
    bool has_look =
        node->attribute_count > 1 && (n->r->keeps_layout || gmn_mx_peek(node, "line-type"));
    if ((n->is_hidden || has_look) && !gmn_marks_find(n->note->marks, GMN_TAG_TIE))
        read_tie_shape(n, node);
}

static gmn_tag *tag_for_fermata(mx_reader *r, gmn_xml *node)
{
    const char *shape = gmn_xml_text(node), *type = gmn_mx_value_for(gmn_mx_fermatas, shape);
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_FERMATA);
    if (!gmn_text_equal(type, "regular"))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_TYPE, type ? type : shape);
    if (gmn_text_equal(gmn_xml_attr(node, "type"), "inverted"))
        gmn_tag_set_side(r->score, tag, GMN_SIDE_BELOW);
    gmn_mx_keep_layout(r, node, tag, GMN_FIRST_END);
    return tag;
}

static void read_fermata(notations *n, gmn_xml *node)
{
    add_mark(n, tag_for_fermata(n->r, node), false);
}

static void read_dynamics(notations *n, gmn_xml *node)
{
    mx_reader *r = n->r;
    gmn_tag *tag = gmn_mx_read_dynamics(r, node);
    gmn_tag_set_side(r->score, tag, gmn_mx_side(node));
    gmn_tag_set_text(r->score, tag, GMN_PARAM_ON_NOTE, "true");
    hide_if_asked(n, tag);
    gmn_mx_keep_layout(r, node, tag, GMN_FIRST_END);
    gmn_mx_keep_placement(r, tag, gmn_mx_side(node));
    gmn_mx_add(r, tag, r->event->offset, n->note ? n->note->staff : r->event->staff, GMN_EDGE_NONE);
}

static int tuplet_number(const mx_reader *r, const gmn_xml *node, const char *name)
{
    gmn_xml *portion = gmn_xml_child(node, name);
    int64_t number = gmn_xml_int(gmn_xml_child_text(portion, "tuplet-number"), 0);
    if (gmn_xml_child(portion, "tuplet-type") && gmn_xml_attr(node, "show-type"))
        gmn_report_layout(r->ctx, gmn_xml_place(portion));
    gmn_xml_use_all(portion);
    return (int)GMN_CLAMP(number, 0, MX_LARGEST_TUPLET);
}

/* A note's ratio is that of all its tuplets together, so take out those that are open. */
static void find_ratio(const mx_reader *r, gmn_tuplet *tuplet)
{
    tuplet->actual = r->event->actual;
    tuplet->normal = r->event->normal;
    GMN_EACH(const mx_edge, edge, r->part->waiting) {
        if (edge->tag->kind != GMN_TAG_TUPLET || edge->edge != GMN_EDGE_START ||
            edge->voice != r->voice || edge->when.measure != r->measure)
            continue;
        gmn_tuplet outer;
        gmn_tuplet_from_tag(edge->tag, &outer);
        if (outer.actual && tuplet->actual > outer.actual && tuplet->actual % outer.actual == 0 &&
            tuplet->normal % outer.normal == 0) {
            tuplet->actual /= outer.actual;
            tuplet->normal /= outer.normal;
        }
    }
}

static const char *tuplet_type(const gmn_xml *node, const char *name)
{
    return gmn_xml_child_text(gmn_xml_child(node, name), "tuplet-type");
}

/* In "13 thirty-seconds in the time of 6 sixteenths", the two numbers are not the ratio. */
static bool counts_two_values(const gmn_xml *node)
{
    const char *actual = tuplet_type(node, "tuplet-actual"),
               *normal = tuplet_type(node, "tuplet-normal");
    return actual && normal && !gmn_text_equal(actual, normal);
}

static gmn_tag *read_tuplet_start(mx_reader *r, gmn_xml *node, bool is_hidden)
{
    const char *bracket = gmn_xml_attr(node, "bracket"), *shown = gmn_xml_attr(node, "show-number");
    gmn_tuplet tuplet = { tuplet_number(r, node, "tuplet-actual"),
                          tuplet_number(r, node, "tuplet-normal"),
                          bracket ? gmn_text_equal(bracket, "yes") : !r->event->beam,
                          !gmn_text_equal(shown, "none"), gmn_text_equal(shown, "both") };
    if (!tuplet.actual || !tuplet.normal) {
        find_ratio(r, &tuplet);
    } else if (counts_two_values(node)) {
        gmn_tuplet of_notes = tuplet;
        find_ratio(r, &of_notes);
        tuplet.normal = of_notes.actual == tuplet.actual ? of_notes.normal : tuplet.normal;
    }
    tuplet.bracket &= bracket || tuplet.shows_actual;
    gmn_tag *stated = is_hidden && r->keeps_layout ? gmn_tag_for_tuplet(r->score, tuplet) : NULL;
    if (is_hidden)
        tuplet.bracket = tuplet.shows_actual = tuplet.shows_normal = false;
    gmn_tag *tag = gmn_tag_for_tuplet(r->score, tuplet);
    gmn_side side = gmn_mx_side(node);
    if (r->keeps_layout || (side == GMN_SIDE_BELOW && (tuplet.bracket || tuplet.shows_actual)))
        gmn_tag_set_side(r->score, tag, side);
    else if (side)
        gmn_report_layout(r->ctx, gmn_xml_place(node));
    gmn_mx_read_fields(r->score, node, gmn_mx_tuplet_fields, tag);
    if (!tuplet.bracket && !tuplet.shows_actual)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_GROUPED, "true");
    if (stated) {
        gmn_tag_set_text(r->score, tag, GMN_PARAM_PRINTED, "false");
        gmn_tag_set_text(r->score, tag, GMN_PARAM_SHOWN, stated->params->text);
    }
    return tag;
}

static void read_tuplet(notations *n, gmn_xml *node)
{
    gmn_edge edge = gmn_mx_edge_of(node);
    if (edge == GMN_EDGE_START)
        add_edge(n, node, edge, read_tuplet_start(n->r, node, n->is_hidden));
    else if (edge == GMN_EDGE_STOP)
        add_edge(n, node, edge, gmn_tag_new(n->r->score, GMN_TAG_TUPLET));
    if (edge != GMN_EDGE_START)
        gmn_xml_use_all(node);
}

static void read_tremolo(notations *n, gmn_xml *node)
{
    gmn_score *score = n->r->score;
    const char *type = gmn_xml_attr(node, "type");
    int64_t strokes = gmn_xml_int(gmn_xml_text(node), 3);
    strokes = GMN_CLAMP(strokes, 0, MX_MOST_STROKES);
    if (gmn_mx_is_one_of("start|stop", type)) {
        gmn_tag *pair = gmn_tag_new(score, GMN_TAG_TREMOLO_PAIR);
        gmn_tag_set_int(score, pair, GMN_PARAM_STROKES, strokes);
        add_edge(n, node, gmn_mx_edge_of(node), pair);
        return;
    }
    gmn_tag *tag = gmn_tag_new(score, GMN_TAG_TREM);
    if (gmn_text_equal(type, "unmeasured"))
        gmn_tag_set_text(score, tag, GMN_PARAM_UNMEASURED, "true");
    else
        gmn_tag_set_text(score, tag, GMN_PARAM_STYLE, &"////////"[MX_MOST_STROKES - strokes]);
    gmn_mx_keep_layout(n->r, node, tag, GMN_FIRST_END);
    if (n->r->keeps_layout)
        gmn_tag_set_side(score, tag, gmn_mx_side(node));
    add_mark(n, tag, false);
}

/* GUIDO names the ornament's other note, as it sounds; false if that cannot say it. */
static bool read_auxiliary(notations *n, gmn_xml *node)
{
    gmn_tag *tag = n->ornament;
    int alter = gmn_word_index("flat-flat flat natural sharp double-sharp", gmn_xml_text(node)) - 2;
    n->ornament = NULL;
    if (!tag || !n->note || alter < -2 || (n->r->keeps_layout && node->attribute_count) ||
        (tag->kind == GMN_TAG_TURN && gmn_mx_side(node) == GMN_SIDE_BELOW))
        return false;
    int step = n->note->pitch.step + gmn_ornament_direction(tag);
    gmn_pitch other = { .step = (int8_t)gmn_floor_mod(step, 7), .alter = (int8_t)alter };
    other = gmn_pitch_transpose(other, n->r->part->transposition);
    gmn_ornament_set_other_note(n->r->score, tag, other);
    if (gmn_mx_side(node))
        gmn_report_layout(n->r->ctx, gmn_xml_place(node));
    node->used = true;
    return true;
}

/* Only a side that is not the usual one is kept, so that GMN stays easy to read. */
static void read_side(const notations *n, const mx_mark *mark, const gmn_xml *node, gmn_tag *tag)
{
    mx_reader *r = n->r;
    gmn_side side = gmn_mx_side(node), usual = GMN_SIDE_ABOVE;
    if (mark->flags & MX_BY_HEAD)
        usual = r->event->stem == GMN_STEM_UP     ? GMN_SIDE_BELOW
                : r->event->stem == GMN_STEM_DOWN ? GMN_SIDE_ABOVE
                                                  : GMN_SIDE_AUTO;
    if (!side)
        return;
    if (mark->flags & MX_NO_PLACEMENT)
        gmn_report_layout(r->ctx, gmn_xml_place(node));
    else if (side != usual || r->keeps_layout)
        gmn_tag_set_side(r->score, tag, side);
    else
        *GMN_PUSH(r->arena, r->usual_sides) = (mx_usual_side){ tag, side, r->event->staff };
}

static bool has_several_voices(const mx_reader *r, size_t staff)
{
    size_t count = 0;
    GMN_EACH(gmn_part_voice *const, voice, r->part->part->voices) {
        const gmn_event *last = (*voice)->events.count ? GMN_LAST((*voice)->events) : NULL;
        count += last && last->measure == r->measure && last->staff == staff;
    }
    return count > 1;
}

void gmn_mx_finish_sides(mx_reader *r)
{
    size_t staff = SIZE_MAX;
    bool is_shared = false;
    GMN_EACH(const mx_usual_side, usual, r->usual_sides) {
        if (usual->staff != staff)
            is_shared = has_several_voices(r, staff = usual->staff);
        if (is_shared)
            gmn_tag_set_side(r->score, usual->tag, usual->side);
        else
            gmn_report_layout(r->ctx, GMN_AT_BAR(r->part->index, r->measure));
    }
    r->usual_sides.count = 0;
}

static void read_listed(notations *n, const mx_mark *mark, gmn_xml *node)
{
    bool is_span = gmn_tag_table[mark->kind].role == GMN_ROLE_SPAN;
    gmn_edge edge = is_span ? gmn_mx_edge_of(node) : GMN_EDGE_NONE;
    if (is_span && edge != GMN_EDGE_START) {
        node->used = true;
        gmn_xml_attr(node, "number");
        if (edge)
            add_edge(n, node, edge, gmn_mx_read_mark(n->r->score, mark, node));
        else
            gmn_report_layout(n->r->ctx, gmn_xml_place(node)); /* it only shapes the curve */
        return;
    }
    gmn_tag *tag = gmn_mx_read_mark(n->r->score, mark, node);
    if (tag->kind == GMN_TAG_SLUR)
        read_curve_side(n->r, node, tag);
    else if (node->attribute_count)
        read_side(n, mark, node, tag);
    if (is_span) {
        add_edge(n, node, edge, tag);
    } else {
        gmn_mx_keep_layout(n->r, node, tag, GMN_FIRST_END);
        add_mark(n, tag, (mark->flags & MX_PER_NOTE) || mark->kind == GMN_TAG_ARPEGGIO);
    }
    if (tag->kind == GMN_TAG_TRILL || tag->kind == GMN_TAG_MORD || tag->kind == GMN_TAG_TURN)
        n->ornament = tag;
}

static const struct {
    mx_home home;
    const char *name;
    void (*read)(notations *n, gmn_xml *node);
} unlisted[] = {
    { MX_NOTATIONS, "tied", read_tied },       { MX_NOTATIONS, "tuplet", read_tuplet },
    { MX_NOTATIONS, "fermata", read_fermata }, { MX_NOTATIONS, "dynamics", read_dynamics },
    { MX_ORNAMENTS, "tremolo", read_tremolo },
};

static void read_mark(notations *n, mx_home home, gmn_xml *node)
{
    for (size_t row = 0; row < GMN_COUNTOF(unlisted); row++) {
        if (unlisted[row].home == home && gmn_xml_is(node, unlisted[row].name) &&
            !gmn_text_equal(gmn_xml_attr(node, "type"), "let-ring")) {
            node->used = true;
            unlisted[row].read(n, node);
            return;
        }
    }
    const mx_mark *mark = gmn_mx_mark_of_element(&n->r->marks, home, node);
    if (mark &&
        !(mark->kind == GMN_TAG_ACCIDENTAL_MARK && home == MX_ORNAMENTS && read_auxiliary(n, node)))
        read_listed(n, mark, node);
}

void gmn_mx_read_notations(mx_reader *r, gmn_xml *node, gmn_note *note)
{
    notations n = { r, note, NULL, gmn_text_equal(gmn_xml_attr(node, "print-object"), "no") };
    GMN_EACH_LINKED(gmn_xml, child, node->children) {
        mx_home home = MX_ARTICULATIONS;
        while (home != MX_NOTATIONS && !gmn_xml_is(child, gmn_mx_home_names[home]))
            home--;
        child->used = home != MX_NOTATIONS;
        if (home == MX_NOTATIONS)
            read_mark(&n, home, child);
        else
            GMN_EACH_LINKED(gmn_xml, mark, child->children)
                read_mark(&n, home, mark);
    }
}

void gmn_mx_finish_event(mx_reader *r)
{
    gmn_note *first = r->event ? r->event->notes : NULL;
    gmn_tag *arpeggio = first ? gmn_marks_find(first->marks, GMN_TAG_ARPEGGIO) : NULL;
    if (!arpeggio)
        return;
    GMN_EACH_LINKED(const gmn_note, note, first)
        if (!gmn_marks_find(note->marks, GMN_TAG_ARPEGGIO))
            return;
    GMN_EACH_LINKED(gmn_note, note, first)
        gmn_mx_take_mark(&note->marks, GMN_TAG_ARPEGGIO);
    gmn_notation_add_mark(r->notation, &r->event->marks, arpeggio, GMN_EDGE_NONE);
}

void gmn_mx_read_tie(mx_reader *r, const gmn_xml *node, gmn_note *note)
{
    gmn_edge edge = gmn_mx_edge_of(node);
    /* <tie> and <tied> say the same, and count once. */
    r->part->tie_edges[edge] += !(edge == GMN_EDGE_START ? note->tie_start : note->tie_stop);
    note->tie_start |= edge == GMN_EDGE_START;
    note->tie_stop |= edge == GMN_EDGE_STOP;
}
