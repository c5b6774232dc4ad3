/*
 * Runs a command and prints its CPU seconds and peak resident bytes. A script cannot ask for these
 * itself, since a child's peak starts at the size of its parent. COST_SECONDS sets how long the
 * command may take.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_SECONDS = 10 };

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int argc, char **argv)
{
    pid_t child = argc > 1 ? fork() : -1;
    if (child == 0) {
        const char *given = getenv("COST_SECONDS");
        rlim_t most = given ? strtoul(given, NULL, 10) : MOST_SECONDS;
        setrlimit(RLIMIT_CPU, &(struct rlimit){ most, most });
        execvp(argv[1], argv + 1);
        _exit(127);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || waitpid(child, &status, 0) != child || getrusage(RUSAGE_CHILDREN, &usage) != 0)
        return EXIT_FAILURE;
    printf("%f %ld\n", seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
           1024 * usage.ru_maxrss);
    return status == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
