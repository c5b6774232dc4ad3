/* Sorts a performance's notes into parts, by track, channel and program. */
#include "core/sort.h"
#include "core/text.h"
#include "transcribe/stages.h"

enum { CHANNELS = 16, FAMILIES = 16, DRUMS = FAMILIES, BANK_SELECT = 0 };

/* What a channel is set to from some time on. */
typedef struct {
    gmn_tick time;
    int value;
} setting;

typedef GMN_VEC(setting) settings;

typedef struct {
    settings programs, banks, pedal, volumes, pans;
    settings rhythm; /* not 0 while it is a drum channel */
} channel_history;

static int setting_order(const void *a, const void *b)
{
    return GMN_ORDER(((const setting *)a)->time, ((const setting *)b)->time);
}

static int message_order(const void *a, const void *b)
{
    const gmn_track_message *x = a, *y = b;
    return gmn_frac_compare(x->message->time, y->message->time);
}

gmn_track_messages gmn_metas_of(const gmn_draft *draft, int number)
{
    gmn_track_messages found = { 0 };
    for (size_t track = 0; track < draft->performance->tracks.count; track++)
        GMN_EACH(const gmn_message, message, draft->performance->tracks.at[track]->messages)
            if (message->kind == GMN_MESSAGE_META && message->number == number)
                *GMN_PUSH(draft->arena, found) = (gmn_track_message){ message, track };
    GMN_SORT(draft->ctx, found, message_order);
    return found;
}

bool gmn_program_is_keyboard(int program)
{
    return program <= 8 || (program >= 16 && program <= 21) || program == 46;
}

bool gmn_has_pedal(const gmn_draft_part *part)
{
    return !part->drums && part->program < 16;
}

static void set_clock(gmn_draft *draft)
{
    gmn_anchor now = { 0, 0 };
    double seconds_a_whole = 2;
    *GMN_PUSH(draft->arena, draft->clock) = now;
    GMN_EACH(const gmn_tempo_change, change, draft->performance->tempos) {
        gmn_tick time = gmn_tick_of(draft->ctx, change->time);
        double seconds =
            now.seconds + seconds_a_whole * (double)(time - now.time) / (double)GMN_WHOLE;
        if (seconds > now.seconds) {
            now = (gmn_anchor){ time, seconds };
            *GMN_PUSH(draft->arena, draft->clock) = now;
        }
        if (change->quarters_per_minute > 0)
            seconds_a_whole = 240 / GMN_CLAMP(change->quarters_per_minute, 1, 10000);
    }
    *GMN_PUSH(draft->arena, draft->clock) =
        (gmn_anchor){ now.time + GMN_WHOLE, now.seconds + seconds_a_whole };
}

static void note_setting(gmn_draft *draft, channel_history *history, const gmn_message *message)
{
    bool is_control = message->kind == GMN_MESSAGE_CONTROL;
    settings *list = NULL;
    if (message->kind == GMN_MESSAGE_PROGRAM)
        list = &history->programs;
    else if (is_control && message->number == BANK_SELECT)
        list = &history->banks;
    else if (is_control && message->number == GMN_CONTROL_SUSTAIN)
        list = &history->pedal;
    else if (is_control && message->number == GMN_CONTROL_VOLUME)
        list = &history->volumes;
    else if (is_control && message->number == GMN_CONTROL_PAN)
        list = &history->pans;
    if (list)
        *GMN_PUSH(draft->arena, *list) = (setting){ gmn_tick_of(draft->ctx, message->time),
                                                    is_control ? message->value : message->number };
}

/* Roland GS "use for rhythm part". It numbers the usual drum channel 0, and then the others. */
static void note_gs_drums(gmn_draft *draft, const gmn_message *message, channel_history *channels)
{
    static const uint8_t set_part[] = { 0x42, 0x12, 0x40 };
    const uint8_t *data = message->data;
    if (message->size < 8 || data[0] != 0x41 || memcmp(data + 2, set_part, sizeof set_part) != 0 ||
        data[5] >> 4 != 1 || data[6] != 0x15)
        return;
    int block = data[5] & 15;
    int channel = block == 0 ? GMN_DRUM_CHANNEL : block - (block <= GMN_DRUM_CHANNEL);
    *GMN_PUSH(draft->arena, channels[channel].rhythm) =
        (setting){ gmn_tick_of(draft->ctx, message->time), data[7] };
}

/* Adds a track's settings to the histories of all channels. */
static void read_settings(gmn_draft *draft, size_t track, channel_history *channels)
{
    GMN_EACH(const gmn_message, message, draft->performance->tracks.at[track]->messages)
        if (message->kind == GMN_MESSAGE_SYSEX)
            note_gs_drums(draft, message, channels);
        else
            note_setting(draft, &channels[message->channel % CHANNELS], message);
}

static const channel_history *read_channels(gmn_draft *draft)
{
    channel_history *channels = GMN_NEW_ARRAY(draft->arena, channel_history, CHANNELS);
    for (int i = 0; i < CHANNELS; i++)
        *GMN_PUSH(draft->arena, channels[i].rhythm) = (setting){ 0, i == GMN_DRUM_CHANNEL };
    for (size_t track = 0; track < draft->performance->tracks.count; track++)
        read_settings(draft, track, channels);
    for (channel_history *h = channels; h < channels + CHANNELS; h++) {
        settings *lists[] = {
            &h->programs, &h->banks, &h->pedal, &h->volumes, &h->pans, &h->rhythm
        };
        for (size_t i = 0; i < GMN_COUNTOF(lists); i++)
            GMN_SORT(draft->ctx, *lists[i], setting_order);
    }
    return channels;
}

/* The last setting at or before a time, else the first, else 0. */
static int setting_at(const settings *list, gmn_tick time)
{
    size_t low = 0, high = list->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (list->at[middle].time <= time)
            low = middle;
        else
            high = middle;
    }
    return list->count ? list->at[low].value : 0;
}

static void add_pedals(gmn_draft *draft, gmn_draft_part *part, const settings *changes)
{
    bool down = false;
    GMN_EACH(const setting, change, *changes) {
        double seconds = gmn_seconds_at(&draft->clock, change->time);
        if (change->value >= 64 && !down)
            *GMN_PUSH(draft->arena, part->pedals) = (gmn_draft_pedal){ seconds, seconds };
        else if (down)
            GMN_LAST(part->pedals).up = seconds;
        down = change->value >= 64;
    }
    if (down)
        GMN_LAST(part->pedals).up =
            GMN_MAX(GMN_LAST(part->pedals).up, GMN_LAST(part->notes).release);
}

static void damp_notes(gmn_draft_part *part)
{
    GMN_EACH(gmn_draft_note, note, part->notes) {
        size_t low = 0, high = part->pedals.count;
        while (low < high) {
            size_t middle = (low + high) / 2;
            if (part->pedals.at[middle].down <= note->release)
                low = middle + 1;
            else
                high = middle;
        }
        note->damped = low ? GMN_MAX(note->release, part->pedals.at[low - 1].up) : note->release;
    }
}

static gmn_draft_note note_of(const gmn_draft *draft, const gmn_sound *sound)
{
    gmn_draft_note note = { .key = sound->key & 127,
                            .velocity = sound->velocity,
                            .detune = sound->detune,
                            .from = gmn_tick_of(draft->ctx, sound->onset) };
    note.to = note.from + gmn_tick_of(draft->ctx, sound->duration);
    note.attack = gmn_seconds_at(&draft->clock, note.from);
    note.release = gmn_seconds_at(&draft->clock, note.to);
    return note;
}

static int channel_order(const void *a, const void *b)
{
    return ((const gmn_draft_part *)a)->channel - ((const gmn_draft_part *)b)->channel;
}

/* Sounds of one family, such as a guitar open and muted, are one player's. */
static void split_track(gmn_draft *draft, size_t index, const channel_history *shared)
{
    const gmn_track *track = draft->performance->tracks.at[index];
    channel_history own[CHANNELS] = { 0 };
    gmn_draft_part *parts[CHANNELS][FAMILIES + 1] = { 0 };
    GMN_VEC(gmn_draft_part *) made = { 0 };
    read_settings(draft, index, own);
    GMN_EACH(const gmn_sound, sound, track->sounds) {
        gmn_draft_note note = note_of(draft, sound);
        int channel = sound->channel % CHANNELS;
        const channel_history *history = own[channel].programs.count ? own : shared;
        int program = setting_at(&history[channel].programs, note.from) & 127;
        int bank = setting_at(&history[channel].banks, note.from);
        /* General MIDI 2 and XG keep their drum kits in banks 120 and 127. */
        bool drums = setting_at(&shared[channel].rhythm, note.from) || bank == 120 || bank == 127;
        gmn_draft_part **part = &parts[channel][drums ? DRUMS : program / 8];
        if (!*part) {
            *part = GMN_NEW(draft->arena, gmn_draft_part);
            **part = (gmn_draft_part){ .name = track->name,
                                       .program = program,
                                       .channel = channel,
                                       .drums = drums,
                                       .sources = 1,
                                       .track = index };
            *GMN_PUSH(draft->arena, made) = *part;
        }
        if ((*part)->program != program && !drums)
            gmn_report(draft->ctx, GMN_DIAG_DROPPED, GMN_NOWHERE,
                       "a note is written for its part's first sound, not the one it changes to");
        *GMN_PUSH(draft->arena, (*part)->notes) = note;
    }
    size_t first = draft->parts.count;
    for (size_t i = 0; i < made.count; i++) {
        /* A name over several channels is the piece's, or at any rate no one instrument's. */
        if (made.count > 1)
            made.at[i]->name = NULL;
        *GMN_PUSH(draft->arena, draft->parts) = *made.at[i];
    }
    if (made.count)
        gmn_sort(draft->ctx, draft->parts.at + first, made.count, sizeof(gmn_draft_part),
                 channel_order);
    gmn_check_limit(draft->ctx, GMN_LIMIT_STAVES, draft->parts.count, GMN_NOWHERE);
}

static double mean_key(const gmn_draft_part *part)
{
    double sum = 0;
    GMN_EACH(const gmn_draft_note, note, part->notes)
        sum += note->key;
    return sum / (double)part->notes.count;
}

static bool name_has(const char *name, const char *const *words)
{
    for (const char *at = name; at && *at; at++)
        for (const char *const *word = words; *word && (at == name || !gmn_is_letter(at[-1]));
             word++)
            if (gmn_text_after_any_case(at, *word))
                return true;
    return false;
}

static bool names_a_hand(const char *name)
{
    static const char *const words[] = { "left", "right", "lh",    "rh",     "l.h",
                                         "r.h",  "upper", "lower", "gauche", "droite",
                                         "link", "recht", "pedal", NULL };
    return name_has(name, words);
}

/* Whether a track goes on with the keyboard instrument of the one before it. */
static bool continues_keyboard(const gmn_draft_part *before, const gmn_draft_part *part,
                               bool only_two)
{
    if (before->drums || part->drums || before->program != part->program ||
        !gmn_program_is_keyboard(part->program))
        return false;
    bool same_name = !part->name || !*part->name || gmn_text_equal(before->name, part->name);
    return names_a_hand(part->name) ||
           (same_name && (before->channel == part->channel ||
                          (only_two && mean_key(before) > mean_key(part) + 5)));
}

static void take_notes(gmn_draft *draft, gmn_draft_part *into, const gmn_draft_part *from,
                       int source)
{
    GMN_EACH(gmn_draft_note, note, from->notes) {
        note->source = (uint8_t)source;
        *GMN_PUSH(draft->arena, into->notes) = *note;
    }
}

static gmn_draft_part joined_keyboard(gmn_draft *draft, const gmn_draft_part *tracks, size_t count)
{
    gmn_draft_part part = tracks[0];
    bool upside_down = mean_key(&tracks[0]) + 5 < mean_key(&tracks[count - 1]);
    memset(&part.notes, 0, sizeof part.notes);
    for (size_t i = 0; i < count; i++)
        take_notes(draft, &part, &tracks[i], (int)(upside_down ? count - 1 - i : i));
    part.sources = (int)count;
    if (names_a_hand(part.name))
        part.name = NULL;
    return part;
}

/* Makes one part of a keyboard's hands, and one of all the drums, which goes last. */
static void join_parts(gmn_draft *draft)
{
    gmn_draft_part *parts = draft->parts.at, kit = { 0 };
    size_t count = draft->parts.count, kept = 0;
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && continues_keyboard(&parts[end - 1], &parts[end], count == 2))
            end++;
        size_t tracks = end - first, most = parts[first].program / 8 == 2 ? GMN_MOST_STAVES : 2;
        if (parts[first].drums && kit.drums) {
            take_notes(draft, &kit, &parts[first], 0);
            kit.name = NULL;
        } else if (parts[first].drums) {
            kit = parts[first];
        } else if (tracks > 1 && tracks <= most) {
            parts[kept++] = joined_keyboard(draft, &parts[first], tracks);
        } else {
            memmove(&parts[kept], &parts[first], tracks * sizeof *parts);
            kept += tracks;
        }
    }
    if (kit.drums)
        parts[kept++] = kit;
    draft->parts.count = kept;
}

/* A name that different instruments share is the song's or the program's. */
static void drop_shared_names(gmn_draft *draft)
{
    const char *shared = NULL;
    gmn_draft_part *parts = draft->parts.at;
    for (size_t i = 1; i < draft->parts.count; i++)
        if (parts[i].program / 8 != parts[i - 1].program / 8 && parts[i].name &&
            gmn_text_equal(parts[i].name, parts[i - 1].name))
            shared = parts[i].name;
    GMN_EACH(gmn_draft_part, part, draft->parts)
        if (gmn_text_equal(part->name, shared))
            part->name = NULL;
}

static void finish_part(gmn_draft *draft, gmn_draft_part *part, const channel_history *history)
{
    GMN_SORT(draft->ctx, part->notes, gmn_attack_order);
    gmn_tick start = part->notes.count ? part->notes.at[0].from : 0;
    part->volume = history->volumes.count ? setting_at(&history->volumes, start) : GMN_USUAL_VOLUME;
    part->pan = history->pans.count ? setting_at(&history->pans, start) : GMN_CENTRE_PAN;
    add_pedals(draft, part, &history->pedal);
    damp_notes(part);
}

gmn_draft *gmn_draft_new(const gmn_performance *performance)
{
    gmn_context *ctx = performance->ctx;
    gmn_arena *arena = gmn_arena_child(ctx->scratch);
    gmn_draft *draft = GMN_NEW(arena, gmn_draft);
    *draft = (gmn_draft){
        .ctx = ctx, .arena = arena, .performance = performance, .wishes = gmn_read_wishes(ctx)
    };
    set_clock(draft);

    const channel_history *channels = read_channels(draft);
    for (size_t track = 0; track < performance->tracks.count; track++)
        split_track(draft, track, channels);
    join_parts(draft);
    drop_shared_names(draft);
    GMN_EACH(gmn_draft_part, part, draft->parts)
        finish_part(draft, part, &channels[part->channel]);
    return draft;
}
