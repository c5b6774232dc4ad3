/* Writing scores, and reporting what the format did not take. */
#include "api/write.h"

#include "api/custom.h"
#include "api/files/file_name.h"
#include "api/format_name.h"
#include "api/strict.h"
#include "compare/verify.h"
#include "core/files/store.h"
#include "formats/builtin.h"
#include "performance/exact/exact.h"
#include "score/copy.h"
#include "transcribe/transcribe.h"

#include <stdlib.h>

/* An exact score would make unreadable notation, so it is transcribed as a MIDI file is. */
static gmn_score *transcribed(gmn_score *exact, const gmn_format *format)
{
    gmn_score *score = gmn_score_create_in(exact->ctx->scratch);
    gmn_score_forget_use(exact);
    gmn_transcribe(gmn_performance_from_score(exact), score);
    gmn_score_report_unused(exact, gmn_format_title(format));
    gmn_score_work_in_place(score);
    return score;
}

static void write_and_report(gmn_score *score, const gmn_format *format, gmn_buf *out)
{
    gmn_score_forget_use(score);
    gmn_format_write(format, score, out);
    gmn_score_report_unused(score, gmn_format_title(format));
}

gmn_destination gmn_destination_for(const gmn_context *ctx, const gmn_format *format,
                                    const char *path)
{
    if (format)
        return (gmn_destination){ .format = format, .path = path };
    gmn_file_name name = gmn_file_name_parse(path);
    format = gmn_registry_find_extension(ctx, name.extension, GMN_FORMAT_WRITES);
    return (gmn_destination){ .format = format ? format : gmn_builtin_formats[0],
                              .path = path,
                              .follows_name = path != NULL };
}

gmn_status gmn_require_path(gmn_context *ctx, const char *path)
{
    return path ? GMN_OK : gmn_refuse(ctx, "an output file needs a path");
}

gmn_status gmn_require_format(gmn_context *ctx, const gmn_format *format)
{
    return format ? GMN_OK : gmn_refuse(ctx, "output through a callback needs a format");
}

void gmn_render(const gmn_score *original, const gmn_format *format, gmn_buf *out)
{
    gmn_context *ctx = original->ctx;
    gmn_loss_count losses_before = gmn_losses_now(ctx);
    gmn_check_format_known(ctx, format);
    if (!(gmn_format_traits(format) & GMN_FORMAT_WRITES))
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "%s can only be read", format->name);
    ctx->destination = format;
    format = format->made_from ? format->made_from : format;
    gmn_score *score = gmn_score_working_copy(original);
    if (!format->keeps_tags && !(format->traits & GMN_FORMAT_TIMED) && gmn_score_is_exact(score))
        score = transcribed(score, format);
    bool verifies = gmn_option_flag(ctx, "verify");
    ctx->losses = (gmn_losses){ .arena = verifies ? ctx->scratch : NULL };
    if (verifies)
        out->sink = NULL; /* all of it is read back */
    if (format->keeps_tags)
        gmn_format_write(format, score, out);
    else
        write_and_report(score, format, out);
    gmn_check_limit(ctx, GMN_LIMIT_OUTPUT, out->size + (out->sink ? out->sink->taken : 0),
                    GMN_NOWHERE);
    gmn_check_strict(original, losses_before);
    if (verifies)
        gmn_verify(score, format, out, gmn_format_read);
}

static void hand_over(gmn_destination *to, gmn_buf *bytes)
{
    const char *text = gmn_buf_string(bytes);
    to->data = malloc(bytes->size + 1);
    if (!to->data)
        gmn_fail_no_memory(bytes->arena->ctx);
    memcpy(to->data, text, bytes->size + 1);
    to->size = bytes->size;
}

static void call_back(gmn_context *ctx, const gmn_destination *to, const char *data, size_t size)
{
    if (size && !to->callback(to->user, data, size))
        gmn_fail(ctx, GMN_ERR_IO, GMN_NOWHERE, "cannot write the output: its callback failed");
}

typedef struct {
    gmn_sink sink; /* first, so that the rest can be found from it */
    gmn_context *ctx;
    const gmn_destination *to;
} callback_sink;

static void take_piece(gmn_sink *sink, const char *data, size_t size)
{
    const callback_sink *whole = (const callback_sink *)sink;
    call_back(whole->ctx, whole->to, data, size);
}

/* NULL if the output has to be held back, because "strict" may yet refuse it. */
static gmn_sink *sink_for_callback(gmn_context *ctx, const gmn_destination *to)
{
    if (gmn_is_strict(ctx))
        return NULL;
    callback_sink *whole = GMN_NEW(ctx->scratch, callback_sink);
    *whole = (callback_sink){ { .take = take_piece }, ctx, to };
    return &whole->sink;
}

void gmn_deliver(gmn_destination *to, gmn_buf *bytes)
{
    gmn_page_starts pages =
        to->format->made_from ? gmn_format_transform(to->format, bytes) : (gmn_page_starts){ 0 };
    if (pages.count) {
        bool is_packed = to->follows_name && gmn_file_name_needs_packing(to->format, to->path);
        gmn_pages_store(is_packed ? NULL : to->path, bytes, &pages);
        return;
    }
    if (to->follows_name)
        gmn_file_name_pack(to->format, to->path, bytes);
    if (to->path)
        gmn_store_finish(gmn_store_begin(bytes->arena->ctx, to->path), bytes->data, bytes->size);
    else if (to->callback)
        call_back(bytes->arena->ctx, to, bytes->data, bytes->size);
    else
        hand_over(to, bytes);
}

void gmn_render_to(const gmn_score *score, gmn_destination *to)
{
    if (to->follows_name)
        gmn_file_name_writer(score->ctx, to->path); /* fails if it cannot be written */
    bool streams = !to->format->made_from &&
                   !(to->follows_name && gmn_file_name_needs_packing(to->format, to->path));
    gmn_store *file = to->path && streams ? gmn_store_begin(score->ctx, to->path) : NULL;
    gmn_buf out = { .arena = score->ctx->scratch, .sink = file ? gmn_store_sink(file) : NULL };
    if (to->callback && streams)
        out.sink = sink_for_callback(score->ctx, to);
    gmn_render(score, to->format, &out);
    if (file)
        gmn_store_finish(file, out.data, out.size);
    else
        gmn_deliver(to, &out);
}

typedef struct {
    const gmn_score *score;
    gmn_destination to;
} writing;

static void write_score(gmn_context *ctx, void *argument)
{
    (void)ctx;
    writing *job = argument;
    gmn_render_to(job->score, &job->to);
}

gmn_status gmn_score_write(gmn_score *score, const gmn_format *format, char **data, size_t *size)
{
    writing job = { score, gmn_destination_for(score->ctx, format, NULL) };
    gmn_status status = gmn_run(score->ctx, write_score, &job);
    *data = job.to.data;
    *size = job.to.size;
    return status;
}

gmn_status gmn_score_write_file(gmn_score *score, const gmn_format *format, const char *path)
{
    writing job = { score, gmn_destination_for(score->ctx, format, path) };
    gmn_status status = gmn_require_path(score->ctx, path);
    return status == GMN_OK ? gmn_run(score->ctx, write_score, &job) : status;
}

gmn_status gmn_score_write_stream(const gmn_score *score, const gmn_format *format,
                                  gmn_write_callback sink, void *user)
{
    writing job = { score, { .format = format, .callback = sink, .user = user } };
    gmn_status status = gmn_require_format(score->ctx, format);
    return status == GMN_OK ? gmn_run(score->ctx, write_score, &job) : status;
}

static void write_bytes(gmn_context *ctx, void *argument)
{
    const gmn_destination *to = argument;
    gmn_store_finish(gmn_store_begin(ctx, to->path), to->data, to->size);
}

gmn_status gmn_file_write(gmn_context *ctx, const char *path, const void *data, size_t size)
{
    gmn_destination to = { .path = path, .data = (char *)data, .size = size };
    gmn_status status = gmn_require_path(ctx, path);
    return status == GMN_OK ? gmn_run(ctx, write_bytes, &to) : status;
}
