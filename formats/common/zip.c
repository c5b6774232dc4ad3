#include "formats/common/zip.h"

#include "core/allowance.h"
#include "core/context.h"
#include "core/text.h"

#include <limits.h>
#include <unzip.h>
#include <zip.h>

/* Members are XML, which takes at least this many bytes for what other formats say in one. */
enum { WORDINESS = 16 };

/* A file in memory for minizip. Its room is fixed, so no callback allocates, and none can fail. */
typedef struct {
    const char *data;
    char *writable;
    size_t size, room, at;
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

static uLong write_memory(voidpf opaque, voidpf stream, const void *bytes, uLong size)
{
    (void)opaque;
    memory_file *file = stream;
    if (!file->writable || size > file->room - file->at)
        return 0;
    memcpy(file->writable + file->at, bytes, size);
    file->at += size;
    file->size = GMN_MAX(file->size, file->at);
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
    return (zlib_filefunc64_def){ open_memory, read_memory, write_memory, tell_memory,
                                  seek_memory, do_nothing,  do_nothing,   file };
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
    zip->handle = unzOpen2_64("", &calls);
    if (!zip->handle)
        gmn_fail(zip->ctx, GMN_ERR_SYNTAX, GMN_NOWHERE, "%s",
                 gmn_zip_is_archive(data, size) ? "the zip archive is cut short or damaged"
                                                : "the input is not a zip archive");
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
    gmn_fail(zip->ctx, GMN_ERR_SYNTAX, GMN_NOWHERE,
             "%s in the zip archive is damaged, encrypted or packed in an unknown way", zip->name);
}

size_t gmn_zip_read(gmn_zip *zip, char *into, size_t room)
{
    if (!zip->reading && unzOpenCurrentFile(zip->handle) != UNZ_OK)
        fail_damaged(zip);
    zip->reading = true;
    int got = unzReadCurrentFile(zip->handle, into, (unsigned)GMN_MIN(room, (size_t)INT_MAX));
    if (got == 0) {
        zip->reading = false;
        got = unzCloseCurrentFile(zip->handle); /* checks the sum */
    }
    if (got < 0)
        fail_damaged(zip);
    zip->unpacked += (uint64_t)got;
    gmn_check_limit(zip->ctx, GMN_LIMIT_UNZIPPED, zip->unpacked, GMN_NOWHERE);
    gmn_limits_allow(zip->ctx, zip->unpacked / WORDINESS);
    return (size_t)got;
}

static bool add_member(zipFile archive, const gmn_zip_member *member)
{
    const zip_fileinfo about = { .tmz_date = { .tm_mday = 1, .tm_year = 1980 } };
    return member->size <= UINT_MAX &&
           zipOpenNewFileInZip(archive, member->name, &about, NULL, 0, NULL, 0, NULL,
                               member->stored ? 0 : Z_DEFLATED,
                               member->stored ? 0 : Z_DEFAULT_COMPRESSION) == ZIP_OK &&
           zipWriteInFileInZip(archive, member->data, (unsigned)member->size) == ZIP_OK &&
           zipCloseFileInZip(archive) == ZIP_OK;
}

void gmn_zip_write(gmn_buf *out, const gmn_zip_member *members, size_t count)
{
    enum { HEADERS = 256 };
    size_t room = HEADERS;
    for (size_t i = 0; i < count; i++)
        room += HEADERS + 2 * strlen(members[i].name) + compressBound(members[i].size);
    memory_file file = { .writable = gmn_buf_room(out, room), .room = room };
    file.data = file.writable;
    zlib_filefunc64_def calls = calls_for(&file);
    zipFile archive = zipOpen2_64("", APPEND_STATUS_CREATE, NULL, &calls);
    bool done = archive != NULL;
    for (size_t i = 0; done && i < count; i++)
        done = add_member(archive, &members[i]);
    if (!archive || zipClose(archive, NULL) != ZIP_OK || !done)
        gmn_fail_no_memory(out->arena->ctx);
    out->size += file.size;
}
