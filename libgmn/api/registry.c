#include "api/registry.h"

#include "api/custom.h"
#include "core/context.h"
#include "core/encoding.h"
#include "core/text.h"
#include "formats/foreign.h"

enum { WIDE_SAMPLE = 65536, LONGEST_EXTENSION = 15 };

const gmn_format *gmn_format_at(const gmn_context *ctx, size_t index)
{
    for (const gmn_format *const *format = gmn_builtin_formats; *format; format++)
        if (index-- == 0)
            return *format;
    return index < ctx->added_formats.count ? ctx->added_formats.at[index] : NULL;
}

const gmn_format *gmn_format_find(const gmn_context *ctx, const char *name)
{
    const gmn_format *format = NULL;
    for (size_t i = 0; (format = gmn_format_at(ctx, i)) != NULL; i++)
        if (gmn_text_equal_any_case(format->name, name))
            break;
    return format;
}

const gmn_format *gmn_format_for_path(const gmn_context *ctx, const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    char extension[LONGEST_EXTENSION + 1] = "";
    if (!dot || strlen(dot + 1) > LONGEST_EXTENSION)
        return NULL;
    for (size_t i = 0; dot[i + 1]; i++)
        extension[i] = gmn_lower(dot[i + 1]);
    const gmn_format *format = NULL;
    for (size_t i = 0; (format = gmn_format_at(ctx, i)) != NULL; i++)
        if (gmn_word_index(format->extensions, extension) >= 0)
            break;
    return format;
}

const char *gmn_format_name(const gmn_format *format)
{
    return format->name;
}

const char *gmn_format_description(const gmn_format *format)
{
    return format->description;
}

const char *gmn_format_extensions(const gmn_format *format)
{
    return format->extensions;
}

unsigned gmn_format_traits(const gmn_format *format)
{
    return format->traits | (format->read ? GMN_FORMAT_READS : 0U) |
           (format->write ? GMN_FORMAT_WRITES : 0U);
}

static const char *sample_for_probes(const gmn_source *source, size_t *size)
{
    const char *data = source->data, *wide = gmn_encoding_wide(data, source->size);
    *size = source->size;
    if (wide) {
        gmn_buf text = { .arena = source->ctx->scratch };
        gmn_encoding_convert(&text, wide, data, GMN_MIN(*size, WIDE_SAMPLE));
        data = gmn_buf_string(&text);
        *size = text.size;
    }
    size_t mark = *size >= 3 && !memcmp(data, "\xEF\xBB\xBF", 3) ? 3 : 0;
    *size -= mark;
    return data + mark;
}

static const gmn_format *named_by_path(const gmn_source *source)
{
    const char *path = source->path, *dot = path ? strrchr(path, '.') : NULL;
    if (dot && gmn_text_equal_any_case(dot, ".gz"))
        path = gmn_arena_text(source->ctx->scratch, path, (size_t)(dot - path));
    return gmn_format_for_path(source->ctx, path);
}

const gmn_format *gmn_format_detect(const gmn_source *source)
{
    gmn_context *ctx = source->ctx;
    if (source->size == 0)
        gmn_fail(ctx, GMN_ERR_FORMAT, GMN_NOWHERE, "the input is empty");
    size_t size = 0;
    const char *data = sample_for_probes(source, &size);
    const gmn_format *named = named_by_path(source), *best = NULL, *format = NULL;
    int best_bid = GMN_BID_NO;
    for (size_t i = 0; (format = gmn_format_at(ctx, i)) != NULL; i++) {
        if (!(gmn_format_traits(format) & GMN_FORMAT_READS))
            continue;
        /* The extension outweighs a mere maybe, so that a damaged file gets its format's error. */
        int bid = gmn_format_probe(format, data, size);
        if (format == named)
            bid = GMN_MAX(bid, GMN_BID_MAYBE) + 1;
        if (bid > best_bid) {
            best = format;
            best_bid = bid;
        }
    }
    if (!best || !best->is_custom)
        gmn_refuse_foreign(source, data, size, best_bid);
    if (!best)
        gmn_fail(ctx, GMN_ERR_FORMAT, GMN_NOWHERE,
                 "not a format that can be read; --list-formats shows them, --from names one");
    return best;
}

const gmn_format *gmn_format_confirm(const gmn_source *source, const gmn_format *format)
{
    if (format->read && !format->is_custom) {
        size_t size = 0;
        const char *data = sample_for_probes(source, &size);
        int bid = gmn_format_probe(format, data, size);
        gmn_refuse_foreign(source, data, size, GMN_MAX(bid, GMN_BID_MAYBE));
    }
    return format;
}
