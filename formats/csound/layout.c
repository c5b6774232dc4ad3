/* Units of pitch and loudness, and lists that say which field holds which. */
#include "core/text.h"
#include "formats/csound/csound.h"

#include <math.h>

#define FULL_SCALE 32767.0
enum { LOUDEST = 127, KEY_OF_OCTAVE_ZERO = -36, KEY_OF_A440 = 69 };

const cs_unit gmn_cs_pitch_units[] = {
    { "pch", "octave.pitch-class (8.00 is middle C)", "cpsoct(int(?) + frac(?) * 100 / 12)", 8 },
    { "cps", "hertz", "?", 4 },
    { "oct", "octaves (8.0 is middle C)", "cpsoct(?)", 7 },
    { "midi", "a MIDI key (60 is middle C)", "cpsmidinn(?)", 6 },
};

const cs_unit gmn_cs_loudness_units[] = {
    { "amp", "amplitude (up to 32767)", "? / 32767", 0 },
    { "level", "amplitude (up to 1)", "?", 5 },
    { "db", "decibels (up to 90.3)", "ampdb(?) / 32767", 2 },
    { "dbfs", "decibels (up to 0)", "ampdb(?)", 2 },
    { "velocity", "MIDI velocity", "(? / 127) ^ 2", 0 },
};

double gmn_cs_key_of(cs_pitch_kind kind, double value)
{
    if (kind == CS_PCH)
        return KEY_OF_OCTAVE_ZERO + 12 * floor(value) + 100 * (value - floor(value));
    if (kind == CS_CPS)
        return value > 0 ? KEY_OF_A440 + 12 * log2(value / 440) : -1;
    return kind == CS_OCT ? KEY_OF_OCTAVE_ZERO + 12 * value : value;
}

double gmn_cs_pitch_for(cs_pitch_kind kind, double key)
{
    double octaves = (key - KEY_OF_OCTAVE_ZERO) / 12;
    if (kind == CS_PCH)
        return floor(octaves) + (octaves - floor(octaves)) * 12 / 100;
    if (kind == CS_CPS)
        return 440 * exp2((key - KEY_OF_A440) / 12);
    return kind == CS_OCT ? octaves : key;
}

/* Amplitude goes with the square of velocity, as General MIDI recommends. */
uint8_t gmn_cs_velocity_of(cs_loudness_kind kind, double value)
{
    double level = kind == CS_DB || kind == CS_DBFS ? pow(10, fmin(value, 200) / 20) : fabs(value);
    if (kind == CS_AMP || kind == CS_DB)
        level /= FULL_SCALE;
    double velocity = kind == CS_VELOCITY ? value : LOUDEST * sqrt(level);
    return (uint8_t)lround(GMN_CLAMP(velocity, 1, LOUDEST));
}

double gmn_cs_loudness_for(cs_loudness_kind kind, int velocity)
{
    double level = pow((double)GMN_MAX(velocity, 1) / LOUDEST, 2);
    if (kind == CS_AMP || kind == CS_DB)
        level *= FULL_SCALE;
    if (kind == CS_DB || kind == CS_DBFS)
        return 20 * log10(level);
    return kind == CS_VELOCITY ? velocity : level;
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

static bool parse_column(const char *text, size_t length, cs_layout *out)
{
    int column = out->count++;
    out->constants[column] = 0;
    if (is_word(text, length, "pitch") && out->pitch == CS_NO_COLUMN) {
        out->pitch = column;
        return true;
    }
    for (int kind = 0; kind < CS_LOUDNESS_KINDS && out->loudness == CS_NO_COLUMN; kind++) {
        if (is_word(text, length, gmn_cs_loudness_units[kind].name)) {
            out->loudness = column;
            out->loudness_kind = (cs_loudness_kind)kind;
            return true;
        }
    }
    const char *at = text;
    return is_word(text, length, "-") ||
           (gmn_cs_scan_number(&at, &out->constants[column]) && at == text + length);
}

bool gmn_cs_layout_parse(const char *list, cs_layout *out)
{
    out->count = 0;
    out->pitch = out->loudness = CS_NO_COLUMN;
    while (*(list += strspn(list, ", "))) {
        size_t length = strcspn(list, ", ");
        if (out->count == CS_MOST_COLUMNS || !parse_column(list, length, out))
            return false;
        list += length;
    }
    return true;
}

const char *gmn_cs_layout_list(gmn_arena *arena, const cs_layout *layout)
{
    gmn_buf list = { .arena = arena };
    for (int column = 0; column <= GMN_MAX(layout->pitch, layout->loudness); column++) {
        const char *loudness = gmn_cs_loudness_units[layout->loudness_kind].name;
        gmn_buf_text(&list, column ? "," : "");
        gmn_buf_text(&list, column == layout->pitch      ? "pitch"
                            : column == layout->loudness ? loudness
                                                         : "-");
    }
    return gmn_buf_string(&list);
}

const char *gmn_cs_layout_words(gmn_arena *arena, const cs_layout *layout)
{
    gmn_buf words = { .arena = arena };
    if (layout->loudness != CS_NO_COLUMN)
        gmn_buf_printf(&words, "p%d is %s, ", layout->loudness + 4,
                       gmn_cs_loudness_units[layout->loudness_kind].meaning);
    if (layout->pitch != CS_NO_COLUMN)
        gmn_buf_printf(&words, "p%d is pitch as %s", layout->pitch + 4,
                       gmn_cs_pitch_units[layout->pitch_kind].meaning);
    else
        gmn_buf_text(&words, "no field is pitch");
    return gmn_buf_string(&words);
}
