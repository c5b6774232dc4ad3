/* Choosing the ticks of a file, and finding the tracks that are simple to write in them. */
#include "formats/midi/channels.h"
#include "performance/timeline.h"

enum { USUAL_GRID = 4 * 480, FINEST_GRID = 4 * INT16_MAX };

/* The source's grid if it had one, else the usual; in either case as much finer as is needed. */
static int64_t fitting_grid(const gmn_performance *performance)
{
    int64_t given = gmn_source_grid(performance);
    gmn_grid grid =
        gmn_grid_for(performance, given ? given : 4, performance->frames ? given : FINEST_GRID);
    bool as_written = performance->exact || gmn_option_flag(performance->ctx, "literal");
    int64_t finest = performance->frames ? given : FINEST_GRID / grid.ticks * grid.ticks;
    if (grid.rounds_times || (grid.rounds_lengths && as_written))
        gmn_report_loss(performance->ctx, GMN_LOSS_ROUNDING, GMN_DIAG_APPROXIMATED, GMN_NOWHERE,
                        "no MIDI division fits every time; some were rounded to the nearest tick");
    if (grid.rounds_times || grid.rounds_lengths)
        return finest;
    int64_t usual = gmn_lcm(grid.ticks, USUAL_GRID);
    return given || usual > FINEST_GRID ? grid.ticks : usual;
}

static bool is_simple(const gmn_track *track, uint32_t grid)
{
    if (!track->sounds.count)
        return false;
    int64_t ends[MIDI_KEYS] = { 0 };
    const gmn_sound *sound = track->sounds.at, *last = &GMN_LAST(track->sounds);
    for (uint8_t channel = sound->channel; sound <= last; sound++) {
        gmn_frac onset = sound->onset, length = sound->duration;
        if ((onset.num | onset.den | (length.num - 1) | length.den) >> 31 ||
            grid % (uint32_t)onset.den | grid % (uint32_t)length.den)
            return false;
        int64_t start = midi_simple_ticks(onset, grid), *end = &ends[sound->key & 127];
        if (sound->channel != channel || sound->detune != 0 || *end > start)
            return false;
        *end = start + midi_simple_ticks(length, grid);
    }
    return true;
}

static bool messages_fit(const gmn_track *track, int64_t grid)
{
    GMN_EACH(const gmn_message, message, track->messages)
        if (grid % message->time.den)
            return false;
    return true;
}

/* As with most scores, and then one look at the notes is enough. */
static bool is_usual(const gmn_performance *performance, midi_routing *routings)
{
    for (size_t i = 0; i < performance->tracks.count; i++) {
        const gmn_track *track = performance->tracks.at[i];
        routings[i].is_simple = is_simple(track, USUAL_GRID);
        if ((track->sounds.count && !routings[i].is_simple) || !messages_fit(track, USUAL_GRID))
            return false;
    }
    return true;
}

int64_t gmn_midi_choose_grid(const gmn_performance *performance, midi_routing *routings)
{
    if (!performance->exact && is_usual(performance, routings))
        return USUAL_GRID;
    int64_t grid = fitting_grid(performance);
    for (size_t i = 0; i < performance->tracks.count && !performance->exact; i++)
        routings[i].is_simple = is_simple(performance->tracks.at[i], (uint32_t)grid);
    return grid;
}
