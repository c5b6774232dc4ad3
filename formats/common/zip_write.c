/* Writing needs only zlib. It does without minizip, which crashes there if memory runs out. */
#include "core/context.h"
#include "formats/common/zip.h"

#define ZLIB_CONST
#include <zlib.h>

enum { VERSION_NEEDED = 20, FIRST_OF_JANUARY_1980 = 0x21, USUAL_MEMORY_LEVEL = 8 };

static void put_little_endian(gmn_buf *out, uint64_t value, int bytes)
{
    if (value >> 8 * bytes)
        gmn_fail(out->arena->ctx, GMN_ERR_LIMIT, GMN_NOWHERE, "a zip archive cannot pass 4 GB");
    for (int i = 0; i < bytes; i++)
        gmn_buf_char(out, (char)(value >> 8 * i));
}

static void end_stream(void *stream)
{
    deflateEnd(stream);
}

static gmn_buf deflated(gmn_arena *arena, const gmn_zip_member *member)
{
    enum { CHUNK = 16384 };
    z_stream *stream = GMN_NEW(arena, z_stream);
    if (deflateInit2(stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, USUAL_MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        gmn_fail_no_memory(arena->ctx);
    gmn_arena_defer(arena, end_stream, stream);
    gmn_buf packed = { .arena = arena };
    stream->next_in = (const Bytef *)member->data;
    stream->avail_in = (uInt)member->size;
    for (int status = Z_OK; status == Z_OK;) {
        stream->next_out = (Bytef *)gmn_buf_room(&packed, CHUNK);
        stream->avail_out = CHUNK;
        status = deflate(stream, Z_FINISH);
        packed.size += CHUNK - stream->avail_out;
    }
    return packed;
}

/* The fields that a member's header and its entry in the directory have in common. */
static void put_description(gmn_buf *out, const gmn_zip_member *member, size_t packed_size)
{
    put_little_endian(out, VERSION_NEEDED, 2);
    put_little_endian(out, 0, 2); /* flags */
    put_little_endian(out, member->stored ? 0 : Z_DEFLATED, 2);
    put_little_endian(out, 0, 2); /* midnight */
    put_little_endian(out, FIRST_OF_JANUARY_1980, 2);
    put_little_endian(out, crc32_z(0, (const Bytef *)member->data, member->size), 4);
    put_little_endian(out, packed_size, 4);
    put_little_endian(out, member->size, 4);
    put_little_endian(out, strlen(member->name), 2);
    put_little_endian(out, 0, 2); /* no extra field */
}

static void add_member(gmn_buf *out, gmn_buf *directory, const gmn_zip_member *member)
{
    enum { COMMENT_DISK_AND_ATTRIBUTES = 10 };
    gmn_arena *arena = gmn_arena_child(directory->arena);
    gmn_buf packed = member->stored ? (gmn_buf){ .size = member->size } : deflated(arena, member);
    gmn_buf description = { .arena = arena };
    put_description(&description, member, packed.size);

    gmn_buf_text(directory, "PK\1\2");
    put_little_endian(directory, VERSION_NEEDED, 2);
    gmn_buf_put(directory, description.data, description.size);
    gmn_buf_repeat(directory, 0, COMMENT_DISK_AND_ATTRIBUTES);
    put_little_endian(directory, out->size, 4);
    gmn_buf_text(directory, member->name);

    gmn_buf_text(out, "PK\3\4");
    gmn_buf_put(out, description.data, description.size);
    gmn_buf_text(out, member->name);
    gmn_buf_put(out, member->stored ? member->data : packed.data, packed.size);
    gmn_arena_clear(arena);
}

void gmn_zip_write(gmn_buf *out, const gmn_zip_member *members, size_t count)
{
    gmn_buf directory = { .arena = out->arena->ctx->scratch };
    for (size_t i = 0; i < count; i++)
        add_member(out, &directory, &members[i]);
    size_t directory_at = out->size;
    gmn_buf_put(out, directory.data, directory.size);
    gmn_buf_text(out, "PK\5\6");
    put_little_endian(out, 0, 4);     /* disk numbers */
    put_little_endian(out, count, 2); /* on this disk */
    put_little_endian(out, count, 2);
    put_little_endian(out, directory.size, 4);
    put_little_endian(out, directory_at, 4);
    put_little_endian(out, 0, 2); /* no comment */
}
