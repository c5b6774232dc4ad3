/* The list of parts and groups, each part's instruments, and which of them plays a note. */
#include "core/sort.h"
#include "formats/musicxml/drums.h"
#include "formats/musicxml/read/reader.h"
#include "formats/musicxml/shown_name.h"

static mx_part *add_part(mx_reader *r, const gmn_xml *node)
{
    gmn_check_limit(r->ctx, GMN_LIMIT_STAVES, r->parts.count + 1, gmn_xml_place(node));
    const char *id = gmn_xml_attr(node, "id");
    mx_part *part = GMN_NEW(r->arena, mx_part);
    part->part = gmn_notation_add_part(r->notation);
    part->index = r->parts.count;
    part->sounds.arena = part->drum_places.arena = part->verses.arena = r->arena;
    *GMN_PUSH(r->arena, r->parts) = part;
    if (id && !gmn_map_get(&r->parts_by_id, id, strlen(id)))
        gmn_map_put(&r->parts_by_id, id, strlen(id))->value = part;
    return part;
}

mx_part *gmn_mx_find_part(mx_reader *r, const gmn_xml *node)
{
    const char *id = gmn_xml_attr(node, "id");
    mx_part *part = id ? gmn_map_get(&r->parts_by_id, id, strlen(id)) : NULL;
    if (!part || (!r->timewise && part->next_measure)) {
        gmn_report(r->ctx, GMN_DIAG_REPAIRED | GMN_DIAG_MINOR, gmn_xml_place(node),
                   "a part is not in the list of parts, so it goes by its order");
        part = r->next_part < r->parts.count ? r->parts.at[r->next_part] : NULL;
        part = part && !part->next_measure ? part : add_part(r, node);
    }
    r->next_part = part->index + 1;
    return part;
}

static gmn_tag *sound_of(const mx_part *part, const gmn_xml *node)
{
    const char *id = gmn_xml_attr(node, "id");
    return id ? gmn_map_get(&part->sounds, id, strlen(id)) : part->first_sound;
}

/* Notes refer to a sound by its name, so no two of a part may share one. */
static gmn_tag *add_sound(mx_reader *r, mx_part *part, const gmn_xml *node, gmn_map *names)
{
    const char *id = gmn_xml_attr(node, "id"), *name = gmn_xml_child_text(node, "instrument-name");
    name = name ? name : "";
    if (gmn_map_get(names, name, strlen(name)))
        name = gmn_arena_printf(r->arena, "%s (%zu)", name, names->count + 1);
    gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_SOUND, name);
    gmn_map_put(names, name, strlen(name))->value = tag;
    gmn_map_put(&part->sounds, id ? id : "", id ? strlen(id) : 0)->value = tag;
    part->first_sound = part->first_sound ? part->first_sound : tag;
    gmn_notation_add_mark(r->notation, &part->part->header, tag, GMN_EDGE_NONE);
    return tag;
}

int gmn_mx_midi_number(const mx_reader *r, gmn_xml *node)
{
    int64_t number = gmn_xml_int(gmn_xml_text(node), 0);
    if (number >= 1 && number <= MX_MIDI_NUMBERS)
        return (int)number - 1;
    if (node)
        gmn_mx_skip(r, node, "outside MIDI's range");
    return -1;
}

static void read_midi_number(mx_reader *r, gmn_xml *node, gmn_tag *tag, const char *key)
{
    int number = gmn_mx_midi_number(r, node);
    if (number >= 0)
        gmn_tag_set_int(r->score, tag, key, number);
}

static void count_channel_users(mx_reader *r, const gmn_xml *part)
{
    bool named[GMN_MIDI_CHANNELS + 1] = { false };
    GMN_XML_EACH(midi, part, "midi-instrument") {
        int64_t channel = gmn_xml_int(gmn_xml_child_text(midi, "midi-channel"), 0);
        named[channel >= 1 && channel <= GMN_MIDI_CHANNELS ? channel : 0] = true;
    }
    for (size_t channel = 1; channel <= GMN_MIDI_CHANNELS; channel++)
        r->channel_users[channel] += named[channel];
}

static void read_midi_instrument(mx_reader *r, mx_part *part, gmn_xml *node, gmn_tag *sound)
{
    read_midi_number(r, gmn_xml_child(node, "midi-unpitched"), sound, GMN_PARAM_KEY);
    read_midi_number(r, gmn_xml_child(node, "midi-program"), sound, GMN_PARAM_PROGRAM);
    gmn_mx_read_fields(r->score, node, gmn_mx_channel_fields, sound);
    gmn_mx_read_fields(r->score, node, gmn_mx_mixer_fields, sound);
    bool is_drum = gmn_tag_peek(sound, GMN_PARAM_KEY);
    int64_t channel = gmn_tag_int(sound, GMN_PARAM_CHANNEL, -1);
    if (channel == gmn_mx_usual_channel(part->index, is_drum) &&
        (is_drum || r->channel_users[channel] == 1))
        gmn_tag_remove(sound, GMN_PARAM_CHANNEL);
}

static void read_sounds(mx_reader *r, mx_part *part, const gmn_xml *node)
{
    gmn_map names = { .arena = r->arena };
    GMN_XML_EACH(instrument, node, "score-instrument") {
        gmn_tag *sound = add_sound(r, part, instrument, &names);
        gmn_mx_read_fields(r->score, instrument, gmn_mx_instrument_fields, sound);
        gmn_mx_read_fields(r->score, gmn_xml_child(instrument, "virtual-instrument"),
                           gmn_mx_virtual_fields, sound);
    }
    GMN_XML_EACH(midi, node, "midi-instrument") {
        gmn_tag *sound = sound_of(part, midi);
        read_midi_instrument(r, part, midi, sound ? sound : add_sound(r, part, midi, &names));
    }
    GMN_XML_EACH(device, node, "midi-device")
        if (sound_of(part, device))
            gmn_mx_read_fields(r->score, device, gmn_mx_device_fields, sound_of(part, device));
}

/* The first sound's program is the part's. A lone sound that says no more needs no tag. */
static void simplify_sounds(mx_reader *r, mx_part *part, gmn_tag *instrument, const char *name)
{
    gmn_tag *first = part->first_sound;
    int64_t program = first ? gmn_tag_int(first, GMN_PARAM_PROGRAM, -1) : -1;
    if (program >= 0)
        gmn_tag_set_int(r->score, instrument, GMN_PARAM_MIDI, program);
    GMN_EACH_LINKED(const gmn_mark, mark, part->part->header)
        if (program >= 0 && gmn_tag_int(mark->tag, GMN_PARAM_PROGRAM, -1) == program)
            gmn_tag_remove(mark->tag, GMN_PARAM_PROGRAM);
    if (part->sounds.count == 1 && first && !first->params->next &&
        (!*first->params->text || gmn_text_equal(first->params->text, name)))
        part->part->header = NULL;
}

static void read_shown_names(mx_reader *r, const gmn_xml *node, const char *name,
                             const char *abbreviation, gmn_tag *tag)
{
    if (!r->keeps_layout)
        return;
    gmn_mx_read_shown_name(r->score, gmn_xml_child(node, name), tag, GMN_PARAM_SHOWN);
    gmn_mx_read_shown_name(r->score, gmn_xml_child(node, abbreviation), tag, GMN_PARAM_SHOWN_SHORT);
}

static void read_score_part(mx_reader *r, const gmn_xml *node)
{
    mx_part *part = add_part(r, node);
    gmn_xml *name_node = gmn_xml_child(node, "part-name");
    gmn_xml *abbreviation = gmn_xml_child(node, "part-abbreviation");
    const char *name = name_node ? gmn_mx_printed_text(r, name_node) : "";
    bool printed = !gmn_text_equal(gmn_xml_attr(name_node, "print-object"), "no");
    gmn_tag *instrument = gmn_tag_with_text(r->score, GMN_TAG_INSTR, printed ? name : "");
    read_sounds(r, part, node);
    simplify_sounds(r, part, instrument, name);
    bool hides_short = gmn_text_equal(gmn_xml_attr(abbreviation, "print-object"), "no");
    if (hides_short && !r->keeps_layout)
        gmn_report_layout(r->ctx, gmn_xml_place(abbreviation));
    else if (abbreviation && *gmn_mx_printed_text(r, abbreviation))
        gmn_tag_set_text(r->score, instrument, GMN_PARAM_ABBREVIATION, abbreviation->text);
    if (!printed && *name)
        gmn_tag_set_text(r->score, instrument, GMN_PARAM_UNPRINTED, name);
    if (hides_short && r->keeps_layout)
        gmn_tag_set_text(r->score, instrument, GMN_PARAM_SHOWN_SHORT, "");
    read_shown_names(r, node, "part-name-display", "part-abbreviation-display", instrument);
    if (!*name && !instrument->params->next)
        return;
    gmn_mark *sounds = part->part->header;
    part->part->header = NULL;
    gmn_notation_add_mark(r->notation, &part->part->header, instrument, GMN_EDGE_NONE);
    part->part->header->next = sounds;
}

static gmn_tag *read_group(mx_reader *r, gmn_xml *node)
{
    gmn_xml *symbol = gmn_xml_child(node, "group-symbol");
    const char *type = gmn_mx_value_for(gmn_mx_group_symbols, gmn_xml_text(symbol));
    if (symbol && !type)
        gmn_mx_skip(r, symbol, "of an unknown kind");
    const char *name = gmn_mx_printed_text(r, gmn_xml_child(node, "group-name"));
    const char *abbreviation = gmn_mx_printed_text(r, gmn_xml_child(node, "group-abbreviation"));
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_ACCOLADE);
    gmn_tag_set_text(r->score, tag, GMN_PARAM_TYPE, type ? type : "none");
    if (name && *name)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_NAME, name);
    if (abbreviation && *abbreviation)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_ABBREVIATION, abbreviation);
    gmn_mx_read_fields(r->score, node, gmn_mx_group_fields, tag);
    read_shown_names(r, node, "group-name-display", "group-abbreviation-display", tag);
    if (r->keeps_layout && symbol)
        gmn_mx_read_layout(r->score, symbol, tag, GMN_FIRST_END, MX_POSITION | MX_COLOR);
    return tag;
}

/* A group that never stops runs to the last part. */
static void read_group_edge(mx_reader *r, gmn_xml *node, gmn_map *open)
{
    const char *number = gmn_xml_attr(node, "number");
    number = number ? number : "1";
    gmn_map_entry *entry = gmn_map_put(open, number, strlen(number));
    if (gmn_mx_edge_of(node) == GMN_EDGE_START) {
        gmn_check_limit(r->ctx, GMN_LIMIT_STAVES, r->notation->groups.count, gmn_xml_place(node));
        size_t *index = entry->value = GMN_NEW(r->arena, size_t);
        *index = r->notation->groups.count;
        *GMN_PUSH(r->notation->arena, r->notation->groups) =
            (gmn_group){ read_group(r, node), r->parts.count, SIZE_MAX };
    } else if (entry->value && r->parts.count) {
        r->notation->groups.at[*(size_t *)entry->value].last_part = r->parts.count - 1;
        entry->value = NULL;
    } else {
        gmn_mx_skip(r, node, "that stops no group");
    }
}

void gmn_mx_read_part_list(mx_reader *r, gmn_xml *list)
{
    gmn_map open = { .arena = r->arena };
    GMN_XML_EACH(part, list, "score-part")
        count_channel_users(r, part);
    GMN_EACH_LINKED(gmn_xml, node, list->children) {
        node->used = gmn_xml_is(node, "score-part") || gmn_xml_is(node, "part-group");
        if (gmn_xml_is(node, "score-part"))
            read_score_part(r, node);
        else if (node->used)
            read_group_edge(r, node, &open);
    }
    GMN_EACH(gmn_group, group, r->notation->groups)
        group->last_part = GMN_MIN(group->last_part, r->parts.count - 1);
}

void gmn_mx_read_played_by(mx_reader *r, const gmn_xml *node, gmn_note *note, bool unpitched)
{
    gmn_tag *sound = sound_of(r->part, node);
    if (!sound)
        gmn_report(r->ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MINOR, gmn_xml_place(node),
                   "skipped an instrument that the part does not list");
    if (!sound || r->part->sounds.count < 2 ||
        (unpitched ? gmn_drum_claim_place(r->score, &r->part->drum_places, sound, note)
                   : note && sound == r->part->first_sound))
        return;
    gmn_notation_add_mark(r->notation, note ? &note->marks : &r->event->marks,
                          gmn_tag_with_text(r->score, GMN_TAG_PLAYED_BY, sound->params->text),
                          GMN_EDGE_NONE);
}

/* A note needs a mark only where its clef would say otherwise. */
static void settle_drum_note(mx_reader *r, gmn_note *note)
{
    if (!gmn_mx_take_mark(&note->marks, GMN_TAG_UNPITCHED))
        gmn_notation_add_mark(r->notation, &note->marks, gmn_tag_new(r->score, GMN_TAG_PITCHED),
                              GMN_EDGE_NONE);
}

/* Tuplets are exact in the score. If the file's times follow from its divisions, those are kept. */
static void account_for_rounding(mx_reader *r, const mx_part *part)
{
    gmn_frac divisions = gmn_frac_div((gmn_frac){ 1, 4 }, part->grid);
    if ((part->not_nearest && part->not_down) || divisions.den != 1) {
        gmn_report(r->ctx, GMN_DIAG_REPAIRED | GMN_DIAG_MINOR, part->first_rounded,
                   "made the rounded durations of tuplets exact");
        return;
    }
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_DIVISIONS);
    gmn_tag_set_int(r->score, tag, GMN_PARAM_COUNT, divisions.num);
    if (part->not_nearest)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_ROUND, "down");
    gmn_notation_add_mark(r->notation, &part->part->header, tag, GMN_EDGE_NONE);
}

static int by_number(const void *a, const void *b)
{
    return GMN_ORDER((*(gmn_part_voice *const *)a)->id, (*(gmn_part_voice *const *)b)->id);
}

void gmn_mx_finish_part(mx_reader *r, mx_part *part)
{
    if (r->keeps_layout) {
        /* Programs place rests and ties by the number of their voice. */
        GMN_SORT(r->ctx, part->part->voices, by_number);
        gmn_mx_keep_loose_numbers(r, part);
        gmn_mx_keep_end_staves(r, part->part);
    }
    gmn_mx_raise_verses(r, part);
    gmn_mx_check_beams(r, part);
    gmn_mx_finish_heights(r, part);
    size_t starts = part->tie_edges[GMN_EDGE_START], stops = part->tie_edges[GMN_EDGE_STOP];
    /* Some programs, such as Dolet 3, never mark a stop, and nothing is in doubt then. */
    if (stops && starts > stops)
        gmn_report(r->ctx, GMN_DIAG_REPAIRED | GMN_DIAG_MINOR, GMN_NOWHERE,
                   "a tie with no end is taken to end on the next note, if that has its pitch");
    if (part->grid.num)
        account_for_rounding(r, part);
    mx_drum_clefs clefs = gmn_mx_find_drum_clefs(r->arena, part->part);
    if (!clefs.count)
        return;
    GMN_EACH(gmn_part_voice *, voice, part->part->voices)
        GMN_EACH(gmn_event *, event, (*voice)->events)
            GMN_EACH_LINKED(gmn_note, note, (*event)->notes)
                if (gmn_mx_under_drum_clef(&clefs, *event, note))
                    settle_drum_note(r, note);
}
