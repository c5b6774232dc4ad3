#include "api/files/gzip.h"

#include "core/context.h"

#define ZLIB_CONST
#include <zlib.h>

enum { CHUNK = 65536, GZIP_WRAPPER = 16, DEFAULT_MEMORY_LEVEL = 8 };

static bool is_gzip(const void *data, size_t size)
{
    return size >= 3 && !memcmp(data, "\x1F\x8B\x08", 3);
}

static void end_inflating(void *stream)
{
    inflateEnd(stream);
}

void gmn_source_gunzip(gmn_source *source)
{
    if (!is_gzip(source->data, source->size))
        return;
    gmn_context *ctx = source->ctx;
    z_stream *stream = GMN_NEW(ctx->scratch, z_stream);
    if (inflateInit2(stream, MAX_WBITS + GZIP_WRAPPER) != Z_OK)
        gmn_fail_no_memory(ctx);
    gmn_arena_defer(ctx->scratch, end_inflating, stream);

    gmn_buf out = { .arena = source->arena };
    const Bytef *start = (const Bytef *)source->data, *end = start + source->size;
    stream->next_in = start;
    for (int status = Z_OK; status != Z_STREAM_END;) {
        stream->avail_in = (uInt)GMN_MIN(end - stream->next_in, CHUNK);
        stream->next_out = (Bytef *)gmn_buf_room(&out, CHUNK);
        stream->avail_out = CHUNK;
        status = inflate(stream, Z_NO_FLUSH);
        out.size += CHUNK - stream->avail_out;
        gmn_check_unzipped(ctx, out.size, source->size);
        /* Gzipped files joined end to end are one file. */
        if (status == Z_STREAM_END && is_gzip(stream->next_in, (size_t)(end - stream->next_in)))
            status = inflateReset(stream);
        if (status == Z_MEM_ERROR)
            gmn_fail_no_memory(ctx);
        if (status != Z_OK && status != Z_STREAM_END)
            gmn_fail(ctx, GMN_ERR_SYNTAX, GMN_AT_BYTE(stream->next_in - start),
                     "the gzip data is damaged or cut short");
    }
    source->data = gmn_buf_string(&out);
    source->size = out.size;
}

static void end_deflating(void *stream)
{
    deflateEnd(stream);
}

void gmn_gzip(gmn_buf *bytes)
{
    gmn_context *ctx = bytes->arena->ctx;
    z_stream *stream = GMN_NEW(ctx->scratch, z_stream);
    if (deflateInit2(stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER,
                     DEFAULT_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        gmn_fail_no_memory(ctx);
    gmn_arena_defer(ctx->scratch, end_deflating, stream);

    gmn_buf out = { .arena = bytes->arena };
    stream->next_in = (const Bytef *)gmn_buf_string(bytes);
    const Bytef *end = stream->next_in + bytes->size;
    for (int status = Z_OK; status != Z_STREAM_END;) {
        ptrdiff_t left = end - stream->next_in;
        stream->avail_in = (uInt)GMN_MIN(left, CHUNK);
        stream->next_out = (Bytef *)gmn_buf_room(&out, CHUNK);
        stream->avail_out = CHUNK;
        status = deflate(stream, left <= CHUNK ? Z_FINISH : Z_NO_FLUSH);
        out.size += CHUNK - stream->avail_out;
    }
    *bytes = out;
}
