#include "tools/find/output.h"

#include "tools/common/messages.h"

#include <inttypes.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static const double seconds_between_draws = 0.2;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

progress_bar progress_bar_new(bool is_wanted)
{
    return (progress_bar){ .wants_bar = is_wanted && isatty(STDERR_FILENO), .started = now() };
}

void progress_bar_erase(progress_bar *bar)
{
    if (bar->shows_bar)
        fputs("\r\033[K", stderr);
    bar->shows_bar = false;
}

void progress_bar_update(progress_bar *bar, uint64_t done, uint64_t all)
{
    if (!bar->wants_bar || (bar->shows_bar && now() - bar->drawn < seconds_between_draws))
        return;
    progress_bar_erase(bar);
    bar->drawn = now();
    bar->shows_bar = true;
    long left = (long)((bar->drawn - bar->started) * (double)(all - done) / (double)done);
    char cells[BAR_WIDTH + 1] = "";
    for (uint64_t i = 0; i < BAR_WIDTH; i++)
        cells[i] = i * all < done * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "[%s] %" PRIu64 "/%" PRIu64 " files, %ld:%02ld left", cells, done, all,
            left / 60, left % 60);
}

void print_hit(const gmn_hit *hit)
{
    print_safely(stdout, hit->input);
    printf("#%zu: ", hit->position);
    if (hit->title) {
        print_on_one_line(stdout, hit->title);
        fputs(": ", stdout);
    }
    if (hit->part_name)
        print_on_one_line(stdout, hit->part_name);
    else
        printf("part %zu", hit->part);
    printf(", bar %ld, beat %.3g: %s (%.2g)\n", hit->bar, hit->beat, hit->notes, hit->distance);
}

void print_index_summary(const char *path, const gmn_index_summary *summary)
{
    print_safely(stderr, path);
    fprintf(stderr,
            ": %" PRIu64 " score%s; %" PRIu64 " file%s read, %" PRIu64 " unchanged, %" PRIu64
            " dropped\n",
            summary->scores, summary->scores == 1 ? "" : "s", summary->files_read,
            summary->files_read == 1 ? "" : "s", summary->files_unchanged, summary->files_dropped);
}
