/* #include, confined to the input's folder. */
#include "core/files/encoding.h"
#include "core/files/file.h"
#include "core/text.h"
#include "formats/csound/score.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

/* With its last slash. */
static const char *folder_of(gmn_arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? gmn_arena_text(arena, path, (size_t)(slash - path) + 1) : "./";
}

/* Without dots or symbolic links; NULL if there is no such file. */
static const char *resolved(gmn_arena *arena, const char *folder, const char *name)
{
    char path[PATH_MAX];
    const char *joined = gmn_arena_printf(arena, "%s%s", *name == '/' ? "" : folder, name);
    return realpath(joined, path) ? gmn_arena_strdup(arena, path) : NULL;
}

static bool is_file_beneath(const char *path, const char *root)
{
    const char *rest = path && root ? gmn_text_after(path, root) : NULL;
    struct stat about;
    return rest && (*rest == '/' || !root[1]) && stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

char *gmn_cs_include(gmn_context *ctx, const char *input, const char *name, const char **path,
                     gmn_place place)
{
    gmn_arena *arena = ctx->scratch;
    if (!input)
        gmn_fail(ctx, GMN_ERR_IO, place, "cannot include \"%s\": the input is not a file", name);
    const char *root = resolved(arena, folder_of(arena, input), ".");
    const char *found = resolved(arena, folder_of(arena, *path), name);
    if (!is_file_beneath(found, root))
        found = resolved(arena, folder_of(arena, input), name);
    /* One message for both causes, so that it tells nothing about files elsewhere. */
    if (!is_file_beneath(found, root))
        gmn_fail(ctx, GMN_ERR_IO, place,
                 "cannot include \"%s\": there is no such file beneath the input's folder", name);
    gmn_buf bytes = { .arena = arena };
    gmn_file_load_included(&bytes, found);
    *path = found;
    size_t length = 0;
    return gmn_decode_text(arena, gmn_buf_string(&bytes), bytes.size, NULL, &length);
}
