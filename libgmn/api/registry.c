/* The formats of a context, and what each says of itself. */
#include "api/files/file_name.h"
#include "core/text.h"
#include "formats/builtin.h"

const gmn_format *gmn_format_at(const gmn_context *ctx, size_t index)
{
    return gmn_registry_at(ctx, index);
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
    gmn_file_name name = gmn_file_name_parse(path);
    return name.is_gzipped ? NULL : gmn_registry_find_extension(ctx, name.extension, 0);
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
    return gmn_registry_traits(format);
}
