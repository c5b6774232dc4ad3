/* Converts all the scores of an input into one output. */
#include "api/reader.h"
#include "api/strict.h"
#include "api/write.h"
#include "core/files/file.h"
#include "score/copy.h"

typedef struct {
    gmn_reader *reader;
    gmn_destination to;
    gmn_score *score;
    gmn_buf joined;
    size_t joined_count;
} conversion;

static void deliver_only_score(gmn_context *ctx, void *argument)
{
    conversion *job = argument;
    if (job->reader->source.more)
        gmn_unwind(ctx, gmn_refuse_several_scores(ctx));
    gmn_render_to(job->score, &job->to);
}

static void append_score(gmn_context *ctx, void *argument)
{
    conversion *job = argument;
    gmn_buf out = { .arena = ctx->scratch };
    bool is_alone = !job->joined_count && !job->reader->source.more;
    ctx->book_position = is_alone ? 0 : job->joined_count + 1;
    gmn_render(job->score, job->to.format, &out);
    gmn_buf_put(&job->joined, out.data, out.size);
    job->joined_count++;
}

static gmn_status convert_next(gmn_context *ctx, conversion *job, gmn_task task)
{
    gmn_status status = gmn_reader_next(job->reader, &job->score);
    if (status != GMN_OK)
        return status;
    gmn_score_work_in_place(job->score);
    status = gmn_run(ctx, task, job);
    ctx->book_position = 0;
    gmn_score_free(job->score);
    return status;
}

static void convert(gmn_context *ctx, void *argument)
{
    conversion *job = argument;
    if (gmn_file_is_same(job->reader->source.path, job->to.path))
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "the output would replace its own input");
    ctx->destination = job->to.format; /* so that the reader leaves out what is no loss to it */
    if (!(job->to.format->traits & GMN_FORMAT_SEVERAL)) {
        gmn_pass_on(ctx, convert_next(ctx, job, deliver_only_score));
        return;
    }
    /* If one score cannot be read, the others are still written. */
    gmn_status first_failure = GMN_OK;
    job->joined.arena = ctx->scratch;
    do {
        gmn_status status = convert_next(ctx, job, append_score);
        if (status != GMN_ERR_SYNTAX)
            gmn_pass_on(ctx, status);
        first_failure = first_failure ? first_failure : status;
    } while (job->reader->source.more);
    if (first_failure == GMN_OK || (job->joined.size && !gmn_is_strict(ctx)))
        gmn_deliver(&job->to, &job->joined);
    gmn_pass_on(ctx, first_failure);
}

static gmn_status run_conversion(conversion *job)
{
    gmn_context *ctx = job->reader->source.ctx;
    bool implies_exact =
        job->to.format->traits & GMN_FORMAT_TIMED && !gmn_option_text(ctx, "exact");
    gmn_status status = implies_exact ? gmn_context_set(ctx, "exact", "true") : GMN_OK;
    if (status == GMN_OK)
        status = gmn_run(ctx, convert, job);
    if (implies_exact)
        gmn_context_set(ctx, "exact", NULL);
    return status;
}

gmn_status gmn_reader_convert(gmn_reader *reader, const gmn_format *format, char **data,
                              size_t *size)
{
    conversion job = { reader, .to = gmn_destination_for(reader->source.ctx, format, NULL) };
    gmn_status status = run_conversion(&job);
    *data = job.to.data;
    *size = job.to.size;
    return status;
}

gmn_status gmn_reader_convert_file(gmn_reader *reader, const gmn_format *format, const char *path)
{
    conversion job = { reader, .to = gmn_destination_for(reader->source.ctx, format, path) };
    gmn_status status = gmn_require_path(reader->source.ctx, path);
    return status == GMN_OK ? run_conversion(&job) : status;
}

gmn_status gmn_reader_convert_stream(gmn_reader *reader, const gmn_format *format,
                                     gmn_write_callback sink, void *user)
{
    conversion job = { reader, .to = { .format = format, .callback = sink, .user = user } };
    gmn_status status = gmn_require_format(reader->source.ctx, format);
    return status == GMN_OK ? run_conversion(&job) : status;
}

gmn_status gmn_convert_file(gmn_context *ctx, const char *input, const char *output)
{
    gmn_reader *reader = NULL;
    gmn_status status = gmn_reader_new_file(ctx, NULL, input, &reader);
    if (status == GMN_OK)
        status = gmn_reader_convert_file(reader, NULL, output);
    gmn_reader_free(reader);
    return status;
}
