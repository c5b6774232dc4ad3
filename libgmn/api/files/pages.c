/* Stores the pages of an output under numbered names. */
#include "api/files/pages.h"

#include "core/context.h"
#include "core/files/store.h"

#include <stdio.h>
#include <sys/stat.h>

/* Files of one kind start with this many equal bytes. */
enum { SIGNATURE_SIZE = 4 };

static const char *page_path(gmn_arena *arena, const char *path, size_t number)
{
    const char *dot = strrchr(path, '.');
    if (!dot || strchr(dot, '/'))
        dot = path + strlen(path);
    return gmn_arena_printf(arena, "%.*s-page%zu%s", (int)(dot - path), path, number, dot);
}

/* The user did not choose this name, so it may replace an earlier page but no other file. */
static void check_replaceable(gmn_context *ctx, const char *path, const gmn_buf *bytes)
{
    struct stat about;
    if (stat(path, &about) != 0 || (S_ISREG(about.st_mode) && !about.st_size))
        return;
    char start[SIGNATURE_SIZE];
    FILE *file = S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    bool is_page = file && fread(start, sizeof start, 1, file) == 1 &&
                   bytes->size >= sizeof start && memcmp(start, bytes->data, sizeof start) == 0;
    if (file)
        fclose(file);
    if (!is_page)
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE,
                 "a page would replace %s, which is another kind of file", path);
}

void gmn_pages_store(const char *path, const gmn_buf *bytes, const gmn_page_starts *starts)
{
    gmn_context *ctx = bytes->arena->ctx;
    size_t count = starts->count + 1;
    if (!path)
        gmn_fail(
            ctx, GMN_ERR_USAGE, GMN_NOWHERE,
            "the output has %zu pages, each a file of its own; name a file with -o, or use --crop",
            count);
    /* Every name is checked before any page appears. */
    gmn_store **files = GMN_NEW_ARRAY(ctx->scratch, gmn_store *, count);
    for (size_t i = 0; i < count; i++) {
        const char *name = page_path(ctx->scratch, path, i + 1);
        check_replaceable(ctx, name, bytes);
        files[i] = gmn_store_begin(ctx, name);
    }
    for (size_t i = 0; i < count; i++) {
        size_t from = i ? starts->at[i - 1] : 0,
               to = i < starts->count ? starts->at[i] : bytes->size;
        gmn_store_finish(files[i], bytes->data + from, to - from);
    }
    gmn_report(ctx, GMN_DIAG_GUESSED, GMN_NOWHERE, "wrote %zu pages, %s to %s", count,
               page_path(ctx->scratch, path, 1), page_path(ctx->scratch, path, count));
}
