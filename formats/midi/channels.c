#include "formats/midi/channels.h"

#include "performance/timeline.h"

#include <math.h>

/* General MIDI bends by two semitones at most. */
enum { BEND_PER_SEMITONE = 4096, PORTS = 128 };

static const uint16_t melodic_channels = (uint16_t) ~(1U << GMN_DRUM_CHANNEL);

void gmn_midi_detune(const gmn_sound *sound, midi_note *note)
{
    float whole = fabsf(sound->detune) < 1 ? 0 : roundf(sound->detune);
    float key = GMN_CLAMP((float)sound->key + whole, 0, 127);
    float bend = (sound->detune - (key - (float)sound->key)) * BEND_PER_SEMITONE;
    note->key = (uint8_t)key;
    note->bend = (int)lroundf(GMN_CLAMP(bend, -2 * BEND_PER_SEMITONE, 2 * BEND_PER_SEMITONE - 1));
}

/* A stream that needs a channel of its own. */
typedef struct {
    const gmn_track *track;
    midi_routing *routing;
    midi_stream *stream;
    uint8_t channel;      /* that it asks for */
    uint64_t timbre, mix; /* hashes of its messages */
    bool bends;
} claim;

typedef struct {
    const gmn_performance *performance;
    gmn_arena *arena;
    int64_t grid;
    GMN_VEC(claim) claims;
    uint16_t free; /* a bit for each channel */
    midi_channel *trial;
} router;

static inline midi_note note_of(const router *r, const gmn_sound *sound)
{
    midi_note note = { .start = gmn_tick_at(sound->onset, r->grid) };
    note.end = gmn_sound_end_tick(sound, note.start, r->grid);
    gmn_midi_tune(sound, &note);
    return note;
}

/* Plays the stream on as many channels as it takes. */
static uint8_t channels_wanted(router *r, const claim *c)
{
    midi_stream trial = { 0 };
    if (!r->trial)
        r->trial = gmn_arena_grow(r->arena, NULL, &(size_t){ 0 }, MIDI_CHANNELS, sizeof *r->trial);
    GMN_EACH(const gmn_sound, sound, c->track->sounds) {
        if (sound->channel != c->channel)
            continue;
        midi_note note = note_of(r, sound);
        int channel = gmn_midi_free_channel(&trial, r->trial, &note);
        if (channel < 0 && trial.count == MIDI_MELODIC_CHANNELS)
            break;
        if (channel < 0) {
            channel = trial.channels[trial.count] = trial.count;
            r->trial[trial.count++] = (midi_channel){ 0 };
        }
        gmn_midi_hold(&r->trial[channel], &note);
    }
    return (uint8_t)GMN_MAX(trial.count, 1);
}

static void add_channel(midi_stream *stream, int channel)
{
    stream->channels[stream->count++] = (uint8_t)channel;
}

static void take_channel(router *r, midi_stream *stream, int channel)
{
    add_channel(stream, channel);
    r->free &= (uint16_t) ~(1U << channel);
}

static void take_free_channel(router *r, midi_stream *stream)
{
    take_channel(r, stream, __builtin_ctz(r->free));
}

static uint32_t stream_bit(uint8_t channel)
{
    return 1U << midi_stream_index(channel);
}

static void find_claims(router *r, const gmn_track *track, midi_routing *routing)
{
    uint32_t streams = 0, bent = 0;
    for (size_t i = 0; i < (routing->is_simple ? 1 : track->sounds.count); i++) {
        const gmn_sound *sound = &track->sounds.at[i];
        streams |= stream_bit(sound->channel);
        bent |= sound->detune != 0 ? stream_bit(sound->channel) : 0;
    }
    /* In a part of drums alone, what is said to the part's channel is meant for the drums. */
    bool to_drums = !r->performance->exact && streams == stream_bit(GMN_DRUM_CHANNEL);
    GMN_EACH(const gmn_message, message, track->messages)
        if (gmn_message_has_channel(message))
            streams |= stream_bit(message->channel);
    for (; streams; streams &= streams - 1) {
        int i = __builtin_ctz(streams);
        midi_stream *stream = &routing->streams[i];
        uint8_t channel = i < MIDI_CHANNELS ? (uint8_t)i : GMN_ANY_CHANNEL;
        bool bends = bent >> i & 1;
        stream->verbatim = r->performance->exact && channel == i && !bends;
        if (stream->verbatim) {
            take_channel(r, stream, channel);
        } else if (channel == GMN_DRUM_CHANNEL || (channel == GMN_ANY_CHANNEL && to_drums)) {
            add_channel(stream, GMN_DRUM_CHANNEL);
        } else {
            claim c = { track, routing, stream, channel, .bends = bends };
            stream->wanted = routing->is_simple ? 1 : channels_wanted(r, &c);
            *GMN_PUSH(r->arena, r->claims) = c;
        }
    }
}

/* Two parts that ask for one channel would change each other's program, so the first has it. */
static size_t grant_named_channels(router *r)
{
    size_t left = 0;
    GMN_EACH(claim, c, r->claims) {
        if (c->channel < MIDI_CHANNELS && (r->free >> c->channel & 1 || r->performance->exact))
            take_channel(r, c->stream, c->channel);
        else
            left++;
    }
    return left;
}

static void hash_messages(const router *r, claim *c)
{
    GMN_EACH(const gmn_message, message, c->track->messages) {
        if (!gmn_message_has_channel(message) || message->channel != c->channel)
            continue;
        bool is_mix = message->kind == GMN_MESSAGE_CONTROL &&
                      (message->number == GMN_CONTROL_VOLUME || message->number == GMN_CONTROL_PAN);
        uint64_t *hash = is_mix ? &c->mix : &c->timbre;
        uint64_t bytes = (uint64_t)(message->kind << 16 | message->number << 8 | message->value);
        *hash = (*hash ^ ((uint64_t)gmn_tick_at(message->time, r->grid) << 24 | bytes)) *
                0x100000001B3U;
    }
}

/* The last claim before c that has a channel and the same sound, or NULL. */
static const claim *find_twin(const router *r, const claim *c)
{
    for (const claim *other = c; !c->bends && other > r->claims.at;) {
        other--;
        if (other->stream->count && !other->bends && other->timbre == c->timbre)
            return other;
    }
    return NULL;
}

/* The queue merges the parts by time; a rank is the index of a claim. */
static void queue_note(router *r, gmn_queue *queue, size_t part, size_t index)
{
    const gmn_track *track = r->claims.at[part].track;
    if (index < track->sounds.count)
        gmn_queue_push(r->arena, queue,
                       (gmn_due){ note_of(r, &track->sounds.at[index]).start, part });
}

/* Whether the end of one part's note would silence another's. Here `bend` tells parts apart. */
static bool parts_collide(router *r, int channel)
{
    gmn_queue queue = { 0 };
    size_t *next = GMN_NEW_ARRAY(r->arena, size_t, r->claims.count);
    for (size_t part = 0; part < r->claims.count; part++)
        if (r->claims.at[part].stream->channels[0] == channel)
            queue_note(r, &queue, part, 0);
    midi_note held[MIDI_KEYS] = { 0 };
    while (queue.count) {
        size_t part = (size_t)gmn_queue_pop(&queue).rank;
        const gmn_sound *sound = &r->claims.at[part].track->sounds.at[next[part]];
        queue_note(r, &queue, part, ++next[part]);
        if (sound->channel != r->claims.at[part].channel)
            continue;
        midi_note note = note_of(r, sound), *last = &held[note.key];
        note.bend = (int)part;
        if (last->end > note.start && last->end != note.end && last->bend != note.bend)
            return true;
        if (note.end > last->end)
            *last = note;
    }
    return false;
}

static void report_sharing(router *r, uint16_t shared, bool mixes_differ)
{
    gmn_context *ctx = r->performance->ctx;
    if (mixes_differ)
        gmn_report_loss(
            ctx, GMN_LOSS_CONTROLS, GMN_DIAG_APPROXIMATED, GMN_NOWHERE,
            "with over 15 instruments, equal ones share a channel and so a volume and pan");
    for (int channel = 0; shared >> channel; channel++)
        if (shared >> channel & 1 && parts_collide(r, channel))
            gmn_report_loss(
                ctx, GMN_LOSS_OVERLAPS, GMN_DIAG_APPROXIMATED, GMN_NOWHERE,
                "with over 15 instruments, equal ones share a channel and may cut off each "
                "other's unisons");
}

/* Lets `excess` instruments share the channel of an equal one; false if that is not enough. */
static bool grant_own_channels(router *r, int64_t excess)
{
    uint16_t shared = 0;
    bool mixes_differ = false;
    GMN_EACH(claim, c, r->claims) {
        if (excess > 0)
            hash_messages(r, c);
        if (c->stream->count)
            continue;
        const claim *twin = excess > 0 ? find_twin(r, c) : NULL;
        if (twin) {
            add_channel(c->stream, twin->stream->channels[0]);
            shared |= (uint16_t)(1U << c->stream->channels[0]);
            mixes_differ |= twin->mix != c->mix;
            excess--;
        } else if (r->free) {
            take_free_channel(r, c->stream);
        } else {
            return false;
        }
    }
    report_sharing(r, shared, mixes_differ);
    return true;
}

/* In rounds, so that one demanding part does not take them all. */
static void grant_spare_channels(router *r, claim *first, const claim *end)
{
    for (uint16_t before = 0; r->free != before;) {
        before = r->free;
        for (claim *c = first; r->free && c < end; c++)
            if (c->stream->count < c->stream->wanted)
                take_free_channel(r, c->stream);
    }
}

/* A track is on one port. Returns the claim after those of the track. */
static claim *grant_on_port(router *r, claim *first, int *port)
{
    claim *end = first;
    int wanted = 0;
    for (; end <= &GMN_LAST(r->claims) && end->track == first->track; end++)
        wanted += end->stream->wanted;
    if (r->free != melodic_channels && wanted > __builtin_popcount(r->free)) {
        *port = (*port + 1) % PORTS;
        r->free = melodic_channels;
    }
    first->routing->port = *port;
    for (claim *c = first; c < end; c++) {
        c->stream->count = 0;
        r->free = r->free ? r->free : melodic_channels;
        take_free_channel(r, c->stream);
    }
    grant_spare_channels(r, first, end);
    return end;
}

static void grant_on_ports(router *r)
{
    gmn_report(r->performance->ctx, GMN_DIAG_APPROXIMATED, GMN_NOWHERE,
               "over 15 different instruments need several MIDI ports; a player with one port "
               "will mix them up");
    /* The tracks of a sequence have their channels, and their ports, already. */
    int port = r->performance->exact;
    r->free = melodic_channels;
    for (claim *c = r->claims.at; c <= &GMN_LAST(r->claims);)
        c = grant_on_port(r, c, &port);
}

void gmn_midi_route(const gmn_performance *performance, int64_t grid, midi_routing *routings)
{
    router r = { performance, performance->arena, grid, .free = melodic_channels };
    for (size_t i = 0; i < performance->tracks.count; i++) {
        routings[i].port = -1;
        find_claims(&r, performance->tracks.at[i], &routings[i]);
    }
    if (r.claims.count) {
        int64_t left = (int64_t)grant_named_channels(&r);
        if (grant_own_channels(&r, left - __builtin_popcount(r.free)))
            grant_spare_channels(&r, r.claims.at, r.claims.at + r.claims.count);
        else
            grant_on_ports(&r);
    }
}
