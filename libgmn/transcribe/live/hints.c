/*
 * The options of live transcription: their table, and reading their values and the file of beats.
 */
#include "transcribe/live/hints.h"

#include "core/files/file.h"
#include "core/text.h"

/* The limits of what the options accept. */
enum { SLOWEST_TEMPO = 10, FASTEST_TEMPO = 600, LONGEST_PICKUP = 256 };
#define LATEST_TAP 1e7
#define CLOSEST_TAPS 0.05

static bool read_tempo(const char *text, double *per_minute)
{
    return gmn_scan_real(&text, per_minute) && !*text && *per_minute >= SLOWEST_TEMPO &&
           *per_minute <= FASTEST_TEMPO;
}

static bool read_pickup(const char *text, gmn_tick *pickup)
{
    gmn_frac length = GMN_FRAC_ZERO;

    if (!gmn_frac_scan(&text, &length) || *text || length.num < 0 || length.num > LONGEST_PICKUP ||
        (64 % length.den != 0 && 48 % length.den != 0))
        return false;
    *pickup = gmn_frac_ticks(length, GMN_WHOLE);
    return true;
}

static bool accepts_tempo(const char *text)
{
    return read_tempo(text, &(double){ 0 });
}

static bool accepts_pickup(const char *text)
{
    return read_pickup(text, &(gmn_tick){ 0 });
}

const gmn_option_spec gmn_live_options[] = {
    { { "timing", "auto|grid|free", "whether the file's ticks follow the beat (grid) or not",
        GMN_TRANSCRIBING },
      NULL },
    { { "tempo", "BPM", "roughly how many beats a minute were played, from 10 to 600",
        GMN_TRANSCRIBING },
      accepts_tempo },
    { { "pickup", "N/D", "the time from the first note to the first bar line, such as 1/8 or 0",
        GMN_TRANSCRIBING },
      accepts_pickup },
    { { "beats", "FILE", "the time of each beat in seconds, one to a line", GMN_TRANSCRIBING },
      NULL },
    { { 0 }, NULL },
};

static void add_tap(const gmn_draft *draft, gmn_anchors *taps, const char *text, const char *path,
                    size_t line)
{
    double seconds = 0;
    const char *fault = NULL;

    if (!gmn_scan_real(&text, &seconds) || seconds < 0 || seconds > LATEST_TAP ||
        (*text && *text != ',' && *text != ';' && !gmn_is_space(*text)))
        fault = "expected a time in seconds";
    else if (taps->count && seconds < GMN_LAST(*taps).seconds + CLOSEST_TAPS)
        fault = "a beat must be 0.05 seconds or more after the one before";
    if (fault)
        gmn_fail(draft->ctx, GMN_ERR_USAGE, GMN_NOWHERE, "--beats %s, line %zu: %s", path, line,
                 fault);
    gmn_anchor tap = { (gmn_tick)taps->count * GMN_QUARTER, seconds };
    *GMN_PUSH(draft->arena, *taps) = tap;
}

/* What follows a line's time is a label, as Sonic Visualiser and Audacity write them. */
static gmn_anchors read_taps(const gmn_draft *draft, const char *path)
{
    gmn_anchors taps = { 0 };
    gmn_buf file = { .arena = draft->arena };

    gmn_file_load(&file, path);
    const char *text = gmn_buf_string(&file), *after_mark = gmn_text_after(text, "\xEF\xBB\xBF");

    text = after_mark ? after_mark : text;
    for (size_t line = 1; *text; line++) {
        text += strspn(text, " \t");
        if (!strchr("#\r\n", *text))
            add_tap(draft, &taps, text, path, line);
        text += strcspn(text, "\r\n");
        text += *text == '\r';
        text += *text == '\n';
    }
    if (taps.count < 2)
        gmn_fail(draft->ctx, GMN_ERR_USAGE, GMN_NOWHERE, "--beats %s holds fewer than two beats",
                 path);
    return taps;
}

gmn_live_hints gmn_live_read_hints(const gmn_draft *draft)
{
    const char *tempo = gmn_option_text(draft->ctx, "tempo");
    const char *pickup = gmn_option_text(draft->ctx, "pickup");
    const char *beats = gmn_option_text(draft->ctx, "beats");
    const gmn_transcribe_settings *settings = &draft->settings;
    gmn_live_hints hints = { .pickup = -1 };

    if (tempo)
        read_tempo(tempo, &hints.per_minute);
    if (pickup)
        read_pickup(pickup, &hints.pickup);
    if (settings->beats && hints.pickup > GMN_WHOLE * settings->beats / settings->unit)
        gmn_fail(draft->ctx, GMN_ERR_USAGE, GMN_NOWHERE,
                 "--pickup %s is longer than a bar of %d/%d", pickup, settings->beats,
                 settings->unit);
    if (beats)
        hints.taps = read_taps(draft, beats);
    return hints;
}

double gmn_live_beats_at(const gmn_anchors *taps, double seconds)
{
    const gmn_anchor *first = taps->at;

    if (seconds < first->seconds)
        return (seconds - first->seconds) / (first[1].seconds - first->seconds);
    return (double)gmn_time_at(taps, seconds) / (double)GMN_QUARTER;
}
