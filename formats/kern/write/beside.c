/* What stands beside or before a note: syllables, fingerings, and comments on its look. */
#include "formats/kern/write/writer.h"
#include "notation/write/losses.h"

/* An elision is a blank, so a blank of the text itself is escaped, as are hyphens at its ends. */
static void put_syllable(kern_writer *w, const gmn_lyric *lyric)
{
    static const char elision[] = "\u203F";
    const char *text = lyric->text;
    size_t length = strlen(text);
    bool has_syntax =
        kern_starts_like_syntax(text) || strchr("-|", *text) || strchr("-_", text[length - 1]);
    const char *special = has_syntax ? KERN_SYNTAX " -_|" : " ";
    gmn_buf_repeat(&w->text, '-', lyric->continues);
    for (const char *end = strstr(text, elision); end && end > text && end[strlen(elision)];
         end = strstr(text, elision)) {
        gmn_kern_put_text(&w->text, gmn_arena_text(w->measure_arena, text, (size_t)(end - text)),
                          special);
        gmn_buf_char(&w->text, ' ');
        text = end + strlen(elision);
    }
    gmn_kern_put_text(&w->text, text, special);
    gmn_buf_repeat(&w->text, '-', lyric->hyphen);
    gmn_buf_repeat(&w->text, '_', lyric->extends);
}

static void add_syllable(kern_writer *w, const kern_out_event *e, const gmn_lyric *lyric)
{
    if (!e->event->notes && gmn_marks_find(e->event->marks, GMN_TAG_HIDDEN)) {
        gmn_report_loss(w->ctx, gmn_syllable_loss(e->event, lyric),
                        GMN_DIAG_DROPPED | GMN_DIAG_MAJOR, kern_out_place(w, e->staff->part),
                        "kern cannot show lyrics under a hidden rest");
        return;
    }
    kern_verse *verse = e->voice->verses.at;
    while (verse->verse != lyric->verse)
        verse++;
    const char *name = gmn_names_chorus(lyric->name) ? lyric->name : NULL;
    if (!gmn_text_equal(name, verse->name)) {
        gmn_buf_text(&w->text, "*v:");
        gmn_kern_put_text(&w->text, name ? name : "", "");
        gmn_kern_add_cell(w, (kern_position){ verse->spine, 0, e->at.offset, KERN_ROW_VERSE_NAME },
                          NULL);
        verse->name = name;
    }
    if (lyric->tag)
        gmn_tag_use(lyric->tag);
    put_syllable(w, lyric);
    gmn_kern_add_cell(w, (kern_position){ verse->spine, 0, e->at.offset, e->at.row }, NULL);
}

static void add_fingerings(kern_writer *w, const kern_out_event *e, const gmn_mark *marks)
{
    GMN_EACH_LINKED(const gmn_mark, mark, marks) {
        const char *text =
            mark->tag->kind == GMN_TAG_FINGERING ? gmn_tag_text(mark->tag, GMN_PARAM_TEXT) : NULL;
        if (!text || !*text)
            continue;
        gmn_tag_use(mark->tag);
        gmn_kern_put_text(&w->text, text, KERN_SYNTAX " ");
        gmn_kern_add_cell(w, (kern_position){ e->voice->fingerings, 0, e->at.offset, e->at.row },
                          NULL);
    }
}

/* Adds the comment in w->text if anything has been appended to its first `bare` bytes. */
static bool finish_comment(kern_writer *w, const kern_out_event *e, size_t bare, int n)
{
    bool says_something = w->text.size > bare;
    if (says_something && n)
        gmn_buf_printf(&w->text, ":n=%d", n);
    if (says_something)
        gmn_kern_add_cell(w, kern_comment_before(e->at), NULL);
    w->text.size = 0;
    return says_something;
}

static void add_head(kern_writer *w, const kern_out_event *e, const gmn_mark *marks, int n)
{
    gmn_tag *tag = gmn_marks_find(marks, GMN_TAG_NOTE_FORMAT);
    if (!tag)
        return;
    gmn_param *style = gmn_tag_peek(tag, GMN_PARAM_STYLE);
    const char *head =
        style && e->event->notes ? gmn_kern_word_from_gmn(gmn_kern_heads, style->text) : NULL;
    gmn_buf_text(&w->text, e->event->notes ? "!LO:N" : "!LO:R");
    size_t bare = w->text.size;
    if (head) {
        gmn_buf_printf(&w->text, ":head=%s", head);
        gmn_param_use(style);
    }
    gmn_kern_put_color(w, tag);
    if (finish_comment(w, e, bare, n))
        gmn_tag_use(tag);
}

static void add_slur_looks(kern_writer *w, const kern_out_event *e)
{
    int n = 0;
    GMN_EACH_LINKED(const gmn_mark, mark, e->event->marks) {
        if (mark->tag->kind != GMN_TAG_SLUR || mark->edge != GMN_EDGE_START ||
            kern_has_both_ends(e->event, mark->tag))
            continue;
        gmn_param *line = gmn_tag_peek(mark->tag, GMN_PARAM_LINE);
        int kind = line ? gmn_word_index("dashed dotted", line->text) : -1;
        gmn_buf_text(&w->text, "!LO:S");
        size_t bare = w->text.size;
        if (kind >= 0) {
            gmn_buf_text(&w->text, kind ? ":dot" : ":dash");
            gmn_param_use(line);
        }
        gmn_kern_put_color(w, mark->tag);
        finish_comment(w, e, bare, ++n);
    }
}

/* The index of the event that ends a tuplet, if it has no gap, bar line or tuplet inside; or
 * SIZE_MAX. */
static size_t tuplet_end(const kern_out_event *e, const gmn_tag *tuplet, gmn_frac *length)
{
    const gmn_part_voice *voice = e->voice->voice;
    *length = GMN_FRAC_ZERO;
    for (size_t i = e->index;
         i < voice->events.count && voice->events.at[i]->measure == e->event->measure; i++) {
        const gmn_event *event = voice->events.at[i];
        if (!event->grace &&
            (event->actual != e->event->actual || event->normal != e->event->normal))
            break;
        *length = gmn_frac_sub(gmn_frac_add(event->offset, event->duration), e->event->offset);
        GMN_EACH_LINKED(const gmn_mark, mark, event->marks)
            if (mark->tag->kind == GMN_TAG_TUPLET &&
                (mark->tag != tuplet || mark->edge == GMN_EDGE_STOP))
                return mark->tag == tuplet ? i : SIZE_MAX;
    }
    return SIZE_MAX;
}

static void show_tuplets(kern_writer *w, const kern_out_event *e, bool shown)
{
    kern_position at = e->at;
    at.row = KERN_ROW_TUPLETS;
    if (e->voice->hides_tuplets == shown)
        gmn_kern_add_text(w, at, shown ? "*tuplet" : "*Xtuplet");
    e->voice->hides_tuplets = !shown;
}

/* Readers find tuplets by themselves, so only what they would get wrong is said. */
static void add_tuplet(kern_writer *w, const kern_out_event *e, gmn_tag *tag)
{
    gmn_frac length;
    gmn_tuplet implied = { 0 }, given;
    size_t last = tuplet_end(e, tag, &length);
    if (last == SIZE_MAX ||
        !gmn_kern_tuplet_ratio(gmn_kern_undotted(e->event), e->event->actual, &implied) ||
        implied.normal == 1) {
        show_tuplets(w, e, true);
        return;
    }
    if (implied.actual != e->event->actual || implied.normal != e->event->normal)
        gmn_report_layout(w->ctx, kern_out_place(w, e->staff->part));
    gmn_tag_use(tag);
    gmn_tuplet_from_tag(tag, &given);
    show_tuplets(w, e, given.shows_actual || given.bracket);
    kern_tuplet_extent usual = gmn_kern_usual_tuplet(e->voice->voice, e->index);
    gmn_buf_text(&w->text, "!LO:TUP");
    size_t bare = w->text.size;
    if (usual.number != implied.actual)
        gmn_buf_printf(&w->text, ":num=%d", implied.actual);
    if (usual.last != last) {
        gmn_buf_text(&w->text, ":r=");
        gmn_kern_put_duration(&w->text, length, 0);
    }
    gmn_buf_text(&w->text, gmn_tag_side(tag) == GMN_SIDE_BELOW ? ":b" : "");
    finish_comment(w, e, bare, 0);
}

static void add_tuplets(kern_writer *w, const kern_out_event *e)
{
    int *open = &e->voice->open_tuplets, closed = 0;
    GMN_EACH_LINKED(const gmn_mark, mark, e->event->marks) {
        if (mark->tag->kind != GMN_TAG_TUPLET)
            continue;
        closed += mark->edge == GMN_EDGE_STOP;
        if (mark->edge == GMN_EDGE_START && !(*open)++ && !e->event->grace)
            add_tuplet(w, e, mark->tag);
    }
    if (!*open && !e->event->grace && e->event->actual != e->event->normal)
        show_tuplets(w, e, false);
    *open = GMN_MAX(*open - closed, 0);
}

void gmn_kern_add_beside_event(kern_writer *w, const kern_out_event *e)
{
    const gmn_event *event = e->event;
    GMN_EACH_LINKED(const gmn_lyric, lyric, event->lyrics)
        add_syllable(w, e, lyric);
    add_tuplets(w, e);
    add_slur_looks(w, e);
    add_fingerings(w, e, event->marks);
    if (!event->notes)
        add_head(w, e, event->marks, 0);
    int n = 0;
    GMN_EACH_LINKED(const gmn_note, note, event->notes) {
        add_fingerings(w, e, note->marks);
        add_head(w, e, note->marks, event->notes->next ? ++n : 0);
    }
}
