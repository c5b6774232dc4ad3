/* The bytes of an entry's blocks. They are the same on every machine. */
#include "find/entry/entry.h"

#include "find/entry/lengths.h"

#include <math.h>
#include <string.h>

enum {
    STEPS = 7,
    MIDDLE_C = 60,
    /* A note's second byte holds its step and alteration, and these flags. */
    STARTS_BAR = 0x40,
    HAS_REST = 0x80,
    /* Numbers take seven bits to a byte, lowest first. */
    NUMBER_BITS = 7,
    NUMBER_GOES_ON = 0x80,
    /* Beats are stored in parts this fine, which common tuplets divide. */
    PARTS_PER_BEAT = 5040,
    CHECKSUM_SIZE = 4
};

int gmnf_key_of(int step, int alter, int octave)
{
    static const int semitones[STEPS] = { 0, 2, 4, 5, 7, 9, 11 };
    return MIDDLE_C + (octave - 1) * SEMITONES_PER_OCTAVE + semitones[step] + alter;
}

void gmnf_put_outline(buffer *out, const entry_details *details)
{
    const entry_voice *voices = details->voices.data;
    const entry_note *notes = details->notes.data;
    size_t voice_count = ITEM_COUNT(details->voices, entry_voice);
    size_t count = ITEM_COUNT(details->notes, entry_note) + VOICE_GAP * voice_count;
    uint8_t *pitch = gmnf_buffer_extend(out, 2 * count);
    if (!pitch)
        return;
    memset(pitch, 0, 2 * count);
    for (size_t i = 0; i < voice_count; i++) {
        pitch += VOICE_GAP;
        for (size_t n = 0; n < voices[i].note_count; n++, pitch++) {
            const entry_note *note = &notes[voices[i].first_note + n];
            pitch[0] = note->key;
            pitch[count] = gmnf_length_code(frac_value(note->length) + frac_value(note->rest));
        }
    }
}

static void put_number(buffer *out, uint64_t number)
{
    for (; number >= NUMBER_GOES_ON; number >>= NUMBER_BITS)
        gmnf_buffer_put_byte(out, (uint8_t)number | NUMBER_GOES_ON);
    gmnf_buffer_put_byte(out, (uint8_t)number);
}

static void put_fraction(buffer *out, gmn_frac value)
{
    put_number(out, (uint64_t)value.num);
    put_number(out, (uint64_t)value.den);
}

static void put_string(buffer *out, const char *text)
{
    gmnf_buffer_put(out, text, strlen(text) + 1);
}

static void put_note(buffer *out, const entry_note *note)
{
    unsigned spelling = (unsigned)(note->step + STEPS * (note->alter + MOST_ALTERATION));
    gmnf_buffer_put_byte(out, note->key);
    gmnf_buffer_put_byte(out, spelling | (note->starts_bar ? STARTS_BAR : 0U) |
                                  (note->rest.num ? HAS_REST : 0U));
    put_fraction(out, note->length);
    if (note->rest.num)
        put_fraction(out, note->rest);
    if (note->starts_bar) {
        put_number(out, (uint32_t)note->bar);
        put_number(out, (uint32_t)note->beat_rate);
        put_number(out, (uint64_t)llround(note->beat * PARTS_PER_BEAT));
        put_number(out, (uint8_t)note->transposition);
    }
}

void gmnf_put_details(buffer *out, const entry_details *details)
{
    const entry_voice *voices = details->voices.data;
    const entry_note *notes = details->notes.data;
    const size_t *sung_on = details->sung_on.data;
    put_string(out, details->title);
    put_number(out, ITEM_COUNT(details->voices, entry_voice));
    for (size_t i = 0; i < ITEM_COUNT(details->voices, entry_voice); i++) {
        put_number(out, voices[i].part);
        put_string(out, voices[i].part_name);
        put_fraction(out, voices[i].start);
        put_number(out, voices[i].note_count);
        for (size_t n = 0; n < voices[i].note_count; n++)
            put_note(out, &notes[voices[i].first_note + n]);
    }
    for (size_t i = 0; i < ITEM_COUNT(details->sung_on, size_t); i++)
        put_number(out, sung_on[i]);
}

typedef struct {
    const uint8_t *at, *end;
    bool is_malformed;
} cursor;

static inline uint8_t read_byte(cursor *in)
{
    if (in->at < in->end)
        return *in->at++;
    in->is_malformed = true;
    return 0;
}

static inline int64_t read_number(cursor *in)
{
    uint64_t number = 0;
    for (int shift = 0; shift < 63; shift += NUMBER_BITS) {
        uint8_t byte = read_byte(in);
        number |= (uint64_t)(byte % NUMBER_GOES_ON) << shift;
        if (byte < NUMBER_GOES_ON)
            return (int64_t)number;
    }
    in->is_malformed = true;
    return 0;
}

static inline gmn_frac read_fraction(cursor *in)
{
    int64_t num = read_number(in), den = read_number(in);
    in->is_malformed |= !den;
    return (gmn_frac){ num, den ? den : 1 };
}

static const char *read_string(cursor *in)
{
    const char *text = (const char *)in->at;
    while (read_byte(in)) {
    }
    return in->is_malformed ? "" : text;
}

/* Turns the note before into the next one, which inherits what belongs to the bar. */
static void read_note(cursor *in, entry_note *note)
{
    note->beat +=
        (frac_value(note->length) + frac_value(note->rest)) * note->beat_rate / BEAT_RATE_WHOLES;
    note->key = read_byte(in);
    uint8_t spelling = read_byte(in);
    in->is_malformed |= note->key > HIGHEST_KEY;
    note->step = spelling % STARTS_BAR % STEPS;
    note->alter = (int8_t)(spelling % STARTS_BAR / STEPS - MOST_ALTERATION);
    note->starts_bar = spelling & STARTS_BAR;
    note->length = read_fraction(in);
    note->rest = spelling & HAS_REST ? read_fraction(in) : (gmn_frac){ 0, 1 };
    if (note->starts_bar) {
        note->bar = (int32_t)read_number(in);
        note->beat_rate = (int32_t)read_number(in);
        note->beat = (double)read_number(in) / PARTS_PER_BEAT;
        note->transposition = (int8_t)read_number(in);
    }
}

static void read_voice(cursor *in, entry_details *details)
{
    entry_voice voice = { .first_note = ITEM_COUNT(details->notes, entry_note) };
    voice.part = (size_t)read_number(in);
    voice.part_name = read_string(in);
    voice.start = read_fraction(in);
    int64_t count = read_number(in);
    in->is_malformed |= count < 1 || count > in->end - in->at;
    if (in->is_malformed)
        return;
    voice.note_count = (size_t)count;
    gmnf_buffer_put(&details->voices, &voice, sizeof voice);
    entry_note note = { .length = { 0, 1 }, .rest = { 0, 1 } };
    entry_note *notes = gmnf_buffer_extend(&details->notes, voice.note_count * sizeof note);
    for (size_t i = 0; notes && i < voice.note_count; i++) {
        read_note(in, &note);
        notes[i] = note;
    }
}

gmn_status gmnf_read_details(bytes block, entry_details *details)
{
    cursor in = { block.data, block.data + block.size, false };
    details->voices.size = details->notes.size = details->sung_on.size = 0;
    details->title = read_string(&in);
    for (int64_t left = read_number(&in); left > 0 && !in.is_malformed; left--)
        read_voice(&in, details);
    while (in.at < in.end && !in.is_malformed) {
        size_t note = (size_t)read_number(&in);
        in.is_malformed |= note >= ITEM_COUNT(details->notes, entry_note);
        gmnf_buffer_put(&details->sung_on, &note, sizeof note);
    }
    if (details->voices.failed || details->notes.failed || details->sung_on.failed)
        return GMN_ERR_NOMEM;
    return in.is_malformed ? GMN_ERR_FORMAT : GMN_OK;
}

void gmnf_details_free(entry_details *details)
{
    gmnf_buffer_free(&details->voices);
    gmnf_buffer_free(&details->notes);
    gmnf_buffer_free(&details->sung_on);
}

void gmnf_bundle_put(buffer *bundle, bytes block)
{
    put_number(bundle, block.size);
    gmnf_buffer_put(bundle, block.data, block.size);
}

bool gmnf_bundle_take(bytes *bundle, bytes *block)
{
    if (!bundle->size)
        return false;
    cursor in = { bundle->data, bundle->data + bundle->size, false };
    int64_t size = read_number(&in);
    if (in.is_malformed || size > in.end - in.at)
        return false;
    *block = (bytes){ in.at, (size_t)size };
    *bundle = (bytes){ in.at + size, (size_t)(in.end - in.at - size) };
    return true;
}

static inline uint32_t little_endian(const uint8_t *at)
{
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static inline uint64_t mix(uint64_t hash, uint64_t word)
{
    static const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    hash = (hash ^ word) * golden_ratio;
    return hash ^ hash >> 32;
}

uint32_t gmnf_checksum(bytes data)
{
    uint64_t hash = data.size + 1, tail = 0;
    size_t i = 0;
    for (; i + sizeof hash <= data.size; i += sizeof hash)
        hash = mix(hash, little_endian(data.data + i) | (uint64_t)little_endian(data.data + i + 4)
                                                            << 32);
    for (; i < data.size; i++)
        tail = tail << 8 | data.data[i];
    return (uint32_t)mix(hash, tail);
}

void gmnf_append_checksum(buffer *block)
{
    uint32_t checksum = gmnf_checksum(bytes_of(block));
    for (int i = 0; i < CHECKSUM_SIZE; i++)
        gmnf_buffer_put_byte(block, (uint8_t)(checksum >> 8 * i));
}

bool gmnf_strip_checksum(bytes *block, uint32_t *checksum)
{
    if (block->size < CHECKSUM_SIZE)
        return false;
    block->size -= CHECKSUM_SIZE;
    *checksum = little_endian(block->data + block->size);
    return *checksum == gmnf_checksum(*block);
}
