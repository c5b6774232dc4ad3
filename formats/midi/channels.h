/*
 * Sharing out the channels. A channel has one program and one bend at a time, and each of its keys
 * is either down or up, so an instrument may need spare channels beside its own.
 */
#ifndef GMN_FORMATS_MIDI_CHANNELS_H
#define GMN_FORMATS_MIDI_CHANNELS_H

#include "formats/midi/midi.h"

enum { MIDI_STREAMS = MIDI_CHANNELS + 1, MIDI_MELODIC_CHANNELS = MIDI_CHANNELS - 1 };

/* All that a track sends to one channel of the performance, GMN_ANY_CHANNEL being the last. */
typedef struct {
    uint8_t wanted; /* channels; 0 if the stream is empty */
    uint8_t count, channels[MIDI_MELODIC_CHANNELS];
    bool verbatim; /* it goes out as it is, on the channel that it names */
} midi_stream;

typedef struct {
    midi_stream streams[MIDI_STREAMS];
    int port; /* -1 if the file needs no ports */
} midi_routing;

static inline size_t midi_stream_index(uint8_t channel)
{
    return GMN_MIN(channel, MIDI_CHANNELS);
}

/* One routing for each track. */
GMN_NEVER_NULL midi_routing *gmn_midi_route(const gmn_performance *performance, int64_t grid);

/* A note as it is sent. */
typedef struct {
    int64_t start, end;
    int bend; /* 0 for none */
    uint8_t key;
} midi_note;

/* What a channel is doing. All zeros is a silent one. */
typedef struct {
    struct {
        int64_t start, end;
        bool down;
    } keys[MIDI_KEYS];
    int64_t silent_from;
    int bend;
} midi_channel;

/* Sets the key and bend of a note. */
void gmn_midi_tune(const gmn_sound *sound, midi_note *note);

/* The first of the stream's channels that can play the note faithfully, or -1. */
int gmn_midi_free_channel(const midi_stream *stream, const midi_channel *channels,
                          const midi_note *note);

/* Notes that the channel plays the note, together with any that it has on that key. */
void gmn_midi_hold(midi_channel *channel, const midi_note *note);

#endif
