#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */
#include "core/store.h"

#include "core/context.h"
#include "core/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SHORT_FILE = 16384 };

struct gmn_store {
    gmn_sink sink; /* first, so that the store can be found from it */
    gmn_context *ctx;
    const char *given_path, *path, *folder;
    bool replaces, is_device;
    mode_t mode; /* of the file that it replaces, or the usual */
    off_t old_size;
    int file, unnamed; /* or -1; the second only while it is being copied */
    const char *draft; /* the name that the file has until it is whole, or NULL */
};

static void check(const gmn_store *store, bool succeeded)
{
    if (!succeeded)
        gmn_file_fail(store->ctx, "write", store->given_path, errno);
}

static void abandon(void *argument)
{
    const gmn_store *store = argument;
    if (store->file >= 0)
        close(store->file);
    if (store->unnamed >= 0)
        close(store->unnamed);
    if (store->draft)
        unlink(store->draft);
}

/* No other process or context has this name. */
static const char *draft_name(const gmn_store *store)
{
    gmn_buf name = { .arena = store->ctx->scratch };
    gmn_buf_text(&name, store->folder);
    gmn_buf_text(&name, ".gmn-");
    gmn_buf_int(&name, getpid());
    gmn_buf_char(&name, '-');
    gmn_buf_int(&name, (int64_t)(uintptr_t)store->ctx);
    gmn_buf_text(&name, ".part");
    return gmn_buf_string(&name);
}

static void open_named(gmn_store *store)
{
    const char *name = draft_name(store);
    store->file = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, store->mode);
    check(store, store->file >= 0);
    store->draft = name;
}

/* A file with no name until it is whole leaves nothing behind a kill. */
static void open_draft(gmn_store *store)
{
#ifdef O_TMPFILE
    store->file = open(store->folder, O_RDWR | O_TMPFILE | O_CLOEXEC, store->mode);
#endif
    if (store->file < 0)
        open_named(store);
}

static void append(gmn_store *store, const char *data, size_t size)
{
    if (store->file < 0)
        open_draft(store);
    for (size_t done = 0; done < size;) {
        ssize_t put = write(store->file, data + done, size - done);
        check(store, put >= 0 || errno == EINTR);
        done += put > 0 ? (size_t)put : 0;
    }
}

static void take_bytes(gmn_sink *sink, const char *data, size_t size)
{
    append((gmn_store *)sink, data, size);
}

/* A symbolic link stays, and its target is replaced. */
static void follow_link(gmn_store *store)
{
    char *target = realpath(store->path, NULL);
    if (!target)
        return;
    gmn_arena_defer(store->ctx->scratch, free, target);
    store->path = target;
}

gmn_store *gmn_store_begin(gmn_context *ctx, const char *path)
{
    struct stat about = { 0 };
    bool exists = lstat(path, &about) == 0, is_link = exists && S_ISLNK(about.st_mode);
    if (is_link)
        exists = stat(path, &about) == 0;
    gmn_store *store = GMN_NEW(ctx->scratch, gmn_store);
    *store = (gmn_store){ .sink.take = take_bytes,
                          .ctx = ctx,
                          .given_path = path,
                          .path = path,
                          .replaces = exists && S_ISREG(about.st_mode),
                          .is_device = exists && !S_ISREG(about.st_mode),
                          .mode = exists ? about.st_mode & 0777 : 0666,
                          .old_size = about.st_size,
                          .file = -1,
                          .unnamed = -1 };
    if (is_link && store->replaces)
        follow_link(store);
    const char *slash = strrchr(store->path, '/');
    store->folder =
        slash ? gmn_arena_text(ctx->scratch, store->path, (size_t)(slash + 1 - store->path)) : "./";
    gmn_arena_defer(ctx->scratch, abandon, store);
    return store;
}

gmn_sink *gmn_store_sink(gmn_store *store)
{
    return store->is_device ? NULL : &store->sink;
}

/* The first way is the quicker, but before Linux 6.10 it is for root alone. */
static bool link_file(int file, const char *name)
{
#ifdef AT_EMPTY_PATH
    if (linkat(file, "", AT_FDCWD, name, AT_EMPTY_PATH) == 0)
        return true;
#endif
    char self[32];
    (void)snprintf(self, sizeof self, "/proc/self/fd/%d", file);
    return linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

/* For a system on which a file cannot be given a name later. */
static void copy_to_named(gmn_store *store)
{
    enum { PIECE = 65536 };
    char *piece = GMN_NEW_ARRAY(store->ctx->scratch, char, PIECE);
    store->unnamed = store->file;
    store->file = -1;
    open_named(store);
    ssize_t got = 0;
    for (off_t done = 0; (got = pread(store->unnamed, piece, PIECE, done)) > 0; done += got)
        append(store, piece, (size_t)got);
    check(store, got == 0);
}

/* A link cannot replace a file, so then the name is a draft's. */
static void give_name(gmn_store *store)
{
    const char *name = store->replaces ? draft_name(store) : store->path;
    if (!link_file(store->file, name))
        copy_to_named(store);
    else if (store->replaces)
        store->draft = name;
}

/* Reading a short file costs far less than replacing it, and a second run changes few of them. */
static bool renew_if_same(const gmn_store *store, const char *data, size_t size)
{
    char old[SHORT_FILE];
    if (!store->replaces || store->file >= 0 || size >= sizeof old ||
        store->old_size != (off_t)size)
        return false;
    int file = open(store->path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool renewed = read(file, old, sizeof old) == (ssize_t)size &&
                   (!size || memcmp(old, data, size) == 0) && futimens(file, NULL) == 0;
    close(file);
    return renewed;
}

void gmn_store_finish(gmn_store *store, const char *data, size_t size)
{
    if (renew_if_same(store, data, size))
        return;
    if (store->is_device) {
        store->file = open(store->path, O_WRONLY | O_CLOEXEC);
        check(store, store->file >= 0);
    }
    append(store, data, size);
    if (!store->is_device && !store->draft)
        give_name(store);
    /* The umask may have narrowed them. Not every file system keeps any, so this cannot fail. */
    if (store->replaces)
        (void)fchmod(store->file, store->mode);
    int file = store->file;
    store->file = -1;
    check(store, close(file) == 0);
    check(store, !store->draft || rename(store->draft, store->path) == 0);
    store->draft = NULL;
}
