/* Finds the notes and moments that control events point at, and puts their tags there. */
#include "core/sort.h"
#include "formats/mei/read/reader.h"
#include "score/signs/ornament.h"

#include <math.h>

typedef struct {
    size_t measure;
    gmn_frac offset;
} moment;

mei_point gmn_mei_read_point(mei_reader *r, const char *id, const char *time)
{
    mei_point point = { gmn_mei_next_word(r, &id), r->measure, .beat = -1 };
    const char *rest = time ? strchr(time, 'm') : NULL;
    if (rest) {
        int64_t measures = gmn_xml_int(time, 0);
        point.measure += (size_t)GMN_CLAMP(measures, 0, INT32_MAX);
        time = rest + 1 + strspn(rest + 1, "+ ");
    }
    if (time && (time = gmn_skip_spaces(time), rest = time, gmn_scan_real(&rest, &point.beat))) {
        const char *dot = memchr(time, '.', (size_t)(rest - time));
        point.decimals = dot ? (int)GMN_MIN(rest - dot - 1, 9) : 0;
        point.beat = GMN_MAX(point.beat, 0);
    }
    point.is_given = point.id || point.beat >= 0;
    return point;
}

/* The simplest fraction that would have been written so: 1.333 and 1.33 are 4/3. */
static gmn_frac beat_as_fraction(double beat, int decimals)
{
    enum { EXACT_FROM = 5, FINEST_EXACT = 4096, FINEST = 48, LATEST = 1 << 20 };
    double tolerance = decimals < 2 ? 0.04 : pow(10, -GMN_MIN(decimals, 6)) * 0.75;
    beat = GMN_MIN(beat, LATEST);
    for (int64_t den = 1; den <= (decimals >= EXACT_FROM ? FINEST_EXACT : FINEST); den++) {
        double parts = round(beat * (double)den);
        bool is_likely = decimals >= EXACT_FROM || FINEST % den == 0 || den <= 7 || den == 32;
        if (is_likely && fabs(parts / (double)den - beat) <= tolerance)
            return gmn_frac_make((int64_t)parts, den);
    }
    return gmn_frac_make((int64_t)round(beat * 8), 8);
}

gmn_frac gmn_mei_offset_of(const mei_staff *staff, mei_point point)
{
    return gmn_frac_scale(beat_as_fraction(GMN_MAX(point.beat - 1, 0), point.decimals), 1,
                          gmn_mei_unit_at(staff, point.measure));
}

static moment moment_of_beat(mei_reader *r, const mei_staff *staff, mei_point point)
{
    enum { STEPS_OF_FINE_BEAT = 16 };
    size_t last = r->notation->measures.count - 1;
    moment at = { GMN_MIN(point.measure, last), gmn_mei_offset_of(staff, point) };
    gmn_frac length = r->notation->measures.at[at.measure].length;
    gmn_mei_count_steps(r, (size_t)at.offset.den / STEPS_OF_FINE_BEAT, GMN_NOWHERE);
    if (point.measure > last || (length.num && gmn_frac_less(length, at.offset)))
        at.offset = length;
    return at;
}

static mei_item *item_named(const mei_reader *r, mei_point point)
{
    if (point.item)
        return point.item;
    return point.id ? gmn_map_get(&r->items, point.id, strlen(point.id)) : NULL;
}

static size_t first_item_in(const mei_staff *staff, size_t measure)
{
    size_t i = 0;
    GMN_BISECT(i, staff->items.count, staff->items.at[i]->event->measure < measure);
    return i;
}

/* The nearest note wins; of those at one time, one of the layer, and a main note before a grace. */
static mei_item *item_near(mei_reader *r, const mei_control *control, moment at)
{
    static const double for_other_layer = 100, for_rest = 1e-4, for_grace = 1e-5;
    const mei_staff *staff = control->staff;
    mei_item *best = NULL;
    double least = HUGE_VAL;
    size_t first = first_item_in(staff, at.measure), i = first;
    for (; i < staff->items.count && staff->items.at[i]->event->measure == at.measure; i++) {
        mei_item *item = staff->items.at[i];
        double cost = fabs(gmn_frac_real(item->event->offset) - gmn_frac_real(at.offset)) +
                      (control->layer && control->layer != item->layer ? for_other_layer : 0) +
                      (item->note ? 0 : for_rest) + (item->event->grace ? for_grace : 0);
        best = cost < least ? item : best;
        least = GMN_MIN(cost, least);
    }
    gmn_mei_count_steps(r, i - first, control->place);
    return best;
}

/* NULL if there is none. By time, the result stands for its whole event. */
static mei_item *find_item(mei_reader *r, const mei_control *control, mei_point point)
{
    mei_item *item = item_named(r, point);
    if (item || point.beat < 0)
        return item && !item->is_gap ? item : NULL;
    item = item_near(r, control, moment_of_beat(r, control->staff, point));
    if (!item)
        return NULL;
    mei_item *whole = GMN_NEW(r->arena, mei_item);
    *whole = *item;
    whole->note = NULL;
    return whole;
}

static void report_lost(mei_reader *r, const mei_control *control, const char *why)
{
    const char *noun = control->tag               ? gmn_tag_table[control->tag->kind].noun
                       : control->kind == MEI_TIE ? "ties"
                                                  : "beams";
    gmn_report(r->ctx, GMN_DIAG_SKIPPED | (control->kind == MEI_TIE ? GMN_DIAG_MAJOR : 0),
               control->place, "skipped %s %s", noun, why);
}

static void join_notes(gmn_note *from, const mei_item *end, gmn_note *to)
{
    from->tie_start = to->tie_stop = true;
    if (end->implies_accidental && from->pitch.step == to->pitch.step)
        gmn_mei_copy_accidental(from, to);
}

/* Ties the notes of `start` that `end` has too, and returns whether there were any. */
static bool tie_items(mei_reader *r, const mei_item *start, const mei_item *end)
{
    bool any = false;
    size_t first = first_item_in(end->staff, end->event->measure), i = first;
    for (; i < end->staff->items.count; i++) {
        const mei_item *to = end->staff->items.at[i];
        if (to->event->measure != end->event->measure)
            break;
        if (to->event != end->event || !to->note || (end->note && to != end))
            continue;
        for (gmn_note *from = start->note ? start->note : start->event->notes; from;
             from = start->note ? NULL : from->next) {
            gmn_mei_count_steps(r, 1, GMN_NOWHERE);
            if (gmn_pitch_key(from->pitch) != gmn_pitch_key(to->note->pitch) &&
                !(to->implies_accidental &&
                  gmn_pitch_degree(from->pitch) == gmn_pitch_degree(to->note->pitch)))
                continue;
            join_notes(from, to, to->note);
            any = true;
        }
    }
    gmn_mei_count_steps(r, i - first, GMN_NOWHERE);
    return any;
}

static bool is_before(const gmn_event *a, const gmn_event *b)
{
    return a->measure != b->measure ? a->measure < b->measure : gmn_frac_less(a->offset, b->offset);
}

static void add_span(mei_reader *r, gmn_tag *tag, gmn_event *start, gmn_event *end)
{
    bool is_reversed = is_before(end, start);
    gmn_notation_add_mark(r->notation, &(is_reversed ? end : start)->marks, tag, GMN_EDGE_START);
    gmn_notation_add_mark(r->notation, &(is_reversed ? start : end)->marks, tag, GMN_EDGE_STOP);
}

static void place_tie(mei_reader *r, const mei_control *control, mei_item *start, mei_item *end)
{
    if (start && end && start->event != end->event && start->staff->part == end->staff->part) {
        if (tie_items(r, start, end))
            return;
        gmn_report(r->ctx, GMN_DIAG_REPAIRED, control->place,
                   "took a tie between different pitches for a slur");
        add_span(r, gmn_tag_new(r->score, GMN_TAG_SLUR), start->event, end->event);
    } else if (start && start->note) {
        start->note->tie_start = true;
    } else if (end && end->note) {
        end->note->tie_stop = true;
    } else {
        report_lost(r, control, "that point at no note");
    }
}

static void place_beam(mei_reader *r, const mei_control *control, mei_item *start, mei_item *end)
{
    gmn_part_voice *voice = gmn_mei_layer(r, start->staff, start->layer)->voice;
    size_t from = gmn_voice_find_measure(voice, start->event->measure), first = from;
    while (first < voice->events.count && voice->events.at[first] != start->event)
        first++;
    size_t last = first;
    while (last < voice->events.count && voice->events.at[last] != end->event &&
           voice->events.at[last]->measure <= end->event->measure)
        last++;
    gmn_mei_count_steps(r, last - from, control->place);
    if (last < voice->events.count && voice->events.at[last] == end->event)
        gmn_mei_beam_events(voice->events.at + first, last - first + 1);
    else
        gmn_report_layout(r->ctx, control->place);
}

static void place_span(mei_reader *r, mei_control *control)
{
    mei_item *start = find_item(r, control, control->start);
    if (start) {
        control->staff = control->names_staff ? control->staff : start->staff;
        control->layer = control->layer ? control->layer : start->layer;
    }
    mei_item *end = find_item(r, control, control->end);
    /* The line of a trill may end within its note. */
    if (start && control->tag && control->tag->kind == GMN_TAG_WAVY_LINE && !control->end.id &&
        control->end.measure == start->event->measure &&
        !gmn_frac_less(gmn_frac_add(start->event->offset, start->event->duration),
                       gmn_mei_offset_of(control->staff, control->end)))
        end = start;
    if (control->kind == MEI_TIE)
        place_tie(r, control, start, end);
    else if (!start || !end)
        report_lost(r, control, "that lack a note at one end");
    else if (start->staff->part != end->staff->part)
        report_lost(r, control, "from one part to another");
    else if (control->kind == MEI_BEAM_SPAN)
        place_beam(r, control, start, end);
    else
        add_span(r, control->tag, start->event, end->event);
}

static void add_direction(mei_reader *r, const mei_control *control, moment at, gmn_edge edge)
{
    gmn_notation_add_direction(r->notation, control->staff->part,
                               (gmn_direction){ control->tag, at.offset, (uint32_t)at.measure,
                                                control->staff->index, edge });
}

/* A fermata on the last beat line of a measure is over its bar line. */
static bool place_on_bar_line(mei_reader *r, const mei_control *control)
{
    if (control->tag->kind != GMN_TAG_FERMATA || control->start.id || control->start.beat < 0)
        return false;
    moment at = moment_of_beat(r, control->staff, control->start);
    bool at_end = !gmn_frac_less(at.offset, r->notation->measures.at[at.measure].length);
    if (!at_end && !(r->is_own_file && !at.offset.num))
        return false;
    add_direction(r, control, at, GMN_EDGE_NONE);
    return true;
}

/* GUIDO names an ornament's other note, as it sounds. Any further accidental is a mark. */
static void add_ornament_accidental(mei_reader *r, const mei_control *control, const gmn_note *note,
                                    gmn_mark **marks, bool is_below)
{
    gmn_tag *tag = control->tag;
    const mei_accidental *sign = control->accidentals[is_below];
    const char *name = gmn_mei_meaning_of(gmn_mei_accidental_signs, sign->written);
    bool goes_down = gmn_ornament_direction(tag) < 0;
    if (note && gmn_tag_kind_declares(tag->kind, GMN_PARAM_NOTE) && is_below == goes_down) {
        gmn_pitch other = { .step =
                                (int8_t)gmn_floor_mod(note->pitch.step + (is_below ? -1 : 1), 7) };
        gmn_interval sounds = { 0, 0 };
        if (control->transposition)
            gmn_transposition_from_tag(control->transposition, &sounds);
        other = gmn_pitch_transpose(gmn_mei_altered(other, sign->semitones), sounds);
        gmn_ornament_set_other_note(r->score, tag, other);
        return;
    }
    gmn_tag *mark = gmn_tag_with_text(r->score, GMN_TAG_ACCIDENTAL_MARK, name ? name : "other");
    gmn_tag_set_side(r->score, mark, is_below ? GMN_SIDE_BELOW : GMN_SIDE_AUTO);
    gmn_notation_add_mark(r->notation, marks, mark, GMN_EDGE_NONE);
}

static void place_on_note(mei_reader *r, const mei_control *control)
{
    gmn_tag *tag = control->tag;
    if (place_on_bar_line(r, control))
        return;
    mei_item *item = find_item(r, control, control->start);
    if (!item) {
        report_lost(r, control, "that point at no note");
        return;
    }
    bool is_for_chord = tag->kind == GMN_TAG_ARPEGGIO || tag->kind == GMN_TAG_FERMATA;
    if (is_for_chord && !r->is_own_file && gmn_marks_find(item->event->marks, tag->kind))
        return;
    bool is_own = item->note && item->event->notes->next && (!is_for_chord || r->is_own_file);
    gmn_mark **marks = is_own ? &item->note->marks : &item->event->marks;
    gmn_notation_add_mark(r->notation, marks, tag, GMN_EDGE_NONE);
    for (size_t below = 0; below < GMN_COUNTOF(control->accidentals); below++)
        if (control->accidentals[below])
            add_ornament_accidental(r, control, item->note ? item->note : item->event->notes, marks,
                                    below);
}

/* A note at the end of a line is still under it. */
static bool find_moment(mei_reader *r, const mei_control *control, mei_point point, bool is_end,
                        moment *at)
{
    const mei_item *item = item_named(r, point);
    if (!item && point.beat >= 0) {
        *at = moment_of_beat(r, control->staff, point);
        if (!is_end || control->tag->kind != GMN_TAG_OCT || control->ends_exactly)
            return true;
        item = item_near(r, control, *at);
        if (!item || gmn_frac_less(at->offset, item->event->offset))
            return true;
    }
    if (item)
        *at = (moment){ item->event->measure,
                        is_end ? gmn_frac_add(item->event->offset, item->event->duration)
                               : item->event->offset };
    return item != NULL;
}

static int order(moment a, moment b)
{
    return a.measure != b.measure ? GMN_ORDER(a.measure, b.measure)
                                  : gmn_frac_compare(a.offset, b.offset);
}

/* Notes under an octave line are given as written, unless they have @oct.ges. */
static void shift_octaves(mei_reader *r, const mei_control *control, moment start, moment stop)
{
    const mei_staff *staff = control->staff;
    int octaves = (int)gmn_tag_int(control->tag, GMN_PARAM_I, 0);
    size_t first = first_item_in(staff, start.measure), i = first;
    for (; i < staff->items.count && staff->items.at[i]->event->measure <= stop.measure; i++) {
        mei_item *item = staff->items.at[i];
        moment at = { item->event->measure, item->event->offset };
        if (!item->note || item->has_sounding_octave || order(at, start) < 0 ||
            order(at, stop) >= 0 || (control->layer && control->layer != item->layer))
            continue;
        item->note->pitch.octave = (int8_t)(item->note->pitch.octave + octaves);
        item->has_sounding_octave = true;
    }
    gmn_mei_count_steps(r, i - first, control->place);
}

static void place_at_moment(mei_reader *r, mei_control *control)
{
    const mei_item *item = item_named(r, control->start);
    moment start = { control->start.measure, GMN_FRAC_ZERO }, stop;
    if (item && !control->names_staff)
        control->staff = item->staff;
    if (!find_moment(r, control, control->start, false, &start) && control->start.id)
        gmn_report(r->ctx, GMN_DIAG_REPAIRED, control->place,
                   "put %s that point at no note at the start of their bar",
                   gmn_tag_table[control->tag->kind].noun);
    if (gmn_role(control->tag) != GMN_ROLE_LINE) {
        add_direction(r, control, start, GMN_EDGE_NONE);
        return;
    }
    bool has_stop = find_moment(r, control, control->end, true, &stop) && order(start, stop) <= 0;
    if (!has_stop && control->tag->kind != GMN_TAG_ACCEL && control->tag->kind != GMN_TAG_RIT) {
        gmn_report(r->ctx, GMN_DIAG_REPAIRED, control->place,
                   "ended %s that have no end with their bar",
                   gmn_tag_table[control->tag->kind].noun);
        stop = (moment){ start.measure, r->notation->measures.at[start.measure].length };
        has_stop = true;
    }
    add_direction(r, control, start, GMN_EDGE_START);
    if (has_stop)
        add_direction(r, control, stop, GMN_EDGE_STOP);
    if (control->tag->kind == GMN_TAG_OCT && !r->is_own_file)
        shift_octaves(r, control, start, stop);
}

static void place(mei_reader *r, mei_control *control)
{
    gmn_tag_role role = control->tag ? gmn_role(control->tag) : GMN_ROLE_SPAN;
    if (role == GMN_ROLE_SPAN)
        place_span(r, control);
    else if (role == GMN_ROLE_NOTE)
        place_on_note(r, control);
    else
        place_at_moment(r, control);
}

void gmn_mei_bind_controls(mei_reader *r, size_t first)
{
    for (size_t i = first; i < r->controls.count; i++) {
        r->controls.at[i].start.item = item_named(r, r->controls.at[i].start);
        mei_item *end = item_named(r, r->controls.at[i].end);
        if (end && end->event->measure == r->measure)
            r->controls.at[i].end.item = end;
    }
}

/* Ties come last, since they compare pitches that an octave line may change. */
void gmn_mei_place_controls(mei_reader *r)
{
    GMN_EACH(mei_control, control, r->controls)
        if (control->kind != MEI_TIE)
            place(r, control);
    GMN_EACH(mei_control, control, r->controls)
        if (control->kind == MEI_TIE)
            place(r, control);
}
