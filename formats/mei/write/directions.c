/* The control events that stand at a moment: words, dynamics, tempos, chords, jumps and lines. */
#include "core/sort.h"
#include "formats/mei/write/writer.h"
#include "score/names/instruments.h"

#include <math.h>

static void open_at(mei_writer *w, const char *element, const gmn_direction *direction,
                    gmn_side usual)
{
    gmn_mei_open_control(w, element, direction->tag,
                         (mei_anchor){ .direction = direction, .staff = direction->staff });
    gmn_side side = gmn_tag_side(direction->tag);
    gmn_xml_set_word(w->out, "place", gmn_mei_places[side ? side : usual]);
}

static void close_with_text(mei_writer *w, gmn_tag *tag, const char *type, const char *text)
{
    gmn_mei_set_type(w, type, tag);
    if (text && *text)
        gmn_mei_put_styled(w, tag, text);
    gmn_xml_close(w->out);
}

static const char *join_words(mei_writer *w, const char *first, const char *second)
{
    if (!first || !*first || !second || !*second)
        return first && *first ? first : second;
    bool touch = strchr("([ ", first[strlen(first) - 1]) || strchr(")], ", *second);
    return gmn_arena_printf(w->arena, "%s%s%s", first, touch ? "" : " ", second);
}

static void set_level(mei_writer *w, gmn_tag *tag)
{
    double level = gmn_tag_real(tag, GMN_PARAM_LEVEL, -1);
    if (level >= 0)
        gmn_xml_set_int(w->out, "val", lround(GMN_MIN(level, 1) * MEI_LOUDEST));
}

static void write_dynamic(mei_writer *w, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    const char *text =
        join_words(w, gmn_tag_text(tag, GMN_PARAM_BEFORE), gmn_tag_text(tag, GMN_PARAM_TYPE));
    open_at(w, "dynam", direction, GMN_SIDE_BELOW);
    set_level(w, tag);
    close_with_text(w, tag, NULL, join_words(w, text, gmn_tag_text(tag, GMN_PARAM_AFTER)));
}

/* The dynamic that a hairpin leads to. */
static void write_hairpin_goal(mei_writer *w, const gmn_direction *direction)
{
    const char *text = gmn_tag_text(direction->tag, GMN_PARAM_TO);
    if (!text && !gmn_tag_peek(direction->tag, GMN_PARAM_LEVEL))
        return;
    open_at(w, "dynam", direction, GMN_SIDE_BELOW);
    set_level(w, direction->tag);
    close_with_text(w, direction->tag, NULL, text);
}

static const mei_beat_glyph *glyph_of(gmn_frac beat, uint8_t *dots)
{
    gmn_frac value;
    if (!gmn_value_of(beat, &value, dots))
        return NULL;
    const mei_beat_glyph *glyph = gmn_mei_beat_glyphs;
    while (glyph->metronome && !gmn_frac_equal(glyph->value, value))
        glyph++;
    return glyph->metronome ? glyph : NULL;
}

static void put_beat(mei_writer *w, gmn_frac beat)
{
    uint8_t dots = 0;
    const mei_beat_glyph *glyph = glyph_of(beat, &dots);
    w->text.size = 0;
    if (!glyph) {
        gmn_buf_printf(&w->text, "[%lld/%lld]", (long long)beat.num, (long long)beat.den);
        gmn_xml_put_text(w->out, gmn_buf_string(&w->text));
        return;
    }
    gmn_buf_utf8(&w->text, glyph->metronome);
    while (dots--)
        gmn_buf_utf8(&w->text, MEI_METRONOME_DOT);
    gmn_xml_open_in_text(w->out, "rend");
    gmn_xml_set_word(w->out, "glyph.auth", "smufl");
    gmn_xml_put_text(w->out, gmn_buf_string(&w->text));
    gmn_xml_close_in_text(w->out);
}

static void set_speed(mei_writer *w, const gmn_tempo *tempo)
{
    static const double slowest = 0.001, fastest = 1e9;
    uint8_t dots = 0;
    const mei_beat_glyph *glyph = glyph_of(tempo->beat, &dots);
    const char *rate = tempo->rate;
    double number = 0;
    if (tempo->quarters_per_minute > 0)
        gmn_xml_set_real(w->out, "midi.bpm",
                         GMN_CLAMP(tempo->quarters_per_minute, slowest, fastest));
    if (!glyph || !rate || !gmn_scan_real(&rate, &number) || *rate || number > fastest)
        return;
    gmn_xml_set_real(w->out, "mm", number);
    gmn_xml_set_word(w->out, "mm.unit", gmn_mei_value_name(glyph->value));
    if (dots)
        gmn_xml_set_int(w->out, "mm.dots", dots);
}

static void write_tempo(mei_writer *w, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    gmn_tempo tempo;
    gmn_tempo_from_tag(w->arena, tag, &tempo);
    open_at(w, "tempo", direction, GMN_SIDE_ABOVE);
    set_speed(w, &tempo);
    if (tempo.factor.num && !tempo.new_beat.num)
        gmn_report_altered(w->ctx, tag, gmn_mei_here(w),
                           "MEI cannot hold a tempo that is an unprinted ratio to the last");
    gmn_mei_set_type(w, NULL, tag);
    if (*tempo.words)
        gmn_mei_put_styled(w, tag, tempo.words);
    if (tempo.beat.num > 0 && gmn_tag_bool(tag, GMN_PARAM_PRINTED, true)) {
        bool enclosed = gmn_tag_bool(tag, GMN_PARAM_PARENTHESES, false);
        gmn_xml_put_text(w->out, *tempo.words ? " " : NULL);
        gmn_xml_put_text(w->out, enclosed ? "(" : NULL);
        put_beat(w, tempo.beat);
        gmn_xml_put_text(w->out, " = ");
        if (tempo.new_beat.num > 0)
            put_beat(w, tempo.new_beat);
        gmn_xml_put_text(w->out, tempo.rate);
        gmn_xml_put_text(w->out, enclosed ? ")" : NULL);
    }
    gmn_xml_close(w->out);
}

static void write_tempo_change(mei_writer *w, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    if (direction->edge == GMN_EDGE_STOP) {
        gmn_tempo tempo;
        gmn_tempo_from_tag(w->arena, tag, &tempo);
        const char *words = gmn_tag_text(tag, GMN_PARAM_AFTER);
        if (!words && !(tempo.quarters_per_minute > 0))
            return;
        open_at(w, "tempo", direction, GMN_SIDE_ABOVE);
        set_speed(w, &tempo);
        close_with_text(w, tag, "reached", words);
        return;
    }
    bool is_faster = tag->kind == GMN_TAG_ACCEL;
    open_at(w, "tempo", direction, GMN_SIDE_ABOVE);
    gmn_xml_set_word(w->out, "func", "continuous");
    if (gmn_mei_stop_of(w->part, tag)) {
        gmn_xml_set_word(w->out, "extender", "true");
        gmn_mei_set_line_end(w, direction);
    }
    close_with_text(
        w, tag, is_faster ? "accel" : "rit",
        join_words(w, gmn_tag_text(tag, GMN_PARAM_BEFORE), is_faster ? "accel." : "rit."));
}

/* The last event with notes that starts on a staff before the stop, and not before the start. */
static bool find_last_under(const mei_writer *w, const gmn_direction *start,
                            const gmn_direction *stop, mei_target *out)
{
    enum { FARTHEST = 64 };
    const gmn_event *best = NULL;
    for (uint32_t v = 0; v < w->part->part->voices.count; v++) {
        const gmn_part_voice *voice = w->part->part->voices.at[v];
        gmn_event *const *events = voice->events.at;
        size_t i = 0;
        GMN_BISECT(i, voice->events.count,
                   events[i]->measure != stop->measure
                       ? events[i]->measure < stop->measure
                       : gmn_frac_less(events[i]->offset, stop->offset));
        for (size_t seen = 0; i-- > 0 && seen < FARTHEST; seen++) {
            uint32_t measure = best ? best->measure : start->measure;
            if (events[i]->measure != measure
                    ? events[i]->measure < measure
                    : gmn_frac_less(events[i]->offset, best ? best->offset : start->offset))
                break;
            if (events[i]->duration.num && events[i]->staff == GMN_MAX(start->staff, 0)) {
                best = events[i];
                *out = (mei_target){ v, (uint32_t)i, 0 };
                break;
            }
        }
    }
    return best != NULL;
}

/* An MEI octave line takes in the note at its end, and a GMN one stops before it. */
static void write_octave_line(mei_writer *w, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    int octaves = gmn_mei_octaves_of(w->part, direction);
    if (!octaves)
        return;
    const gmn_direction *stop = gmn_mei_stop_of(w->part, tag)->direction;
    mei_target last;
    gmn_tag_text(tag, GMN_PARAM_I);
    gmn_mei_open_control(w, "octave", tag,
                         (mei_anchor){ .direction = direction, .staff = direction->staff });
    gmn_xml_set_int(w->out, "dis", 7 * GMN_MAX(octaves, -octaves) + 1);
    gmn_xml_set_word(w->out, "dis.place", octaves > 0 ? "above" : "below");
    if (find_last_under(w, direction, stop, &last))
        gmn_mei_set_link(w, "endid", last);
    else
        gmn_mei_set_line_end(w, direction);
    gmn_mei_set_end_time(w, "tstamp2.ges", direction->staff, stop->measure, stop->offset);
    gmn_xml_close(w->out);
}

static const char *with_signs(mei_writer *w, const char *text, size_t length, const char *signs)
{
    gmn_buf out = { .arena = w->arena };
    for (size_t i = 0; i < length; i++) {
        char letter[] = { text[i], '\0' };
        gmn_buf_text(&out, strchr(signs, text[i]) ? gmn_mei_word_for(gmn_mei_figure_signs, letter)
                                                  : letter);
    }
    return gmn_buf_string(&out);
}

/* Its text says most. The chord's kind, where that does not, is in @type. */
static void write_harmony(mei_writer *w, const gmn_direction *direction)
{
    const char *text = gmn_tag_text(direction->tag, GMN_PARAM_TEXT);
    open_at(w, "harm", direction, GMN_SIDE_ABOVE);
    close_with_text(w, direction->tag, NULL, text ? with_signs(w, text, strlen(text), "#&") : NULL);
}

static void write_figures(mei_writer *w, const gmn_direction *direction)
{
    const char *text = gmn_tag_text(direction->tag, GMN_PARAM_TEXT);
    open_at(w, "harm", direction, GMN_SIDE_BELOW);
    gmn_xml_open(w->out, "fb");
    for (text = gmn_skip_spaces(text ? text : ""); *text;) {
        size_t length = strcspn(text, " \t\n\r\v\f");
        bool extends = text[length - 1] == '_', is_gap = length == 1 && *text == '-';
        gmn_xml_open(w->out, "f");
        gmn_xml_set_word(w->out, "extender", extends ? "true" : NULL);
        gmn_xml_put_text(w->out, is_gap ? NULL : with_signs(w, text, length - extends, "#&bn"));
        gmn_xml_close(w->out);
        text = gmn_skip_spaces(text + length);
    }
    gmn_xml_close(w->out);
    gmn_xml_close(w->out);
}

static void write_harp_pedals(mei_writer *w, const gmn_direction *direction)
{
    const char *text = gmn_tag_text(direction->tag, GMN_PARAM_NOTES);
    unsigned seen = 0;
    open_at(w, "harpPedal", direction, GMN_SIDE_AUTO);
    for (gmn_pitch pitch; text && gmn_pitch_scan_name(&text, &pitch);
         text = gmn_skip_spaces(text)) {
        if (!(seen >> pitch.step & 1))
            gmn_xml_set_word(w->out, (char[]){ MEI_STEPS[pitch.step], '\0' },
                             pitch.alter > 0 ? "s"
                             : pitch.alter   ? "f"
                                             : "n");
        seen |= 1U << pitch.step;
    }
    gmn_xml_close(w->out);
}

static void write_instrument_change(mei_writer *w, const gmn_direction *direction)
{
    int64_t program = gmn_mei_take_number(direction->tag, GMN_PARAM_MIDI, 0, GMN_PROGRAMS - 1);
    open_at(w, "dir", direction, GMN_SIDE_ABOVE);
    close_with_text(w, direction->tag,
                    program < 0 ? "instrument"
                                : gmn_arena_printf(w->arena, "instrument program-%d", (int)program),
                    gmn_tag_text(direction->tag, GMN_PARAM_NAME));
}

/* An empty <repeatMark> prints its sign, so a hidden jump is an empty <dir>. */
static void write_jump(mei_writer *w, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    const mei_jump *jump = gmn_mei_jumps;
    while (jump->func && jump->kind != tag->kind)
        jump++;
    const char *words =
        gmn_tag_text(tag, tag->kind == GMN_TAG_SEGNO ? GMN_PARAM_TEXT : GMN_PARAM_M);
    bool is_printed = gmn_tag_bool(tag, GMN_PARAM_PRINTED, true);
    open_at(w, is_printed ? "repeatMark" : "dir", direction, GMN_SIDE_ABOVE);
    gmn_xml_set_word(w->out, "func", is_printed ? jump->func : NULL);
    if (!words && is_printed && !gmn_tag_bool(tag, GMN_PARAM_SIGN, false))
        words = jump->words;
    close_with_text(w, tag, jump->type, words);
}

/* Dashes that start with words on the same staff, as after "cresc.", are their extender. */
static const gmn_direction *dashes_after(const mei_writer *w, const gmn_direction *words)
{
    enum { REACH = 4 };
    const gmn_direction *all = w->part->part->directions.at;
    size_t index = (size_t)(words - all), end = GMN_MIN(w->part->end_direction, index + REACH);
    for (size_t i = index + 1; i < end && gmn_frac_equal(all[i].offset, words->offset); i++)
        if (all[i].tag->kind == GMN_TAG_DASHES && all[i].edge == GMN_EDGE_START &&
            all[i].staff == words->staff && !gmn_tag_is_used(all[i].tag))
            return &all[i];
    return NULL;
}

static void write_listed(mei_writer *w, const gmn_direction *direction)
{
    gmn_tag *tag = direction->tag;
    const mei_mark *row = gmn_mei_mark_of_tag(&w->marks, tag);
    if (!row || direction->edge == GMN_EDGE_STOP || gmn_text_equal(row->element, "artic") ||
        (tag->kind == GMN_TAG_DASHES && gmn_tag_is_used(tag)))
        return;
    if (tag->kind == GMN_TAG_PEDAL_OFF && gmn_tag_bool(tag, GMN_PARAM_CHANGE, false)) {
        gmn_tag_use_all(tag); /* the \pedalOn that follows says both */
        return;
    }
    const gmn_direction *dashes = tag->kind == GMN_TAG_TEXT ? dashes_after(w, direction) : NULL;
    gmn_mei_open_control(w, row->element, tag,
                         (mei_anchor){ .direction = direction, .staff = direction->staff });
    if (dashes) {
        gmn_tag_use(dashes->tag);
        gmn_tag_side(dashes->tag);
        gmn_xml_set_word(w->out, "extender", "true");
    }
    if (dashes || gmn_role(tag) == GMN_ROLE_LINE)
        gmn_mei_set_line_end(w, dashes ? dashes : direction);
    gmn_mei_set_mark(w, row, tag);
    gmn_mei_close_mark(w, row, tag);
}

static void write_hairpin(mei_writer *w, const gmn_direction *direction)
{
    if (direction->edge == GMN_EDGE_STOP)
        write_hairpin_goal(w, direction);
    else
        write_listed(w, direction);
}

static void write_bar_fermata(mei_writer *w, const gmn_direction *direction)
{
    if (!gmn_tag_bool(direction->tag, GMN_PARAM_FERMATA, false))
        return;
    gmn_xml_open(w->out, "fermata");
    gmn_mei_set_staff(w, 0);
    gmn_mei_set_time(w, 0, direction->offset);
    gmn_xml_set_word(w->out, "type", "barLine");
    gmn_xml_close(w->out);
}

void gmn_mei_write_directions(mei_writer *w)
{
    static void (*const writers[GMN_TAG_KINDS])(mei_writer *, const gmn_direction *) = {
        [GMN_TAG_INTENS] = write_dynamic,
        [GMN_TAG_CRESC] = write_hairpin,
        [GMN_TAG_DIM] = write_hairpin,
        [GMN_TAG_TEMPO] = write_tempo,
        [GMN_TAG_PLAY_TEMPO] = write_tempo,
        [GMN_TAG_ACCEL] = write_tempo_change,
        [GMN_TAG_RIT] = write_tempo_change,
        [GMN_TAG_OCT] = write_octave_line,
        [GMN_TAG_HARMONY] = write_harmony,
        [GMN_TAG_FIGURES] = write_figures,
        [GMN_TAG_HARP_PEDALS] = write_harp_pedals,
        [GMN_TAG_INSTR] = write_instrument_change,
    };
    for (size_t i = w->part->first_direction; i < w->part->end_direction; i++) {
        const gmn_direction *direction = &w->part->part->directions.at[i];
        if (writers[direction->tag->kind])
            writers[direction->tag->kind](w, direction);
        else if (gmn_tag_has_flag(direction->tag, GMN_TAG_NAVIGATION))
            write_jump(w, direction);
        else if (gmn_role(direction->tag) == GMN_ROLE_BARLINE)
            write_bar_fermata(w, direction);
        else
            write_listed(w, direction);
    }
}
