/* --info: a description of each score, for a person or as JSON Lines. */
#include "tools/common/json.h"
#include "tools/common/messages.h"
#include "tools/common/paths.h"
#include "tools/convert/commands.h"
#include "tools/convert/compose.h"
#include "tools/convert/inputs.h"

#include <gmn/info.h>
#include <inttypes.h>
#include <string.h>

enum { LABEL_WIDTH = 12 };

typedef struct {
    const command_line *command;
    gmn_context *ctx;
    size_t described;
    int status;
    named_scores named;
} info_run;

/* Where a score came from. */
typedef struct {
    const char *path, *format;
    long number; /* or -1 */
} origin;

static uint64_t milliseconds_of(double seconds)
{
    return seconds < 1e15 ? (uint64_t)(seconds * 1000 + 0.5) : UINT64_MAX / 2;
}

static void json_notes(const gmn_notes_info *notes)
{
    printf(",\"notes\":%" PRIu64, notes->count);
    json_field(",", "lowest", notes->lowest);
    json_field(",", "highest", notes->highest);
}

static void json_seconds(double seconds)
{
    uint64_t time = milliseconds_of(seconds);
    printf(",\"seconds\":%" PRIu64 ".%03" PRIu64, time / 1000, time % 1000);
}

static void json_movements(const gmn_movement_info *const *movements)
{
    for (size_t i = 0; movements[i]; i++) {
        json_field(i ? ",{" : ",\"movements\":[{", "title", movements[i]->title);
        printf(",\"bars\":%" PRIu64, movements[i]->bars);
        json_seconds(movements[i]->seconds);
        fputs(movements[i + 1] ? "}" : "}]", stdout);
    }
}

static void print_json(origin from, const gmn_info *info)
{
    json_field("{\"version\":1,", "input", from.path);
    json_field(",", "format", from.format);
    if (from.number >= 0)
        printf(",\"tune\":%ld", from.number);
    json_field(",", "title", info->title);
    fputs(",\"creators\":[", stdout);
    for (size_t i = 0; info->creators[i]; i++) {
        json_field(i ? ",{" : "{", "role", info->creators[i]->role);
        json_field(",", "name", info->creators[i]->name);
        putchar('}');
    }
    fputs("],\"parts\":[", stdout);
    for (size_t i = 0; info->parts[i]; i++) {
        json_field(i ? ",{" : "{", "name", info->parts[i]->name);
        json_notes(info->parts[i]->notes);
        putchar('}');
    }
    json_field("],", "key", info->key);
    json_field(",", "meter", info->meter);
    printf(",\"bars\":%" PRIu64, info->bars);
    json_notes(info->notes);
    json_seconds(info->seconds);
    json_movements(info->movements);
    puts("}");
}

static void print_line(const char *label, const char *text)
{
    if (!text)
        return;
    fputs("  ", stdout);
    print_safely(stdout, label);
    printf("%*s", strlen(label) < LABEL_WIDTH ? LABEL_WIDTH - (int)strlen(label) : 1, "");
    print_on_one_line(stdout, text);
    putchar('\n');
}

static void print_part(size_t index, const gmn_part_info *part)
{
    printf("  part %-7zu", index + 1);
    if (part->name) {
        print_on_one_line(stdout, part->name);
        fputs(": ", stdout);
    }
    printf("%" PRIu64 " note%s", part->notes->count, part->notes->count == 1 ? "" : "s");
    if (part->notes->lowest)
        printf(", %s to %s", part->notes->lowest, part->notes->highest);
    putchar('\n');
}

/* Ends the line too. */
static void print_time(double exact_seconds)
{
    uint64_t seconds = (milliseconds_of(exact_seconds) + 500) / 1000;
    printf("%" PRIu64 ":%02" PRIu64 "\n", seconds / 60, seconds % 60);
}

static void print_movement(size_t index, const gmn_movement_info *movement)
{
    printf("  movement %-2zu ", index + 1);
    if (movement->title) {
        print_on_one_line(stdout, movement->title);
        fputs(": ", stdout);
    }
    printf("%" PRIu64 " bar%s, ", movement->bars, movement->bars == 1 ? "" : "s");
    print_time(movement->seconds);
}

static void print_readable(origin from, const gmn_info *info)
{
    print_safely(stdout, from.path);
    if (from.number >= 0)
        printf(", tune %ld", from.number);
    printf(" (%s)\n", from.format);
    print_line("title", info->title);
    for (size_t i = 0; info->creators[i]; i++)
        print_line(info->creators[i]->role, info->creators[i]->name);
    for (size_t i = 0; info->parts[i]; i++)
        print_part(i, info->parts[i]);
    for (size_t i = 0; info->movements[i]; i++)
        print_movement(i, info->movements[i]);
    print_line("key", info->key);
    print_line("meter", info->meter);
    printf("  bars        %" PRIu64 "\n  notes       %" PRIu64 "\n", info->bars,
           info->notes->count);
    if (info->notes->lowest)
        printf("  range       %s to %s\n", info->notes->lowest, info->notes->highest);
    fputs("  time        ", stdout);
    print_time(info->seconds);
}

/* Nothing is converted, so only errors matter. */
static void print_errors(info_run *c, const char *path, gmn_status status)
{
    flush_diagnostics(c->ctx, path, GMN_SEVERITY_ERROR);
    if (status != GMN_OK)
        c->status = EXIT_FAILED;
}

static void describe_next(info_run *c, gmn_reader *reader, const char *path)
{
    gmn_score *score = NULL;
    const gmn_info *info = NULL;
    gmn_status status = read_next_with(&c->named, c->ctx, reader, &score);
    if (status == GMN_OK)
        status = gmn_score_info(score, &info);
    origin from = { path, gmn_format_name(gmn_reader_format(reader)),
                    gmn_reader_score_number(reader) };
    if (info && c->command->given[OPTION_JSON]) {
        print_json(from, info);
    } else if (info) {
        fputs(c->described++ ? "\n" : "", stdout);
        print_readable(from, info);
    }
    print_errors(c, path, status);
    gmn_score_free(score);
}

static void describe_file(void *user, const input *file)
{
    info_run *c = user;
    const char *path = path_unless_dash(file->path);
    gmn_reader *reader = NULL;
    gmn_status status =
        gmn_reader_new_file(c->ctx, given_input_format(c->command, c->ctx, path), path, &reader);
    if (status == GMN_ERR_FORMAT && file->from_folder)
        gmn_diagnostics_clear(c->ctx);
    else
        print_errors(c, file->path, status);
    while (reader && gmn_reader_has_more(reader))
        describe_next(c, reader, file->path);
    gmn_reader_free(reader);
}

int show_info(const command_line *command, gmn_context *ctx)
{
    info_run c = { .command = command, .ctx = ctx, .status = EXIT_DONE };
    input_set *inputs = inputs_open(command, ctx);
    if (named_scores_read(&c.named, command, gmn_format_at(ctx, 0)) == GMN_OK)
        inputs_visit(inputs, describe_file, &c);
    else
        c.status = EXIT_FAILED;
    named_scores_free(&c.named);
    return inputs_close(inputs) ? c.status : EXIT_FAILED;
}
