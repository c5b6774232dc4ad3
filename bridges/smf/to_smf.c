/*
 * The file that libgmn writes is handed to libsmf event by event, since libsmf's own loader ends
 * the process on some that are valid. Being libgmn's, the bytes need no checks of their framing.
 */
#include <gmn/smf.h>

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_BIT = 0x80, SYSEX = 0xF0, ESCAPE = 0xF7, META = 0xFF, TEMPO = 0x51 };
enum { HEADER_SIZE = 14, CHUNK_HEADER = 8 };

/* An event as libsmf holds it: a status, then the rest. */
typedef struct {
    uint8_t status;
    const uint8_t *rest;
    size_t size;
} message;

static size_t number_at(const uint8_t *bytes, size_t count)
{
    size_t value = 0;
    for (size_t i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

static size_t take_quantity(const uint8_t **at)
{
    size_t value = 0;
    do
        value = value << 7 | (**at & 0x7FU);
    while (*(*at)++ & STATUS_BIT);
    return value;
}

static size_t data_bytes(uint8_t status)
{
    if (status < SYSEX)
        return (status & 0xE0) == 0xC0 ? 1 : 2;
    return status == 0xF2 ? 2 : status == 0xF1 || status == 0xF3;
}

/* False if libsmf has no way to hold it. *out holds the status that is running. */
static bool take_message(const uint8_t **at, message *out)
{
    if (**at & STATUS_BIT)
        out->status = *(*at)++;
    out->rest = *at;
    out->size = data_bytes(out->status);
    bool holds = true;
    if (out->status == META) {
        uint8_t number = *(*at)++;
        size_t size = take_quantity(at);
        out->size = (size_t)(*at - out->rest) + size;
        holds = number != TEMPO || (size == 3 && number_at(*at, 3));
    } else if (out->status == SYSEX || out->status == ESCAPE) {
        out->size = take_quantity(at);
        out->rest = *at;
        holds = out->size > 0;
    }
    *at = out->rest + out->size;
    if (out->status != ESCAPE || !holds)
        return holds;
    *out = (message){ out->rest[0], out->rest + 1, out->size - 1 };
    return out->status > SYSEX && out->status != ESCAPE && out->status != META &&
           out->size == data_bytes(out->status);
}

static gmn_status add_event(smf_track_t *track, const message *m, int tick)
{
    uint8_t *bytes = malloc(m->size + 1);
    if (!bytes)
        return GMN_ERR_NOMEM;
    bytes[0] = m->status;
    memcpy(bytes + 1, m->rest, m->size);
    smf_event_t *event = smf_event_new_from_pointer(bytes, (int)m->size + 1);
    free(bytes);
    if (!event)
        return GMN_ERR_NOMEM;
    smf_track_add_event_pulses(track, event, tick);
    return GMN_OK;
}

static gmn_status add_track(smf_t *smf, const uint8_t *at, const uint8_t *end)
{
    smf_track_t *track = smf_track_new();
    if (!track)
        return GMN_ERR_NOMEM;
    smf_add_track(smf, track);
    message m = { 0 };
    gmn_status status = GMN_OK;
    for (size_t tick = 0; status == GMN_OK && at < end;) {
        tick += take_quantity(&at);
        if (tick > INT_MAX)
            return GMN_ERR_LIMIT;
        status = take_message(&at, &m) ? add_event(track, &m, (int)tick) : GMN_ERR_FORMAT;
    }
    return status;
}

static gmn_status fill_song(smf_t *smf, const uint8_t *file, size_t size)
{
    size_t format = number_at(file + 8, 2), division = number_at(file + 12, 2);
    if (format > 1 || division > INT16_MAX || smf_set_ppqn(smf, (int)division) ||
        smf_set_format(smf, (int)format))
        return GMN_ERR_FORMAT;
    gmn_status status = GMN_OK;
    for (const uint8_t *chunk = file + HEADER_SIZE; status == GMN_OK && chunk < file + size;) {
        const uint8_t *body = chunk + CHUNK_HEADER;
        chunk = body + number_at(chunk + 4, 4);
        status = add_track(smf, body, chunk);
    }
    return status;
}

gmn_status gmn_score_to_smf(gmn_context *ctx, gmn_score *score, smf_t **out)
{
    char *file = NULL;
    size_t size = 0;
    *out = NULL;
    gmn_status status = gmn_score_write(score, gmn_format_find(ctx, "midi"), &file, &size);
    if (status != GMN_OK)
        return status;
    smf_t *smf = smf_new();
    status = smf ? fill_song(smf, (const uint8_t *)file, size) : GMN_ERR_NOMEM;
    gmn_free(file);
    if (status == GMN_OK) {
        smf_rewind(smf);
        *out = smf;
    } else if (smf) {
        smf_delete(smf);
    }
    return status;
}
