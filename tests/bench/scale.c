/*
 * Converts generated scores from GMN to MIDI, and fails unless time is linear in their length and
 * memory within the goal. docs/benchmarks.md has the method.
 */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for wait4() */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SMALL = 125000, LARGE = 1000000, RUNS = 3, MOST_BYTES_A_NOTE = 150, NOTES_IN_BAR = 8 };
/* Of the time a note takes in the large score to that in the small one; quadratic would be 8. */
#define MOST_GROWTH 1.5
#define INPUT "bench-scale.gmn"
#define OUTPUT "bench-scale.mid"

/* Each bar has eight notes, and each '?' in it becomes a note name. */
typedef struct {
    const char *name;
    int voices;
    const char *opening, *bar;
} texture;

static const texture textures[] = {
    { "melody", 1, "", "?1/8 ? ? ? ? ? ? ? |" },
    { "chords", 1, "", "{?0/4, ?1, ?2} ?1/12 ? ? {?0/2, ?1} |" },
    { "one staff", 4, "\\staff<1>", "?1/8 ? ? ? ? ? ? ? |" },
    { "orchestra", 20, "\\instr<\"Violin\">",
      "\\i<\"p\"> \\slur(?1/8 ? ?) \\stacc(?) \\tie(c c) ? ? |" },
    { "endings", 1, "\\repeatBegin c \\volta<\"1\">(d) \\repeatEnd", "?1/8 ? ? ? ? ? ? ? |" },
};

typedef struct {
    double seconds, bytes;
} cost;

static _Noreturn void stop(const char *what)
{
    (void)fprintf(stderr, "bench: cannot %s\n", what);
    exit(2);
}

static void generate(const texture *kind, long notes)
{
    FILE *file = fopen(INPUT, "w");
    unsigned state = 1;
    if (!file)
        stop("write " INPUT);
    for (int voice = 0; voice < kind->voices; voice++) {
        (void)fprintf(file, "%c [ \\meter<\"4/4\"> %s\n", voice ? ',' : '{', kind->opening);
        for (long bar = 0; bar < notes / NOTES_IN_BAR / kind->voices; bar++) {
            for (const char *at = kind->bar; *at; at++) {
                state = state * 1664525U + 1013904223U;
                (void)fputc(*at == '?' ? "cdefgab"[(state >> 16) % 7] : *at, file);
            }
            (void)fputc('\n', file);
        }
        (void)fputs("]\n", file);
    }
    if (fputs("}\n", file) < 0 || fclose(file) != 0)
        stop("write " INPUT);
}

static double size_of(const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        stop("find the output");
    return (double)about.st_size;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static cost convert(const char *gconvert)
{
    pid_t child = fork();
    if (child == 0) {
        execl(gconvert, gconvert, INPUT, "-o", OUTPUT, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
        stop("convert " INPUT);
    return (cost){ seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                   1024.0 * (double)usage.ru_maxrss - size_of(INPUT) - size_of(OUTPUT) };
}

/* The least time and the most memory, for each note. */
static cost measure(const char *gconvert, const texture *kind, long notes)
{
    generate(kind, notes);
    cost best = convert(gconvert);
    for (int run = 1; run < RUNS; run++) {
        cost next = convert(gconvert);
        best.seconds = next.seconds < best.seconds ? next.seconds : best.seconds;
        best.bytes = next.bytes > best.bytes ? next.bytes : best.bytes;
    }
    (void)remove(INPUT);
    (void)remove(OUTPUT);
    return (cost){ best.seconds / (double)notes, best.bytes / (double)notes };
}

int main(int argc, char **argv)
{
    bool all_met = true;
    if (argc != 2)
        stop("run without the path of gconvert");
    printf("%-10s %14s %14s %7s %11s\n", "score", "ns/note, 125k", "ns/note, 1M", "growth",
           "bytes/note");
    for (size_t i = 0; i < sizeof textures / sizeof *textures; i++) {
        cost small = measure(argv[1], &textures[i], SMALL);
        cost large = measure(argv[1], &textures[i], LARGE);
        double growth = large.seconds / small.seconds;
        bool met = growth <= MOST_GROWTH && large.bytes <= MOST_BYTES_A_NOTE;
        printf("%-10s %14.0f %14.0f %7.2f %11.0f%s\n", textures[i].name, small.seconds * 1e9,
               large.seconds * 1e9, growth, large.bytes, met ? "" : "  MISSED");
        all_met &= met;
    }
    return all_met ? EXIT_SUCCESS : EXIT_FAILURE;
}
