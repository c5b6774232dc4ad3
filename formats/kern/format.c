/* The descriptor of the kern format: its probe, and the cutting of a file into pieces. */
#include "core/files/encoding.h"
#include "core/text.h"
#include "formats/kern/kern.h"

static int probe(const char *data, size_t size)
{
    const char *end = data + size;
    bool has_record = false;
    for (const char *at = data; at < end;) {
        const char *line = at;
        while (at < end && *at != '\n' && *at != '\r')
            at++;
        while (line < at && gmn_is_space(*line))
            line++;
        if (gmn_bytes_start_with(line, at, "**")) {
            for (const char *name = line; name < at; name++)
                if (gmn_bytes_start_with(name, at, "**kern"))
                    return GMN_BID_CERTAIN;
            return at - line > 2 && gmn_is_letter(line[2]) ? GMN_BID_MAYBE : GMN_BID_NO;
        }
        if (line < at && !gmn_bytes_start_with(line, at, "!!"))
            return GMN_BID_NO;
        has_record |= gmn_bytes_start_with(line, at, "!!!");
        at += at < end;
    }
    return has_record ? GMN_BID_LIKELY : GMN_BID_NO;
}

/* The pieces that have not been read. */
typedef struct {
    char *text;
    uint32_t line;
    long count; /* of those that have */
} remaining_pieces;

/* Whether a reference record is one that opens a piece: about its composer or its title. */
static bool opens_piece(const char *line)
{
    return gmn_text_after(line, "!!!C") || gmn_text_after(line, "!!!OT") ||
           gmn_text_after(line, "!!!OPR");
}

/*
 * The newline before the second piece, or NULL. Records between two pieces may belong to either.
 * The second starts at a !!!!SEGMENT line, else at its composer or title, else at its spines.
 */
static char *end_of_piece(char *text)
{
    char *spines = gmn_text_after(text, "**") ? text : strstr(text, "\n**");
    char *next = spines ? strstr(spines + 1, "\n**") : NULL, *end = next;
    for (char *at = next; at && at > spines;) {
        do
            at--;
        while (at > spines && *at != '\n');
        if (at[1] != '!' && at[1] != '\n')
            break;
        if (gmn_text_after(at + 1, "!!!!SEGMENT"))
            return at;
        if (opens_piece(at + 1))
            end = at;
    }
    return end;
}

static void read_next_piece(gmn_source *source, gmn_score *score)
{
    remaining_pieces *rest = source->state;
    if (!rest) {
        size_t length = 0;
        rest = GMN_NEW(source->arena, remaining_pieces);
        rest->text = gmn_decode_text(source->arena, source->data, source->size, NULL, &length);
        rest->line = 1;
        source->state = rest;
    }
    char *piece = rest->text, *end = end_of_piece(piece);
    uint32_t first_line = rest->line;
    source->more = end != NULL;
    rest->count++;
    if (end || rest->count > 1)
        source->number = rest->count;
    if (end) {
        for (const char *at = piece; at <= end; at++)
            rest->line += *at == '\n';
        *end = '\0';
        rest->text = end + 1;
    }
    gmn_kern_read(score, piece, first_line);
}

const gmn_format gmn_kern_format = {
    .name = "kern",
    .title = "kern",
    .description = "Humdrum **kern",
    .extensions = "krn kern",
    .traits = GMN_FORMAT_SEVERAL,
    .probe = probe,
    .read = read_next_piece,
    .write = gmn_kern_write,
};
