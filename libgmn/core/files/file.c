#include "core/files/file.h"

#include "core/context.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

void gmn_file_fail(gmn_context *ctx, const char *verb, const char *path, int error)
{
    char reason[128] = "";
    (void)strerror_r(error, reason, sizeof reason);
    gmn_fail(ctx, GMN_ERR_IO, GMN_NOWHERE, "cannot %s %s: %s", verb, path, reason);
}

static void close_file(void *descriptor)
{
    close(*(int *)descriptor);
}

void gmn_file_load(gmn_buf *out, const char *path)
{
    gmn_context *ctx = out->arena->ctx;
    int *file = GMN_NEW(ctx->scratch, int);
    *file = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (*file < 0)
        gmn_file_fail(ctx, "read", path, errno);
    if (path)
        gmn_arena_defer(ctx->scratch, close_file, file);

    struct stat about = { 0 };
    size_t wanted = fstat(*file, &about) == 0 && about.st_size > 0 ? (size_t)about.st_size : 65536;
    gmn_check_limit(ctx, GMN_LIMIT_INPUT, about.st_size > 0 ? wanted : 0, GMN_NOWHERE);
    for (ssize_t got = 1; got != 0; wanted = out->size + 1) {
        if (wanted >= out->capacity)
            out->data = gmn_arena_grow(out->arena, out->data, &out->capacity, wanted + 2, 1);
        got = read(*file, out->data + out->size, out->capacity - out->size - 1);
        if (got < 0 && errno != EINTR)
            gmn_file_fail(ctx, "read", path ? path : "standard input", errno);
        out->size += got > 0 ? (size_t)got : 0;
        gmn_check_limit(ctx, GMN_LIMIT_INPUT, out->size, GMN_NOWHERE);
    }
}

struct gmn_file_id {
    dev_t device;
    ino_t inode;
};

bool gmn_file_was_included(const gmn_context *ctx, const struct stat *about)
{
    GMN_EACH(const struct gmn_file_id, id, ctx->included_files)
        if (id->device == about->st_dev && id->inode == about->st_ino)
            return true;
    return false;
}

void gmn_file_load_included(gmn_buf *out, const char *path)
{
    gmn_context *ctx = out->arena->ctx;
    gmn_file_load(out, path);
    struct stat about;
    if (stat(path, &about) == 0 && !gmn_file_was_included(ctx, &about))
        *GMN_PUSH(&ctx->arena, ctx->included_files) =
            (struct gmn_file_id){ about.st_dev, about.st_ino };
}

void gmn_file_forget_included(gmn_context *ctx)
{
    ctx->included_files.count = 0;
}

bool gmn_file_is_same(const char *a, const char *b)
{
    struct stat x, y;
    return a && b && stat(a, &x) == 0 && stat(b, &y) == 0 && S_ISREG(x.st_mode) &&
           x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}
