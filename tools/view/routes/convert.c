/* The routes that give a score in some format: a file of the folder, an upload, or text in a URL.
 */
#include "tools/common/json.h"
#include "tools/common/memory.h"
#include "tools/view/job.h"
#include "tools/view/routes/routes.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Text formats, XML too, are sent as plain text, so that no browser acts on what they hold. */
static const char *type_of(const gmn_format *format)
{
    static const char *const types[][2] = {
        { "svg", "image/svg+xml" },   { "png", "image/png" },
        { "pdf", "application/pdf" }, { "midi", "audio/midi" },
        { "ogg", "audio/ogg" },       { "wav", "audio/wav" },
        { "flac", "audio/flac" },     { "mxl", "application/vnd.recordare.musicxml" },
    };
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (strcmp(gmn_format_name(format), types[i][0]) == 0)
            return types[i][1];
    return gmn_format_traits(format) & GMN_FORMAT_BINARY ? "application/octet-stream" : TYPE_TEXT;
}

static void write_base64(FILE *out, const unsigned char *data, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        size_t count = size - at < 3 ? size - at : 3;
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++)
            bits = bits << 8 | (i < count ? data[at + i] : 0U);
        char group[] = "====";
        for (size_t i = 0; i <= count; i++)
            group[i] = digits[bits >> (18 - 6 * i) & 0x3F];
        fputs(group, out);
    }
}

static void reply_as_json(job *j, const char *data, size_t size)
{
    FILE *out = reply_open(j->request, MHD_HTTP_OK, TYPE_JSON);
    json_member(out, "{", "from", gmn_format_name(gmn_reader_format(j->reader)));
    json_member(out, ",", "to", gmn_format_name(j->to));
    fprintf(out, ",\"more\":%s,", gmn_reader_has_more(j->reader) ? "true" : "false");
    job_write_diagnostics(j, out);
    if (gmn_format_traits(j->to) & GMN_FORMAT_BINARY) {
        fputs(",\"output_base64\":\"", out);
        write_base64(out, (const unsigned char *)data, size);
        fputc('"', out);
    } else {
        json_member(out, ",", "output", data);
    }
    fputs("}\n", out);
    close_memory_stream(out);
}

static void describe_output(reply *answer, const gmn_format *format)
{
    const char *extensions = gmn_format_extensions(format);
    answer->status = MHD_HTTP_OK;
    answer->type = type_of(format);
    snprintf(answer->extension, sizeof answer->extension, "%.*s", (int)strcspn(extensions, " "),
             extensions);
}

static void reply_as_bytes(job *j, const char *data, size_t size)
{
    FILE *out = reply_open(j->request, MHD_HTTP_OK, NULL);
    fwrite(data, 1, size, out);
    close_memory_stream(out);
    describe_output(&j->request->reply, j->to);
}

typedef enum { ONE_SCORE, ALL_SCORES } scope;

static bool convert(job *j, scope wanted, bool as_json)
{
    char *data = NULL;
    size_t size = 0;
    bool converted =
        wanted == ONE_SCORE
            ? job_read_score(j) && job_check(j, gmn_score_write(j->score, j->to, &data, &size))
            : job_open_reader(j) &&
                  job_check(j, gmn_reader_convert(j->reader, j->to, &data, &size));
    if (converted)
        (as_json ? reply_as_json : reply_as_bytes)(j, data ? data : "", size);
    gmn_free(data);
    return converted;
}

static bool choose_output(job *j)
{
    const char *name = request_argument(j->request, "to");
    return job_choose_output(j, name ? name : "gmn");
}

void get_file(request *r)
{
    job j;
    if (job_open_file(&j, r) && choose_output(&j))
        convert(&j, ONE_SCORE, request_wants_json(r));
    job_close(&j);
}

static void reply_with_file(const job *j)
{
    char block[BUFSIZ];
    size_t left = (size_t)j->file.about.st_size;
    FILE *out = reply_open(j->request, MHD_HTTP_OK, TYPE_TEXT);
    while (left) {
        ssize_t got = read(j->file.descriptor, block, left < sizeof block ? left : sizeof block);
        if (got <= 0)
            break;
        fwrite(block, 1, (size_t)got, out);
        left -= (size_t)got;
    }
    close_memory_stream(out);
}

void get_typed_text(request *r)
{
    job j;
    if (job_open_file(&j, r)) {
        if (gmn_format_for_path(j.ctx, j.path) != gmn_format_find(j.ctx, "gmn"))
            reply_error(r, MHD_HTTP_NOT_FOUND, "that is not a GMN file");
        else if ((uint64_t)j.file.about.st_size > r->server->max_input)
            reply_error(r, HTTP_TOO_LARGE, "the file is larger than --max-input");
        else
            reply_with_file(&j);
    }
    job_close(&j);
}

void post_convert(request *r)
{
    job j;
    if (job_open(&j, r) && choose_output(&j))
        convert(&j, request_argument(r, "position") ? ONE_SCORE : ALL_SCORES,
                request_wants_json(r));
    job_close(&j);
}

/* The lengths keep two different queries from giving one key. */
static enum MHD_Result add_to_key(void *user, enum MHD_ValueKind kind, const char *name,
                                  const char *value)
{
    (void)kind;
    fprintf(user, " %zu:%s", strlen(name), name);
    if (value)
        fprintf(user, "=%zu:%s", strlen(value), value);
    return MHD_YES;
}

static char *cache_key(const job *j)
{
    char *key = NULL;
    size_t size = 0;
    FILE *out = check_memory(open_memstream(&key, &size));
    fputs(gmn_format_name(j->to), out);
    MHD_get_connection_values(j->request->connection, MHD_GET_ARGUMENT_KIND, add_to_key, out);
    close_memory_stream(out);
    return key;
}

static bool reply_from_cache(job *j, const char *key)
{
    reply *answer = &j->request->reply;
    answer->body = cache_get(j->request->server->pictures, key, &answer->size);
    if (answer->body)
        describe_output(answer, j->to);
    return answer->body != NULL;
}

static bool make_picture(job *j, const char *key)
{
    const request *r = j->request;
    if (!job_renders(j))
        return convert(j, ONE_SCORE, false);
    if (reply_from_cache(j, key))
        return true;
    if (!job_start(j, JOB_RENDERING))
        return false;
    /* Another request may have made it while this one waited. */
    if (reply_from_cache(j, key))
        return true;
    if (!convert(j, ONE_SCORE, false))
        return false;
    cache_put(r->server->pictures, key, r->reply.body, r->reply.size);
    return true;
}

static bool choose_picture(job *j)
{
    request *r = j->request;
    char *name = concatenate("score.", r->rest, NULL);
    const gmn_format *format = gmn_format_for_path(j->ctx, name);
    free(name);
    j->from = gmn_format_find(j->ctx, "gmn");
    j->data = request_argument(r, "gmn");
    j->size = j->data ? strlen(j->data) : 0;
    if (!format)
        reply_error(r, MHD_HTTP_NOT_FOUND, "no format has that extension; try /score.svg");
    else if (!j->data)
        reply_error(r, MHD_HTTP_BAD_REQUEST, "give the music as gmn=TEXT, such as gmn=[c+d+e]");
    return format && j->data && job_choose_output(j, gmn_format_name(format));
}

void get_picture(request *r)
{
    job j;
    if (job_open(&j, r) && choose_picture(&j)) {
        char *key = cache_key(&j);
        r->reply.is_public = true;
        if (make_picture(&j, key))
            reply_is_unchanged(r, hash_bytes(0, r->reply.body, r->reply.size));
        free(key);
    }
    job_close(&j);
}
