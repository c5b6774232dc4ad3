#include "edit/interval.h"

#include "core/text.h"
#include "score/harmony_text.h"

#include <stdlib.h>

enum { MOST_SEMITONES = 96, MOST_STEPS = 56, USUAL_SIGNS = 6 };

typedef struct {
    enum { BY_INTERVAL, BY_SEMITONES, TO_KEY } kind;
    int direction; /* 0 if not said */
    gmn_interval interval;
    bool is_plain; /* perfect, major or minor */
    gmn_pitch tonic;
    const char *mode; /* or NULL */
} wish;

static bool parse_interval(const char *text, wish *out)
{
    const char *number = text + 1;
    int64_t size = 0;
    if (!*text || !gmn_is_digit(*number) || !gmn_scan_int(&number, &size) || *number || size < 1 ||
        size > MOST_STEPS + 1)
        return false;
    int steps = (int)size - 1;
    gmn_pitch major = { .step = (int8_t)(steps % 7), .octave = (int8_t)(steps / 7 - 1) };
    bool is_perfect = major.step == 0 || major.step == 3 || major.step == 4;
    const char *qualities = is_perfect ? "dPA" : "dmMA";
    const char *quality = strchr(qualities, *text == 'p' ? 'P' : *text);
    if (!quality)
        return false;
    int change = (int)(quality - qualities) - (is_perfect ? 1 : 2);
    out->kind = BY_INTERVAL;
    out->interval = (gmn_interval){ steps, gmn_pitch_key(major) + change };
    out->is_plain = *text != 'd' && *text != 'A';
    return true;
}

static bool parse_semitones(const char *text, wish *out)
{
    int64_t count = 0;
    if (!gmn_is_digit(*text) || !gmn_scan_int(&text, &count) || *text || count > MOST_SEMITONES)
        return false;
    out->kind = BY_SEMITONES;
    out->interval = (gmn_interval){ (7 * (int)count + 6) / 12, (int)count };
    return true;
}

static bool parse_key(const char *text, wish *out)
{
    static const char *const modes[][2] = {
        { "", NULL },
        { "m", "minor" },
        { "min", "minor" },
        { "minor", "minor" },
        { "maj", "major" },
        { "major", "major" },
        { "dorian", "dorian" },
        { "phrygian", "phrygian" },
        { "lydian", "lydian" },
        { "mixolydian", "mixolydian" },
        { "aeolian", "aeolian" },
        { "locrian", "locrian" },
    };
    const char letter[] = { gmn_lower(*text), '\0' };
    int step = gmn_word_index("c d e f g a b", letter);
    if (!*text++ || step < 0)
        return false;
    int alter = gmn_harmony_scan_signs(&text);
    out->kind = TO_KEY;
    out->tonic = (gmn_pitch){ .step = (int8_t)step, .alter = (int8_t)alter, .octave = 4 };
    for (size_t i = 0; abs(alter) < 2 && i < GMN_COUNTOF(modes); i++) {
        out->mode = modes[i][1];
        if (gmn_text_equal(gmn_skip_spaces(text), modes[i][0]))
            return true;
    }
    return false;
}

static bool parse(const char *text, wish *out)
{
    *out = (wish){ .direction = (*text == '+') - (*text == '-') };
    text += out->direction != 0;
    return parse_semitones(text, out) || parse_interval(text, out) || parse_key(text, out);
}

bool gmn_accepts_move(const char *value)
{
    wish ignored;
    return parse(value, &ignored);
}

gmn_interval gmn_interval_within(gmn_interval interval, int fifths, int most_signs)
{
    while (fifths + gmn_interval_fifths(interval) > most_signs)
        interval.steps++;
    while (fifths + gmn_interval_fifths(interval) < -most_signs)
        interval.steps--;
    return interval;
}

/* The nearer way, and up for a tritone, unless a direction is given. */
static gmn_interval interval_to_key(gmn_context *ctx, const wish *w, const gmn_key *key)
{
    bool knows_mode = key->mode && !gmn_text_equal(key->mode, "none");
    if (knows_mode && w->mode && gmn_mode_offset(key->mode) != gmn_mode_offset(w->mode))
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE,
                 "the music is in a %s key, and transposing cannot make it %s", key->mode, w->mode);
    gmn_pitch from =
        gmn_pitch_from_fifths(key->fifths + gmn_mode_offset(knows_mode ? key->mode : w->mode));
    int semitones = gmn_pitch_key(w->tonic) - gmn_pitch_key(from);
    int lowest = w->direction > 0 ? 0 : w->direction < 0 ? -11 : -5;
    int octaves = -gmn_floor_div(semitones - lowest, 12);
    return (gmn_interval){ w->tonic.step - from.step + 7 * octaves, semitones + 12 * octaves };
}

gmn_move gmn_move_for(gmn_context *ctx, const char *value, const gmn_key *key)
{
    wish w;
    parse(value, &w);
    if (w.kind == TO_KEY) {
        gmn_interval interval = interval_to_key(ctx, &w, key);
        bool has_all = abs(key->fifths + gmn_interval_fifths(interval)) == GMN_ALL_SIGNS;
        return (gmn_move){ interval, has_all ? GMN_ALL_SIGNS : USUAL_SIGNS };
    }
    gmn_interval interval = w.interval;
    if (w.direction < 0)
        interval = (gmn_interval){ -interval.steps, -interval.semitones };
    if (w.kind == BY_SEMITONES && interval.semitones % 12)
        interval = gmn_interval_within(interval, key->fifths, USUAL_SIGNS);
    return (gmn_move){ interval,
                       w.kind == BY_INTERVAL && !w.is_plain ? GMN_ALL_SIGNS : USUAL_SIGNS };
}
