/*
 * A format of its own: a list of notes, with times in whole notes.
 *
 *     cc -shared -fPIC csv_plugin.c -o csv.so $(pkg-config --cflags --libs libgmn)
 *     gconvert --plugin csv.so song.mxl -o song.csv
 */
#include <gmn/plugin.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char heading[] = "part,onset,duration,key,velocity\n";

static int probe_csv(void *user, const char *data, size_t size)
{
    (void)user;
    return size >= strlen(heading) && !memcmp(data, heading, strlen(heading)) ? 100 : 0;
}

static bool parse_row(const char *row, size_t length, gmn_timed_note *note)
{
    char line[200], extra = 0;
    int part = 0, key = 0;
    snprintf(line, sizeof line, "%.*s", (int)length, row);
    int fields =
        sscanf(line, "%9d,%18" SCNd64 "/%18" SCNd64 ",%18" SCNd64 "/%18" SCNd64 ",%3d,%3d %c",
               &part, &note->onset.num, &note->onset.den, &note->duration.num, &note->duration.den,
               &key, &note->velocity, &extra);
    note->part = (size_t)part - 1;
    note->key = key;
    return fields == 7 && part > 0;
}

static gmn_status read_csv(void *user, gmn_context *ctx, const char *data, size_t size,
                           gmn_score *score)
{
    if (!probe_csv(user, data, size))
        return gmn_context_report(ctx, "syntax", (gmn_place){ .line = 1 }, "expected the heading");
    gmn_timed_note *notes = calloc(size / strlen("1,0/1,1/1,0,1") + 1, sizeof *notes);
    gmn_status status = notes ? GMN_OK : GMN_ERR_NOMEM;
    uint32_t count = 0;
    for (size_t at = strlen(heading); at < size && status == GMN_OK; count++) {
        const char *end = memchr(data + at, '\n', size - at);
        size_t length = end ? (size_t)(end - data) - at : size - at;
        if (!parse_row(data + at, length, &notes[count]))
            status = gmn_context_report(ctx, "syntax", (gmn_place){ .line = count + 2 },
                                        "expected a row such as 1,0/1,1/4,60,80");
        at += length + 1;
    }
    if (status == GMN_OK)
        status = gmn_score_transcribe(score, notes, count, 120);
    free(notes);
    return status;
}

typedef struct {
    gmn_context *ctx;
    gmn_output *out;
} csv_writer;

static bool write_row(void *user, const gmn_timed_note *note, double start, double end)
{
    const csv_writer *writer = user;
    int key = (int)(note->key + 0.5);
    double seconds_at_120 = 2 * (double)note->duration.num / (double)note->duration.den;
    if (key != note->key || note->drum || end - start > 1.001 * seconds_at_120 ||
        end - start < 0.999 * seconds_at_120)
        gmn_context_report(writer->ctx, "approximated",
                           (gmn_place){ .part = (uint32_t)note->part + 1 },
                           "csv keeps no tempo, drums or microtones");
    char row[200];
    int length =
        snprintf(row, sizeof row, "%zu,%" PRId64 "/%" PRId64 ",%" PRId64 "/%" PRId64 ",%d,%d\n",
                 note->part + 1, note->onset.num, note->onset.den, note->duration.num,
                 note->duration.den, key, note->velocity);
    return gmn_output_put(writer->out, row, (size_t)length) == GMN_OK;
}

static gmn_status write_csv(void *user, gmn_context *ctx, gmn_score *score, gmn_output *out)
{
    (void)user;
    csv_writer writer = { ctx, out };
    gmn_output_put(out, heading, strlen(heading));
    return gmn_score_play(score, write_row, &writer);
}

gmn_status gmn_plugin_init(gmn_context *ctx)
{
    const gmn_format_definition csv = { sizeof csv,        "csv",
                                        "a list of notes", "csv",
                                        GMN_FORMAT_TIMED,  .probe = probe_csv,
                                        .read = read_csv,  .write = write_csv };
    return gmn_context_add_format(ctx, &csv);
}
