#include "formats/common/zip.h"

#include "core/context.h"
#include "core/text.h"

#include <errno.h>
#include <limits.h>
#include <unzip.h>

/* Members are XML, which takes at least this many bytes for what other formats say in one. */
enum { WORDINESS = 16 };

/* A file in memory for minizip. No callback allocates, so none can fail. */
typedef struct {
    const char *data;
    size_t size, at;
} memory_file;

struct gmn_zip {
    gmn_context *ctx;
    memory_file file;
    unzFile handle;
    bool reading;
    uint64_t unpacked;
    char name[1024];
};

static voidpf open_memory(voidpf file, const void *name, int mode)
{
    (void)name, (void)mode;
    return file;
}

static uLong read_memory(voidpf opaque, voidpf stream, void *into, uLong wanted)
{
    (void)opaque;
    memory_file *file = stream;
    size_t size = GMN_MIN(wanted, file->size - file->at);
    memcpy(into, file->data + file->at, size);
    file->at += size;
    return size;
}

static ZPOS64_T tell_memory(voidpf opaque, voidpf stream)
{
    (void)opaque;
    return ((const memory_file *)stream)->at;
}

static long seek_memory(voidpf opaque, voidpf stream, ZPOS64_T offset, int origin)
{
    (void)opaque;
    memory_file *file = stream;
    size_t from = origin == ZLIB_FILEFUNC_SEEK_END   ? file->size
                  : origin == ZLIB_FILEFUNC_SEEK_CUR ? file->at
                                                     : 0;
    if (offset > file->size - from)
        return -1;
    file->at = from + (size_t)offset;
    return 0;
}

static int do_nothing(voidpf opaque, voidpf stream)
{
    (void)opaque, (void)stream;
    return 0;
}

static zlib_filefunc64_def calls_for(memory_file *file)
{
    return (zlib_filefunc64_def){ open_memory, read_memory, NULL,       tell_memory,
                                  seek_memory, do_nothing,  do_nothing, file };
}

bool gmn_zip_is_archive(const char *data, size_t size)
{
    return size >= 4 && memcmp(data, "PK\3\4", 4) == 0;
}

bool gmn_zip_mentions(const char *data, size_t size, const char *text)
{
    size_t length = strlen(text);
    for (size_t at = 0; gmn_zip_is_archive(data, size) && at + length <= size; at++)
        if (data[at] == *text && memcmp(data + at, text, length) == 0)
            return true;
    return false;
}

/* minizip gives no cause for a failure; clear errno before the call. */
static void check_memory(const gmn_zip *zip)
{
    if (errno == ENOMEM)
        gmn_fail_no_memory(zip->ctx);
}

static void close_archive(void *handle)
{
    unzClose(handle);
}

gmn_zip *gmn_zip_open(gmn_arena *arena, const char *data, size_t size)
{
    gmn_zip *zip = GMN_NEW(arena, gmn_zip);
    zip->ctx = arena->ctx;
    zip->file = (memory_file){ .data = data, .size = size };
    zlib_filefunc64_def calls = calls_for(&zip->file);
    errno = 0;
    zip->handle = unzOpen2_64("", &calls);
    if (!zip->handle) {
        check_memory(zip);
        gmn_fail(zip->ctx, GMN_ERR_SYNTAX, GMN_NOWHERE, "%s",
                 gmn_zip_is_archive(data, size) ? "the zip archive is cut short or damaged"
                                                : "the input is not a zip archive");
    }
    gmn_arena_defer(arena, close_archive, zip->handle);
    return zip;
}

const char *gmn_zip_next(gmn_zip *zip, bool first)
{
    if (zip->reading)
        unzCloseCurrentFile(zip->handle);
    zip->reading = false;
    if ((first ? unzGoToFirstFile(zip->handle) : unzGoToNextFile(zip->handle)) != UNZ_OK ||
        unzGetCurrentFileInfo64(zip->handle, NULL, zip->name, sizeof zip->name - 1, NULL, 0, NULL,
                                0) != UNZ_OK)
        return NULL;
    return zip->name;
}

bool gmn_zip_find(gmn_zip *zip, const char *name)
{
    for (const char *at = gmn_zip_next(zip, true); at; at = gmn_zip_next(zip, false))
        if (gmn_text_equal_any_case(at, name))
            return true;
    return false;
}

static _Noreturn void fail_damaged(const gmn_zip *zip)
{
    check_memory(zip);
    gmn_fail(zip->ctx, GMN_ERR_SYNTAX, GMN_NOWHERE,
             "%s in the zip archive is damaged, encrypted or packed in an unknown way", zip->name);
}

/* minizip unpacks no more than the size that a member declares, so that can be refused at once. */
static void open_member(gmn_zip *zip)
{
    unz_file_info64 about;
    if (unzGetCurrentFileInfo64(zip->handle, &about, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK ||
        unzOpenCurrentFile(zip->handle) != UNZ_OK)
        fail_damaged(zip);
    zip->reading = true;
    gmn_check_unzipped(zip->ctx, about.uncompressed_size, zip->file.size);
}

size_t gmn_zip_read(gmn_zip *zip, char *into, size_t room)
{
    errno = 0;
    if (!zip->reading)
        open_member(zip);
    int got = unzReadCurrentFile(zip->handle, into, (unsigned)GMN_MIN(room, (size_t)INT_MAX));
    if (got == 0) {
        zip->reading = false;
        got = unzCloseCurrentFile(zip->handle); /* checks the sum */
    }
    if (got < 0)
        fail_damaged(zip);
    zip->unpacked += (uint64_t)got;
    gmn_check_unzipped(zip->ctx, zip->unpacked, zip->file.size);
    gmn_limits_allow(zip->ctx, zip->unpacked / WORDINESS);
    return (size_t)got;
}
