#include "notation/beats.h"

#include "core/sort.h"
#include "notation/passes.h"

/* How strong a point is, strongest first; each finer division counts one more. */
enum { BAR, HALF_BAR, BEAT };

typedef struct {
    gmn_frac start, end;
} span;

static bool is_binary(gmn_frac time)
{
    return gmn_is_power_of_two(time.den);
}

static gmn_frac length_of(span s)
{
    return gmn_frac_sub(s.end, s.start);
}

static span beat_at(const gmn_beats *beats, gmn_frac time)
{
    span beat;
    gmn_meter_beat(beats->meter, time, &beat.start, &beat.end);
    return beat;
}

/* A dotted span divides in three, any other in two. */
static gmn_frac child_length(span s)
{
    gmn_frac length = length_of(s);
    int64_t odd = gmn_odd_part(length.num);
    return gmn_frac_scale(length, 1, odd > 1 ? odd : 2);
}

static span child_at(span s, gmn_frac time)
{
    gmn_frac step = child_length(s);
    gmn_frac start = gmn_frac_sub(time, gmn_frac_mod(gmn_frac_sub(time, s.start), step));
    return (span){ start, gmn_frac_add(start, step) };
}

static bool is_finest(span s)
{
    return gmn_frac_less(length_of(s), (gmn_frac){ 2, GMN_SHORTEST_VALUE });
}

/* Zero unless the bar has an even number of beats above two. */
static gmn_frac half_bar(const gmn_beats *beats)
{
    gmn_frac half = gmn_frac_scale(gmn_meter_length(beats->meter), 1, 2);
    span beat = beat_at(beats, half);
    bool splits = gmn_frac_equal(beat.start, half) && gmn_frac_less(length_of(beat), half);
    return splits ? half : GMN_FRAC_ZERO;
}

static int strength(const gmn_beats *beats, gmn_frac time)
{
    if (!time.num || gmn_frac_equal(time, gmn_meter_length(beats->meter)))
        return BAR;
    span s = beat_at(beats, time);
    if (gmn_frac_equal(s.start, time))
        return gmn_frac_equal(time, half_bar(beats)) ? HALF_BAR : BEAT;
    int level = BEAT;
    for (; !gmn_frac_equal(s.start, time) && !is_finest(s); level++)
        s = child_at(s, time);
    return level;
}

/* The strongest point inside a note, and in *unit the span that such points are apart. */
static bool strongest_within(const gmn_beats *beats, span note, gmn_frac *point, gmn_frac *unit)
{
    *point = *unit = half_bar(beats);
    if (gmn_frac_less(note.start, *point) && gmn_frac_less(*point, note.end))
        return true;
    span s = beat_at(beats, note.start);
    bool among_beats = gmn_frac_less(s.end, note.end);
    while (!gmn_frac_less(s.end, note.end)) {
        if (is_finest(s))
            return false;
        s = child_at(s, note.start);
    }
    *point = s.end;
    *unit = length_of(s);
    /* From a beat, take as many whole beats as there are. */
    if (among_beats && gmn_frac_equal(s.start, note.start))
        for (s = beat_at(beats, s.end); gmn_frac_less(s.end, note.end); s = beat_at(beats, s.end))
            *point = s.end;
    return true;
}

static bool hides_no_beat(const gmn_beats *beats, span note, gmn_frac point, gmn_frac unit,
                          bool rest)
{
    gmn_frac value;
    uint8_t dots = 0;
    if (!gmn_value_of(length_of(note), &value, &dots) || dots > 1)
        return false;
    int inside = strength(beats, point), start = strength(beats, note.start),
        end = strength(beats, note.end);
    if (inside <= BEAT && length_of(beat_at(beats, note.start)).num % 3 == 0)
        return start <= BEAT && end <= BEAT && (start <= inside || (!rest && end <= inside));
    if (rest)
        return start < inside && (!dots || inside > BEAT);
    bool syncopated =
        gmn_frac_equal(length_of(note), unit) &&
        gmn_frac_equal(gmn_frac_add(note.start, note.end), gmn_frac_add(point, point));
    return start <= inside || end <= inside || syncopated;
}

static gmn_frac cut_plain(const gmn_beats *beats, span note, bool rest)
{
    gmn_frac longest = gmn_frac_add(note.start, (gmn_frac){ 4, 1 }), point, unit;
    note.end = gmn_frac_min(note.end, longest);
    while (strongest_within(beats, note, &point, &unit) &&
           !hides_no_beat(beats, note, point, unit, rest))
        note.end = point;
    return note.end;
}

/* How the edges inside a span lie. */
typedef struct {
    int64_t parts;       /* the least odd number that divides as they do */
    bool on_grid;        /* all lie at whole parts of the span */
    bool on_division;    /* one lies where the span divides */
    size_t odd_children; /* the divisions that hold an edge off the binary grid */
} survey;

static survey survey_span(const gmn_beats *beats, span s)
{
    survey found = { 1, true, false, 0 };
    size_t first = 0;
    GMN_BISECT(first, beats->edges.count, !gmn_frac_less(s.start, beats->edges.at[first]));
    size_t end = first;
    gmn_frac counted = { -1, 1 };
    for (; end < beats->edges.count && gmn_frac_less(beats->edges.at[end], s.end); end++) {
        gmn_frac edge = beats->edges.at[end], child = child_at(s, edge).start;
        found.parts = gmn_lcm(found.parts, gmn_odd_part(edge.den));
        found.on_division |= gmn_frac_equal(child, edge);
        if (!is_binary(edge) && !gmn_frac_equal(child, counted)) {
            found.odd_children++;
            counted = child;
        }
    }
    gmn_frac part = gmn_frac_scale(length_of(s), 1, found.parts);
    for (size_t i = first; i < end; i++)
        found.on_grid &= gmn_frac_mod(gmn_frac_sub(beats->edges.at[i], s.start), part).num == 0;
    return found;
}

/* Two plain beats, as quarter triplets take; an empty span if the bar has no such pair there. */
static span pair_around(const gmn_beats *beats, span beat)
{
    gmn_frac length = gmn_frac_scale(length_of(beat), 2, 1);
    gmn_frac start = gmn_frac_sub(beat.start, gmn_frac_mod(beat.start, length));
    span pair = { start, gmn_frac_add(start, length) };
    bool fits = !beats->meter.beats || !gmn_frac_less(gmn_meter_length(beats->meter), pair.end);
    return fits && length.num == 1 ? pair : (span){ start, start };
}

/* Finds the tuplet that holds an edge off the binary grid. */
static void find_cell(gmn_beats *beats, gmn_frac edge)
{
    if (gmn_frac_less(beats->cell_start, edge) && gmn_frac_less(edge, beats->cell_end))
        return;
    span beat = beat_at(beats, edge), cell = pair_around(beats, beat);
    survey found = { 0 };
    if (gmn_frac_less(cell.start, cell.end))
        found = survey_span(beats, cell);
    if (!found.on_grid || found.odd_children < 2) {
        for (cell = beat;; cell = child_at(cell, edge)) {
            found = survey_span(beats, cell);
            if (found.on_grid || (!found.on_division && found.odd_children > 1) || is_finest(cell))
                break;
        }
    }
    beats->cell_start = cell.start;
    beats->cell_end = cell.end;
    beats->cell_parts = found.parts;
}

/* The longest value, with a dot at most, that the tuplet allows. */
static gmn_frac cut_in_cell(const gmn_beats *beats, span note)
{
    note.end = gmn_frac_min(note.end, beats->cell_end);
    gmn_frac drawn = gmn_frac_scale(length_of(note), beats->cell_parts, 1);
    if (!is_binary(drawn) || gmn_odd_part(drawn.num) <= 3)
        return note.end;
    int64_t top = (int64_t)1 << (63 - __builtin_clzll((uint64_t)drawn.num));
    return gmn_frac_add(note.start, gmn_frac_scale(length_of(note), top, drawn.num));
}

gmn_frac gmn_beats_cut(gmn_beats *beats, gmn_frac start, gmn_frac end, bool rest)
{
    span note = { start, end };
    if (!is_binary(start) || !is_binary(end)) {
        find_cell(beats, is_binary(start) ? end : start);
        if (!gmn_frac_less(start, beats->cell_start))
            return cut_in_cell(beats, note);
        note.end = beats->cell_start;
    }
    return cut_plain(beats, note, rest);
}
