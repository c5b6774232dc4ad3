/*
 * From each voice's own clock to the measures that all parts share. The top voice's bar lines
 * count for as long as it lasts. No note moves: one that crosses a bar line is split and tied.
 */
#include "core/sort.h"
#include "formats/abc/reader.h"

typedef struct {
    abc_reader *r;
    GMN_VEC(gmn_frac) ends; /* of the measures */
    gmn_map shared_signs;   /* those that several voices of a part may each have given */
    uint64_t splits;
} barring;

static int by_time(const void *a, const void *b)
{
    return gmn_frac_compare(*(const gmn_frac *)a, *(const gmn_frac *)b);
}

static bool needs_bar_line(const abc_sign *sign)
{
    return sign->time.num &&
           (gmn_role(sign->tag) == GMN_ROLE_BARLINE || sign->tag->kind == GMN_TAG_VOLTA);
}

static void gather_ends(barring *b)
{
    abc_reader *r = b->r;
    gmn_frac covered = GMN_FRAC_ZERO;
    GMN_EACH(abc_voice *, voice, r->voices) {
        GMN_EACH(gmn_frac, end, (*voice)->bars)
            if (gmn_frac_less(covered, *end))
                *GMN_PUSH(r->arena, b->ends) = covered = *end;
    }
    if (r->voices.count == 1)
        return;
    GMN_EACH(abc_voice *, voice, r->voices) {
        GMN_EACH(abc_sign, sign, (*voice)->signs)
            if (needs_bar_line(sign))
                *GMN_PUSH(r->arena, b->ends) = sign->time;
    }
    GMN_SORT(r->ctx, b->ends, by_time);
    size_t kept = 0;
    GMN_EACH(gmn_frac, end, b->ends)
        if (!kept || !gmn_frac_equal(b->ends.at[kept - 1], *end))
            b->ends.at[kept++] = *end;
    b->ends.count = kept;
}

static gmn_frac start_of(const barring *b, size_t measure)
{
    return measure ? b->ends.at[measure - 1] : GMN_FRAC_ZERO;
}

static size_t measure_at(const barring *b, gmn_frac time, abc_anchor anchor)
{
    size_t low = 0, high = b->ends.count ? b->ends.count - 1 : 0;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (gmn_frac_compare(b->ends.at[middle], time) < (anchor == ABC_CLOSES ? 0 : 1))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void check_bar_lines(const barring *b, const abc_voice *voice)
{
    GMN_EACH(const gmn_frac, end, voice->bars) {
        size_t measure = measure_at(b, *end, ABC_CLOSES);
        if (!gmn_frac_equal(b->ends.at[measure], *end)) {
            gmn_report(b->r->ctx, GMN_DIAG_REPAIRED, GMN_AT_BAR(voice->part_index, measure),
                       "gave a voice the bar lines of the voice above, as its own differ");
            return;
        }
    }
}

static void make_measures(barring *b)
{
    gmn_notation *notation = b->r->notation;
    gather_ends(b);
    gmn_notation_measure(notation, b->ends.count ? b->ends.count - 1 : 0);
    for (size_t i = 0; i < b->ends.count; i++)
        notation->measures.at[i].length = gmn_frac_sub(b->ends.at[i], start_of(b, i));
    GMN_EACH(const abc_sign, sign, b->r->voices.at[0]->signs) {
        gmn_meter meter;
        if (sign->tag->kind == GMN_TAG_METER && !sign->time.num && b->ends.count > 1 &&
            gmn_meter_from_tag(sign->tag, &meter))
            notation->measures.at[0].implicit =
                gmn_frac_less(b->ends.at[0], gmn_meter_length(meter));
    }
}

static bool has_flags(const abc_event *event)
{
    return event->event.value.den > 4;
}

typedef struct {
    gmn_event *last; /* the latest note of the beam so far, or NULL */
    size_t measure;
} beam;

static void extend_beam(beam *open, const abc_event *source, gmn_event *event)
{
    if (!source->joined || !has_flags(source) || open->measure != event->measure)
        open->last = NULL;
    open->measure = event->measure;
    if (!event->notes || !has_flags(source))
        return;
    if (open->last) {
        open->last->beam = open->last->beam ? GMN_BEAM_CONTINUE : GMN_BEAM_BEGIN;
        event->beam = GMN_BEAM_END;
    }
    open->last = event;
}

static void set_value(abc_event *source)
{
    gmn_event *event = &source->event;
    if (!event->whole_measure && gmn_value_of(source->written, &event->value, &event->dots))
        return;
    event->value = event->grace ? (gmn_frac){ 1, 8 } : GMN_FRAC_ZERO;
    event->dots = 0;
}

/* Cuts an event short, and returns the rest of it, tied to it, in the next measure. */
GMN_NOT_INLINE static gmn_event *split(barring *b, gmn_part_voice *voice, gmn_event *event,
                                       gmn_frac kept)
{
    gmn_notation *notation = b->r->notation;
    gmn_check_limit(b->r->ctx, GMN_LIMIT_EVENTS, ++b->splits, GMN_NOWHERE);
    gmn_event *rest = gmn_notation_add_event(notation, voice, event->measure + 1, GMN_FRAC_ZERO,
                                             gmn_frac_sub(event->duration, kept));
    rest->staff = event->staff;
    event->duration = kept;
    event->value = GMN_FRAC_ZERO;
    event->dots = 0;
    event->whole_measure = false;
    GMN_EACH_LINKED(gmn_note, note, event->notes) {
        gmn_note *tied = gmn_notation_add_note(notation, rest, note->pitch);
        tied->tie_start = note->tie_start;
        tied->tie_stop = note->tie_start = true;
    }
    return rest;
}

GMN_NOT_INLINE static void keep_within_measures(barring *b, gmn_part_voice *voice, gmn_event *event)
{
    for (;;) {
        gmn_frac length = b->r->notation->measures.at[event->measure].length;
        gmn_frac room = gmn_frac_sub(length, event->offset);
        event->whole_measure &= gmn_frac_equal(event->duration, length);
        if (!gmn_frac_less(room, event->duration) || event->measure + 1 >= b->ends.count)
            return;
        event = split(b, voice, event, room);
    }
}

static gmn_event *add_event(barring *b, gmn_part_voice *voice, abc_event *source, size_t measure)
{
    abc_reader *r = b->r;
    set_value(source);
    gmn_event *event = *GMN_PUSH(r->notation->arena, voice->events) = &source->event;
    event->offset = gmn_frac_sub(event->offset, start_of(b, measure));
    event->measure = (uint32_t)measure;
    event->staff = voice->staff;
    GMN_EACH_LINKED(gmn_note, note, voice->staff ? event->notes : NULL)
        note->staff = voice->staff;
    if (source->invisible)
        gmn_notation_add_mark(r->notation, &event->marks, gmn_tag_new(r->score, GMN_TAG_HIDDEN),
                              GMN_EDGE_NONE);
    if (r->voices.count > 1 || event->whole_measure || measure != source->bar)
        keep_within_measures(b, voice, event);
    return event;
}

/* Grace notes before a bar line stay before it. */
static abc_anchor anchor_of(const abc_voice *voice, const abc_event *event)
{
    bool ends_bar = event->event.grace && event->bar < voice->bars.count &&
                    gmn_frac_equal(voice->bars.at[event->bar], event->event.offset);
    return ends_bar ? ABC_CLOSES : ABC_OPENS;
}

/* The event's measure, which is not before the one given. */
static inline size_t measure_from(const barring *b, size_t measure, const abc_voice *voice,
                                  const abc_event *event)
{
    gmn_frac time = event->event.offset;
    for (; measure + 1 < b->ends.count && !gmn_frac_less(time, b->ends.at[measure]); measure++)
        if (anchor_of(voice, event) == ABC_CLOSES && gmn_frac_equal(time, b->ends.at[measure]))
            break;
    return measure;
}

GMN_NOT_INLINE static void fill_layer(barring *b, const abc_voice *voice, const abc_layer *layer)
{
    gmn_part_voice *target = NULL;
    beam beams[2] = { { 0 } }; /* of notes and of grace notes */
    size_t measure = 0;
    GMN_EACH(abc_event *const, each, layer->events) {
        abc_event *source = *each;
        if (source->invisible && !source->event.marks) {
            beams[0].last = NULL;
            continue;
        }
        if (!target) {
            target =
                gmn_notation_voice(b->r->notation, voice->part, (int)voice->part->voices.count + 1);
            target->staff = voice->staff;
            GMN_RESERVE(b->r->notation->arena, target->events, layer->events.count);
        }
        measure = measure_from(b, measure, voice, source);
        gmn_event *event = add_event(b, target, source, measure);
        extend_beam(&beams[event->grace != NULL], source, event);
    }
}

static bool is_for_whole_part(const gmn_tag *tag)
{
    return gmn_role(tag) == GMN_ROLE_BARLINE || tag->kind == GMN_TAG_VOLTA ||
           tag->kind == GMN_TAG_KEY || tag->kind == GMN_TAG_METER ||
           tag->kind == GMN_TAG_TRANSPOSITION;
}

/* The tag that another voice gave for the same purpose, place and moment; NULL if this is first. */
static gmn_tag *earlier_sign(barring *b, const abc_voice *voice, const abc_sign *sign, int staff)
{
    bool for_score = sign->tag->kind == GMN_TAG_TEMPO || sign->tag->kind == GMN_TAG_MARK;
    const int64_t key[] = { for_score ? -1 : (int64_t)voice->part_index,
                            for_score ? 0 : staff,
                            sign->tag->kind,
                            sign->edge,
                            sign->time.num,
                            sign->time.den };
    gmn_map_entry *entry = gmn_map_put(&b->shared_signs, key, sizeof key);
    gmn_tag *earlier = entry->value;
    if (!earlier)
        entry->value = sign->tag;
    return earlier;
}

/* False if another voice has said it already. A key that differs is for the voice's own staff. */
static bool is_news(barring *b, const abc_voice *voice, const abc_sign *sign, int *staff)
{
    gmn_tag *tag = sign->tag;
    bool printed_once = tag->kind == GMN_TAG_TEMPO || tag->kind == GMN_TAG_MARK;
    if (!printed_once && !is_for_whole_part(tag) && gmn_role(tag) != GMN_ROLE_ATTRIBUTE &&
        tag->kind != GMN_TAG_MREST)
        return true;
    gmn_tag *earlier = earlier_sign(b, voice, sign, *staff);
    if (!earlier || gmn_tag_equal(earlier, tag))
        return !earlier;
    if (tag->kind != GMN_TAG_KEY || !voice->staff)
        return printed_once;
    *staff = voice->staff;
    return !earlier_sign(b, voice, sign, *staff);
}

static void add_signs(barring *b, const abc_voice *voice)
{
    GMN_EACH(const abc_sign, sign, voice->signs) {
        int staff = is_for_whole_part(sign->tag) ? GMN_ALL_STAVES : voice->staff;
        if (b->r->voices.count > 1 && !is_news(b, voice, sign, &staff))
            continue;
        if (sign->tag->kind == GMN_TAG_REPEAT_BEGIN &&
            (!b->ends.count || !gmn_frac_less(sign->time, GMN_LAST(b->ends))))
            continue; /* a tune that ends in "::" */
        size_t measure = measure_at(b, sign->time, sign->anchor);
        gmn_frac offset = sign->anchor == ABC_ENDS_BAR
                              ? GMN_MEASURE_END
                              : gmn_frac_sub(sign->time, start_of(b, measure));
        gmn_notation_add_direction(
            b->r->notation, voice->part,
            (gmn_direction){ sign->tag, offset, (uint32_t)measure, staff, sign->edge });
    }
}

void gmn_abc_fill_measures(abc_reader *r)
{
    barring b = { .r = r, .shared_signs.arena = r->arena };
    make_measures(&b);
    GMN_EACH(abc_voice *, voice, r->voices) {
        if (voice != r->voices.at)
            check_bar_lines(&b, *voice);
        GMN_EACH(abc_layer *, layer, (*voice)->layers)
            fill_layer(&b, *voice, *layer);
        add_signs(&b, *voice);
    }
}
