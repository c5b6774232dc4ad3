/* Decorations, chord symbols, annotations and slurs. */
#include "core/text.h"
#include "formats/abc/writer.h"
#include "score/harmony.h"

enum { LONGEST_CHORD_NAME = 7, MOST_CHORD_NOTES = 6 }; /* in abc2midi */

/* The short forms that every program and player knows. */
static const char usual_letters[] = ".~HTuv";

static bool put_decoration(abc_writer *w, gmn_tag *tag, gmn_edge edge)
{
    const abc_decoration *decoration =
        edge && !gmn_abc_is_paired(tag) ? NULL : gmn_abc_decoration_for(tag, edge);
    if (!decoration || tag->kind == GMN_TAG_ACCIDENTAL)
        return false;
    gmn_tag_use(tag);
    if (!strcmp(decoration->names, "open") && !gmn_text_equal(decoration->value, "open-string"))
        gmn_report_altered(
            w->ctx, tag, w->place,
            "abc writes a harmonic or an open note with the sign for an open string");
    const char *name = decoration->key && !decoration->value ? gmn_tag_text(tag, decoration->key)
                                                             : decoration->names;
    if (decoration->letter && strchr(usual_letters, decoration->letter))
        gmn_buf_char(&w->letters, decoration->letter);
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
    gmn_buf text = { .arena = w->arena };
    bool is_chord = gmn_harmony_from_tag(w->arena, tag, &harmony);
    if (is_chord)
        gmn_harmony_print(&text, &harmony, 'b');
    const char *symbol = is_chord ? gmn_buf_string(&text) : gmn_tag_text(tag, "text");
    bool as_words = !is_chord || (*symbol && strchr("^_<>@", *symbol));
    put_quoted(w, as_words ? "^" : "", symbol);
    if (symbol && *symbol &&
        (as_words || gmn_is_lower(*symbol) || !gmn_harmony_parse(w->arena, symbol, &harmony)))
        gmn_report_altered(w->ctx, tag, w->place,
                           "abc keeps a chord symbol that names no chord only as words");
}

/* The kind as abc2midi takes it from a symbol; "" if it needs no definition or can have none. */
static const char *unknown_kind(abc_writer *w, const gmn_harmony *harmony)
{
    static const char known[] = "m 7 m7 m7b5 maj7 M7 6 m6 aug + aug7 dim dim7 9 m9 maj9 M9 11 dim9 "
                                "sus sus4 sus9 7sus2 7sus4 7sus9 5";
    gmn_harmony on_c = *harmony;
    on_c.root = (gmn_pitch){ 0 };
    gmn_buf text = { .arena = w->arena };
    gmn_harmony_print(&text, &on_c, 'b');
    char *kind = gmn_buf_string(&text) + 1;
    kind[strcspn(kind, "/(")] = '\0';
    for (const char *at = kind; *at; at++)
        if (!gmn_is_letter(*at) && !gmn_is_digit(*at) && !strchr("+#-", *at))
            return "";
    return strlen(kind) > LONGEST_CHORD_NAME || gmn_word_index(known, kind) >= 0 ? "" : kind;
}

static void define_chord(abc_writer *w, gmn_map *defined, gmn_tag *tag)
{
    gmn_harmony harmony;
    if (!gmn_harmony_from_tag(w->arena, tag, &harmony) || !harmony.has_root ||
        gmn_text_equal(harmony.kind, "none"))
        return;
    const char *kind = unknown_kind(w, &harmony);
    if (!*kind || gmn_map_get(defined, kind, strlen(kind)))
        return;
    gmn_map_put(defined, kind, strlen(kind))->value = tag;
    gmn_buf_printf(w->out, "%%%%MIDI chordname %s", kind);
    uint32_t tones = gmn_harmony_tones(&harmony);
    tones = tones ? tones : 1;
    for (int count = 0; tones && count < MOST_CHORD_NOTES; count++, tones &= tones - 1)
        gmn_buf_printf(w->out, " %d", __builtin_ctz(tones));
    gmn_buf_char(w->out, '\n');
}

void gmn_abc_put_chord_names(abc_writer *w)
{
    gmn_map defined = { .arena = w->arena };
    GMN_EACH(const abc_out_voice, voice, w->voices) {
        GMN_EACH(const abc_direction, mark, voice->marks.all)
            if (mark->tag->kind == GMN_TAG_HARMONY)
                define_chord(w, &defined, mark->tag);
    }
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
    gmn_report_altered(w->ctx, tag, w->place, "abc keeps a \\%s only as words", tag->name);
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

static void put_mark(abc_writer *w, const abc_piece *piece, const gmn_mark *mark)
{
    const gmn_event *event = piece->event;
    gmn_tag *tag = mark->tag;
    bool at_end = gmn_tag_has_flag(tag, GMN_TAG_TRAILS);
    if (tag->kind == GMN_TAG_TUPLET && piece->actual != piece->normal) {
        gmn_tuplet shown;
        gmn_tuplet_from_tag(tag, &shown);
        gmn_tag_use(tag);
    } else if ((at_end ? piece->last : piece->first) &&
               (event->notes || tag->kind != GMN_TAG_HIDDEN)) {
        put_decoration(w, tag, mark->edge);
    }
}

/* abc2midi refuses a tie from a note with the short form of the staccato. */
static void put_letters(abc_writer *w, const abc_piece *piece)
{
    bool tied = !piece->last;
    GMN_EACH_LINKED(const gmn_note, note, piece->event->notes)
        tied |= note->tie_start;
    const char *letters = gmn_buf_string(&w->letters);
    if (tied && strchr(letters, '.'))
        gmn_buf_text(w->out, "!dot!");
    for (; *letters; letters++)
        if (!tied || *letters != '.')
            gmn_buf_char(w->out, *letters);
    w->letters.size = 0;
}

void gmn_abc_put_event_marks(abc_writer *w, const abc_piece *piece)
{
    const gmn_event *event = piece->event;
    if (!event || event->cue)
        return;
    for (int pass = 0; pass < 2; pass++) {
        GMN_EACH_LINKED(const gmn_mark, mark, event->marks)
            if (gmn_abc_ends_earlier_line(event, mark) == (pass == 0))
                put_mark(w, piece, mark);
    }
    if (piece->first && event->notes && (event->notes->marks || event->notes->next))
        put_head_marks(w, event);
    if (w->letters.size)
        put_letters(w, piece);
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
