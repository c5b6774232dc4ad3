#include "tools/convert/batch/progress.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

/* A file costs about as much to open and write as this many bytes cost to convert. */
static const double bytes_per_file = 4096;

static const double seconds_between_draws = 0.1;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void progress_begin(progress *p, bool wants_bar, uint64_t all_files, uint64_t all_bytes)
{
    *p = (progress){ .on_terminal = wants_bar && isatty(STDERR_FILENO),
                     .started = now(),
                     .all_files = all_files,
                     .all_bytes = all_bytes };
    pthread_mutex_init(&p->lock, NULL);
}

static void erase_bar(progress *p)
{
    if (p->shown)
        fputs("\r\033[K", stderr);
    p->shown = false;
}

static void draw_bar(progress *p)
{
    erase_bar(p);
    p->drawn = now();
    p->shown = true;
    if (p->all_files < p->files) {
        fprintf(stderr, "%" PRIu64 " files", p->files);
        return;
    }
    double done = ((double)p->bytes + bytes_per_file * (double)p->files) /
                  ((double)p->all_bytes + bytes_per_file * (double)p->all_files);
    long left = done < 1 ? (long)((p->drawn - p->started) * (1 - done) / done + 0.5) : 0;
    fputc('[', stderr);
    for (int i = 0; i < BAR_WIDTH; i++)
        fputc(i < done * BAR_WIDTH ? '#' : '.', stderr);
    fprintf(stderr, "] %" PRIu64 "/%" PRIu64 " files, %ld:%02ld left", p->files, p->all_files,
            left / 60, left % 60);
}

void progress_add(progress *p, uint64_t bytes, const size_t outcomes[OUTCOME_COUNT],
                  const char *messages)
{
    pthread_mutex_lock(&p->lock);
    p->files++;
    p->bytes += bytes;
    for (size_t i = 0; i < OUTCOME_COUNT; i++)
        p->outcomes[i] += outcomes[i];
    if (*messages) {
        erase_bar(p);
        fputs(messages, stderr);
    }
    if (p->on_terminal && (!p->shown || now() - p->drawn > seconds_between_draws)) {
        draw_bar(p);
        fflush(stderr);
    }
    pthread_mutex_unlock(&p->lock);
}

void progress_end(progress *p, const char *program, bool summarise)
{
    static const char *const words[OUTCOME_COUNT] = { "without loss", "with losses", "up to date",
                                                      "not music",    "refused",     "failed" };
    erase_bar(p);
    pthread_mutex_destroy(&p->lock);
    if (!summarise)
        return;
    size_t written = p->outcomes[OUTCOME_CLEAN] + p->outcomes[OUTCOME_LOSSY];
    fprintf(stderr, "%s: %zu score%s written from %" PRIu64 " file%s", program, written,
            written == 1 ? "" : "s", p->files, p->files == 1 ? "" : "s");
    for (size_t i = 0, shown = 0; i < OUTCOME_COUNT; i++)
        if (p->outcomes[i])
            fprintf(stderr, "%s %zu %s", shown++ ? "," : ":", p->outcomes[i], words[i]);
    fputc('\n', stderr);
}
