/* Writes a file so that it appears whole or not at all. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */
#include "core/file.h"

#include "core/context.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Functions here return 0 or an errno. */
typedef struct {
    const char *path, *folder, *draft;
    const char *data;
    size_t size;
    const struct stat *replaced; /* or NULL */
} output;

static int fill(int file, const output *out)
{
    for (size_t done = 0; done < out->size;) {
        ssize_t put = write(file, out->data + done, out->size - done);
        if (put < 0 && errno != EINTR)
            return errno;
        done += put > 0 ? (size_t)put : 0;
    }
    /* Not every file system keeps permissions, so a failure here is none. */
    if (out->replaced && S_ISREG(out->replaced->st_mode))
        (void)fchmod(file, out->replaced->st_mode & 0777);
    return 0;
}

static int fill_and_close(int file, const output *out)
{
    if (file < 0)
        return errno;
    int error = fill(file, out);
    return close(file) != 0 && !error ? errno : error;
}

static int publish_draft(const output *out, int error)
{
    if (!error && rename(out->draft, out->path) != 0)
        error = errno;
    if (error)
        unlink(out->draft);
    return error;
}

#ifdef O_TMPFILE
/* The first way is the quicker, but before Linux 6.10 it is for root alone. */
static bool give_name(int file, const char *name)
{
    if (linkat(file, "", AT_FDCWD, name, AT_EMPTY_PATH) == 0)
        return true;
    char self[32];
    (void)snprintf(self, sizeof self, "/proc/self/fd/%d", file);
    return linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}
#endif

/* A file with no name until it is whole leaves nothing behind a kill. ENOTSUP if there is none. */
static int store_unnamed(const output *out)
{
#ifdef O_TMPFILE
    int file = open(out->folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    if (file < 0)
        return ENOTSUP;
    int error = fill(file, out);
    if (!error && !give_name(file, out->replaced ? out->draft : out->path))
        error = ENOTSUP;
    close(file);
    return !error && out->replaced ? publish_draft(out, 0) : error;
#else
    (void)out;
    return ENOTSUP;
#endif
}

/* No other process or context has this name. */
static const char *draft_name(gmn_context *ctx, const char *folder)
{
    gmn_buf name = { .arena = ctx->scratch };
    gmn_buf_text(&name, folder);
    gmn_buf_text(&name, ".gmn-");
    gmn_buf_int(&name, getpid());
    gmn_buf_char(&name, '-');
    gmn_buf_int(&name, (int64_t)(uintptr_t)ctx);
    gmn_buf_text(&name, ".part");
    return gmn_buf_string(&name);
}

static int store_regular(gmn_context *ctx, output *out)
{
    const char *slash = strrchr(out->path, '/');
    out->folder =
        slash ? gmn_arena_text(ctx->scratch, out->path, (size_t)(slash + 1 - out->path)) : "./";
    out->draft = out->replaced ? draft_name(ctx, out->folder) : NULL;
    int error = store_unnamed(out);
    if (error != ENOTSUP)
        return error;
    out->draft = draft_name(ctx, out->folder);
    return publish_draft(
        out, fill_and_close(open(out->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666), out));
}

void gmn_file_store(gmn_context *ctx, const char *path, const char *data, size_t size)
{
    struct stat about;
    bool exists = lstat(path, &about) == 0, is_link = exists && S_ISLNK(about.st_mode);
    if (is_link)
        exists = stat(path, &about) == 0;
    output out = { path, .data = data, .size = size, .replaced = exists ? &about : NULL };
    int error = 0;
    if (out.replaced && !S_ISREG(about.st_mode)) {
        /* Devices and pipes cannot be replaced. */
        error = fill_and_close(open(path, O_WRONLY | O_CLOEXEC), &out);
    } else {
        /* A symbolic link stays, and its target is replaced. */
        char *target = is_link && exists ? realpath(path, NULL) : NULL;
        if (target) {
            gmn_arena_defer(ctx->scratch, free, target);
            out.path = target;
        }
        error = store_regular(ctx, &out);
    }
    if (error)
        gmn_file_fail(ctx, "write", path, error);
}
