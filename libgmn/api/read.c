/* Reading scores: detection, and inputs that hold several. */
#include "api/custom.h"
#include "api/files/detect.h"
#include "api/files/gzip.h"
#include "api/format_name.h"
#include "api/reader.h"
#include "api/strict.h"
#include "core/files/file.h"
#include "edit/edit.h"
#include "score/score.h"

#include <stdlib.h>

/* What a reader is to be opened on: memory, a file or a callback. */
typedef struct {
    const gmn_format *format;
    const void *data;
    size_t size;
    const char *path;
    bool from_file;
    gmn_read_callback callback;
    void *user;
    gmn_reader *reader;
} opening;

static void load_stream(gmn_buf *bytes, const opening *job)
{
    enum { LEAST_ROOM = 16384 };
    gmn_context *ctx = bytes->arena->ctx;
    for (size_t got = 1; got;) {
        if (bytes->capacity - bytes->size < LEAST_ROOM)
            bytes->data = gmn_arena_grow(bytes->arena, bytes->data, &bytes->capacity,
                                         bytes->size + LEAST_ROOM, 1);
        size_t room = bytes->capacity - bytes->size;
        got = 0;
        if (!job->callback(job->user, bytes->data + bytes->size, room, &got) || got > room)
            gmn_fail(ctx, GMN_ERR_IO, GMN_NOWHERE, "cannot read the input: its callback failed");
        bytes->size += got;
        gmn_check_limit(ctx, GMN_LIMIT_INPUT, bytes->size, GMN_NOWHERE);
    }
}

static void open_reader(gmn_context *ctx, void *argument)
{
    opening *job = argument;
    gmn_loss_count losses_before = gmn_losses_now(ctx);
    gmn_check_cancel(ctx);
    gmn_check_format_known(ctx, job->format);
    gmn_file_forget_included(ctx);
    gmn_reader *reader = job->reader = calloc(1, sizeof *reader);
    if (!reader)
        gmn_fail_no_memory(ctx);
    gmn_arena_init(&reader->arena, ctx);
    gmn_source *source = &reader->source;
    *source = (gmn_source){ ctx, &reader->arena, job->data, job->size, .more = true, .number = -1 };
    if (job->path)
        source->path = gmn_arena_strdup(&reader->arena, job->path);
    if (job->from_file || job->callback) {
        gmn_buf bytes = { .arena = &reader->arena };
        if (job->callback)
            load_stream(&bytes, job);
        else
            gmn_file_load(&bytes, job->path);
        source->data = bytes.data;
        source->size = bytes.size;
    }
    if (!source->size)
        source->data = "";
    gmn_check_limit(ctx, GMN_LIMIT_INPUT, source->size, GMN_NOWHERE);
    gmn_source_gunzip(source);
    reader->format =
        job->format ? gmn_format_confirm(source, job->format) : gmn_format_detect(source);
    if (!(gmn_format_traits(reader->format) & GMN_FORMAT_READS))
        gmn_fail(ctx, GMN_ERR_FORMAT, GMN_NOWHERE, "%s can only be written", reader->format->name);
    reader->lost = gmn_lost_since(ctx, losses_before);
}

static gmn_status run_opening(gmn_context *ctx, opening job, gmn_reader **out)
{
    gmn_status status = gmn_run(ctx, open_reader, &job);
    if (status != GMN_OK)
        gmn_reader_free(job.reader);
    *out = status == GMN_OK ? job.reader : NULL;
    return status;
}

gmn_status gmn_reader_new(gmn_context *ctx, const gmn_format *format, const void *data, size_t size,
                          const char *path, gmn_reader **out)
{
    return run_opening(ctx, (opening){ format, data, size, .path = path }, out);
}

gmn_status gmn_reader_new_file(gmn_context *ctx, const gmn_format *format, const char *path,
                               gmn_reader **out)
{
    return run_opening(ctx, (opening){ format, .path = path, .from_file = true }, out);
}

gmn_status gmn_reader_new_stream(gmn_context *ctx, const gmn_format *format,
                                 gmn_read_callback source, void *user, const char *path,
                                 gmn_reader **out)
{
    return run_opening(ctx, (opening){ format, .path = path, .callback = source, .user = user },
                       out);
}

void gmn_reader_free(gmn_reader *reader)
{
    if (!reader)
        return;
    gmn_arena_clear(&reader->arena);
    free(reader);
}

const gmn_format *gmn_reader_format(const gmn_reader *reader)
{
    return reader->format;
}

bool gmn_reader_has_more(const gmn_reader *reader)
{
    return reader->source.more;
}

long gmn_reader_score_number(const gmn_reader *reader)
{
    return reader->source.number;
}

static void read_next(gmn_context *ctx, void *argument)
{
    gmn_reader *reader = argument;
    if (!reader->source.more)
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "the input holds no more scores");
    reader->source.more = false;
    reader->source.number = -1;
    gmn_loss_count losses_before = gmn_losses_now(ctx);
    gmn_check_cancel(ctx);
    reader->score = gmn_score_create(ctx);
    gmn_format_read(reader->format, &reader->source, reader->score);
    gmn_edit(reader->score);
    reader->score->lost = reader->lost | gmn_lost_since(ctx, losses_before);
}

gmn_status gmn_reader_next(gmn_reader *reader, gmn_score **out)
{
    gmn_status status = gmn_run(reader->source.ctx, read_next, reader);
    if (status == GMN_ERR_CANCELLED)
        reader->source.more = false;
    if (status != GMN_OK)
        gmn_score_free(reader->score);
    *out = status == GMN_OK ? reader->score : NULL;
    reader->score = NULL;
    return status;
}

gmn_status gmn_refuse_several_scores(gmn_context *ctx)
{
    return gmn_refuse(
        ctx, "the input holds several scores: pick one with --tune N, or write a file for each "
             "with -d DIR");
}

static gmn_status read_only_score(gmn_context *ctx, opening job, gmn_score **out)
{
    gmn_reader *reader = NULL;
    *out = NULL;
    gmn_status status = run_opening(ctx, job, &reader);
    if (status == GMN_OK)
        status = gmn_reader_next(reader, out);
    if (status == GMN_OK && reader->source.more) {
        status = gmn_refuse_several_scores(ctx);
        gmn_score_free(*out);
        *out = NULL;
    }
    gmn_reader_free(reader);
    return status;
}

gmn_status gmn_score_read(gmn_context *ctx, const gmn_format *format, const void *data, size_t size,
                          gmn_score **out)
{
    return read_only_score(ctx, (opening){ format, .data = data, .size = size }, out);
}

gmn_status gmn_score_read_file(gmn_context *ctx, const gmn_format *format, const char *path,
                               gmn_score **out)
{
    return read_only_score(ctx, (opening){ format, .path = path, .from_file = true }, out);
}

gmn_status gmn_score_read_stream(gmn_context *ctx, const gmn_format *format,
                                 gmn_read_callback source, void *user, gmn_score **out)
{
    return read_only_score(ctx, (opening){ format, .callback = source, .user = user }, out);
}
