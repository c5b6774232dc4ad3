/* Reads the Q: field: words, a metronome mark, or both. */
#include "formats/abc/read/reader.h"

/* Adds up lengths such as "1/4 3/8", or the "C3" of ABC 1.6, which counts unit notes. */
static gmn_frac scan_beat(const char **at, gmn_frac unit)
{
    gmn_frac sum = GMN_FRAC_ZERO, length = GMN_FRAC_ONE;
    if (**at == 'C' || **at == 'L') {
        ++*at;
        gmn_frac_scan(at, &length);
        *at = gmn_skip_spaces(*at);
        return gmn_frac_mul(length, unit);
    }
    for (; gmn_frac_scan(at, &length); *at = gmn_skip_spaces(*at))
        sum = gmn_frac_add(sum, length);
    return sum;
}

static bool is_beat(gmn_frac beat)
{
    return beat.num > 0 && beat.num <= 1024 && beat.den <= 1024;
}

static bool read_metronome(const char *text, gmn_frac unit, gmn_tempo *tempo)
{
    gmn_frac beat = unit, number = GMN_FRAC_ZERO;
    if (strchr(text, '=')) {
        beat = scan_beat(&text, unit);
        if (*text != '=')
            return false;
        text = gmn_skip_spaces(text + 1);
    }
    const char *digits = text + strcspn(text, "0123456789");
    if (!is_beat(beat) || !gmn_frac_scan(&digits, &number) || number.num <= 0)
        return false;
    if (!strchr(text, '/')) {
        tempo->rate = text;
        tempo->quarters_per_minute = 4 * gmn_frac_real(beat) * gmn_frac_real(number);
    } else if (is_beat(number)) {
        tempo->new_beat = number;
        tempo->factor = gmn_frac_div(number, beat);
    } else {
        return false;
    }
    tempo->beat = beat;
    return true;
}

static void add_words(abc_reader *r, gmn_buf *words, const char *text, size_t length)
{
    if (words->size)
        gmn_buf_char(words, ' ');
    gmn_buf_text(words, gmn_abc_unescape(r->arena, text, length));
}

gmn_tag *gmn_abc_read_tempo(abc_reader *r, const char *value, gmn_frac unit)
{
    gmn_buf words = { .arena = r->arena }, rest = { .arena = r->arena };
    for (const char *at = value; *at; at += *at != '\0') {
        size_t length = strcspn(at, "\"");
        gmn_buf_put(&rest, at, length);
        at += length;
        if (*at) {
            at++;
            length = (size_t)(gmn_abc_closing_quote(at) - at);
            add_words(r, &words, at, length);
            at += length;
        }
    }
    gmn_tempo tempo = GMN_NO_TEMPO;
    const char *mark = gmn_text_trimmed(r->arena, gmn_buf_string(&rest), rest.size);
    if (*mark && !read_metronome(mark, unit, &tempo)) {
        ABC_REPAIRED(r, "kept as words a Q: field that gives no speed");
        add_words(r, &words, mark, strlen(mark));
    }
    tempo.words = gmn_buf_string(&words);
    return words.size || tempo.beat.num ? gmn_tag_for_tempo(r->score, &tempo) : NULL;
}
