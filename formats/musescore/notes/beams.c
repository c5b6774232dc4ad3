/*
 * Beams. A file stores only where the user changed them, so the others are found as MuseScore finds
 * them: each meter has places where eighths, 16ths and shorter notes start a new beam.
 */
#include "formats/musescore/reader.h"
#include "notation/read/stems.h"

/* The three lengths of note that have their own breaks, and what each may do at a place. */
enum { EIGHTHS, SIXTEENTHS, SHORTER, BITS_PER_LENGTH = 4 };
enum { GOES_ON, BREAKS, BREAKS_INNER };
enum {
    BREAK_ALL = 0x111,
    BREAK_FROM_16THS = 0x110,
    BREAK_INNER_32NDS = 0x200,
    PLACES_PER_WHOLE = 32,
    PLACES_PER_EIGHTH = 4,
    PLACES_PER_QUARTER = 8
};

ms_beam_mode gmn_ms_beam_mode(const char *name)
{
    static const ms_beam_mode modes[] = { MS_BEAM_AUTO,       MS_BEAM_AUTO,       MS_BEAM_BEGIN,
                                          MS_BEAM_JOIN,       MS_BEAM_END,        MS_BEAM_NONE,
                                          MS_BEAM_JOIN_OUTER, MS_BEAM_JOIN_OUTER, MS_BEAM_JOIN };
    return modes[1 + gmn_word_index("auto begin mid end no begin16 begin32 begin64", name)];
}

/* Whether all beams break at this place, in a meter that MuseScore has a grouping for. */
static bool starts_group(const ms_meter *meter, int place)
{
    if (meter->unit == 2)
        return place % (2 * PLACES_PER_QUARTER) == 0;
    if (meter->unit == 4 && meter->beats < 4)
        return place % PLACES_PER_QUARTER == 0;
    if (meter->unit == 4)
        return place == (meter->beats == 4 ? 2 : 3) * PLACES_PER_QUARTER;
    if (meter->beats == 7)
        return place == 3 * PLACES_PER_EIGHTH || place == 5 * PLACES_PER_EIGHTH;
    return place % (3 * PLACES_PER_EIGHTH) == 0;
}

static uint16_t usual_break(const ms_meter *meter, int place)
{
    int beats = meter->beats;
    bool has_grouping = (meter->unit == 2 && beats >= 2 && beats <= 4) ||
                        (meter->unit == 4 && beats >= 2 && beats <= 6) ||
                        (meter->unit == 8 &&
                         (beats == 3 || (beats >= 5 && beats <= 7) || beats == 9 || beats == 12));
    if (!has_grouping)
        return place * meter->unit % PLACES_PER_WHOLE ? 0 : BREAK_ALL;
    if (starts_group(meter, place))
        return BREAK_ALL;
    if (meter->unit < 8 && place % PLACES_PER_QUARTER == 0)
        return BREAK_FROM_16THS;
    return place % PLACES_PER_EIGHTH ? 0 : BREAK_INNER_32NDS;
}

void gmn_ms_find_beam_breaks(ms_meter *meter, gmn_xml *groups)
{
    for (int place = 1; !groups && place < MS_MOST_BEAM_PLACES; place++)
        meter->beam_breaks[place] = usual_break(meter, place);
    GMN_XML_EACH(node, groups, "Node") {
        int64_t place = gmn_xml_int(gmn_xml_attr(node, "pos"), 0);
        int64_t action = gmn_xml_int(gmn_xml_attr(node, "action"), 0);
        if (place > 0 && place < MS_MOST_BEAM_PLACES)
            meter->beam_breaks[place] = (uint16_t)action;
    }
}

static int length_of(const gmn_event *event)
{
    return event->value.den <= 8 ? EIGHTHS : event->value.den == 16 ? SIXTEENTHS : SHORTER;
}

/* The 32nd of a full bar on which the event starts, or 0 if it starts on none. */
static int place_of(const ms_reader *r, gmn_frac pickup_shift, const gmn_event *event)
{
    gmn_frac time = pickup_shift.num ? gmn_frac_add(event->offset, pickup_shift) : event->offset;
    if (r->meter.stretch.num != r->meter.stretch.den)
        time = gmn_frac_mul(time, r->meter.stretch);
    if (time.den > PLACES_PER_WHOLE || (time.den & (time.den - 1)) || time.num > INT16_MAX)
        return 0;
    int64_t place = time.num * PLACES_PER_WHOLE >> __builtin_ctzll((uint64_t)time.den);
    return place < MS_MOST_BEAM_PLACES ? (int)place : 0;
}

/* In meters of quarters, the shortest note of the beats on both sides decides at a beat. */
static int shortest_around(const ms_voice *voice, const ms_beamed *at)
{
    const gmn_frac beat = { 1, 4 };
    const ms_beamed *first = voice->in_measure.at, *end = first + voice->in_measure.count;
    gmn_frac from = gmn_frac_sub(at->event->offset, beat),
             to = gmn_frac_add(at->event->offset, beat);
    int shortest = length_of(at->event);
    for (const ms_beamed *other = at;
         other-- > first && !gmn_frac_less(other->event->offset, from);)
        shortest = GMN_MAX(shortest, length_of(other->event));
    for (const ms_beamed *other = at; ++other < end && gmn_frac_less(other->event->offset, to);)
        shortest = GMN_MAX(shortest, length_of(other->event));
    return shortest;
}

static ms_beam_mode usual_mode(const ms_reader *r, const ms_voice *voice, const ms_beamed *at,
                               int place)
{
    const gmn_event *before = at[-1].event;
    if (!gmn_frac_equal(gmn_frac_add(before->offset, before->duration), at->event->offset))
        return MS_BEAM_BEGIN;
    unsigned breaks = r->meter.beam_breaks[place];
    if (!breaks || breaks == BREAK_ALL)
        return breaks ? MS_BEAM_BEGIN : MS_BEAM_JOIN;
    int length = length_of(at->event);
    if (r->meter.unit == 4 && place % PLACES_PER_QUARTER == 0)
        length = shortest_around(voice, at);
    unsigned action = breaks >> (BITS_PER_LENGTH * length) & 0xF;
    /* At the edge of a tuplet, notes break as the next shorter ones would. */
    if (action == GOES_ON && at->tuplet != at[-1].tuplet && length < SHORTER)
        action = breaks >> (BITS_PER_LENGTH * (length + 1)) & 0xF;
    return action == BREAKS         ? MS_BEAM_BEGIN
           : action == BREAKS_INNER ? MS_BEAM_JOIN_OUTER
                                    : MS_BEAM_JOIN;
}

static void join(ms_voice *voice, gmn_event *event, bool only_outer_beam)
{
    gmn_event *before = voice->open_beam;
    before->beam = before->beam == GMN_BEAM_END ? GMN_BEAM_CONTINUE : GMN_BEAM_BEGIN;
    event->beam = GMN_BEAM_END;
    event->beam_break = only_outer_beam && event->value.den > 8 && before->value.den > 8;
}

static void beam_event(ms_voice *voice, const ms_beamed *at, ms_beam_mode mode)
{
    gmn_event *event = at->event;
    if (mode == MS_BEAM_BEGIN || mode == MS_BEAM_NONE) {
        voice->open_beam = NULL;
        voice->beam_stem = GMN_STEM_AUTO;
    }
    if (at->beam_stem)
        voice->beam_stem = at->beam_stem;
    if (!event->notes || mode == MS_BEAM_NONE)
        return;
    if (voice->open_beam)
        join(voice, event, mode == MS_BEAM_JOIN_OUTER);
    if (voice->beam_stem && event->stem != GMN_STEM_NONE)
        event->stem = (uint8_t)voice->beam_stem;
    voice->open_beam = mode == MS_BEAM_END ? NULL : event;
}

/* A flipped beam over two staves nearly always lies between them, whichever way it was flipped. */
static void settle_flipped_beams(const ms_reader *r, const ms_voice *voice)
{
    GMN_VEC(gmn_event *) beamed = { 0 };
    GMN_EACH(const ms_beamed, at, voice->in_measure) {
        if (at->event->beam == GMN_BEAM_BEGIN)
            beamed.count = 0;
        if (at->event->beam && at->event->stem != GMN_STEM_AUTO)
            *GMN_PUSH(r->arena, beamed) = at->event;
        if (at->event->beam == GMN_BEAM_END)
            gmn_stems_point_inward(beamed.at, beamed.count);
    }
}

/* A short measure that is left out of the count is the end of a full one. */
static gmn_frac find_pickup_shift(const ms_reader *r)
{
    if (!r->notation->measures.at[r->measure].implicit)
        return GMN_FRAC_ZERO;
    return gmn_frac_max(GMN_FRAC_ZERO, gmn_frac_sub(gmn_ms_meter_length(&r->meter),
                                                    r->measures.at[r->measure].length));
}

void gmn_ms_beam_voice(const ms_reader *r, ms_voice *voice)
{
    if (!voice->in_measure.count) {
        voice->open_beam = NULL;
        return;
    }
    gmn_frac pickup_shift = find_pickup_shift(r);
    GMN_EACH(const ms_beamed, at, voice->in_measure) {
        ms_beam_mode mode = at->mode;
        if (at->event->value.den < 8 && (at->event->notes || mode == MS_BEAM_AUTO))
            mode = MS_BEAM_NONE;
        else if (mode == MS_BEAM_AUTO && (at == voice->in_measure.at || !voice->open_beam))
            mode = MS_BEAM_BEGIN;
        else if (mode == MS_BEAM_AUTO)
            mode = usual_mode(r, voice, at, place_of(r, pickup_shift, at->event));
        beam_event(voice, at, mode);
    }
    settle_flipped_beams(r, voice);
}
