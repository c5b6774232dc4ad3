/* A part's instruments, and which of them plays a note. */
#include "formats/musicxml/write/writer.h"
#include "score/names/instruments.h"
#include "score/names/percussion.h"

static void set_id(mx_writer *w, size_t sound)
{
    char room[64];
    gmn_buf id = GMN_BUF_IN(w->arena, room);
    gmn_buf_char(&id, 'P');
    gmn_buf_int(&id, (int64_t)w->part_index + 1);
    gmn_buf_text(&id, "-I");
    gmn_buf_int(&id, (int64_t)sound + 1);
    gmn_xml_set(w->out, "id", gmn_buf_string(&id));
}

static size_t index_of(const mx_writer *w, const gmn_tag *sound)
{
    return gmn_tag_map_get(&w->sounds[w->part_index].indexes, sound);
}

static void add_sound(mx_writer *w, mx_sounds *sounds, gmn_tag *tag)
{
    const char *name = gmn_tag_text(tag, GMN_PARAM_NAME), *at = gmn_tag_text(tag, GMN_PARAM_AT);
    gmn_pitch position;
    gmn_tag_use(tag);
    gmn_tag_map_set(&sounds->indexes, tag, (uint32_t)sounds->tags.count);
    *GMN_PUSH(w->arena, sounds->tags) = tag;
    if (name)
        gmn_map_put(&sounds->by_name, name, strlen(name))->value = tag;
    if (at && gmn_pitch_scan(&at, 4, &position))
        gmn_drum_place(&sounds->by_place, position, gmn_tag_text(tag, GMN_PARAM_HEAD))->value = tag;
}

bool gmn_mx_is_unpitched(mx_writer *w, const gmn_event *event, const gmn_note *note)
{
    GMN_EACH_LINKED(const gmn_mark, mark, note->marks) {
        if (mark->tag->kind == GMN_TAG_UNPITCHED || mark->tag->kind == GMN_TAG_PITCHED) {
            gmn_tag_use(mark->tag);
            return mark->tag->kind == GMN_TAG_UNPITCHED;
        }
    }
    const mx_drum_clefs *clefs = &w->sounds[w->part_index].drum_clefs;
    return clefs->count && gmn_mx_under_drum_clef(clefs, event, note);
}

static void add_standard_drum(mx_writer *w, mx_sounds *sounds, const gmn_event *event,
                              const gmn_note *note, int part_key)
{
    gmn_map_entry *entry = gmn_drum_place(&sounds->by_place, note->pitch, gmn_note_head(note));
    if (entry->value)
        return;
    int key = part_key >= 0
                  ? part_key
                  : gmn_drum_key_guessed(w->ctx, GMN_AT_BAR(w->part_index, event->measure),
                                         note->pitch, gmn_note_head(note));
    const char *name = gmn_drum_of_key(key)->name;
    entry->value = gmn_map_get(&sounds->by_name, name, strlen(name));
    if (entry->value)
        return;
    gmn_tag *tag = entry->value = gmn_tag_with_text(w->score, GMN_TAG_SOUND, name);
    gmn_tag_set_int(w->score, tag, GMN_PARAM_KEY, key);
    add_sound(w, sounds, tag);
}

/* A part that is named for one drum, such as "Triangle", plays only that. */
static void add_standard_drums(mx_writer *w, mx_sounds *sounds, gmn_tag *instrument)
{
    const char *name = instrument ? gmn_tag_text(instrument, GMN_PARAM_NAME) : NULL;
    int part_key = name && gmn_program_named(name) == GMN_DRUM_KIT ? gmn_drum_key_named(name) : -1;
    GMN_EACH(gmn_part_voice *, voice, w->part->voices)
        GMN_EACH(gmn_event *, event, (*voice)->events)
            GMN_EACH_LINKED(const gmn_note, note, (*event)->notes)
                if (gmn_mx_under_drum_clef(&sounds->drum_clefs, *event, note) &&
                    gmn_mx_is_unpitched(w, *event, note))
                    add_standard_drum(w, sounds, *event, note, part_key);
}

/* Without the " (3)" that tells the third sound from an earlier one of its name. */
static const char *shared_name(const mx_writer *w, gmn_tag *sound)
{
    const char *name = gmn_tag_text(sound, GMN_PARAM_NAME),
               *number = name ? strrchr(name, '(') : NULL;
    if (!number || number == name || number[-1] != ' ' ||
        !gmn_text_equal(number, gmn_arena_printf(w->arena, "(%zu)", index_of(w, sound) + 1)))
        return name;
    size_t length = (size_t)(number - 1 - name);
    return gmn_map_get(&w->sounds[w->part_index].by_name, name, length)
               ? gmn_arena_text(w->arena, name, length)
               : name;
}

static void write_score_instrument(mx_writer *w, gmn_tag *sound)
{
    const char *name = shared_name(w, sound);
    gmn_xml_open(w->out, "score-instrument");
    set_id(w, index_of(w, sound));
    gmn_xml_put(w->out, "instrument-name", name ? name : "");
    gmn_mx_write_fields(w->out, gmn_mx_instrument_fields, sound);
    gmn_xml_open(w->out, "virtual-instrument");
    gmn_mx_write_fields(w->out, gmn_mx_virtual_fields, sound);
    gmn_xml_close_if_filled(w->out);
    gmn_xml_close(w->out);
}

/* MusicXML counts these from 1. */
static void put_midi_number(mx_writer *w, const char *element, int64_t number)
{
    if (number >= 0 && number < MX_MIDI_NUMBERS)
        gmn_xml_put_int(w->out, element, number + 1);
    else if (number != GMN_NO_PROGRAM)
        gmn_report(w->ctx, GMN_DIAG_DROPPED | GMN_DIAG_MINOR, gmn_mx_here(w),
                   "left out a %s outside MIDI's range", element);
}

/* Whether another part has asked for the channel. */
static bool is_named_elsewhere(const mx_writer *w, int64_t channel)
{
    GMN_EACH(gmn_part *, part, w->notation->parts) {
        GMN_EACH_LINKED(const gmn_mark, mark, *part == w->part ? NULL : (*part)->header) {
            const gmn_param *named = gmn_tag_peek(mark->tag, GMN_PARAM_CHANNEL);
            if (named && gmn_xml_int(named->text, 0) == channel)
                return true;
        }
    }
    return false;
}

static void write_midi_instrument(mx_writer *w, gmn_tag *sound, int64_t program,
                                  bool has_own_channel)
{
    if (gmn_tag_peek(sound, GMN_PARAM_PORT) || gmn_tag_peek(sound, GMN_PARAM_DEVICE)) {
        gmn_xml_open(w->out, "midi-device");
        set_id(w, index_of(w, sound));
        gmn_mx_write_fields(w->out, gmn_mx_device_fields, sound);
        gmn_xml_close(w->out);
    }
    gmn_xml_open(w->out, "midi-instrument");
    set_id(w, index_of(w, sound));
    bool is_drum = gmn_tag_peek(sound, GMN_PARAM_KEY);
    int64_t usual = gmn_mx_usual_channel(w->part_index, is_drum);
    if (usual && !gmn_tag_peek(sound, GMN_PARAM_CHANNEL) && (is_drum || has_own_channel))
        gmn_xml_put_int(w->out, "midi-channel", usual);
    gmn_mx_write_fields(w->out, gmn_mx_channel_fields, sound);
    put_midi_number(w, "midi-program", gmn_tag_int(sound, GMN_PARAM_PROGRAM, program));
    put_midi_number(w, "midi-unpitched", gmn_tag_int(sound, GMN_PARAM_KEY, GMN_NO_PROGRAM));
    gmn_mx_write_fields(w->out, gmn_mx_mixer_fields, sound);
    gmn_xml_close(w->out);
}

void gmn_mx_write_sounds(mx_writer *w, gmn_tag *instrument)
{
    mx_sounds *sounds = &w->sounds[w->part_index];
    sounds->indexes.arena = sounds->by_name.arena = sounds->by_place.arena = w->arena;
    sounds->drum_clefs = gmn_mx_find_drum_clefs(w->arena, w->part);
    GMN_EACH_LINKED(const gmn_mark, mark, w->part->header)
        if (mark->tag->kind == GMN_TAG_SOUND)
            add_sound(w, sounds, mark->tag);
    if (!sounds->tags.count && sounds->drum_clefs.count)
        add_standard_drums(w, sounds, instrument);

    int64_t program =
        instrument ? gmn_tag_int(instrument, GMN_PARAM_MIDI, GMN_NO_PROGRAM) : GMN_NO_PROGRAM;
    /* MuseScore takes a part without an instrument for an error. */
    if (!sounds->tags.count) {
        const char *name = instrument ? gmn_tag_text(instrument, GMN_PARAM_NAME) : NULL;
        name =
            instrument && !(name && *name) ? gmn_tag_text(instrument, GMN_PARAM_UNPRINTED) : name;
        add_sound(w, sounds, gmn_tag_with_text(w->score, GMN_TAG_SOUND, name ? name : ""));
    }
    GMN_EACH(gmn_tag *, sound, sounds->tags)
        write_score_instrument(w, *sound);
    int64_t channel = gmn_mx_usual_channel(w->part_index, false);
    bool has_own_channel = channel && !is_named_elsewhere(w, channel);
    GMN_EACH(gmn_tag *, sound, sounds->tags)
        write_midi_instrument(w, *sound, program, has_own_channel);
}

void gmn_mx_write_program_change(mx_writer *w, int64_t program)
{
    gmn_xml_open(w->out, "midi-instrument");
    set_id(w, 0);
    put_midi_number(w, "midi-program", program);
    gmn_xml_close(w->out);
}

void gmn_mx_write_played_by(mx_writer *w, const gmn_mark *marks, const gmn_note *note,
                            bool unpitched)
{
    mx_sounds *sounds = &w->sounds[w->part_index];
    gmn_tag *played_by = gmn_marks_find(marks, GMN_TAG_PLAYED_BY);
    const char *name = played_by ? gmn_tag_text(played_by, GMN_PARAM_SOUND) : NULL;
    const gmn_tag *sound = name ? gmn_map_get(&sounds->by_name, name, strlen(name)) : NULL;
    if (sound)
        gmn_tag_use(played_by);
    else if (unpitched)
        sound = gmn_drum_place(&sounds->by_place, note->pitch, gmn_note_head(note))->value;
    if (sounds->tags.count < 2 || (!sound && (unpitched || !note)))
        return;
    gmn_xml_open(w->out, "instrument");
    set_id(w, sound ? index_of(w, sound) : 0);
    gmn_xml_close(w->out);
}
