#include "api/files/file_name.h"

#include "api/files/gzip.h"
#include "core/context.h"
#include "core/text.h"
#include "formats/builtin.h"
#include "formats/foreign.h"

gmn_file_name gmn_file_name_parse(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    gmn_file_name name = { .is_gzipped = dot && gmn_text_equal_any_case(dot, ".gz") };
    if (!dot)
        return name;
    const char *end = name.is_gzipped ? dot : dot + strlen(dot), *start = end;
    while (start > path && start[-1] != '.')
        start--;
    if (start > path && end - start <= GMN_LONGEST_EXTENSION)
        for (char *to = name.extension; start < end; start++)
            *to++ = gmn_lower(*start);
    return name;
}

/* ".gmn .musicxml ...": the usual extension of each format that is written. */
static const char *list_written_extensions(gmn_context *ctx)
{
    gmn_buf list = { .arena = ctx->scratch };
    const gmn_format *format = NULL;
    for (size_t i = 0; (format = gmn_registry_at(ctx, i)) != NULL; i++) {
        if (!(gmn_registry_traits(format) & GMN_FORMAT_WRITES) || !*format->extensions)
            continue;
        gmn_buf_text(&list, list.size ? " ." : ".");
        gmn_buf_put(&list, format->extensions, strcspn(format->extensions, " "));
    }
    return gmn_buf_string(&list);
}

const gmn_format *gmn_file_name_writer(gmn_context *ctx, const char *path)
{
    gmn_file_name name = gmn_file_name_parse(path);
    const gmn_format *format = gmn_registry_find_extension(ctx, name.extension, GMN_FORMAT_WRITES);
    const char *read_only = format ? format->read_only_extensions : NULL;
    if (format && (!read_only || gmn_word_index(read_only, name.extension) < 0))
        return format;
    if (format)
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE,
                 ".%s files can only be read; name the output .%.*s", name.extension,
                 (int)strcspn(format->extensions, " "), format->extensions);
    const char *what = gmn_foreign_name(name.extension);
    if (!what && gmn_registry_find_extension(ctx, name.extension, 0))
        what = "a format that is only read";
    if (what)
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "cannot write .%s (%s); the output can be %s",
                 name.extension, what, list_written_extensions(ctx));
    return NULL;
}

static bool names_container(const gmn_format *format, const gmn_file_name *name)
{
    return gmn_text_equal(format->container.extension, name->extension);
}

bool gmn_file_name_needs_packing(const gmn_format *format, const char *path)
{
    gmn_file_name name = gmn_file_name_parse(path);
    return name.is_gzipped || names_container(format, &name);
}

void gmn_file_name_pack(const gmn_format *format, const char *path, gmn_buf *bytes)
{
    gmn_file_name name = gmn_file_name_parse(path);
    if (names_container(format, &name)) {
        gmn_buf wrapped = { .arena = bytes->arena };
        format->container.wrap(bytes, &wrapped);
        *bytes = wrapped;
    }
    if (name.is_gzipped)
        gmn_gzip(bytes);
}

typedef struct {
    const char *path;
    const gmn_format *format;
} lookup;

static void find_writer(gmn_context *ctx, void *argument)
{
    lookup *job = argument;
    job->format = gmn_file_name_writer(ctx, job->path);
}

gmn_status gmn_format_for_output(gmn_context *ctx, const char *path, const gmn_format **out)
{
    lookup job = { path, NULL };
    gmn_status status = gmn_run(ctx, find_writer, &job);
    *out = job.format;
    return status;
}
