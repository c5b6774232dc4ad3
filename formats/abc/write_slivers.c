/* Spelling an odd length with ties can leave a last note too short for ABC. It joins the others. */
#include "formats/abc/writer.h"

enum { SLIVERS_PER_WHOLE = 1024 };

static bool is_all_tied(const gmn_note *from, const gmn_note *to)
{
    for (; from && to; from = from->next, to = to->next)
        if (!from->tie_start || gmn_pitch_key(from->pitch) != gmn_pitch_key(to->pitch))
            return false;
    return !from && !to;
}

static bool can_join(const gmn_event *event, const gmn_event *sliver)
{
    return event->measure == sliver->measure && !event->grace && event->cue == sliver->cue &&
           !sliver->lyrics && is_all_tied(event->notes, sliver->notes) &&
           gmn_frac_equal(gmn_frac_add(event->offset, event->duration), sliver->offset);
}

static void join(gmn_event *event, const gmn_event *sliver)
{
    event->duration = gmn_frac_add(event->duration, sliver->duration);
    const gmn_note *later = sliver->notes;
    for (gmn_note *note = event->notes; note && later; note = note->next, later = later->next)
        note->tie_start = later->tie_start;
    for (gmn_mark *mark = sliver->marks, *next = NULL; mark; mark = next) {
        next = mark->next;
        mark->next = event->marks;
        event->marks = mark;
    }
}

static bool is_sliver(const gmn_event *event)
{
    gmn_frac length = event->duration;
    return !event->grace && length.num < length.den / SLIVERS_PER_WHOLE &&
           !gmn_abc_fits_one_tuplet(length);
}

static void join_in_voice(gmn_part_voice *voice)
{
    gmn_event **kept = voice->events.at;
    size_t count = 0;
    GMN_EACH(gmn_event *const, each, voice->events) {
        gmn_event *event = *each;
        for (; count && is_sliver(event) && can_join(kept[count - 1], event); event = kept[--count])
            join(kept[count - 1], event);
        kept[count++] = event;
    }
    voice->events.count = count;
}

void gmn_abc_join_slivers(abc_writer *w)
{
    GMN_EACH(gmn_part *const, part, w->notation->parts)
        GMN_EACH(gmn_part_voice *const, voice, (*part)->voices)
            join_in_voice(*voice);
}
