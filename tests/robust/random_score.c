#include "tests/robust/random_score.h"

#include "core/buf.h"
#include "core/context.h"

enum { MOST_BARS = 4 };

typedef struct {
    gmn_buf text;
    uint64_t state;
    int bar_count, repeated_bars;
    struct {
        int quarters, key;
    } bars[MOST_BARS];
    bool leads; /* the first voice of a staff, which carries its signs, dynamics and words */
    int octave;
} composer;

static int below(composer *c, size_t count)
{
    c->state = c->state * 6364136223846793005U + 1442695040888963407U;
    return (int)((c->state >> 33) % count);
}

#define ONE_OF(c, ...)                                                                             \
    ((const char *[]){ __VA_ARGS__ }[below(c, GMN_COUNTOF(((const char *[]){ __VA_ARGS__ })))])

/* Steps count from c in the voice's octave. */
static void put_pitch(composer *c, int step, const char *length)
{
    gmn_buf_printf(&c->text, "%c%s%d%s", "cdefgab"[step % 7],
                   ONE_OF(c, "", "", "", "", "", "#", "&"), c -> octave + step / 7, length);
}

static void put_note_or_chord(composer *c, const char *length)
{
    int step = below(c, 7);
    if (below(c, 5)) {
        put_pitch(c, step, length);
        return;
    }
    for (int i = 0, count = 2 + below(c, 2); i < count; i++) {
        gmn_buf_text(&c->text, i ? ", " : "{");
        put_pitch(c, step + 3 * i, length);
    }
    gmn_buf_char(&c->text, '}');
}

static void put_marked_note(composer *c, const char *length)
{
    if (c->leads && !below(c, 8))
        gmn_buf_printf(&c->text, "\\intens<\"%s\"> ", ONE_OF(c, "pp", "p", "mf", "ff"));
    bool sung = c->leads && !below(c, 4), marked = !below(c, 5);
    if (sung)
        gmn_buf_printf(&c->text, "\\lyrics<\"%s\">(",
                       ONE_OF(c, "la", "\u00E9t\u00E9", "a&b", "5%"));
    if (marked)
        gmn_buf_printf(&c->text, "\\%s(", ONE_OF(c, "stacc", "accent", "ten", "marcato"));
    put_note_or_chord(c, length);
    gmn_buf_repeat(&c->text, ')', (size_t)sung + (size_t)marked);
}

static const struct {
    int quarters;
    const char *lengths[7];
} rhythms[] = {
    { 1, { "/4" } },
    { 1, { "/8", "/8" } },
    { 1, { "/8.", "/16" } },
    { 1, { "/16", "/8", "/16" } },
    { 1, { "/8..", "/32" } },
    { 1, { "/12", "/12", "/12" } },
    { 1, { "/6", "/12" } },
    { 1, { "/20", "/20", "/20", "/20", "/20" } },
    { 2, { "/2" } },
    { 2, { "/4.", "/8" } },
    { 2, { "/8", "/4", "/8" } },
    { 2, { "/6", "/6", "/6" } },
    { 2, { "*5/16", "/8." } },
    { 3, { "/2." } },
    { 4, { "/1" } },
};

/* Returns how many quarters it took. */
static int put_figure(composer *c, int room)
{
    int pick = 0;
    do
        pick = below(c, GMN_COUNTOF(rhythms));
    while (rhythms[pick].quarters > room);
    const char *const *lengths = rhythms[pick].lengths;
    bool slurred = lengths[1] && !below(c, 4);
    gmn_buf_text(&c->text, slurred ? " \\slur(" : "");
    for (; *lengths; lengths++) {
        gmn_buf_char(&c->text, ' ');
        if (slurred || below(c, 8))
            put_marked_note(c, *lengths);
        else
            gmn_buf_printf(&c->text, "_%s", *lengths);
    }
    gmn_buf_text(&c->text, slurred ? " )" : "");
    return rhythms[pick].quarters;
}

static void put_signs(composer *c, int bar)
{
    if (!bar || !below(c, 6))
        gmn_buf_printf(&c->text, " \\clef<\"%s\">", ONE_OF(c, "g2", "f4", "c3"));
    if (!bar || c->bars[bar].key != c->bars[bar - 1].key)
        gmn_buf_printf(&c->text, " \\key<%d>", c->bars[bar].key);
    if (!bar || c->bars[bar].quarters != c->bars[bar - 1].quarters)
        gmn_buf_printf(&c->text, " \\meter<\"%d/4\">", c->bars[bar].quarters);
}

static void put_voice(composer *c, int staff)
{
    gmn_buf_printf(&c->text, "[ \\staff<%d>", staff);
    bool tied = false;
    for (int bar = 0; bar < c->bar_count; bar++) {
        if (c->leads)
            put_signs(c, bar);
        int room = c->bars[bar].quarters - tied;
        if (tied)
            gmn_buf_printf(&c->text, " f#%d/4 \\tieEnd", c->octave);
        tied = bar + 1 < c->bar_count && bar + 1 != c->repeated_bars && !below(c, 4);
        for (room -= tied; room;)
            room -= put_figure(c, room);
        if (tied)
            gmn_buf_printf(&c->text, " \\tieBegin f#%d/4", c->octave);
        gmn_buf_text(&c->text, bar + 1 == c->repeated_bars ? " \\repeatEnd\n" : "\n");
    }
    gmn_buf_text(&c->text, "]");
}

const char *random_score(gmn_context *ctx, uint32_t seed)
{
    composer c = { .text = { .arena = ctx->scratch }, .state = seed * 0x9E3779B97F4A7C15U };
    c.bar_count = 1 + below(&c, MOST_BARS);
    c.repeated_bars = below(&c, 2 * MOST_BARS);
    for (int bar = 0; bar < c.bar_count; bar++) {
        c.bars[bar].quarters = bar && below(&c, 3) ? c.bars[bar - 1].quarters : 2 + below(&c, 4);
        c.bars[bar].key = bar && below(&c, 3) ? c.bars[bar - 1].key : below(&c, 15) - 7;
    }
    for (int staff = 1, staves = 1 + below(&c, 2); staff <= staves; staff++)
        for (int voice = 0, voices = below(&c, 3) ? 1 : 2; voice < voices; voice++) {
            c.leads = voice == 0;
            c.octave = 1 - 2 * voice;
            gmn_buf_text(&c.text, c.text.size ? ",\n" : "{");
            put_voice(&c, staff);
        }
    gmn_buf_char(&c.text, '}');
    return gmn_buf_string(&c.text);
}
