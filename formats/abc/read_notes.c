/* Notes, chords, rests and ties. */
#include "formats/abc/reader.h"

#include <math.h>

enum { LARGEST_FACTOR = 4096 };

static inline int64_t scan_digits(const char **at)
{
    int64_t number = 0;
    for (; gmn_is_digit(**at); ++*at)
        number = GMN_MIN(10 * number + (**at - '0'), INT32_MAX);
    return number;
}

/* Reads "3/2", "//" or nothing, which is 1. Gives zero for what cannot be a length. */
static inline gmn_frac scan_factor(const char **at)
{
    int64_t num = gmn_is_digit(**at) ? scan_digits(at) : 1, den = 1;
    while (**at == '/') {
        ++*at;
        den *= gmn_is_digit(**at) ? scan_digits(at) : 2;
        den = GMN_MIN(den, INT32_MAX);
    }
    if (!den || num > LARGEST_FACTOR || den > LARGEST_FACTOR)
        return GMN_FRAC_ZERO;
    return den == 1 ? (gmn_frac){ num, 1 } : gmn_frac_make(num, den);
}

static inline gmn_frac read_length(abc_reader *r, const char **at)
{
    gmn_frac factor = scan_factor(at);
    if (factor.num)
        return factor;
    ABC_REPAIRED(r, "gave the unit length to a note whose own is zero or out of range");
    return GMN_FRAC_ONE;
}

bool gmn_abc_scan_accidental(const char **at, float *semitones)
{
    char sign = **at;
    if (sign != '^' && sign != '_' && sign != '=')
        return false;
    ++*at;
    double size = 1;
    if (sign == '=') {
        size = 0;
    } else if (**at == sign) {
        size = 2;
        ++*at;
    } else {
        size = fmin(gmn_frac_real(scan_factor(at)), 3);
    }
    *semitones = (float)(sign == '_' ? -size : size);
    return true;
}

static inline bool scan_letter(const char **at, gmn_pitch *out)
{
    static const int8_t steps[] = { 5, 6, 0, 1, 2, 3, 4 };
    size_t letter = (size_t)(**at | ('a' - 'A')) - 'a';
    if (letter >= GMN_COUNTOF(steps))
        return false;
    int octave = **at >= 'a' ? 5 : 4;
    for (++*at; **at == '\'' || **at == ','; ++*at)
        octave = GMN_CLAMP(octave + (**at == ',' ? -1 : 1), -1, ABC_OCTAVES);
    *out = (gmn_pitch){ .step = steps[letter], .octave = (int8_t)octave };
    return true;
}

bool gmn_abc_scan_letter(const char **at, gmn_pitch *out)
{
    return scan_letter(at, out);
}

void gmn_abc_set_alter(gmn_pitch *pitch, float semitones)
{
    pitch->alter = (int8_t)semitones;
    pitch->detune = semitones - (float)pitch->alter;
}

static bool same_place(gmn_pitch a, gmn_pitch b)
{
    return a.step == b.step && a.octave == b.octave;
}

static gmn_pitch *accidental_for(const abc_reader *r, gmn_pitch pitch)
{
    for (size_t i = 0; i < r->voice->accidentals.count; i++) {
        gmn_pitch *known = &r->voice->accidentals.at[i];
        if (r->carry == ABC_CARRY_PITCH ? known->step == pitch.step : same_place(*known, pitch))
            return known;
    }
    return NULL;
}

static void remember_accidental(abc_reader *r, gmn_pitch pitch)
{
    gmn_pitch *known = accidental_for(r, pitch);
    if (known)
        *known = pitch;
    else if (r->carry != ABC_CARRY_NOT)
        *GMN_PUSH(r->arena, r->voice->accidentals) = pitch;
}

static const gmn_pitch *tied_pitch(const abc_reader *r, gmn_pitch pitch)
{
    const abc_layer *layer = r->voice->layer;
    if (!layer->tied || r->grace)
        return NULL;
    GMN_EACH_LINKED(const gmn_note, note, layer->last->event.notes)
        if (note->tie_start && same_place(note->pitch, pitch))
            return &note->pitch;
    return NULL;
}

/* A note with no accidental follows the note tied to it, else the bar, else the key. */
static void imply_accidental(const abc_reader *r, gmn_pitch *pitch)
{
    const gmn_pitch *model = tied_pitch(r, *pitch);
    if (!model)
        model = accidental_for(r, *pitch);
    gmn_abc_set_alter(pitch, model ? (float)model->alter + model->detune
                                   : r->voice->set.key_alters[pitch->step]);
}

/* Fills a new note from *at. False, having passed an accidental, if no letter follows. */
GMN_ALWAYS_INLINE static inline bool read_head(abc_reader *r, const char **at, gmn_note *note)
{
    const abc_settings *set = &r->voice->set;
    float semitones = 0;
    if (!scan_letter(at, &note->pitch)) {
        const char *rest = *at;
        note->accidental = gmn_abc_scan_accidental(&rest, &semitones);
        bool has_letter = gmn_abc_scan_letter(&rest, &note->pitch);
        *at = rest;
        if (!has_letter) {
            ABC_SKIPPED(r, "skipped an accidental that stands before no note");
            return false;
        }
    }
    gmn_pitch *pitch = &note->pitch;
    pitch->octave = (int8_t)(pitch->octave + set->octave + set->middle_octave + set->clef.octaves);
    if (note->accidental) {
        gmn_abc_set_alter(pitch, semitones);
        remember_accidental(r, *pitch);
    } else if (r->voice->layer->tied || r->voice->accidentals.count) {
        imply_accidental(r, pitch);
    } else {
        gmn_abc_set_alter(pitch, set->key_alters[pitch->step]);
    }
    return true;
}

static bool tie_into(gmn_note *from, abc_event *next)
{
    GMN_EACH_LINKED(gmn_note, note, next->event.notes) {
        if (!note->tie_stop && gmn_pitch_key(note->pitch) == gmn_pitch_key(from->pitch) &&
            note->pitch.detune == from->pitch.detune) {
            note->tie_stop = true;
            return true;
        }
    }
    return false;
}

void gmn_abc_resolve_ties(abc_reader *r, abc_layer *layer, abc_event *next)
{
    if (!layer->tied)
        return;
    layer->tied = false;
    const gmn_event *last = &layer->last->event;
    bool adjacent = next && next->event.notes &&
                    gmn_frac_equal(gmn_frac_add(last->offset, last->duration), next->event.offset);
    bool any = false;
    GMN_EACH_LINKED(gmn_note, note, last->notes) {
        note->tie_start = note->tie_start && adjacent && tie_into(note, next);
        any |= note->tie_start;
    }
    if (any)
        return;
    if (adjacent) {
        gmn_report(r->ctx, GMN_DIAG_REPAIRED, layer->tie_place,
                   "read a tie between different notes as a slur");
        gmn_abc_add_slur(r, gmn_tag_new(r->score, GMN_TAG_SLUR), layer->last, next);
    } else {
        gmn_report(r->ctx, GMN_DIAG_SKIPPED, layer->tie_place,
                   "skipped a tie that leads to no note");
    }
}

static void await_tie(abc_reader *r)
{
    r->voice->layer->tied = true;
    r->voice->layer->tie_place = gmn_abc_place(r);
}

const char *gmn_abc_read_tie(abc_reader *r, const char *at)
{
    abc_event *last = r->voice->layer->last;
    if (r->grace || !last || !last->event.notes) {
        ABC_SKIPPED(r, "skipped a tie from a grace note, a rest or nothing");
        return at + 1;
    }
    GMN_EACH_LINKED(gmn_note, note, last->event.notes)
        note->tie_start = true;
    await_tie(r);
    if (at[1] != '\'' && at[1] != ',')
        return at + 1;
    gmn_report_layout(r->ctx, gmn_abc_place(r)); /* which way it curves */
    return at + 2;
}

/* Song collections often leave out the bar line at the end of a line. */
static void supply_bar_line(abc_reader *r, abc_voice *voice)
{
    voice->line_ended = false;
    if (!voice->set.meter.beats || voice->layer_index || (voice->set.changed & ABC_NEW_METER) ||
        !gmn_frac_equal(gmn_frac_sub(voice->layer->time, voice->bar_start),
                        gmn_meter_length(voice->set.meter)))
        return;
    if (!r->supplied_bar_lines)
        gmn_report(r->ctx, GMN_DIAG_GUESSED, gmn_abc_place(r),
                   "took the end of each line that fills its bar for a bar line");
    r->supplied_bar_lines = true;
    gmn_abc_end_bar(r, voice);
}

GMN_ALWAYS_INLINE static inline void add_event(abc_reader *r, abc_event *event, gmn_frac written)
{
    abc_voice *voice = r->voice;
    abc_layer *layer = voice->layer;
    if (voice->line_ended)
        supply_bar_line(r, voice);
    if (voice->set.changed || !voice->started)
        gmn_abc_announce(r, voice);
    event->written = written;
    event->bar = voice->bars.count;
    event->joined = !r->spaced;
    event->event.stem = (uint8_t)(event->event.notes ? voice->set.stem : GMN_STEM_AUTO);
    event->event.offset = layer->time;
    event->event.actual = event->event.normal = 1;
    event->event.duration = written;
    event->event.value = GMN_FRAC_ZERO;
    if (r->grace || layer->broken.den != 1 || layer->tuplets.count)
        gmn_abc_bend_length(r, event);
    layer->time = gmn_frac_add(layer->time, event->event.duration);
    if (layer->slurs.count)
        gmn_abc_start_slurs(r, event);
    *GMN_PUSH(r->arena, layer->events) = event;
    r->fresh_label = NULL;
    if (r->grace)
        return;
    if (r->pending.count)
        gmn_abc_mark_event(r, event);
    if (layer->tied)
        gmn_abc_resolve_ties(r, layer, event);
    layer->last = event;
    r->spaced = false;
}

/* A grace note's length counts in a unit of its own, which is known when the group ends. */
static inline gmn_frac in_units(const abc_reader *r, gmn_frac factor)
{
    return r->grace ? factor : gmn_frac_mul(factor, r->voice->set.unit);
}

const char *gmn_abc_read_note(abc_reader *r, const char *at)
{
    abc_event *event = GMN_NEW(r->arena, abc_event);
    event->event.notes = GMN_NEW(r->arena, gmn_note);
    if (read_head(r, &at, event->event.notes))
        add_event(r, event, in_units(r, read_length(r, &at)));
    return at;
}

typedef struct {
    abc_event *event;
    gmn_frac length; /* of its first note */
    gmn_note *latest;
    size_t size, marks_before, slur_ends;
    bool tied;
} chord;

static const char *read_chord_note(abc_reader *r, chord *c, const char *at)
{
    gmn_note *note = GMN_NEW(r->arena, gmn_note);
    if (!read_head(r, &at, note))
        return at;
    *(c->latest ? &c->latest->next : &c->event->event.notes) = note;
    gmn_frac length = read_length(r, &at);
    if (c->size++ == 0)
        c->length = length;
    else if (!gmn_frac_equal(length, c->length))
        gmn_report(r->ctx, GMN_DIAG_APPROXIMATED, gmn_abc_place(r),
                   "gave all the notes of a chord the length of its first");
    gmn_abc_mark_note(r, note, c->marks_before);
    c->marks_before = r->pending.count;
    c->latest = note;
    return at;
}

/* NULL at something that cannot be part of a chord. */
static const char *read_chord_symbol(abc_reader *r, chord *c, const char *at)
{
    if (strchr("ABCDEFGabcdefg^_=", *at))
        return c->size < ABC_MOST_AT_ONCE ? read_chord_note(r, c, at) : NULL;
    if (*at == '-' && c->latest)
        c->latest->tie_start = c->tied = !r->grace;
    else if (*at == '(')
        gmn_abc_open_slur(r, GMN_SIDE_AUTO);
    else if (*at == ')')
        c->slur_ends++;
    else if (strchr("zx0123456789/,'<>+*#-", *at) && (*at != '+' || gmn_is_upper(at[1])))
        ABC_SKIPPED(r, "skipped '%c' in a chord", *at);
    else if (*at != ' ')
        return gmn_abc_read_mark(r, at);
    return at + 1;
}

const char *gmn_abc_read_chord(abc_reader *r, const char *at)
{
    char closing = *at++ == '+' ? '+' : ']';
    chord c = { .event = GMN_NEW(r->arena, abc_event), .marks_before = r->pending.count };
    for (const char *rest = at; rest && *at && *at != closing; at = rest ? rest : at)
        rest = read_chord_symbol(r, &c, at);
    if (*at == closing)
        at++;
    else
        ABC_REPAIRED(r, "closed a chord that has no ']'");
    if (!c.size)
        return at;
    add_event(r, c.event, in_units(r, gmn_frac_mul(c.length, read_length(r, &at))));
    if (c.tied)
        await_tie(r);
    while (c.slur_ends--)
        gmn_abc_close_slur(r);
    return at;
}

static abc_event *add_rest(abc_reader *r, bool invisible, gmn_frac length)
{
    abc_event *event = GMN_NEW(r->arena, abc_event);
    event->invisible = invisible;
    add_event(r, event, length);
    return event;
}

const char *gmn_abc_read_rest(abc_reader *r, const char *at)
{
    bool invisible = *at++ == 'x';
    gmn_frac length = in_units(r, read_length(r, &at));
    if (r->grace)
        ABC_SKIPPED(r, "skipped a rest among grace notes");
    else
        add_rest(r, invisible, length);
    return at;
}

const char *gmn_abc_read_bar_rests(abc_reader *r, const char *at)
{
    abc_voice *voice = r->voice;
    bool invisible = *at++ == 'X';
    int64_t count = gmn_is_digit(*at) ? scan_digits(&at) : 1;
    r->spent->rest_bars += (uint64_t)count;
    gmn_check_limit(r->ctx, GMN_LIMIT_EVENTS, r->spent->rest_bars, gmn_abc_place(r));
    if (r->grace)
        gmn_abc_close_grace(r);
    if (count > 1 && !invisible) {
        gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_MREST);
        gmn_tag_set_int(r->score, tag, "count", count);
        gmn_abc_add_sign(r, voice, (abc_sign){ .tag = tag, .time = voice->layer->time });
    }
    gmn_frac length = voice->set.meter.beats ? gmn_meter_length(voice->set.meter) : GMN_FRAC_ONE;
    for (int64_t i = 0; i < count; i++) {
        if (!voice->layer_index)
            gmn_abc_end_bar(r, voice);
        add_rest(r, invisible, length)->event.whole_measure = true;
    }
    return at;
}
