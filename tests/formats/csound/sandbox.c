#include "tests/formats/csound/sandbox.h"

#include "core/files/store.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
    return remove(path);
}

static void remove_folder(void *folder)
{
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(folder);
}

const char *sandbox_new(gmn_context *ctx)
{
    const char *parent = getenv("TMPDIR");
    char *folder =
        strdup(gmn_arena_printf(ctx->scratch, "%s/gmn-XXXXXX", parent ? parent : P_tmpdir));
    ck_assert_ptr_nonnull(mkdtemp(folder));
    gmn_arena_defer(ctx->scratch, remove_folder, folder);
    return folder;
}

const char *sandbox_put(gmn_context *ctx, const char *folder, const char *name, const char *text)
{
    const char *path = gmn_arena_printf(ctx->scratch, "%s/%s", folder, name);
    gmn_store_finish(gmn_store_begin(ctx, path), text, strlen(text));
    return path;
}

gmn_buf sandbox_run(gmn_context *ctx, const char *folder, const char *command)
{
    FILE *pipe = popen(
        gmn_arena_printf(ctx->scratch, "cd '%s' && (%s) 2>log </dev/null", folder, command), "r");
    ck_assert_ptr_nonnull(pipe);
    gmn_buf out = { .arena = ctx->scratch };
    for (size_t got = 1; got; out.size += got)
        got = fread(gmn_buf_room(&out, 4096), 1, 4096, pipe);
    ck_assert_msg(pclose(pipe) == 0, "'%s' failed; the tests need csound and csound-utils",
                  command);
    gmn_buf_string(&out);
    return out;
}
