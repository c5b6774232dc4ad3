#include "api/file.h"

#include "core/context.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static _Noreturn void fail_io(gmn_context *ctx, const char *verb, const char *path, int error)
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
        fail_io(ctx, "read", path, errno);
    if (path)
        gmn_arena_defer(ctx->scratch, close_file, file);

    struct stat about;
    size_t wanted = fstat(*file, &about) == 0 && about.st_size > 0 ? (size_t)about.st_size : 65536;
    gmn_check_limit(ctx, GMN_LIMIT_INPUT, about.st_size > 0 ? wanted : 0, GMN_NOWHERE);
    for (ssize_t got = 1; got != 0; wanted = out->size + 1) {
        if (wanted >= out->capacity)
            out->data = gmn_arena_grow(out->arena, out->data, &out->capacity, wanted + 2, 1);
        got = read(*file, out->data + out->size, out->capacity - out->size - 1);
        if (got < 0 && errno != EINTR)
            fail_io(ctx, "read", path ? path : "standard input", errno);
        out->size += got > 0 ? (size_t)got : 0;
        gmn_check_limit(ctx, GMN_LIMIT_INPUT, out->size, GMN_NOWHERE);
    }
}

/* Returns 0 or an errno. */
static int write_and_close(int file, const char *data, size_t size)
{
    int error = 0;
    while (size && !error) {
        ssize_t put = write(file, data, size);
        if (put < 0) {
            error = errno == EINTR ? 0 : errno;
        } else {
            data += put;
            size -= (size_t)put;
        }
    }
    return close(file) != 0 && !error ? errno : error;
}

/* Devices and pipes cannot be replaced. */
static void write_in_place(gmn_context *ctx, const char *path, const char *data, size_t size)
{
    int file = open(path, O_WRONLY | O_CLOEXEC);
    int error = file < 0 ? errno : write_and_close(file, data, size);
    if (error)
        fail_io(ctx, "write", path, error);
}

void gmn_file_store(gmn_context *ctx, const char *path, const char *data, size_t size)
{
    struct stat about;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode)) {
        write_in_place(ctx, path, data, size);
        return;
    }
    const char *slash = strrchr(path, '/');
    int folder = slash ? (int)(slash + 1 - path) : 0;
    const char *draft = gmn_arena_printf(ctx->scratch, "%.*s.gmn-%lx-%zx.part", folder, path,
                                         (long)getpid(), (size_t)(uintptr_t)ctx);
    int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        fail_io(ctx, "write", path, errno);
    int error = write_and_close(file, data, size);
    if (!error && rename(draft, path) != 0)
        error = errno;
    if (error) {
        unlink(draft);
        fail_io(ctx, "write", path, error);
    }
}
