/* The formats of a context, and what each says of itself. */
#include "core/context.h"
#include "core/text.h"
#include "formats/builtin.h"

enum { LONGEST_EXTENSION = 15 };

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
