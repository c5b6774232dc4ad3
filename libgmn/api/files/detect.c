#include "api/files/detect.h"

#include "api/custom.h"
#include "api/files/file_name.h"
#include "core/context.h"
#include "core/files/encoding.h"
#include "formats/builtin.h"
#include "formats/foreign.h"

enum { WIDE_SAMPLE = 65536 };

/* The input as probes see it: without a byte order mark, and UTF-16 as UTF-8, up to `most` bytes.
 */
static const char *sample_for_probes(const gmn_source *source, size_t most, size_t *size)
{
    const char *data = source->data, *wide = gmn_encoding_wide(data, source->size);
    *size = source->size;
    if (wide) {
        gmn_buf text = { .arena = source->ctx->scratch };
        gmn_encoding_convert(&text, wide, data, GMN_MIN(*size, most));
        data = gmn_buf_string(&text);
        *size = text.size;
    }
    size_t mark = *size >= 3 && !memcmp(data, "\xEF\xBB\xBF", 3) ? 3 : 0;
    *size -= mark;
    return data + mark;
}

static int find_best_bid(const gmn_source *source, const char *sample, size_t size,
                         const gmn_format **best)
{
    gmn_file_name name = gmn_file_name_parse(source->path);
    const gmn_format *named =
        gmn_registry_find_extension(source->ctx, name.extension, GMN_FORMAT_READS);
    const gmn_format *format = NULL;
    int best_bid = GMN_BID_NO;
    for (size_t i = 0; (format = gmn_format_at(source->ctx, i)) != NULL; i++) {
        if (!(gmn_format_traits(format) & GMN_FORMAT_READS))
            continue;
        /* The extension beats a weak bid, so that a damaged file gets its own format's error. */
        int bid = gmn_format_probe(format, sample, size);
        if (format == named)
            bid = GMN_MAX(bid, GMN_BID_MAYBE) + 1;
        if (bid > best_bid) {
            *best = format;
            best_bid = bid;
        }
    }
    return best_bid;
}

const gmn_format *gmn_format_detect(const gmn_source *source)
{
    gmn_context *ctx = source->ctx;
    if (source->size == 0)
        gmn_fail(ctx, GMN_ERR_FORMAT, GMN_NOWHERE, "the input is empty");
    const gmn_format *best = NULL;
    size_t size = 0;
    const char *sample = sample_for_probes(source, WIDE_SAMPLE, &size);
    int bid = find_best_bid(source, sample, size, &best);
    /* The first tune of a book may come after a long preface. */
    if (!best && gmn_encoding_wide(source->data, source->size)) {
        sample = sample_for_probes(source, source->size, &size);
        bid = find_best_bid(source, sample, size, &best);
    }
    if (!best || !best->is_custom)
        gmn_refuse_foreign(source, sample, size, bid);
    if (!best)
        gmn_fail(ctx, GMN_ERR_FORMAT, GMN_NOWHERE,
                 "not a format that can be read; --list-formats shows them, --from names one");
    return best;
}

const gmn_format *gmn_format_confirm(const gmn_source *source, const gmn_format *format)
{
    if (format->read && !format->is_custom) {
        size_t size = 0;
        const char *data = sample_for_probes(source, WIDE_SAMPLE, &size);
        int bid = gmn_format_probe(format, data, size);
        gmn_refuse_foreign(source, data, size, GMN_MAX(bid, GMN_BID_MAYBE));
    }
    return format;
}
