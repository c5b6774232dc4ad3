/* Decorations, chord symbols, annotations and slurs. */
#include "formats/abc/writer.h"
#include "score/harmony.h"

/* The short forms that every program and player knows. */
static const char usual_letters[] = ".~HTuv";

static bool put_decoration(abc_writer *w, gmn_tag *tag, gmn_edge edge)
{
    const abc_decoration *decoration =
        edge && !gmn_abc_is_paired(tag) ? NULL : gmn_abc_decoration_for(tag, edge);
    if (!decoration || tag->kind == GMN_TAG_ACCIDENTAL)
        return false;
    gmn_tag_use(tag);
    const char *name = decoration->key && !decoration->value ? gmn_tag_text(tag, decoration->key)
                                                             : decoration->names;
    if (decoration->letter && strchr(usual_letters, decoration->letter))
        gmn_buf_char(w->out, decoration->letter);
    else
        gmn_buf_printf(w->out, "!%.*s!", (int)strcspn(name, " "), name);
    return true;
}

static void put_quoted(abc_writer *w, const char *place, const char *text)
{
    if (!text || !*text)
        return;
    gmn_buf_char(w->out, '"');
    gmn_buf_text(w->out, place);
    gmn_abc_put_text(w->out, text, ABC_IN_MUSIC);
    gmn_buf_char(w->out, '"');
}

static void put_harmony(abc_writer *w, gmn_tag *tag)
{
    gmn_harmony harmony;
    if (!gmn_harmony_from_tag(w->arena, tag, &harmony)) {
        put_quoted(w, "^", gmn_tag_text(tag, "text"));
        return;
    }
    gmn_buf text = { .arena = w->arena };
    gmn_harmony_print(&text, &harmony, 'b');
    const char *symbol = gmn_buf_string(&text);
    put_quoted(w, *symbol && strchr("^_<>@", *symbol) ? "^" : "", symbol);
}

static void put_words(abc_writer *w, gmn_tag *tag)
{
    put_quoted(w, gmn_tag_side(tag) == GMN_SIDE_BELOW ? "_" : "^", gmn_tag_text(tag, "text"));
}

static void put_dynamic(abc_writer *w, gmn_tag *tag)
{
    put_quoted(w, "_", gmn_tag_text(tag, "type"));
}

static void put_tempo_change(abc_writer *w, gmn_tag *tag)
{
    const char *words = gmn_tag_text(tag, "before");
    put_quoted(w, "^", words && *words ? words : tag->kind == GMN_TAG_RIT ? "rit." : "accel.");
    gmn_report(w->ctx, GMN_DIAG_APPROXIMATED, w->place, "abc keeps a \\%s only as words",
               tag->name);
}

static void (*const quoted_writers[GMN_TAG_KINDS])(abc_writer *, gmn_tag *) = {
    [GMN_TAG_HARMONY] = put_harmony,    [GMN_TAG_TEXT] = put_words,
    [GMN_TAG_LABEL] = put_words,        [GMN_TAG_INTENS] = put_dynamic,
    [GMN_TAG_ACCEL] = put_tempo_change, [GMN_TAG_RIT] = put_tempo_change,
};

void gmn_abc_put_direction(abc_writer *w, const abc_direction *direction)
{
    gmn_tag *tag = direction->tag;
    if (put_decoration(w, tag, direction->edge) || !quoted_writers[tag->kind] ||
        direction->edge == GMN_EDGE_STOP)
        return;
    gmn_tag_use(tag);
    quoted_writers[tag->kind](w, tag);
}

/* A chord's notes share one of each sign, but for their fingers. */
static void put_head_marks(abc_writer *w, const gmn_event *event)
{
    bool all_hidden = true, said[GMN_TAG_KINDS] = { false };
    GMN_EACH_LINKED(const gmn_note, note, event->notes)
        all_hidden = all_hidden && gmn_marks_find(note->marks, GMN_TAG_HIDDEN);
    GMN_EACH_LINKED(const gmn_note, note, event->notes) {
        GMN_EACH_LINKED(const gmn_mark, mark, note->marks) {
            gmn_tag *tag = mark->tag;
            if (tag->kind == GMN_TAG_HIDDEN && !all_hidden)
                continue;
            if (!said[tag->kind] || tag->kind == GMN_TAG_FINGERING)
                said[tag->kind] = put_decoration(w, tag, mark->edge);
            else if (gmn_abc_decoration_for(tag, mark->edge))
                gmn_tag_use(tag);
        }
    }
}

void gmn_abc_put_event_marks(abc_writer *w, const abc_piece *piece)
{
    const gmn_event *event = piece->event;
    if (!event || event->cue)
        return;
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks) {
        gmn_tag *tag = mark->tag;
        bool at_end = mark->edge == GMN_EDGE_STOP || gmn_tag_has_flag(tag, GMN_TAG_TRAILS);
        if (tag->kind == GMN_TAG_TUPLET && piece->actual != piece->normal) {
            gmn_tuplet shown;
            gmn_tuplet_from_tag(tag, &shown);
            gmn_tag_use(tag);
        } else if ((at_end ? piece->last : piece->first) &&
                   (event->notes || tag->kind != GMN_TAG_HIDDEN)) {
            put_decoration(w, tag, mark->edge);
        }
    }
    if (piece->first && event->notes && (event->notes->marks || event->notes->next))
        put_head_marks(w, event);
}

void gmn_abc_put_slurs(abc_writer *w, const abc_piece *piece, gmn_edge edge)
{
    bool starts = edge == GMN_EDGE_START;
    if (!piece->event || !(starts ? piece->first : piece->last))
        return;
    GMN_EACH_LINKED(const gmn_mark, mark, piece->event->marks) {
        if (mark->tag->kind == GMN_TAG_SLUR && mark->edge == edge && gmn_abc_is_paired(mark->tag)) {
            gmn_tag_use(mark->tag);
            gmn_buf_char(w->out, starts ? '(' : ')');
        }
    }
}
