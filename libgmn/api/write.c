/* Writing scores, and reporting what the format did not take. */
#include "api/file.h"
#include "core/format.h"
#include "score/score.h"

#include <stdlib.h>

typedef struct {
    gmn_score *score;
    const gmn_format *format;
    const char *path;
    char *data;
    size_t size;
} writing;

static gmn_buf render(gmn_context *ctx, const writing *job)
{
    const gmn_format *format = job->format ? job->format : gmn_builtin_formats[0];
    if (!format->write)
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "%s can only be read", format->name);
    gmn_buf out = { .arena = ctx->scratch };
    if (!format->keeps_tags)
        gmn_score_forget_use(job->score);
    format->write(job->score, &out);
    gmn_check_limit(ctx, GMN_LIMIT_OUTPUT, out.size, GMN_NOWHERE);
    if (!format->keeps_tags)
        gmn_score_report_unused(job->score, format->name);
    if (gmn_option_flag(ctx, "strict") && gmn_has_loss(ctx))
        gmn_fail(ctx, GMN_ERR_LOSS, GMN_NOWHERE, "nothing was written, as --strict allows no loss");
    return out;
}

static void write_to_memory(gmn_context *ctx, void *argument)
{
    writing *job = argument;
    gmn_buf out = render(ctx, job);
    const char *bytes = gmn_buf_string(&out);
    job->data = malloc(out.size + 1);
    if (!job->data)
        gmn_fail_no_memory(ctx);
    memcpy(job->data, bytes, out.size + 1);
    job->size = out.size;
}

gmn_status gmn_score_write(gmn_score *score, const gmn_format *format, char **data, size_t *size)
{
    writing job = { .score = score, .format = format };
    gmn_status status = gmn_run(score->ctx, write_to_memory, &job);
    *data = job.data;
    *size = job.size;
    return status;
}

static void write_to_file(gmn_context *ctx, void *argument)
{
    const writing *job = argument;
    gmn_buf out = render(ctx, job);
    gmn_file_store(ctx, job->path, out.data, out.size);
}

gmn_status gmn_score_write_file(gmn_score *score, const gmn_format *format, const char *path)
{
    writing job = { .score = score, .path = path };
    job.format = format ? format : gmn_format_for_path(score->ctx, path);
    return gmn_run(score->ctx, write_to_file, &job);
}
