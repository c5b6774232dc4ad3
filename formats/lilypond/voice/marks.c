/* Writes the articulations, ornaments, fingerings and other marks of an event. */
#include "formats/lilypond/voice/cursor.h"
#include "score/signs/ornament.h"

/* The code of a mark. In each table the row for "" is the one for a tag without that parameter. */
typedef struct {
    const char *key;
    const ly_word *codes;
} mark_table;

/* clang-format off */
#define BY(key, ...) { key, (const ly_word[]){ __VA_ARGS__, { 0 } } }
#define ALWAYS(code) BY(GMN_PARAM_TYPE, { "", code })

static const mark_table tables[GMN_TAG_KINDS] = {
    [GMN_TAG_STACC] = BY(GMN_PARAM_TYPE, { "", "." }, { "regular", "." }, { "heavy", "!" }),
    [GMN_TAG_ACCENT] = ALWAYS(">"),
    [GMN_TAG_MARCATO] = ALWAYS("^"),
    [GMN_TAG_TENUTO] = ALWAYS("-"),
    [GMN_TAG_HARMONIC] = ALWAYS("\\flageolet"),
    [GMN_TAG_SHORT_FERMATA] = ALWAYS("\\shortfermata"),
    [GMN_TAG_TRILL] = ALWAYS("\\trill"),
    [GMN_TAG_PIZZ] = BY(GMN_PARAM_TYPE, { "", "+" }, { "lefthand", "+" },
        { "snap", "\\snappizzicato" }, { "bartok", "\\snappizzicato" },
        { "buzz", "\\snappizzicato" }, { "fingernail", "\\markup \\small \\italic \"nail\"" }),
    [GMN_TAG_BOW] = BY(GMN_PARAM_TYPE, { "", "\\downbow" }, { "down", "\\downbow" },
        { "up", "\\upbow" }),
    [GMN_TAG_FERMATA] = BY(GMN_PARAM_TYPE, { "", "\\fermata" }, { "regular", "\\fermata" },
        { "short", "\\shortfermata" }, { "long", "\\longfermata" },
        { "double-angled", "\\veryshortfermata" }, { "double-square", "\\verylongfermata" },
        { "double-dot", "\\henzelongfermata" }, { "half-curve", "\\henzeshortfermata" }),
    [GMN_TAG_MORD] = BY(GMN_PARAM_TYPE, { "", "\\prall" }, { "prall", "\\prall" },
        { "inverted", "\\mordent" }, { "prallprall", "\\prallprall" },
        { "prallinverted", "\\prallmordent" }),
    [GMN_TAG_TURN] = BY(GMN_PARAM_TYPE, { "", "\\turn" }, { "regular", "\\turn" },
        { "inverted", "\\reverseturn" }, { "invertedb", "\\slashturn" }),
    [GMN_TAG_ARTICULATION] = BY(GMN_PARAM_NAME, { "detached-legato", "_" }, { "spiccato", "!" },
        { "soft-accent", "\\espressivo" }, { "doit", "\\bendAfter #4 " },
        { "falloff", "\\bendAfter #-4 " }, { "stress", "\\markup \"´\"" },
        { "unstress", "\\markup \"˘\"" }),
    [GMN_TAG_ORNAMENT] = BY(GMN_PARAM_NAME, { "shake", "\\prallprall" }, { "roll", "\\turn" },
        { "haydn", "\\haydnturn" }, { "schleifer", "\\upprall" },
        { "vertical-turn", "\\tweak rotation #'(90 0 0) \\turn" },
        { "inverted-vertical-turn", "\\tweak rotation #'(90 0 0) \\reverseturn" }),
    [GMN_TAG_TECHNIQUE] = BY(GMN_PARAM_NAME, { "open-string", "\\open" }, { "open", "\\open" },
        { "stopped", "+" }, { "thumb-position", "\\thumb" }, { "half-muted", "\\halfopen" },
        { "heel", "\\lheel" }, { "toe", "\\ltoe" }, { "double-tongue", "\\markup \\bold \"..\"" },
        { "triple-tongue", "\\markup \\bold \"...\"" }),
    [GMN_TAG_ACCIDENTAL_MARK] = BY(GMN_PARAM_SIGN, { "sharp", "\\markup \\tiny \\sharp" },
        { "flat", "\\markup \\tiny \\flat" }, { "natural", "\\markup \\tiny \\natural" },
        { "double-sharp", "\\markup \\tiny \\doublesharp" },
        { "sharp-sharp", "\\markup \\tiny \\doublesharp" },
        { "flat-flat", "\\markup \\tiny \\doubleflat" },
        { "quarter-sharp", "\\markup \\tiny \\semisharp" },
        { "quarter-flat", "\\markup \\tiny \\semiflat" },
        { "three-quarters-sharp", "\\markup \\tiny \\sesquisharp" },
        { "three-quarters-flat", "\\markup \\tiny \\sesquiflat" }),
};
/* clang-format on */

/* The marks that one event has been given, so that those of a chord's notes are printed once. */
enum { MOST_REMEMBERED = 16 };
typedef struct {
    const char *codes[MOST_REMEMBERED];
    size_t count;
} written_marks;

static bool is_new(written_marks *written, const char *code)
{
    for (size_t i = 0; i < written->count; i++)
        if (gmn_text_equal(written->codes[i], code))
            return false;
    if (written->count < MOST_REMEMBERED)
        written->codes[written->count++] = code;
    return true;
}

static const char *name_of(const gmn_tag *tag)
{
    const gmn_param *name =
        gmn_tag_has_flag(tag, GMN_TAG_BY_NAME) ? gmn_tag_peek(tag, GMN_PARAM_NAME) : NULL;
    return name ? name->text : "";
}

static void put_text_mark(ly_cursor *c, gmn_tag *tag, const char *style, const char *text)
{
    gmn_side side = gmn_tag_side(tag);
    gmn_tag_use(tag);
    gmn_buf_char(c->out, gmn_ly_side(side ? side : GMN_SIDE_ABOVE));
    gmn_ly_put_markup(c->out, style, text);
}

static void put_fingering(ly_cursor *c, gmn_tag *tag)
{
    const char *text = gmn_tag_text(tag, GMN_PARAM_TEXT);
    gmn_tag_use(tag);
    if (!text || !*text)
        return;
    gmn_buf_char(c->out, gmn_ly_side(gmn_tag_side(tag)));
    if (gmn_is_digit(*text) && !text[1]) {
        gmn_buf_char(c->out, *text);
        return;
    }
    gmn_buf_text(c->out, "\\finger ");
    gmn_ly_put_markup(c->out, text[strspn(text, "0123456789-, \n")] ? "\\normal-text " : "", text);
}

static void put_string_number(ly_cursor *c, gmn_tag *tag)
{
    int64_t string = gmn_tag_int(tag, GMN_PARAM_VALUE, 0);
    const ly_staff *staff = c->voice->staff;
    gmn_tag_use_all(tag);
    /* Where the part has tablature, that shows the strings. */
    if (string < 1 || string > (staff->type == LY_TABLATURE ? staff->lines : 9) ||
        (staff->type != LY_TABLATURE && staff->is_beside_tablature))
        return;
    gmn_buf_char(c->out, '\\');
    gmn_buf_int(c->out, string);
}

/* Returns whether it is a mark that belongs to one note of a chord. */
static bool put_note_mark(ly_cursor *c, gmn_tag *tag, bool writes)
{
    const char *name = name_of(tag);
    int which = tag->kind == GMN_TAG_TECHNIQUE ? gmn_word_index("string fret tied", name) : -1;
    if (which < 0 && tag->kind != GMN_TAG_FINGERING && tag->kind != GMN_TAG_TIE_START)
        return false;
    if (!writes || gmn_ly_is_unprinted(tag))
        return true;
    if (tag->kind == GMN_TAG_FINGERING) {
        put_fingering(c, tag);
    } else if (gmn_text_equal(name, "string")) {
        put_string_number(c, tag);
    } else if (!gmn_text_equal(name, "fret")) {
        gmn_tag_use_all(tag);
        gmn_buf_text(c->out, "\\laissezVibrer");
    } else if (c->voice->staff->type == LY_TABLATURE || c->voice->staff->is_beside_tablature) {
        gmn_tag_use_all(tag); /* LilyPond finds the fret from the pitch and the string */
    }
    return true;
}

void gmn_ly_put_note_marks(ly_cursor *c, const gmn_note *note)
{
    GMN_EACH_LINKED(const gmn_mark, mark, note->marks)
        put_note_mark(c, mark->tag, true);
}

/* The accidental of an ornament's other note, if the score prints one. */
static void put_auxiliary(ly_cursor *c, const gmn_event *event, gmn_tag *tag)
{
    static const char *const signs[] = { "doubleflat", "flat", "natural", "sharp", "doublesharp" };
    if (!gmn_tag_peek(tag, GMN_PARAM_NOTE))
        return;
    gmn_staves *signatures = &c->signatures;
    if (!signatures->part)
        *signatures = gmn_staves_begin(c->w->arena, c->voice->staff->part);
    gmn_staves_advance(signatures, event->measure, event->offset);
    const gmn_staff_state *staff = &signatures->staves[event->staff];
    gmn_pitch pitch;
    if (!gmn_ornament_other_note(tag, staff->transposition, &pitch))
        return;
    pitch = gmn_ly_nearest_pitch(pitch);
    if (gmn_ornament_shows_accidental(tag, pitch, staff->key_alters[pitch.step]))
        gmn_buf_printf(c->out, "^\\markup \\tiny \\%s", signs[pitch.alter + 2]);
}

static void put_bend(ly_cursor *c, gmn_tag *tag)
{
    enum { WIDEST = 12 };
    double semitones = gmn_tag_real(tag, GMN_PARAM_VALUE, 0);
    gmn_tag_use(tag);
    gmn_buf_text(c->out, "\\bendAfter #");
    gmn_buf_real(c->out, GMN_CLAMP(semitones, -WIDEST, WIDEST), 1);
    gmn_buf_char(c->out, ' ');
}

/* A mark that has no code: one whose value is its text, or else one that is named in words. */
static void put_by_name(ly_cursor *c, gmn_tag *tag)
{
    const char *name = gmn_tag_text(tag, GMN_PARAM_NAME);
    if (!name || gmn_word_index("caesura non-arpeggiate", name) >= 0)
        return;
    if (gmn_text_equal(name, "bend")) {
        put_bend(c, tag);
        return;
    }
    const char *value = gmn_tag_text(tag, GMN_PARAM_VALUE);
    bool has_value = value && *value;
    if (has_value && (gmn_text_after(name, "other-") || gmn_word_index("pluck tap", name) >= 0)) {
        put_text_mark(c, tag, "\\small \\italic ", value);
        return;
    }
    gmn_tag_use_all(tag);
    put_text_mark(c, tag, "\\small \\italic ",
                  has_value ? gmn_arena_printf(c->w->arena, "%s %s", name, value) : name);
    gmn_report_loss(c->w->ctx, gmn_tag_loss(tag), GMN_DIAG_APPROXIMATED | GMN_DIAG_MINOR,
                    GMN_AT_BAR(c->voice->staff->part->index, c->measure),
                    "signs that LilyPond lacks are named in words");
}

/* A long mordent may start or end with a hook. */
static const char *hooked_mordent(const gmn_tag *tag)
{
    static const ly_word approaches[] = { { "below", "\\upprall" },
                                          { "above", "\\downprall" },
                                          { 0 } };
    static const ly_word departures[] = { { "below", "\\pralldown" },
                                          { "above", "\\prallup" },
                                          { 0 } };
    static const ly_word with_stroke[] = { { "\\upprall", "\\upmordent" },
                                           { "\\downprall", "\\downmordent" },
                                           { 0 } };
    const char *code = gmn_ly_lookup_param(approaches, tag, GMN_PARAM_APPROACH);
    const gmn_param *type = gmn_tag_peek(tag, GMN_PARAM_TYPE);
    if (code && type && strstr(type->text, "inverted"))
        return gmn_ly_lookup(with_stroke, code);
    return code ? code : gmn_ly_lookup_param(departures, tag, GMN_PARAM_DEPARTURE);
}

static const char *code_of(const gmn_tag *tag)
{
    const mark_table *table = &tables[tag->kind];
    if (!table->codes)
        return NULL;
    const char *code = tag->params ? gmn_ly_lookup_param(table->codes, tag, table->key) : NULL;
    if (tag->kind == GMN_TAG_MORD && hooked_mordent(tag))
        return hooked_mordent(tag);
    return code || *table->codes->word ? code : table->codes->code;
}

static void put_listed(ly_cursor *c, const gmn_event *event, gmn_tag *tag, const char *code)
{
    gmn_side side = tag->params ? gmn_tag_side(tag) : GMN_SIDE_AUTO;
    bool is_text = gmn_text_after(code, "\\markup");
    side = !side && is_text ? GMN_SIDE_ABOVE : side;
    if (tag->kind == GMN_TAG_TURN && gmn_tag_bool(tag, GMN_PARAM_DELAYED, false))
        gmn_buf_text(c->out, "\\tweak X-offset #3 ");
    if (side || *code != '\\')
        gmn_buf_char(c->out, gmn_ly_side(side));
    gmn_buf_text(c->out, code);
    if (tag->params)
        put_auxiliary(c, event, tag);
}

static bool is_non_arpeggio(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_TECHNIQUE && gmn_text_equal(name_of(tag), "non-arpeggiate");
}

static void put_arpeggio(ly_cursor *c, const gmn_event *event, gmn_tag *tag, written_marks *written)
{
    const char *direction = gmn_tag_text(tag, GMN_PARAM_DIRECTION);
    gmn_tag_use_all(tag);
    if (!is_new(written, "\\arpeggio"))
        return;
    if (!event->notes->next)
        gmn_buf_text(c->out, "\\tweak stencil ##f "); /* only the joined sign is drawn */
    else if (is_non_arpeggio(tag))
        gmn_buf_text(c->out, "\\tweak stencil #ly:arpeggio::brew-chord-bracket ");
    else if (gmn_word_index("up down", direction) >= 0)
        gmn_buf_printf(c->out, "\\tweak arpeggio-direction #%s ",
                       *direction == 'u' ? "UP" : "DOWN");
    gmn_buf_text(c->out, "\\arpeggio");
}

/* A thick bar beside the chord. LilyPond's own clusters show no rhythm. */
static void put_cluster(ly_cursor *c, const gmn_event *event, gmn_tag *tag, written_marks *written)
{
    if (!event->notes || !event->notes->next || gmn_ly_find_mark(event, GMN_TAG_ARPEGGIO))
        return;
    gmn_tag_use(tag);
    if (is_new(written, "\\arpeggio"))
        gmn_buf_text(c->out, "\\tweak stencil #ly:arpeggio::brew-chord-bracket "
                             "\\tweak thickness #5 \\tweak protrusion #0 \\arpeggio");
}

static void put_event_mark(ly_cursor *c, const gmn_event *event, gmn_tag *tag,
                           written_marks *written)
{
    const char *code = code_of(tag);
    if (gmn_ly_is_unprinted(tag))
        return;
    if (code) {
        gmn_tag_use(tag);
        bool is_in_line = tag->kind == GMN_TAG_TRILL && c->trill_line;
        if (!is_in_line && is_new(written, code))
            put_listed(c, event, tag, code);
        else if (is_in_line)
            put_auxiliary(c, event, tag);
    } else if (tag->kind == GMN_TAG_ARPEGGIO || is_non_arpeggio(tag)) {
        if (event->notes)
            put_arpeggio(c, event, tag, written);
    } else if (tag->kind == GMN_TAG_CLUSTER) {
        put_cluster(c, event, tag, written);
    } else if (gmn_tag_has_flag(tag, GMN_TAG_BY_NAME)) {
        put_by_name(c, tag);
    }
}

void gmn_ly_put_event_marks(ly_cursor *c, const gmn_event *event)
{
    written_marks written;
    written.count = 0;
    if (event->marks)
        gmn_ly_put_span_edges(c, event);
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks)
        if (gmn_role(mark->tag) != GMN_ROLE_SPAN && !put_note_mark(c, mark->tag, event->notes))
            put_event_mark(c, event, mark->tag, &written);
    GMN_EACH_LINKED(const gmn_note, note, event->notes)
        GMN_EACH_LINKED(const gmn_mark, mark, note->marks)
            if (!put_note_mark(c, mark->tag, false))
                put_event_mark(c, event, mark->tag, &written);
}

void gmn_ly_put_commands_before(ly_cursor *c, const gmn_event *event)
{
    gmn_tag *arpeggio = gmn_marks_find(event->marks, GMN_TAG_ARPEGGIO);
    /* A note alone can only be rolled with those of another voice. */
    bool is_alone = event->notes && !event->notes->next;
    if (arpeggio && (gmn_tag_bool(arpeggio, GMN_PARAM_UNBROKEN, false) || is_alone))
        gmn_ly_put_word(c, "\\once \\set Score.connectArpeggios = ##t");
}

void gmn_ly_put_commands_after(ly_cursor *c, const gmn_event *event)
{
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks) {
        gmn_tag *tag = mark->tag;
        if (tag == c->trill_line && mark->edge == GMN_EDGE_STOP) {
            c->trill_line = NULL;
            gmn_ly_put_word(c, "<>\\stopTrillSpan");
        } else if (tag->kind == GMN_TAG_BREATH_MARK) {
            gmn_tag_use(tag);
            gmn_ly_put_word(c, "\\breathe");
        } else if (tag->kind == GMN_TAG_ARTICULATION && gmn_text_equal(name_of(tag), "caesura")) {
            gmn_tag_use_all(tag);
            gmn_ly_put_word(c, "\\caesura");
        }
    }
}
