/*
 * Transposes a score in any format by way of libsmf, and prints the result as GMN:
 *
 *     cc smf_transpose.c -lgmn-smf -lgmn $(pkg-config --cflags --libs smf) -o smf_transpose
 *     ./smf_transpose tune.abc -2
 */
#include <gmn/smf.h>

#include <stdio.h>
#include <stdlib.h>

enum { NOTE_OFF = 0x80, NOTE_ON = 0x90, DRUM_CHANNEL = 9, META = 0xFF, KEY_SIGNATURE = 0x59 };

static void transpose_event(unsigned char *bytes, int semitones)
{
    int kind = bytes[0] & 0xF0;
    if ((kind == NOTE_ON || kind == NOTE_OFF) && (bytes[0] & 0x0F) != DRUM_CHANNEL) {
        int key = bytes[1] + semitones;
        bytes[1] = (unsigned char)(key < 0 ? key + 12 : key > 127 ? key - 12 : key);
    } else if (bytes[0] == META && bytes[1] == KEY_SIGNATURE && bytes[2] == 2) {
        /* A semitone is seven steps round the circle of fifths. */
        int sharps = (signed char)bytes[3] + 7 * (semitones + 12);
        bytes[3] = (unsigned char)((sharps + 17) % 12 - 5);
    }
}

static gmn_status print_transposed(gmn_context *ctx, const char *path, int semitones)
{
    gmn_score *score = NULL, *transposed = NULL;
    smf_t *song = NULL;
    char *text = NULL;
    size_t size = 0;

    gmn_status status = gmn_score_read_file(ctx, NULL, path, &score);
    if (status == GMN_OK)
        status = gmn_score_to_smf(score, &song);
    if (status == GMN_OK) {
        for (smf_event_t *event = NULL; (event = smf_get_next_event(song)) != NULL;)
            transpose_event(event->midi_buffer, semitones);
        status = gmn_score_from_smf(ctx, song, &transposed);
        smf_delete(song);
    }
    if (status == GMN_OK)
        status = gmn_score_write(transposed, NULL, &text, &size);
    if (status == GMN_OK && fwrite(text, 1, size, stdout) != size)
        status = GMN_ERR_IO;

    gmn_free(text);
    gmn_score_free(transposed);
    gmn_score_free(score);
    return status;
}

int main(int argc, char **argv)
{
    char *end = NULL;
    long semitones = argc == 3 ? strtol(argv[2], &end, 10) : 0;
    if (!end || *end || labs(semitones) > 12) {
        (void)fprintf(stderr, "usage: smf_transpose FILE SEMITONES (from -12 to 12)\n");
        return 2;
    }
    gmn_context *ctx = gmn_context_new();
    if (!ctx)
        return 1;
    gmn_status status = gmn_context_set(ctx, "literal", "true");
    if (status == GMN_OK)
        status = print_transposed(ctx, argv[1], (int)semitones);
    const gmn_diagnostic *diagnostic = NULL;
    for (size_t i = 0; (diagnostic = gmn_diagnostic_at(ctx, i)) != NULL; i++)
        (void)fprintf(stderr, "%s: %s\n", argv[1], gmn_diagnostic_message(diagnostic));
    gmn_context_free(ctx);
    return status != GMN_OK;
}
