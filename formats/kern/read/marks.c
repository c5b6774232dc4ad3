/* The signifiers of a note that become tags: slurs, articulations and ornaments. */
#include "formats/kern/read/reader.h"
#include "score/signs/ornament.h"

/* How many open slurs are looked through for the one that a note ends. */
enum { SLUR_REACH = 64, MOST_STROKES = 8 };

typedef struct {
    kern_reader *r;
    kern_spine *spine;
    const kern_note *text;
    gmn_event *event;
    gmn_note *note;
    int slurs; /* opened so far */
} marking;

static gmn_side side_at(const kern_reader *r, const char *at)
{
    unsigned meaning = r->meanings[(uint8_t)*at];
    return meaning & KERN_ABOVE   ? GMN_SIDE_ABOVE
           : meaning & KERN_BELOW ? GMN_SIDE_BELOW
                                  : GMN_SIDE_AUTO;
}

/* Each note of a chord may repeat a sign that is the whole chord's. */
static void add_mark(const marking *m, gmn_tag *tag, const char *after)
{
    if (after[0] == 'y' && after[1] != 'y')
        gmn_tag_set_text(m->r->score, tag, GMN_PARAM_PRINTED, "false");
    gmn_tag_set_side(m->r->score, tag, side_at(m->r, after));
    bool of_note = m->note && gmn_role(tag) == GMN_ROLE_HEAD;
    gmn_mark **marks = of_note ? &m->note->marks : &m->event->marks;
    if (!gmn_marks_find(*marks, tag->kind))
        gmn_notation_add_mark(m->r->notation, marks, tag, GMN_EDGE_NONE);
}

static void open_span(marking *m, const char *at, int level)
{
    kern_reader *r = m->r;
    const kern_staff *staff = m->spine->track->staff;
    gmn_tag *tag = gmn_tag_new(r->score, *at == 'H' ? GMN_TAG_GLISSANDO : GMN_TAG_SLUR);
    kern_layout *layout =
        *at != 'H' && m->spine->layout ? gmn_kern_find_layout(m->spine, "S", ++m->slurs) : NULL;
    gmn_side side = side_at(r, at + 1);
    gmn_tag_set_side(r->score, tag, side || !layout ? side : gmn_kern_layout_side(layout));
    if (layout) {
        layout->used = true;
        if (gmn_kern_parameter(r, layout, "dash") || gmn_kern_parameter(r, layout, "dot"))
            gmn_tag_set_text(r->score, tag, GMN_PARAM_LINE,
                             gmn_kern_parameter(r, layout, "dot") ? "dotted" : "dashed");
        gmn_kern_set_color(r, tag, gmn_kern_parameter(r, layout, "color"));
    }
    if (at[1] == 'y' && at[2] != 'y')
        gmn_tag_set_text(r->score, tag, GMN_PARAM_PRINTED, "false");
    gmn_notation_add_mark(r->notation, &m->event->marks, tag, GMN_EDGE_START);
    *GMN_PUSH(r->arena, staff->part->slurs) =
        (kern_open_span){ tag, m->spine->layer->voice, staff->index, level, *at, 0 };
}

/* Ends the last that was opened in the voice, or else on the staff, or else in the part. */
static void close_span(const marking *m, char opener, int level)
{
    const kern_staff *staff = m->spine->track->staff;
    kern_open_spans *open = &staff->part->slurs;
    size_t best = 0;
    int best_nearness = 0;
    for (size_t i = open->count; i-- > 0 && open->count - i <= SLUR_REACH;) {
        const kern_open_span *span = &open->at[i];
        int nearness = 1 + (span->staff == staff->index) + (span->voice == m->spine->layer->voice);
        if (span->sign == opener && span->level == level && nearness > best_nearness) {
            best = i;
            best_nearness = nearness;
        }
    }
    gmn_tag *tag = best_nearness
                       ? open->at[best].tag
                       : gmn_tag_new(m->r->score, opener == 'H' ? GMN_TAG_GLISSANDO : GMN_TAG_SLUR);
    if (best_nearness)
        memmove(&open->at[best], &open->at[best + 1], (--open->count - best) * sizeof *open->at);
    gmn_notation_add_mark(m->r->notation, &m->event->marks, tag, GMN_EDGE_STOP);
}

/* Names the other note of an ornament, if the key signature would give another. */
static void set_other_note(const marking *m, gmn_tag *tag, gmn_interval interval)
{
    gmn_pitch other = gmn_pitch_transpose(m->text->pitch, interval);
    if (m->note && gmn_key_alter(&m->spine->track->staff->key, other.step) != (float)other.alter)
        gmn_ornament_set_other_note(m->r->score, tag, other);
}

/* A capital letter is for a whole tone. A doubled trill has a line, and a third letter goes on with
 * it. */
static const char *read_trill_or_mordent(const marking *m, const char *at)
{
    const char *end = at + 1;
    while (*end == *at)
        end++;
    bool is_trill = gmn_lower(*at) == 't', goes_down = gmn_lower(*at) == 'w';
    int way = goes_down ? -1 : 1;
    if (is_trill && end - at > 1)
        gmn_report_layout(m->r->ctx, kern_place(m->r, at));
    if (is_trill && end - at > 2)
        return end;
    gmn_tag *tag = gmn_tag_new(m->r->score, is_trill ? GMN_TAG_TRILL : GMN_TAG_MORD);
    set_other_note(m, tag, (gmn_interval){ way, way * (gmn_is_upper(*at) ? 2 : 1) });
    if (!is_trill && (goes_down || end - at > 1))
        gmn_tag_set_text(m->r->score, tag, GMN_PARAM_TYPE,
                         end - at == 1 ? "inverted"
                         : goes_down   ? "prallinverted"
                                       : "prallprall");
    add_mark(m, tag, end);
    return end;
}

/*
 * "S" is a turn and "$" an inverted one. Two more letters may give the steps above and below; such
 * a turn comes after its note unless an "s" stands before it.
 */
static const char *read_turn(const marking *m, const char *at)
{
    const char *end = at + strspn(at, "sS$"), *sign = at + (*at == 's');
    gmn_tag *tag = gmn_tag_new(m->r->score, GMN_TAG_TURN);
    if (end - sign > 2)
        set_other_note(m, tag, (gmn_interval){ 1, sign[1] == 'S' ? 2 : 1 });
    if (*sign == '$')
        gmn_tag_set_text(m->r->score, tag, GMN_PARAM_TYPE, "inverted");
    if (sign == at && end - sign > 2)
        gmn_tag_set_text(m->r->score, tag, GMN_PARAM_DELAYED, "true");
    add_mark(m, tag, end);
    return end;
}

/* "@16@" repeats a note in sixteenths. */
static const char *read_tremolo(const marking *m, const char *at)
{
    const char *end = at + strspn(at, "@0123456789"), *digits = at + 1;
    int64_t rate = 0, strokes = 0;
    if (!gmn_scan_int(&digits, &rate)) {
        gmn_kern_skip(m->r, at, "the sign", "@");
        return end;
    }
    for (int64_t value = GMN_MAX(m->text->value.den / m->text->value.num, 4);
         strokes < MOST_STROKES && value <= rate / 2; value *= 2)
        strokes++;
    gmn_tag *tag = gmn_tag_new(m->r->score, GMN_TAG_TREM);
    gmn_tag_set_text(m->r->score, tag, GMN_PARAM_STYLE, &"////////"[MOST_STROKES - strokes]);
    add_mark(m, tag, end);
    return end;
}

static const char *read_articulation(const marking *m, const char *at)
{
    kern_reader *r = m->r;
    unsigned meaning = r->meanings[(uint8_t)*at];
    const kern_articulation *row = gmn_kern_articulations;
    while (row->signifier && !gmn_text_after(meaning & KERN_WEDGE ? "`" : at, row->signifier))
        row++;
    if (!row->signifier || meaning & KERN_UNKNOWN) {
        char sign[] = { *at, '\0' };
        gmn_kern_skip(r, at, "the sign", meaning ? r->definitions[(uint8_t)*at] : sign);
        return at + 1;
    }
    gmn_tag *tag = gmn_tag_new(r->score, row->kind);
    if (row->key)
        gmn_tag_set_text(r->score, tag, row->key, row->value);
    at += strlen(row->signifier);
    add_mark(m, tag, at);
    return at;
}

/* Returns what follows the sign. */
static const char *read_sign(marking *m, const char *at, int level)
{
    /* What notes.c has read, with the marks of appoggiaturas and of an editor's doubts. */
    static const char others[] = "0123456789%.abcdefgABCDEFG#-nXxYy?LJKk/\\[]_rRqQPp&)}h";
    unsigned meaning = m->r->meanings[(uint8_t)*at];
    const kern_staff *staff = m->spine->track->staff;
    if (meaning)
        return meaning & (KERN_WEDGE | KERN_UNKNOWN) ? read_articulation(m, at) : at + 1;
    if (*at == '(' || *at == '{' || *at == 'H')
        open_span(m, at, level);
    else if (gmn_is_digit(*at) || strchr(others, *at))
        return at + 1;
    else if (strchr("tTmMwW", *at))
        return read_trill_or_mordent(m, at);
    else if (*at == 'S' || *at == '$' || (*at == 's' && (at[1] == 'S' || at[1] == '$')))
        return read_turn(m, at);
    else if (*at == '@')
        return read_tremolo(m, at);
    else if (*at == 'z')
        gmn_kern_direct(m->r, staff->part, staff->index,
                        gmn_tag_with_text(m->r->score, GMN_TAG_INTENS, "sf"), GMN_EDGE_NONE);
    else
        return read_articulation(m, at);
    return at + 1;
}

/* A note ends its slurs before it starts new ones, in whatever order they are written. */
void gmn_kern_read_marks(kern_reader *r, kern_spine *spine, const kern_note *text, gmn_event *event,
                         gmn_note *note)
{
    marking m = { r, spine, text, event, note, 0 };
    int level = 0;
    for (const char *at = text->start; at < text->end; at++) {
        if (*at == ')' || *at == '}' || (*at == 'h' && !r->meanings['h']))
            close_span(&m, (char)(*at == ')' ? '(' : *at == '}' ? '{' : 'H'), level);
        level = *at == '&' ? level + 1 : 0;
    }
    level = 0;
    for (const char *at = text->start; at < text->end;) {
        bool raises = *at == '&';
        at = read_sign(&m, at, level);
        level = raises ? level + 1 : 0;
    }
}
