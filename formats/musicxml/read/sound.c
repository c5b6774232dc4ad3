/* <sound>, and the signs that show it: tempos, jumps, loudness and changes of instrument. */
#include "formats/musicxml/read/reader.h"
#include "score/names/words.h"
#include "score/signs/playing_words.h"

#include <math.h>

static void add(mx_reader *r, const mx_signs *signs, gmn_tag *tag)
{
    gmn_mx_add(r, tag, signs->offset, signs->staff, GMN_EDGE_NONE);
}

static const char *take_words(const mx_reader *r, mx_signs *signs)
{
    const char *words = gmn_mx_printed_text(r, signs->words);
    signs->words = NULL;
    return words;
}

/* The value of a <beat-unit> with the dots that follow it. */
static gmn_frac read_dotted(gmn_xml *unit)
{
    int dots = 0;
    for (gmn_xml *dot = unit->next; gmn_xml_is(dot, "beat-unit-dot"); dot = dot->next, dots++)
        dot->used = true;
    return gmn_frac_dotted(gmn_value_named(gmn_xml_text(unit)), GMN_MIN(dots, MX_MOST_DOTS));
}

static gmn_frac read_beat(gmn_xml *unit)
{
    gmn_frac beat = read_dotted(unit);
    for (gmn_xml *at = unit->next; at && !gmn_xml_is(at, "beat-unit"); at = at->next) {
        gmn_xml *tied = gmn_xml_is(at, "beat-unit-tied") ? gmn_xml_child(at, "beat-unit") : NULL;
        at->used |= tied != NULL;
        beat = tied ? gmn_frac_add(beat, read_dotted(tied)) : beat;
    }
    return beat;
}

static void read_metronome(mx_reader *r, gmn_xml *node, gmn_tempo *tempo)
{
    gmn_xml *unit = gmn_xml_child(node, "beat-unit");
    gmn_xml *other = unit ? gmn_xml_again(unit) : NULL;
    tempo->beat = unit ? read_beat(unit) : GMN_FRAC_ZERO;
    if (!tempo->beat.num) {
        gmn_mx_skip(r, node, "that is more than a beat and its rate");
        return;
    }
    if (other) {
        tempo->new_beat = read_beat(other);
        tempo->factor = gmn_frac_div(tempo->new_beat, tempo->beat);
        return;
    }
    const char *rate = gmn_xml_child_text(node, "per-minute");
    tempo->rate = rate ? rate : "";
    tempo->quarters_per_minute =
        4 * gmn_frac_real(tempo->beat) * gmn_xml_real(strpbrk(tempo->rate, "0123456789"), 0);
}

/* The words of a tempo are written bold unless the tag has a `fattrib`. */
static void read_tempo_look(mx_reader *r, gmn_xml *words, gmn_xml *metronome, gmn_tag *tag)
{
    gmn_mx_keep_layout(r, words, tag, GMN_FIRST_END);
    gmn_mx_keep_layout(r, metronome, tag, words ? GMN_SECOND_END : GMN_FIRST_END);
    if (r->keeps_layout && words && !gmn_tag_peek(tag, GMN_PARAM_FATTRIB))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_FATTRIB, "");
    if (gmn_text_equal(gmn_mx_peek(words, "font-weight"), "bold"))
        gmn_xml_attr(words, "font-weight");
}

/* The writer puts one blank between the words and the metronome mark, unless it is told not to. */
static void read_tempo_blank(mx_reader *r, gmn_xml *words, const char *blank, gmn_tag *tag)
{
    if (*blank)
        words->trimmed = false;
    if (r->keeps_layout && !*blank)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_SPACED, "false");
    else if (r->keeps_layout && !gmn_text_equal(blank, " "))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_BLANK, blank);
}

/* A copy of the blanks that the words end with. */
static const char *last_blanks(const mx_reader *r, const gmn_xml *words)
{
    const char *blanks = strchr(words->text, '\0');
    while (blanks > words->text && gmn_is_space(blanks[-1]))
        blanks--;
    return gmn_arena_strdup(r->arena, blanks);
}

static void read_tempo(mx_reader *r, const gmn_xml *sound, mx_signs *signs)
{
    gmn_tempo tempo = GMN_NO_TEMPO;
    double played = gmn_xml_real(gmn_xml_attr(sound, "tempo"), 0);
    if (signs->metronome)
        read_metronome(r, signs->metronome, &tempo);
    if (played > 0) {
        tempo.quarters_per_minute = played;
        tempo.factor = GMN_FRAC_ZERO;
    }
    if (tempo.beat.num || played > 0) {
        gmn_xml *words = signs->words;
        const char *blank = words && tempo.beat.num ? last_blanks(r, words) : NULL;
        tempo.words = !words ? "" : blank ? gmn_xml_text(words) : gmn_mx_printed_text(r, words);
        signs->words = NULL;
        gmn_tag *tag = gmn_tag_for_tempo(r->score, &tempo);
        gmn_mx_read_fields(r->score, signs->metronome, gmn_mx_parentheses_fields, tag);
        if (tag->kind == GMN_TAG_TEMPO) {
            gmn_mx_keep_side(r, tag, signs->side);
            read_tempo_look(r, words, signs->metronome, tag);
        }
        if (blank)
            read_tempo_blank(r, words, blank, tag);
        if (tag->kind == GMN_TAG_PLAY_TEMPO && r->keeps_layout && !signs->has_blank_words)
            gmn_tag_set_text(r->score, tag, GMN_PARAM_SHOWN, "auto");
        add(r, signs, tag);
    }
    signs->metronome = NULL;
}

/* The first label of each sort needs no id; the others are numbered from 2. */
static int64_t id_of(mx_reader *r, const mx_jump *jump, const char *label)
{
    if (*jump->value == 'y')
        return 1;
    const char *key = gmn_arena_printf(r->arena, "%s %s", jump->value, label);
    int64_t *id = gmn_map_get(&r->labels, key, strlen(key));
    if (!id) {
        id = gmn_map_put(&r->labels, key, strlen(key))->value = GMN_NEW(r->arena, int64_t);
        *id = ++r->label_counts[*jump->value == 's'];
    }
    return *id;
}

/* label is NULL for a sign that has no <sound>. */
static gmn_tag *make_jump(mx_reader *r, const mx_jump *jump, const char *label, mx_signs *signs)
{
    gmn_xml **sign = gmn_text_equal(jump->sign, "segno") ? &signs->segno : &signs->coda;
    bool by_sign = jump->sign && *sign;
    gmn_xml *shown = by_sign ? *sign : signs->words;
    const char *words = by_sign ? NULL : take_words(r, signs);
    gmn_tag *tag = gmn_tag_new(r->score, jump->kind);
    if (words && jump->kind == GMN_TAG_SEGNO)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_TEXT, words);
    else if (words && !gmn_text_equal(words, jump->words))
        gmn_tag_append(r->score, tag, NULL, GMN_VALUE_STRING, words, strlen(words));
    if (label && id_of(r, jump, label) > 1)
        gmn_tag_set_int(r->score, tag, GMN_PARAM_ID, id_of(r, jump, label));
    if (by_sign && jump->words)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_SIGN, "true");
    if (by_sign)
        *sign = NULL;
    else if (!words)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_PRINTED, "false");
    if (by_sign || words)
        gmn_mx_keep_side(r, tag, signs->side);
    gmn_mx_keep_layout(r, shown, tag, GMN_FIRST_END);
    return tag;
}

/* Wherever its words stand, a jump is taken at the bar line, unless its <sound> has an <offset>. */
static gmn_frac time_of_jump(mx_reader *r, const gmn_xml *sound, const mx_signs *signs)
{
    if (gmn_xml_child(sound, "offset"))
        return gmn_mx_offset_time(r, sound);
    r->first_jump = gmn_frac_min(r->first_jump, signs->offset);
    return GMN_MEASURE_END;
}

static bool says_fine(const mx_signs *signs)
{
    gmn_words words;
    gmn_words_fold(signs->words ? signs->words->text : "", &words);
    return gmn_words_match(&words, "fine") != 0;
}

static void read_jumps(mx_reader *r, const gmn_xml *sound, mx_signs *signs)
{
    for (size_t row = 0; row < MX_JUMPS; row++) {
        const mx_jump *jump = &gmn_mx_jumps[row];
        const char *label = gmn_xml_attr(sound, jump->sound);
        /* A row with the same sound as the one before it is that jump "al Fine". */
        bool has_twin = row + 1 < MX_JUMPS && gmn_text_equal(jump[1].sound, jump->sound);
        if (label && !gmn_text_equal(label, "no"))
            gmn_mx_add(r, make_jump(r, jump + (has_twin && says_fine(signs)), label, signs),
                       jump->words ? time_of_jump(r, sound, signs) : signs->offset, signs->staff,
                       GMN_EDGE_NONE);
        row += has_twin;
    }
}

double gmn_mx_percent(const mx_reader *r, const gmn_xml *node, const char *attribute)
{
    const char *text = gmn_xml_attr(node, attribute);
    double percent = gmn_xml_real(text, -1);
    if (text && percent < 0)
        gmn_report(r->ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MINOR, gmn_xml_place(node),
                   "skipped a loudness below zero");
    else if (percent > MX_DYNAMICS_PER_LEVEL + 1)
        gmn_report(r->ctx, GMN_DIAG_APPROXIMATED | GMN_DIAG_MINOR, gmn_xml_place(node),
                   "took a loudness above MIDI's range as the loudest");
    return GMN_MIN(percent, MX_DYNAMICS_PER_LEVEL);
}

static void read_loudness(mx_reader *r, const gmn_xml *sound, const mx_signs *signs)
{
    double percent = gmn_mx_percent(r, sound, "dynamics");
    if (percent < 0)
        return;
    gmn_tag *tag =
        signs->dynamics ? signs->dynamics : gmn_tag_with_text(r->score, GMN_TAG_INTENS, "");
    gmn_tag_set_real(r->score, tag, GMN_PARAM_LEVEL,
                     round(1000 * percent / MX_DYNAMICS_PER_LEVEL) / 1000);
    if (!signs->dynamics)
        add(r, signs, tag);
}

static void read_program_change(mx_reader *r, const gmn_xml *sound, mx_signs *signs)
{
    int program = gmn_mx_midi_number(
        r, gmn_xml_child(gmn_xml_child(sound, "midi-instrument"), "midi-program"));
    if (program < 0)
        return;
    gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_INSTR, "");
    gmn_tag_set_int(r->score, tag, GMN_PARAM_MIDI, program);
    add(r, signs, tag);
}

static void read_swing(mx_reader *r, gmn_xml *node, const mx_signs *signs)
{
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_SWING);
    if (gmn_xml_child(node, "straight")) {
        gmn_tag_set_int(r->score, tag, GMN_PARAM_FIRST, 1);
        gmn_tag_set_int(r->score, tag, GMN_PARAM_SECOND, 1);
    }
    gmn_mx_read_fields(r->score, node, gmn_mx_swing_fields, tag);
    add(r, signs, tag);
}

/* Words such as "pizz." are played, so they need no tag beside them. */
static void read_pizzicato(mx_reader *r, const gmn_xml *sound, const mx_signs *signs)
{
    const char *value = gmn_xml_attr(sound, "pizzicato");
    bool plucks = gmn_text_equal(value, "yes");
    if (value && gmn_manner_in_words(gmn_mx_printed_text(r, signs->words)) !=
                     (plucks ? GMN_MANNER_PIZZICATO : GMN_MANNER_ARCO))
        add(r, signs,
            gmn_tag_with_text(r->score, GMN_TAG_PLAY_STRINGS, plucks ? "pizzicato" : "arco"));
}

static void read_implied_repeat(mx_reader *r, const gmn_xml *sound)
{
    if (!gmn_text_equal(gmn_xml_attr(sound, "forward-repeat"), "yes"))
        return;
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_REPEAT_BEGIN);
    gmn_tag_set_text(r->score, tag, GMN_PARAM_HIDDEN, "true");
    gmn_mx_start_repeat(r, tag);
}

void gmn_mx_read_playback(mx_reader *r, gmn_xml *sound, mx_signs *signs)
{
    if (sound) {
        read_jumps(r, sound, signs);
        read_implied_repeat(r, sound);
        read_pizzicato(r, sound, signs);
        read_loudness(r, sound, signs);
        read_program_change(r, sound, signs);
        GMN_XML_EACH(swing, sound, "swing")
            read_swing(r, swing, signs);
        gmn_xml_attr(sound, "divisions"); /* only a hint for whoever takes a jump */
        if (signs->has_pedal)
            gmn_xml_attr(sound, "damper-pedal");
    }
    read_tempo(r, sound, signs);
    for (const mx_jump *jump = gmn_mx_jumps; !jump->words; jump++)
        if (jump->kind == GMN_TAG_SEGNO ? signs->segno : signs->coda)
            add(r, signs, make_jump(r, jump, NULL, signs));
}

void gmn_mx_read_sound(mx_reader *r, gmn_xml *node)
{
    mx_signs signs = { .offset = gmn_mx_offset_time(r, node) };
    gmn_mx_read_playback(r, node, &signs);
}
