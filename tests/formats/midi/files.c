#include "tests/formats/midi/files.h"

#include <stdlib.h>

gmn_buf bytes_of(gmn_context *ctx, const char *text)
{
    gmn_buf out = { .arena = ctx->scratch };
    for (size_t body = 0; *text; text++) {
        if (*text == '\'') {
            size_t length = strcspn(text + 1, "'");
            gmn_buf_put(&out, text + 1, length);
            text += length + 1;
        } else if (*text == '[') {
            gmn_buf_put(&out, "MTrk\0\0\0\0", 8);
            body = out.size;
        } else if (*text == ']' && body) {
            for (size_t i = 0; i < 4; i++)
                out.data[body - 1 - i] = (char)((out.size - body) >> 8 * i);
        } else if (*text != ' ') {
            gmn_buf_char(&out, (char)strtol((char[]){ text[0], text[1], 0 }, NULL, 16));
            text++;
        }
    }
    return out;
}

gmn_buf midi_of(gmn_context *ctx, const char *gmn)
{
    gmn_buf file = { 0 };
    file.data = must_write(must_read_text(ctx, "gmn", gmn), "midi", &file.size);
    return file;
}

static void release_song(void *song)
{
    smf_delete(song);
}

smf_t *kept(gmn_context *ctx, smf_t *song)
{
    ck_assert_msg(song, "libsmf made no song");
    gmn_arena_defer(ctx->scratch, release_song, song);
    return song;
}

smf_t *song_of(gmn_context *ctx, gmn_buf file)
{
    return kept(ctx, smf_load_from_memory(file.data, (int)file.size));
}

char *events_in(gmn_context *ctx, const smf_t *song, const char *prefix)
{
    gmn_buf out = { .arena = ctx->scratch }, digits = { .arena = ctx->scratch };
    for (int t = 1; t <= song->number_of_tracks; t++) {
        const smf_track_t *track = smf_get_track_by_number(song, t);
        gmn_buf_text(&out, t > 1 ? " |" : "");
        for (int e = 1; e <= track->number_of_events; e++) {
            const smf_event_t *event = smf_track_get_event_by_number(track, e);
            digits.size = 0;
            for (int i = 0; i < event->midi_buffer_length; i++)
                gmn_buf_printf(&digits, "%02X", event->midi_buffer[i]);
            if (!strncmp(gmn_buf_string(&digits), prefix, strlen(prefix)))
                gmn_buf_printf(&out, " %d:%s", event->time_pulses, digits.data);
        }
    }
    return squeezed(ctx, gmn_buf_string(&out));
}

static void put_notes(gmn_buf *out, const smf_track_t *track)
{
    int starts[16][128] = { 0 }, held = 0;
    for (int e = 1; e <= track->number_of_events; e++) {
        const smf_event_t *event = smf_track_get_event_by_number(track, e);
        const unsigned char *bytes = event->midi_buffer;
        if ((bytes[0] & 0xE0) != 0x80)
            continue;
        int *start = &starts[bytes[0] & 15][bytes[1]];
        bool on = bytes[0] >= 0x90 && bytes[2];
        ck_assert_msg(on == !*start, "key %d is out of step at %d", bytes[1], event->time_pulses);
        if (!on)
            gmn_buf_printf(out, " %d:%d@%d-%d", (bytes[0] & 15) + 1, bytes[1], *start - 1,
                           event->time_pulses);
        *start = on ? event->time_pulses + 1 : 0;
        held += on ? 1 : -1;
    }
    ck_assert_int_eq(held, 0);
}

char *notes_in(gmn_context *ctx, const smf_t *song)
{
    gmn_buf out = { .arena = ctx->scratch };
    for (int t = 1; t <= song->number_of_tracks; t++)
        put_notes(&out, smf_get_track_by_number(song, t));
    return squeezed(ctx, gmn_buf_string(&out));
}
