/* Splits events at bar lines, and further until each has one written value. The pieces are tied. */
#include "core/text.h"
#include "notation/beats.h"
#include "notation/passes.h"

typedef struct {
    gmn_notation *notation;
    gmn_part_voice out;
    gmn_beats beats;
    size_t part;
    size_t split_count; /* events and notes made by splitting, which the limit on events bounds */
} splitter;

static void take_nearest_value(const splitter *s, gmn_event *event)
{
    event->value = (gmn_frac){ GMN_LONGEST_VALUE, 1 };
    while (event->value.den < GMN_SHORTEST_VALUE && gmn_frac_less(event->duration, event->value))
        event->value = gmn_frac_scale(event->value, 1, 2);
    event->dots = 0;
    event->actual = event->normal = 1;
    gmn_report(s->notation->score->ctx, GMN_DIAG_APPROXIMATED | GMN_DIAG_MINOR | GMN_DIAG_SILENT,
               GMN_AT_BAR(s->part, event->measure),
               "a length that no note value fits is drawn with the nearest");
}

static bool is_on_every_piece(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_TREM ||
           (gmn_role(tag) == GMN_ROLE_HEAD && tag->kind != GMN_TAG_ACCIDENTAL);
}

static bool is_on_last_piece(const gmn_mark *mark)
{
    return mark->edge == GMN_EDGE_STOP || mark->tag->kind == GMN_TAG_FERMATA ||
           gmn_tag_has_flag(mark->tag, GMN_TAG_TRAILS);
}

/* Moves or copies to the second piece of a split note the marks that belong there. */
static void split_marks(gmn_notation *notation, gmn_mark **first, gmn_mark **second)
{
    *second = NULL;
    while (*first) {
        gmn_mark *mark = *first;
        if (is_on_last_piece(mark) || is_on_every_piece(mark->tag))
            gmn_notation_add_mark(notation, second, mark->tag, mark->edge);
        if (is_on_last_piece(mark))
            *first = mark->next;
        else
            first = &mark->next;
    }
}

/* Shortens the event to end at `cut`, and returns the remainder, which is tied to it. */
static gmn_event *cut_event(splitter *s, gmn_event *event, gmn_frac cut)
{
    gmn_notation *notation = s->notation;
    gmn_check_limit(notation->score->ctx, GMN_LIMIT_EVENTS, ++s->split_count,
                    GMN_AT_BAR(s->part, event->measure));
    gmn_event *remainder = GMN_NEW(notation->arena, gmn_event);
    event->value = GMN_FRAC_ZERO;
    *remainder = *event;
    remainder->notes = NULL;
    remainder->lyrics = NULL;
    remainder->offset = cut;
    remainder->duration = gmn_frac_sub(gmn_event_end(event), cut);
    event->duration = gmn_frac_sub(cut, event->offset);
    remainder->beam = remainder->beam == GMN_BEAM_BEGIN ? GMN_BEAM_CONTINUE : remainder->beam;
    event->beam = event->beam == GMN_BEAM_END ? GMN_BEAM_CONTINUE : event->beam;
    split_marks(notation, &event->marks, &remainder->marks);
    GMN_EACH_LINKED(gmn_note, note, event->notes) {
        gmn_note *tied = gmn_notation_add_note(notation, remainder, note->pitch);
        tied->staff = note->staff;
        tied->tie_start = note->tie_start;
        tied->tie_stop = note->tie_start = true;
        split_marks(notation, &note->marks, &tied->marks);
        s->split_count++;
    }
    return remainder;
}

static inline void keep(splitter *s, gmn_event *event)
{
    *GMN_PUSH(s->notation->arena, s->out.events) = event;
}

static void cut_at_bars(splitter *s, gmn_event *event)
{
    for (;;) {
        gmn_measure *measure = &s->notation->measures.at[event->measure];
        keep(s, event);
        if (!gmn_frac_less(measure->length, gmn_event_end(event)))
            return;
        if (measure == &GMN_LAST(s->notation->measures)) {
            measure->length = gmn_event_end(event);
            return;
        }
        event = cut_event(s, event, measure->length);
        event->measure++;
        event->offset = GMN_FRAC_ZERO;
    }
}

static void add_rest(splitter *s, size_t measure, gmn_frac start, gmn_frac end)
{
    if (gmn_frac_less(start, end))
        gmn_notation_add_event(s->notation, &s->out, measure, start, gmn_frac_sub(end, start))
            ->staff = s->out.staff;
}

/* Fills the gaps of a voice with rests: in every measure, or only in those where it has events. */
static void fill_rests(splitter *s, const gmn_part_voice *voice, bool everywhere)
{
    const gmn_notation *notation = s->notation;
    size_t next = 0, count = voice->events.count;
    for (size_t measure = 0; measure < notation->measures.count; measure++) {
        if (!everywhere && next == count)
            break;
        if (!everywhere)
            measure = voice->events.at[next]->measure;
        gmn_frac reached = GMN_FRAC_ZERO;
        for (; next < count && voice->events.at[next]->measure == measure; next++) {
            add_rest(s, measure, reached, voice->events.at[next]->offset);
            keep(s, voice->events.at[next]);
            reached = gmn_event_end(voice->events.at[next]);
        }
        add_rest(s, measure, reached, notation->measures.at[measure].length);
    }
}

static void load_beats(splitter *s, gmn_event *const *events, size_t count, gmn_frac pickup_shift)
{
    gmn_beats *beats = &s->beats;
    beats->meter = s->notation->measures.at[events[0]->measure].meter;
    beats->tuplet_start = beats->tuplet_end = GMN_FRAC_ZERO;
    beats->edges.count = 0;
    for (size_t i = 0; i < count; i++) {
        gmn_frac start = gmn_frac_add(pickup_shift, events[i]->offset);
        *GMN_PUSH(s->notation->arena, beats->edges) = start;
        *GMN_PUSH(s->notation->arena, beats->edges) = gmn_frac_add(start, events[i]->duration);
    }
}

static void cut_by_beats(splitter *s, gmn_event *event, gmn_frac pickup_shift)
{
    gmn_frac end = gmn_frac_add(pickup_shift, gmn_event_end(event));
    while (event) {
        gmn_frac start = gmn_frac_add(pickup_shift, event->offset);
        gmn_frac cut = gmn_beats_split_point(&s->beats, start, end, !event->notes);
        bool is_last = !gmn_frac_less(start, cut) || !gmn_frac_less(cut, end);
        gmn_event *remainder =
            is_last ? NULL : cut_event(s, event, gmn_frac_sub(cut, pickup_shift));
        if (!gmn_event_infer_value(event))
            take_nearest_value(s, event);
        keep(s, event);
        event = remainder;
    }
}

static bool is_centred(const gmn_event *rest)
{
    const gmn_tag *format = gmn_marks_find(rest->marks, GMN_TAG_REST_FORMAT);
    const gmn_param *centred = format ? gmn_tag_peek(format, GMN_PARAM_CENTERED) : NULL;
    return centred && gmn_text_equal(centred->text, "true");
}

static bool is_measure_rest(const gmn_measure *measure, const gmn_event *event)
{
    if (event->notes || event->offset.num || !gmn_frac_equal(event->duration, measure->length))
        return false;
    if (event->value.num)
        return event->whole_measure || (gmn_frac_equal(event->value, GMN_FRAC_ONE) && !event->dots);
    return event->whole_measure || is_centred(event) ||
           (measure->meter.beats &&
            !gmn_frac_less(measure->length, gmn_meter_length(measure->meter)));
}

/* Gives the event its written value. False if it must first be split by the beats. */
static bool find_value(splitter *s, gmn_event *event)
{
    if (!event->actual || !event->normal)
        event->actual = event->normal = 1;
    event->whole_measure = is_measure_rest(&s->notation->measures.at[event->measure], event);
    if (event->whole_measure) {
        event->value = GMN_FRAC_ONE;
        event->dots = 0;
    } else if (!event->duration.num) {
        event->grace = event->grace ? event->grace : gmn_tag_new(s->notation->score, GMN_TAG_GRACE);
        event->value = event->value.num ? event->value : (gmn_frac){ 1, 8 };
    }
    return event->value.num || (!s->notation->by_the_beat && gmn_event_infer_value(event));
}

/* A short path for most notes. False leaves the event to find_value(). */
static inline bool find_plain_value(const splitter *s, gmn_event *event)
{
    if (!event->notes || event->whole_measure || event->actual != 1 || event->normal != 1)
        return false;
    if (event->value.num)
        return event->duration.num != 0;
    if (s->notation->by_the_beat || event->duration.num != 1 ||
        !gmn_is_power_of_two(event->duration.den) || event->duration.den > GMN_SHORTEST_VALUE)
        return false;
    event->value = event->duration;
    event->dots = 0;
    return true;
}

/* Returns the index of the first event that must be split, or the count if there is none. */
static size_t find_values(splitter *s, const gmn_part_voice *voice)
{
    GMN_EACH(gmn_event *, event, voice->events)
        if (!find_plain_value(s, *event) && !find_value(s, *event))
            return (size_t)(event - voice->events.at);
    return voice->events.count;
}

/* The events before `first_unvalued` have their values already. */
static void split_measure(splitter *s, gmn_event *const *events, size_t count,
                          gmn_event *const *first_unvalued)
{
    bool loaded = false;
    gmn_frac pickup_shift = GMN_FRAC_ZERO;
    for (size_t i = 0; i < count; i++) {
        if (events + i < first_unvalued || find_value(s, events[i])) {
            keep(s, events[i]);
            continue;
        }
        if (!loaded) {
            pickup_shift = gmn_measure_pickup_shift(s->notation, events[i]->measure);
            load_beats(s, events, count, pickup_shift);
            loaded = true;
        }
        cut_by_beats(s, events[i], pickup_shift);
    }
}

/* Each stage reads the voice's events and writes s->out. This swaps the two for the next stage. */
static void end_stage(splitter *s, gmn_part_voice *voice)
{
    gmn_part_voice old = *voice;
    voice->events = s->out.events;
    s->out.events = old.events;
    s->out.events.count = 0;
}

static void split_voice(splitter *s, gmn_part_voice *voice, bool first_on_staff)
{
    s->out.staff = voice->staff;
    if (!gmn_voice_may_have(voice, GMN_UNORDERED_EVENTS | GMN_IRREGULAR_VALUES))
        return;
    voice->absent_features &= ~(unsigned)(GMN_IRREGULAR_VALUES | GMN_MARKS | GMN_TIES | GMN_GRACES);
    if (gmn_voice_may_have(voice, GMN_UNORDERED_EVENTS)) {
        GMN_RESERVE(s->notation->arena, s->out.events, voice->events.count);
        GMN_EACH(gmn_event *, event, voice->events)
            cut_at_bars(s, *event);
        end_stage(s, voice);
    }
    if (s->notation->by_the_beat) {
        fill_rests(s, voice, first_on_staff);
        end_stage(s, voice);
    }
    size_t first_unvalued = find_values(s, voice);
    if (first_unvalued == voice->events.count)
        return;
    gmn_event **events = voice->events.at;
    for (size_t first = 0, end = 0; first < voice->events.count; first = end) {
        while (end < voice->events.count && events[end]->measure == events[first]->measure)
            end++;
        split_measure(s, events + first, end - first, events + first_unvalued);
    }
    end_stage(s, voice);
}

void gmn_rhythm_complete(gmn_notation *notation, gmn_part *part)
{
    splitter s = { .notation = notation,
                   .part = part->index,
                   .split_count = notation->split_count };
    for (size_t i = 0; i < part->voices.count; i++) {
        gmn_part_voice *voice = part->voices.at[i];
        split_voice(&s, voice, i == 0 || part->voices.at[i - 1]->staff != voice->staff);
        gmn_tuplets_complete(notation, voice, true);
    }
    notation->split_count = s.split_count;
}
