/* Directions in words: texts, dynamics, tempos, rehearsal marks and jumps. */
#include "formats/lilypond/writer.h"

#include <math.h>

enum { FASTEST_TEMPO = 10000 };

static bool has_text(const char *text)
{
    return text && *gmn_skip_spaces(text);
}

/*
 * LilyPond prints some signs once for all staves. Returns the tag that already has this moment for
 * signs of that kind; or NULL, and then the direction has it.
 */
static gmn_tag *claim_moment(ly_writer *w, const gmn_direction *direction, gmn_tag_kind kind)
{
    gmn_frac time = gmn_ly_time(w, direction);
    int64_t key[] = { time.num, time.den, kind, (int64_t)w->first_measure };
    gmn_map_entry *entry = gmn_map_put(&w->score_signs, key, sizeof key);
    gmn_tag *earlier = entry->value;
    entry->value = earlier ? earlier : direction->tag;
    return earlier;
}

static const char *enclosure_of(const gmn_tag *tag, const char *usual)
{
    static const ly_word enclosures[] = { { "rectangle", "\\box " },
                                          { "square", "\\box " },
                                          { "circle", "\\circle " },
                                          { "oval", "\\oval " },
                                          { "none", "" },
                                          { "bracket", "\\bracket " },
                                          { 0 } };
    const char *code = gmn_ly_lookup_param(enclosures, tag, GMN_PARAM_ENCLOSURE);
    return code ? code : usual;
}

static const char *style_of(ly_writer *w, gmn_tag *tag)
{
    const char *font = gmn_tag_text(tag, GMN_PARAM_FATTRIB), *enclosure = enclosure_of(tag, "");
    bool bold = font && strchr(font, 'b'), italic = font && strchr(font, 'i');
    const char *shape = bold ? italic ? "\\bold \\italic " : "\\bold " : italic ? "\\italic " : "";
    return *enclosure ? gmn_arena_printf(w->arena, "%s%s", enclosure, shape) : shape;
}

/* Starts a text. At the end of a bar it ends at the bar line, and is then a command. */
static ly_sign_form start_text(ly_writer *w, const gmn_direction *direction, gmn_side side)
{
    if (!direction->offset.num || !gmn_ly_ends_bar(w, direction)) {
        gmn_buf_char(&w->code, side == GMN_SIDE_BELOW ? '_' : '^');
        return LY_ATTACHED;
    }
    gmn_buf_text(&w->code, side == GMN_SIDE_BELOW ? "\\tweak direction #DOWN " : "");
    gmn_buf_text(&w->code, "\\textEndMark ");
    return LY_COMMAND;
}

static void attach_text(ly_writer *w, ly_staff *staff, const gmn_direction *direction,
                        gmn_side side, const char *style, const char *text)
{
    gmn_tag_use(direction->tag);
    if (!has_text(text))
        return;
    ly_sign_form form = start_text(w, direction, side);
    gmn_ly_put_markup(&w->code, style, text);
    gmn_ly_add_sign(w, staff->voices.at[0], direction, form);
}

/* Whether the part's direction with that index is a text that runs on from the one before. */
static bool runs_on(const gmn_part *part, size_t index)
{
    if (!index || index >= part->directions.count)
        return false;
    const gmn_direction *text = &part->directions.at[index], *before = text - 1;
    return text->tag->kind == GMN_TAG_TEXT && before->tag->kind == GMN_TAG_TEXT &&
           text->staff == before->staff && text->measure == before->measure &&
           gmn_frac_equal(text->offset, before->offset) &&
           gmn_tag_bool(text->tag, GMN_PARAM_FOLLOWS, false) && !gmn_ly_is_unprinted(before->tag) &&
           !gmn_ly_is_unprinted(text->tag);
}

/* One line of several pieces, each in its own font. */
static void attach_pieces(ly_writer *w, ly_staff *staff, size_t index)
{
    const gmn_direction *first = &staff->part->directions.at[index];
    ly_sign_form form = start_text(w, first, gmn_tag_side(first->tag));
    gmn_buf_text(&w->code, "\\markup \\concat { ");
    do {
        gmn_tag *tag = staff->part->directions.at[index].tag;
        const char *text = gmn_tag_text(tag, GMN_PARAM_TEXT);
        gmn_tag_use(tag);
        gmn_tag_side(tag);
        gmn_buf_text(&w->code, style_of(w, tag));
        gmn_ly_put_lines(&w->code, text ? text : "", "\\column");
        gmn_buf_char(&w->code, ' ');
    } while (runs_on(staff->part, ++index));
    gmn_buf_char(&w->code, '}');
    gmn_ly_add_sign(w, staff->voices.at[0], first, form);
}

void gmn_ly_add_text(ly_writer *w, ly_staff *staff, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    size_t index = (size_t)(direction - staff->part->directions.at);
    if (runs_on(staff->part, index))
        return;
    if (runs_on(staff->part, index + 1))
        attach_pieces(w, staff, index);
    else
        attach_text(w, staff, direction, gmn_tag_side(tag), style_of(w, tag),
                    gmn_tag_text(tag, GMN_PARAM_TEXT));
}

const char *gmn_ly_dynamic_side(const ly_staff *staff, gmn_tag *tag)
{
    /* Under a singer's staff they would push the words away from the notes. */
    bool is_above = gmn_tag_side(tag) == GMN_SIDE_ABOVE || (staff->has_lyrics && !staff->index);
    return is_above ? "^" : "";
}

static void put_dynamic_words(gmn_buf *out, const char *words)
{
    if (!has_text(words))
        return;
    gmn_buf_text(out, "\\normal-text \\italic ");
    gmn_ly_put_string(out, words, strlen(words));
    gmn_buf_char(out, ' ');
}

/* The letters that the font of dynamics has are set in it, and other words in italics. */
static void put_dynamic_markup(gmn_buf *out, const char *text)
{
    while (text && *(text = gmn_skip_spaces(text))) {
        size_t length = strcspn(text, " ");
        if (strspn(text, "fmnprsz") < length)
            gmn_buf_text(out, "\\normal-text \\italic ");
        gmn_ly_put_string(out, text, length);
        gmn_buf_char(out, ' ');
        text += length;
    }
}

static void put_new_dynamic(ly_writer *w, const char *before, const char *name, const char *after)
{
    if (!w->defines_dynamic)
        gmn_buf_text(w->out, "dynamicText =\n#(define-event-function (text) (markup?)\n"
                             "   (make-dynamic-script text))\n\n");
    w->defines_dynamic = true;
    gmn_buf_text(&w->code, "\\dynamicText \\markup { ");
    put_dynamic_words(&w->code, before);
    put_dynamic_markup(&w->code, name);
    put_dynamic_words(&w->code, after);
    gmn_buf_char(&w->code, '}');
}

void gmn_ly_add_dynamic_named(ly_writer *w, ly_staff *staff, const gmn_direction *direction,
                              const char *name)
{
    static const ly_word built_in[] = { { "p", "\\p" },
                                        { "f", "\\f" },
                                        { "mf", "\\mf" },
                                        { "mp", "\\mp" },
                                        { "pp", "\\pp" },
                                        { "ff", "\\ff" },
                                        { "sf", "\\sf" },
                                        { "fp", "\\fp" },
                                        { "ppp", "\\ppp" },
                                        { "fff", "\\fff" },
                                        { "sfz", "\\sfz" },
                                        { "fz", "\\fz" },
                                        { "pppp", "\\pppp" },
                                        { "ffff", "\\ffff" },
                                        { "sfp", "\\sfp" },
                                        { "sff", "\\sff" },
                                        { "ppppp", "\\ppppp" },
                                        { "rfz", "\\rfz" },
                                        { "fffff", "\\fffff" },
                                        { "sp", "\\sp" },
                                        { "spp", "\\spp" },
                                        { "n", "\\n" },
                                        { 0 } };
    /* Dynamics less than this far apart would be printed over each other. */
    static const gmn_frac least_distance = { 1, 1024 };
    gmn_tag *tag = direction->tag;
    const char *before = gmn_tag_text(tag, GMN_PARAM_BEFORE),
               *after = gmn_tag_text(tag, GMN_PARAM_AFTER), *code = gmn_ly_lookup(built_in, name);
    bool has_words = has_text(before) || has_text(after);
    gmn_frac time = gmn_ly_time(w, direction);
    if (!has_words && !has_text(name)) {
        gmn_tag_use(tag);
        return;
    }
    ly_voice *voice = gmn_ly_free_voice(w, staff, LY_DYNAMIC, time);
    if (!voice)
        return;
    gmn_tag_use(tag);
    voice->free_from[LY_DYNAMIC] = gmn_frac_add(time, least_distance);
    gmn_buf_text(&w->code, gmn_ly_dynamic_side(staff, tag));
    if (code && !has_words)
        gmn_buf_text(&w->code, code);
    else
        put_new_dynamic(w, before, name, after);
    gmn_ly_add_sign(w, voice, direction, LY_ATTACHED);
}

void gmn_ly_add_dynamic(ly_writer *w, ly_staff *staff, const gmn_direction *direction)
{
    gmn_tag_text(direction->tag, GMN_PARAM_ON_NOTE);
    gmn_ly_add_dynamic_named(w, staff, direction, gmn_tag_text(direction->tag, GMN_PARAM_TYPE));
}

static void put_beat_note(gmn_buf *out, gmn_frac beat)
{
    ly_length length = gmn_ly_length_of(beat);
    gmn_buf_text(out, "\\smaller \\general-align #Y #DOWN \\note {");
    gmn_ly_put_length(out, &length);
    gmn_buf_text(out, "} #UP ");
}

/* For a metronome mark that \tempo has no syntax for, such as "ca. 60" or a note on both sides. */
static void put_tempo_markup(gmn_buf *out, const gmn_tempo *tempo)
{
    gmn_buf_text(out, "\\markup { ");
    if (has_text(tempo->words)) {
        gmn_buf_text(out, "\\bold ");
        gmn_ly_put_lines(out, tempo->words, "\\column");
        gmn_buf_char(out, ' ');
    }
    if (tempo->beat.num > 0) {
        const char *rate = tempo->rate ? tempo->rate : "";
        gmn_buf_text(out, "\\normal-text { ");
        put_beat_note(out, tempo->beat);
        gmn_buf_text(out, "\"=\" ");
        if (tempo->new_beat.num > 0)
            put_beat_note(out, tempo->new_beat);
        else
            gmn_ly_put_string(out, rate, strlen(rate));
        gmn_buf_text(out, " } ");
    }
    gmn_buf_char(out, '}');
}

/* The whole number of beats a minute that the mark shows, or 0. */
static int64_t plain_rate(const gmn_tempo *tempo)
{
    const char *text = tempo->rate;
    int64_t rate = 0;
    if (tempo->beat.num <= 0 || !text || !gmn_scan_int(&text, &rate) || *text)
        return 0;
    gmn_frac factor = gmn_ly_length_of(tempo->beat).factor;
    return rate > 0 && rate < FASTEST_TEMPO && factor.num == factor.den ? rate : 0;
}

static void put_tempo(gmn_buf *out, const gmn_tempo *tempo)
{
    int64_t rate = plain_rate(tempo);
    gmn_buf_text(out, "\\tempo ");
    if (tempo->beat.num > 0 && !rate) {
        put_tempo_markup(out, tempo);
        return;
    }
    if (has_text(tempo->words))
        gmn_ly_put_markup(out, "", tempo->words);
    if (rate) {
        ly_length beat = gmn_ly_length_of(tempo->beat);
        gmn_buf_text(out, has_text(tempo->words) ? " " : "");
        gmn_ly_put_length(out, &beat);
        gmn_buf_printf(out, " = %d", (int)rate);
    }
}

void gmn_ly_add_tempo(ly_writer *w, ly_staff *staff, const gmn_direction *direction)
{
    gmn_tempo tempo;
    gmn_tag *tag = direction->tag;
    gmn_tempo_from_tag(w->arena, tag, &tempo);
    gmn_tag_use(tag);
    gmn_tag_side(tag);
    if (has_text(tempo.words) || tempo.beat.num > 0) {
        gmn_tag *earlier = claim_moment(w, direction, GMN_TAG_TEMPO);
        if (earlier && !gmn_text_equal(gmn_tag_text(earlier, GMN_PARAM_TEMPO),
                                       gmn_tag_text(tag, GMN_PARAM_TEMPO))) {
            gmn_buf_char(&w->code, '^');
            put_tempo_markup(&w->code, &tempo);
            gmn_ly_add_sign(w, staff->voices.at[0], direction, LY_ATTACHED);
            return;
        }
        put_tempo(&w->code, &tempo);
    }
    if (!plain_rate(&tempo) && tempo.quarters_per_minute >= 1)
        gmn_buf_printf(&w->code, "%s\\set Score.tempoWholesPerMinute = #(ly:make-moment %ld/4)",
                       w->code.size ? " " : "",
                       lround(GMN_MIN(tempo.quarters_per_minute, FASTEST_TEMPO)));
    gmn_ly_add_sign(w, staff->voices.at[0], direction, LY_COMMAND);
}

void gmn_ly_add_rehearsal_mark(ly_writer *w, ly_staff *staff, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    const char *text = gmn_tag_text(tag, GMN_PARAM_TEXT), *style = enclosure_of(tag, "\\box ");
    gmn_tag_use(tag);
    gmn_tag_side(tag);
    gmn_tag *earlier = has_text(text) ? claim_moment(w, direction, GMN_TAG_MARK) : NULL;
    if (!has_text(text) || (earlier && gmn_text_equal(gmn_tag_text(earlier, GMN_PARAM_TEXT), text)))
        return;
    gmn_buf_text(&w->code, earlier ? "\\textMark " : "\\mark ");
    gmn_ly_put_markup(&w->code, style, text);
    gmn_ly_add_sign(w, staff->voices.at[0], direction, LY_COMMAND);
}

void gmn_ly_add_jump(ly_writer *w, ly_staff *staff, const gmn_direction *direction)
{
    static const struct {
        const char *words, *sign;
    } jumps[GMN_TAG_KINDS] = {
        [GMN_TAG_SEGNO] = { NULL, "\\huge \\segno" },
        [GMN_TAG_CODA] = { NULL, "\\huge \\coda" },
        [GMN_TAG_FINE] = { "Fine", NULL },
        [GMN_TAG_DA_CODA] = { "To Coda", "\\huge \\coda" },
        [GMN_TAG_DA_CAPO] = { "D.C.", NULL },
        [GMN_TAG_DA_CAPO_AL_FINE] = { "D.C. al Fine", NULL },
        [GMN_TAG_DAL_SEGNO] = { "D.S.", "\\huge \\segno" },
        [GMN_TAG_DAL_SEGNO_AL_FINE] = { "D.S. al Fine", "\\huge \\segno" },
    };
    gmn_tag *tag = direction->tag;
    const char *words =
        gmn_tag_text(tag, tag->kind == GMN_TAG_SEGNO ? GMN_PARAM_TEXT : GMN_PARAM_M);
    const char *usual = jumps[tag->kind].words, *sign = jumps[tag->kind].sign;
    gmn_tag_use(tag);
    gmn_tag_side(tag);
    gmn_tag_text(tag, GMN_PARAM_ID);
    if (!gmn_tag_bool(tag, GMN_PARAM_SIGN, !usual))
        sign = NULL;
    words = has_text(words) ? words : sign ? NULL : usual;
    if (claim_moment(w, direction, tag->kind))
        return;
    bool at_start = direction->measure == w->first_measure && !direction->offset.num;
    gmn_buf_text(&w->code,
                 usual && !at_start ? "\\textEndMark \\markup { " : "\\textMark \\markup { ");
    if (words) {
        gmn_buf_text(&w->code, "\\italic ");
        gmn_ly_put_lines(&w->code, words, "\\column");
        gmn_buf_char(&w->code, ' ');
    }
    gmn_buf_printf(&w->code, "%s%s}", sign ? sign : "", sign ? " " : "");
    gmn_ly_add_sign(w, staff->voices.at[0], direction, LY_COMMAND);
}

void gmn_ly_add_bar_fermata(ly_writer *w, ly_staff *staff, const gmn_direction *direction)
{
    gmn_tag_use(direction->tag);
    gmn_tag_side(direction->tag);
    if (claim_moment(w, direction, GMN_TAG_FERMATA))
        return;
    gmn_buf_text(&w->code, "\\tweak self-alignment-X #CENTER \\textEndMark \\markup \\fermata");
    gmn_ly_add_sign(w, staff->voices.at[0], direction, LY_COMMAND);
}

void gmn_ly_add_instrument_change(ly_writer *w, ly_staff *staff, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    const char *sound = gmn_ly_midi_instrument(gmn_tag_int(tag, GMN_PARAM_MIDI, -1));
    if (sound) {
        gmn_buf_printf(&w->code, "\\set Staff.midiInstrument = \"%s\"", sound);
        gmn_ly_add_sign(w, staff->voices.at[0], direction, LY_COMMAND);
    }
    attach_text(w, staff, direction, GMN_SIDE_ABOVE, "\\bold ", gmn_tag_text(tag, GMN_PARAM_NAME));
}

/* In the model this is a matter of playback, which a score announces with a text of its own. */
void gmn_ly_add_swing(ly_writer *w, ly_staff *staff, const gmn_direction *direction)
{
    (void)staff;
    gmn_tag_use_all(direction->tag);
    gmn_report_setting(w->ctx, w->place);
}
