/* The voices, events, notes and syllables of one bar, as the public walk by bars shows them. */
#include "api/walk/bar_content.h"

const gmn_element *gmn_bar_element(const gmn_bar_maker *maker, gmn_tag *tag, gmn_edge edge)
{
    static const gmn_element_kind kinds[] = { [GMN_EDGE_NONE] = GMN_ELEMENT_TAG,
                                              [GMN_EDGE_START] = GMN_ELEMENT_TAG_OPEN,
                                              [GMN_EDGE_STOP] = GMN_ELEMENT_TAG_CLOSE };
    if (!tag)
        return NULL;
    gmn_tagged_element *tagged = GMN_NEW(maker->arena, gmn_tagged_element);
    *tagged = (gmn_tagged_element){ maker->place, tag };
    tagged->element.kind = kinds[edge];
    gmn_element_describe_tag(tagged, maker->notation->score, maker->spans);
    return &tagged->element;
}

const gmn_element *const *gmn_bar_marks(const gmn_bar_maker *maker, const gmn_mark *marks)
{
    GMN_VEC(const gmn_element *) list = { 0 };
    GMN_EACH_LINKED(const gmn_mark, mark, marks)
        *GMN_PUSH(maker->arena, list) = gmn_bar_element(maker, mark->tag, mark->edge);
    *GMN_PUSH(maker->arena, list) = NULL;
    return list.at;
}

static const gmn_bar_note *const *notes_of(const gmn_bar_maker *maker, const gmn_event *event)
{
    GMN_VEC(const gmn_bar_note *) list = { 0 };
    GMN_EACH_LINKED(const gmn_note, note, event->notes) {
        gmn_bar_note *shown = GMN_NEW(maker->arena, gmn_bar_note);
        *shown = (gmn_bar_note){ .step = (int)note->pitch.step,
                                 .alter = (int)note->pitch.alter,
                                 .octave = note->pitch.octave - GMN_OCTAVE_SHIFT,
                                 .detune = note->pitch.detune,
                                 .staff = note->staff,
                                 .shows_accidental = note->accidental,
                                 .tied_to_next = note->tie_start,
                                 .tied_to_previous = note->tie_stop,
                                 .marks = gmn_bar_marks(maker, note->marks) };
        *GMN_PUSH(maker->arena, list) = shown;
    }
    *GMN_PUSH(maker->arena, list) = NULL;
    return list.at;
}

static const gmn_bar_syllable *const *syllables_of(const gmn_bar_maker *maker,
                                                   const gmn_event *event)
{
    GMN_VEC(const gmn_bar_syllable *) list = { 0 };
    GMN_EACH_LINKED(const gmn_lyric, lyric, event->lyrics) {
        gmn_bar_syllable *shown = GMN_NEW(maker->arena, gmn_bar_syllable);
        *shown = (gmn_bar_syllable){ .text = lyric->text,
                                     .verse = lyric->verse,
                                     .verse_name = lyric->name,
                                     .continues_word = lyric->continues,
                                     .has_hyphen = lyric->hyphen,
                                     .has_extender = lyric->extends,
                                     .tag = gmn_bar_element(maker, lyric->tag, GMN_EDGE_NONE) };
        *GMN_PUSH(maker->arena, list) = shown;
    }
    *GMN_PUSH(maker->arena, list) = NULL;
    return list.at;
}

static const gmn_bar_event *event_for(const gmn_bar_maker *maker, const gmn_event *event)
{
    static const char *const stems[] = {
        [GMN_STEM_UP] = "up", [GMN_STEM_DOWN] = "down", [GMN_STEM_NONE] = "none"
    };
    static const char *const beams[] = {
        [GMN_BEAM_BEGIN] = "begin", [GMN_BEAM_CONTINUE] = "continue", [GMN_BEAM_END] = "end"
    };
    gmn_bar_event *shown = GMN_NEW(maker->arena, gmn_bar_event);
    *shown = (gmn_bar_event){ .offset = event->offset,
                              .duration = event->duration,
                              .value = event->value,
                              .dots = event->dots,
                              .tuplet_actual = event->actual,
                              .tuplet_normal = event->normal,
                              .staff = event->staff,
                              .fills_bar = event->whole_measure,
                              .stem = stems[event->stem],
                              .beam = beams[event->beam],
                              .grace = gmn_bar_element(maker, event->grace, GMN_EDGE_NONE),
                              .cue = gmn_bar_element(maker, event->cue, GMN_EDGE_NONE),
                              .syllables = syllables_of(maker, event) };
    /* These number the spans, and the order within an initializer is not defined. */
    shown->notes = notes_of(maker, event);
    shown->marks = gmn_bar_marks(maker, event->marks);
    return shown;
}

const gmn_bar_voice *gmn_bar_voice_in(gmn_bar_maker maker, const gmn_part *part, size_t voice,
                                      size_t measure)
{
    const gmn_part_voice *whole = part->voices.at[voice];
    gmn_frac start = maker.notation->measures.at[measure].start;
    GMN_VEC(const gmn_bar_event *) events = { 0 };
    maker.place.voice = voice;
    for (size_t i = gmn_voice_find_measure(whole, measure);
         i < whole->events.count && whole->events.at[i]->measure == measure; i++) {
        maker.place.time = gmn_frac_add(start, whole->events.at[i]->offset);
        *GMN_PUSH(maker.arena, events) = event_for(&maker, whole->events.at[i]);
    }
    if (!events.count)
        return NULL;
    *GMN_PUSH(maker.arena, events) = NULL;
    gmn_bar_voice *shown = GMN_NEW(maker.arena, gmn_bar_voice);
    *shown = (gmn_bar_voice){ voice, events.at };
    return shown;
}
