/* Words, dynamics, tempos, jumps, lines and other signs at a moment, with what they sound. */
#include "formats/musicxml/write/writer.h"
#include "score/names/instruments.h"
#include "score/signs/dynamics.h"
#include "score/signs/playing_words.h"

#include <math.h>

/* A <direction> being written. Its first sign opens it, since it may turn out to have none. */
typedef struct {
    mx_writer *w;
    const gmn_direction *source;
    gmn_tag *tag;
    gmn_side side;
    bool open;
    bool has_layout; /* an element has been given the tag's position */
    /* For its <sound>: */
    double tempo, dynamics;
    const char *jump, *jump_value;
    const char *pizzicato;
    bool jumps_early; /* before the bar line, which takes an <offset> to say */
    int64_t program;
} direction;

static void open_type(direction *d)
{
    gmn_tag_use(d->tag);
    if (!d->open) {
        gmn_xml_open(d->w->out, "direction");
        if (!gmn_mx_side_is_open(d->tag))
            gmn_xml_set_word(d->w->out, "placement", gmn_mx_placement(d->side));
        gmn_mx_write_fields(d->w->out, gmn_mx_scope_fields, d->tag);
    }
    d->open = true;
    gmn_xml_open(d->w->out, "direction-type");
}

/* The first element of a tag gets its layout. */
static void put_layout(direction *d, unsigned groups)
{
    if (!d->has_layout || d->tag->kind == GMN_TAG_TEMPO)
        gmn_mx_put_layout_groups(
            d->w, d->tag, d->has_layout ? GMN_SECOND_END : gmn_mx_end_of(d->source->edge), groups);
    d->has_layout = true;
}

static void open_sign(direction *d, const char *element)
{
    open_type(d);
    gmn_xml_open(d->w->out, element);
    if (d->tag->params && gmn_tag_has_layout(d->tag))
        put_layout(d, gmn_mx_layout_groups(element));
}

static void close_sign(const direction *d)
{
    gmn_xml_close(d->w->out);
    gmn_xml_close(d->w->out);
}

static void put_words(direction *d, const char *text, const char *usual_style)
{
    gmn_xml_out *out = d->w->out;
    const char *style = gmn_tag_text(d->tag, GMN_PARAM_FATTRIB);
    gmn_xml_open(out, "words");
    gmn_mx_write_font_style(out, style ? style : usual_style);
    put_layout(d, MX_TEXT_FORMAT & ~MX_FONT_STYLE);
    gmn_xml_put_text(out, text);
    gmn_xml_close(out);
}

static void add_words(direction *d, const char *text, const char *usual_style)
{
    gmn_tag_use(d->tag);
    if (!text || !*text)
        return;
    open_type(d);
    put_words(d, text, usual_style);
    gmn_xml_close(d->w->out);
}

/* False if the words ask for neither pizzicato nor arco. */
static bool take_plucking(direction *d, const char *words)
{
    gmn_manner manner = gmn_manner_in_words(words);
    if (manner != GMN_MANNER_PIZZICATO && manner != GMN_MANNER_ARCO)
        return false;
    d->pizzicato = manner == GMN_MANNER_PIZZICATO ? "yes" : "no";
    return true;
}

static void write_plucking(direction *d)
{
    if (take_plucking(d, gmn_tag_text(d->tag, GMN_PARAM_TYPE)))
        gmn_tag_use(d->tag);
}

static void write_text(direction *d)
{
    add_words(d, gmn_tag_text(d->tag, GMN_PARAM_TEXT), "");
    take_plucking(d, gmn_tag_text(d->tag, GMN_PARAM_TEXT));
    if (!gmn_tag_bool(d->tag, GMN_PARAM_PLAYED, true) && !d->jump && gmn_words_jump_back(d->tag)) {
        d->jump = "dacapo";
        d->jump_value = "no";
    }
}

static bool are_dynamics(char *words)
{
    for (char *word = words; word;) {
        char *blank = strchr(word, ' ');
        if (blank)
            *blank++ = '\0';
        if (!gmn_is_standard_dynamic(word))
            return false;
        word = blank;
    }
    return true;
}

static void put_dynamic_signs(mx_writer *w, const char *text)
{
    if (gmn_is_standard_dynamic(text)) {
        gmn_xml_put_empty(w->out, text);
        return;
    }
    char *words = gmn_arena_strdup(w->arena, text);
    if (!are_dynamics(words)) {
        gmn_xml_put(w->out, "other-dynamics", text);
        return;
    }
    for (const char *word = words, *end = words + strlen(text); word < end;
         word += strlen(word) + 1)
        gmn_xml_put(w->out, word, "");
}

/* Programs print the children with nothing between them, so words get a blank, but brackets none.
 */
void gmn_mx_write_dynamics(mx_writer *w, gmn_tag *tag)
{
    const char *before = gmn_tag_text(tag, GMN_PARAM_BEFORE),
               *after = gmn_tag_text(tag, GMN_PARAM_AFTER);
    const char *text = gmn_tag_text(tag, GMN_PARAM_TYPE);
    bool is_spaced = gmn_tag_bool(tag, GMN_PARAM_SPACED, true);
    if (before && *before)
        gmn_xml_put(w->out, "other-dynamics",
                    gmn_arena_printf(
                        w->arena, "%s%s", before,
                        is_spaced && !strchr("([ \t\n", before[strlen(before) - 1]) ? " " : ""));
    if (text && *text)
        put_dynamic_signs(w, text);
    if (after && *after)
        gmn_xml_put(w->out, "other-dynamics",
                    gmn_arena_printf(w->arena, "%s%s",
                                     is_spaced && !strchr(")], \t\n", *after) ? " " : "", after));
}

static void add_level(direction *d)
{
    double level = gmn_tag_real(d->tag, GMN_PARAM_LEVEL, -1),
           percent = level * MX_DYNAMICS_PER_LEVEL;
    if (level >= 0 && level <= 2) /* a level has three places */
        d->dynamics =
            fabs(percent - round(percent)) < 0.08 ? round(percent) : round(percent * 10) / 10;
}

static void add_dynamics(direction *d, const char *text)
{
    add_level(d);
    if (!text || !*text)
        return;
    open_sign(d, "dynamics");
    put_dynamic_signs(d->w, text);
    close_sign(d);
}

static void write_intensity(direction *d)
{
    const char *text = gmn_tag_text(d->tag, GMN_PARAM_TYPE);
    add_level(d);
    if (text && *text) {
        open_sign(d, "dynamics");
        gmn_mx_write_dynamics(d->w, d->tag);
        close_sign(d);
    } else {
        add_words(d, gmn_tag_text(d->tag, GMN_PARAM_BEFORE), "i");
        add_words(d, gmn_tag_text(d->tag, GMN_PARAM_AFTER), "i");
    }
}

static bool put_beat_unit(gmn_xml_out *out, gmn_frac beat)
{
    gmn_frac value;
    uint8_t dots = 0;
    if (!gmn_value_of(beat, &value, &dots) || !gmn_value_name(value))
        return false;
    gmn_xml_put(out, "beat-unit", gmn_value_name(value));
    while (dots--)
        gmn_xml_put(out, "beat-unit-dot", "");
    return true;
}

/* A beat that is no one value is two tied ones, or else reported. */
static void put_beat(const direction *d, gmn_frac beat)
{
    gmn_xml_out *out = d->w->out;
    if (put_beat_unit(out, beat))
        return;
    gmn_frac first = { 8, 1 };
    while (first.den < 1024 && gmn_frac_less(beat, first))
        first = gmn_frac_scale(first, 1, 2);
    put_beat_unit(out, first);
    gmn_xml_open(out, "beat-unit-tied");
    if (gmn_frac_less(first, beat))
        put_beat_unit(out, gmn_frac_sub(beat, first));
    if (!gmn_xml_close_if_filled(out))
        gmn_report_loss(d->w->ctx, gmn_tag_loss(d->tag), GMN_DIAG_APPROXIMATED | GMN_DIAG_MINOR,
                        gmn_mx_here(d->w), "the beat of a metronome mark is no note value");
}

static void write_tempo(direction *d)
{
    gmn_tempo tempo;
    gmn_tempo_from_tag(d->w->arena, d->tag, &tempo);
    d->tempo = tempo.quarters_per_minute;
    /* Programs print the metronome mark right after the words. */
    bool is_spaced = tempo.words && *tempo.words && tempo.beat.num > 0 &&
                     gmn_tag_bool(d->tag, GMN_PARAM_SPACED, true);
    if (is_spaced) {
        const char *blank = gmn_tag_text(d->tag, GMN_PARAM_BLANK);
        tempo.words = gmn_arena_printf(d->w->arena, "%s%s", tempo.words, blank ? blank : " ");
    }
    add_words(d, tempo.words, "b");
    /* MuseScore prints a metronome mark for a tempo that has no words, and empty ones are none. */
    if (!d->open && tempo.beat.num <= 0 && d->tempo > 0 && !gmn_mx_is_left_to_program(d->tag)) {
        open_type(d);
        gmn_xml_put(d->w->out, "words", MX_NO_WORDS);
        gmn_xml_close(d->w->out);
    }
    if (tempo.beat.num <= 0)
        return;
    open_sign(d, "metronome");
    gmn_mx_write_fields(d->w->out, gmn_mx_parentheses_fields, d->tag);
    put_beat(d, tempo.beat);
    if (tempo.new_beat.num > 0)
        put_beat(d, tempo.new_beat);
    else
        gmn_xml_put(d->w->out, "per-minute", tempo.rate ? tempo.rate : "");
    close_sign(d);
}

static void write_tempo_change(direction *d)
{
    bool stops = d->source->edge == GMN_EDGE_STOP;
    if (!stops) {
        add_words(d, gmn_tag_text(d->tag, GMN_PARAM_BEFORE), "b");
        add_words(d, d->tag->kind == GMN_TAG_ACCEL ? "accel." : "rit.", "i");
        gmn_report_altered(d->w->ctx, d->tag, gmn_tag_place(d->tag),
                           "MusicXML has %s only as words", gmn_tag_table[d->tag->kind].noun);
    }
    if (gmn_tag_map_get(&d->w->edges, d->tag) == (MX_HAS_START | MX_HAS_STOP)) {
        open_sign(d, "dashes");
        gmn_xml_set(d->w->out, "type", stops ? "stop" : "start");
        gmn_mx_set_number(d->w, d->tag, GMN_TAG_DASHES);
        close_sign(d);
    }
    if (stops) {
        gmn_tempo tempo;
        gmn_tempo_from_tag(d->w->arena, d->tag, &tempo);
        d->tempo = tempo.quarters_per_minute;
        add_words(d, gmn_tag_text(d->tag, GMN_PARAM_AFTER), "b");
    }
}

static void write_octave_shift(direction *d)
{
    int64_t octaves = gmn_tag_int(d->tag, GMN_PARAM_I, 0);
    if (!octaves || octaves < -9 || octaves > 9 || gmn_tag_bool(d->tag, GMN_PARAM_HIDDEN, false))
        return;
    if (!gmn_tag_side(d->tag))
        d->side = octaves > 0 ? GMN_SIDE_ABOVE : GMN_SIDE_BELOW;
    open_sign(d, "octave-shift");
    gmn_xml_set(d->w->out, "type",
                d->source->edge == GMN_EDGE_STOP ? "stop"
                : octaves > 0                    ? "down"
                                                 : "up");
    gmn_xml_set_int(d->w->out, "size", 7 * (octaves < 0 ? -octaves : octaves) + 1);
    gmn_mx_set_number(d->w, d->tag, GMN_TAG_OCT);
    close_sign(d);
}

static void write_jump(direction *d, const mx_jump *jump)
{
    const char *words =
        gmn_tag_text(d->tag, jump->kind == GMN_TAG_SEGNO ? GMN_PARAM_TEXT : GMN_PARAM_M);
    int64_t id = *jump->value == 'y' ? 0 : gmn_tag_int(d->tag, GMN_PARAM_ID, 0);
    d->jump = jump->sound;
    d->jumps_early =
        jump->words && gmn_frac_less(d->source->offset, d->w->measures->at[d->w->measure].length);
    d->jump_value =
        id ? gmn_arena_printf(d->w->arena, "%s%lld", jump->value, (long long)id) : jump->value;
    gmn_tag_use(d->tag);
    if (!gmn_tag_bool(d->tag, GMN_PARAM_PRINTED, true))
        return;
    bool by_sign = jump->sign && gmn_tag_bool(d->tag, GMN_PARAM_SIGN, !words && !jump->words);
    add_words(d, words || by_sign ? words : jump->words, "");
    if (by_sign) {
        open_sign(d, jump->sign);
        close_sign(d);
    }
}

static void write_instrument_change(direction *d)
{
    d->program = gmn_tag_int(d->tag, GMN_PARAM_MIDI, GMN_NO_PROGRAM);
    add_words(d, gmn_tag_text(d->tag, GMN_PARAM_NAME), "");
}

static void write_harp_pedals(direction *d)
{
    const char *text = gmn_tag_text(d->tag, GMN_PARAM_NOTES);
    gmn_pitch pitch;
    if (!text || !gmn_pitch_scan_name(&text, &pitch))
        return;
    open_sign(d, "harp-pedals");
    do {
        gmn_xml_open(d->w->out, "pedal-tuning");
        gmn_xml_put(d->w->out, "pedal-step", gmn_mx_step_name(pitch.step));
        gmn_xml_put_int(d->w->out, "pedal-alter", pitch.alter);
        gmn_xml_close(d->w->out);
        text = gmn_skip_spaces(text);
    } while (gmn_pitch_scan_name(&text, &pitch));
    close_sign(d);
}

/* Reads "6=d-1". */
static bool scan_string(const char **text, int64_t *string, gmn_pitch *pitch)
{
    *text = gmn_skip_spaces(*text);
    return gmn_scan_int(text, string) && *string > 0 && *(*text)++ == '=' &&
           gmn_pitch_scan(text, 4, pitch);
}

static void write_scordatura(direction *d)
{
    const char *text = gmn_tag_text(d->tag, GMN_PARAM_STRINGS);
    int64_t string = 0;
    gmn_pitch pitch;
    if (!text || !scan_string(&text, &string, &pitch))
        return;
    open_sign(d, "scordatura");
    do {
        gmn_xml_open(d->w->out, "accord");
        gmn_xml_set_int(d->w->out, "string", string);
        gmn_mx_write_tuning(d->w, pitch);
        gmn_xml_close(d->w->out);
    } while (scan_string(&text, &string, &pitch));
    close_sign(d);
}

static void write_swing(direction *d)
{
    gmn_xml_out *out = d->w->out;
    if (!gmn_mx_can_write_fields(gmn_mx_swing_fields, d->tag))
        return;
    gmn_tag_use(d->tag);
    gmn_xml_open(out, "sound");
    gmn_xml_open(out, "swing");
    if (gmn_tag_int(d->tag, GMN_PARAM_FIRST, 1) == gmn_tag_int(d->tag, GMN_PARAM_SECOND, 1))
        gmn_xml_put(out, "straight", "");
    else
        gmn_mx_write_fields(out, gmn_mx_swing_fields, d->tag);
    gmn_xml_close(out);
    gmn_xml_close(out);
}

static void write_mark(direction *d, const mx_mark *mark)
{
    gmn_edge edge = d->source->edge;
    if (d->tag->kind == GMN_TAG_PEDAL_OFF && gmn_tag_bool(d->tag, GMN_PARAM_CHANGE, false)) {
        gmn_tag_use(d->tag); /* the \pedalOn that follows says both */
        return;
    }
    if (mark->home == MX_PERCUSSION)
        open_sign(d, "percussion");
    else
        open_type(d);
    gmn_mx_open_mark(d->w, mark, d->tag, edge);
    d->has_layout = true;
    gmn_mx_close_mark(d->w, mark, d->tag, edge);
    if (mark->home == MX_PERCUSSION)
        gmn_xml_close(d->w->out);
    gmn_xml_close(d->w->out);
    if (edge == GMN_EDGE_STOP && (d->tag->kind == GMN_TAG_CRESC || d->tag->kind == GMN_TAG_DIM))
        add_dynamics(d, gmn_tag_text(d->tag, GMN_PARAM_TO));
}

static void write_signs(direction *d)
{
    static void (*const writers[GMN_TAG_KINDS])(direction * d) = {
        [GMN_TAG_TEXT] = write_text,
        [GMN_TAG_LABEL] = write_text,
        [GMN_TAG_INTENS] = write_intensity,
        [GMN_TAG_TEMPO] = write_tempo,
        [GMN_TAG_PLAY_TEMPO] = write_tempo,
        [GMN_TAG_ACCEL] = write_tempo_change,
        [GMN_TAG_RIT] = write_tempo_change,
        [GMN_TAG_OCT] = write_octave_shift,
        [GMN_TAG_INSTR] = write_instrument_change,
        [GMN_TAG_HARP_PEDALS] = write_harp_pedals,
        [GMN_TAG_SCORDATURA] = write_scordatura,
        [GMN_TAG_SWING] = write_swing,
        [GMN_TAG_PLAY_STRINGS] = write_plucking,
    };
    if (writers[d->tag->kind]) {
        writers[d->tag->kind](d);
        return;
    }
    const mx_mark *mark = gmn_mx_mark_of_tag(&d->w->marks, d->tag);
    if (mark && mark->home >= MX_DIRECTION_TYPE)
        write_mark(d, mark);
    for (size_t row = 0; !mark && row < MX_JUMPS; row++)
        if (gmn_mx_jumps[row].kind == d->tag->kind)
            write_jump(d, &gmn_mx_jumps[row]);
}

static void write_offset(const direction *d, int64_t late)
{
    gmn_xml_open(d->w->out, "offset");
    if (!gmn_mx_lead_of(d->source))
        gmn_xml_set(d->w->out, "sound", "yes");
    gmn_xml_put_text(d->w->out, gmn_arena_printf(d->w->arena, "%lld", (long long)late));
    gmn_xml_close(d->w->out);
}

/* Prints the direction away from where it is heard. */
static void write_printed_offset(const direction *d)
{
    gmn_frac shift = gmn_tag_frac(d->source->tag, GMN_PARAM_OFFSET, GMN_FRAC_ZERO);
    int64_t divisions =
        llround(GMN_CLAMP(gmn_frac_real(shift) * (double)d->w->per_whole, -INT32_MAX, INT32_MAX));
    if (divisions)
        gmn_xml_put_int(d->w->out, "offset", divisions);
    else if (shift.num)
        gmn_report_layout(d->w->ctx, gmn_mx_here(d->w));
}

static void write_sound(const direction *d, int64_t late)
{
    gmn_xml_out *out = d->w->out;
    if (!(d->tempo > 0) && d->dynamics < 0 && !d->jump && !d->pizzicato &&
        d->program == GMN_NO_PROGRAM)
        return;
    gmn_xml_open(out, "sound");
    if (d->tempo > 0)
        gmn_xml_set_real(out, "tempo", GMN_MIN(d->tempo, 1e9));
    if (d->dynamics >= 0)
        gmn_xml_set_real(out, "dynamics", d->dynamics);
    gmn_xml_set(out, "pizzicato", d->pizzicato);
    if (d->jump)
        gmn_xml_set(out, d->jump, d->jump_value);
    if (d->program != GMN_NO_PROGRAM)
        gmn_mx_write_program_change(d->w, d->program);
    if (d->jumps_early || (late && !d->open))
        write_offset(d, late);
    gmn_xml_close(out);
}

/* A text that runs on from the sign before, as when the font changes, or a sign joined to it. */
static bool follows(const direction *d, const gmn_direction *next)
{
    gmn_tag *tag = next->tag;
    if (!tag->params || !gmn_frac_equal(next->offset, d->source->offset))
        return false;
    if (tag->kind == GMN_TAG_TEXT && gmn_tag_bool(tag, GMN_PARAM_FOLLOWS, false))
        return true;
    return d->open && next->staff == d->source->staff && next->edge != GMN_EDGE_STOP &&
           gmn_tag_bool(tag, GMN_PARAM_JOINED, false) && !gmn_mx_is_attribute(tag) &&
           !gmn_mx_is_barline(tag) && tag->kind != GMN_TAG_SWING;
}

/* They share the side and the anchor of the first. */
static size_t add_following_signs(direction *d, mx_run run)
{
    size_t count = 1;
    for (; count < run.count && follows(d, run.at[count]); count++) {
        d->source = run.at[count];
        d->tag = d->source->tag;
        d->has_layout = false;
        gmn_tag_side(d->tag);
        gmn_tag_text(d->tag, GMN_PARAM_LEAD);
        gmn_tag_text(d->tag, GMN_PARAM_SCOPE);
        write_signs(d);
    }
    d->source = run.at[0];
    return count;
}

size_t gmn_mx_write_direction(mx_writer *w, mx_run run, int64_t late)
{
    const gmn_direction *source = run.at[0];
    gmn_tag *tag = source->tag;
    if (tag->kind == GMN_TAG_HARMONY) {
        gmn_mx_write_harmony(w, source, late);
        return 1;
    }
    direction d = { w, source, tag, gmn_tag_side(tag), .dynamics = -1, .program = GMN_NO_PROGRAM };
    if (d.side == GMN_SIDE_AUTO)
        d.side = gmn_mx_usual_side(tag->kind);
    write_signs(&d);
    size_t count = add_following_signs(&d, run);
    if (d.open) {
        if (late)
            write_offset(&d, late);
        else if (source->edge != GMN_EDGE_STOP)
            write_printed_offset(&d);
        gmn_mx_write_staff(w, source->staff);
    }
    write_sound(&d, late);
    if (d.open)
        gmn_xml_close(w->out);
    return count;
}
