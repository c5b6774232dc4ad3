#include "formats/midi/midi.h"
#include "transcribe/transcribe.h"

static void read_midi(gmn_source *source, gmn_score *score)
{
    gmn_performance *performance =
        gmn_midi_load(source->ctx, (const uint8_t *)source->data, source->size);
    if (gmn_option_flag(source->ctx, "exact")) {
        gmn_exact_score(performance, score);
    } else {
        gmn_midi_interpret(performance);
        gmn_transcribe(performance, score);
    }
}

static void write_midi(gmn_score *score, gmn_buf *out)
{
    gmn_midi_save(gmn_performance_from_score(score), out);
}

const gmn_format gmn_midi_format = {
    .name = "midi",
    .description = "Standard MIDI File",
    .extensions = "mid midi kar rmi smf",
    .traits = GMN_FORMAT_BINARY | GMN_FORMAT_TIMED,
    .probe = gmn_midi_probe,
    .read = read_midi,
    .write = write_midi,
};
