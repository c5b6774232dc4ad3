#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */
#include "core/files/store.h"

#include "core/context.h"
#include "core/files/file.h"
#include "core/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

typedef enum {
    TARGET_NEW,        /* nothing has the name yet */
    TARGET_FILE,       /* a regular file, which is replaced */
    TARGET_DEVICE,     /* a pipe or a device, which is written into */
    TARGET_DESCRIPTOR, /* an entry of /dev/fd, which is written through */
} target_kind;

struct gmn_store {
    gmn_sink sink; /* first, so that the store can be found from it */
    gmn_context *ctx;
    const char *given_path; /* for messages */
    const char *path;       /* the same with symbolic links followed */
    const char *folder;     /* of path, ending in '/' */
    target_kind kind;
    mode_t mode;
    int file;          /* or -1 */
    int unnamed;       /* the file that copy_to_named() reads, or -1 */
    const char *draft; /* the temporary name that the file has until it is whole, or NULL */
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

/* Where the system allows, the file has no name until it is whole, so a kill leaves nothing. */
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

static void set_path(gmn_store *store, const char *path)
{
    const char *slash = strrchr(path, '/');
    store->path = path;
    store->folder =
        slash ? gmn_arena_text(store->ctx->scratch, path, (size_t)(slash + 1 - path)) : "./";
}

/* The number of the descriptor, if the path is an entry of /dev/fd or /proc/PID/fd; else -1. */
static int descriptor_named(const gmn_store *store)
{
    const char *slash = strrchr(store->path, '/'), *name = slash ? slash + 1 : store->path;
    int64_t number = 0;
    char folder[PATH_MAX];
    if (!gmn_is_digit(*name) || !gmn_scan_int(&name, &number) || *name || number > INT_MAX ||
        !realpath(store->folder, folder))
        return -1;
    bool lists_descriptors =
        gmn_text_equal(folder, "/dev/fd") ||
        (gmn_text_after(folder, "/proc/") && gmn_text_equal(strrchr(folder, '/'), "/fd"));
    return lists_descriptors ? (int)number : -1;
}

/*
 * Follows symbolic links one by one, so that the last one's target is written and the links stay.
 * realpath() would fail on a dangling link, and would pass through a descriptor to its file.
 * Returns what is at the end, and describes it in *about.
 */
static target_kind follow_links(gmn_store *store, struct stat *about)
{
    for (int links = 0; descriptor_named(store) < 0; links++) {
        if (lstat(store->path, about) != 0)
            return TARGET_NEW;
        if (!S_ISLNK(about->st_mode))
            return S_ISREG(about->st_mode) ? TARGET_FILE : TARGET_DEVICE;
        /* The system may forbid following a link, such as another user's in a shared folder. */
        check(store, stat(store->path, about) == 0 || errno == ENOENT);
        if (links == MOST_LINKS)
            gmn_file_fail(store->ctx, "write", store->given_path, ELOOP);
        char target[PATH_MAX] = "";
        check(store, readlink(store->path, target, sizeof target - 1) > 0);
        set_path(store, gmn_arena_printf(store->ctx->scratch, "%s%s",
                                         *target == '/' ? "" : store->folder, target));
    }
    return TARGET_DESCRIPTOR;
}

/* Renaming over a file ignores its permissions, and so does root, so they are checked here. */
static void refuse_read_only(const gmn_store *store, const struct stat *about)
{
    if (!(about->st_mode & S_IWUSR))
        gmn_fail(store->ctx, GMN_ERR_IO, GMN_NOWHERE, "cannot write %s: it is read-only",
                 store->given_path);
    check(store,
          about->st_uid == geteuid() || faccessat(AT_FDCWD, store->path, W_OK, AT_EACCESS) == 0);
}

gmn_store *gmn_store_begin(gmn_context *ctx, const char *path)
{
    gmn_store *store = GMN_NEW(ctx->scratch, gmn_store);
    *store = (gmn_store){ .sink.take = take_bytes,
                          .ctx = ctx,
                          .given_path = path,
                          .mode = NEW_FILE_MODE,
                          .file = -1,
                          .unnamed = -1 };
    set_path(store, path);
    struct stat about = { 0 };
    store->kind = follow_links(store, &about);
    if (store->kind == TARGET_FILE) {
        if (gmn_file_was_included(ctx, &about))
            gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE,
                     "the output would replace %s, which the input includes", path);
        refuse_read_only(store, &about);
        store->mode = about.st_mode & PERMISSION_BITS;
    }
    gmn_arena_defer(ctx->scratch, abandon, store);
    return store;
}

static bool is_written_in_place(const gmn_store *store)
{
    return store->kind == TARGET_DEVICE || store->kind == TARGET_DESCRIPTOR;
}

gmn_sink *gmn_store_sink(gmn_store *store)
{
    return is_written_in_place(store) ? NULL : &store->sink;
}

/* Names an unnamed file. The first way is quicker, but before Linux 6.10 only root may use it. */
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

/* linkat() cannot replace a file, so a replacement gets a temporary name and is then renamed. */
static void give_name(gmn_store *store)
{
    bool replaces = store->kind == TARGET_FILE;
    const char *name = replaces ? draft_name(store) : store->path;
    if (!link_file(store->file, name))
        copy_to_named(store);
    else if (replaces)
        store->draft = name;
}

/* A descriptor of this process is shared, so that the output goes where its next write would. */
static int open_in_place(const gmn_store *store)
{
    if (store->kind == TARGET_DEVICE)
        return open(store->path, O_WRONLY | O_CLOEXEC);
    int descriptor = descriptor_named(store);
    struct stat named, own;
    if (stat(store->path, &named) == 0 && fstat(descriptor, &own) == 0 &&
        named.st_dev == own.st_dev && named.st_ino == own.st_ino)
        return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    return open(store->path, O_WRONLY | O_APPEND | O_CLOEXEC);
}

void gmn_store_finish(gmn_store *store, const char *data, size_t size)
{
    if (is_written_in_place(store)) {
        store->file = open_in_place(store);
        check(store, store->file >= 0);
    }
    append(store, data, size);
    if (!is_written_in_place(store) && !store->draft)
        give_name(store);
    /* The umask may have narrowed the permissions. Some file systems keep none, which is no error.
     */
    if (store->kind == TARGET_FILE)
        (void)fchmod(store->file, store->mode);
    int file = store->file;
    store->file = -1;
    check(store, close(file) == 0);
    check(store, !store->draft || rename(store->draft, store->path) == 0);
    store->draft = NULL;
}
